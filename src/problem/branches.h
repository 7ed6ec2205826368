/* The branches that the states choose in a right-hand side: in abs(x), x > 0, floor(x) and so on.
 */
#pragma once

#include "problem/problem.h"

/* A program of t and the states with an output for each choice, which is constant for as long as f
 * stays on one branch. NULL when there are none. */
UovoProgram *uovo_branches_compile(UovoProblem *problem);
