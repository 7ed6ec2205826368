/* Projection onto the initial level set of some invariants, after each step of a method. */
#pragma once

#include "solve/stepper.h"

/* Takes @inner, a stepper of one interval, and wraps it for the solver's `project` setting. */
UovoStepper *uovo_projection_new(UovoSolver *solver, UovoStepper *inner);
