/* The global error of each run: the largest difference from the truth over the states. */
#include "config.h"

#include "analysis/reference.h"
#include "views/envelope.h"
#include "views/history.h"
#include "views/truth.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_PERIODS = 200000, /* past this many, only some are measured */
  FEW_POINTS = 50,      /* so few are marked */
};

typedef enum {
  TRUTH_EXACT,
  TRUTH_PERIOD,
  TRUTH_REFERENCE,
} TruthKind;

static const UovoChoice truths[] = {
    {"auto", N_("Automatic")},
    {"exact", N_("The exact solution")},
    {"period", N_("The start, at each period")},
    {"reference", N_("A reference run")},
    {0},
};

static const UovoChoice scales[] = {
    {"auto", N_("Automatic")},
    {"linear", N_("Linear")},
    {"log", N_("Logarithmic")},
    {"log-log", N_("Both logarithmic")},
    {0},
};

static const UovoOption options[] = {
    {.key = "against",
     .label = N_("Measured against"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "auto",
     .choices = truths},
    {.key = "of", .label = N_("Quantity"), .kind = UOVO_OPTION_FORMULA},
    {.key = "scale",
     .label = N_("Axes"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "auto",
     .choices = scales},
    {.key = "relative", .label = N_("Relative"), .kind = UOVO_OPTION_SWITCH, .fallback = "false"},
    {0},
};

typedef struct {
  const UovoViewRequest *request;
  const UovoModel *model;
  TruthKind kind;
  bool relative;
  UovoEvaluator *exact;
  double pole; /* where the exact solution ends, or NaN */
  const UovoRun *reference;
  UovoEvaluator *quantity; /* NULL for all states */
  double *truth;
  double *states;

  double size;     /* the largest that the truth has been */
  size_t measured; /* points of the present run */
  bool unbounded;  /* its error was infinite at one of them */
  UovoEnvelope envelope;
} Gauge;

static void gauge_clear(Gauge *gauge)
{
  g_clear_pointer(&gauge->exact, uovo_evaluator_free);
  g_clear_pointer(&gauge->quantity, uovo_evaluator_free);
  g_free(gauge->truth);
  g_free(gauge->states);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Gauge, gauge_clear)

static bool require_exact_of_recurrence(const UovoProblem *problem, bool exact, GError **error)
{
  return uovo_view_require(
      problem->kind != UOVO_PROBLEM_RECURRENCE || exact, error,
      _("The error of a recurrence can only be measured against “exact y = …”."));
}

static bool choose_truth(Gauge *gauge, GError **error)
{
  const UovoModel *model = gauge->model;
  const char *choice = uovo_view_option(gauge->request, "against");
  bool open = g_str_equal(choice, "auto");
  bool has_exact = uovo_model_has_exact(model);
  bool has_period =
      model->y0 && model->period > 0 && model->period <= fabs(model->t1 - model->t0) * (1 + 1e-12);

  if (open ? has_exact : g_str_equal(choice, "exact")) {
    gauge->kind = TRUTH_EXACT;
    gauge->exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1);
    return uovo_view_require(has_exact, error, _("The problem has no line “exact y = …”."));
  }
  if (open ? has_period : g_str_equal(choice, "period")) {
    gauge->kind = TRUTH_PERIOD;
    return uovo_view_require(
        has_period, error,
        _("The problem has no line “period …”, or ends before the first period."));
  }
  if (!require_exact_of_recurrence(model->problem, false, error))
    return false;
  gauge->kind = TRUTH_REFERENCE;
  gauge->reference = uovo_view_reference(gauge->request, error);
  return gauge->reference != NULL;
}

static bool gauge_init(Gauge *gauge, const UovoViewRequest *request, GError **error)
{
  const UovoModel *model = request->scene->model;
  *gauge = (Gauge){.request = request,
                   .model = model,
                   .relative = uovo_view_switch(request, "relative"),
                   .pole = uovo_reference_pole(model),
                   .truth = g_new(double, model->n_states),
                   .states = g_new(double, model->n_states)};
  const char *formulas[] = {uovo_view_option(request, "of"), NULL};
  if (formulas[0]) {
    g_autoptr(UovoProgram) program = uovo_problem_compile(model->problem, formulas, error);
    if (!program)
      return false;
    gauge->quantity = uovo_evaluator_new(program, model->parameters, 1);
  }
  return choose_truth(gauge, error);
}

/* States whose truth is not known are left out. */
static void measure(Gauge *gauge, double t, const double *y, const double *truth, bool log)
{
  size_t count = gauge->model->n_states;
  double values[2];
  if (gauge->quantity) {
    values[0] = uovo_evaluator_at(gauge->quantity, t, y)[0];
    values[1] = uovo_evaluator_at(gauge->quantity, t, truth)[0];
    y = &values[0];
    truth = &values[1];
    count = 1;
  }

  double error = -1;
  double size = 0;
  for (size_t i = 0; i < count; i++)
    if (isfinite(truth[i])) {
      error = isnan(y[i]) ? HUGE_VAL : MAX(error, fabs(y[i] - truth[i]));
      size = MAX(size, fabs(truth[i]));
    }
  gauge->size = MAX(gauge->size, size);
  gauge->measured += error >= 0;
  if (error < 0 || (error == 0 && log))
    return;
  double shown = gauge->relative ? error / size : error;
  gauge->unbounded |= !isfinite(shown);
  uovo_envelope_add(&gauge->envelope, t, shown);
}

static void measure_periods(Gauge *gauge, const UovoTrajectory *steps, bool log)
{
  const UovoModel *model = gauge->model;
  double end = uovo_trajectory_t(steps, uovo_trajectory_length(steps) - 1);
  double period = copysign(model->period, model->t1 - model->t0);
  double periods = floor((end - model->t0) / period * (1 + 1e-12));
  double stride = ceil(periods / MAX_PERIODS);

  for (size_t i = 1; periods >= 1 && (double)i * stride <= periods; i++) {
    double t = model->t0 + (double)i * stride * period;
    t = period > 0 ? fmin(t, end) : fmax(t, end);
    if (uovo_trajectory_at(steps, t, gauge->states))
      measure(gauge, t, gauge->states, model->y0, log);
  }
}

static void measure_mesh(Gauge *gauge, const UovoTrajectory *steps, const UovoSpan *span, bool log)
{
  for (UovoWalk walk = {.trajectory = steps, .span = span};
       uovo_walk_next(&walk) && !g_cancellable_is_cancelled(gauge->request->cancellable);)
    for (size_t i = 0; i < walk.batch.length; i++) {
      double t = walk.batch.t[i];
      const double *y = &walk.batch.y[i * gauge->model->n_states];
      if (span->rising ? t >= gauge->pole : t <= gauge->pole)
        return;
      if (gauge->kind == TRUTH_EXACT)
        measure(gauge, t, y, uovo_evaluator_at(gauge->exact, t, NULL), log);
      else if (uovo_trajectory_at(gauge->reference->trajectory, t, gauge->truth))
        measure(gauge, t, y, gauge->truth, log);
    }
}

/* A boundary value problem that was not solved has no part that can be trusted. */
static bool has_truth(const Gauge *gauge)
{
  return !gauge->reference || gauge->reference->status == UOVO_RUN_DONE || gauge->model->y0;
}

static void add_run(Gauge *gauge, const UovoHistory *history, const UovoSceneRun *run)
{
  UovoPlot *plot = uovo_history_plot(history, 0);
  g_autofree char *label = uovo_curve_run_label(run);
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(run->style), label);
  if (!run->run || uovo_trajectory_length(run->run->trajectory) == 0 || !has_truth(gauge))
    return;

  g_autoptr(UovoTrajectory) steps = gauge->kind == TRUTH_PERIOD
                                        ? uovo_trajectory_ref(run->run->trajectory)
                                        : uovo_curve_steps(gauge->request, run);
  UovoSpan span = uovo_span_find(gauge->request, plot, steps, true);
  uovo_envelope_begin(&gauge->envelope, line, &span);
  gauge->measured = 0;
  gauge->unbounded = false;
  if (gauge->kind == TRUTH_PERIOD)
    measure_periods(gauge, steps, history->log);
  else
    measure_mesh(gauge, steps, &span, history->log);
  uovo_envelope_flush(&gauge->envelope);

  if (gauge->measured <= FEW_POINTS) {
    UovoLayer *marks = uovo_plot_add_markers(plot, line->ink, UOVO_MARKER_NONE, label);
    marks->flags = UOVO_LAYER_NO_RANGE;
    marks->size = 0.8;
    g_array_append_vals(marks->points, line->points->data, line->points->len);
  }
  /* One point alone may be the start, where every error is 0. */
  if (gauge->measured != 1)
    uovo_history_note_empty(history, 0, run, line, gauge->measured > 0 && !gauge->unbounded);
  uovo_curve_mark_failure(plot, line, run);
}

