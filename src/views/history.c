#include "config.h"

#include "views/history.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_STACKED = 12,
  MAX_LISTED = 4, /* names on a shared axis */
};

/* In pixels: what the legend and the x axis take, and the least that is of use to one plot. */
static const double overhead = 70;
static const double least_height = 62;

const UovoChoice uovo_history_time_scales[] = {
    {"auto", N_("Automatic")},
    {"linear", N_("Linear")},
    {"log", N_("Logarithmic")},
    {0},
};

const UovoChoice uovo_history_layouts[] = {
    {"auto", N_("Automatic")},
    {"together", N_("One for all")},
    {"stacked", N_("One for each")},
    {0},
};

/* A linear axis would squeeze a quarter of the steps into its first pixel or two. */
static bool crowds_the_start(const UovoTrajectory *trajectory)
{
  size_t length = uovo_trajectory_length(trajectory);
  return length >= 12 && uovo_trajectory_t(trajectory, 0) >= 0 &&
         uovo_trajectory_t(trajectory, length - 1) > uovo_trajectory_t(trajectory, 0) &&
         uovo_trajectory_t(trajectory, length / 4) <
             uovo_trajectory_t(trajectory, length - 1) / 500;
}

bool uovo_history_spans_decades(const UovoScene *scene)
{
  bool crowded = false;
  for (size_t i = 0; scene->model->problem->kind == UOVO_PROBLEM_INITIAL && i < scene->n_runs; i++)
    crowded |= scene->runs[i].run && crowds_the_start(scene->runs[i].run->trajectory);
  return crowded;
}

bool uovo_history_has_log_time(const UovoViewRequest *request)
{
  const char *choice = uovo_view_option(request, "time-scale");
  return g_str_equal(choice, "auto") ? uovo_history_spans_decades(request->scene)
                                     : g_str_equal(choice, "log");
}

static bool is_stacked(const UovoHistory *history)
{
  const UovoViewRequest *request = history->request;
  const char *choice = uovo_view_option(request, "layout");
  if (history->count == 1 || history->count > MAX_STACKED || g_strcmp0(choice, "together") == 0)
    return false;
  bool room = request->height - overhead >= least_height * (double)history->count;
  return g_strcmp0(choice, "stacked") == 0 ||
         (room && (history->unlike || request->scene->n_runs > 1));
}

static char *shared_label(const UovoHistory *history)
{
  if (history->count > 1 && history->title)
    return g_strdup(history->title);
  if (history->count <= MAX_LISTED)
    return g_strjoinv(", ", (char **)history->names);
  return g_strdup_printf("%s, …, %s", history->names[0], history->names[history->count - 1]);
}

void uovo_history_begin(UovoHistory *history)
{
  const UovoScene *scene = history->request->scene;
  history->figure = uovo_figure_new();
  history->count = g_strv_length((char **)history->names);
  history->stacked = is_stacked(history);
  g_autofree char *shared = shared_label(history);

  for (size_t i = 0; i < (history->stacked ? history->count : 1); i++) {
    UovoPlot *plot = uovo_curve_add_time_plot(history->figure, scene->model,
                                              history->stacked ? history->names[i] : shared);
    plot->shares_x = i > 0;
    plot->x.log = history->log_time;
    plot->y.log = history->log;
    plot->y.least_decades = history->least_decades;
  }
  /* Until the runs have ended, they grow along an axis that keeps still. */
  if (!scene->complete && !history->log_time)
    uovo_figure_set_x_range(history->figure, scene->model->t0, scene->model->t1);
}

void uovo_history_clear(UovoHistory *history)
{
  g_clear_pointer(&history->figure, uovo_figure_unref);
}

UovoPlot *uovo_history_plot(const UovoHistory *history, size_t quantity)
{
  return uovo_figure_plot(history->figure, history->stacked ? quantity : 0);
}

