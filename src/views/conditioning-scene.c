#include "config.h"

#include "views/conditioning-scene.h"

#include "views/curve.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MOST_MARKED_POINTS = 60
};

typedef struct {
  UovoMemoItem item;
  UovoConditioning *conditioning;
} Item;

typedef struct {
  UovoConditioningOptions options;
  const UovoViewRequest *request;
  const UovoConditioningDrawing *drawing;
} Watcher;

static void free_item(UovoMemoItem *item)
{
  uovo_conditioning_free(((Item *)item)->conditioning);
  g_free(item);
}

static const UovoConditioning *recall(const UovoScene *scene, const char *key)
{
  const Item *item = (const Item *)uovo_memo_find(scene->memo, key);
  return item ? item->conditioning : NULL;
}

/* Takes @conditioning, which may be NULL. */
static const UovoConditioning *keep(const UovoScene *scene, const char *key,
                                    UovoConditioning *conditioning)
{
  if (!conditioning)
    return NULL;
  Item *item = g_new(Item, 1);
  *item = (Item){{free_item}, conditioning};
  return ((const Item *)uovo_memo_store(scene->memo, key, &item->item))->conditioning;
}

static void show_so_far(const UovoConditioningOptions *options, const UovoConditioning *so_far)
{
  const Watcher *watcher = (const Watcher *)options;
  UovoConditioningSet set = {.problem = so_far, .working = true};
  uovo_view_show_partial(watcher->request, watcher->drawing->draw(watcher->request, &set));
}

static const UovoConditioning *find_for_problem(const UovoViewRequest *request,
                                                const UovoConditioningDrawing *drawing)
{
  const UovoScene *scene = request->scene;
  const char *key = drawing->with_eigenvalues ? "conditioning/eigenvalues" : "conditioning";
  const UovoConditioning *known = recall(scene, key);
  if (known)
    return known;
  Watcher watcher = {
      .options = {.cancellable = request->cancellable,
                  .eigenvalue_ratio = drawing->with_eigenvalues,
                  .partial = request->partial ? show_so_far : NULL},
      .request = request,
      .drawing = drawing,
  };
  return keep(scene, key, uovo_conditioning_continuous(scene->model, &watcher.options));
}

static void find_for_runs(const UovoViewRequest *request, const UovoConditioningDrawing *drawing,
                          UovoConditioningSet *set)
{
  const UovoScene *scene = request->scene;
  UovoConditioningOptions options = {.cancellable = request->cancellable, .problem = set->problem};
  for (size_t i = 0; i < scene->n_runs && !g_cancellable_is_cancelled(request->cancellable); i++) {
    const UovoRun *run = scene->runs[i].run;
    if (!run || run->status == UOVO_RUN_RUNNING)
      continue;
    /* A run that was stopped may be taken up again. */
    g_autofree char *key = g_strdup_printf("conditioning/%zu/%zu", i, run->statistics.steps);
    set->runs[i] = recall(scene, key);
    if (set->runs[i])
      continue;
    /* A picture without this run would only flicker if the run is quick. */
    if (request->partial && run->seconds > 0.02)
      uovo_view_show_partial(request, drawing->draw(request, set));
    set->runs[i] = keep(scene, key, uovo_conditioning_discrete(run, &options));
  }
}

UovoFigure *uovo_conditioning_build(const UovoViewRequest *request,
                                    const UovoConditioningDrawing *drawing, GError **error)
{
  UovoConditioningSet set = {.problem = find_for_problem(request, drawing)};
  if (set.problem && drawing->with_runs && !isnan(set.problem->sigma))
    find_for_runs(request, drawing, &set);
  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;
  return drawing->draw(request, &set);
}

UovoFigure *uovo_conditioning_excuse(const UovoConditioningSet *set)
{
  if (!set->problem || !isnan(set->problem->sigma))
    return NULL;
  g_autofree char *reason = uovo_label_quote(set->problem->message ? set->problem->message : "");
  g_autofree char *message = g_strjoin(" ", _("The stiffness is unknown."), reason, NULL);
  return uovo_figure_new_message(set->working ? _("Following the perturbations…") : message);
}

