#include "config.h"

#include "views/portrait.h"

#include "analysis/parallel.h"
#include "plot/layout.h"
#include "solve/strategies.h"
#include "views/orbit-cache.h"
#include "views/starts.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MAX_ORBIT_STEPS = 5000, /* in each direction */
};

static void place_in_plane(const UovoCurve *curve, double t, double values[UOVO_CURVE_MAX_FORMULAS])
{
  const UovoPortrait *portrait = (const UovoPortrait *)curve;
  if (portrait->rate)
    values[1] = uovo_evaluator_at(portrait->rate, t, &values[1])[0];
  for (size_t axis = 0; axis < 2; axis++)
    if (curve->wraps[axis] > 0)
      values[axis] = remainder(values[axis], curve->wraps[axis]);
}

static int axis_of(const UovoProblem *problem, const char *formula)
{
  if (g_str_equal(formula, problem->variable))
    return UOVO_AXIS_TIME;
  int state = uovo_problem_find_state(problem, formula);
  return state >= 0 ? state : UOVO_AXIS_QUANTITY;
}

void uovo_portrait_init(UovoPortrait *portrait, const UovoModel *model, const char *x,
                        const char *y, bool wrap_x, bool wrap_y)
{
  const UovoProblem *problem = model->problem;
  *portrait = (UovoPortrait){
      .curve = {.formulas = {x, y ? y : problem->states[0]},
                .place = wrap_x || wrap_y || !y ? place_in_plane : NULL,
                .wraps = {wrap_x ? 2 * G_PI : 0, wrap_y ? 2 * G_PI : 0}},
      .axes = {axis_of(problem, x), y ? axis_of(problem, y) : UOVO_AXIS_RATE},
      .rate = y ? NULL : uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1),
  };
}

void uovo_portrait_clear(UovoPortrait *portrait)
{
  g_clear_pointer(&portrait->rate, uovo_evaluator_free);
}

static bool has_points(const UovoPlot *plot)
{
  for (size_t i = 0; i < plot->layers->len; i++)
    if (uovo_layer_length(uovo_plot_layer(plot, i)) > 0)
      return true;
  return false;
}

/* With no curve to set the axes, they show the origin and the start. Left open, they would follow
 * the overlays, which were made for another range. */
static void frame_start(UovoPlot *plot, const UovoModel *model, const UovoCurve *curve)
{
  UovoAxis *axes[2] = {&plot->x, &plot->y};
  for (size_t i = 0; i < 2; i++) {
    int state = uovo_problem_find_state(model->problem, curve->formulas[i]);
    double size = model->y0 && state >= 0 ? fabs(model->y0[state]) : 0;
    double reach = size > 0 ? 2 * size : 2;
    if (axes[i]->fixed)
      continue;
    if (axes[i]->time)
      uovo_axis_set_range(axes[i], fmin(model->t0, model->t1), fmax(model->t0, model->t1));
    else
      uovo_axis_set_range(axes[i], -reach, reach);
  }
}

bool uovo_canvas_begin(UovoCanvas *canvas, const UovoViewRequest *request, UovoFigure *figure,
                       const UovoCurve *curve, GError **error)
{
  *canvas = (UovoCanvas){.request = request, .plot = uovo_figure_plot(figure, 0)};
  for (size_t i = 0; i < request->scene->n_runs; i++)
    if (!uovo_curve_add_run(canvas->plot, request, curve, &request->scene->runs[i], error))
      return false;
  uovo_curve_tame(canvas->plot);
  uovo_curve_note_failures(figure, request->scene);
  if (request->scene->n_runs == 0)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s", _("There is no run to show."));
  if (!has_points(canvas->plot))
    frame_start(canvas->plot, request->scene->model, curve);

  double range[2];
  if (uovo_view_x_range(request, range))
    uovo_figure_set_x_range(figure, range[0], range[1]);
  if (uovo_view_y_range(request, range))
    uovo_figure_set_y_range(figure, range[0], range[1]);
  uovo_figure_shown_ranges(figure, request->width, request->height, canvas->x_range,
                           canvas->y_range);
  return true;
}

