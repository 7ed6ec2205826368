/* After each step, Gauss-Newton corrections of least length lead back to the level set (Hairer,
 * Lubich and Wanner, Geometric Numerical Integration, IV.4). They come from a singular value
 * decomposition, because invariants may depend on each other, as H and L do on a circular orbit. */
#include "config.h"

#include "solve/projection.h"

#include "solve/arrays.h"
#include "solve/geometric/conservation.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  MAX_CORRECTIONS = 60,
  MAX_INVARIANTS = 64,
};

typedef struct {
  UovoStepper stepper;
  UovoStepper *inner;
  UovoConservation conservation;
  size_t n; /* invariants to keep */
  size_t chosen[MAX_INVARIANTS];
  double levels[MAX_INVARIANTS];
  double misses[MAX_INVARIANTS];  /* of the levels, by the step just tried */
  double checked[MAX_INVARIANTS]; /* the largest miss after which the equations were checked */
  double t;                       /* the end of the step just tried */
  double h;
  double *point;
  double *matrix;     /* unit gradients as rows, stored by columns */
  double *correction; /* first the distances to the level sets */
  double *work;
  size_t work_size;
  size_t accepted;
  bool noted;
} Projection;

/* Sets up the linearised conditions at the point. Returns the largest residual, in units of the
 * rounding error of its invariant. The @first point of a step is the method's own. */
static double linearise(Projection *self, bool first)
{
  size_t m = self->stepper.n_states;
  const double *values = uovo_evaluator_at(self->conservation.invariants, self->t, self->point);
  const double *gradients = uovo_evaluator_at(self->conservation.gradients, self->t, self->point);
  double worst = 0;
  for (size_t k = 0; k < self->n; k++) {
    const double *gradient = gradients + self->chosen[k] * m;
    double residual = self->levels[k] - values[self->chosen[k]];
    double steepness = uovo_euclidean_length(gradient, m);
    if (!isfinite(residual) || !isfinite(steepness))
      return NAN;
    if (first)
      self->misses[k] = fabs(residual);
    double size = fabs(self->levels[k]);
    for (size_t i = 0; i < m; i++) {
      self->matrix[i * self->n + k] = steepness > 0 ? gradient[i] / steepness : 0;
      size += fabs(gradient[i] * self->point[i]);
    }
    self->correction[k] = steepness > 0 ? residual / steepness : 0;
    worst = fmax(worst, fabs(residual) / (DBL_EPSILON * size + DBL_MIN));
  }
  return worst;
}

static bool find_correction(Projection *self)
{
  size_t m = self->stepper.n_states;
  if (self->n == 1) {
    double distance = self->correction[0];
    for (size_t i = 0; i < m; i++)
      self->correction[i] = distance * self->matrix[i];
    return true;
  }
  double singular_values[MAX_INVARIANTS];
  lapack_int rank;
  return LAPACKE_dgelss_work(LAPACK_COL_MAJOR, (lapack_int)self->n, (lapack_int)m, 1, self->matrix,
                             (lapack_int)self->n, self->correction, (lapack_int)MAX(m, self->n),
                             singular_values, 1e-7, &rank, self->work,
                             (lapack_int)self->work_size) == 0;
}

/* Corrects the increments, and leaves the step's end in `point`. */
static UovoStepStatus project(Projection *self, const double *y)
{
  size_t m = self->stepper.n_states;
  double *increments = self->stepper.increments;
  double last = INFINITY;
  for (int round = 0; round < MAX_CORRECTIONS; round++) {
    for (size_t i = 0; i < m; i++)
      self->point[i] = y[i] + increments[i];
    double residual = linearise(self, round == 0);
    if (isnan(residual))
      return UOVO_STEP_NOT_FINITE;
    if (residual <= 0.5)
      return UOVO_STEP_OK;
    double distance = uovo_euclidean_length(self->correction, self->n);
    if (!find_correction(self))
      return UOVO_STEP_SINGULAR;
    /* Cancellation inside an invariant's formula can keep the residual above its estimate. */
    if (residual >= last && distance > 0 &&
        distance <= 1e-7 * uovo_euclidean_length(self->point, m))
      return UOVO_STEP_OK;
    last = residual;
    for (size_t i = 0; i < m; i++)
      increments[i] += self->correction[i];
  }
  return UOVO_STEP_NO_CONVERGENCE;
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  Projection *self = (Projection *)stepper;
  UovoStepper *inner = self->inner;
  size_t m = stepper->n_states;
  UovoStepStatus status = inner->functions->step(inner, t, h, y);
  if (status != UOVO_STEP_OK)
    return status;
  stepper->max_growth = inner->max_growth;
  stepper->keep_growth = inner->keep_growth;
  memcpy(stepper->increments, inner->increments, m * sizeof(double));
  memcpy(stepper->gamma, inner->gamma, stepper->n_terms * m * sizeof(double));
  self->t = t + h;
  self->h = h;
  status = project(self, y);
  /* Spreading the correction evenly over the step keeps the dense output continuous. */
  for (size_t i = 0; stepper->n_terms > 0 && i < m; i++)
    stepper->gamma[i] += (stepper->increments[i] - inner->increments[i]) / h;
  return status;
}