static void note_run(UovoFigure *figure, const UovoScene *scene, const UovoSceneRun *run,
                     const UovoConditioning *problem, const UovoConditioning *own)
{
  UovoInk ink = UOVO_RUN_INK(run->style);
  g_autofree char *name = uovo_label_quote(run->label);
  UovoRepresentation representation = uovo_conditioning_compare(problem, own);
  if (representation == UOVO_REPRESENTATION_UNKNOWN) {
    g_autofree char *reason = uovo_label_quote(own->message ? own->message : "");
    uovo_figure_add_note(figure, ink, "%s: %s", name, reason);
    return;
  }
  g_autofree char *words = uovo_conditioning_explain_run(problem, own);
  g_autofree char *variable = uovo_label_formula(scene->model->problem->variable);
  g_autofree char *end = uovo_conditioning_format(own->t_end);
  if (own->complete)
    uovo_figure_add_note(figure, ink, "%s: %s.", name, words);
  else
    /* Translators: a run, whether it is well represented, the independent variable and its value.
     */
    uovo_figure_add_note(figure, ink, _("%s: %s up to %s = %s."), name, words, variable, end);
}

void uovo_conditioning_note(UovoFigure *figure, const UovoScene *scene,
                            const UovoConditioningSet *set)
{
  g_autofree char *verdict = uovo_conditioning_explain(set->problem);
  g_autofree char *limit = set->problem->message ? uovo_label_quote(set->problem->message) : NULL;
  const char *rider = set->working ? _("Still working…") : limit;
  uovo_figure_add_note(figure, UOVO_INK(FOREGROUND), "%s%s%s", verdict, rider ? " " : "",
                       rider ? rider : "");
  for (size_t i = 0; i < scene->n_runs; i++)
    if (set->runs[i])
      note_run(figure, scene, &scene->runs[i], set->problem, set->runs[i]);
}

UovoPlot *uovo_conditioning_add_plot(UovoFigure *figure, const UovoModel *model, double from,
                                     double to, const char *y_label)
{
  UovoPlot *plot = uovo_curve_add_time_plot(figure, model, y_label);
  double margin = 0.025 * (to - from);
  uovo_axis_set_range(&plot->x, from - margin, to + margin);
  return plot;
}

void uovo_conditioning_add_threshold(UovoPlot *plot, const UovoModel *model, double x)
{
  double threshold = uovo_conditioning_threshold(model->problem->kind);
  uovo_plot_add_horizontal(plot, UOVO_INK(MUTED), threshold, NULL);
  uovo_plot_add_text(plot, UOVO_INK(MUTED), x, threshold, _("stiff above"));
}

UovoLayer *uovo_conditioning_add_samples(UovoPlot *plot, const GArray *samples, UovoInk ink,
                                         const char *label)
{
  UovoLayer *line = uovo_plot_add_line(plot, ink, label);
  for (size_t i = 0; i < samples->len; i++) {
    UovoSample sample = g_array_index(samples, UovoSample, i);
    uovo_layer_append_timed(line, sample.t, sample.value, sample.t);
  }
  return line;
}

void uovo_conditioning_add_perturbations(UovoPlot *plot, const UovoScene *scene,
                                         const UovoConditioningSet *set)
{
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoConditioning *own = set->runs[i];
    if (!own || own->worst->len == 0)
      continue;
    g_autofree char *name = uovo_label_quote(scene->runs[i].label);
    UovoLayer *line =
        uovo_conditioning_add_samples(plot, own->worst, UOVO_RUN_INK(scene->runs[i].style), name);
    line->flags |= UOVO_LAYER_NO_LEGEND;
    if (own->worst_kappa > (plot->y.log ? 1e3 : 2) * set->problem->worst_kappa)
      line->flags |= UOVO_LAYER_NO_RANGE;
    if (own->worst->len <= MOST_MARKED_POINTS)
      line->marker = UOVO_MARKER_DOT;
  }
}
