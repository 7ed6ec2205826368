/* The numbers h lambda along a run: each step times the eigenvalues of f_y where it ends. */
#pragma once

#include "solve/run.h"

#include <complex.h>

typedef struct {
  double t;
  double complex q;
} UovoStepEigenvalue;

/* Of UovoStepEigenvalue, in the order of the run, at a few hundred evenly chosen mesh points; at
 * fewer for a large system. Points where f_y is not finite are left out. */
GArray *uovo_step_spectrum(const UovoRun *run, GCancellable *cancellable);
