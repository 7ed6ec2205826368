/* Solves a small system x = G(x) to round-off: by plain iteration while that contracts quickly, and
 * by Newton's method on a difference Jacobian when it does not. */
#pragma once

#include "solve/stepper.h"

typedef struct UovoFixedPoint UovoFixedPoint;

/* Writes G(@x) to @image. */
typedef void (*UovoFixedPointMap)(UovoStepper *stepper, const double *x, double *image);

UovoFixedPoint *uovo_fixed_point_new(UovoStepper *stepper, size_t n_unknowns);
void uovo_fixed_point_free(UovoFixedPoint *iteration);

/* @x is an increment of @base, which sets the size of round-off. It holds the first guess, and then
 * the solution. */
UovoStepStatus uovo_fixed_point_solve(UovoFixedPoint *iteration, UovoFixedPointMap map,
                                      const double *base, double *x);
