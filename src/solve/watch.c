#include "solve/watch.h"

#include "solve/legendre.h"

#include <float.h>
#include <math.h>

/* Points wait in the evaluators' lanes, and are measured a batch at a time. */
enum {
  BATCH = 32
};

/* An interval that stops this fraction of a period short of a whole one still completes it. */
static const double PERIOD_SLACK = 1e-9;

struct UovoWatch {
  const UovoModel *model;
  UovoEvaluator *invariants; /* or NULL */
  UovoEvaluator *exact;      /* or NULL */
  double *states;            /* states[i * BATCH + lane], where there is an exact solution */
  size_t waiting;
  bool measured;
  double *levels; /* the invariants at the start */
  double *drift;
  double error;

  bool follows_period;
  double periods; /* the next whole number of them; 0 before the first point */
  double last_t;
  double *first_y;
  double *last_y;
  long double *integrals;
  size_t n_integrals;
};

UovoWatch *uovo_watch_new(const UovoModel *model)
{
  size_t n_invariants = model->problem->n_invariants;
  UovoWatch *watch = g_new0(UovoWatch, 1);
  watch->model = model;
  watch->error = NAN;
  if (n_invariants > 0) {
    watch->invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, BATCH);
    watch->levels = g_new0(double, n_invariants);
    watch->drift = g_new0(double, n_invariants);
  }
  if (uovo_model_has_exact(model)) {
    watch->exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, BATCH);
    watch->states = g_new0(double, (BATCH * model->n_states));
  } else if (model->period > 0) {
    watch->follows_period = true;
    watch->first_y = g_new0(double, model->n_states);
    watch->last_y = g_new0(double, model->n_states);
  }
  return watch;
}

void uovo_watch_free(UovoWatch *watch)
{
  g_clear_pointer(&watch->invariants, uovo_evaluator_free);
  g_clear_pointer(&watch->exact, uovo_evaluator_free);
  g_free(watch->states);
  g_free(watch->levels);
  g_free(watch->drift);
  g_free(watch->first_y);
  g_free(watch->last_y);
  g_free(watch->integrals);
  g_free(watch);
}

/* Once an invariant is not a number, its drift stays unknown. */
static void measure_drift(UovoWatch *watch)
{
  UovoEvaluator *invariants = watch->invariants;
  uovo_evaluator_run(invariants);
  for (size_t i = 0; i < invariants->n_outputs; i++) {
    const double *values = invariants->out + i * BATCH;
    if (!watch->measured)
      watch->levels[i] = values[0];
    double drift = watch->drift[i];
    for (size_t lane = 0; lane < watch->waiting; lane++) {
      double change = fabs(values[lane] - watch->levels[i]);
      if (change > drift || isnan(change))
        drift = change;
    }
    watch->drift[i] = drift;
  }
}

/* Passes over points where the formula has no value, such as sin(t)/t at 0. */
static void measure_error(UovoWatch *watch)
{
  bool mixed = watch->model->problem->kind == UOVO_PROBLEM_BOUNDARY;
  uovo_evaluator_run(watch->exact);
  for (size_t i = 0; i < watch->model->n_states; i++)
    for (size_t at = i * BATCH; at < i * BATCH + watch->waiting; at++) {
      double exact = watch->exact->out[at];
      double error = fabs(watch->states[at] - exact) / (mixed ? 1 + fabs(exact) : 1);
      if (error > watch->error || isnan(watch->error))
        watch->error = error;
    }
}

static void measure(UovoWatch *watch)
{
  if (watch->waiting == 0)
    return;
  if (watch->invariants)
    measure_drift(watch);
  if (watch->exact)
    measure_error(watch);
  watch->waiting = 0;
  watch->measured = true;
}

/* How far from the start the solution is, the fraction @back of the interval before its end. */
static double distance_from_start(UovoWatch *watch, double h, double back, const double *y,
                                  const double *gamma, size_t n_terms)
{
  size_t m = watch->model->n_states;
  if (back == 0)
    n_terms = 0;
  if (n_terms > watch->n_integrals) {
    watch->integrals = g_renew(long double, watch->integrals, n_terms);
    watch->n_integrals = n_terms;
  }
  uovo_legendre_integrals(n_terms, 1 - back, watch->integrals);

  double distance = 0;
  for (size_t i = 0; i < m; i++) {
    double value = y[i] - back * (y[i] - watch->last_y[i]);
    for (size_t j = 1; j < n_terms; j++)
      value += h * gamma[j * m + i] * (double)watch->integrals[j];
    distance = fmax(distance, fabs(value - watch->first_y[i]));
  }
  return distance;
}

static void follow_period(UovoWatch *watch, double t, const double *y, const double *gamma,
                          size_t n_terms)
{
  const UovoModel *model = watch->model;
  double covered = fabs(t - model->t0) + PERIOD_SLACK * model->period;
  if (watch->periods == 0) {
    memcpy(watch->first_y, y, model->n_states * sizeof(double));
    watch->periods = 1;
  } else if (covered >= watch->periods * model->period) {
    double whole = fmax(floor(covered / model->period), watch->periods);
    double h = t - watch->last_t;
    double past = t - (model->t0 + copysign(whole * model->period, h));
    double back = fabs(past) <= 2 * DBL_EPSILON * fabs(t) ? 0 : past / h;
    watch->error = distance_from_start(watch, h, back, y, gamma, n_terms);
    watch->periods = whole + 1;
  }
  watch->last_t = t;
  memcpy(watch->last_y, y, model->n_states * sizeof(double));
}

static void put_in_lane(double *rows, size_t lane, const double *y, size_t m)
{
  for (size_t i = 0; i < m; i++)
    rows[i * BATCH + lane] = y[i];
}

void uovo_watch_add(UovoWatch *watch, double t, const double *y, const double *gamma,
                    size_t n_terms)
{
  size_t m = watch->model->n_states;
  if (watch->follows_period)
    follow_period(watch, t, y, gamma, n_terms);
  if (watch->invariants) {
    watch->invariants->t[watch->waiting] = t;
    put_in_lane(watch->invariants->in, watch->waiting, y, m);
  }
  if (watch->exact) {
    watch->exact->t[watch->waiting] = t;
    put_in_lane(watch->states, watch->waiting, y, m);
  }
  if (++watch->waiting == BATCH)
    measure(watch);
}

void uovo_watch_read(UovoWatch *watch, double *drift, double *error)
{
  measure(watch);
  for (size_t i = 0; i < watch->model->problem->n_invariants; i++)
    drift[i] = watch->measured ? watch->drift[i] : (double)NAN;
  *error = watch->error;
}
