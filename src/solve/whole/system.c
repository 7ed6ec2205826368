#include "solve/whole/system.h"

#include "solve/room.h"

#include <math.h>
#include <string.h>

UovoSystem *uovo_system_new(const UovoEquations *equations, const GArray *mesh)
{
  size_t m = equations->m;
  size_t n = mesh->len - 1;
  size_t stages = equations->tableau ? equations->tableau->stages : 0;
  UovoSystem *system = g_new0(UovoSystem, 1);
  system->equations = equations;
  system->m = m;
  system->n = n;
  system->n_nodes = n + 1 + n * stages;
  system->first_slope = stages > 0 ? n + 1 : 0;

  size_t slopes = system->n_nodes - system->first_slope;
  system->t = g_new(double, system->n_nodes);
  system->y = g_new0(double, (system->n_nodes * m));
  system->f = g_new(double, (slopes * m));
  system->jacobians = uovo_room_new(slopes * m * m, sizeof(double));
  system->conditions = g_new(double, 2 * m * (m + 1));
  memcpy(system->t, mesh->data, (n + 1) * sizeof(double));
  equations->scheme->prepare(system);

  const UovoModel *model = equations->model;
  system->band =
      uovo_band_new(m, n, model->y0 ? NULL : model->problem->condition_sides, system->rows);
  return system;
}

void uovo_system_free(UovoSystem *system)
{
  g_free(system->t);
  g_free(system->y);
  g_free(system->f);
  g_free(system->jacobians);
  g_free(system->conditions);
  uovo_band_free(system->band);
  g_free(system->rows);
  g_free(system->stage_matrices);
  g_free(system->stage_pivots);
  g_free(system->sensitivities);
  g_free(system);
}

void uovo_system_sample(const UovoSystem *system, const UovoTrajectory *curve, double *y)
{
  size_t last = uovo_trajectory_length(curve) - 1;
  double start = uovo_trajectory_t(curve, 0);
  double stretch = (uovo_trajectory_t(curve, last) - start) / (system->t[system->n] - system->t[0]);
  bool same = start == system->t[0] && stretch == 1;
  size_t point = 0;
  double from = start;
  double to = start;
  for (size_t node = 0; node < system->n_nodes; node++) {
    double t = same ? system->t[node] : start + (system->t[node] - system->t[0]) * stretch;
    if (point == 0 || (t - from) * (t - to) > 0) {
      point = MAX(uovo_trajectory_locate(curve, t), 1);
      from = uovo_trajectory_t(curve, point - 1);
      to = uovo_trajectory_t(curve, point);
    }
    uovo_trajectory_inside(curve, point, (t - from) / (to - from), y + node * system->m);
  }
}

static bool evaluate_conditions(UovoSystem *system, const double *y, double *residuals,
                                double *jacobian)
{
  size_t m = system->m;
  double *ends = system->conditions + 2 * m * m;
  memcpy(ends, y, m * sizeof(double));
  memcpy(ends + m, y + system->n * m, m * sizeof(double));
  system->fault = (UovoFault){system->t[0], -1};
  return uovo_equations_conditions(system->equations, ends, residuals, jacobian);
}

/* Notes the place of output @index, if it is not -1, where each equation has @width outputs. */
static bool is_sound(UovoSystem *system, ptrdiff_t index, size_t width)
{
  if (index < 0)
    return true;
  size_t equation = (size_t)index / width;
  system->fault = (UovoFault){system->t[system->first_slope + equation / system->m],
                              (int)(equation % system->m)};
  return false;
}

bool uovo_system_residual(UovoSystem *system, const double *y, double *residual)
{
  size_t first = system->first_slope;
  ptrdiff_t fault = uovo_equations_rhs(system->equations, system->n_nodes - first,
                                       system->t + first, y + first * system->m, system->f);
  if (!is_sound(system, fault, 1) || !evaluate_conditions(system, y, residual, NULL))
    return false;
  system->equations->scheme->residual(system, y, residual);
  return true;
}

