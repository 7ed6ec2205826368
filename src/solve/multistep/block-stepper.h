/* Marches a boundary value method block by block: each step solves all its intervals at once. */
#pragma once

#include "solve/stepper.h"

UovoStepper *uovo_block_stepper_new(UovoSolver *solver);
