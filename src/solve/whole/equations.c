#include "solve/whole/equations.h"

#include "solve/arrays.h"
#include "solve/legendre.h"
#include "solve/whole/system.h"

#include <math.h>
#include <string.h>

enum {
  LANES = 32,
  MOST_INTERPOLATED_POINTS = 14,
};

static const double MEMORY_LIMIT = 1e9;
static const double DISTINCT_NODES = 1e-6;

/* The stages of a fully implicit method lie on a polynomial that follows the solution. */
static void interpolate_stages(UovoEquations *equations)
{
  const UovoTableau *tableau = equations->tableau;
  equations->node_stages = g_new0(size_t, tableau->stages + 1);
  size_t count = 1;
  for (size_t j = 0; j < tableau->stages; j++)
    if (tableau->c[j] > equations->nodes[count - 1] + DISTINCT_NODES &&
        tableau->c[j] < 1 - DISTINCT_NODES) {
      equations->node_stages[count] = j;
      equations->nodes[count++] = tableau->c[j];
    }
  equations->nodes[count] = 1;
  equations->n_nodes = count + 1;
  equations->local_order = (equations->order + 1) / 2 + 1;
}

static void interpolate_points(UovoEquations *equations)
{
  size_t count = MIN(((size_t)equations->order + 1) / 2 * 2, MOST_INTERPOLATED_POINTS);
  for (size_t l = 0; l < count; l++)
    equations->nodes[l] = (1 - cos(G_PI * (double)l / (double)(count - 1))) / 2;
  equations->n_nodes = count;
  equations->local_order = equations->order + 1;
}

static void choose_scheme(UovoEquations *equations)
{
  const UovoMethod *method = equations->method.method;
  equations->order = MAX(uovo_method_spec_order(&equations->method), 1);
  if (method->tableau) {
    equations->scheme = &uovo_scheme_runge_kutta;
    equations->tableau = g_new(UovoTableau, 1);
    method->tableau(&equations->method, equations->tableau);
    equations->min_intervals = 1;
  } else {
    equations->scheme = &uovo_scheme_multistep;
    equations->min_intervals = method->multistep->min_intervals(&equations->method);
  }

  const UovoTableau *tableau = equations->tableau;
  if (tableau && tableau->stages > 1 && tableau->a[tableau->stages - 1] != 0)
    interpolate_stages(equations);
  else
    interpolate_points(equations);
  equations->node_weights = g_new(double, equations->n_nodes * equations->n_nodes);
  uovo_dense_weights(equations->n_nodes, equations->nodes, equations->node_weights);
}

/* An equation y_i' = y_j shows at any point whose states all differ. */
static void find_derivatives(UovoEquations *equations)
{
  size_t m = equations->m;
  double t = equations->model->t0 + (equations->model->t1 - equations->model->t0) / G_PI;
  g_autofree double *y = g_new0(double, 2 * m);
  double *f = y + m;
  for (size_t i = 0; i < m; i++)
    y[i] = 1 / ((double)i + G_E);
  uovo_evaluator_map(equations->rhs, 1, &t, y, f);
  for (size_t i = 0; i < m; i++) {
    equations->derivatives[i] = -1;
    for (size_t j = 0; j < m; j++)
      if (j != i && f[i] == y[j])
        equations->derivatives[i] = (int)j;
  }
}

UovoEquations *uovo_equations_new(const UovoModel *model, const UovoMethodSpec *method,
                                  UovoStatistics *statistics, GCancellable *cancellable)
{
  UovoEquations *equations = g_new0(UovoEquations, 1);
  equations->model = model;
  equations->m = model->n_states;
  equations->statistics = statistics;
  equations->cancellable = cancellable;
  equations->method = *method;
  equations->derivatives = g_new(int, model->n_states);
  equations->strength = 1;
  equations->rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, LANES);
  equations->jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, LANES);
  if (!model->y0) {
    equations->conditions = uovo_model_evaluator(model, UOVO_FUNCTION_CONDITIONS, 1);
    equations->condition_jacobian =
        uovo_model_evaluator(model, UOVO_FUNCTION_CONDITION_JACOBIAN, 1);
  }
  choose_scheme(equations);
  find_derivatives(equations);
  return equations;
}

void uovo_equations_free(UovoEquations *equations)
{
  g_free(equations->tableau);
  g_free(equations->node_stages);
  g_free(equations->node_weights);
  g_free(equations->derivatives);
  uovo_evaluator_free(equations->rhs);
  uovo_evaluator_free(equations->jacobian);
  g_clear_pointer(&equations->conditions, uovo_evaluator_free);
  g_clear_pointer(&equations->condition_jacobian, uovo_evaluator_free);
  g_free(equations);
}

size_t uovo_equations_capacity(const UovoEquations *equations)
{
  double m = (double)equations->m;
  double s = equations->tableau ? (double)equations->tableau->stages : 0;
  double blocks = s * (s + 2) + 4 * (double)(equations->min_intervals + 1);
  double numbers = blocks * m * m + 8 * (s + 1) * m + (equations->tableau ? 0 : 40);
  return (size_t)(MEMORY_LIMIT / (numbers * sizeof(double)));
}

/* @out has @count groups of m rows, each @width long. */
static ptrdiff_t weaken(const UovoEquations *equations, size_t count, size_t width, double *out)
{
  size_t m = equations->m;
  for (size_t i = 0; equations->strength != 1 && i < m; i++)
    for (size_t p = 0; equations->derivatives[i] < 0 && p < count; p++)
      for (size_t j = 0; j < width; j++)
        out[(p * m + i) * width + j] *= equations->strength;
  return uovo_first_not_finite(out, count * m * width);
}

ptrdiff_t uovo_equations_rhs(const UovoEquations *equations, size_t count, const double *t,
                             const double *y, double *out)
{
  equations->statistics->f_evals += count;
  uovo_evaluator_map(equations->rhs, count, t, y, out);
  return weaken(equations, count, 1, out);
}

ptrdiff_t uovo_equations_jacobian(const UovoEquations *equations, size_t count, const double *t,
                                  const double *y, double *out)
{
  equations->statistics->jacobians += count;
  uovo_evaluator_map(equations->jacobian, count, t, y, out);
  return weaken(equations, count, equations->m, out);
}

bool uovo_equations_conditions(const UovoEquations *equations, const double *ends,
                               double *residuals, double *jacobian)
{
  const UovoModel *model = equations->model;
  size_t m = equations->m;
  if (model->y0) {
    for (size_t i = 0; residuals && i < m; i++)
      residuals[i] = ends[i] - model->y0[i];
    for (size_t i = 0; jacobian && i < 2 * m * m; i++)
      jacobian[i] = i % (2 * m + 1) == 0;
  } else {
    if (residuals)
      uovo_evaluator_map(equations->conditions, 1, &model->t0, ends, residuals);
    if (jacobian)
      uovo_evaluator_map(equations->condition_jacobian, 1, &model->t0, ends, jacobian);
  }
  return (!residuals || uovo_all_finite(residuals, m)) &&
         (!jacobian || uovo_all_finite(jacobian, 2 * m * m));
}
