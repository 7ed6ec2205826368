/* The method is Radau IIA, which damps stiff modes, and whose stages serve as samples. The highest
 * term of its polynomial controls the steps. */
#include "analysis/variational.h"

#include "analysis/directions.h"
#include "analysis/saltation.h"
#include "solve/legendre.h"
#include "solve/methods.h"
#include "solve/whole/interval-matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
  STAGES = 5
};

/* For y' = lambda y this allows h |lambda| of about 1, and leaves an error of 1e-9 at the end. */
static const double TOLERANCE = 1e-4;
static const double FIRST_SHARE = 1e-3;  /* of the interval, or of the fastest time scale */
static const double AGE_SHARE = 0.25;    /* a step is at most this part of the time since t0 */
static const double NEGLIGIBLE = 1e-100; /* a Phi this small is no longer followed closely */
static const double UNDERFLOW = 1e-200;
static const double FLOW_SLACK = 1e-6;

struct UovoVariational {
  const UovoModel *model;
  UovoPerturbations *perturbations;
  size_t m;
  UovoTableau tableau;
  double top_weights[STAGES + 1]; /* give the highest term from the start and the stages */
  UovoEvaluator *jacobian;
  UovoEvaluator *rhs;       /* NULL unless the problem is autonomous */
  UovoSaltation *saltation; /* or NULL */
  UovoIntervalMatrix matrix;

  double t;
  double h;     /* the next step's length */
  double first; /* the first one's */
  double *phi;
  double *states;    /* at the stages */
  double *jacobians; /* there */
  double *stages;    /* Phi there */
  double *flow;      /* f at t, then carried to each stage */
};

static void choose_first_step(UovoVariational *variational)
{
  const UovoModel *model = variational->model;
  uovo_evaluator_map(variational->jacobian, 1, &model->t0, model->y0, variational->jacobians);
  double fastest = uovo_matrix_norm(variational->m, variational->jacobians);
  variational->first = FIRST_SHARE * fabs(model->t1 - model->t0);
  if (isfinite(fastest))
    variational->first = fmin(variational->first, 100 * FIRST_SHARE / fastest);
  variational->h = variational->first;
}

UovoVariational *uovo_variational_new(const UovoModel *model, UovoPerturbations *perturbations)
{
  size_t m = model->n_states;
  size_t size = STAGES * m;
  UovoVariational *variational = g_new0(UovoVariational, 1);
  variational->model = model;
  variational->perturbations = perturbations;
  variational->m = m;
  variational->t = model->t0;
  variational->jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, STAGES);
  variational->saltation = uovo_saltation_new(model);
  variational->matrix = (UovoIntervalMatrix){size, g_new(double, size *size), g_new(int, size)};
  variational->phi = g_new0(double, m *m + 2 * size * (m + 1) + m);
  variational->states = variational->phi + m * m;
  variational->jacobians = variational->states + size;
  variational->stages = variational->jacobians + size * m;
  variational->flow = variational->stages + size * m;
  for (size_t i = 0; i < m; i++)
    variational->phi[i * m + i] = 1;
  if (model->problem->autonomous && !model->problem->linear) {
    variational->rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
    uovo_evaluator_map(variational->rhs, 1, &model->t0, model->y0, variational->flow);
  }

  UovoMethodSpec radau = {.method = &uovo_method_radau, .arguments = {STAGES}};
  uovo_method_radau.tableau(&radau, &variational->tableau);
  double nodes[STAGES + 1] = {0};
  double weights[STAGES][STAGES + 1];
  memcpy(nodes + 1, variational->tableau.c, STAGES * sizeof(double));
  uovo_dense_weights(STAGES + 1, nodes, weights[0]);
  memcpy(variational->top_weights, weights[STAGES - 1], sizeof weights[0]);
  choose_first_step(variational);
  return variational;
}

void uovo_variational_free(UovoVariational *variational)
{
  uovo_evaluator_free(variational->jacobian);
  g_clear_pointer(&variational->rhs, uovo_evaluator_free);
  g_clear_pointer(&variational->saltation, uovo_saltation_free);
  g_free(variational->matrix.lu);
  g_free(variational->matrix.pivots);
  g_free(variational->phi);
  g_free(variational);
}

double uovo_variational_time(const UovoVariational *variational)
{
  return variational->t;
}

double uovo_variational_step_work(size_t n_states)
{
  double size = STAGES * (double)n_states;
  return size * size * (size / 3 + (double)n_states + 20) + 1000;
}