UovoLayer *uovo_history_add(const UovoHistory *history, size_t quantity, const UovoSceneRun *run,
                            const UovoCurve *curve, const UovoTrajectory *steps, GError **error)
{
  const UovoScene *scene = history->request->scene;
  UovoInk ink = UOVO_RUN_INK(run->style);
  g_autofree char *name = uovo_curve_run_label(run);
  g_autofree char *label = NULL;
  if (history->stacked || history->count == 1) {
    label = g_strdup(name);
  } else if (scene->n_runs == 1) {
    /* With no other run to mistake them for, colours serve best to tell the quantities apart. */
    ink = UOVO_SERIES_INK(run->style + quantity);
    label = g_strdup(history->names[quantity]);
  } else {
    ink.variant = quantity;
    label = g_strdup_printf("%s: %s", name, history->names[quantity]);
  }

  UovoPlot *plot = uovo_history_plot(history, quantity);
  UovoLayer *line =
      uovo_curve_add(plot, history->request, curve, scene->model, steps, ink, label, error);
  if (line)
    uovo_curve_mark_failure(plot, line, run);
  return line;
}

/* A value of 0 has no place on a log axis, and yet the plot must cover its time. Where there is
 * nothing else it shows the range of round-off. */
static void cover_zeros(UovoPlot *plot, const UovoScene *scene)
{
  UovoLayer *ends = uovo_plot_add_line(plot, UOVO_INK(BACKGROUND), NULL);
  ends->flags = UOVO_LAYER_BACKDROP;
  uovo_layer_append(ends, scene->model->t0, (double)NAN);
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoRun *run = scene->runs[i].run;
    if (!run)
      continue;
    size_t length = uovo_trajectory_length(run->trajectory);
    double end = length < 2 ? scene->model->t1 : uovo_trajectory_t(run->trajectory, length - 1);
    uovo_layer_append(ends, end, (double)NAN);
  }

  UovoLayer *round_off = uovo_plot_add_line(plot, UOVO_INK(BACKGROUND), NULL);
  round_off->flags = UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;
  uovo_layer_append(round_off, (double)NAN, 1e-17);
  uovo_layer_append(round_off, (double)NAN, 1e-13);
}

UovoFigure *uovo_history_finish(UovoHistory *history)
{
  const UovoScene *scene = history->request->scene;
  uovo_curve_note_failures(history->figure, scene);
  if (scene->n_runs == 0 && uovo_history_plot(history, 0)->layers->len == 0)
    uovo_figure_set_message(history->figure, _("There is no run to show."));

  for (size_t i = 0; history->log && i < history->figure->plots->len; i++)
    cover_zeros(uovo_figure_plot(history->figure, i), scene);
  return g_steal_pointer(&history->figure);
}

GStrv uovo_history_read_formulas(const UovoViewRequest *request, const char *key)
{
  const char *option = uovo_view_option(request, key);
  g_autoptr(GStrvBuilder) formulas = g_strv_builder_new();
  bool any = false;
  for (const char *at = option; at && *at;) {
    const char *end = at;
    for (int depth = 0; *end && (depth > 0 || (*end != ',' && *end != ';')); end++)
      depth += (*end == '(') - (*end == ')');
    g_autofree char *formula = g_strndup(at, end - at);
    if (*g_strstrip(formula)) {
      g_strv_builder_add(formulas, formula);
      any = true;
    }
    at = *end ? end + 1 : end;
  }
  return any ? g_strv_builder_end(formulas) : NULL;
}

void uovo_history_note_empty(const UovoHistory *history, size_t quantity, const UovoSceneRun *run,
                             const UovoLayer *line, bool finite)
{
  double zoom[2];
  if (run->run->status != UOVO_RUN_DONE || uovo_layer_length(line) > 0 ||
      uovo_view_x_range(history->request, zoom))
    return;
  g_autofree char *name = uovo_curve_run_label(run);
  UovoInk ink = UOVO_RUN_INK(run->style);
  if (finite)
    /* Translators: a method, then a quantity such as the drift of the energy. */
    uovo_figure_add_note(history->figure, ink, _("%s: %s is exactly 0."), name,
                         history->names[quantity]);
  else
    /* Translators: a method, then a quantity such as the drift of the energy. */
    uovo_figure_add_note(history->figure, ink, _("%s: %s is not a number."), name,
                         history->names[quantity]);
}
