#include "config.h"

#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const UovoView *const views[] = {
    &uovo_view_phase,     &uovo_view_solution,       &uovo_view_drift,
    &uovo_view_error,     &uovo_view_steps,          &uovo_view_field,
    &uovo_view_stiffness, &uovo_view_conditioning,   &uovo_view_sigma_sweep,
    &uovo_view_mesh,      &uovo_view_stability,      &uovo_view_roots,
    &uovo_view_order,     &uovo_view_work_precision, &uovo_view_poincare,
    &uovo_view_area,      &uovo_view_inside_step,
};

const UovoView *uovo_view_at(size_t index)
{
  return index < G_N_ELEMENTS(views) ? views[index] : NULL;
}

/* Sets @error to @message, followed by the likeliest of @known, or else by all of them. */
static void refuse_word(GError **error, const char *message, const char *word, GStrvBuilder *known)
{
  g_auto(GStrv) words = g_strv_builder_end(known);
  const char *closest = uovo_closest_word(word, (const char *const *)words);
  g_autofree char *all = g_strjoinv(", ", words);
  if (closest)
    /* Translators: a sentence without its full stop, and a name. */
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("%s. Did you mean “%s”?"), message,
                closest);
  else
    /* Translators: a sentence without its full stop, and a list of names. */
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("%s. The choices are: %s"), message, all);
}

const UovoView *uovo_view_find(const char *name, GError **error)
{
  g_autoptr(GStrvBuilder) known = g_strv_builder_new();
  const UovoView *view = NULL;
  for (size_t i = 0; (view = uovo_view_at(i)); i++) {
    if (name && g_ascii_strcasecmp(view->name, name) == 0)
      return view;
    g_strv_builder_add(known, view->name);
  }
  g_autofree char *message = g_strdup_printf(_("There is no view “%s”"), name ? name : "");
  refuse_word(error, message, name ? name : "", known);
  return NULL;
}

static const UovoOption *find_option(const UovoView *view, const char *key)
{
  for (const UovoOption *option = view->options; option && option->key; option++)
    if (g_ascii_strcasecmp(option->key, key) == 0)
      return option;
  return NULL;
}

bool uovo_view_has_key(const UovoView *view, const char *key, GError **error)
{
  if (find_option(view, key) || g_str_equal(key, "x-range") || g_str_equal(key, "y-range"))
    return true;
  g_autoptr(GStrvBuilder) known = g_strv_builder_new();
  for (const UovoOption *option = view->options; option && option->key; option++)
    g_strv_builder_add(known, option->key);
  g_strv_builder_add_many(known, "x-range", "y-range", NULL);
  g_autofree char *message =
      g_strdup_printf(_("The view “%s” has no option “%s”"), view->name, key);
  refuse_word(error, message, key, known);
  return false;
}

static const char *find_choice(const UovoOption *option, const char *value)
{
  for (const UovoChoice *choice = option->choices; choice->value; choice++)
    if (g_ascii_strcasecmp(choice->value, value) == 0)
      return choice->value;
  return NULL;
}

static bool check_option(const UovoOption *option, const UovoGroup *pane, GError **error)
{
  const char *value = uovo_group_get(pane, option->key);
  if (!value || !*value)
    return true;
  double number = uovo_group_get_double(pane, option->key, (double)NAN);
  if (option->kind == UOVO_OPTION_INTEGER &&
      !(number >= option->min && number <= option->max && number == floor(number))) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
                _("“%s” takes a whole number from %d to %d, not “%s”"), option->key, option->min,
                option->max, value);
    return false;
  }

  g_autoptr(GStrvBuilder) known = g_strv_builder_new();
  if (option->kind == UOVO_OPTION_CHOICE && !find_choice(option, value)) {
    for (const UovoChoice *choice = option->choices; choice->value; choice++)
      g_strv_builder_add(known, choice->value);
  } else if (option->kind == UOVO_OPTION_SWITCH &&
             uovo_group_get_bool(pane, option->key, true) !=
                 uovo_group_get_bool(pane, option->key, false)) {
    g_strv_builder_add_many(known, "true", "false", NULL);
  } else {
    return true;
  }
  g_autofree char *message = g_strdup_printf(_("“%s” cannot be “%s”"), option->key, value);
  refuse_word(error, message, value, known);
  return false;
}

static bool read_range(const UovoGroup *pane, const char *key, double range[2])
{
  double ends[2];
  if (!uovo_group_get_doubles(pane, key, ends, 2) || ends[0] == ends[1])
    return false;
  range[0] = MIN(ends[0], ends[1]);
  range[1] = MAX(ends[0], ends[1]);
  return true;
}

static bool check_range(const UovoGroup *pane, const char *key, GError **error)
{
  double range[2];
  if (!uovo_group_get(pane, key) || read_range(pane, key, range))
    return true;
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
              _("“%s” takes two different numbers, such as “-1, 1”"), key);
  return false;
}