/* Solves for Phi at the stages of the step to @end. */
static bool find_stages(UovoVariational *variational, const UovoTrajectory *solution, double end,
                        double *times)
{
  size_t m = variational->m;
  size_t last = uovo_trajectory_length(solution) - 1;
  double from = uovo_trajectory_t(solution, last - 1);
  double length = uovo_trajectory_t(solution, last) - from;
  double h = end - variational->t;
  for (size_t j = 0; j < STAGES; j++) {
    times[j] = variational->t + variational->tableau.c[j] * h;
    uovo_trajectory_inside(solution, last, (times[j] - from) / length, variational->states + j * m);
    memcpy(variational->stages + j * m * m, variational->phi, m * m * sizeof(double));
  }
  /* f may jump at the end. */
  times[STAGES - 1] = nextafter(end, variational->t);
  uovo_evaluator_map(variational->jacobian, STAGES, times, variational->states,
                     variational->jacobians);
  times[STAGES - 1] = end;
  if (!uovo_interval_matrix_factor(&variational->matrix, &variational->tableau, h,
                                   variational->jacobians))
    return false;
  uovo_interval_matrix_solve(&variational->matrix, m, variational->stages);
  return true;
}

/* In units of the tolerance. */
static double estimate_error(const UovoVariational *variational)
{
  size_t count = variational->m * variational->m;
  double top = 0;
  double size = NEGLIGIBLE;
  for (size_t i = 0; i < count; i++) {
    double sum = variational->top_weights[0] * variational->phi[i];
    for (size_t j = 0; j < STAGES; j++)
      sum += variational->top_weights[j + 1] * variational->stages[j * count + i];
    if (!isfinite(sum))
      return HUGE_VAL;
    top = MAX(top, fabs(sum));
    size = MAX(size, fabs(variational->phi[i]));
    size = MAX(size, fabs(variational->stages[(STAGES - 1) * count + i]));
  }
  return top / (TOLERANCE * size);
}

/* A shift along the orbit, z = f, solves the variational equation of an autonomous problem. On a
 * periodic orbit the least error in that turns linear growth into exponential growth, so the step
 * is corrected to carry f exactly. Where f is mostly round-off, it is left alone. */
static void keep_flow(UovoVariational *variational, double end, double *next)
{
  size_t m = variational->m;
  double *before = variational->flow;
  double *carried = before + m;
  for (size_t j = 0; j < STAGES; j++)
    memcpy(carried + j * m, before, m * sizeof(double));
  uovo_interval_matrix_solve(&variational->matrix, 1, carried);
  carried += (STAGES - 1) * m;
  const double *after =
      uovo_evaluator_at(variational->rhs, end, variational->states + (STAGES - 1) * m);

  double squares = 0;
  double miss = 0;
  for (size_t i = 0; i < m; i++) {
    squares += before[i] * before[i];
    miss += (after[i] - carried[i]) * (after[i] - carried[i]);
  }
  for (size_t c = 0; miss < FLOW_SLACK * FLOW_SLACK * squares && c < m; c++) {
    double along = 0;
    for (size_t i = 0; i < m; i++)
      along += before[i] / squares * variational->phi[i * m + c];
    for (size_t i = 0; i < m; i++)
      next[i * m + c] += (after[i] - carried[i]) * along;
  }
  memcpy(before, after, m * sizeof(double));
}

static UovoVariationalStatus accept(UovoVariational *variational, const double *times)
{
  size_t count = variational->m * variational->m;
  double *next = variational->stages + (STAGES - 1) * count;
  if (variational->rhs)
    keep_flow(variational, times[STAGES - 1], next);
  for (size_t j = 0; j < STAGES; j++)
    if (!uovo_perturbations_add(variational->perturbations, times[j],
                                variational->stages + j * count))
      return UOVO_VARIATIONAL_OVERFLOW;
  for (size_t i = 0; i < count; i++)
    variational->phi[i] = fabs(next[i]) < UNDERFLOW ? 0 : next[i];
  variational->t = times[STAGES - 1];
  return UOVO_VARIATIONAL_OK;
}

UovoVariationalStatus uovo_variational_step(UovoVariational *variational,
                                            const UovoTrajectory *solution)
{
  double t = variational->t;
  double goal = uovo_trajectory_t(solution, uovo_trajectory_length(solution) - 1);
  double shortest = 16 * DBL_EPSILON * fabs(t) + variational->first * 1e-30;
  double wanted = fmax(variational->h, shortest);
  double parts = ceil(fabs(goal - t) / wanted);
  double end = parts > 1 ? t + (goal - t) / parts : goal;
  double h = fabs(end - t);

  double times[STAGES];
  double error =
      find_stages(variational, solution, end, times) ? estimate_error(variational) : HUGE_VAL;
  double factor = CLAMP(0.85 * pow(error, -1.0 / STAGES), 0.1, 4);
  double longest = fmax(variational->first, AGE_SHARE * fabs(end - variational->model->t0));
  variational->h = fmin(factor < 1 ? h * factor : fmax(h * factor, wanted), longest);
  if (error > 1 && h > shortest)
    return UOVO_VARIATIONAL_OK;
  if (!isfinite(error))
    return UOVO_VARIATIONAL_NOT_FINITE;
  UovoVariationalStatus status = accept(variational, times);
  if (variational->saltation && end == goal)
    uovo_saltation_apply(variational->saltation, solution, variational->phi);
  return status;
}
