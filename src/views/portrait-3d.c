#include "config.h"

#include "views/portrait-3d.h"

#include "views/overlays.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  BOUND_SAMPLES = 20000, /* for each run */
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
  double right[3];
  double up[3];
  double towards[3]; /* the viewer */
} Camera;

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
      box->low[i] = MIN(box->low[i], values[i]);
      box->high[i] = MAX(box->high[i], values[i]);
    }
  }
}

/* Fits the box, with round ends, to the runs; to those that did not fail, if there are any. */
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
    double unit = pow(10, floor(log10(width / 4)));
    unit *= width / unit > 20 ? 5 : 1;
    camera->radius[i] = ceil(width / 2 / unit + 0.25) * unit;
    camera->centre[i] = round(2 * middle / unit) * unit / 2;
  }
}

static void append_corner(UovoLayer *layer, const Camera *camera, const double cube[3])
{
  double page[2];
  project(camera, cube, page);
  uovo_layer_append(layer, page[0], page[1]);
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
      for (int line = -2; line <= 2; line++) {
        UovoLayer *layer = abs(line) == 2 ? edges : grid;
        double cube[3];
        cube[wall] = camera->towards[wall] > 0 ? -1 : 1;
        cube[(wall + turn) % 3] = line / 2.0;
        for (int end = -1; end <= 1; end += 2) {
          cube[(wall + 3 - turn) % 3] = end;
          append_corner(layer, camera, cube);
        }
        uovo_layer_break(layer);
      }
    }
  }
}

static void add_text(UovoPlot *plot, const Camera *camera, const double cube[3], UovoInk ink,
                     const char *text, double size)
{
  double page[2];
  project(camera, cube, page);
  UovoLayer *layer = uovo_plot_add_text(plot, ink, page[0], page[1], text);
  layer->flags |= UOVO_LAYER_NO_RANGE;
  layer->size = size;
}

/* The floor's axes are labelled along its near edges, and the upright one along the left edge. */
static void add_scales(UovoPlot *plot, const Camera *camera)
{
  for (size_t axis = 0; axis < 3; axis++) {
    double edge[3];
    for (size_t i = 0; i < 3; i++)
      edge[i] = (axis == 2 ? -camera->right[i]
                 : i == 2  ? -camera->towards[i]
                           : camera->towards[i]) > 0
                    ? 1
                    : -1;
    for (int mark = -1; mark <= 1; mark++) {
      double cube[3];
      for (size_t i = 0; i < 3; i++)
        cube[i] = i == axis ? mark / 2.0 : edge[i] * (i == 2 ? 1 : mark == 0 ? 1.3 : 1.12);
      g_autofree char *text =
          mark == 0
              ? uovo_label_formula(camera->curve.formulas[axis])
              : uovo_label_number(camera->centre[axis] + cube[axis] * camera->radius[axis], 4);
      add_text(plot, camera, cube, mark == 0 ? UOVO_INK(FOREGROUND) : UOVO_INK(MUTED), text,
               mark == 0 ? 1.1 : 0.85);
    }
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
  Camera camera = {.curve = {.formulas = {formulas[0], formulas[1], formulas[2]},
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
  uovo_axis_set_range(&plot->x, -1.85, 1.85);
  uovo_axis_set_range(&plot->y, -1.7, 1.6);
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
  add_scales(plot, &camera);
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
