/* Damped Newton iteration on the equations of a whole interval. */
#pragma once

#include "solve/whole/system.h"

typedef struct {
  double relative;
  double absolute; /* above 0 */
} UovoTolerance;

/* Improves the system's states until they are well within @tolerance of a solution, or as near as
 * round-off allows. On success the Newton matrix stays factored, at or close to the solution. */
UovoWholeStatus uovo_newton_solve(UovoSystem *system, UovoTolerance tolerance);
