#include "solve/geometric/fixed-point.h"

#include "solve/arrays.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  MAX_PLAIN_ITERATIONS = 80,
  MAX_NEWTON_ITERATIONS = 30,
};

/* A relative correction below this that no longer falls is the noise of evaluating G. */
static const double NOISE = 1e-11;

struct UovoFixedPoint {
  UovoStepper *stepper;
  size_t n;
  UovoFixedPointMap map;
  const double *base;
  bool noisy; /* small components were seen to carry the rounding errors of large ones */
  double *guess;
  double *image;
  double *correction;
  double *matrix; /* by columns */
  lapack_int *pivots;
};

UovoFixedPoint *uovo_fixed_point_new(UovoStepper *stepper, size_t n_unknowns)
{
  UovoFixedPoint *self = g_new0(UovoFixedPoint, 1);
  self->stepper = stepper;
  self->n = n_unknowns;
  self->guess = g_new0(double, n_unknowns);
  self->image = g_new0(double, n_unknowns);
  self->correction = g_new0(double, n_unknowns);
  self->matrix = g_new0(double, (n_unknowns * n_unknowns));
  self->pivots = g_new0(lapack_int, n_unknowns);
  return self;
}

void uovo_fixed_point_free(UovoFixedPoint *iteration)
{
  if (!iteration)
    return;
  g_free(iteration->guess);
  g_free(iteration->image);
  g_free(iteration->correction);
  g_free(iteration->matrix);
  g_free(iteration->pivots);
  g_free(iteration);
}

/* The size given to a component near zero, which inherits the rounding errors of the others. */
static double least_size(const UovoFixedPoint *self, const double *x)
{
  double largest = 0;
  for (size_t i = 0; i < self->n; i++)
    largest = MAX(largest, fabs(self->base[i]) + fabs(x[i]));
  double harmless = self->noisy ? HUGE_VAL : uovo_harmless_size(self->stepper->solver->spec.atol);
  return MIN(1e-3 * largest, harmless) + DBL_MIN;
}

/* The largest relative change in a component. */
typedef struct {
  double size; /* with none smaller than least_size() */
  double own;
} Change;

static const Change NO_CHANGE_YET = {INFINITY, INFINITY};

/* Adds the correction to @x. */
static Change correct(const UovoFixedPoint *self, double *x)
{
  for (size_t i = 0; i < self->n; i++)
    x[i] += self->correction[i];
  double least = least_size(self, x);
  Change change = {0};
  for (size_t i = 0; i < self->n; i++) {
    double size = fabs(self->base[i]) + fabs(x[i]);
    change.size = MAX(change.size, fabs(self->correction[i]) / (size + least));
    change.own = MAX(change.own, fabs(self->correction[i]) / (size + DBL_MIN));
  }
  return change;
}

/* A component may be small only because of its units, so the iteration goes on while one gains. */
static bool still_gains(Change change, Change earlier)
{
  return change.own > 4 * DBL_EPSILON && change.own < earlier.own / 2;
}

/* Sets the correction to G(x) - x. */
static bool find_residual(UovoFixedPoint *self, const double *x)
{
  self->map(self->stepper, x, self->correction);
  self->stepper->solver->statistics.iterations++;
  for (size_t i = 0; i < self->n; i++)
    self->correction[i] -= x[i];
  return uovo_all_finite(self->correction, self->n);
}

/* Corrections of an oscillatory problem rise and fall by turns, so each is compared with the one
 * two iterations before. */
static bool iterate_plainly(UovoFixedPoint *self, double *x)
{
  Change last = NO_CHANGE_YET;
  Change before = NO_CHANGE_YET;
  for (int i = 0; i < MAX_PLAIN_ITERATIONS && find_residual(self, x); i++) {
    Change change = correct(self, x);
    double size = change.size;
    if ((size <= DBL_EPSILON / 8 || (size >= before.size && size <= NOISE)) &&
        !still_gains(change, before))
      return true;
    if (i >= 3 && size > 0.4 * before.size && size > NOISE)
      return false;
    before = last;
    last = change;
  }
  return false;
}

/* Factors I - G'(x), given the residual at @x. */
static UovoStepStatus factor(UovoFixedPoint *self, double *x)
{
  size_t n = self->n;
  double least = least_size(self, x);
  for (size_t j = 0; j < n; j++) {
    double kept = x[j];
    double size = fabs(self->base[j]) + fabs(kept) + least;
    double delta = sqrt(DBL_EPSILON) * (size > DBL_MIN ? size : 1);
    x[j] += delta;
    self->map(self->stepper, x, self->image);
    x[j] = kept;
    for (size_t i = 0; i < n; i++)
      self->matrix[j * n + i] = (i == j) - (self->image[i] - x[i] - self->correction[i]) / delta;
  }
  if (!uovo_all_finite(self->matrix, n * n))
    return UOVO_STEP_NO_CONVERGENCE;
  self->stepper->solver->statistics.jacobians++;
  self->stepper->solver->statistics.factorisations++;
  lapack_int order = (lapack_int)n;
  return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, order, order, self->matrix, order, self->pivots)
             ? UOVO_STEP_SINGULAR
             : UOVO_STEP_OK;
}

static UovoStepStatus iterate_newton(UovoFixedPoint *self, double *x)
{
  lapack_int order = (lapack_int)self->n;
  Change last = NO_CHANGE_YET;
  bool stale = true;
  int setbacks = 0;
  for (int i = 0; i < MAX_NEWTON_ITERATIONS; i++) {
    if (!find_residual(self, x))
      return i == 0 ? UOVO_STEP_NOT_FINITE : UOVO_STEP_NO_CONVERGENCE;
    UovoStepStatus status = stale ? factor(self, x) : UOVO_STEP_OK;
    if (status != UOVO_STEP_OK)
      return status;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', order, 1, self->matrix, order, self->pivots,
                        self->correction, order);
    Change change = correct(self, x);
    double size = change.size;
    if ((size <= DBL_EPSILON || (size >= last.size / 2 && size <= NOISE)) &&
        !still_gains(change, last))
      return UOVO_STEP_OK;
    /* An iteration that wanders may still hit a root, but not the one that continues the orbit. */
    if (size >= last.size && size > NOISE && ++setbacks > 3)
      break;
    stale = size > 1e-4;
    last = change;
  }
  return UOVO_STEP_NO_CONVERGENCE;
}

static UovoStepStatus iterate(UovoFixedPoint *self, double *x)
{
  if (iterate_plainly(self, x))
    return UOVO_STEP_OK;
  memcpy(x, self->guess, self->n * sizeof *x);
  return iterate_newton(self, x);
}

UovoStepStatus uovo_fixed_point_solve(UovoFixedPoint *iteration, UovoFixedPointMap map,
                                      const double *base, double *x)
{
  iteration->map = map;
  iteration->base = base;
  memcpy(iteration->guess, x, iteration->n * sizeof *x);
  UovoStepStatus status = iterate(iteration, x);
  if (status == UOVO_STEP_OK || iteration->noisy)
    return status;

  memcpy(x, iteration->guess, iteration->n * sizeof *x);
  double least = least_size(iteration, x);
  iteration->noisy = true;
  if (least_size(iteration, x) > least)
    status = iterate(iteration, x);
  iteration->noisy = status == UOVO_STEP_OK;
  return status;
}
