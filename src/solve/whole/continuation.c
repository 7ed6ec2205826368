#include "solve/whole/search.h"

#include "solve/whole/mesh.h"

#include <math.h>

enum {
  MAX_STAGES = 120,
  MAX_STAGE_INTERVALS = 2000,
  PROBES = 9,
};

static const double FIRST_STRIDE = 10; /* the factor between strengths */
static const double LONGEST_STRIDE = 30;
static const double SHORTEST_STRIDE = 1.02;
static const double STAGE_TOLERANCE = 1e-4;

/* A strength at which no mode changes much across the interval. */
static double first_strength(const UovoSearch *search)
{
  const UovoEquations *equations = search->equations;
  const UovoModel *model = equations->model;
  size_t m = equations->m;
  g_autofree double *y = g_new0(double, (m * (m + 1)));
  double *jacobian = y + m;
  double span = model->t1 - model->t0;
  double largest = 0;
  for (int probe = 0; probe < PROBES; probe++) {
    double t = model->t0 + span * (probe + 0.5) / PROBES;
    if (search->curve)
      uovo_trajectory_at(search->curve, t, y);
    if (uovo_equations_jacobian(equations, 1, &t, y, jacobian) < 0)
      for (size_t i = 0; i < m * m; i++)
        largest = fmax(largest, fabs(jacobian[i]));
  }
  return fmin(0.1, 1 / (largest * fmax(fabs(span), span * span)));
}

/* Inner layers will narrow by up to @stride, so the steps are shortened where they are shortest. */
static GArray *sharpen(const UovoSearch *search, double stride)
{
  const GArray *mesh = search->mesh;
  const double *t = uovo_mesh_points(mesh);
  size_t n = mesh->len - 1;
  g_autofree double *steps = uovo_steps_new(mesh);
  uovo_steps_follow(steps, mesh, 1);
  size_t finest = 0;
  double least = fabs(t[n] - t[0]) / 30;
  for (size_t i = 2; i + 2 <= n; i++)
    if (steps[i] < least && steps[i] < steps[i - 2] && steps[i] < steps[i + 2]) {
      least = steps[i];
      finest = i;
    }
  for (size_t i = 1; finest > 0 && i < n; i++)
    if (fabs(t[i] - t[finest]) < 1.5 * least)
      steps[i] /= stride;
  return uovo_mesh_fit(mesh, steps, search->equations, search->limit);
}

/* Searches at @strength, and keeps the result only if it succeeds. */
static UovoWholeStatus advance(UovoSearch *search, double strength)
{
  g_auto(UovoSearch) stage = *search;
  bool moves = search->strength > 0;
  stage.mesh = moves ? sharpen(search, strength / search->strength) : g_array_copy(search->mesh);
  stage.curve = search->curve ? uovo_trajectory_ref(search->curve) : NULL;
  if (strength < 1) {
    double loosening = fmax(1, STAGE_TOLERANCE / search->tolerance.relative);
    stage.tolerance.relative *= loosening;
    stage.tolerance.absolute *= loosening;
    stage.limit = MIN(search->limit, MAX(MAX_STAGE_INTERVALS, 2 * (size_t)search->mesh->len));
  }
  size_t passes = uovo_mesh_history_length(search->history);
  search->equations->strength = strength;
  UovoWholeStatus status = uovo_search_run(&stage);
  search->equations->strength = 1;
  search->error = stage.error;
  search->where = stage.where;
  search->fault = stage.fault;
  if (status != UOVO_WHOLE_OK) {
    uovo_mesh_history_truncate(search->history, passes);
    return status;
  }
  uovo_search_set_mesh(search, g_steal_pointer(&stage.mesh));
  uovo_search_set_curve(search, g_steal_pointer(&stage.curve));
  search->strength = strength;
  return status;
}

UovoWholeStatus uovo_search_continue(UovoSearch *search)
{
  search->strength = 0;
  double first = first_strength(search);
  UovoWholeStatus status = advance(search, first);
  if (status == UOVO_WHOLE_DIVERGED)
    status = advance(search, first / 1000);
  if (status != UOVO_WHOLE_OK)
    return status;

  double stride = FIRST_STRIDE;
  int inaccurate = 0;
  for (int i = 0; i < MAX_STAGES && search->strength < 1; i++) {
    stride = fmin(stride, 1 / search->strength);
    double next = stride * search->strength;
    status = advance(search, next > 1 / SHORTEST_STRIDE ? 1 : next);
    stride = status == UOVO_WHOLE_OK ? fmin(pow(stride, 1.3), LONGEST_STRIDE) : pow(stride, 0.4);
    inaccurate += status == UOVO_WHOLE_INACCURATE || status == UOVO_WHOLE_UNSETTLED;
    if (status == UOVO_WHOLE_CANCELLED || stride < SHORTEST_STRIDE || inaccurate > 2)
      break;
  }
  return search->strength == 1 || status != UOVO_WHOLE_OK ? status : UOVO_WHOLE_DIVERGED;
}
