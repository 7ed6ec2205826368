#include "config.h"

#include "views/portrait-3d.h"

#include "plot/label.h"
#include "plot/ticks.h"
#include "views/overlays.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  BOUND_SAMPLES = 20000, /* for each run */
  SHORT_NUMBER = 5,      /* characters */
};

/* In degrees: about the upright axis, and above the floor. */
static const double FIRST_TURN = 35;
static const double FIRST_TILT = 20;
static const double DEGREES_PER_PIXEL = 0.4;

/* Maps a box of values to the cube [-1, 1]^3, and that to the page, in parallel projection. */
typedef struct {
  UovoCurve curve;
  double centre[3];
  double radius[3];
  UovoTicks ticks[3];
  double right[3];
  double up[3];
  double towards[3]; /* the viewer */
} Camera;

static void camera_clear(Camera *camera)
{
  for (size_t i = 0; i < 3; i++)
    uovo_ticks_clear(&camera->ticks[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Camera, camera_clear)

static void project(const Camera *camera, const double cube[3], double page[2])
{
  double x = 0;
  double y = 0;
  for (size_t i = 0; i < 3; i++) {
    x += camera->right[i] * cube[i];
    y += camera->up[i] * cube[i];
  }
  page[0] = x;
  page[1] = y;
}

static void place(const UovoCurve *curve, G_GNUC_UNUSED double t,
                  double values[UOVO_CURVE_MAX_FORMULAS])
{
  const Camera *camera = (const Camera *)curve;
  double cube[3];
  for (size_t i = 0; i < 3; i++)
    cube[i] = (values[i] - camera->centre[i]) / camera->radius[i];
  project(camera, cube, values);
}

static double angle_of(const UovoGroup *pane, const char *key, double fallback)
{
  double degrees = uovo_group_get_double(pane, key, fallback);
  return isfinite(degrees) ? degrees : fallback;
}

static void aim(Camera *camera, const UovoGroup *pane)
{
  double turn = angle_of(pane, "turn", FIRST_TURN) * G_PI / 180;
  double tilt = angle_of(pane, "tilt", FIRST_TILT) * G_PI / 180;
  const double ahead[3] = {-sin(turn), cos(turn), 0};
  camera->right[0] = cos(turn);
  camera->right[1] = sin(turn);
  for (size_t i = 0; i < 3; i++) {
    camera->up[i] = sin(tilt) * ahead[i] + (i == 2 ? cos(tilt) : 0);
    camera->towards[i] = -cos(tilt) * ahead[i] + (i == 2 ? sin(tilt) : 0);
  }
}

static void widen(UovoEvaluator *formulas, const UovoTrajectory *trajectory, UovoStateBox *box)
{
  size_t length = uovo_trajectory_length(trajectory);
  for (size_t point = 0; point < length; point += length / BOUND_SAMPLES + 1) {
    const double *values = uovo_evaluator_at(formulas, uovo_trajectory_t(trajectory, point),
                                             uovo_trajectory_y(trajectory, point));
    for (size_t i = 0; i < 3 && isfinite(values[0] + values[1] + values[2]); i++) {
      box->low[i] = MIN(box->low[i], fmax(values[i], -1e300));
      box->high[i] = MAX(box->high[i], fmin(values[i], 1e300));
    }
  }
}

static bool has_long_numbers(const UovoTicks *ticks)
{
  for (guint i = 0; ticks->ticks && i < ticks->ticks->len; i++)
    if (g_utf8_strlen(g_array_index(ticks->ticks, UovoTick, i).label, -1) > SHORT_NUMBER)
      return true;
  return false;
}

/* Along the floor the numbers stand side by side, so long ones must be few. */
static void choose_ticks(UovoTicks *ticks, const UovoScale *scale, bool small, bool on_floor)
{
  uovo_ticks_choose(ticks, scale, small ? 1 / 3.5 : 1 / 6.0, false);
  if (!small && on_floor && has_long_numbers(ticks))
    uovo_ticks_choose(ticks, scale, 1 / 3.5, false);
}

/* Fits the box to the runs; to those that did not fail, if there are any. */
static void frame(Camera *camera, const UovoViewRequest *request, UovoEvaluator *formulas)
{
  const UovoScene *scene = request->scene;
  UovoStateBox box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
  for (int failed = 0; failed < 2 && box.low[0] > box.high[0]; failed++)
    for (size_t i = 0; i < scene->n_runs; i++)
      if (scene->runs[i].run && (scene->runs[i].run->status == UOVO_RUN_FAILED) == failed)
        widen(formulas, scene->runs[i].run->trajectory, &box);

  double widest = 0;
  for (size_t i = 0; i < 3; i++) {
    if (box.low[i] > box.high[i])
      box.low[i] = box.high[i] = 0;
    widest = fmax(widest, box.high[i] - box.low[i]);
  }
  for (size_t i = 0; i < 3; i++) {
    double middle = (box.low[i] + box.high[i]) / 2;
    double width = uovo_view_switch(request, "equal") ? widest : box.high[i] - box.low[i];
    if (!(width > 1e-12 * fabs(middle)))
      width = fmax(fabs(middle), 1);
    camera->radius[i] = 0.55 * width;
    camera->centre[i] = middle;
    UovoScale scale = {{middle - camera->radius[i], middle + camera->radius[i]}, {0, 1}, false};
    if (uovo_scale_is_sound(&scale))
      choose_ticks(&camera->ticks[i], &scale, request->height < 400, i < 2);
  }
}

static void append_corner(UovoLayer *layer, const Camera *camera, const double cube[3])
{
  double page[2];
  project(camera, cube, page);
  uovo_layer_append(layer, page[0], page[1]);
}

static size_t count_ticks(const Camera *camera, size_t axis)
{
  return camera->ticks[axis].ticks ? camera->ticks[axis].ticks->len : 0;
}

static const UovoTick *tick_at(const Camera *camera, size_t axis, size_t index)
{
  return &g_array_index(camera->ticks[axis].ticks, UovoTick, index);
}

static double tick_place(const Camera *camera, size_t axis, size_t index)
{
  return (tick_at(camera, axis, index)->value - camera->centre[axis]) / camera->radius[axis];
}

/* The line across a far wall at @place on @axis. */
static void append_rule(UovoLayer *layer, const Camera *camera, size_t wall, size_t axis,
                        double place)
{
  double cube[3];
  cube[wall] = camera->towards[wall] > 0 ? -1 : 1;
  cube[axis] = place;
  for (int end = -1; end <= 1; end += 2) {
    cube[3 - wall - axis] = end;
    append_corner(layer, camera, cube);
  }
  uovo_layer_break(layer);
}

/* The three walls that face the viewer, each with a grid. */
static void add_walls(UovoPlot *plot, const Camera *camera)
{
  UovoLayer *grid = uovo_plot_add_line(plot, UOVO_INK(FAINT), NULL);
  UovoLayer *edges = uovo_plot_add_line(plot, UOVO_INK(MUTED), NULL);
  grid->flags = edges->flags = UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;
  grid->size = edges->size = 0.45;
  for (size_t wall = 0; wall < 3; wall++) {
    for (size_t turn = 1; turn <= 2; turn++) {
      size_t axis = (wall + turn) % 3;
      append_rule(edges, camera, wall, axis, -1);
      append_rule(edges, camera, wall, axis, 1);
      for (size_t i = 0; i < count_ticks(camera, axis); i++)
        append_rule(grid, camera, wall, axis, tick_place(camera, axis, i));
    }
  }
}

/* The edge of the cube along which an axis is numbered, and the way out from it on the page. */
typedef struct {
  size_t axis;
  double cube[3];
  double out[2];
} Edge;

/* The floor's axes take its near edges, and the upright one the left edge. */
static Edge find_edge(const Camera *camera, size_t axis)
{
  Edge edge = {.axis = axis};
  for (size_t i = 0; i < 3; i++) {
    double side = axis == 2 ? -camera->right[i] : i == 2 ? -camera->towards[i] : camera->towards[i];
    edge.cube[i] = i == axis ? 0 : side > 0 ? 1 : -1;
  }
  double middle[2];
  project(camera, edge.cube, middle);
  double length = hypot(camera->right[axis], camera->up[axis]);
  double side = camera->up[axis] * middle[0] - camera->right[axis] * middle[1] > 0 ? 1 : -1;
  /* An axis that points at the viewer has no room for numbers, and NaN draws none. */
  double scale = length > 0.2 ? side / length : (double)NAN;
  edge.out[0] = scale * camera->up[axis];
  edge.out[1] = -scale * camera->right[axis];
  return edge;
}

static UovoLayer *add_text(UovoPlot *plot, const Camera *camera, Edge edge, double along,
                           double out, const char *text)
{
  double page[2];
  edge.cube[edge.axis] = along;
  project(camera, edge.cube, page);
  /* Numbers are wider than they are high. */
  UovoLayer *layer =
      uovo_plot_add_text(plot, UOVO_INK(FOREGROUND), page[0] + 1.4 * out * edge.out[0],
                         page[1] + out * edge.out[1], text);
  layer->flags |= UOVO_LAYER_NO_RANGE | UOVO_LAYER_CENTRED;
  return layer;
}

static void add_scales(UovoPlot *plot, const Camera *camera, double gap)
{
  for (size_t axis = 0; axis < 3; axis++) {
    Edge edge = find_edge(camera, axis);
    const char *offset = camera->ticks[axis].offset;
    g_autofree char *name = uovo_label_formula(camera->curve.formulas[axis]);
    g_autofree char *title = g_strjoin(" ", name, offset, NULL);
    add_text(plot, camera, edge, 0, 2.5 * gap, title)->size = 1.15;
    for (size_t i = 0; i < count_ticks(camera, axis); i++)
      add_text(plot, camera, edge, tick_place(camera, axis, i), gap,
               tick_at(camera, axis, i)->label)
          ->ink = UOVO_INK(MUTED);
  }
}

static void add_equilibria(const UovoCanvas *canvas, const Camera *camera)
{
  const UovoModel *model = canvas->request->scene->model;
  if (model->n_states != 3 || !model->problem->autonomous)
    return;
  int axes[3];
  UovoStateBox box = {0};
  for (size_t i = 0; i < 3; i++) {
    axes[i] = uovo_problem_find_state(model->problem, camera->curve.formulas[i]);
    if (axes[i] < 0 || box.high[axes[i]] > box.low[axes[i]])
      return;
    box.low[axes[i]] = camera->centre[i] - camera->radius[i];
    box.high[axes[i]] = camera->centre[i] + camera->radius[i];
  }
  g_autoptr(GArray) equilibria = uovo_equilibria_find(model, &box);
  /* Whole lines of equilibria would only clutter the box. */
  for (guint i = equilibria->len; i-- > 0;)
    if (g_array_index(equilibria, UovoEquilibrium, i).type == UOVO_EQUILIBRIUM_DEGENERATE)
      g_array_remove_index(equilibria, i);
  uovo_overlay_mark_equilibria(canvas, &camera->curve, axes, equilibria);
}

UovoFigure *uovo_portrait_3d_build(const UovoViewRequest *request, const char *const formulas[3],
                                   GError **error)
{
  const UovoModel *model = request->scene->model;
  const char *const list[] = {formulas[0], formulas[1], formulas[2], NULL};
  g_autoptr(UovoProgram) program = uovo_problem_compile(model->problem, list, error);
  if (!program)
    return NULL;
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, model->parameters, 1);
  g_auto(Camera) camera = {.curve = {.formulas = {formulas[0], formulas[1], formulas[2]},
                                     .place = place,
                                     .marks = uovo_view_switch(request, "marks")}};
  aim(&camera, request->pane);
  frame(&camera, request, evaluator);

  g_autoptr(UovoFigure) figure = uovo_figure_new();
  g_autofree char *summary = g_strdup_printf(_("A portrait of %s, %s and %s in three dimensions."),
                                             formulas[0], formulas[1], formulas[2]);
  uovo_figure_set_summary(figure, summary);
  UovoPlot *plot = uovo_figure_add_plot(figure, NULL, NULL);
  plot->x.hidden = plot->y.hidden = plot->equal_scales = plot->turns = true;
  uovo_axis_set_range(&plot->x, -2, 2);
  /* The height that the box can reach at this tilt, so that a turn does not change the scale. */
  double reach = fabs(camera.up[2]) + G_SQRT2 * fabs(camera.towards[2]);
  double gap = CLAMP(48 / fmin(request->width, request->height), 0.13, 0.3); /* for a number */
  uovo_axis_set_range(&plot->y, -reach + 0.15 - 3 * gap, reach + 0.05);
  add_walls(plot, &camera);

  UovoCanvas canvas;
  size_t first = plot->layers->len;
  if (!uovo_canvas_begin(&canvas, request, figure, &camera.curve, error))
    return NULL;
  for (size_t i = first; i < plot->layers->len; i++)
    if (uovo_plot_layer(plot, i)->kind == UOVO_LAYER_LINE)
      uovo_plot_layer(plot, i)->size = 0.6;
  if (uovo_view_switch(request, "orbits") &&
      !uovo_canvas_add_orbits(&canvas, &camera.curve, 1, false, error))
    return NULL;
  add_scales(plot, &camera, gap);
  if (uovo_view_switch(request, "equilibria"))
    add_equilibria(&canvas, &camera);
  return g_steal_pointer(&figure);
}

void uovo_portrait_3d_turn(UovoGroup *pane, double dx, double dy)
{
  double turn = remainder(angle_of(pane, "turn", FIRST_TURN) - DEGREES_PER_PIXEL * dx, 360);
  double tilt = CLAMP(angle_of(pane, "tilt", FIRST_TILT) + DEGREES_PER_PIXEL * dy, -90, 90);
  uovo_group_set_double(pane, "turn", round(10 * turn) / 10);
  uovo_group_set_double(pane, "tilt", round(10 * tilt) / 10);
}
