/* The interval, and the conditions at its ends. */
#include "config.h"

#include "problem/system.h"

#include "expr/algebra.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  UovoSystem *system;
  GArray *samples;
  GArray *equations; /* of UovoEquation */
  GArray *places;
  GArray *subjects; /* the first sample of each condition */
  bool used[2];     /* whether any condition is at the start, and at the end */
} Conditions;

static UovoConstant *interval_of(const UovoSystem *system)
{
  return &g_array_index(system->constants, UovoConstant, UOVO_CONSTANT_T0);
}

bool uovo_system_read_interval(UovoSystem *system, const UovoOutline *outline,
                               UovoDiagnostic **error)
{
  const UovoStatement *statement = uovo_outline_next(outline, UOVO_STATEMENT_INTERVAL, NULL);
  if (!statement)
    return true;
  UovoConstant *ends = interval_of(system);
  ends[0] = uovo_system_read_constant(system, statement->left, error);
  if (ends[0].expr)
    ends[1] = uovo_system_read_constant(system, statement->right, error);
  return ends[1].expr != UOVO_EXPR_NONE;
}

bool uovo_system_read_sampled(UovoSystem *system, const UovoStatement *statement, GArray *samples,
                              UovoExpr sides[2], UovoDiagnostic **error)
{
  UovoScope scope = uovo_system_scope(system);
  scope.samples = samples;
  sides[0] = uovo_parse_formula(&scope, statement->left, error);
  sides[1] = sides[0] ? uovo_parse_formula(&scope, statement->right, error) : UOVO_EXPR_NONE;
  return sides[1] != UOVO_EXPR_NONE;
}

static bool read_condition(Conditions *self, const UovoStatement *statement, UovoDiagnostic **error)
{
  UovoPool *pool = self->system->pool;
  guint first = self->samples->len;
  UovoExpr sides[2];
  if (!uovo_system_read_sampled(self->system, statement, self->samples, sides, error))
    return false;
  for (guint i = first; i < self->samples->len; i++) {
    const UovoSample *sample = &g_array_index(self->samples, UovoSample, i);
    if (uovo_expr_uses(pool, sample->point, UOVO_USES_VARYING)) {
      uovo_diagnostic_set(error, sample->place,
                          _("A condition holds at a fixed point. For a known solution, write "
                            "exact y = …"));
      return false;
    }
  }
  UovoUses loose = UOVO_USES_INPUT | UOVO_USES_TIME;
  if (first == self->samples->len || uovo_expr_uses(pool, sides[0], loose) ||
      uovo_expr_uses(pool, sides[1], loose)) {
    uovo_diagnostic_set(error, statement->place,
                        _("This is not a differential equation, a definition or a condition such "
                          "as %s(0) = 1"),
                        self->system->problem.states[0]);
    return false;
  }
  UovoEquation equation = {sides[0], sides[1], G_MAXSIZE};
  g_array_append_val(self->equations, equation);
  g_array_append_val(self->places, statement->place);
  g_array_append_val(self->subjects, g_array_index(self->samples, UovoSample, first));
  return true;
}

static double value_of(const Conditions *self, UovoExpr expr)
{
  return uovo_expr_value(self->system->pool, expr, self->system->defaults);
}

/* Without a stated interval, it lies between the conditions or starts at them. */
static void infer_interval(const Conditions *self)
{
  UovoPool *pool = self->system->pool;
  UovoConstant *ends = interval_of(self->system);
  ends[0] = ends[1] = (UovoConstant){UOVO_EXPR_ZERO, {0}};
  double bounds[2] = {0};
  for (guint i = 0; i < self->samples->len; i++) {
    const UovoSample *sample = &g_array_index(self->samples, UovoSample, i);
    double value = value_of(self, sample->point);
    for (int end = 0; end < 2; end++) {
      if (i == 0 || (end ? value > bounds[end] : value < bounds[end])) {
        bounds[end] = value;
        ends[end] = (UovoConstant){sample->point, sample->place};
      }
    }
  }
  if (ends[0].expr == ends[1].expr)
    ends[1].expr = uovo_expr_binary(pool, UOVO_OP_ADD, ends[0].expr,
                                    uovo_expr_number(pool, UOVO_DEFAULT_LENGTH));
}

/* Turns each sample into inputs: y(t0), then y(t1). The model checks that the points are the ends,
 * as parameters may move either, so @checks gains the pairs to compare. */
