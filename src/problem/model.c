#include "config.h"

#include "problem/model.h"

#include "problem/switches.h"
#include "problem/system.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Indices of a recurrence stay where doubles count exactly, with room to spare. */
static const double largest_index = 1e15;

typedef struct {
  UovoModel public;
  bool has_exact;
} Model;

static void clear_model(gpointer data)
{
  UovoModel *model = data;
  uovo_problem_unref(model->problem);
  g_free((gpointer)model->parameters);
  g_free((gpointer)model->y0);
  g_free((gpointer)model->switches);
  g_free((gpointer)model->terms);
}

UovoModel *uovo_model_ref(UovoModel *model)
{
  return g_atomic_rc_box_acquire(model);
}

void uovo_model_unref(UovoModel *model)
{
  if (model)
    g_atomic_rc_box_release_full(model, clear_model);
}

/* A model with its own copies of what @fields points to. */
static UovoModel *create(UovoModel fields, bool has_exact)
{
  Model *self = g_atomic_rc_box_new0(Model);
  UovoModel *model = &self->public;
  *model = fields;
  self->has_exact = has_exact;
  model->n_states = fields.problem->n_states;
  model->parameters = g_memdup2(fields.parameters, fields.problem->n_parameters * sizeof(double));
  model->y0 = g_memdup2(fields.y0, model->n_states * sizeof(double));
  model->terms = g_memdup2(fields.terms, fields.n_terms * sizeof(UovoTerm));
  model->switches = uovo_switches_find(uovo_system_of(fields.problem), fields.parameters, fields.t0,
                                       fields.t1, &model->n_switches);
  uovo_problem_ref(model->problem);
  return model;
}

static UovoPlace place_of(const UovoSystem *system, size_t constant)
{
  return g_array_index(system->constants, UovoConstant, constant).place;
}

static bool check_interval(const UovoSystem *system, const double *values, UovoDiagnostic **error)
{
  for (size_t i = UOVO_CONSTANT_T0; i <= UOVO_CONSTANT_T1; i++) {
    if (!isfinite(values[i]) || (i > 0 && !isfinite(values[i] - values[0]))) {
      uovo_diagnostic_set(error, place_of(system, i),
                          _("This end of the interval is not a finite number"));
      return false;
    }
  }
  double length = fabs(values[UOVO_CONSTANT_T1] - values[UOVO_CONSTANT_T0]);
  if (length == 0) {
    uovo_diagnostic_set(error, place_of(system, UOVO_CONSTANT_T1),
                        _("The interval is empty: it ends where it starts"));
    return false;
  }
  for (size_t i = UOVO_CONSTANT_VALUES + system->n_values; i < system->constants->len; i += 2) {
    if (!uovo_check_condition_point(values[i], values[i + 1], values + UOVO_CONSTANT_T0,
                                    place_of(system, i), error))
      return false;
  }
  return true;
}

static bool check_values(const UovoSystem *system, const double *values, UovoDiagnostic **error)
{
  double period = values[UOVO_CONSTANT_PERIOD];
  if (system->has_period && !(isfinite(period) && period > 0)) {
    uovo_diagnostic_set(error, place_of(system, UOVO_CONSTANT_PERIOD),
                        _("The period must be a positive number"));
    return false;
  }
  for (size_t i = 0; i < system->n_values; i++) {
    if (!isfinite(values[UOVO_CONSTANT_VALUES + i])) {
      uovo_diagnostic_set(error, place_of(system, UOVO_CONSTANT_VALUES + i),
                          _("This condition does not give “%s” a finite value"),
                          system->problem.states[system->recurrence ? 0 : i]);
      return false;
    }
  }
  return true;
}

static bool check_index(const UovoSystem *system, const double *values, size_t constant,
                        UovoDiagnostic **error)
{
  double index = values[constant];
  if (index == floor(index) && fabs(index) <= largest_index)
    return true;
  uovo_diagnostic_set(error, place_of(system, constant),
                      _("An index must be a whole number below 1e15, not %g"), index);
  return false;
}

static int compare_terms(const void *a, const void *b)
{
  gint64 x = ((const UovoTerm *)a)->index;
  gint64 y = ((const UovoTerm *)b)->index;
  return (x > y) - (x < y);
}

