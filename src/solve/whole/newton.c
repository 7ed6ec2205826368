/* A step is judged by the size of the next correction, not of the residual, so the scaling of the
 * equations does not matter (Deuflhard, "Newton Methods for Nonlinear Problems", section 3.3). */
#include "solve/whole/newton.h"

#include "solve/room.h"

#include <math.h>

enum {
  MAX_ITERATIONS = 50,
  MAX_REFINEMENTS = 6, /* of the solution of a linear problem */
};

static const double SHARE_OF_TOLERANCE = 0.01;
static const double LEAST_DAMPING = 1e-4;
static const double KEEP_MATRIX = 0.1; /* while corrections shrink by this factor */
/* Corrections that stop shrinking below these relative sizes are round-off. */
static const double NOISE = 1e-8;
static const double LINEAR_NOISE = 1e-4;
static const double CONDITION_SLACK = 1e-6;

typedef struct {
  UovoSystem *system;
  UovoTolerance tolerance;
  size_t size;
  double *step;  /* to be subtracted from the states */
  double *trial; /* the states after it */
  double *next;  /* the correction there, from the same matrix */
  double *scales;
} Newton;

/* The typical size of each state, before or after the step. */
static void find_scales(Newton *newton)
{
  const UovoSystem *system = newton->system;
  double least = fmin(newton->tolerance.absolute / newton->tolerance.relative, 1);
  for (size_t c = 0; c < system->m; c++) {
    double sum = 0;
    for (size_t i = c; i < (system->n + 1) * system->m; i += system->m)
      sum += MAX(fabs(system->y[i]), fabs(system->y[i] - newton->step[i]));
    newton->scales[c] = least + sum / (double)(system->n + 1);
  }
}

/* Of @vector, less @factor times the step. */
static double norm(const Newton *newton, const double *vector, double factor)
{
  size_t m = newton->system->m;
  double total = 0;
  for (size_t c = 0; c < m; c++) {
    double weight = 1 / newton->scales[c];
    for (size_t i = c; i < newton->size; i += m) {
      double value = (vector[i] - factor * newton->step[i]) * weight;
      total += value * value;
    }
  }
  return sqrt(total / (double)newton->size);
}

static bool is_negligible(const Newton *newton, const double *correction, const double *y)
{
  UovoTolerance tolerance = newton->tolerance;
  for (size_t i = 0; i < newton->size; i++)
    if (!(fabs(correction[i]) <=
          SHARE_OF_TOLERANCE * (tolerance.absolute + tolerance.relative * fabs(y[i]))))
      return false;
  return true;
}

static bool find_correction(Newton *newton, const double *y, double *correction)
{
  newton->system->equations->statistics->iterations++;
  if (!uovo_system_residual(newton->system, y, correction))
    return false;
  uovo_system_solve(newton->system, correction);
  return true;
}

/* Takes the share @damping of the step, and returns the size of the next correction. */
static double try_step(Newton *newton, double damping)
{
  for (size_t i = 0; i < newton->size; i++)
    newton->trial[i] = newton->system->y[i] - damping * newton->step[i];
  if (!find_correction(newton, newton->trial, newton->next))
    return HUGE_VAL;
  double size = norm(newton, newton->next, 0);
  return isnan(size) ? HUGE_VAL : size;
}

static void accept_trial(Newton *newton)
{
  for (size_t i = 0; i < newton->size; i++) {
    newton->system->y[i] = newton->trial[i];
    newton->step[i] = newton->next[i];
  }
}

static UovoWholeStatus linearise(Newton *newton)
{
  UovoSystem *system = newton->system;
  UovoWholeStatus status = uovo_system_factor(system);
  if (status == UOVO_WHOLE_OK && !find_correction(newton, system->y, newton->step))
    return UOVO_WHOLE_NOT_FINITE;
  return status;
}

