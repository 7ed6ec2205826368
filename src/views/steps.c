/* The length of each step, as a staircase over the interval that it covers. */
#include "config.h"

#include "views/envelope.h"
#include "views/history.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const UovoOption options[] = {
    {.key = "log", .label = N_("Logarithmic"), .kind = UOVO_OPTION_SWITCH, .fallback = "true"},
    UOVO_HISTORY_TIME_SCALE_OPTION,
    {0},
};

static void add_stairs(UovoLayer *line, const UovoViewRequest *request, const UovoPlot *plot,
                       const UovoTrajectory *steps)
{
  UovoSpan span = uovo_span_find(request, plot, steps, true);
  UovoEnvelope envelope;
  uovo_envelope_begin(&envelope, line, &span);
  double last_t = (double)NAN;
  double last_h = 0;

  for (UovoWalk walk = {.trajectory = steps, .span = &span}; uovo_walk_next(&walk);)
    for (size_t i = 0; i < walk.batch.length; i++) {
      double t = walk.batch.t[i];
      double h = fabs(walk.batch.h[i]);
      /* Equal steps differ by the rounding of their ends, which the axis would magnify. */
      if (fabs(h - last_h) <= 4 * DBL_EPSILON * fmax(fabs(t), fabs(last_t)))
        h = last_h;
      if (h > 0 && !isnan(last_t)) {
        uovo_envelope_add(&envelope, span.rising ? fmax(last_t, t - h) : fmin(last_t, t + h), h);
        uovo_envelope_add(&envelope, t, h);
      }
      last_t = t;
      last_h = h;
    }
  uovo_envelope_flush(&envelope);
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  const char *const names[] = {_("Step size $h$"), NULL};
  g_auto(UovoHistory) history = {
      .request = request,
      .names = names,
      .log = uovo_view_switch(request, "log"),
      .log_time = uovo_history_has_log_time(request),
  };
  uovo_history_begin(&history);
  UovoPlot *plot = uovo_history_plot(&history, 0);
  plot->y.with_zero = !history.log;

  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoSceneRun *run = &scene->runs[i];
    g_autoptr(UovoTrajectory) steps = uovo_curve_steps(request, run);
    if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
      return NULL;
    g_autofree char *label = uovo_curve_run_label(run);
    UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(run->style), label);
    if (steps)
      add_stairs(line, request, plot, steps);
    uovo_curve_mark_failure(plot, line, run);
  }
  return uovo_history_finish(&history);
}

const UovoView uovo_view_steps = {
    .name = "steps",
    .label = N_("Step sizes"),
    .help = N_("The length of each step that a run took."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
};
