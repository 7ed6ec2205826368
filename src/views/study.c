#include "config.h"

#include "views/study.h"

#include "solve/methods.h"
#include "solve/strategies.h"
#include "views/instrument.h"
#include "views/starts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const gint64 REDRAW_INTERVAL = 120 * G_TIME_SPAN_MILLISECOND;

const UovoChoice uovo_study_measures[] = {
    {"largest", N_("Largest over the mesh")},
    {"end", N_("At the end")},
    {0},
};

typedef struct {
  UovoMemoItem parent;
  UovoYardstick *yardstick;
  UovoSeries *series;
  UovoStudy study;
} Kept;

typedef struct {
  UovoSweep parent;
  const UovoViewRequest *request;
  const UovoStudy *study;
  UovoStudyDraw draw;
  gint64 next_drawing;
} Watcher;

static void kept_free(UovoMemoItem *item)
{
  Kept *kept = (Kept *)item;
  uovo_yardstick_free(kept->yardstick);
  g_free(kept->series);
  g_free(kept);
}

static void note_stretch(UovoFigure *figure, const UovoYardstick *yardstick)
{
  const UovoModel *model = yardstick->model;
  g_autofree char *variable = uovo_label_formula(model->problem->variable);
  g_autofree char *end = uovo_label_number(model->t1, 4);
  if (yardstick->stretch == UOVO_STRETCH_PERIOD)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s", _("Measured over one period."));
  else if (yardstick->stretch == UOVO_STRETCH_START)
    /* Translators: a variable and its value. */
    uovo_figure_add_note(figure, UOVO_INK(MUTED), _("Measured up to %s = %s."), variable, end);
}

static bool has_errors(const UovoSeries *series)
{
  for (size_t level = 0; level < series->length; level++)
    if (!isnan(series->error[level]))
      return true;
  return false;
}

static UovoFigure *draw_study(const UovoViewRequest *request, const UovoStudy *study,
                              UovoStudyDraw draw)
{
  UovoFigure *figure = draw(request, study);
  note_stretch(figure, study->yardstick);
  size_t failures = 0;
  for (size_t i = 0; study->complete && i < request->scene->n_runs; i++) {
    const UovoSceneRun *run = &request->scene->runs[i];
    g_autofree char *name = uovo_label_quote(run->label);
    failures += !has_errors(&study->series[i]);
    if (!has_errors(&study->series[i]))
      uovo_figure_add_note(figure, UOVO_RUN_INK(run->style),
                           _("%s failed or was unstable at every setting that was tried."), name);
  }
  if (failures == request->scene->n_runs && study->yardstick->model->y0)
    uovo_figure_set_message(figure,
                            _("No run gave a result. A shorter stretch may help: set “Up to”."));
  return figure;
}

static void show_progress(UovoSweep *sweep)
{
  Watcher *watcher = (Watcher *)sweep;
  if (!watcher->request->partial || g_get_monotonic_time() < watcher->next_drawing)
    return;
  uovo_view_show_partial(watcher->request,
                         draw_study(watcher->request, watcher->study, watcher->draw));
  watcher->next_drawing = g_get_monotonic_time() + REDRAW_INTERVAL;
}

/* The run's own step if it has one that works; else the longest that follows the orbit well. */
static double step_for_nodes(const UovoYardstick *yardstick, const UovoSeries *over_steps)
{
  const UovoRunSpec *spec = &over_steps->spec;
  double shortest = 0;
  for (size_t level = 0; level < over_steps->length; level++) {
    double h = shortest = over_steps->setting[level];
    if (spec->strategy == &uovo_strategy_fixed && spec->h >= h && !isnan(over_steps->error[level]))
      return level == 0 || !isnan(over_steps->error[level - 1]) ? spec->h : h;
    if (spec->strategy != &uovo_strategy_fixed && over_steps->error[level] < 0.02 * yardstick->size)
      return h;
  }
  return shortest;
}

