/* Solves the whole interval at once: boundary value problems, and initial value problems with
 * `block = global`. It takes any method that has a tableau or multistep rows. */
#pragma once

#include "solve/solver.h"

/* On the options' mesh, or else on equal steps. */
void uovo_whole_solve_fixed(UovoSolver *solver);

/* On meshes adapted to the error estimate. */
void uovo_whole_solve_adaptive(UovoSolver *solver);

/* `auto` for a boundary value problem. */
void uovo_whole_solve_auto(UovoSolver *solver);
