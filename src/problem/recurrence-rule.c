/* A linear recurrence and its given terms. */
#include "config.h"

#include "problem/system.h"

#include "expr/algebra.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  HIGHEST_ORDER = 100
};

static bool read_shift(UovoPool *pool, const UovoSample *sample, double *shift,
                       UovoDiagnostic **error)
{
  UovoExpr slope;
  UovoExpr rest;
  if (uovo_expr_split(pool, sample->point, uovo_expr_leaf(pool, UOVO_OP_TIME, 0), &slope, &rest) &&
      slope == UOVO_EXPR_ONE && uovo_expr_is_number(pool, rest, shift) && *shift == floor(*shift) &&
      fabs(*shift) <= HIGHEST_ORDER)
    return true;
  uovo_diagnostic_set(error, sample->place,
                      _("An index must be the variable plus or minus a whole number up to %d"),
                      HIGHEST_ORDER);
  return false;
}

/* Takes the term of sample @index out of @expr, and returns its coefficient. */
static UovoExpr take_term(UovoPool *pool, UovoExpr *expr, size_t index)
{
  UovoExpr coefficient;
  if (!uovo_expr_split(pool, *expr, uovo_expr_leaf(pool, UOVO_OP_SAMPLE, index), &coefficient,
                       expr) ||
      uovo_expr_uses(pool, coefficient, UOVO_USES_STATE))
    return UOVO_EXPR_NONE;
  return coefficient;
}

static bool read_rule(UovoSystem *system, UovoExpr residual, const GArray *samples, UovoPlace place,
                      UovoDiagnostic **error)
{
  UovoPool *pool = system->pool;
  g_autofree double *shifts = g_new0(double, samples->len);
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  for (guint i = 0; i < samples->len; i++) {
    if (!read_shift(pool, &g_array_index(samples, UovoSample, i), &shifts[i], error))
      return false;
    lowest = MIN(lowest, shifts[i]);
    highest = MAX(highest, shifts[i]);
  }
  if (system->recurrence || !(highest > lowest)) {
    uovo_diagnostic_set(error, place,
                        system->recurrence ? _("A problem can have only one recurrence")
                                           : _("A recurrence must link at least two terms"));
    return false;
  }
  size_t order = (size_t)(highest - lowest);
  UovoExpr *row = UOVO_SYSTEM_NEW(system, UovoExpr, order + 2);
  for (size_t l = 0; l <= order; l++)
    row[l] = UOVO_EXPR_ZERO;
  for (guint i = 0; i < samples->len; i++) {
    UovoExpr coefficient = take_term(pool, &residual, i);
    if (!coefficient || uovo_expr_uses(pool, residual, UOVO_USES_INPUT)) {
      uovo_diagnostic_set(error, g_array_index(samples, UovoSample, i).place,
                          _("A recurrence must be linear in its terms"));
      return false;
    }
    size_t l = (size_t)(shifts[i] - lowest);
    row[l] = uovo_expr_binary(pool, UOVO_OP_ADD, row[l], coefficient);
  }
  row[order + 1] =
      residual == UOVO_EXPR_ZERO ? residual : uovo_expr_unary(pool, UOVO_OP_NEGATE, residual);
  UovoExpr shifted = uovo_expr_binary(pool, UOVO_OP_SUBTRACT, uovo_expr_leaf(pool, UOVO_OP_TIME, 0),
                                      uovo_expr_number(pool, lowest));
  uovo_expr_substitute(pool, row, order + 2, UOVO_OP_TIME, &shifted);
  system->recurrence = row;
  system->problem.recurrence_order = order;
  return true;
}

static bool read_term(UovoSystem *system, const UovoExpr sides[2], const GArray *samples,
                      UovoPlace place, UovoDiagnostic **error)
{
  UovoPool *pool = system->pool;
  UovoEquation equation = {sides[0], sides[1], 0};
  UovoExpr value = UOVO_EXPR_NONE;
  size_t culprit;
  if (samples->len != 1 ||
      uovo_expr_solve(pool, &equation, 1, UOVO_OP_SAMPLE, &value, &culprit) != UOVO_SOLVED ||
      uovo_expr_uses(pool, value, UOVO_USES_VARYING)) {
    uovo_diagnostic_set(error, place, _("A condition gives one term, as in %s[0] = 1"),
                        system->problem.states[0]);
    return false;
  }
  const UovoSample *sample = &g_array_index(samples, UovoSample, 0);
  const UovoConstant pair[] = {{sample->point, sample->place}, {value, place}};
  g_array_append_vals(system->constants, pair, 2);
  system->n_values += 2;
  return true;
}

