/* Finds where a step crosses a jump or a kink of f that the states set off, and what that costs.
 *
 * No error estimate can be trusted there: all assume that f is smooth, and a crossing that lies
 * outside a method's nodes leaves no trace in it at all.
 */
#pragma once

#include "solve/stepper.h"

typedef struct UovoCrossings UovoCrossings;

/* NULL when f has no such places. */
UovoCrossings *uovo_crossings_new(UovoSolver *solver);
void uovo_crossings_free(UovoCrossings *self);

/* Bounds on the error, in units of the tolerance; all zeros for a step that crosses nothing. */
typedef struct {
  double of_jumps; /* grows as h */
  double of_kinks; /* grows as h^2 */
  double first;    /* the fraction of the step before the crossing that takes their sum above 1 */
} UovoCrossingError;

/* For the step that @stepper has just tried. @scales holds the error that each state may have. */
UovoCrossingError uovo_crossings_measure(UovoCrossings *self, const UovoStepper *stepper, double t,
                                         double h, const double *y, const double *scales);