static void place_samples(Conditions *self, GArray *checks)
{
  UovoPool *pool = self->system->pool;
  size_t m = self->system->problem.n_states;
  const UovoConstant *ends = interval_of(self->system);
  const double bounds[2] = {value_of(self, ends[0].expr), value_of(self, ends[1].expr)};
  g_autofree UovoExpr *at_end = g_new(UovoExpr, m);
  g_autofree UovoExpr *values = g_new(UovoExpr, self->samples->len + 1);
  g_autofree bool *is_right = g_new(bool, self->samples->len + 1);
  for (guint i = 0; i < self->samples->len; i++) {
    const UovoSample *sample = &g_array_index(self->samples, UovoSample, i);
    double point = value_of(self, sample->point);
    is_right[i] = fabs(point - bounds[1]) < fabs(point - bounds[0]);
    self->used[is_right[i]] = true;
    const UovoConstant pair[] = {{sample->point, sample->place}, ends[is_right[i]]};
    if (pair[0].expr != pair[1].expr)
      g_array_append_vals(checks, pair, 2);
  }
  for (size_t i = 0; i < m; i++)
    at_end[i] = uovo_expr_leaf(pool, UOVO_OP_INPUT, m + i);
  for (guint i = 0; i < self->samples->len; i++) {
    const UovoSample *sample = &g_array_index(self->samples, UovoSample, i);
    values[i] = sample->value;
    uovo_expr_substitute(pool, &values[i], 1, UOVO_OP_TIME, &sample->point);
    if (is_right[i] && self->used[0])
      uovo_expr_substitute(pool, &values[i], 1, UOVO_OP_INPUT, at_end);
  }
  for (guint i = 0; i < self->equations->len; i++) {
    UovoEquation *equation = &g_array_index(self->equations, UovoEquation, i);
    uovo_expr_substitute(pool, &equation->left, 1, UOVO_OP_SAMPLE, values);
    uovo_expr_substitute(pool, &equation->right, 1, UOVO_OP_SAMPLE, values);
  }
}

static UovoExpr residual_of(const Conditions *self, size_t index)
{
  const UovoEquation *equation = &g_array_index(self->equations, UovoEquation, index);
  return uovo_expr_binary(self->system->pool, UOVO_OP_SUBTRACT, equation->left, equation->right);
}

static UovoPlace place_of(const Conditions *self, size_t index)
{
  return g_array_index(self->places, UovoPlace, index);
}

/* Spells a value as "x'(0)". */
static char *name_value(const Conditions *self, const char *state, UovoExpr point)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(number, sizeof number, "%.15g", value_of(self, point));
  return g_strdup_printf("%s(%s)", state, number);
}

static bool refuse_surplus(const Conditions *self, size_t index, UovoDiagnostic **error)
{
  const UovoSample *sample = &g_array_index(self->subjects, UovoSample, index);
  g_autofree char *state = uovo_name_with_primes(sample->name->text, sample->name->order);
  g_autofree char *name = name_value(self, state, sample->point);
  size_t m = self->system->problem.n_states;
  if (self->equations->len > m)
    /* Translators: %s is a value such as x'(0). */
    uovo_diagnostic_set(error, place_of(self, index),
                        _("The condition on %s is one too many: the problem needs %zu"), name, m);
  else
    /* Translators: %s is a value such as x'(0). */
    uovo_diagnostic_set(error, place_of(self, index), _("%s already has a condition"), name);
  return false;
}

static bool refuse_missing(const Conditions *self, size_t state, UovoDiagnostic **error)
{
  g_autofree char *name =
      name_value(self, self->system->problem.states[state], interval_of(self->system)->expr);
  g_autofree char *base = g_strdup(self->system->problem.states[state]);
  const UovoSymbol *symbol = uovo_system_lookup(self->system, g_strdelimit(base, "'", '\0'));
  /* Translators: %s is a value such as x'(0). */
  uovo_diagnostic_set(error, symbol->place, _("A condition is missing: give a value for %s"), name);
  return false;
}

bool uovo_check_condition_point(double point, double end, const double interval[2], UovoPlace place,
                                UovoDiagnostic **error)
{
  if (fabs(point - end) <= 1e-12 * fabs(interval[1] - interval[0]))
    return true;
  uovo_diagnostic_set(error, place,
                      _("A condition must be at an end of the interval [%g, %g], not at %g"),
                      interval[0], interval[1], point);
  return false;
}

static bool check_points(const Conditions *self, const GArray *checks, UovoDiagnostic **error)
{
  const UovoConstant *ends = interval_of(self->system);
  const double bounds[2] = {value_of(self, ends[0].expr), value_of(self, ends[1].expr)};
  /* The model has better words for an interval that is empty or not finite. */
  if (!isnormal(bounds[1] - bounds[0]))
    return true;
  for (guint i = 0; i < checks->len; i += 2) {
    const UovoConstant *pair = &g_array_index(checks, UovoConstant, i);
    if (!uovo_check_condition_point(value_of(self, pair[0].expr), value_of(self, pair[1].expr),
                                    bounds, pair[0].place, error))
      return false;
  }
  return true;
}

