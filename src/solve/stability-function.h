/* What one step of a Runge-Kutta method does to y' = lambda y: y1 = R(q) y0, with q = h lambda. */
#pragma once

#include "solve/method.h"

#include <complex.h>

/* R(q) = prod (1 - q above_i) / prod (1 - q below_i), over the eigenvalues of A - 1 b' and of A
 * that are not zero. This form is quick, and stays accurate where powers of q would cancel. */
typedef struct {
  size_t n_above;
  size_t n_below;
  double complex above[UOVO_MAX_STAGES];
  double complex below[UOVO_MAX_STAGES];
} UovoStabilityFunction;

/* False when the eigenvalues cannot be found. */
bool uovo_stability_function_init(UovoStabilityFunction *function, const UovoTableau *tableau);

double complex uovo_stability_function_at(const UovoStabilityFunction *function, double complex q);

/* Whether |R| <= 1 wherever q is within @angle radians of the negative real axis. */
bool uovo_stability_function_is_bounded(const UovoStabilityFunction *function, double angle);

bool uovo_stability_function_vanishes_at_infinity(const UovoStabilityFunction *function);