static void sweep_nodes(Watcher *watcher, Kept *kept)
{
  const UovoScene *scene = watcher->request->scene;
  UovoSeries *over_nodes = kept->series + scene->n_runs;
  for (size_t i = 0; i < scene->n_runs; i++) {
    if (scene->runs[i].spec.method.method != &uovo_method_hbvm || !has_errors(&kept->series[i]))
      continue;
    over_nodes[i] = (UovoSeries){.kind = UOVO_SWEEP_NODES, .spec = kept->series[i].spec};
    over_nodes[i].spec.h = step_for_nodes(kept->yardstick, &kept->series[i]);
    over_nodes[i].spec.strategy = &uovo_strategy_fixed;
    uovo_sweep_run(&watcher->parent, &over_nodes[i], 1);
  }
}

static void sweep(const UovoViewRequest *request, UovoStudyKind kind, UovoStudyDraw draw,
                  Kept *kept)
{
  const UovoScene *scene = request->scene;
  for (size_t i = 0; i < scene->n_runs; i++) {
    UovoRunSpec spec = uovo_start_spec(scene, &scene->runs[i]);
    bool by_tolerance =
        kind == UOVO_STUDY_COST && (!spec.strategy || spec.strategy->uses_tolerance);
    kept->series[i].spec = spec;
    kept->series[i].kind = by_tolerance ? UOVO_SWEEP_TOLERANCE : UOVO_SWEEP_STEPS;
  }
  Watcher watcher = {
      .parent = {kept->yardstick, kept->study.end_only, kind == UOVO_STUDY_COST,
                 request->cancellable, show_progress},
      .request = request,
      .study = &kept->study,
      .draw = draw,
  };
  uovo_sweep_run(&watcher.parent, kept->series, scene->n_runs);
  if (kind == UOVO_STUDY_ORDER && uovo_study_has_energy(&kept->study))
    sweep_nodes(&watcher, kept);
  kept->study.complete = true;
}

UovoFigure *uovo_study_build(const UovoViewRequest *request, UovoStudyKind kind, UovoStudyDraw draw,
                             GError **error)
{
  const UovoScene *scene = request->scene;
  if (scene->n_runs == 0)
    return uovo_instrument_without_runs();
  double until = NAN;
  if (!uovo_instrument_until(request, &until, error))
    return NULL;
  /* The conditions hold some states of a boundary value problem exact at the end. */
  bool end_only = scene->model->y0 && g_str_equal(uovo_view_option(request, "measure"), "end");
  g_autofree char *key = g_strdup_printf("study %d %d %a", kind, end_only, until);
  const UovoMemoItem *item = uovo_memo_find(scene->memo, key);
  if (!item) {
    UovoYardstick *yardstick = uovo_yardstick_new(scene->model, until, request->cancellable, error);
    if (!yardstick)
      return NULL;
    Kept *kept = g_new0(Kept, 1);
    UovoSeries *series = g_new0(UovoSeries, 2 * scene->n_runs);
    *kept = (Kept){{kept_free},
                   yardstick,
                   series,
                   {yardstick, end_only, series, series + scene->n_runs, false}};
    sweep(request, kind, draw, kept);
    if (g_cancellable_set_error_if_cancelled(request->cancellable, error)) {
      kept_free(&kept->parent);
      return NULL;
    }
    item = uovo_memo_store(scene->memo, key, &kept->parent);
  }
  return draw_study(request, &((const Kept *)item)->study, draw);
}

bool uovo_study_has_energy(const UovoStudy *study)
{
  const UovoProblem *problem = study->yardstick->model->problem;
  return problem->n_invariants > 0 && problem->kind == UOVO_PROBLEM_INITIAL;
}

char *uovo_study_energy_label(const UovoStudy *study)
{
  g_autofree char *name = uovo_label_formula(study->yardstick->model->problem->invariants[0]);
  /* Translators: %s is the name of an invariant, such as H. */
  return g_strdup_printf(_("Error in %s"), name);
}

const char *uovo_study_error_label(const UovoStudy *study)
{
  return study->end_only ? _("Error at the end") : _("Largest error");
}

UovoLayer *uovo_study_add_series(UovoPlot *plot, const UovoSceneRun *run, const char *label,
                                 size_t length, const double *x, const double *y, double least)
{
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(run->style), label);
  line->marker = (UovoMarker)(UOVO_MARKER_DOT + run->style % 4);
  line->size = 0.85;
  for (size_t level = 0; level < length; level++)
    if (isnan(y[level]))
      uovo_layer_break(line);
    else
      uovo_layer_append(line, x[level], y[level] == 0 ? least : y[level]);
  return line;
}
