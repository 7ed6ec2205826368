#include "solve/whole/mesh.h"

#include <float.h>
#include <math.h>

enum {
  /* Multistep rows lose accuracy when every step differs, so they get runs of equal steps. */
  MULTISTEP_CELL = 5,
  FEWEST_CELLS = 5,
};

/* How fast steps may grow, per unit of length. A symmetric method damps nothing on long steps, so a
 * layer's tail must die out while the steps are still short. Higher orders follow it for longer. */
static const double MULTISTEP_GRADE = 0.0525;
static const double GRADE_PER_ORDER = 0.05;
static const double STEEPEST_GRADE = 0.6;
static const double SHORTEST_STEP = 64 * DBL_EPSILON; /* relative to t */

GArray *uovo_mesh_new(const double *points, size_t n)
{
  GArray *mesh = g_array_sized_new(false, false, sizeof(double), (guint)n + 1);
  return g_array_append_vals(mesh, points, (guint)n + 1);
}

static void append(GArray *mesh, double t)
{
  g_array_append_val(mesh, t);
}

/* Divides the stretch from the last point to @end into @parts. */
static void append_even(GArray *mesh, double end, size_t parts)
{
  double start = uovo_mesh_points(mesh)[mesh->len - 1];
  for (size_t i = 1; i < parts; i++)
    append(mesh, start + (end - start) * (double)i / (double)parts);
  append(mesh, end);
}

GArray *uovo_mesh_even(const UovoModel *model, size_t n)
{
  GArray *mesh = uovo_mesh_new(&model->t0, 0);
  append_even(mesh, model->t1, n);
  return mesh;
}

GArray *uovo_mesh_of_curve(const UovoTrajectory *curve)
{
  GArray *mesh = g_array_new(false, false, sizeof(double));
  for (size_t i = 0; i < uovo_trajectory_n_pieces(curve); i++) {
    UovoPiece piece = uovo_trajectory_piece(curve, i);
    g_array_append_vals(mesh, piece.t, (guint)piece.length);
  }
  return mesh;
}

void uovo_mesh_halve(GArray *mesh)
{
  size_t n = mesh->len - 1;
  g_array_set_size(mesh, 2 * (guint)n + 1);
  double *t = &g_array_index(mesh, double, 0);
  for (size_t i = n; i > 0; i--) {
    double end = t[i];
    t[2 * i - 1] = (t[i - 1] + end) / 2;
    t[2 * i] = end;
  }
}

void uovo_mesh_adopt(GArray *mesh, const UovoModel *model)
{
  g_autoptr(GArray) old = g_array_copy(mesh);
  const double *t = uovo_mesh_points(old);
  size_t n = old->len - 1;
  double stretch = (model->t1 - model->t0) / (t[n] - t[0]);
  double direction = copysign(1, model->t1 - model->t0);
  g_array_set_size(mesh, 0);
  append(mesh, model->t0);
  size_t next = 0;
  for (size_t i = 1; i <= n; i++) {
    double point = i < n ? model->t0 + (t[i] - t[0]) * stretch : model->t1;
    double margin = fabs((t[i] - t[i - 1]) * stretch) / 4;
    /* A jump that is close by takes the point's place. */
    while (next < model->n_switches && (model->switches[next] - point) * direction < margin)
      append(mesh, model->switches[next++]);
    if (i == n || (point - uovo_mesh_points(mesh)[mesh->len - 1]) * direction >= margin)
      append(mesh, point);
  }
}

double *uovo_steps_new(const GArray *mesh)
{
  double *steps = g_new(double, mesh->len);
  for (size_t i = 0; i < mesh->len; i++)
    steps[i] = HUGE_VAL;
  return steps;
}

void uovo_steps_follow(double *steps, const GArray *mesh, double factor)
{
  const double *t = uovo_mesh_points(mesh);
  for (size_t i = 1; i < mesh->len; i++)
    uovo_steps_limit(steps, i, factor * fabs(t[i] - t[i - 1]));
}

