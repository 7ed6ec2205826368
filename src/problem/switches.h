/* The times at which a right-hand side jumps or has a kink whatever the states are. */
#pragma once

#include "problem/system.h"

/* Returns those strictly between @t0 and @t1, in order from @t0; NULL when there are none. */
double *uovo_switches_find(const UovoSystem *system, const double *parameters, double t0, double t1,
                           size_t *count);
