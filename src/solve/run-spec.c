#include "config.h"

#include "solve/run-spec.h"

#include "solve/methods.h"
#include "solve/strategies.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double INITIAL_TOLERANCE = 1e-8;
static const double BOUNDARY_TOLERANCE = 1e-6;
static const double ATOL_PER_RTOL = 1e-6;
static const double LEAST_DEFAULT_ATOL = 1e-15;
static const double INITIAL_ATOL = 1e-12;
static const double MAX_COUNT = 1e15;

enum {
  INITIAL_STEPS = 1000,
  BOUNDARY_STEPS = 200,
  STEPS_PER_PERIOD = 200,
  MOST_UNASKED_STEPS = 1000000,
  MAX_PROJECTED = 64,
};

static const char *const iteration_names[] = {"auto", "fixed-point", "blended", "newton", NULL};

const char *uovo_iteration_name(UovoIteration iteration)
{
  return iteration_names[iteration];
}

const char *uovo_iteration_label(UovoIteration iteration)
{
  static const char *const labels[] = {N_("Automatic"), N_("Fixed point"), N_("Blended"),
                                       N_("Newton")};
  return _(labels[iteration]);
}

/* Says that @word is none of @choices, and which it may be a slip for. */
static bool refuse_word(const char *word, const char *const *choices, GError **error)
{
  g_autofree char *lower = g_ascii_strdown(word, -1);
  const char *closest = uovo_closest_word(lower, choices);
  g_autofree char *list = g_strjoinv(", ", (char **)choices);
  if (closest)
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("“%s” is unknown. Did you mean “%s”?"),
                word, closest);
  else
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("“%s” is unknown. The choices are: %s"),
                word, list);
  return false;
}

static bool refuse(GError **error, const char *message)
{
  g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID, message);
  return false;
}

static bool read_method(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  return uovo_method_spec_parse(&spec->method, text, error) &&
         uovo_method_fits(spec->method.method, model->problem, error);
}

static bool read_step(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  if (g_ascii_strcasecmp(text, "auto") == 0)
    return true;
  spec->strategy = uovo_strategy_find(text);
  if (spec->strategy)
    return uovo_strategy_fits(spec->strategy, &spec->method, model->problem, error);

  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (size_t i = 0; uovo_strategy_at(i); i++)
    g_strv_builder_add(builder, uovo_strategy_at(i)->name);
  g_auto(GStrv) names = g_strv_builder_end(builder);
  return refuse_word(text, (const char *const *)names, error);
}

static bool read_h(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  if (!uovo_model_number(model, text, &spec->h, error))
    return false;
  if (model->t1 < model->t0)
    spec->h = fabs(spec->h);
  return (spec->h > 0 && isfinite(spec->h)) || refuse(error, _("The step h must be above 0"));
}

static bool read_count(const char *text, const UovoModel *model, size_t *count, GError **error)
{
  double value = 0;
  if (!uovo_model_number(model, text, &value, error))
    return false;
  if (!(value >= 1 && value <= MAX_COUNT) || fabs(value - round(value)) > 1e-12 * value)
    return refuse(error, _("A number of steps must be a whole number from 1 to 1e15"));
  *count = (size_t)round(value);
  return true;
}

static bool read_steps(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  if (spec->h > 0)
    return refuse(error, _("Give either h or steps, not both"));
  return read_count(text, model, &spec->steps, error);
}

static bool read_tolerance(const char *text, const UovoModel *model, double *value, GError **error)
{
  return uovo_model_number(model, text, value, error) &&
         ((*value >= 0 && isfinite(*value)) || refuse(error, _("A tolerance cannot be negative")));
}

static bool check_tolerances(const UovoRunSpec *spec, GError **error)
{
  return spec->rtol != 0 || spec->atol != 0 || refuse(error, _("The tolerance must be above 0"));
}

static bool read_tol(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  if (!read_tolerance(text, model, &spec->rtol, error))
    return false;
  spec->atol = spec->rtol;
  return check_tolerances(spec, error);
}

static bool read_rtol(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  return read_tolerance(text, model, &spec->rtol, error);
}

static bool read_atol(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  return read_tolerance(text, model, &spec->atol, error) && check_tolerances(spec, error);
}

static bool read_iteration(UovoRunSpec *spec, const char *text,
                           const UovoModel *model G_GNUC_UNUSED, GError **error)
{
  for (UovoIteration iteration = 0; iteration < UOVO_N_ITERATIONS; iteration++)
    if (g_ascii_strcasecmp(text, iteration_names[iteration]) == 0) {
      spec->iteration = iteration;
      return true;
    }
  return refuse_word(text, iteration_names, error);
}

static bool read_block(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error)
{
  if (g_ascii_strcasecmp(text, "auto") == 0)
    return true;
  spec->global = g_ascii_strcasecmp(text, "global") == 0;
  if (!spec->global)
    return read_count(text, model, &spec->block, NULL) ||
           refuse(error, _("A block is a whole number of steps, or “global”"));

  const UovoMethod *method = spec->method.method;
  if (spec->strategy && !spec->strategy->solve_whole)
    return refuse(error, _("These steps cannot be used on the whole interval at once"));
  return method->tableau || method->multistep || method->family == UOVO_FAMILY_AUTOMATIC ||
         refuse(error, _("This method cannot solve the whole interval at once"));
}

static bool is_one_of(const char *word, const char *first, const char *second, const char *third)
{
  return g_ascii_strcasecmp(word, first) == 0 || g_ascii_strcasecmp(word, second) == 0 ||
         g_ascii_strcasecmp(word, third) == 0;
}

