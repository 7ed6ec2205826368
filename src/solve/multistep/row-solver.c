#include "config.h"

#include "solve/multistep/row-solver.h"

#include "solve/arrays.h"
#include "solve/multistep/newton-matrix.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_ITERATIONS = 80
};

/* An old matrix is replaced when corrections shrink by less than this factor. */
static const double SLOW_RATE = 0.15;
/* A matrix serves for steps that differ from its own by less than this part. */
static const double STEP_SLACK = 0.08;
/* Corrections that have stopped shrinking are taken for rounding noise below these relative sizes:
 * the first with any matrix, the second once a new matrix has not helped. */
static const double NOISE = 1e-13;
static const double ILL_CONDITIONED_NOISE = 1e-9;

struct UovoRowSolver {
  UovoSolver *solver;
  size_t m;
  UovoEvaluator *rhs;
  UovoEvaluator *jacobian;
  UovoNewtonMatrix *matrix;
  double matrix_h; /* 0 when there is no matrix */
  size_t capacity; /* points that the arrays below hold */
  double *times;
  double *values;
  double *correction;
  double *jacobians;
  double *sizes; /* of each state over the points */
};

/* The size of a correction: beside the solution, and beside what is left when it has converged. */
typedef struct {
  double relative;
  double excess;
  double noisy; /* as `relative`, were small states to carry all the noise of large ones */
} Norms;

static const Norms UNKNOWN = {HUGE_VAL, HUGE_VAL, HUGE_VAL};

UovoRowSolver *uovo_row_solver_new(UovoSolver *solver)
{
  UovoRowSolver *self = g_new0(UovoRowSolver, 1);

  self->solver = solver;
  self->m = solver->model->n_states;
  self->matrix = uovo_newton_matrix_new(solver);
  self->sizes = g_new(double, self->m);
  return self;
}

void uovo_row_solver_free(UovoRowSolver *self)
{
  g_clear_pointer(&self->rhs, uovo_evaluator_free);
  g_clear_pointer(&self->jacobian, uovo_evaluator_free);
  uovo_newton_matrix_free(self->matrix);
  g_free(self->times);
  g_free(self->values);
  g_free(self->correction);
  g_free(self->jacobians);
  g_free(self->sizes);
  g_free(self);
}

void uovo_row_solver_forget(UovoRowSolver *self)
{
  self->matrix_h = 0;
}

static void reserve(UovoRowSolver *self, size_t n)
{
  if (n <= self->capacity)
    return;
  if (self->rhs == NULL)
    self->rhs = uovo_model_evaluator(self->solver->model, UOVO_FUNCTION_RHS, MIN(n, 32));
  self->capacity = n;
  self->times = g_renew(double, self->times, n);
  self->values = g_renew(double, self->values, n * self->m);
  self->correction = g_renew(double, self->correction, n * self->m);
  g_clear_pointer(&self->jacobians, g_free);
}

static bool evaluate(UovoRowSolver *self, const UovoRowSystem *system, size_t first, size_t count)
{
  size_t m = self->m;
  double *f = &system->f[first * m];

  reserve(self, system->n);
  for (size_t p = 0; p < count; p++) {
    self->times[p] = system->t + system->c[first + p] * system->h;
    for (size_t i = 0; i < m; i++)
      self->values[p * m + i] = system->y[i] + system->z[(first + p) * m + i];
  }
  uovo_evaluator_map(self->rhs, count, self->times, self->values, f);
  self->solver->statistics.f_evals += count;

  return uovo_all_finite(f, count * m);
}

bool uovo_row_solver_evaluate(UovoRowSolver *self, const UovoRowSystem *system, size_t p)
{
  return evaluate(self, system, p, 1);
}

static UovoFactorStatus factor_at_values(UovoRowSolver *self, const UovoRowSystem *system)
{
  size_t m = self->m;

  if (!uovo_newton_matrix_fits(m, self->capacity))
    return UOVO_FACTOR_TOO_LARGE;
  if (self->jacobian == NULL)
    self->jacobian = uovo_model_evaluator(self->solver->model, UOVO_FUNCTION_JACOBIAN,
                                          m <= 32 ? MIN(system->n, 8) : 1);
  if (self->jacobians == NULL)
    self->jacobians = g_new(double, (self->capacity * m * m));

  /* An infinite slope, as of sqrt(y) at 0, is left to the iteration. */
  uovo_evaluator_map(self->jacobian, system->n, self->times, self->values, self->jacobians);
  for (size_t i = 0; i < system->n * m * m; i++)
    if (!isfinite(self->jacobians[i]))
      self->jacobians[i] = 0;

  self->solver->statistics.jacobians += system->n;
  self->solver->statistics.factorisations++;
  return uovo_newton_matrix_factor(self->matrix, system->n, system->rows, system->h,
                                   self->jacobians);
}

/* Makes the matrix at the points that were evaluated last. */
static bool factor(UovoRowSolver *self, const UovoRowSystem *system)
{
  UovoFactorStatus status = factor_at_values(self, system);

  if (status == UOVO_FACTOR_TOO_LARGE)
    uovo_solver_fail(self->solver, _("The equations of one block are too many to solve at once. "
                                     "Choose a smaller block, or a one-step method."));
  self->matrix_h = status == UOVO_FACTOR_OK ? system->h : 0;
  return status == UOVO_FACTOR_OK;
}