static bool read_terms(const UovoSystem *system, const double *values, UovoTerm *terms,
                       UovoDiagnostic **error)
{
  if (!check_index(system, values, UOVO_CONSTANT_T0, error) ||
      !check_index(system, values, UOVO_CONSTANT_T1, error))
    return false;
  size_t count = system->n_values / 2;
  for (size_t i = 0; i < count; i++) {
    size_t constant = UOVO_CONSTANT_VALUES + 2 * i;
    if (!check_index(system, values, constant, error))
      return false;
    terms[i] = (UovoTerm){(gint64)values[constant], values[constant + 1]};
    for (size_t j = 0; j < i; j++) {
      if (terms[j].index == terms[i].index) {
        uovo_diagnostic_set(error, place_of(system, constant), _("This is given twice"));
        return false;
      }
    }
  }
  qsort(terms, count, sizeof *terms, compare_terms);
  return true;
}

UovoModel *uovo_model_new(UovoProblem *problem, const double *parameters, UovoDiagnostic **error)
{
  const UovoSystem *system = uovo_system_of(problem);
  if (!parameters)
    parameters = system->defaults;
  g_autoptr(UovoEvaluator) constants = uovo_evaluator_new(system->constants_program, parameters, 1);
  const double *values = constants->out;
  g_autofree UovoTerm *terms = g_new0(UovoTerm, system->n_values / 2 + 1);
  if (!check_interval(system, values, error) || !check_values(system, values, error) ||
      (system->recurrence && !read_terms(system, values, terms, error)))
    return NULL;
  return create((UovoModel){.problem = problem,
                            .parameters = parameters,
                            .t0 = values[UOVO_CONSTANT_T0],
                            .t1 = values[UOVO_CONSTANT_T1],
                            .y0 = problem->kind == UOVO_PROBLEM_INITIAL
                                      ? values + UOVO_CONSTANT_VALUES
                                      : NULL,
                            .period = system->has_period ? values[UOVO_CONSTANT_PERIOD] : 0,
                            .n_terms = system->recurrence ? system->n_values / 2 : 0,
                            .terms = terms},
                system->exact != NULL);
}

UovoModel *uovo_model_until(const UovoModel *model, double t1)
{
  UovoModel fields = *model;
  fields.t1 = t1;
  /* Moving a boundary condition changes the solution. */
  bool same = model->problem->kind != UOVO_PROBLEM_BOUNDARY || t1 == model->t1;
  return create(fields, same && uovo_model_has_exact(model));
}

UovoModel *uovo_model_restart(const UovoModel *model, double t0, double t1, const double *y0)
{
  return create(
      (UovoModel){
          .problem = model->problem, .parameters = model->parameters, .t0 = t0, .t1 = t1, .y0 = y0},
      false);
}

UovoModel *uovo_model_linearise(const UovoModel *model, const double *direction)
{
  g_autoptr(UovoProblem) problem =
      model->y0 ? uovo_system_linearise(uovo_system_of(model->problem)) : NULL;
  if (!problem)
    return NULL;
  size_t m = model->n_states;
  g_autofree double *start = g_new(double, 2 * m);
  memcpy(start, model->y0, m * sizeof *start);
  memcpy(start + m, direction, m * sizeof *start);
  UovoModel base = {.problem = problem, .parameters = model->parameters};
  return uovo_model_restart(&base, model->t0, model->t1, start);
}

bool uovo_model_has_exact(const UovoModel *model)
{
  return ((const Model *)model)->has_exact;
}

UovoEvaluator *uovo_model_evaluator(const UovoModel *model, UovoFunction function, size_t lanes)
{
  UovoProgram *program = uovo_problem_program(model->problem, function);
  return program ? uovo_evaluator_new(program, model->parameters, lanes) : NULL;
}

static bool evaluate_constant(const UovoScope *scope, const double *parameters, const char *formula,
                              double *value, GError **error)
{
  g_autoptr(UovoDiagnostic) diagnostic = NULL;
  UovoExpr expr = uovo_parse_text(scope, formula, &diagnostic);
  double result = uovo_expr_value(scope->pool, expr, parameters);
  if (diagnostic) {
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID, diagnostic->message);
    return false;
  }
  if (uovo_expr_uses(scope->pool, expr, UOVO_USES_VARYING) || !isfinite(result)) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("“%s” is not a finite constant"), formula);
    return false;
  }
  *value = result;
  return true;
}

bool uovo_model_number(const UovoModel *model, const char *formula, double *value, GError **error)
{
  UovoScope scope = uovo_system_scope(uovo_system_of(model->problem));
  g_autoptr(UovoPool) pool = uovo_pool_copy(scope.pool);
  scope.pool = pool;
  return evaluate_constant(&scope, model->parameters, formula, value, error);
}

bool uovo_number_parse(const char *formula, double *value, GError **error)
{
  g_autoptr(UovoPool) pool = uovo_pool_new();
  return evaluate_constant(&(UovoScope){.pool = pool}, NULL, formula, value, error);
}