/* One step would do but for round-off, which further ones remove. */
static UovoWholeStatus solve_linear(Newton *newton)
{
  double size = HUGE_VAL;
  find_scales(newton);
  for (int i = 0; i < MAX_REFINEMENTS; i++) {
    double before = size;
    size = try_step(newton, 1);
    accept_trial(newton);
    if (is_negligible(newton, newton->step, newton->trial))
      return UOVO_WHOLE_OK;
    if (size >= before / 4)
      break;
  }
  return size < LINEAR_NOISE ? UOVO_WHOLE_OK : UOVO_WHOLE_SINGULAR;
}

/* Shortens the step until the next correction is smaller than it. Returns the damping that does, or
 * 0, and sets @contraction to the ratio of the two. */
static double search_line(Newton *newton, double damping, double size, double *contraction)
{
  while (damping >= LEAST_DAMPING) {
    *contraction = try_step(newton, damping) / size;
    if (*contraction <= 1 - damping / 4)
      return damping;
    if (size < NOISE)
      break;
    double best = damping * damping * size / (2 * norm(newton, newton->next, 1 - damping));
    damping = isfinite(*contraction) ? CLAMP(best, damping / 10, damping / 2) : damping / 4;
  }
  return 0;
}

static UovoWholeStatus solve_nonlinear(Newton *newton)
{
  double damping = 1;
  bool fresh = true;
  for (int i = 0; i < MAX_ITERATIONS; i++) {
    find_scales(newton);
    if (is_negligible(newton, newton->step, newton->system->y))
      return UOVO_WHOLE_OK;
    double size = norm(newton, newton->step, 0);
    double contraction = 1;
    damping = search_line(newton, fmin(1, 4 * damping), size, &contraction);
    if (size < NOISE && (damping == 0 || contraction > 0.6))
      return UOVO_WHOLE_OK;
    if (damping == 0 && fresh)
      break;
    if (damping > 0)
      accept_trial(newton);
    fresh = damping < 1 || contraction > KEEP_MATRIX;
    damping = damping > 0 ? damping : 1;
    UovoWholeStatus status = fresh ? linearise(newton) : UOVO_WHOLE_OK;
    if (status != UOVO_WHOLE_OK)
      return status == UOVO_WHOLE_CANCELLED ? status : UOVO_WHOLE_DIVERGED;
  }
  return UOVO_WHOLE_DIVERGED;
}

/* Small corrections could also come of a condition that is steep rather than met. */
static bool meets_conditions(Newton *newton)
{
  const UovoSystem *system = newton->system;
  size_t m = system->m;
  g_autofree double *ends = g_new(double, 3 * m);
  double *residuals = ends + 2 * m;
  for (size_t c = 0; c < m; c++) {
    ends[c] = system->y[c];
    ends[m + c] = system->y[system->n * m + c];
  }
  if (!uovo_equations_conditions(system->equations, ends, residuals, NULL))
    return false;
  for (size_t row = 0; row < m; row++) {
    double size = 0;
    for (size_t j = 0; j < 2 * m; j++)
      size += fabs(system->conditions[row * 2 * m + j]) * (fabs(ends[j]) + newton->scales[j % m]);
    if (fabs(residuals[row]) > fmax(CONDITION_SLACK, newton->tolerance.relative) * size)
      return false;
  }
  return true;
}

UovoWholeStatus uovo_newton_solve(UovoSystem *system, UovoTolerance tolerance)
{
  size_t size = system->n_nodes * system->m;
  g_autofree double *room = uovo_room_new(3 * size + system->m, sizeof(double));
  Newton newton = {system, tolerance, size, room, room + size, room + 2 * size, room + 3 * size};

  UovoWholeStatus status = linearise(&newton);
  if (status == UOVO_WHOLE_OK)
    status = system->equations->model->problem->linear ? solve_linear(&newton)
                                                       : solve_nonlinear(&newton);
  if (status != UOVO_WHOLE_OK)
    return status;
  for (size_t i = 0; i < size; i++)
    system->y[i] -= newton.step[i];
  return meets_conditions(&newton) ? UOVO_WHOLE_OK : UOVO_WHOLE_DIVERGED;
}