static UovoStepStatus estimate(UovoStepper *stepper, double t, double h, const double *y,
                               double *error)
{
  UovoStepper *inner = ((Projection *)stepper)->inner;
  return inner->functions->estimate(inner, t, h, y, error);
}

/* Checks now and then, and whenever a step misses a level by more than those before, since the
 * equations may break an invariant during a part of the run only. */
static void note_false_invariants(Projection *self)
{
  UovoSolver *solver = self->stepper.solver;
  bool power_of_two = (self->accepted & (self->accepted - 1)) == 0;
  for (size_t k = 0; k < self->n; k++) {
    if (!power_of_two && self->misses[k] <= 2 * self->checked[k])
      continue;
    self->checked[k] = fmax(self->checked[k], self->misses[k]);
    if (uovo_conservation_holds(&self->conservation, self->chosen[k], self->t, self->h,
                                self->point))
      continue;
    self->noted = true;
    uovo_solver_note(solver,
                     _("The equations do not keep %s constant, so this projected run does not "
                       "solve them."),
                     solver->model->problem->invariants[self->chosen[k]]);
  }
}

static void restart(UovoStepper *stepper)
{
  UovoStepper *inner = ((Projection *)stepper)->inner;
  if (inner->functions->restart)
    inner->functions->restart(inner);
}

static void accept(UovoStepper *stepper)
{
  Projection *self = (Projection *)stepper;
  if (self->inner->functions->accept)
    self->inner->functions->accept(self->inner);

  self->accepted++;
  if (!self->noted)
    note_false_invariants(self);
}

static void clear(UovoStepper *stepper)
{
  Projection *self = (Projection *)stepper;
  uovo_stepper_free(self->inner);
  uovo_conservation_clear(&self->conservation);
  g_free(self->point);
  g_free(self->matrix);
  g_free(self->correction);
  g_free(self->work);
}

UovoStepper *uovo_projection_new(UovoSolver *solver, UovoStepper *inner)
{
  static const UovoStepperFunctions plain = {
      .step = step, .accept = accept, .restart = restart, .clear = clear};
  static const UovoStepperFunctions estimating = {
      .step = step, .estimate = estimate, .accept = accept, .restart = restart, .clear = clear};
  g_assert(inner->n_intervals == 1);
  const UovoModel *model = solver->model;
  Projection *self = (Projection *)uovo_stepper_new(
      sizeof(Projection), inner->functions->estimate ? &estimating : &plain, solver, 1,
      inner->n_terms);
  self->stepper.error_order = inner->error_order;
  self->stepper.guards_small = inner->guards_small;
  self->inner = inner;
  uovo_conservation_init(&self->conservation, model);

  const double *levels = uovo_evaluator_at(self->conservation.invariants, model->t0, model->y0);
  for (size_t i = 0; i < MIN(model->problem->n_invariants, MAX_INVARIANTS); i++) {
    if (solver->spec.project >> i & 1) {
      self->chosen[self->n] = i;
      self->levels[self->n++] = levels[i];
    }
  }
  size_t m = model->n_states;
  self->point = g_new0(double, m);
  self->matrix = g_new0(double, (m * self->n));
  self->correction = g_new0(double, m + self->n);
  self->work_size = 5 * (m + self->n);
  self->work = g_new0(double, self->work_size);
  return &self->stepper;
}