bool uovo_view_check(const UovoView *view, const UovoProblem *problem, const UovoGroup *pane,
                     GError **error)
{
  if (view->fits && !view->fits(problem, error))
    return false;
  for (const UovoOption *option = view->options; option && option->key; option++)
    if (!check_option(option, pane, error))
      return false;
  return check_range(pane, "x-range", error) && check_range(pane, "y-range", error);
}

bool uovo_view_require(bool condition, GError **error, const char *reason)
{
  if (!condition)
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID, reason);
  return condition;
}

bool uovo_view_fits_differential(const UovoProblem *problem, GError **error)
{
  return uovo_view_require(problem->kind != UOVO_PROBLEM_RECURRENCE, error,
                           _("This view needs a differential equation, not a recurrence"));
}

/* Not an error, since the run may only be hidden just now. */
static void note_missing_run(const UovoViewRequest *request, UovoFigure *figure)
{
  for (const UovoOption *option = request->view->options; option && option->key; option++) {
    const char *name =
        option->kind == UOVO_OPTION_RUN ? uovo_view_option(request, option->key) : NULL;
    const UovoSceneRun *run = name ? uovo_view_run(request, option->key) : NULL;
    if (!run || g_str_equal(run->name, name))
      continue;
    g_autofree char *quoted = uovo_label_quote(name);
    uovo_figure_add_note(figure, UOVO_INK(FOREGROUND),
                         _("No visible run is named “%s”, so another is shown."), quoted);
  }
}

static void finish_figure(const UovoViewRequest *request, UovoFigure *figure)
{
  note_missing_run(request, figure);
  g_autofree char *variable = uovo_label_formula(request->scene->model->problem->variable);
  uovo_figure_set_time_label(figure, variable);
  double range[2];
  if (uovo_view_x_range(request, range))
    uovo_figure_set_x_range(figure, range[0], range[1]);
  if (uovo_view_y_range(request, range))
    uovo_figure_set_y_range(figure, range[0], range[1]);
}

UovoFigure *uovo_view_build(const UovoViewRequest *request, GError **error)
{
  if (!uovo_view_check(request->view, request->scene->model->problem, request->pane, error))
    return NULL;
  UovoFigure *figure = request->view->build(request, error);
  if (figure)
    finish_figure(request, figure);
  return figure;
}

void uovo_view_show_partial(const UovoViewRequest *request, UovoFigure *figure)
{
  if (!request->partial) {
    uovo_figure_unref(figure);
    return;
  }
  finish_figure(request, figure);
  request->partial(request, figure);
}

const char *uovo_view_option(const UovoViewRequest *request, const char *key)
{
  const UovoOption *option = find_option(request->view, key);
  const char *value = uovo_group_get(request->pane, key);
  if (value && option && option->kind == UOVO_OPTION_CHOICE)
    value = find_choice(option, value);
  return value && *value ? value : option ? option->fallback : NULL;
}

bool uovo_view_switch(const UovoViewRequest *request, const char *key)
{
  return uovo_group_get_bool(request->pane, key,
                             g_strcmp0(uovo_view_option(request, key), "true") == 0);
}

int uovo_view_integer(const UovoViewRequest *request, const char *key)
{
  const char *value = uovo_view_option(request, key);
  return value ? (int)g_ascii_strtod(value, NULL) : 0;
}

const UovoSceneRun *uovo_view_run(const UovoViewRequest *request, const char *key)
{
  const UovoScene *scene = request->scene;
  for (size_t i = 0; i < scene->n_runs; i++)
    if (g_strcmp0(scene->runs[i].name, uovo_view_option(request, key)) == 0)
      return &scene->runs[i];
  return scene->n_runs > 0 ? &scene->runs[0] : NULL;
}

bool uovo_view_x_range(const UovoViewRequest *request, double range[2])
{
  return read_range(request->pane, "x-range", range);
}

bool uovo_view_y_range(const UovoViewRequest *request, double range[2])
{
  return read_range(request->pane, "y-range", range);
}

GStrv uovo_view_defaults(const UovoProblem *problem)
{
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  if (problem->kind == UOVO_PROBLEM_RECURRENCE) {
    g_strv_builder_add(names, "solution");
    if (problem->has_exact[0])
      g_strv_builder_add(names, "error");
  } else if (problem->kind == UOVO_PROBLEM_BOUNDARY) {
    g_strv_builder_add_many(names, "solution", "mesh", "conditioning", NULL);
  } else if (problem->n_states == 1) {
    g_strv_builder_add_many(names, "solution", "error", "stiffness", NULL);
  } else if (problem->n_invariants > 0) {
    g_strv_builder_add_many(names, "phase", "drift", "stiffness", NULL);
  } else {
    g_strv_builder_add_many(names, "solution", "phase", "stiffness", NULL);
  }
  return g_strv_builder_end(names);
}
