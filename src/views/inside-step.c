/* One step under the magnifying glass: its polynomial, the energy along it, and its terms. */
#include "config.h"

#include "analysis/reference.h"
#include "solve/legendre.h"
#include "solve/methods.h"
#include "views/curve.h"
#include "views/instrument.h"
#include "views/orbit-cache.h"
#include "views/truth.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  PAGE = 16, /* steps in the overview, besides one on either side that leads to the next page */
  N_SAMPLES = 160,
  TERMS_LEFT_OUT = 5,
  PIXELS_FOR_ALL = 170000, /* a smaller pane shows two plots */
};

static const UovoChoice shows[] = {
    {"all", N_("All that fit")},
    {"polynomial", N_("Polynomial")},
    {"energy", N_("Energy or error")},
    {"terms", N_("Legendre coefficients")},
    {0},
};

static const UovoOption options[] = {
    {.key = "run", .label = N_("Run"), .kind = UOVO_OPTION_RUN},
    {.key = "step",
     .label = N_("Step"),
     .kind = UOVO_OPTION_INTEGER,
     .fallback = "1",
     .min = 1,
     .max = 1000000},
    {.key = "quantity", .label = N_("Quantity"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "show",
     .label = N_("Show"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "all",
     .choices = shows},
    {0},
};

/* Keeps the mesh points of one page. A stored run may be thinned, so the steps are taken again. */
typedef struct {
  UovoObserver parent;
  size_t first;
  size_t seen;
  UovoTrajectory *points;
  GCancellable *outer;
  GCancellable *stop;
} Recorder;

typedef struct {
  const UovoViewRequest *request;
  const UovoModel *model;
  const UovoSceneRun *run;
  UovoInk ink;
  const char *quantity;
  UovoEvaluator *evaluator; /* of the quantity */
  const UovoTrajectory *page;
  size_t number;
  size_t point; /* of the page, at which the step ends */
  double t0;
  double h;
  size_t n_nodes;
  double nodes[UOVO_MAX_STAGES];
  double *y;
} Step;

static size_t first_point_of_page(size_t step)
{
  size_t start = (step - 1) / PAGE * PAGE;
  return start > 0 ? start - 1 : 0;
}

static void record(UovoObserver *observer, double t, const double *y, const double *gamma,
                   size_t n_terms)
{
  Recorder *recorder = (Recorder *)observer;
  size_t point = recorder->seen++;
  if (point >= recorder->first && point <= recorder->first + PAGE + 2)
    uovo_trajectory_append(recorder->points, t, y, point > recorder->first ? gamma : NULL,
                           point > recorder->first ? n_terms : 0);
  if (point >= recorder->first + PAGE + 2 || g_cancellable_is_cancelled(recorder->outer))
    g_cancellable_cancel(recorder->stop);
}

static char *page_key(const UovoScene *scene, const UovoSceneRun *run, size_t step)
{
  return g_strdup_printf("page %td %zu", run - scene->runs, first_point_of_page(step));
}

/* The page that holds @step, as far as the run gets. NULL when cancelled. */
static UovoTrajectory *solve_page(const UovoViewRequest *request, const UovoSceneRun *run,
                                  size_t step)
{
  const UovoScene *scene = request->scene;
  g_autofree char *key = page_key(scene, run, step);
  g_autoptr(UovoTrajectory) page = uovo_orbit_cache_find(scene, key, NULL);
  if (page)
    return g_steal_pointer(&page);
  page = uovo_trajectory_new(scene->model->n_states);
  g_autoptr(GCancellable) stop = g_cancellable_new();
  Recorder recorder = {
      {.point = record}, first_point_of_page(step), 0, page, request->cancellable, stop};
  bool marches = scene->model->y0 && !run->spec.global;
  UovoSolveOptions solve = {.cancellable = marches ? stop : request->cancellable,
                            .observer = &recorder.parent,
                            .ends_only = true};
  uovo_run_unref(uovo_solve(scene->model, &run->spec, &solve));
  if (g_cancellable_is_cancelled(request->cancellable))
    return NULL;
  uovo_orbit_cache_store(scene, key, page, NULL);
  return g_steal_pointer(&page);
}

/* The nodes of the methods whose stages lie on their polynomial. */
static void find_nodes(Step *step, const UovoMethodSpec *spec)
{
  const UovoMethod *method = spec->method;
  /* `auto` may have taken this step with another method than the one that it ended with. */
  size_t n_terms = 0;
  uovo_trajectory_gamma(step->page, step->point, &n_terms);
  if (method != step->run->spec.method.method &&
      n_terms != (size_t)spec->arguments[method == &uovo_method_hbvm])
    return;

  if (method == &uovo_method_radau) {
    g_autofree UovoTableau *tableau = g_new0(UovoTableau, 1);
    method->tableau(spec, tableau);
    for (; step->n_nodes < tableau->stages; step->n_nodes++)
      step->nodes[step->n_nodes] = tableau->c[step->n_nodes];
  } else if (method == &uovo_method_hbvm || method == &uovo_method_gauss ||
             method == &uovo_method_midpoint) {
    long double nodes[UOVO_MAX_STAGES];
    long double weights[UOVO_MAX_STAGES];
    size_t k = method == &uovo_method_midpoint ? 1 : (size_t)spec->arguments[0];
    uovo_gauss_rule(k, nodes, weights);
    for (; step->n_nodes < k; step->n_nodes++)
      step->nodes[step->n_nodes] = (double)nodes[step->n_nodes];
  }
}

static double along(const Step *step, UovoEvaluator *function, double c)
{
  uovo_trajectory_inside(step->page, step->point, c, step->y);
  return uovo_evaluator_at(function, step->t0 + c * step->h, step->y)[0];
}

/* Draws @function, less @offset, along the polynomial, with the nodes and the step's ends. */
static void add_along(UovoPlot *plot, const Step *step, UovoEvaluator *function, double offset)
{
  UovoLayer *line = uovo_plot_add_line(plot, step->ink, _("Polynomial"));
  line->dash = UOVO_DASH_SOLID;
  for (int i = 0; i <= N_SAMPLES; i++) {
    double c = (double)i / N_SAMPLES;
    double t = step->t0 + c * step->h;
    uovo_layer_append_timed(line, t, along(step, function, c) - offset, t);
  }
  if (step->n_nodes > 0) {
    g_autofree char *label =
        g_strdup_printf(ngettext("%zu node", "%zu nodes", step->n_nodes), step->n_nodes);
    UovoLayer *nodes = uovo_plot_add_markers(plot, step->ink, UOVO_MARKER_DOT, label);
    nodes->flags |= UOVO_LAYER_HOLLOW;
    for (size_t i = 0; i < step->n_nodes; i++)
      uovo_layer_append(nodes, step->t0 + step->nodes[i] * step->h,
                        along(step, function, step->nodes[i]) - offset);
  }
  UovoLayer *ends = uovo_plot_add_markers(plot, step->ink, UOVO_MARKER_SQUARE, NULL);
  for (int end = 0; end <= 1; end++)
    uovo_layer_append(ends, step->t0 + end * step->h, along(step, function, end) - offset);
}

static UovoPlot *add_step_plot(UovoFigure *figure, const Step *step, const char *y_label)
{
  g_autofree char *variable = uovo_label_formula(step->model->problem->variable);
  return uovo_figure_add_plot(figure, variable, y_label);
}

static bool add_overview(UovoFigure *figure, const Step *step, GError **error)
{
  g_autofree char *y_label = uovo_label_formula(step->quantity);
  UovoPlot *plot = uovo_curve_add_time_plot(figure, step->model, y_label);
  g_autofree char *name = uovo_label_quote(step->run->label);
  /* Translators: %s is a method. */
  g_autofree char *title = g_strdup_printf(_("Steps of %s"), name);
  uovo_plot_set_title(plot, title);
  uovo_axis_set_range(&plot->x, uovo_trajectory_t(step->page, 0),
                      uovo_trajectory_t(step->page, uovo_trajectory_length(step->page) - 1));
  UovoCurve curve = {.formulas = {step->model->problem->variable, step->quantity},
                     .unchecked = true,
                     .marks = true};
  if (!uovo_curve_add(plot, step->request, &curve, step->model, step->page, step->ink, NULL, error))
    return false;
  UovoLayer *chosen = uovo_plot_add_line(plot, step->ink, NULL);
  chosen->dash = UOVO_DASH_SOLID;
  chosen->size = 6;
  chosen->opacity = 0.3;
  for (int i = 0; i <= 32; i++)
    uovo_layer_append(chosen, step->t0 + step->h * i / 32, along(step, step->evaluator, i / 32.0));
  return true;
}

/* The solution through the step's start; for a boundary value problem, the problem's own. */
static UovoRun *solve_truth(const Step *step, GError **error)
{
  if (!step->model->y0) {
    const UovoRun *reference = uovo_view_reference(step->request, error);
    return reference ? uovo_run_ref((UovoRun *)reference) : NULL;
  }
  g_autoptr(UovoModel) local =
      uovo_model_restart(step->model, step->t0, uovo_trajectory_t(step->page, step->point),
                         uovo_trajectory_y(step->page, step->point - 1));
  return uovo_reference_solve(local, step->request->cancellable);
}

/* NaN where the true solution was not found. */
static double true_value(const Step *step, const UovoRun *truth, double t)
{
  return uovo_trajectory_at(truth->trajectory, t, step->y)
             ? uovo_evaluator_at(step->evaluator, t, step->y)[0]
             : (double)NAN;
}

static double sample_time(const Step *step, int sample)
{
  return sample < N_SAMPLES ? step->t0 + step->h * sample / N_SAMPLES
                            : uovo_trajectory_t(step->page, step->point);
}

static void add_polynomial(UovoFigure *figure, const Step *step, const UovoRun *truth)
{
  g_autofree char *y_label = uovo_label_formula(step->quantity);
  UovoPlot *plot = add_step_plot(figure, step, y_label);
  g_autofree char *h = uovo_label_number(fabs(step->h), 3);
  g_autofree char *title = g_strdup_printf(_("Step %zu, $h$ = %s"), step->number, h);
  uovo_plot_set_title(plot, title);
  add_along(plot, step, step->evaluator, 0);
  UovoLayer *exact = uovo_plot_add_line(plot, UOVO_INK(FOREGROUND), _("Exact solution"));
  exact->dash = UOVO_DASH_DASHED;
  exact->size = 0.6;
  for (int i = 0; i <= N_SAMPLES; i++)
    uovo_layer_append(exact, sample_time(step, i), true_value(step, truth, sample_time(step, i)));
}

static void add_energy(UovoFigure *figure, const Step *step)
{
  g_autoptr(UovoEvaluator) energy = uovo_model_evaluator(step->model, UOVO_FUNCTION_INVARIANTS, 1);
  const char *name = step->model->problem->invariants[0];
  g_autofree char *y_label = g_strdup_printf("$%s - %s_0$", name, name);
  UovoPlot *plot = add_step_plot(figure, step, y_label);

  double start = along(step, energy, 0);
  g_autofree char *change = uovo_label_number(along(step, energy, 1) - start, 2);
  /* Translators: a formula such as H - H0, and its value. */
  g_autofree char *title = g_strdup_printf(_("At the end, %s = %s"), y_label, change);
  uovo_plot_set_title(plot, title);
  uovo_plot_add_horizontal(plot, UOVO_INK(MUTED), 0, NULL);
  add_along(plot, step, energy, start);
}

static void add_departure(UovoFigure *figure, const Step *step, const UovoRun *truth)
{
  g_autofree char *name = uovo_label_formula(step->quantity);
  g_autofree char *y_label = g_strdup_printf(_("Error in %s"), name);
  UovoPlot *plot = add_step_plot(figure, step, y_label);
  uovo_plot_set_title(plot, _("Error inside the step"));
  uovo_plot_add_horizontal(plot, UOVO_INK(MUTED), 0, NULL);
  UovoLayer *line = uovo_plot_add_line(plot, step->ink, NULL);
  line->dash = UOVO_DASH_SOLID;
  for (int i = 0; i <= N_SAMPLES; i++) {
    double t = sample_time(step, i);
    double value = along(step, step->evaluator, (double)i / N_SAMPLES);
    uovo_layer_append_timed(line, t, value - true_value(step, truth, t), t);
  }
}

/* The first @count Legendre coefficients of f along the polynomial. */
static double *expand_field(const Step *step, size_t count)
{
  size_t m = step->model->n_states;
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(step->model, UOVO_FUNCTION_RHS, 1);
  g_autofree long double *basis = g_new(long double, count);
  double *terms = g_new0(double, (count * m));
  long double nodes[UOVO_MAX_STAGES];
  long double weights[UOVO_MAX_STAGES];
  uovo_gauss_rule(UOVO_MAX_STAGES, nodes, weights);
  for (size_t node = 0; node < UOVO_MAX_STAGES; node++) {
    uovo_trajectory_inside(step->page, step->point, (double)nodes[node], step->y);
    const double *f =
        uovo_evaluator_at(evaluator, step->t0 + (double)nodes[node] * step->h, step->y);
    uovo_legendre_values(count, nodes[node], basis);
    for (size_t j = 0; j < count; j++)
      for (size_t i = 0; i < m; i++)
        terms[j * m + i] += (double)(weights[node] * basis[j]) * f[i];
  }
  return terms;
}

static void add_terms(UovoFigure *figure, const Step *step)
{
  size_t m = step->model->n_states;
  size_t n_terms = 0;
  const double *gamma = uovo_trajectory_gamma(step->page, step->point, &n_terms);
  size_t count = MAX(n_terms, MIN(n_terms + TERMS_LEFT_OUT, UOVO_MAX_STAGES));
  g_autofree double *field = expand_field(step, count);

  UovoPlot *plot = uovo_figure_add_plot(figure, "$j$", "$|gamma_j|$");
  uovo_plot_set_title(plot, _("Legendre coefficients"));
  plot->x.integer = plot->y.log = true;
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_INK(FAINT), NULL);
  UovoLayer *kept = uovo_plot_add_markers(plot, step->ink, UOVO_MARKER_DOT, _("In the polynomial"));
  UovoLayer *rest = uovo_plot_add_markers(plot, UOVO_INK(MUTED), UOVO_MARKER_DOT, _("Left out"));
  rest->flags |= UOVO_LAYER_HOLLOW;
  kept->size = rest->size = 1.2;
  for (size_t j = 0; j < count; j++) {
    double size = 0;
    for (size_t i = 0; i < m; i++)
      size = hypot(size, (j < n_terms ? gamma : field)[j * m + i]);
    uovo_layer_append(line, (double)j, size);
    uovo_layer_append(j < n_terms ? kept : rest, (double)j, size);
  }
}

static UovoFigure *draw(Step *step, GError **error)
{
  step->t0 = uovo_trajectory_t(step->page, step->point - 1);
  step->h = uovo_trajectory_t(step->page, step->point) - step->t0;
  find_nodes(step, &step->run->run->spec.method);
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  g_autoptr(UovoRun) truth = solve_truth(step, error);
  if (!truth)
    return NULL;
  const char *show = uovo_view_option(step->request, "show");
  bool all = g_str_equal(show, "all");
  bool roomy = all && step->request->width * step->request->height >= PIXELS_FOR_ALL;
  if (roomy && !add_overview(figure, step, error))
    return NULL;
  if (all || g_str_equal(show, "polynomial"))
    add_polynomial(figure, step, truth);
  if (all || g_str_equal(show, "energy")) {
    if (step->model->problem->n_invariants > 0)
      add_energy(figure, step);
    else
      add_departure(figure, step, truth);
  }
  if (roomy || g_str_equal(show, "terms"))
    add_terms(figure, step);
  return g_steal_pointer(&figure);
}

/* A step past the end of the run is its last. */
static size_t chosen_step(const UovoViewRequest *request, const UovoSceneRun *run)
{
  size_t wanted = (size_t)MAX(uovo_view_integer(request, "step"), 1);
  return run && run->run ? MIN(wanted, run->run->statistics.steps) : 0;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoModel *model = request->scene->model;
  const UovoSceneRun *run = uovo_view_run(request, "run");
  if (!run)
    return uovo_instrument_without_runs();
  const char *quantity = uovo_view_option(request, "quantity");
  const char *const formulas[] = {quantity ? quantity : model->problem->states[0], NULL};
  g_autoptr(UovoProgram) program = uovo_problem_compile(model->problem, formulas, error);
  if (!program)
    return NULL;

  size_t number = chosen_step(request, run);
  g_autoptr(UovoTrajectory) page = number > 0 ? solve_page(request, run, number) : NULL;
  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;
  if (!page || number - first_point_of_page(number) >= uovo_trajectory_length(page)) {
    UovoFigure *figure = uovo_figure_new_message(_("This run has taken no step."));
    uovo_curve_note_failures(figure, request->scene);
    return figure;
  }
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, model->parameters, 1);
  g_autofree double *y = g_new0(double, model->n_states);
  Step step = {.request = request,
               .model = model,
               .run = run,
               .ink = UOVO_RUN_INK(run->style),
               .quantity = formulas[0],
               .evaluator = evaluator,
               .page = page,
               .number = number,
               .point = number - first_point_of_page(number),
               .y = y};
  return draw(&step, error);
}

static bool react(const UovoScene *scene, const UovoGesture *gesture,
                  G_GNUC_UNUSED UovoDocument *document, UovoGroup *pane)
{
  UovoViewRequest request = {
      .view = &uovo_view_inside_step, .scene = (UovoScene *)scene, .pane = pane};
  const UovoSceneRun *run = uovo_view_run(&request, "run");
  size_t number = chosen_step(&request, run);
  if (gesture->kind != UOVO_GESTURE_CLICK || number == 0 ||
      g_str_equal(uovo_view_option(&request, "show"), "terms"))
    return false;
  g_autofree char *key = page_key(scene, run, number);
  g_autoptr(UovoTrajectory) page = uovo_orbit_cache_find(scene, key, NULL);
  if (!page || uovo_trajectory_length(page) < 2)
    return false;
  size_t picked = first_point_of_page(number) + MAX(uovo_trajectory_locate(page, gesture->x), 1);
  uovo_group_set_double(pane, "step", (double)picked);
  return true;
}

const UovoView uovo_view_inside_step = {
    .name = "inside-step",
    .label = N_("Inside a step"),
    .help = N_("One step's polynomial, and the energy along it. Click in the first plot to pick "
               "a step."),
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
    .react = react,
};
