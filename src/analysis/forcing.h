/* The period with which a problem is forced. */
#pragma once

#include "problem/model.h"

/* The least T with f(t + T, y) = f(t, y), up to the length of the interval; 0 when none is found.
 */
double uovo_forcing_period(const UovoModel *model);