static bool read_statement(UovoSystem *system, const UovoStatement *statement,
                           UovoDiagnostic **error)
{
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(UovoSample));
  UovoExpr sides[2];
  if (!uovo_system_read_sampled(system, statement, samples, sides, error))
    return false;
  for (guint i = 0; i < samples->len; i++) {
    const UovoSample *sample = &g_array_index(samples, UovoSample, i);
    if (!g_str_equal(sample->name->text, system->problem.states[0])) {
      uovo_refuse_arguments(sample->name, error);
      return false;
    }
  }
  for (guint i = 0; i < samples->len; i++) {
    if (uovo_expr_uses(system->pool, g_array_index(samples, UovoSample, i).point,
                       UOVO_USES_VARYING))
      return read_rule(system, uovo_expr_binary(system->pool, UOVO_OP_SUBTRACT, sides[0], sides[1]),
                       samples, statement->place, error);
  }
  return read_term(system, sides, samples, statement->place, error);
}

/* From the first given term, and at least as far as the last. */
static void infer_interval(UovoSystem *system)
{
  UovoPool *pool = system->pool;
  UovoConstant *constants = &g_array_index(system->constants, UovoConstant, 0);
  UovoConstant first = constants[UOVO_CONSTANT_VALUES];
  UovoConstant last = first;
  for (size_t i = 2; i < system->n_values; i += 2) {
    UovoExpr index = constants[UOVO_CONSTANT_VALUES + i].expr;
    first.expr = uovo_expr_binary(pool, UOVO_OP_MIN, first.expr, index);
    last.expr = uovo_expr_binary(pool, UOVO_OP_MAX, last.expr, index);
  }
  last.expr = uovo_expr_binary(
      pool, UOVO_OP_MAX, last.expr,
      uovo_expr_binary(pool, UOVO_OP_ADD, first.expr, uovo_expr_number(pool, UOVO_DEFAULT_LENGTH)));
  constants[UOVO_CONSTANT_T0] = first;
  constants[UOVO_CONSTANT_T1] = last;
}

bool uovo_system_read_recurrence(UovoSystem *system, const UovoOutline *outline,
                                 UovoDiagnostic **error)
{
  if (!outline->sequence)
    return true;
  system->problem.kind = UOVO_PROBLEM_RECURRENCE;
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_CONDITION) {
    if (!read_statement(system, statement, error))
      return false;
  }
  const char *name = system->problem.states[0];
  size_t order = system->problem.recurrence_order;
  const UovoConstant *constants = &g_array_index(system->constants, UovoConstant, 0);
  if (!system->recurrence) {
    uovo_diagnostic_set(error, outline->sequence->place,
                        _("There is no recurrence. Write one such as %s[n+1] = 2*%s[n]"), name,
                        name);
    return false;
  }
  if (system->n_values > 2 * order) {
    uovo_diagnostic_set(error, constants[UOVO_CONSTANT_VALUES + 2 * order + 1].place,
                        _("This condition is one too many: the problem needs %zu"), order);
    return false;
  }
  /* A first-order recurrence with a right side has a solution that Miller's method finds alone. */
  bool has_interval = constants[UOVO_CONSTANT_T0].expr != UOVO_EXPR_NONE;
  if (system->n_values == 0 && (!has_interval || system->recurrence[order + 1] == UOVO_EXPR_ZERO)) {
    g_autofree char *term = g_strdup_printf("%s[0]", name);
    uovo_diagnostic_set(error, outline->sequence->place,
                        _("A condition is missing: give a value for %s"), term);
    return false;
  }
  if (!has_interval)
    infer_interval(system);
  return true;
}
