/* From a point of a section's picture to a whole state: Gauss-Newton from several seeds. */
#include "analysis/section.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  MAX_CONDITIONS = 2, /* the surface and the energy */
  MAX_ITERATIONS = 50,
};

typedef struct {
  const UovoModel *model;
  const size_t *held;
  size_t n;
  UovoEvaluator *conditions[MAX_CONDITIONS];
  double levels[MAX_CONDITIONS];
} Lift;

static double size_of(const double *y, size_t m)
{
  double size = 0;
  for (size_t i = 0; i < m; i++)
    size = fmax(size, fabs(y[i]));
  return size > 0 ? size : 1;
}

static double slope(UovoEvaluator *function, double t, double *y, size_t state, double delta)
{
  double kept = y[state];
  y[state] = kept + delta;
  double above = uovo_evaluator_at(function, t, y)[0];
  y[state] = kept - delta;
  double below = uovo_evaluator_at(function, t, y)[0];
  y[state] = kept;
  return (above - below) / (2 * delta);
}

static bool converges(const Lift *lift, double *y)
{
  size_t m = lift->model->n_states;
  double t = lift->model->t0;
  g_autofree double *matrix = g_new0(double, (lift->n * m));
  g_autofree double *step = g_new0(double, m);
  for (int round = 0; round < MAX_ITERATIONS; round++) {
    double size = size_of(y, m);
    for (size_t k = 0; k < lift->n; k++) {
      step[k] = lift->levels[k] - uovo_evaluator_at(lift->conditions[k], t, y)[0];
      for (size_t i = 0; i < m; i++)
        if (i != lift->held[0] && i != lift->held[1])
          matrix[i * lift->n + k] = slope(lift->conditions[k], t, y, i, 1e-6 * size);
        else
          matrix[i * lift->n + k] = 0;
    }
    lapack_int n = (lapack_int)lift->n;
    if (LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', n, (lapack_int)m, 1, matrix, n, step, (lapack_int)m))
      return false;
    double length = 0;
    for (size_t i = 0; i < m; i++) {
      y[i] += i != lift->held[0] && i != lift->held[1] ? step[i] : 0;
      length += fabs(step[i]);
    }
    if (length <= 1e-12 * size)
      return true;
  }
  return false;
}

static bool is_solution(const Lift *lift, const double *y)
{
  for (size_t k = 0; k < lift->n; k++) {
    double value = uovo_evaluator_at(lift->conditions[k], lift->model->t0, y)[0];
    if (!(fabs(value - lift->levels[k]) <= 1e-8 * (1 + fabs(lift->levels[k]))))
      return false;
  }
  return true;
}

static bool crosses_rightly(const UovoSection *section, const Lift *lift, double *y)
{
  const UovoModel *model = lift->model;
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  const double *f = uovo_evaluator_at(evaluator, model->t0, y);
  double delta = 1e-6 * size_of(y, model->n_states);
  double rate = 0;
  for (size_t i = 0; i < model->n_states; i++)
    rate += slope(lift->conditions[0], model->t0, y, i, delta) * f[i];
  return rate * section->direction >= 0;
}

bool uovo_section_lift(const UovoSection *section, const UovoModel *model, const size_t held[2],
                       double *y)
{
  size_t m = model->n_states;
  if (!section->surface || m <= 2)
    return true;
  g_autoptr(UovoEvaluator) surface = uovo_evaluator_new(section->surface, model->parameters, 1);
  g_autoptr(UovoEvaluator) energy = NULL;
  Lift lift = {.model = model, .held = held, .n = 1, .conditions = {surface}};
  if (model->problem->has_energy && model->problem->autonomous && m >= 4) {
    energy = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 1);
    lift.conditions[lift.n] = energy;
    lift.levels[lift.n++] = uovo_evaluator_at(energy, model->t0, model->y0)[0];
  }

  static const double shifts[] = {0, 0.3, -0.3, 2, -2, 20, -20};
  g_autofree double *trial = g_new(double, m);
  for (size_t seed = 0; seed < G_N_ELEMENTS(shifts); seed++) {
    for (size_t i = 0; i < m; i++)
      trial[i] = y[i] + (i != held[0] && i != held[1] ? shifts[seed] * size_of(y, m) : 0);
    /* A far shift of an angle would land on another copy of the section, so only the momenta move.
     */
    for (size_t i = 0; i < model->problem->n_pairs && fabs(shifts[seed]) > 1; i++)
      trial[model->problem->coordinates[i]] = y[model->problem->coordinates[i]];
    if (converges(&lift, trial) && is_solution(&lift, trial) &&
        crosses_rightly(section, &lift, trial)) {
      memcpy(y, trial, m * sizeof *y);
      return true;
    }
  }
  return false;
}
