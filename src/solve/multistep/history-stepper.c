#include "config.h"

#include "solve/multistep/history-stepper.h"

#include "solve/methods.h"
#include "solve/multistep/block-stepper.h"
#include "solve/multistep/first-guess.h"
#include "solve/multistep/interpolant.h"

#include <math.h>

enum {
  MAX_POINTS = 2 * UOVO_MAX_ROW_POINTS + 1
};

static const double SHARPEST_CUT = 0.25;

typedef struct {
  UovoStepper base;
  UovoStepper *starter; /* takes the first steps, until there are enough points for the formula */
  UovoRowSolver *rows;
  size_t k;
  size_t order;
  bool planned; /* the mesh is given, so a step that fails cannot be tried shorter */

  /* Points 0..now stand, and point now + 1 is being tried. Times and values are measured from
   * point `now`, so that they carry no rounding errors of the size of t or y. */
  size_t now;
  size_t most;    /* the largest that `now` gets */
  bool has_slope; /* no try has followed the last step, so f at point `now` is known */
  double t[MAX_POINTS];
  double *z;
  double *f;

  /* The formula for the mesh that was met last. */
  double mesh[MAX_POINTS];
  size_t mesh_now; /* G_MAXSIZE at first */
  UovoRow row;
  UovoInterpolant interpolant;

  double *known; /* what the points that stand add to the row */
  double *end;   /* y at the end of the step just tried */
} HistoryStepper;

/* The dense output, and still more the estimate of the error, may need more points than the
 * formula. */
static bool is_starting(const HistoryStepper *self)
{
  return self->now + 1 < self->k || self->now + (self->planned ? 2 : 1) < self->order;
}

static bool is_explicit(const HistoryStepper *self)
{
  return self->row.beta[self->k] == 0;
}

static void update_formula(HistoryStepper *self, double t)
{
  const UovoMethodSpec *method = &self->base.solver->spec.method;
  size_t n = self->now + 1;
  bool same = self->mesh_now == self->now;

  /* Equal steps differ by the rounding of their times. */
  double slack = 4 * DBL_EPSILON * (fabs(t) + fabs(self->t[n] - self->t[0]));
  for (size_t p = 0; same && p <= n; p++)
    same = fabs(self->t[p] - self->mesh[p]) <= slack;
  if (same)
    return;

  self->mesh_now = self->now;
  memcpy(self->mesh, self->t, sizeof self->mesh);
  method->method->multistep->row(method, &self->t[n - self->k], self->k, self->k, &self->row);
  uovo_interpolant_init(&self->interpolant, self->t, n, self->now, n, self->base.n_terms);
}

static void sum_known_terms(HistoryStepper *self, double h, const double *y)
{
  size_t m = self->base.n_states;
  size_t first = self->now + 1 - self->k;
  const UovoRow *row = &self->row;
  double total = row->alpha[self->k];

  for (size_t l = 0; l < self->k; l++)
    total += row->alpha[l];
  for (size_t i = 0; i < m; i++) {
    /* Only a formula that is not consistent can leave a term in y itself. */
    self->known[i] = self->order == 0 ? total * y[i] : 0;
    for (size_t l = 0; l < self->k; l++)
      self->known[i] += row->alpha[l] * self->z[(first + l) * m + i] -
                        h * row->beta[l] * self->f[(first + l) * m + i];
  }
}

static UovoStepStatus solve_implicit(HistoryStepper *self, const UovoRowSystem *system)
{
  size_t m = self->base.n_states;
  double *z = system->z + m;
  bool extrapolate = !self->planned && self->now > 0;

  for (size_t i = 0; i < m; i++)
    z[i] = extrapolate ? self->z[(self->now - 1) * m + i] / self->t[self->now - 1] * system->h : 0;
  UovoStepStatus status = uovo_row_solver_solve(
      self->rows, system, self->planned ? UOVO_EFFORT_ROUND_OFF : UOVO_EFFORT_TOLERANCE);
  if (status == UOVO_STEP_OK || !self->planned ||
      uovo_first_guess(self->base.solver, system) != UOVO_STEP_OK)
    return status;
  return uovo_row_solver_solve(self->rows, system, UOVO_EFFORT_UTMOST);
}