static bool read_project(UovoRunSpec *spec, const char *text, const UovoModel *model,
                         GError **error)
{
  const UovoProblem *problem = model->problem;
  size_t count = MIN(problem->n_invariants, MAX_PROJECTED);
  if (is_one_of(text, "none", "false", "no"))
    return true;
  if (count == 0)
    return refuse(error, _("There is nothing to project onto: give H or an invariant"));
  if (problem->kind != UOVO_PROBLEM_INITIAL || spec->global ||
      (spec->strategy && !spec->strategy->march))
    return refuse(error, _("Projection needs a run that goes step by step"));
  if (is_one_of(text, "all", "true", "yes")) {
    spec->project = G_MAXUINT64 >> (MAX_PROJECTED - count);
    return true;
  }

  g_auto(GStrv) names = g_strsplit_set(text, ",; ", -1);
  for (char **name = names; *name; name++) {
    size_t i = 0;
    while (i < count && !g_str_equal(*name, problem->invariants[i]))
      i++;
    if (i < count)
      spec->project |= G_GUINT64_CONSTANT(1) << i;
    else if (**name)
      return refuse_word(*name, problem->invariants, error);
  }
  return true;
}

/* In the order of reading: a later key may depend on an earlier one. */
static const struct {
  UovoRunKey key;
  bool (*read)(UovoRunSpec *spec, const char *text, const UovoModel *model, GError **error);
} keys[] = {
    {{"method", "SPEC", N_("The method, such as hbvm(12,3)")}, read_method},
    {{"step", "NAME", N_("How the steps are chosen")}, read_step},
    {{"h", "LENGTH", N_("The length of a fixed step")}, read_h},
    {{"steps", "COUNT", N_("The number of fixed steps")}, read_steps},
    {{"tol", "NUMBER", N_("Both the relative and the absolute tolerance")}, read_tol},
    {{"rtol", "NUMBER", N_("The relative tolerance")}, read_rtol},
    {{"atol", "NUMBER", N_("The absolute tolerance")}, read_atol},
    {{"iteration", "NAME", N_("For implicit stages: auto, fixed-point, blended or newton")},
     read_iteration},
    {{"block", "COUNT", N_("The steps in a block, or “global” for the whole interval")},
     read_block},
    {{"project", "NAMES", N_("The invariants to project onto after each step, or “all”")},
     read_project},
};

const UovoRunKey *uovo_run_key_at(size_t index)
{
  return index < G_N_ELEMENTS(keys) ? &keys[index].key : NULL;
}

static bool check_key_names(const UovoGroup *group, UovoDiagnostic **error)
{
  const char *names[G_N_ELEMENTS(keys) + 3] = {[G_N_ELEMENTS(keys)] = "hidden", "colour"};
  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
    names[i] = keys[i].key.name;

  for (size_t i = 0; group && i < uovo_group_n_keys(group); i++) {
    const char *key = uovo_group_key(group, i);
    g_autofree char *lower = g_ascii_strdown(key, -1);
    if (g_strv_contains(names, lower))
      continue;
    g_autoptr(GError) reason = NULL;
    refuse_word(key, names, &reason);
    uovo_diagnostic_set(error, uovo_group_place(group, key), "%s", reason->message);
    return false;
  }
  return true;
}

/* States that all start small are probably measured in small units. */
static double default_atol(double rtol, const UovoModel *model)
{
  if (!model->y0)
    return rtol > 0 ? rtol : BOUNDARY_TOLERANCE;
  double atol = rtol > 0 ? MAX(ATOL_PER_RTOL * rtol, MIN(rtol, LEAST_DEFAULT_ATOL)) : INITIAL_ATOL;
  double size = 0;
  for (size_t i = 0; i < model->n_states; i++)
    size = fmax(size, fabs(model->y0[i]));
  return atol * (size > 0 ? fmin(size, 1) : 1);
}

static size_t default_steps(const UovoModel *model)
{
  if (!model->y0)
    return BOUNDARY_STEPS;
  double periods = model->period > 0 ? fabs(model->t1 - model->t0) / model->period : 0;
  return (size_t)CLAMP(round(STEPS_PER_PERIOD * periods), INITIAL_STEPS, MOST_UNASKED_STEPS);
}

static void fill_defaults(UovoRunSpec *spec, const UovoModel *model)
{
  if (isnan(spec->atol))
    spec->atol = default_atol(spec->rtol, model);
  if (isnan(spec->rtol))
    spec->rtol = model->y0 ? INITIAL_TOLERANCE : BOUNDARY_TOLERANCE;
  if (model->problem->kind == UOVO_PROBLEM_RECURRENCE)
    return;

  bool has_length = spec->h > 0 || spec->steps > 0;
  if (!spec->strategy && has_length)
    spec->strategy = &uovo_strategy_fixed;
  if (!spec->strategy && spec->method.method->family != UOVO_FAMILY_AUTOMATIC)
    spec->strategy =
        uovo_strategy_fits(&uovo_strategy_adaptive, &spec->method, model->problem, NULL)
            ? &uovo_strategy_adaptive
            : &uovo_strategy_fixed;
  if (spec->strategy == &uovo_strategy_fixed && !has_length)
    spec->steps = default_steps(model);
}

bool uovo_run_spec_read(UovoRunSpec *spec, const UovoGroup *group, const UovoModel *model,
                        UovoDiagnostic **error)
{
  *spec = (UovoRunSpec){.method.method = &uovo_method_auto, .rtol = NAN, .atol = NAN};
  if (!check_key_names(group, error))
    return false;

  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
    const char *name = keys[i].key.name;
    const char *text = uovo_group_get(group, name);
    g_autoptr(GError) reason = NULL;
    if (text && *text && !keys[i].read(spec, text, model, &reason)) {
      uovo_diagnostic_set(error, uovo_group_place(group, name), "%s", reason->message);
      return false;
    }
  }
  fill_defaults(spec, model);
  return true;
}
