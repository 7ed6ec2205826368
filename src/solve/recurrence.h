/* Linear recurrences. Their trajectories have t = n and no dense terms. */
#pragma once

#include "solve/solver.h"

/* `auto` for a recurrence: it puts its choice into the solver's settings, and notes why. */
void uovo_recurrence_solve_auto(UovoSolver *solver);
