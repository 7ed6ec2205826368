#include "config.h"

#include "app/pane-settings.h"

#include "app/picture.h"
#include "views/layout.h"

#include <glib/gi18n-lib.h>

const UovoView *uovo_pane_settings_view(const UovoGroup *pane)
{
  return uovo_view_find(uovo_group_get(pane, "view"), NULL);
}

static void clear(UovoGroup *pane)
{
  for (size_t i = uovo_group_n_keys(pane); i-- > 0;) {
    g_autofree char *key = g_strdup(uovo_group_key(pane, i));
    uovo_group_set(pane, key, NULL);
  }
}

void uovo_pane_settings_set_view(UovoGroup *pane, const UovoView *view)
{
  bool maximised = uovo_group_get_bool(pane, UOVO_KEY_MAXIMISED, false);
  clear(pane);
  uovo_group_set(pane, "view", view->name);
  uovo_group_set(pane, UOVO_KEY_MAXIMISED, maximised ? "true" : NULL);
}

void uovo_pane_settings_adopt(UovoGroup *pane, const UovoGroup *settings)
{
  if (uovo_group_equal(pane, settings))
    return;
  clear(pane);
  for (size_t i = 0; i < uovo_group_n_keys(settings); i++) {
    const char *key = uovo_group_key(settings, i);
    uovo_group_set(pane, key, uovo_group_get(settings, key));
  }
}

static bool fits(const UovoView *view, const UovoProblem *problem)
{
  return !view->fits || view->fits(problem, NULL);
}

static const UovoView *view_of_pane(const UovoDocument *document, size_t index)
{
  return uovo_pane_settings_view(uovo_document_group(document, UOVO_GROUP_PANE, index));
}

static bool is_taken(const UovoDocument *document, const UovoView *view)
{
  for (size_t i = 0; i < uovo_document_count(document, UOVO_GROUP_PANE); i++)
    if (view_of_pane(document, i) == view)
      return true;
  return false;
}

/* Passes over @skip of the views that fit and that no pane has: first those that suit the problem
 * best, then the rest of the table. */
static const UovoView *find_spare(const UovoDocument *document, const UovoProblem *problem,
                                  size_t skip)
{
  g_auto(GStrv) best = uovo_view_defaults(problem);
  const UovoView *view = NULL;
  for (size_t i = 0; best[i]; i++) {
    view = uovo_view_find(best[i], NULL);
    if (view && fits(view, problem) && !is_taken(document, view) && skip-- == 0)
      return view;
  }
  for (size_t i = 0; (view = uovo_view_at(i)); i++)
    if (!g_strv_contains((const char *const *)best, view->name) && fits(view, problem) &&
        !is_taken(document, view) && skip-- == 0)
      return view;
  return NULL;
}

const UovoView *uovo_pane_settings_suggest(const UovoDocument *document, const UovoProblem *problem)
{
  const UovoView *view = problem ? find_spare(document, problem, 0) : NULL;
  return view ? view : uovo_view_find("solution", NULL);
}

static const UovoView *find_stand_in(const UovoDocument *document, size_t index,
                                     const UovoProblem *problem)
{
  size_t earlier_misfits = 0;
  for (size_t i = 0; i < index; i++) {
    const UovoView *view = view_of_pane(document, i);
    earlier_misfits += view && !fits(view, problem);
  }
  return find_spare(document, problem, earlier_misfits);
}

static bool has_gone(UovoProblem *problem, const UovoOption *option, const char *value)
{
  if (option->kind == UOVO_OPTION_PARAMETER)
    return uovo_problem_find_parameter(problem, value) < 0;
  if (option->kind != UOVO_OPTION_QUANTITY || g_str_equal(value, problem->variable) ||
      g_strv_contains(problem->states, value) || g_strv_contains(problem->quantities, value) ||
      g_strv_contains(problem->invariants, value))
    return false;
  g_autoptr(UovoProgram) program =
      uovo_problem_compile(problem, (const char *[]){value, NULL}, NULL);
  return program == NULL;
}

static char *drop_lost_names(UovoGroup *settings, const UovoView *view, UovoProblem *problem)
{
  char *remark = NULL;
  for (const UovoOption *option = view->options; option && option->key; option++) {
    const char *value = uovo_group_get(settings, option->key);
    if (!value || !*value || !has_gone(problem, option, value))
      continue;
    if (!remark)
      remark = g_strdup_printf(_("This problem has no “%s”, so another is shown."), value);
    uovo_group_set(settings, option->key, NULL);
    uovo_zoom_write(&(UovoZoom){0}, settings);
  }
  return remark;
}

UovoGroup *uovo_pane_settings_resolve(const UovoDocument *document, size_t index,
                                      UovoProblem *problem, char **remark)
{
  UovoGroup *settings = uovo_group_copy(uovo_document_group(document, UOVO_GROUP_PANE, index));
  const UovoView *view = uovo_pane_settings_view(settings);
  g_autoptr(GError) misfit = NULL;
  g_autofree char *text = NULL;
  if (!view || !problem)
    return settings;

  if (!view->fits || view->fits(problem, &misfit)) {
    text = drop_lost_names(settings, view, problem);
  } else {
    const UovoView *stand_in = find_stand_in(document, index, problem);
    if (stand_in) {
      uovo_pane_settings_set_view(settings, stand_in);
      /* Translators: the name of a view, and a sentence on why it cannot be shown. */
      text = g_strdup_printf(_("In place of “%s”: %s"), _(view->label), misfit->message);
    }
  }
  if (remark)
    *remark = g_steal_pointer(&text);
  return settings;
}

/* Only a view can read its formulas, so it takes a build to learn that they no longer fit. */
static UovoFigure *build_without_formulas(UovoViewRequest *request, const char *fault)
{
  const UovoGroup *given = request->pane;
  g_autoptr(UovoGroup) plain = uovo_group_copy(given);
  for (const UovoOption *option = request->view->options; option && option->key; option++)
    if (option->kind == UOVO_OPTION_FORMULA)
      uovo_group_set(plain, option->key, NULL);
  if (uovo_group_equal(plain, given))
    return NULL;

  request->pane = plain;
  g_autoptr(UovoFigure) figure = uovo_view_build(request, NULL);
  request->pane = given;
  if (!figure)
    return NULL;
  UovoFigure *noted = uovo_figure_copy(figure);
  g_autofree char *reason = uovo_label_quote(fault);
  /* Translators: the placeholder says what is wrong with a formula in the pane's options. */
  char *text = g_strdup_printf(_("The formulas in Options are ignored: %s"), reason);
  /* It goes first, as a small pane leaves the last notes out. */
  g_array_prepend_vals(noted->notes, &(UovoNote){text, UOVO_INK(FOREGROUND)}, 1);
  return noted;
}

UovoFigure *uovo_pane_settings_build(UovoViewRequest *request)
{
  g_autoptr(GError) error = NULL;
  request->view = uovo_view_find(uovo_group_get(request->pane, "view"), &error);
  g_autoptr(UovoFigure) figure = request->view ? uovo_view_build(request, &error) : NULL;
  if (request->view && error && !g_cancellable_is_cancelled(request->cancellable))
    figure = build_without_formulas(request, error->message);
  if (g_cancellable_is_cancelled(request->cancellable))
    return NULL;
  if (figure)
    return g_steal_pointer(&figure);
  g_autofree char *message = uovo_label_quote(error ? error->message : "");
  return uovo_figure_new_message(message);
}