UovoLayer *uovo_canvas_add_curve(const UovoCanvas *canvas, const UovoCurve *curve,
                                 const UovoTrajectory *trajectory, UovoInk ink, GError **error)
{
  /* As if zoomed in: an orbit that runs far away must still be smooth where it is seen. */
  g_autoptr(UovoGroup) pane = uovo_group_new(UOVO_GROUP_PANE, "");
  uovo_group_set_doubles(pane, "x-range", canvas->x_range, 2);
  uovo_group_set_doubles(pane, "y-range", canvas->y_range, 2);
  UovoViewRequest zoomed = *canvas->request;
  zoomed.pane = pane;
  UovoLayer *line = uovo_curve_add(canvas->plot, &zoomed, curve, zoomed.scene->model, trajectory,
                                   ink, NULL, error);
  if (line)
    line->flags |= UOVO_LAYER_NO_RANGE;
  return line;
}

void uovo_canvas_send_back(const UovoCanvas *canvas, size_t first)
{
  GPtrArray *layers = canvas->plot->layers;
  for (guint i = (guint)first; i < layers->len; i++)
    g_ptr_array_insert(layers, (int)(i - first), g_ptr_array_steal_index(layers, i));
}

/* Half of one orbit, by one run. */
typedef struct {
  const UovoSceneRun *run;
  UovoStart start;
  double duration;
  char *key;
  UovoTrajectory *trajectory;
} Leg;

typedef struct {
  UovoWork parent;
  const UovoViewRequest *request;
  GPtrArray *unsolved;
} LegWork;

static void leg_clear(gpointer data)
{
  Leg *leg = data;
  g_free(leg->key);
  g_clear_pointer(&leg->trajectory, uovo_trajectory_unref);
}

/* An orbit that blows up, or meets the limit on steps, simply ends there. */
static void solve_leg(UovoWork *parent, size_t index)
{
  LegWork *work = (LegWork *)parent;
  const UovoScene *scene = work->request->scene;
  Leg *leg = work->unsolved->pdata[index];
  UovoRunSpec spec = uovo_start_spec(scene, leg->run);
  double longest =
      spec.h > 0 && !spec.strategy->uses_tolerance ? spec.h * MAX_ORBIT_STEPS : HUGE_VAL;
  double end = leg->start.t + CLAMP(leg->duration, -longest, longest);
  g_autoptr(UovoModel) model = uovo_model_restart(scene->model, leg->start.t, end, leg->start.y);
  UovoSolveOptions options = {.cancellable = work->request->cancellable,
                              .max_steps = MAX_ORBIT_STEPS + 1};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  if (run->status == UOVO_RUN_CANCELLED)
    return;
  leg->trajectory = uovo_trajectory_ref(run->trajectory);
  uovo_orbit_cache_store(scene, leg->key, leg->trajectory, NULL);
}

static void add_legs(GArray *legs, const UovoScene *scene, double duration)
{
  g_autofree char *kind = g_strdup_printf("orbit %a", duration);
  for (size_t i = 0; i < scene->n_runs; i++) {
    for (size_t index = 1; index < uovo_start_count(scene); index++) {
      Leg leg = {
          .run = &scene->runs[i], .start = uovo_start_at(scene, index), .duration = duration};
      leg.key = uovo_orbit_cache_key(scene, kind, leg.run, leg.start.t, leg.start.y);
      leg.trajectory = uovo_orbit_cache_find(scene, leg.key, NULL);
      g_array_append_val(legs, leg);
    }
  }
}

/* For a solution by equal steps that ends far above or below the picture. */
static void calm_flight(const UovoCanvas *canvas, UovoLayer *line, const UovoTrajectory *trajectory)
{
  const UovoPoint *points = uovo_layer_points(line);
  size_t length = uovo_layer_length(line);
  if (length == 0)
    return;
  double far = 20 * fmax(fmax(fabs(canvas->y_range[0]), fabs(canvas->y_range[1])), fabs(points->y));
  if (fabs(points[length - 1].y) <= far)
    return;
  while (fabs(points[line->range_length].y) <= far)
    line->range_length++;
  uovo_curve_join_wild_steps(line, trajectory);
}

