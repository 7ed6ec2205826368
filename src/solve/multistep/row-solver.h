/* Solves n multistep rows for the n points that follow a known one, by Newton's method. The matrix
 * is kept from one solution to the next for as long as the iteration converges fast with it. */
#pragma once

#include "solve/stepper.h"

typedef struct {
  size_t n;
  const double *c;     /* point p is at t + c[p] h */
  const UovoRow *rows; /* with beta scaled for that h */
  double t;
  double h;
  const double *y;     /* at point 0 */
  const double *known; /* added to the left side of the first row; may be NULL */
  double *z;           /* z[p * m + i] = y[p] - y[0]: zeros, then a guess that is improved */
  double *f;           /* likewise: given at point 0, and filled in at the others */
} UovoRowSystem;

typedef enum {
  UOVO_EFFORT_TOLERANCE, /* to well within the run's tolerance; gives up early */
  UOVO_EFFORT_ROUND_OFF, /* gives up as soon as the iterates move apart */
  UOVO_EFFORT_UTMOST,    /* to round-off, and lets the iterates wander first */
} UovoEffort;

typedef struct UovoRowSolver UovoRowSolver;

UovoRowSolver *uovo_row_solver_new(UovoSolver *solver);
void uovo_row_solver_free(UovoRowSolver *self);

/* Sets f at point @p from z. False when it is not finite. */
bool uovo_row_solver_evaluate(UovoRowSolver *self, const UovoRowSystem *system, size_t p);

UovoStepStatus uovo_row_solver_solve(UovoRowSolver *self, const UovoRowSystem *system,
                                     UovoEffort effort);

/* Turns defects of the rows that were solved last into the errors that they cause at the points. */
void uovo_row_solver_propagate(UovoRowSolver *self, double *defects);

/* The next rows are not those of the kept matrix. */
void uovo_row_solver_forget(UovoRowSolver *self);
