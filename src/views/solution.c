/* States and quantities against the independent variable. */
#include "config.h"

#include "analysis/reference.h"
#include "expr/doubles.h"
#include "plot/scale.h"
#include "views/history.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_SHOWN = UOVO_N_COLOURS, /* unless the user lists more */
  MAX_LISTED = 64,
  FEW_STEPS = 50,
  MAX_EXACT_POINTS = 50000,
  SIZE_SAMPLES = 200,
};

static const UovoChoice marks[] = {
    {"auto", N_("Automatic")},
    {"true", N_("Shown")},
    {"false", N_("Hidden")},
    {0},
};

static const UovoOption options[] = {
    {.key = "show", .label = N_("Quantities"), .kind = UOVO_OPTION_FORMULA},
    UOVO_HISTORY_LAYOUT_OPTION,
    {.key = "log", .label = N_("Logarithmic"), .kind = UOVO_OPTION_SWITCH, .fallback = "false"},
    UOVO_HISTORY_TIME_SCALE_OPTION,
    {.key = "marks",
     .label = N_("Mesh points"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "auto",
     .choices = marks},
    {.key = "exact", .label = N_("Exact solution"), .kind = UOVO_OPTION_SWITCH, .fallback = "true"},
    {0},
};

/* The derivatives of a boundary value problem are left out, as they are huge in its layers. */
static GStrv default_formulas(const UovoProblem *problem, size_t *left_out)
{
  g_autoptr(GStrvBuilder) formulas = g_strv_builder_new();
  size_t count = 0;
  for (size_t i = 0; i < problem->n_states; i++) {
    bool derivative = g_str_has_suffix(problem->states[i], "'");
    if (i > 0 && derivative &&
        (problem->kind == UOVO_PROBLEM_BOUNDARY || problem->n_states > MAX_SHOWN))
      continue;
    if (count++ < MAX_SHOWN)
      g_strv_builder_add(formulas, problem->states[i]);
  }
  *left_out = count > MAX_SHOWN ? count - MAX_SHOWN : 0;
  return g_strv_builder_end(formulas);
}

/* Whether one quantity would look like a flat line beside another, or hide it by swinging fast. */
static bool are_best_apart(const UovoScene *scene, UovoProgram *program, size_t count)
{
  const UovoRun *run = scene->n_runs > 0 ? scene->runs[0].run : NULL;
  size_t length = run ? uovo_trajectory_length(run->trajectory) : 0;
  if (length == 0 || count == 1)
    return false;

  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, scene->model->parameters, 1);
  g_autofree double *sizes = g_new0(double, count);
  g_autofree double *travels = g_new0(double, count);
  g_autofree double *before = g_new0(double, count);
  size_t stride = length / SIZE_SAMPLES + 1;
  for (size_t sample = 0; sample * stride < length; sample++) {
    /* Evenly spaced samples might all meet an oscillation at one phase. */
    size_t point = MIN(
        sample * stride + (size_t)(fmod(G_SQRT2 * (double)sample, 1) * (double)stride), length - 1);
    const double *values = uovo_evaluator_at(evaluator, uovo_trajectory_t(run->trajectory, point),
                                             uovo_trajectory_y(run->trajectory, point));
    for (size_t i = 0; i < count; i++) {
      sizes[i] = fmax(sizes[i], fabs(values[i]));
      travels[i] += fabs(values[i] - before[i]);
      before[i] = values[i];
    }
  }
  double least = HUGE_VAL;
  double most = 0;
  for (size_t i = 0; i < count; i++) {
    least = sizes[i] > 0 ? fmin(least, sizes[i]) : least;
    most = fmax(most, sizes[i]);
    if (travels[i] > 40 * sizes[i])
      return true;
  }
  return most > 25 * least;
}

