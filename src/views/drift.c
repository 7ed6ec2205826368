/* How far each run lets the invariants move. Only mesh points count: between them even a method
 * that conserves the energy exactly leaves it, and that is not drift. */
#include "config.h"

#include "views/history.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const UovoOption options[] = {
    {.key = "show", .label = N_("Quantities"), .kind = UOVO_OPTION_FORMULA},
    UOVO_HISTORY_LAYOUT_OPTION,
    {.key = "log", .label = N_("Logarithmic"), .kind = UOVO_OPTION_SWITCH, .fallback = "true"},
    UOVO_HISTORY_TIME_SCALE_OPTION,
    {0},
};

typedef struct {
  UovoCurve parent;
  double start;
  bool log;
} DriftCurve;

static void place_drift(const UovoCurve *curve, G_GNUC_UNUSED double t,
                        double values[UOVO_CURVE_MAX_FORMULAS])
{
  const DriftCurve *drift = (const DriftCurve *)curve;
  values[1] = drift->log ? fabs(values[1] - drift->start) : values[1] - drift->start;
}

/* "H - H0" for a letter; a name that has its own subscript, or a formula, takes a delta. */
static GStrv make_names(char **formulas, bool log)
{
  GStrv names = g_new0(char *, g_strv_length(formulas) + 1);
  for (size_t i = 0; formulas[i]; i++) {
    const char *formula = formulas[i];
    g_autofree char *change = g_utf8_strlen(formula, -1) == 1
                                  ? g_strdup_printf("%s - %s_0", formula, formula)
                                  : g_strdup_printf("Δ(%s)", formula);
    g_autofree char *size = g_strdup_printf("|%s|", change);
    names[i] = uovo_label_formula(log ? size : change);
  }
  return names;
}

static const double *values_at(UovoEvaluator *evaluator, const UovoRun *run, size_t point)
{
  return uovo_evaluator_at(evaluator, uovo_trajectory_t(run->trajectory, point),
                           uovo_trajectory_y(run->trajectory, point));
}

/* @sizes grows to the size of each quantity at the start. */
static bool add_run(const UovoHistory *history, char **formulas, UovoEvaluator *evaluator,
                    const UovoSceneRun *run, double *sizes, GError **error)
{
  const UovoProblem *problem = history->request->scene->model->problem;
  g_autoptr(UovoTrajectory) steps = uovo_curve_steps(history->request, run);
  g_autofree double *starts =
      steps ? g_memdup2(values_at(evaluator, run->run, 0), history->count * sizeof(double)) : NULL;
  const double *ends =
      steps ? values_at(evaluator, run->run, uovo_trajectory_length(run->run->trajectory) - 1)
            : NULL;

  for (size_t i = 0; formulas[i]; i++) {
    DriftCurve curve = {
        {.formulas = {problem->variable, formulas[i]}, .place = place_drift, .mesh_only = true},
        starts ? starts[i] : 0,
        history->log,
    };
    UovoLayer *line = uovo_history_add(history, i, run, &curve.parent, steps, error);
    if (!line)
      return false;
    sizes[history->stacked ? i : 0] = fmax(sizes[history->stacked ? i : 0], fabs(curve.start));
    if (!isfinite(curve.start) && run == history->request->scene->runs) {
      g_autofree char *name = uovo_label_formula(formulas[i]);
      /* Translators: the placeholder is the name of an invariant. */
      uovo_figure_add_note(history->figure, UOVO_INK(BAD), _("%s is not a number at the start."),
                           name);
    } else if (isfinite(curve.start) && ends) {
      uovo_history_note_empty(history, i, run, line, isfinite(ends[i]));
    }
  }
  return true;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  UovoProblem *problem = scene->model->problem;
  g_auto(GStrv) formulas = uovo_history_read_formulas(request, "show");
  if (!formulas)
    formulas = g_strdupv((char **)problem->invariants);
  g_autoptr(UovoProgram) program =
      uovo_problem_compile(problem, (const char *const *)formulas, error);
  if (!program)
    return NULL;

  bool log = uovo_view_switch(request, "log");
  g_auto(GStrv) names = make_names(formulas, log);
  g_auto(UovoHistory) history = {
      .request = request,
      .names = (const char *const *)names,
      .title = _("Drift"),
      .log = log,
      .log_time = uovo_history_has_log_time(request),
      .least_decades = 1,
      .unlike = true,
  };
  uovo_history_begin(&history);

  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, scene->model->parameters, 1);
  g_autofree double *sizes = g_new0(double, history.count);
  for (size_t i = 0; i < scene->n_runs; i++)
    if (!add_run(&history, formulas, evaluator, &scene->runs[i], sizes, error))
      return NULL;
  for (size_t i = 0; i < history.figure->plots->len; i++) {
    UovoPlot *plot = uovo_figure_plot(history.figure, i);
    plot->y.with_zero = !log;
    /* Round-off should lie low in the plot, and not fill it. */
    plot->y.least_top = 1e-12 * (sizes[i] > 0 && isfinite(sizes[i]) ? sizes[i] : 1);
    uovo_curve_tame_above(plot, fmax(sizes[i], 1));
  }
  return uovo_history_finish(&history);
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return uovo_view_require(problem->n_invariants > 0, error,
                           _("This problem names no invariant. Add a line such as “H = …” or "
                             "“invariant L = …” to watch one."));
}

const UovoView uovo_view_drift = {
    .name = "drift",
    .label = N_("Drift of invariants"),
    .help = N_("How far the energy and the other invariants have moved, at the mesh points."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .fits = fits,
    .build = build,
};
