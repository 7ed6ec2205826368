/* What to say when no search of the whole interval succeeds. */
#pragma once

#include "solve/solver.h"
#include "solve/whole/search.h"

/* Of the failures so far, the one that says most. It starts as zeros. */
typedef struct {
  UovoWholeStatus status;
  double error;
  double where;
  UovoFault fault;
  double strength; /* the greatest that continuation reached, or 0 */
} UovoFailure;

/* Takes account of a @search that ended with @status, and that was @continued or not. */
void uovo_failure_add(UovoFailure *failure, const UovoSearch *search, UovoWholeStatus status,
                      bool continued);

/* Ends the run. If the problem is known to be @solvable, the fault lies with the method. */
void uovo_failure_report(const UovoFailure *failure, UovoSolver *solver, bool solvable);
