#include "config.h"

#include "views/overlays.h"

#include "analysis/bracket.h"
#include "expr/doubles.h"
#include "plot/contour.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>

enum {
  ARROW_SPACING = 36, /* pixels */
  GRID_SIDE = 140,
  N_SAMPLES = GRID_SIDE * GRID_SIDE,
  N_LEVELS = 12,
};

static const UovoLayerFlags BEHIND = UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;

/* One output of a function of the problem, over the plane. */
typedef struct {
  const UovoPortrait *portrait;
  UovoEvaluator *evaluator;
  double t;
  size_t output;
} Surface;

bool uovo_portrait_has_field(const UovoPortrait *portrait, const UovoProblem *problem)
{
  int low = MIN(portrait->axes[0], portrait->axes[1]);
  int high = MAX(portrait->axes[0], portrait->axes[1]);
  if (problem->n_states == 1)
    return low == UOVO_AXIS_TIME && high == 0;
  return problem->n_states == 2 && problem->autonomous && low == 0 && high == 1;
}

static const double *outputs_at(const Surface *surface, double x, double y)
{
  const double place[2] = {x, y};
  double t = surface->t;
  double states[2] = {0};
  for (size_t axis = 0; axis < 2; axis++) {
    int state = surface->portrait->axes[axis];
    *(state == UOVO_AXIS_TIME ? &t : &states[state]) = place[axis];
  }
  return uovo_evaluator_at(surface->evaluator, t, states);
}

static double value_at(const Surface *surface, double x, double y)
{
  return outputs_at(surface, x, y)[surface->output];
}

void uovo_overlay_field(const UovoCanvas *canvas, const UovoPortrait *portrait)
{
  const UovoModel *model = canvas->request->scene->model;
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  Surface surface = {portrait, f, model->t0, 0};
  UovoLayer *arrows = uovo_plot_add_arrows(canvas->plot, UOVO_INK(MUTED));
  arrows->flags |= BEHIND;
  arrows->opacity = 0.55;

  /* The lattice is tied to the origin, so that the arrows move with the picture in a pan. */
  int columns = CLAMP((int)(canvas->request->width / ARROW_SPACING) - 2, 6, 48);
  int rows = CLAMP((int)(canvas->request->height / ARROW_SPACING) - 2, 5, 36);
  double dx = (canvas->x_range[1] - canvas->x_range[0]) / columns;
  double dy = (canvas->y_range[1] - canvas->y_range[0]) / rows;
  for (int row = -1; row <= rows + 1; row++) {
    for (int column = -1; column <= columns + 1; column++) {
      double x = (floor(canvas->x_range[0] / dx) + column + 0.5) * dx;
      double y = (floor(canvas->y_range[0] / dy) + row + 0.5) * dy;
      const double *rates = outputs_at(&surface, x, y);
      double direction[2];
      for (size_t axis = 0; axis < 2; axis++)
        direction[axis] = portrait->axes[axis] == UOVO_AXIS_TIME ? 1 : rates[portrait->axes[axis]];
      if (isnormal(hypot(direction[0], direction[1])))
        uovo_layer_append_arrow(arrows, x, y, direction[0], direction[1]);
    }
  }
}

/* Samples @surface into @values. Uneven margins keep the samples off the axes and the diagonals,
 * where zeros like to lie. */
static UovoGrid sample(const UovoCanvas *canvas, const Surface *surface, double *values)
{
  double width = canvas->x_range[1] - canvas->x_range[0];
  double height = canvas->y_range[1] - canvas->y_range[0];
  UovoGrid grid = {GRID_SIDE,
                   GRID_SIDE,
                   {canvas->x_range[0] - 0.0313 * width, canvas->x_range[1] + 0.0347 * width},
                   {canvas->y_range[0] - 0.0371 * height, canvas->y_range[1] + 0.0293 * height},
                   values};
  for (int j = 0; j < GRID_SIDE; j++)
    for (int i = 0; i < GRID_SIDE; i++)
      values[j * GRID_SIDE + i] =
          value_at(surface, grid.x[0] + i * (grid.x[1] - grid.x[0]) / (GRID_SIDE - 1),
                   grid.y[0] + j * (grid.y[1] - grid.y[0]) / (GRID_SIDE - 1));
  return grid;
}

/* The modulus of a surface along a short line. */
typedef struct {
  UovoScalarFunction parent;
  const Surface *surface;
  UovoPoint centre;
  UovoPoint step;
} Cut;

static double signed_cut(const Cut *cut, double c)
{
  return value_at(cut->surface, cut->centre.x + c * cut->step.x, cut->centre.y + c * cut->step.y);
}

static double cut_at(UovoScalarFunction *function, double c)
{
  return fabs(signed_cut((Cut *)function, c));
}