/* Even on the page, and at the mesh points of the runs too, which know where the layers are. */
static void choose_exact_times(GArray *times, const UovoViewRequest *request, const UovoPlot *plot)
{
  const UovoScene *scene = request->scene;
  double low = fmin(scene->model->t0, scene->model->t1);
  double high = fmax(scene->model->t0, scene->model->t1);
  bool whole_numbers = scene->model->problem->kind == UOVO_PROBLEM_RECURRENCE;
  double zoom[2];
  if (uovo_view_x_range(request, zoom) && zoom[0] < high && zoom[1] > low) {
    low = fmax(low, whole_numbers ? floor(zoom[0]) : zoom[0]);
    high = fmin(high, whole_numbers ? ceil(zoom[1]) : zoom[1]);
  }

  double least_positive = high / 1000;
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoTrajectory *steps = scene->runs[i].run ? scene->runs[i].run->trajectory : NULL;
    size_t length = steps ? uovo_trajectory_length(steps) : 0;
    for (size_t point = 0; point < length; point += length * scene->n_runs / MAX_EXACT_POINTS + 1) {
      double t = uovo_trajectory_t(steps, point);
      least_positive = t > 0 ? fmin(least_positive, t) : least_positive;
      if (t >= low && t <= high)
        g_array_append_val(times, t);
    }
  }

  int count = 3 * (int)CLAMP(request->width, 100, 4000);
  UovoScale scale = {
      {plot->x.log && low <= 0 ? least_positive : low, high}, {0, count}, plot->x.log};
  for (int i = 0; i <= count && scale.range[0] < scale.range[1]; i++) {
    double t = uovo_scale_to_value(&scale, i);
    t = whole_numbers ? round(t) : t;
    g_array_append_val(times, t);
  }
  g_array_sort(times, uovo_doubles_compare);
}

static UovoTrajectory *sample_exact(const UovoViewRequest *request, const UovoPlot *plot,
                                    double pole)
{
  const UovoModel *model = request->scene->model;
  g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
  choose_exact_times(times, request, plot);

  g_autoptr(UovoEvaluator) exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1);
  UovoTrajectory *trajectory = uovo_trajectory_new(model->n_states);

  bool rising = model->t1 > model->t0;
  double last = NAN;
  for (guint i = 0; i < times->len; i++) {
    double t = g_array_index(times, double, rising ? i : times->len - 1 - i);
    if (rising ? t >= pole : t <= pole)
      break;
    if (t != last)
      uovo_trajectory_append(trajectory, t, uovo_evaluator_at(exact, t, NULL), NULL, 0);
    last = t;
  }
  return trajectory;
}

static UovoCurve curve_of(const UovoHistory *history, const char *formula)
{
  const UovoProblem *problem = history->request->scene->model->problem;
  return (UovoCurve){.formulas = {problem->variable, formula},
                     .sizes = history->log,
                     .mesh_only = problem->kind == UOVO_PROBLEM_RECURRENCE};
}

/* Where every run has failed, the exact solution may dwarf what there is of them. */
static bool all_runs_failed(const UovoScene *scene)
{
  bool failed = scene->n_runs > 0;
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoRun *run = scene->runs[i].run;
    failed &= run && run->status == UOVO_RUN_FAILED && uovo_trajectory_length(run->trajectory) > 1;
  }
  return failed;
}

/* A broad, pale line, on which a good run is seen to lie. */
static bool add_exact(const UovoHistory *history, char **formulas, GError **error)
{
  const UovoViewRequest *request = history->request;
  double pole = uovo_reference_pole(request->scene->model);
  g_autoptr(UovoTrajectory) exact = sample_exact(request, uovo_history_plot(history, 0), pole);
  for (size_t i = 0; formulas[i]; i++) {
    UovoCurve curve = curve_of(history, formulas[i]);
    UovoLayer *line =
        uovo_curve_add(uovo_history_plot(history, i), request, &curve, request->scene->model, exact,
                       UOVO_INK(FOREGROUND), _("Exact"), error);
    if (!line)
      return false;
    line->size = 3;
    line->opacity = 0.3;
    if (uovo_layer_length(line) == 0)
      line->flags |= UOVO_LAYER_NO_LEGEND;
    if (!isnan(pole))
      uovo_curve_hide_blow_up(uovo_history_plot(history, i), line);
    else if (all_runs_failed(request->scene))
      line->flags |= UOVO_LAYER_NO_RANGE;
  }
  return true;
}

