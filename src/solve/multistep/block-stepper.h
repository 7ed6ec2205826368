/* Marches a boundary value method block by block: each step solves all its intervals at once. */
#pragma once

#include "solve/stepper.h"

/* For the solver's own method and `block` setting. */
UovoStepper *uovo_block_stepper_new(UovoSolver *solver);

/* For another method, in its default blocks. */
UovoStepper *uovo_block_stepper_new_for(UovoSolver *solver, const UovoMethodSpec *method);