static bool touches_zero(Cut *cut)
{
  double before = signed_cut(cut, -1);
  double after = signed_cut(cut, 1);
  double size = fabs(before + after);
  return before * after > 0 && cut_at(&cut->parent, 0) < 0.1 * size &&
         cut_at(&cut->parent, uovo_bracket_minimum(&cut->parent, -1, 1)) < 1e-9 * size &&
         signed_cut(cut, 0) * before >= 0;
}

/* A factor such as y^2 vanishes without a change of sign. Its zeros lie on the floor of a valley,
 * where the slope along a slanting line does change sign. */
static void append_double_zeros(UovoLayer *line, const Surface *surface, const UovoGrid *grid)
{
  Cut cut = {.parent = {cut_at},
             .surface = surface,
             .step = {0.83 * (grid->x[1] - grid->x[0]) / (GRID_SIDE - 1),
                      0.56 * (grid->y[1] - grid->y[0]) / (GRID_SIDE - 1)}};
  g_autofree double *slopes = g_new(double, N_SAMPLES);
  for (int j = 0; j < GRID_SIDE; j++) {
    for (int i = 0; i < GRID_SIDE; i++) {
      cut.centre.x = grid->x[0] + i * (grid->x[1] - grid->x[0]) / (GRID_SIDE - 1);
      cut.centre.y = grid->y[0] + j * (grid->y[1] - grid->y[0]) / (GRID_SIDE - 1);
      slopes[j * GRID_SIDE + i] = signed_cut(&cut, 0.01) - signed_cut(&cut, -0.01);
    }
  }
  UovoGrid valleys = *grid;
  valleys.values = slopes;
  uovo_layer_break(line);
  size_t first = uovo_layer_length(line);
  uovo_layer_append_contour(line, &valleys, 0);
  for (size_t i = first; i < uovo_layer_length(line); i++) {
    UovoPoint *point = &g_array_index(line->points, UovoPoint, i);
    cut.centre = *point;
    if (!touches_zero(&cut))
      point->x = point->y = NAN;
  }
}

/* The colour number @rank among those that no run has. */
static UovoInk spare_ink(const UovoScene *scene, size_t rank)
{
  size_t colour = 1;
  for (; colour < UOVO_N_COLOURS - 1; colour++) {
    bool taken = false;
    for (size_t i = 0; i < scene->n_runs; i++)
      taken |= scene->runs[i].style % UOVO_N_COLOURS == colour;
    if (!taken && rank-- == 0)
      break;
  }
  return UOVO_SERIES_INK(colour);
}

void uovo_overlay_nullclines(const UovoCanvas *canvas, const UovoPortrait *portrait)
{
  const UovoScene *scene = canvas->request->scene;
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(scene->model, UOVO_FUNCTION_RHS, 1);
  g_autofree double *values = g_new(double, N_SAMPLES);
  for (size_t state = 0; state < scene->model->n_states; state++) {
    Surface surface = {portrait, f, scene->model->t0, state};
    UovoGrid grid = sample(canvas, &surface, values);
    g_autofree char *label = g_strdup_printf("$%s' = 0$", scene->model->problem->states[state]);
    UovoLayer *line = uovo_plot_add_line(canvas->plot, spare_ink(scene, state), label);
    line->flags |= BEHIND;
    line->size = 0.8;
    line->dash = state == 0 ? UOVO_DASH_LONG : UOVO_DASH_DASH_DOT;
    uovo_layer_append_contour(line, &grid, 0);
    append_double_zeros(line, &surface, &grid);
  }
}

void uovo_overlay_levels(const UovoCanvas *canvas, const UovoPortrait *portrait)
{
  const UovoModel *model = canvas->request->scene->model;
  if (model->problem->n_invariants == 0)
    return;
  g_autoptr(UovoEvaluator) invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 1);
  g_autofree double *values = g_new(double, N_SAMPLES);
  UovoGrid grid = sample(canvas, &(Surface){portrait, invariants, model->t0, 0}, values);
  g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));
  for (size_t i = 0; i < N_SAMPLES; i += 3)
    if (isfinite(values[i]))
      g_array_append_val(sorted, values[i]);
  g_array_sort(sorted, uovo_doubles_compare);

  g_autofree char *name = uovo_label_formula(model->problem->invariants[0]);
  /* Translators: %s is the name of an invariant, such as H. */
  g_autofree char *label = g_strdup_printf(_("Levels of %s"), name);
  UovoLayer *line = uovo_plot_add_line(canvas->plot, UOVO_INK(MUTED), label);
  line->flags |= BEHIND;
  line->size = 0.45;
  line->opacity = 0.7;
  /* Levels by the area that they enclose spread the curves evenly, however fast H grows. */
  for (int level = 0; level < N_LEVELS && sorted->len > 0; level++) {
    double share = (1 - cos(G_PI * (level + 1) / (N_LEVELS + 1))) / 2;
    uovo_layer_append_contour(line, &grid,
                              g_array_index(sorted, double, (guint)(share * (sorted->len - 1))));
    uovo_layer_break(line);
  }
}
