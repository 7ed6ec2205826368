/* A problem with its numbers put in: what a method solves. Immutable, and cheap to make. */
#pragma once

#include "problem/problem.h"

/* A condition y[index] = value of a recurrence. */
typedef struct {
  gint64 index;
  double value;
} UovoTerm;

typedef struct {
  UovoProblem *problem;
  size_t n_states;
  const double *parameters;
  double t0; /* where the solution starts; t1 < t0 runs backwards */
  double t1;
  const double *y0; /* NULL unless this is an initial value problem */
  double period;    /* 0 when there is none */

  /* Times strictly inside the interval at which f jumps or has a kink, from t0 towards t1. */
  size_t n_switches;
  const double *switches;

  size_t n_terms; /* of a recurrence, by rising index */
  const UovoTerm *terms;
} UovoModel;

/* @parameters may be NULL for the values in the text. Fails when the interval is empty or a
 * condition is not a number. */
UovoModel *uovo_model_new(UovoProblem *problem, const double *parameters, UovoDiagnostic **error);
UovoModel *uovo_model_ref(UovoModel *model);
void uovo_model_unref(UovoModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoModel, uovo_model_unref)

/* The same problem from the same start, up to @t1. */
UovoModel *uovo_model_until(const UovoModel *model, double t1);

/* The same equations from another start. `exact` and `period` no longer hold for it. */
UovoModel *uovo_model_restart(const UovoModel *model, double t0, double t1, const double *y0);

/* An initial value problem with twice the states: y, then z with z' = f_y z and z(t0) = @direction.
 * Coordinates and momenta of z pair up as those of y do; there are no invariants.
 * NULL if @model has no y0, or if the formulas would grow past their limit. */
UovoModel *uovo_model_linearise(const UovoModel *model, const double *direction);

/* Whether UOVO_FUNCTION_EXACT gives at least one state of this model's solution. */
bool uovo_model_has_exact(const UovoModel *model);

/* NULL where the problem has no such function. */
UovoEvaluator *uovo_model_evaluator(const UovoModel *model, UovoFunction function, size_t lanes);

/* Evaluates a constant formula such as "2*pi/100", which may use the parameters. */
bool uovo_model_number(const UovoModel *model, const char *formula, double *value, GError **error);

/* The same without a problem: numbers, pi, e and functions. */
bool uovo_number_parse(const char *formula, double *value, GError **error);
