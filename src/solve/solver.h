/* A run under way: what methods and strategies read from and report to. */
#pragma once

#include "solve/run.h"

struct UovoSolver {
  UovoModel *model;
  UovoRunSpec spec; /* `auto` rewrites it as it chooses */
  UovoSolveOptions options;
  UovoStatistics statistics;
  double *remainder; /* what rounding has dropped from each state at the last mesh point */
  int culprit;       /* the state whose derivative was last found not to be a number, or -1 */
};

/* Whether the steps are chosen to meet the tolerances, so that a failed step can be retried. */
bool uovo_solver_adapts(const UovoSolver *solver);

/* The most steps that the run may take. */
size_t uovo_solver_max_steps(const UovoSolver *solver);

/* The stepper of the solver's method, with its projection. NULL after uovo_solver_fail(). */
UovoStepper *uovo_solver_new_stepper(UovoSolver *solver);

/* Solves with the method and the strategy that `spec` holds now. */
void uovo_solver_dispatch(UovoSolver *solver);

/* Records the next mesh point, the start first, and counts the step. False when the run must end:
 * it was cancelled, or has just failed for a limit or a value that is not finite. */
bool uovo_solver_add_point(UovoSolver *solver, double t, const double *y, const double *gamma,
                           size_t n_terms);

/* For a run that can be repeated step by step: lets its trajectory drop points to bound memory. */
void uovo_solver_allow_thinning(UovoSolver *solver);

/* For loops that add no points. True when the run must end. */
bool uovo_solver_should_stop(UovoSolver *solver);

/* Ends the run as FAILED. The message says where and why; the first one stays. */
void uovo_solver_fail(UovoSolver *solver, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds a sentence to the run's note. */
void uovo_solver_note(UovoSolver *solver, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Takes @meshes for the run. */
void uovo_solver_set_meshes(UovoSolver *solver, UovoMeshHistory *meshes);