UovoWholeStatus uovo_system_factor(UovoSystem *system)
{
  const UovoEquations *equations = system->equations;
  size_t m = system->m;
  size_t first = system->first_slope;
  ptrdiff_t fault = uovo_equations_jacobian(equations, system->n_nodes - first, system->t + first,
                                            system->y + first * m, system->jacobians);
  if (!is_sound(system, fault, m) ||
      !evaluate_conditions(system, system->y, NULL, system->conditions))
    return UOVO_WHOLE_NOT_FINITE;

  uovo_band_zero(system->band);
  for (size_t row = 0; row < m; row++)
    for (size_t j = 0; j < 2 * m; j++)
      if (system->conditions[row * 2 * m + j] != 0)
        uovo_band_set(system->band, row, j < m ? j : system->n * m + j - m,
                      system->conditions[row * 2 * m + j]);
  equations->statistics->factorisations++;
  bool regular = equations->scheme->linearise(system) &&
                 uovo_band_factor(system->band, equations->cancellable);
  if (g_cancellable_is_cancelled(equations->cancellable))
    return UOVO_WHOLE_CANCELLED;
  return regular ? UOVO_WHOLE_OK : UOVO_WHOLE_SINGULAR;
}

void uovo_system_solve(const UovoSystem *system, double *vector)
{
  const UovoScheme *scheme = system->equations->scheme;
  if (scheme->condense)
    scheme->condense(system, vector);
  uovo_band_solve(system->band, vector);
  if (scheme->expand)
    scheme->expand(system, vector);
}

/* One state at the inner nodes of interval @i, from the polynomial through the nearest mesh points.
 * Slopes are left out, because stiffness magnifies their errors. */
static void interpolate_points(const UovoSystem *system, size_t i, size_t state, double *values)
{
  const UovoEquations *equations = system->equations;
  size_t count = MIN(equations->n_nodes, system->n + 1);
  size_t first = MIN(i - MIN(i, count / 2), system->n + 1 - count);
  double x[G_N_ELEMENTS(equations->nodes)];
  double differences[G_N_ELEMENTS(equations->nodes)];
  for (size_t l = 0; l < count; l++) {
    x[l] = (system->t[first + l] - system->t[i - 1]) / (system->t[i] - system->t[i - 1]);
    differences[l] = system->y[(first + l) * system->m + state];
  }
  for (size_t level = 1; level < count; level++)
    for (size_t l = count - 1; l >= level; l--)
      differences[l] = (differences[l] - differences[l - 1]) / (x[l] - x[l - level]);
  for (size_t node = 1; node + 1 < equations->n_nodes; node++) {
    values[node] = 0;
    for (size_t l = count; l-- > 0;)
      values[node] = values[node] * (equations->nodes[node] - x[l]) + differences[l];
  }
}

static void find_dense_terms(const UovoSystem *system, size_t i, double *gamma)
{
  const UovoEquations *equations = system->equations;
  size_t m = system->m;
  size_t count = equations->n_nodes;
  double per_h = 1 / (system->t[i] - system->t[i - 1]);
  double values[G_N_ELEMENTS(equations->nodes)];
  for (size_t state = 0; state < m; state++) {
    if (equations->node_stages) {
      const double *stages = system->y + (system->n + 1 + (i - 1) * equations->tableau->stages) * m;
      for (size_t node = 1; node + 1 < count; node++)
        values[node] = stages[equations->node_stages[node] * m + state];
    } else {
      interpolate_points(system, i, state, values);
    }
    values[count - 1] = system->y[i * m + state];
    double start = system->y[(i - 1) * m + state];
    for (size_t j = 0; j + 1 < count; j++) {
      double sum = 0;
      for (size_t node = 1; node < count; node++)
        sum += equations->node_weights[j * count + node] * (values[node] - start);
      gamma[j * m + state] = sum * per_h;
    }
  }
}

UovoTrajectory *uovo_system_curve(const UovoSystem *system)
{
  size_t n_terms = system->equations->n_nodes - 1;
  g_autofree double *gamma = g_new(double, n_terms * system->m);
  UovoTrajectory *curve = uovo_trajectory_new(system->m);
  uovo_trajectory_append(curve, system->t[0], system->y, NULL, 0);
  for (size_t i = 1; i <= system->n; i++) {
    find_dense_terms(system, i, gamma);
    uovo_trajectory_append(curve, system->t[i], system->y + i * system->m, gamma, n_terms);
  }
  return curve;
}
