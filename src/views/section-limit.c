/* With two degrees of freedom and a section q = c, a point of the picture fixes all but the
 * momentum p of q. It is within reach when the least energy over p is no more than the problem's.
 */
#include "config.h"

#include "expr/doubles.h"
#include "plot/contour.h"
#include "plot/layout.h"
#include "views/section-setup.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  N_STATES = 4,
  N_TRIALS = 4,
  N_RAYS = 64,
  RAY_STEPS = 700,
  GRID_SIDE = 120,
};

typedef struct {
  const UovoSectionSetup *setup;
  UovoEvaluator *invariants;
  double t;
  double y[N_STATES];
  size_t momentum;
  double size; /* of the states */
  double energy;
} Shell;

/* The energy to spare at a point; NaN where H is not a parabola in the momentum. */
static double spare_energy(Shell *shell, double x, double y)
{
  shell->y[shell->setup->held[0]] = x;
  shell->y[shell->setup->held[1]] = y;
  double values[4];
  for (int i = 0; i < 4; i++) {
    shell->y[shell->momentum] = (i - 1) * shell->size;
    values[i] = uovo_evaluator_at(shell->invariants, shell->t, shell->y)[0];
  }
  double bend = values[0] - 2 * values[1] + values[2];
  double slope = (values[2] - values[0]) / 2;
  if (!(fabs(values[1] - 2 * values[2] + values[3] - bend) < 1e-6 * bend))
    return NAN;
  return shell->energy - (values[1] - slope * slope / (2 * bend));
}

/* The box around what is within reach of @centre, found along rays; false if one never leaves. */
static bool find_extent(Shell *shell, const double centre[2], double ranges[2][2])
{
  for (size_t axis = 0; axis < 2; axis++)
    ranges[axis][0] = ranges[axis][1] = centre[axis];
  for (int ray = 0; ray < N_RAYS; ray++) {
    double place[2];
    double distance = 1e-3 * shell->size;
    int steps = 0;
    do {
      place[0] = centre[0] + distance * cos(2 * G_PI * ray / N_RAYS);
      place[1] = centre[1] + distance * sin(2 * G_PI * ray / N_RAYS);
      distance *= 1.015;
    } while (!(spare_energy(shell, place[0], place[1]) < 0) && ++steps < RAY_STEPS);
    if (steps == RAY_STEPS)
      return false;
    for (size_t axis = 0; axis < 2; axis++) {
      ranges[axis][0] = fmin(ranges[axis][0], place[axis]);
      ranges[axis][1] = fmax(ranges[axis][1], place[axis]);
    }
  }
  return true;
}

static void shade(UovoFigure *figure, const UovoViewRequest *request, Shell *shell)
{
  double x[2];
  double y[2];
  if (uovo_view_x_range(request, x))
    uovo_figure_set_x_range(figure, x[0], x[1]);
  if (uovo_view_y_range(request, y))
    uovo_figure_set_y_range(figure, y[0], y[1]);
  uovo_figure_shown_ranges(figure, request->width, request->height, x, y);
  g_autofree double *values = g_new(double, ((size_t)GRID_SIDE * GRID_SIDE));
  double dx = 0.03 * (x[1] - x[0]);
  double dy = 0.03 * (y[1] - y[0]);
  UovoGrid grid = {GRID_SIDE, GRID_SIDE, {x[0] - dx, x[1] + dx}, {y[0] - dy, y[1] + dy}, values};
  for (int j = 0; j < GRID_SIDE; j++)
    for (int i = 0; i < GRID_SIDE; i++)
      values[j * GRID_SIDE + i] =
          spare_energy(shell, grid.x[0] + i * (grid.x[1] - grid.x[0]) / (GRID_SIDE - 1),
                       grid.y[0] + j * (grid.y[1] - grid.y[0]) / (GRID_SIDE - 1));
  UovoLayer *fill = uovo_plot_add_fill(uovo_figure_plot(figure, 0), UOVO_INK(MUTED),
                                       _("Out of reach at this energy"));
  fill->flags |= UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;
  fill->opacity = 0.15;
  uovo_layer_append_region(fill, &grid, 0);
}

/* The pair that is not on the axes, if the section is a level of its coordinate; or -1. */
static int hidden_pair(const UovoSectionSetup *setup, const UovoProblem *problem)
{
  for (int pair = 0; pair < 2; pair++) {
    int q = (int)problem->coordinates[1 - pair];
    int p = (int)problem->momenta[1 - pair];
    g_auto(GStrv) sides = g_strsplit(setup->equation, "=", 2);
    if (MIN(setup->held[0], setup->held[1]) == MIN(q, p) &&
        MAX(setup->held[0], setup->held[1]) == MAX(q, p) &&
        g_str_equal(g_strstrip(sides[0]), problem->states[problem->coordinates[pair]]))
      return pair;
  }
  return -1;
}

/* An H that is only watched may change along the orbits, and then it bounds nothing. Its rate is
 * tried at a few scattered points near @inside. */
static bool keeps_energy(const UovoModel *model, const double *inside, double size)
{
  g_autoptr(UovoEvaluator) field = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  g_autoptr(UovoEvaluator) gradients =
      uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANT_GRADIENTS, 1);
  for (size_t trial = 0; trial < N_TRIALS; trial++) {
    double y[N_STATES];
    for (size_t i = 0; i < N_STATES; i++)
      y[i] = inside[i] + 0.2 * size * remainder(G_SQRT2 * (double)(trial * N_STATES + i + 1), 1);
    const double *f = uovo_evaluator_at(field, model->t0, y);
    const double *gradient = uovo_evaluator_at(gradients, model->t0, y);
    double terms = 0;
    for (size_t i = 0; i < N_STATES; i++)
      terms += fabs(gradient[i] * f[i]);
    if (fabs(uovo_doubles_dot(N_STATES, gradient, f)) > 1e-9 * terms)
      return false;
  }
  return true;
}

void uovo_section_add_energy_limit(UovoFigure *figure, const UovoViewRequest *request,
                                   const UovoSectionSetup *setup, const double *inside)
{
  const UovoModel *model = request->scene->model;
  const UovoProblem *problem = model->problem;
  if (!setup->equation || !problem->has_energy || !problem->autonomous || problem->n_pairs != 2)
    return;
  int pair = hidden_pair(setup, problem);
  double level;
  if (pair < 0 || !uovo_model_number(model, strchr(setup->equation, '=') + 1, &level, NULL))
    return;
  g_autoptr(UovoEvaluator) invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 1);
  Shell shell = {setup, invariants, model->t0, {0}, problem->momenta[pair], 0, 0};
  shell.energy = uovo_evaluator_at(invariants, model->t0, model->y0)[0];
  shell.y[problem->coordinates[pair]] = level;
  for (size_t i = 0; i < N_STATES; i++)
    shell.size = fmax(shell.size, fabs(inside[i]));

  const double centre[2] = {inside[setup->held[0]], inside[setup->held[1]]};
  if (!keeps_energy(model, inside, shell.size) || isnan(spare_energy(&shell, centre[0], centre[1])))
    return;
  double ranges[2][2];
  if (find_extent(&shell, centre, ranges)) {
    UovoPlot *plot = uovo_figure_plot(figure, 0);
    for (size_t axis = 0; axis < 2; axis++) {
      double margin = 0.03 * (ranges[axis][1] - ranges[axis][0]);
      UovoAxis *shown = axis == 0 ? &plot->x : &plot->y;
      if (!shown->fixed)
        uovo_axis_set_range(shown, ranges[axis][0] - margin, ranges[axis][1] + margin);
    }
  }
  shade(figure, request, &shell);
}