static size_t cell_of(const UovoEquations *equations)
{
  return equations->min_intervals > 1 ? MULTISTEP_CELL : 1;
}

static void grade(const GArray *mesh, double *steps, const UovoEquations *equations)
{
  const double *t = uovo_mesh_points(mesh);
  size_t n = mesh->len - 1;
  double slope = cell_of(equations) > 1 ? MULTISTEP_GRADE
                                        : fmin(GRADE_PER_ORDER * equations->order, STEEPEST_GRADE);
  double longest =
      fabs(t[n] - t[0]) / (double)MAX(equations->min_intervals, FEWEST_CELLS * cell_of(equations));
  for (size_t i = 0; i <= n; i++) {
    double shortest = SHORTEST_STEP * fabs(t[i]) + longest * 1e-100;
    steps[i] = MAX(MIN(steps[i], longest), shortest);
  }
  for (size_t i = 1; i <= n; i++)
    steps[i] = MIN(steps[i], steps[i - 1] + slope * fabs(t[i] - t[i - 1]));
  for (size_t i = n; i > 0; i--)
    steps[i - 1] = MIN(steps[i - 1], steps[i] + slope * fabs(t[i] - t[i - 1]));
}

/* How many steps fit into each interval, summed from the start, if they vary linearly across it. */
static double *count_steps(const GArray *mesh, const double *steps)
{
  const double *t = uovo_mesh_points(mesh);
  double *counts = g_new0(double, mesh->len);
  for (size_t i = 1; i < mesh->len; i++) {
    double change = (steps[i] - steps[i - 1]) / steps[i - 1];
    double shape = fabs(change) < 1e-6 ? 1 : log(steps[i] / steps[i - 1]) / change;
    counts[i] = counts[i - 1] + fabs(t[i] - t[i - 1]) / steps[i - 1] * shape;
  }
  return counts;
}

/* Where the share @part of interval @i's steps has been taken. It is measured from the end with the
 * shorter steps, where it must be the more exact. */
static double place(const double *t, const double *steps, size_t i, double part)
{
  bool forwards = steps[i - 1] <= steps[i];
  size_t near = forwards ? i - 1 : i;
  size_t far = forwards ? i : i - 1;
  double change = steps[far] / steps[near] - 1;
  double share = forwards ? part : 1 - part;
  double fraction = change < 1e-6 ? share : expm1(share * log1p(change)) / change;
  return t[near] + fraction * (t[far] - t[near]);
}

GArray *uovo_mesh_fit(const GArray *mesh, double *steps, const UovoEquations *equations,
                      size_t limit)
{
  const UovoModel *model = equations->model;
  const double *t = uovo_mesh_points(mesh);
  size_t n = mesh->len - 1;
  size_t cell = cell_of(equations);
  grade(mesh, steps, equations);
  g_autofree double *counts = count_steps(mesh, steps);
  double cells_per_step = fmin(1, (double)limit / counts[n]) / (double)cell;

  GArray *fitted = uovo_mesh_new(t, 0);
  size_t next_switch = 0;
  for (size_t from = 0, to = 1; to <= n; to++) {
    bool at_switch = next_switch < model->n_switches && t[to] == model->switches[next_switch];
    if (to < n && !at_switch)
      continue;
    next_switch += at_switch;
    /* On an even number of long steps, a symmetric method can be nearly singular. */
    size_t cells = (size_t)ceil((counts[to] - counts[from]) * cells_per_step - 1e-6) | 1;
    for (size_t k = 1, i = from + 1; k < cells; k++) {
      double count = counts[from] + (counts[to] - counts[from]) * (double)k / (double)cells;
      while (i < to && counts[i] < count)
        i++;
      append_even(fitted, place(t, steps, i, (count - counts[i - 1]) / (counts[i] - counts[i - 1])),
                  cell);
    }
    append_even(fitted, t[to], cell);
    from = to;
  }
  return fitted;
}
