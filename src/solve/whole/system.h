/* The discrete equations of one method on one mesh.
 *
 * The nodes are the n + 1 mesh points, and then the stages of each interval in turn. A vector has m
 * numbers for each node. In a residual the first m belong to the conditions, and those of point i
 * to the interval that ends there.
 */
#pragma once

#include "solve/whole/band.h"
#include "solve/whole/equations.h"

typedef enum {
  UOVO_WHOLE_OK,
  UOVO_WHOLE_NOT_FINITE,
  UOVO_WHOLE_SINGULAR,
  UOVO_WHOLE_ILL_CONDITIONED, /* round-off would swamp the solution */
  UOVO_WHOLE_DIVERGED,        /* Newton's method found no solution */
  UOVO_WHOLE_INACCURATE,      /* no mesh within the limits met the tolerance */
  UOVO_WHOLE_UNSETTLED,       /* the conditioning parameters kept changing */
  UOVO_WHOLE_CANCELLED,
} UovoWholeStatus;

/* Where an equation was not a number. */
typedef struct {
  double t;
  int state; /* -1 for a condition */
} UovoFault;

typedef struct {
  const UovoEquations *equations;
  size_t m;
  size_t n;
  size_t n_nodes;
  size_t first_slope; /* f is needed from this node on */
  double *t;
  double *y;
  double *f;          /* from first_slope on, at the last residual */
  double *jacobians;  /* likewise, at the last factorisation */
  double *conditions; /* their Jacobian, then room for the states at both ends */
  UovoBand *band;
  UovoFault fault;

  UovoRow *rows; /* of a multistep method */

  double *stage_matrices; /* of a Runge-Kutta method, for each interval */
  int *stage_pivots;
  double *sensitivities; /* of the stages to the interval's start */
} UovoSystem;

/* How a kind of method forms its equations. */
struct UovoScheme {
  void (*prepare)(UovoSystem *system);
  /* All of the residual but the conditions, from @y and `f`. */
  void (*residual)(const UovoSystem *system, const double *y, double *residual);
  /* Sets the intervals' rows of the band from `jacobians`. False when singular or cancelled. */
  bool (*linearise)(const UovoSystem *system);
  /* Before the band is solved, folds the stages' residuals into the intervals'; after it, finds the
   * stages' corrections. NULL without stages. */
  void (*condense)(const UovoSystem *system, double *vector);
  void (*expand)(const UovoSystem *system, double *vector);
};

extern const UovoScheme uovo_scheme_multistep;
extern const UovoScheme uovo_scheme_runge_kutta;

/* On @mesh, an array of double with at least `min_intervals` intervals. The states start at 0. */
UovoSystem *uovo_system_new(const UovoEquations *equations, const GArray *mesh);
void uovo_system_free(UovoSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoSystem, uovo_system_free)

/* Fills the vector @y from @curve, which is stretched to the mesh if its interval is another. */
void uovo_system_sample(const UovoSystem *system, const UovoTrajectory *curve, double *y);

/* False, with `fault` set, when it is not finite. */
bool uovo_system_residual(UovoSystem *system, const double *y, double *residual);

/* Forms and factors the Newton matrix at the system's own states. */
UovoWholeStatus uovo_system_factor(UovoSystem *system);

/* Solves in place with the Newton matrix. */
void uovo_system_solve(const UovoSystem *system, double *vector);

/* The states at the mesh points, with dense output. */
UovoTrajectory *uovo_system_curve(const UovoSystem *system);