/* The first point of @line past the middle of its times, on a log axis. */
static UovoPoint middle_of(const UovoLayer *line, size_t length)
{
  const UovoPoint *points = uovo_layer_points(line);
  double middle = sqrt(points[0].x * points[length - 1].x);
  size_t index = 0;
  while (index + 1 < length && !(points[index].x >= middle))
    index++;
  return points[index];
}

/* The guides pass a little under the lowest curve, and a little over the highest, where a good
 * method and a poor one are likely to run beside them. They go by the curves' middles, since an
 * error stops growing once it is as large as the orbit. */
static void add_guides(UovoPlot *plot, const char *variable)
{
  UovoPoint lowest = {.y = HUGE_VAL};
  UovoPoint highest = {.y = 0};
  for (size_t i = 0; i < plot->layers->len; i++) {
    const UovoLayer *line = uovo_plot_layer(plot, i);
    size_t length = line->range_length > 0 ? line->range_length : uovo_layer_length(line);
    if (line->kind != UOVO_LAYER_LINE || length == 0 || (line->flags & UOVO_LAYER_NO_RANGE))
      continue;
    UovoPoint middle = middle_of(line, length);
    lowest = middle.y < lowest.y ? middle : lowest;
    highest = middle.y > highest.y ? middle : highest;
  }
  if (!(highest.y > 0))
    return;
  g_autofree char *linear = g_strdup_printf("$∝ %s$", variable);
  g_autofree char *quadratic = g_strdup_printf("$∝ %s^2$", variable);
  uovo_plot_add_guide(plot, lowest.x, lowest.y / 3, 1, linear);
  uovo_plot_add_guide(plot, highest.x, highest.y * 3, 2, quadratic);
}