bool uovo_canvas_add_orbits(const UovoCanvas *canvas, const UovoCurve *curve, double reach,
                            bool backwards, GError **error)
{
  const UovoScene *scene = canvas->request->scene;
  double duration = reach * (scene->model->t1 - scene->model->t0);
  g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(Leg));
  g_array_set_clear_func(legs, leg_clear);
  if (backwards)
    add_legs(legs, scene, -duration);
  add_legs(legs, scene, duration);

  g_autoptr(GPtrArray) unsolved = g_ptr_array_new();
  for (guint i = 0; i < legs->len; i++)
    if (!g_array_index(legs, Leg, i).trajectory)
      g_ptr_array_add(unsolved, &g_array_index(legs, Leg, i));
  LegWork work = {{.perform = solve_leg}, canvas->request, unsolved};
  uovo_parallel_for(&work.parent, unsolved->len, canvas->request->cancellable);
  if (g_cancellable_set_error_if_cancelled(canvas->request->cancellable, error))
    return false;

  for (guint i = 0; i < legs->len; i++) {
    const Leg *leg = &g_array_index(legs, Leg, i);
    UovoLayer *line =
        uovo_canvas_add_curve(canvas, curve, leg->trajectory, UOVO_RUN_INK(leg->run->style), error);
    if (!line)
      return false;
    if (leg->run->spec.strategy == &uovo_strategy_fixed && canvas->plot->x.time)
      calm_flight(canvas, line, leg->trajectory);
    line->size = 0.7;
    if (leg->duration != duration)
      line->opacity = 0.5;
  }
  return true;
}

/* Whether a point of the plane tells a start. */
static bool places_starts(const UovoPortrait *portrait)
{
  const int *axes = portrait->axes;
  if (axes[1] == UOVO_AXIS_RATE)
    return axes[0] >= 0;
  return axes[0] != UOVO_AXIS_QUANTITY && axes[1] != UOVO_AXIS_QUANTITY && axes[0] != axes[1];
}

void uovo_portrait_add_handles(const UovoPortrait *portrait, const UovoCanvas *canvas, size_t count)
{
  for (size_t index = 0; index < count && places_starts(portrait); index++) {
    UovoStart start = uovo_start_at(canvas->request->scene, index);
    double place[UOVO_CURVE_MAX_FORMULAS] = {0};
    for (size_t axis = 0; axis < 2; axis++)
      place[axis] =
          portrait->axes[axis] == UOVO_AXIS_TIME ? start.t : start.y[MAX(portrait->axes[axis], 0)];
    place_in_plane(&portrait->curve, start.t, place);
    UovoInk ink = index == 0 ? UOVO_INK(FOREGROUND) : UOVO_INK(MUTED);
    UovoLayer *handle = uovo_plot_add_handle(canvas->plot, ink, place[0], place[1], (int)index);
    handle->flags |= UOVO_LAYER_NO_RANGE;
    handle->size = index == 0 ? 1 : 0.75;
  }
}

bool uovo_portrait_react(const UovoPortrait *portrait, const UovoScene *scene,
                         const UovoGesture *gesture, UovoDocument *document, UovoGroup *pane)
{
  UovoStart start;
  if (!places_starts(portrait) || !uovo_start_of_gesture(scene, gesture, &start))
    return false;
  g_autofree double *y = g_memdup2(start.y, scene->model->n_states * sizeof(double));
  double place[2];
  uovo_gesture_place(gesture, place);
  for (size_t axis = 0; axis < 2; axis++) {
    if (portrait->axes[axis] >= 0)
      y[portrait->axes[axis]] = place[axis];
    else if (portrait->axes[axis] == UOVO_AXIS_TIME)
      start.t = place[axis];
  }
  start.y = y;
  return uovo_start_edit(scene, gesture, start, document, pane);
}
