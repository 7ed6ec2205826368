#include "analysis/blob.h"

#include "analysis/probe.h"

#include <math.h>

enum {
  PROBE_STEPS = 600,
  MAX_HALVINGS = 20,
  N_COMPARISONS = 12,
};

static const double SHARE_OF_ORBIT = 0.09;
static const double MOST_OF_A_TURN = 1.7 * G_PI;

/* The time at which the orbit's direction in the plane has turned by most of a circle. */
static double time_of_turn(UovoModel *model, const UovoTrajectory *orbit,
                           const UovoBlobShape *shape)
{
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  g_autofree double *y = g_new0(double, model->n_states);
  double turned = 0;
  double last = NAN;
  double t = model->t1;
  for (size_t point = 1; point < uovo_trajectory_length(orbit); point++) {
    double from = uovo_trajectory_t(orbit, point - 1);
    for (int eighth = 0; eighth <= 8; eighth++) {
      t = from + eighth * (uovo_trajectory_t(orbit, point) - from) / 8;
      uovo_trajectory_inside(orbit, point, eighth / 8.0, y);
      const double *f = uovo_evaluator_at(evaluator, t, y);
      double angle =
          atan2(f[shape->states[1]] / shape->radii[1], f[shape->states[0]] / shape->radii[0]);
      turned += isnan(angle - last) ? 0 : fabs(remainder(angle - last, 2 * G_PI));
      last = angle;
      if (turned >= MOST_OF_A_TURN)
        return t;
    }
  }
  return t;
}

/* Whether f is anywhere near linear across the blob along one axis, as it is not near a pole. */
static bool is_tame(UovoModel *model, size_t state, double radius)
{
  size_t m = model->n_states;
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 4);
  for (size_t lane = 0; lane < 4; lane++) {
    f->t[lane] = model->t0;
    for (size_t i = 0; i < m; i++)
      f->in[i * f->stride + lane] = model->y0[i];
  }
  f->in[state * f->stride + 1] += radius;
  f->in[state * f->stride + 2] -= radius;
  uovo_evaluator_run(f);
  double bend = 0;
  double size = 0;
  for (size_t i = 0; i < m; i++) {
    const double *row = f->out + i * f->stride;
    bend += fabs(row[1] - 2 * row[0] + row[2]);
    size += fabs(row[0]) + fabs(row[1] - row[2]);
  }
  return bend <= 0.3 * size;
}

/* Whether the orbit from one end of the blob's axis stays within @spans of the problem's own. */
static bool stays_near(UovoModel *model, const UovoTrajectory *orbit, const UovoBlobShape *shape,
                       size_t state, double shift, const double spans[2], GCancellable *cancellable)
{
  g_autofree double *y = g_memdup2(model->y0, model->n_states * sizeof(double));
  g_autofree double *own = g_new(double, model->n_states);
  y[state] += shift;
  g_autoptr(UovoModel) shifted = uovo_model_restart(model, model->t0, shape->until, y);
  g_autoptr(UovoTrajectory) other = uovo_probe_solve(shifted, (size_t)2 * PROBE_STEPS, cancellable);
  for (int i = 1; i < N_COMPARISONS; i++) {
    double t = model->t0 + (shape->until - model->t0) * i / N_COMPARISONS;
    if (!uovo_trajectory_at(orbit, t, own))
      break;
    if (!uovo_trajectory_at(other, t, y))
      return false;
    for (size_t axis = 0; axis < 2; axis++)
      if (!(fabs(y[shape->states[axis]] - own[shape->states[axis]]) <= spans[axis]))
        return false;
  }
  return true;
}

UovoBlobShape uovo_blob_shape_choose(UovoModel *model, GCancellable *cancellable)
{
  const UovoProblem *problem = model->problem;
  UovoBlobShape shape = {.states = {0, 1}};
  if (problem->n_pairs > 0) {
    shape.states[0] = problem->coordinates[0];
    shape.states[1] = problem->momenta[0];
  }
  g_autoptr(UovoTrajectory) orbit = uovo_probe_solve(model, PROBE_STEPS, cancellable);
  for (size_t axis = 0; axis < 2; axis++) {
    double range[2];
    bool moves = uovo_probe_range(orbit, shape.states[axis], range) &&
                 range[1] - range[0] > 1e-9 * fabs(range[1]);
    shape.radii[axis] = moves ? range[1] - range[0] : fmax(fabs(model->y0[shape.states[axis]]), 1);
  }
  shape.until = time_of_turn(model, orbit, &shape);
  const double spans[2] = {shape.radii[0] / 2, shape.radii[1] / 2};
  for (size_t axis = 0; axis < 2; axis++) {
    size_t state = shape.states[axis];
    double *radius = &shape.radii[axis];
    *radius *= SHARE_OF_ORBIT;
    for (int i = 0; i < MAX_HALVINGS; i++) {
      if (is_tame(model, state, *radius) &&
          stays_near(model, orbit, &shape, state, *radius, spans, cancellable) &&
          stays_near(model, orbit, &shape, state, -*radius, spans, cancellable))
        break;
      *radius /= 2;
    }
  }
  return shape;
}
