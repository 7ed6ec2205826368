/* Marches a multistep formula as an initial value method: each step adds one point to the last k.
 */
#pragma once

#include "solve/stepper.h"

/* Adaptive steps grow by at most the factor @max_growth, so that the formula stays zero-stable. */
UovoStepper *uovo_history_stepper_new(UovoSolver *solver, double max_growth);