static UovoStepStatus apply_formula(HistoryStepper *self, UovoRowSystem system)
{
  size_t m = self->base.n_states;

  update_formula(self, system.t);
  sum_known_terms(self, system.h, system.y);
  double alpha = self->row.alpha[self->k];
  UovoRow last = {.k = 1, .alpha = {-alpha, alpha}, .beta = {0, self->row.beta[self->k]}};
  system.rows = &last;
  system.known = self->known;

  if (!is_explicit(self))
    return solve_implicit(self, &system);
  for (size_t i = 0; i < m; i++)
    system.z[m + i] = -self->known[i] / alpha;
  return uovo_row_solver_evaluate(self->rows, &system, 1) ? UOVO_STEP_OK : UOVO_STEP_NOT_FINITE;
}

static UovoStepStatus apply_starter(HistoryStepper *self, const UovoRowSystem *system)
{
  UovoStepper *starter = self->starter;
  size_t m = self->base.n_states;

  UovoStepStatus status = starter->functions->step(starter, system->t, system->h, system->y);
  if (status != UOVO_STEP_OK)
    return status;

  memcpy(system->z + m, starter->increments, m * sizeof(double));
  memset(self->base.gamma, 0, self->base.n_terms * m * sizeof(double));
  memcpy(self->base.gamma, starter->gamma,
         MIN(starter->n_terms, self->base.n_terms) * m * sizeof(double));
  return uovo_row_solver_evaluate(self->rows, system, 1) ? UOVO_STEP_OK : UOVO_STEP_NOT_FINITE;
}

/* A projection has moved the last point to @y, and the earlier ones stay where they were. */
static void follow_projection(HistoryStepper *self, const double *y)
{
  size_t m = self->base.n_states;
  for (size_t p = 0; p < self->now; p++)
    for (size_t i = 0; i < m; i++)
      self->z[p * m + i] -= y[i] - self->end[i];
  self->has_slope = false;
}

static void restart(UovoStepper *stepper)
{
  HistoryStepper *self = (HistoryStepper *)stepper;
  self->now = 0;
  self->has_slope = false;
  self->t[0] = 0;
  memset(self->z, 0, stepper->n_states * sizeof(double));
}

/* The user's formula keeps its alphas on any mesh, and so it errs by a power of the earlier steps,
 * however short the new one is. Only a fresh start can then meet the tolerance. */
static bool has_outlived_history(const HistoryStepper *self, double h)
{
  return !self->planned && self->base.solver->spec.method.method == &uovo_method_lmm &&
         self->now > 0 && fabs(h) < SHARPEST_CUT * fabs(self->t[self->now - 1]);
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  static const double ends[] = {0, 1};
  HistoryStepper *self = (HistoryStepper *)stepper;
  size_t m = stepper->n_states;
  if (has_outlived_history(self, h))
    restart(stepper);

  UovoRowSystem system = {.n = 1,
                          .c = ends,
                          .t = t,
                          .h = h,
                          .y = y,
                          .z = &self->z[self->now * m],
                          .f = &self->f[self->now * m]};

  if (self->has_slope && stepper->solver->spec.project)
    follow_projection(self, y);
  if (!self->has_slope && !uovo_row_solver_evaluate(self->rows, &system, 0))
    return UOVO_STEP_NOT_FINITE;
  self->has_slope = false;
  self->t[self->now + 1] = h;

  bool starting = is_starting(self);
  UovoStepStatus status = starting ? apply_starter(self, &system) : apply_formula(self, system);
  if (status != UOVO_STEP_OK)
    return status;

  for (size_t i = 0; i < m; i++) {
    stepper->increments[i] = system.z[m + i];
    self->end[i] = y[i] + system.z[m + i];
  }
  if (!starting)
    uovo_interpolant_terms(&self->interpolant, m, self->z, h, stepper->n_terms, stepper->gamma);
  return UOVO_STEP_OK;
}