static bool check_count(const Conditions *self, UovoDiagnostic **error)
{
  size_t m = self->system->problem.n_states;
  size_t count = self->equations->len;
  g_autofree bool *mentioned = g_new0(bool, 2 * m);
  g_autofree bool *fixed = g_new0(bool, 2 * m);
  for (size_t i = 0; i < count; i++) {
    g_autoptr(GArray) inputs =
        uovo_expr_leaves(self->system->pool, residual_of(self, i), UOVO_OP_INPUT);
    for (guint k = 0; k < inputs->len; k++)
      mentioned[g_array_index(inputs, guint32, k)] = true;
    if (inputs->len != 1)
      continue;
    guint32 input = g_array_index(inputs, guint32, 0);
    if (fixed[input])
      return refuse_surplus(self, i, error);
    fixed[input] = true;
  }
  if (count > m)
    return refuse_surplus(self, m, error);
  bool initial = !self->used[0] || !self->used[1];
  for (size_t i = 0; i < m; i++) {
    if (!mentioned[i] && (initial || (count < m && !mentioned[m + i])))
      return refuse_missing(self, i, error);
  }
  if (count < m)
    uovo_diagnostic_set(error, place_of(self, count - 1),
                        _("A condition is missing: the problem needs %zu, and has %zu"), m, count);
  return count == m;
}

static bool solve_initial_values(const Conditions *self, UovoDiagnostic **error)
{
  UovoSystem *system = self->system;
  size_t m = system->problem.n_states;
  g_autofree UovoExpr *values = g_new0(UovoExpr, m);
  size_t culprit = 0;
  UovoSolveResult result =
      uovo_expr_solve(system->pool, &g_array_index(self->equations, UovoEquation, 0), m,
                      UOVO_OP_INPUT, values, &culprit);
  if (result != UOVO_SOLVED) {
    uovo_diagnostic_set(error, place_of(self, culprit),
                        result == UOVO_SOLVE_NONLINEAR
                            ? _("An initial condition must be linear; give the value itself")
                            : _("This condition repeats or contradicts the others"));
    return false;
  }
  system->n_values = m;
  g_array_set_size(system->constants, (guint)(UOVO_CONSTANT_VALUES + m));
  UovoConstant *constants = &g_array_index(system->constants, UovoConstant, UOVO_CONSTANT_VALUES);
  for (size_t i = 0; i < m; i++)
    constants[i] = (UovoConstant){values[i], place_of(self, i)};
  for (size_t i = 0; i < m; i++) {
    UovoNode left =
        uovo_expr_node(system->pool, g_array_index(self->equations, UovoEquation, i).left);
    if (left.op == UOVO_OP_INPUT)
      constants[left.index].place = place_of(self, i);
  }
  return true;
}

static void keep_boundary_conditions(const Conditions *self)
{
  UovoSystem *system = self->system;
  size_t m = system->problem.n_states;
  UovoConditionSide *sides = UOVO_SYSTEM_NEW(system, UovoConditionSide, m);
  system->conditions = UOVO_SYSTEM_NEW(system, UovoExpr, m);
  for (size_t i = 0; i < m; i++) {
    system->conditions[i] = residual_of(self, i);
    g_autoptr(GArray) inputs = uovo_expr_leaves(system->pool, system->conditions[i], UOVO_OP_INPUT);
    bool at[2] = {false, false};
    for (guint k = 0; k < inputs->len; k++)
      at[g_array_index(inputs, guint32, k) >= m] = true;
    sides[i] = !at[1] ? UOVO_CONDITION_LEFT : at[0] ? UOVO_CONDITION_BOTH : UOVO_CONDITION_RIGHT;
  }
  system->problem.kind = UOVO_PROBLEM_BOUNDARY;
  system->problem.condition_sides = sides;
}

bool uovo_system_read_conditions(UovoSystem *system, const UovoOutline *outline,
                                 UovoDiagnostic **error)
{
  if (outline->sequence)
    return true;
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(UovoSample));
  g_autoptr(GArray) equations = g_array_new(FALSE, FALSE, sizeof(UovoEquation));
  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(UovoPlace));
  g_autoptr(GArray) checks = g_array_new(FALSE, FALSE, sizeof(UovoConstant));
  g_autoptr(GArray) subjects = g_array_new(FALSE, FALSE, sizeof(UovoSample));
  Conditions self = {system, samples, equations, places, subjects, {false, false}};
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_CONDITION) {
    if (!read_condition(&self, statement, error))
      return false;
  }
  UovoConstant *ends = interval_of(system);
  if (!ends[0].expr)
    infer_interval(&self);
  place_samples(&self, checks);
  if (self.used[1] && !self.used[0]) {
    /* With all values known at the far end, the solution is found backwards from there. */
    UovoConstant start = ends[1];
    ends[1] = ends[0];
    ends[0] = start;
  }
  if (uovo_refuse_growth(system->pool, outline->statements[0].place, error) ||
      !check_points(&self, checks, error) || !check_count(&self, error))
    return false;
  if (self.used[0] && self.used[1])
    keep_boundary_conditions(&self);
  else if (!solve_initial_values(&self, error))
    return false;
  g_array_append_vals(system->constants, checks->data, checks->len);
  return true;
}