static void residual_of_row(const UovoRowSystem *system, const UovoRow *row, size_t m,
                            double *residual)
{
  double total = 0;
  double size = 0;

  /* Only a formula that is not even exact for constants leaves a term in y[0]. */
  for (size_t l = 0; l <= row->k; l++) {
    total += row->alpha[l];
    size += fabs(row->alpha[l]);
  }
  if (fabs(total) < 1e-12 * size)
    total = 0;

  for (size_t i = 0; i < m; i++) {
    double values = total * system->y[i];
    double slopes = 0;
    for (size_t l = 0; l <= row->k; l++) {
      values += row->alpha[l] * system->z[(row->first + l) * m + i];
      slopes += row->beta[l] * system->f[(row->first + l) * m + i];
    }
    residual[i] = values - system->h * slopes;
  }
}

static Norms measure(UovoRowSolver *self, const UovoRowSystem *system, UovoEffort effort)
{
  const UovoRunSpec *spec = &self->solver->spec;
  size_t m = self->m;
  double largest = 0;
  Norms norms = {0};

  for (size_t i = 0; i < m; i++) {
    double size = fabs(system->y[i]);
    for (size_t p = 0; p < system->n; p++)
      size = MAX(size, fabs(self->values[p * m + i] - self->correction[p * m + i]));
    self->sizes[i] = size;
    largest = MAX(largest, size);
  }

  /* A state that is nearly zero may still carry the rounding errors of the others. */
  double inherited = 1e-6 * largest + DBL_MIN / DBL_EPSILON;
  double least = MIN(inherited, uovo_harmless_size(spec->atol) + DBL_MIN / DBL_EPSILON);
  for (size_t i = 0; i < m; i++) {
    double scale = self->sizes[i] + least;
    double goal = 2 * DBL_EPSILON * scale;
    if (effort == UOVO_EFFORT_TOLERANCE)
      goal = CLAMP(0.003 * (spec->atol + spec->rtol * self->sizes[i]),
                   2 * DBL_EPSILON * self->sizes[i] + DBL_MIN, 1e-5 * scale);

    double most = 0;
    for (size_t p = 0; p < system->n; p++) {
      double change = fabs(self->correction[p * m + i]);
      if (!isfinite(change))
        return UNKNOWN;
      most = MAX(most, change);
    }
    norms.relative = MAX(norms.relative, most / scale);
    norms.excess = MAX(norms.excess, most / goal);
    norms.noisy = MAX(norms.noisy, most / (self->sizes[i] + inherited));
  }
  return norms;
}

static Norms find_correction(UovoRowSolver *self, const UovoRowSystem *system, UovoEffort effort)
{
  for (size_t p = 0; p < system->n; p++)
    residual_of_row(system, &system->rows[p], self->m, &self->correction[p * self->m]);
  for (size_t i = 0; system->known != NULL && i < self->m; i++)
    self->correction[i] += system->known[i];
  uovo_newton_matrix_solve(self->matrix, self->correction);
  self->solver->statistics.iterations++;
  return measure(self, system, effort);
}

UovoStepStatus uovo_row_solver_solve(UovoRowSolver *self, const UovoRowSystem *system,
                                     UovoEffort effort)
{
  int matrices_left = effort == UOVO_EFFORT_TOLERANCE ? 4 : MAX_ITERATIONS;
  int setbacks_left = effort == UOVO_EFFORT_UTMOST ? MAX_ITERATIONS : 1;
  double previous = HUGE_VAL;
  bool converged = false;

  for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (!evaluate(self, system, 1, system->n))
      return UOVO_STEP_NOT_FINITE;
    if (converged)
      return UOVO_STEP_OK;

    Norms norms = UNKNOWN;
    if (fabs(self->matrix_h - system->h) < STEP_SLACK * fabs(system->h))
      norms = find_correction(self, system, effort);
    bool renew = !(norms.excess < SLOW_RATE * previous) && !(norms.relative < NOISE);
    if (renew) {
      if (matrices_left-- == 0 || uovo_solver_should_stop(self->solver))
        break;
      if (!factor(self, system))
        return UOVO_STEP_SINGULAR;
      norms = find_correction(self, system, effort);
    }

    double rate = iteration == 0 ? 0.5 : norms.excess / previous;
    bool stalled = iteration > 0 && rate >= 0.5 &&
                   (renew ? norms.noisy < ILL_CONDITIONED_NOISE : norms.relative < NOISE);
    converged = stalled || (rate < 1 && norms.excess * MAX(rate, 0.1) <= 1 - rate);
    if (!converged && (isinf(norms.excess) || (rate >= 1 && setbacks_left-- == 0)))
      break;

    for (size_t i = 0; i < system->n * self->m; i++)
      system->z[self->m + i] -= self->correction[i];
    previous = norms.excess;
  }
  uovo_row_solver_forget(self);
  return UOVO_STEP_NO_CONVERGENCE;
}

void uovo_row_solver_propagate(UovoRowSolver *self, double *defects)
{
  uovo_newton_matrix_solve(self->matrix, defects);
}
