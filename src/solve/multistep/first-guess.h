/* A guess at the points of a block, for when Newton's method does not get there from a constant. */
#pragma once

#include "solve/multistep/row-solver.h"

/* Fills the system's z by short steps of the implicit Euler method. */
UovoStepStatus uovo_first_guess(UovoSolver *solver, const UovoRowSystem *system);
