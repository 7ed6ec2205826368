/* A run under way: what methods and strategies read from and report to. */
#pragma once

#include "solve/run.h"

struct UovoSolver {
  UovoModel *model;
  UovoRunSpec spec; /* `auto` rewrites it as it chooses */
  UovoSolveOptions options;
  UovoStatistics statistics;
};

/* Records the next mesh point, the start first, and counts the step. False when the run must end:
 * it was cancelled, or has just failed for a limit or a value that is not finite. */
bool uovo_solver_add_point(UovoSolver *solver, double t, const double *y, const double *gamma,
                           size_t n_terms);

/* For loops that add no points. True when the run must end. */
bool uovo_solver_should_stop(UovoSolver *solver);

/* Ends the run as FAILED. The message says where and why; the first one stays. */
void uovo_solver_fail(UovoSolver *solver, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds a sentence to the run's note. */
void uovo_solver_note(UovoSolver *solver, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Takes @meshes for the run. */
void uovo_solver_set_meshes(UovoSolver *solver, UovoMeshHistory *meshes);