static void note_truth(const Gauge *gauge, UovoFigure *figure)
{
  const UovoRun *reference = gauge->reference;
  if (gauge->kind == TRUTH_PERIOD)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), _("Against the start, after each period."));
  if (!isnan(gauge->pole)) {
    g_autofree char *variable = uovo_label_formula(gauge->model->problem->variable);
    g_autofree char *pole = uovo_label_number(gauge->pole, 6);
    /* Translators: a variable and its value. */
    uovo_figure_add_note(figure, UOVO_INK(MUTED), _("The exact solution blows up at %s = %s."),
                         variable, pole);
  }
  if (!reference)
    return;

  g_autofree char *tolerance = uovo_label_number(reference->requested.rtol, 1);
  g_autofree char *reason = uovo_label_quote(reference->message);
  if (reference->status == UOVO_RUN_FAILED)
    /* Translators: the placeholder is a sentence that says where and why. */
    uovo_figure_add_note(figure, UOVO_INK(BAD), _("The reference run failed. %s"), reason);
  else if (uovo_reference_is_blunt(reference))
    uovo_figure_add_note(figure, UOVO_INK(MUTED),
                         _("Against a long reference run, which is good to about 7 digits."));
  else
    uovo_figure_add_note(figure, UOVO_INK(MUTED), _("Against a reference run with tolerance %s."),
                         tolerance);
}

static char *axis_name(const Gauge *gauge)
{
  const char *formula = uovo_view_option(gauge->request, "of");
  if (!formula)
    return g_strdup(gauge->relative ? _("Relative error") : _("Error"));
  g_autofree char *name = uovo_label_formula(formula);
  /* Translators: the placeholder is the name of a quantity. */
  return g_strdup_printf(gauge->relative ? _("Relative error in %s") : _("Error in %s"), name);
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  g_auto(Gauge) gauge = {0};
  if (!gauge_init(&gauge, request, error))
    return NULL;

  const char *scale = uovo_view_option(request, "scale");
  bool open = g_str_equal(scale, "auto");
  bool from_zero = scene->model->t0 == 0 && scene->model->t1 > 0;
  bool guided = open ? gauge.kind == TRUTH_PERIOD && from_zero &&
                           scene->model->t1 >= 10 * scene->model->period
                     : g_str_equal(scale, "log-log");
  g_autofree char *name = axis_name(&gauge);
  const char *const names[] = {name, NULL};
  g_auto(UovoHistory) history = {
      .request = request,
      .names = names,
      .log = !g_str_equal(scale, "linear"),
      .log_time = guided || (open && uovo_history_spans_decades(scene)),
      .least_decades = 2,
  };
  uovo_history_begin(&history);

  for (size_t i = 0; i < scene->n_runs; i++)
    add_run(&gauge, &history, &scene->runs[i]);
  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;

  UovoPlot *plot = uovo_history_plot(&history, 0);
  plot->y.with_zero = !history.log;
  uovo_curve_tame_above(plot, gauge.relative ? 1 : gauge.size);
  if (guided)
    add_guides(plot, scene->model->problem->variable);
  UovoFigure *figure = uovo_history_finish(&history);
  note_truth(&gauge, figure);
  return figure;
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return require_exact_of_recurrence(problem, problem->has_exact[0], error);
}

const UovoView uovo_view_error = {
    .name = "error",
    .label = N_("Error"),
    .help = N_("How far each run is from the exact solution, from its start after each period, or "
               "from a far more accurate run."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .fits = fits,
    .build = build,
};
