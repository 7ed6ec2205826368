/* The branches that the states choose in a right-hand side: in abs(x), x > 0, floor(x) and so on.
 */
#pragma once

#include "problem/problem.h"

/* A program of t and the states with an output for each choice, which is constant for as long as f
 * stays on one branch. NULL when there are none. */
UovoProgram *uovo_branches_compile(UovoProblem *problem);

/* The same for the choices at which f may jump, inner ones first, with n_states + 2 outputs for
 * each: the branch, and the derivatives by t and by the states of the quantity that decides it. */
UovoProgram *uovo_branches_compile_jumps(UovoProblem *problem);