static UovoStepStatus estimate(UovoStepper *stepper, double t, double h, const double *y,
                               double *error)
{
  HistoryStepper *self = (HistoryStepper *)stepper;
  size_t m = stepper->n_states;
  size_t n = self->now + 1;
  UovoRow row = self->row;
  double weights[MAX_POINTS];

  if (is_starting(self))
    return self->starter->functions->estimate(self->starter, t, h, y, error);

  size_t from = n - self->order;
  row.first = n - self->k;
  uovo_row_defect_weights(&row, self->order, self->t, n, from, weights);
  for (size_t i = 0; i < m; i++) {
    error[i] = 0;
    for (size_t l = 0; l <= self->order; l++)
      error[i] += h * weights[l] * (self->f[(from + l) * m + i] - self->f[n * m + i]);
  }

  if (!is_explicit(self))
    uovo_row_solver_propagate(self->rows, error);
  for (size_t i = 0; i < m; i++) {
    if (!isfinite(error[i]))
      return UOVO_STEP_NOT_FINITE;
    error[i] = fabs(is_explicit(self) ? error[i] / row.alpha[self->k] : error[i]);
  }
  uovo_interpolant_bound_error(&self->interpolant, m, self->z, error);
  return UOVO_STEP_OK;
}

static void accept(UovoStepper *stepper)
{
  HistoryStepper *self = (HistoryStepper *)stepper;
  size_t m = stepper->n_states;
  size_t n = self->now + 1;
  size_t dropped = n > self->most;
  double h = self->t[n];

  self->now = n - dropped;
  for (size_t p = 0; p <= self->now; p++) {
    self->t[p] = self->t[p + dropped] - h;
    for (size_t i = 0; i < m; i++) {
      self->z[p * m + i] = self->z[(p + dropped) * m + i] - self->z[n * m + i];
      self->f[p * m + i] = self->f[(p + dropped) * m + i];
    }
  }
  self->has_slope = true;
}

static void clear(UovoStepper *stepper)
{
  HistoryStepper *self = (HistoryStepper *)stepper;

  uovo_stepper_free(self->starter);
  uovo_row_solver_free(self->rows);
  g_free(self->z);
  g_free(self->f);
  g_free(self->known);
  g_free(self->end);
}

/* GBDF of a higher order on a divided step: accurate, and safe on a stiff problem. */
static UovoStepper *starter_new(UovoSolver *solver, int order)
{
  UovoMethodSpec method;

  uovo_method_spec_init(&method, &uovo_method_gbdf);
  method.arguments[0] = MIN(order + 1, uovo_method_gbdf.arguments[0].max);
  return uovo_block_stepper_new_for(solver, &method);
}

UovoStepper *uovo_history_stepper_new(UovoSolver *solver, double max_growth)
{
  static const UovoStepperFunctions functions = {
      .step = step, .estimate = estimate, .accept = accept, .restart = restart, .clear = clear};
  const UovoMethodSpec *method = &solver->spec.method;
  int order = uovo_method_spec_order(method);
  UovoStepper *stepper = uovo_stepper_new(sizeof(HistoryStepper), &functions, solver, 1,
                                          uovo_interpolant_degree(order));
  HistoryStepper *self = (HistoryStepper *)stepper;
  size_t m = stepper->n_states;

  stepper->max_growth = max_growth;
  stepper->guards_small = true;
  method->method->multistep->formula(method, &self->row, &self->k);
  self->order = (size_t)order;
  self->most = MAX(self->k, self->order);
  self->mesh_now = G_MAXSIZE;
  self->starter = starter_new(solver, order);
  uovo_stepper_resize(self->starter, 1);
  self->planned = !uovo_solver_adapts(solver);
  self->rows = uovo_row_solver_new(solver);
  self->z = g_new0(double, (self->most + 2) * m);
  self->f = g_new0(double, (self->most + 2) * m);
  self->known = g_new0(double, m);
  self->end = g_new0(double, m);
  return stepper;
}
