/* A problem and a method, with all that they need on any mesh. */
#pragma once

#include "solve/run.h"

typedef struct UovoScheme UovoScheme;

typedef struct {
  const UovoModel *model;
  size_t m;
  UovoStatistics *statistics;
  GCancellable *cancellable; /* may be NULL */

  UovoMethodSpec method;
  const UovoScheme *scheme;
  UovoTableau *tableau; /* NULL for a multistep method */
  int order;
  int local_order; /* the curve on one interval is wrong by O(h^local_order) */
  size_t min_intervals;

  /* Dense output interpolates values at these fractions of an interval. */
  size_t n_nodes;
  double nodes[UOVO_MAX_STAGES + 2];
  size_t *node_stages; /* the stage at each inner node; NULL to interpolate between mesh points */
  double *node_weights;

  /* For each state, the state that is its derivative, or -1. Continuation multiplies the equations
   * that are not of this kind by `strength`, which for eps y'' = g is to raise eps. */
  int *derivatives;
  double strength;

  UovoEvaluator *rhs;
  UovoEvaluator *jacobian;
  UovoEvaluator *conditions; /* these two are NULL for an initial value problem */
  UovoEvaluator *condition_jacobian;
} UovoEquations;

/* @method has a tableau or multistep rows. @model and @statistics must outlive the result. */
UovoEquations *uovo_equations_new(const UovoModel *model, const UovoMethodSpec *method,
                                  UovoStatistics *statistics, GCancellable *cancellable);
void uovo_equations_free(UovoEquations *equations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoEquations, uovo_equations_free)

/* The most intervals whose equations fit in a gigabyte or so. */
size_t uovo_equations_capacity(const UovoEquations *equations);

/* f and its Jacobian at @count points, at the present strength. They return the index of the first
 * number in @out that is not finite, or -1. */
ptrdiff_t uovo_equations_rhs(const UovoEquations *equations, size_t count, const double *t,
                             const double *y, double *out);
ptrdiff_t uovo_equations_jacobian(const UovoEquations *equations, size_t count, const double *t,
                                  const double *y, double *out);

/* The m residuals of the conditions, and their m by 2m Jacobian, from the states at both ends, one
 * after the other. Either output may be NULL. False when one is not finite. */
bool uovo_equations_conditions(const UovoEquations *equations, const double *ends,
                               double *residuals, double *jacobian);
