#include "solve/whole/guess.h"

#include <lapacke.h>
#include <math.h>

enum {
  GUESS_INTERVALS = 512,
  MAX_ITERATIONS = 40,
};

/* A difference between the ends costs the reciprocal of this, so constants are preferred. */
static const double SLOPE_WEIGHT = 1e-3;

/* One step of least size towards the conditions. False when there is no more to gain. */
static bool approach_conditions(const UovoEquations *equations, double *ends, double *jacobian)
{
  size_t m = equations->m;
  g_autofree double *change = g_new0(double, 3 * m + 2 * m * m);
  double *singular_values = change + 2 * m;
  double *matrix = singular_values + m;
  if (!uovo_equations_conditions(equations, ends, change, jacobian))
    return false;
  for (size_t r = 0; r < m; r++)
    for (size_t c = 0; c < m; c++) {
      double at_end = jacobian[r * 2 * m + m + c];
      matrix[c * m + r] = jacobian[r * 2 * m + c] + at_end;
      matrix[(m + c) * m + r] = SLOPE_WEIGHT * at_end;
    }
  int rank = 0;
  if (LAPACKE_dgelss(LAPACK_COL_MAJOR, (int)m, 2 * (int)m, 1, matrix, (int)m, change, 2 * (int)m,
                     singular_values, 1e-12, &rank) != 0)
    return false;
  bool moved = false;
  for (size_t c = 0; c < m; c++) {
    double at_end = change[c] + SLOPE_WEIGHT * change[m + c];
    ends[c] -= change[c];
    ends[m + c] -= at_end;
    moved |= fabs(change[c]) + fabs(at_end) > 1e-9 * (fabs(ends[c]) + fabs(ends[m + c]));
  }
  return moved;
}

/* The states at the start, then those at the end. */
static double *find_ends(const UovoEquations *equations, double level)
{
  size_t m = equations->m;
  double *ends = g_new0(double, 2 * m);
  g_autofree double *jacobian = g_new0(double, 2 * m * m);
  for (size_t i = 0; i < 2 * m; i++)
    ends[i] = level;
  for (int i = 0; i < MAX_ITERATIONS; i++)
    if (!approach_conditions(equations, ends, jacobian))
      break;

  /* A derivative that no condition mentions takes the slope of its line. */
  for (size_t c = 0; c < m; c++) {
    if (equations->derivatives[c] < 0)
      continue;
    size_t d = (size_t)equations->derivatives[c];
    bool mentioned = false;
    for (size_t r = 0; r < 2 * m; r++)
      mentioned |= jacobian[r * m + d] != 0;
    if (!mentioned)
      ends[d] = ends[m + d] =
          (ends[m + c] - ends[c]) / (equations->model->t1 - equations->model->t0);
  }
  return ends;
}

/* Adds a parabola of this @height to the states that are no derivatives, and its slope to theirs.
 */
static void add_arch(const UovoEquations *equations, double height, double share, double *y)
{
  double span = equations->model->t1 - equations->model->t0;
  for (size_t c = 0; c < equations->m; c++) {
    int derivative = equations->derivatives[c];
    bool lowest = derivative >= 0;
    for (size_t other = 0; other < equations->m; other++)
      lowest &= equations->derivatives[other] != (int)c;
    if (lowest) {
      y[c] += 4 * height * share * (1 - share);
      y[derivative] += 4 * height * (1 - 2 * share) / span;
    }
  }
}

UovoTrajectory *uovo_guess_new(const UovoEquations *equations, double level)
{
  const UovoModel *model = equations->model;
  size_t m = equations->m;
  g_autofree double *ends = find_ends(equations, level);
  g_autofree double *y = g_new(double, m);
  g_autoptr(UovoEvaluator) given = uovo_model_evaluator(model, UOVO_FUNCTION_GUESS, 1);
  size_t n = given || level != 0 ? GUESS_INTERVALS : 1;
  UovoTrajectory *curve = uovo_trajectory_new(m);
  for (size_t i = 0; i <= n; i++) {
    double share = (double)i / (double)n;
    double t = i < n ? model->t0 + share * (model->t1 - model->t0) : model->t1;
    const double *values = given ? uovo_evaluator_at(given, t, NULL) : NULL;
    for (size_t c = 0; c < m; c++)
      y[c] = ends[c] + share * (ends[m + c] - ends[c]);
    add_arch(equations, level, share, y);
    for (size_t c = 0; values && c < m; c++)
      y[c] = isfinite(values[c]) ? values[c] : y[c];
    uovo_trajectory_append(curve, t, y, NULL, 0);
  }
  return curve;
}
