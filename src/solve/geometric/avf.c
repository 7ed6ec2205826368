/* The averaged vector field method of Quispel and McLaren (2008):
 *
 *     y1 = y0 + h integral of f(y0 + c (y1 - y0)) over c in [0, 1].
 *
 * It is HBVM(k,1) with as many nodes k as each step needs to get the integral to round-off.
 */
#include "config.h"

#include "solve/geometric/fixed-point.h"
#include "solve/legendre.h"
#include "solve/methods.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  N_RULES = 7, /* of 1, 2, 4, ..., 64 nodes */
  TABLEAU_NODES = 8,
};

typedef struct {
  UovoEvaluator *f; /* NULL until the rule is first used */
  double c[UOVO_MAX_STAGES];
  double b[UOVO_MAX_STAGES];
} Rule;

typedef struct {
  UovoStepper stepper;
  UovoFixedPoint *iteration;
  Rule rules[N_RULES];
  size_t level; /* the rule in use */
  double t;
  double h;
  const double *y;
  double *averages; /* room for two */
  bool noted;
} Avf;

static void gauss_rule(size_t k, double *c, double *b)
{
  long double nodes[UOVO_MAX_STAGES];
  long double weights[UOVO_MAX_STAGES];
  uovo_gauss_rule(k, nodes, weights);
  for (size_t i = 0; i < k; i++) {
    c[i] = (double)nodes[i];
    b[i] = (double)weights[i];
  }
}

/* h times the average of f along the chord @increment, by the rule of 2^@level nodes. */
static void average(Avf *self, size_t level, const double *increment, double *result)
{
  size_t k = (size_t)1 << level;
  Rule *rule = &self->rules[level];
  if (!rule->f) {
    rule->f = uovo_model_evaluator(self->stepper.solver->model, UOVO_FUNCTION_RHS, k);
    gauss_rule(k, rule->c, rule->b);
  }
  UovoEvaluator *f = rule->f;
  for (size_t node = 0; node < k; node++)
    f->t[node] = self->t + rule->c[node] * self->h;
  for (size_t i = 0; i < f->n_inputs; i++)
    for (size_t node = 0; node < k; node++)
      f->in[i * f->stride + node] = self->y[i] + rule->c[node] * increment[i];
  uovo_evaluator_run(f);
  self->stepper.solver->statistics.f_evals += k;
  for (size_t i = 0; i < f->n_outputs; i++) {
    double sum = 0;
    for (size_t node = 0; node < k; node++)
      sum += rule->b[node] * f->out[i * f->stride + node];
    result[i] = self->h * sum;
  }
}

static void map(UovoStepper *stepper, const double *increment, double *image)
{
  Avf *self = (Avf *)stepper;
  average(self, self->level, increment, image);
}

/* How far two averages lie apart, in units of round-off. */
typedef struct {
  double overall; /* that of the largest state */
  double own;     /* each state's own */
} Gap;

static Gap measure_gap(const Avf *self, const double *a, const double *b)
{
  double largest = DBL_MIN;
  double difference = 0;
  double own = 0;
  for (size_t i = 0; i < self->stepper.n_states; i++) {
    double size = fabs(self->y[i]) + 8 * fabs(self->stepper.increments[i]) + DBL_MIN;
    largest = fmax(largest, size);
    difference = fmax(difference, fabs(a[i] - b[i]));
    own = fmax(own, fabs(a[i] - b[i]) / size);
  }
  return (Gap){difference / largest / DBL_EPSILON, own / DBL_EPSILON};
}

/* Whether the rule at @level gives the average along the chord that was found. */
static bool rule_suffices(Avf *self, size_t level)
{
  size_t m = self->stepper.n_states;
  const double *increment = self->stepper.increments;
  double *other = self->averages;
  double *finer = self->averages + m;
  average(self, level, increment, other);
  average(self, level + 1, increment, finer);
  Gap gap = measure_gap(self, other, finer);
  if (gap.overall > 1)
    return false;
  if (gap.own <= 8 || level + 2 == N_RULES)
    return true;
  /* A small state may carry the rounding errors of large ones, but more nodes do not shrink those.
   */
  average(self, level + 2, increment, other);
  return measure_gap(self, other, finer).own >= gap.own / 8;
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  Avf *self = (Avf *)stepper;
  self->t = t;
  self->h = h;
  self->y = y;
  memset(stepper->increments, 0, stepper->n_states * sizeof(double));
  size_t first_level = self->level;
  for (;; self->level++) {
    UovoStepStatus status = uovo_fixed_point_solve(self->iteration, map, y, stepper->increments);
    if (status != UOVO_STEP_OK) {
      self->level = first_level;
      return status;
    }
    if (self->level == N_RULES - 1 || rule_suffices(self, self->level))
      break;
  }
  if (self->level == first_level && self->level > 0 && rule_suffices(self, self->level - 1))
    self->level--;
  for (size_t i = 0; i < stepper->n_states; i++)
    stepper->gamma[i] = stepper->increments[i] / h;
  return UOVO_STEP_OK;
}

static void accept(UovoStepper *stepper)
{
  Avf *self = (Avf *)stepper;
  if (self->level < N_RULES - 1 || self->noted)
    return;
  self->noted = true;
  uovo_solver_note(stepper->solver,
                   _("Near %s = %.6g the equations vary so sharply within a step that their "
                     "average may not be exact."),
                   stepper->solver->model->problem->variable, self->t);
}

static void clear(UovoStepper *stepper)
{
  Avf *self = (Avf *)stepper;
  for (size_t level = 0; level < N_RULES; level++)
    g_clear_pointer(&self->rules[level].f, uovo_evaluator_free);
  uovo_fixed_point_free(self->iteration);
  g_free(self->averages);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {.step = step, .accept = accept, .clear = clear};
  Avf *self = (Avf *)uovo_stepper_new(sizeof(Avf), &functions, solver, 1, 1);
  self->iteration = uovo_fixed_point_new(&self->stepper, self->stepper.n_states);
  self->averages = g_new0(double, 2 * self->stepper.n_states);
  return &self->stepper;
}

static int order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 2;
}

/* A tableau has a fixed number of nodes. The stability function does not depend on it. */
static void tableau(G_GNUC_UNUSED const UovoMethodSpec *spec, UovoTableau *result)
{
  result->stages = TABLEAU_NODES;
  gauss_rule(TABLEAU_NODES, result->c, result->b);
  for (size_t i = 0; i < TABLEAU_NODES; i++)
    for (size_t j = 0; j < TABLEAU_NODES; j++)
      result->a[i * TABLEAU_NODES + j] = result->c[i] * result->b[j];
}

const UovoMethod uovo_method_avf = {
    .name = "avf",
    .label = N_("AVF"),
    .help = N_("Averages the vector field along the step, and so keeps any smooth Hamiltonian"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_SYMMETRIC | UOVO_METHOD_KEEPS_ENERGY,
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};