static bool has_marks(const UovoViewRequest *request, const UovoSceneRun *run)
{
  const char *choice = uovo_view_option(request, "marks");
  if (!g_str_equal(choice, "auto"))
    return g_str_equal(choice, "true");
  return request->scene->model->problem->kind != UOVO_PROBLEM_INITIAL ||
         (run->run && run->run->status != UOVO_RUN_RUNNING &&
          run->run->statistics.steps <= FEW_STEPS);
}

static bool add_run(const UovoHistory *history, char **formulas, const UovoSceneRun *run,
                    GError **error)
{
  g_autoptr(UovoTrajectory) steps = uovo_curve_steps(history->request, run);
  for (size_t i = 0; formulas[i]; i++) {
    UovoCurve curve = curve_of(history, formulas[i]);
    curve.marks = has_marks(history->request, run);
    UovoLayer *line = uovo_history_add(history, i, run, &curve, steps, error);
    if (!line)
      return false;
    if (curve.mesh_only && curve.marks)
      line->size = 0.6;
  }
  return true;
}

static bool has_negative_marks(const UovoFigure *figure)
{
  bool found = false;
  for (size_t p = 0; p < figure->plots->len; p++) {
    const UovoLayer *layer = NULL;
    for (size_t i = 0; (layer = uovo_plot_layer(uovo_figure_plot(figure, p), i)); i++)
      found |= (layer->flags & UOVO_LAYER_HOLLOW) && uovo_layer_length(layer) > 0;
  }
  return found;
}

static GStrv make_names(const UovoProblem *problem, char **formulas, bool log)
{
  GStrv names = g_new0(char *, g_strv_length(formulas) + 1);
  for (size_t i = 0; formulas[i]; i++) {
    bool term =
        problem->kind == UOVO_PROBLEM_RECURRENCE && g_str_equal(formulas[i], problem->states[0]);
    g_autofree char *name =
        term ? g_strdup_printf("%s_{%s}", formulas[i], problem->variable) : g_strdup(formulas[i]);
    g_autofree char *size = g_strdup_printf("|%s|", name);
    names[i] = uovo_label_formula(log ? size : name);
  }
  return names;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  UovoProblem *problem = scene->model->problem;
  size_t left_out = 0;
  g_auto(GStrv) formulas = uovo_history_read_formulas(request, "show");
  if (!formulas)
    formulas = default_formulas(problem, &left_out);
  if (g_strv_length(formulas) > MAX_LISTED) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_LIMIT,
                _("At most %d quantities can be shown at once."), MAX_LISTED);
    return NULL;
  }
  g_autoptr(UovoProgram) program =
      uovo_problem_compile(problem, (const char *const *)formulas, error);
  if (!program)
    return NULL;

  bool log = uovo_view_switch(request, "log");
  g_auto(GStrv) names = make_names(problem, formulas, log);
  g_auto(UovoHistory) history = {
      .request = request,
      .names = (const char *const *)names,
      .log = log,
      .log_time = uovo_history_has_log_time(request),
      .unlike = !log && are_best_apart(scene, program, g_strv_length(formulas)),
  };
  uovo_history_begin(&history);
  if (uovo_view_switch(request, "exact") && uovo_model_has_exact(scene->model) &&
      !add_exact(&history, formulas, error))
    return NULL;
  for (size_t i = 0; i < scene->n_runs; i++)
    if (!add_run(&history, formulas, &scene->runs[i], error))
      return NULL;

  for (size_t i = 0; i < history.figure->plots->len; i++)
    uovo_curve_tame(uovo_figure_plot(history.figure, i));
  if (has_negative_marks(history.figure))
    uovo_figure_add_note(history.figure, UOVO_INK(MUTED), "%s",
                         _("Hollow marks are negative values."));
  if (left_out > 0)
    uovo_figure_add_note(
        history.figure, UOVO_INK(MUTED),
        ngettext("%zu more state is not shown.", "%zu more states are not shown.", left_out),
        left_out);
  return uovo_history_finish(&history);
}

const UovoView uovo_view_solution = {
    .name = "solution",
    .label = N_("Solution"),
    .help = N_("The states, or any formulas that you list, along each run."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .build = build,
};
