#include "solve/crossings.h"

#include "problem/branches.h"
#include "solve/legendre.h"

#include <math.h>

/* As fractions of a step: how closely a crossing is located, and how far from it slopes of f are
 * taken. The second is long enough to show a jump in the curvature too. */
static const double PRECISION = 1e-10;
static const double SLOPE_SPAN = 2e-3;

enum {
  SAMPLES = 8, /* in each interval */
  MOST_CROSSINGS = 32,
};

struct UovoCrossings {
  UovoSolver *solver;
  UovoEvaluator *branches;
  UovoEvaluator *rhs;
  double *side;   /* the branches before the crossing that is sought */
  double *slopes; /* f at four places around a crossing */

  const UovoStepper *stepper;
  double t;
  double h;
  const double *y;
};

UovoCrossings *uovo_crossings_new(UovoSolver *solver)
{
  const UovoModel *model = solver->model;
  g_autoptr(UovoProgram) program = uovo_branches_compile(model->problem);
  if (!program)
    return NULL;
  UovoCrossings *self = g_new0(UovoCrossings, 1);
  self->solver = solver;
  self->branches = uovo_evaluator_new(program, model->parameters, 1);
  self->rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  self->side = g_new0(double, self->branches->n_outputs);
  self->slopes = g_new0(double, (4 * model->n_states));
  return self;
}

void uovo_crossings_free(UovoCrossings *self)
{
  uovo_evaluator_free(self->branches);
  uovo_evaluator_free(self->rhs);
  g_free(self->side);
  g_free(self->slopes);
  g_free(self);
}

/* Runs @evaluator on the step's curve, at the fraction @c of the whole step. */
static const double *run_at(const UovoCrossings *self, UovoEvaluator *evaluator, double c)
{
  const UovoStepper *stepper = self->stepper;
  size_t m = stepper->n_states;
  size_t at = 0;
  while (at + 1 < stepper->n_intervals && c > stepper->fractions[at])
    at++;
  double from = at > 0 ? stepper->fractions[at - 1] : 0;
  double width = stepper->fractions[at] - from;
  double x = (c - from) / width;
  long double integrals[UOVO_MAX_STAGES];
  uovo_legendre_integrals(stepper->n_terms, x, integrals);

  const double *gamma = stepper->gamma + at * stepper->n_terms * m;
  for (size_t i = 0; i < m; i++) {
    double gain = x * stepper->increments[at * m + i];
    if (at > 0)
      gain += (1 - x) * stepper->increments[(at - 1) * m + i];
    for (size_t j = 1; j < stepper->n_terms; j++)
      gain += width * self->h * (double)integrals[j] * gamma[j * m + i];
    evaluator->in[i] = self->y[i] + gain;
  }
  evaluator->t[0] = self->t + c * self->h;
  uovo_evaluator_run(evaluator);
  return evaluator->out;
}

static void take_side(UovoCrossings *self, double c)
{
  memcpy(self->side, run_at(self, self->branches, c), self->branches->n_outputs * sizeof(double));
}

static bool is_across(const UovoCrossings *self, double c)
{
  const double *branches = run_at(self, self->branches, c);
  for (size_t i = 0; i < self->branches->n_outputs; i++)
    if (islessgreater(branches[i], self->side[i]))
      return true;
  return false;
}

/* Adds the error of the crossing between the fractions @before and @after. */
static void add_error(UovoCrossings *self, double before, double after, const double *scales,
                      UovoCrossingError *error)
{
  size_t m = self->stepper->n_states;
  const double places[] = {before - SLOPE_SPAN, before, after, after + SLOPE_SPAN};
  double *f = self->slopes;
  for (size_t l = 0; l < G_N_ELEMENTS(places); l++)
    memcpy(f + l * m, run_at(self, self->rhs, places[l]), m * sizeof(double));
  self->solver->statistics.f_evals += G_N_ELEMENTS(places);

  double jump = 0;
  double kink = 0;
  for (size_t i = 0; i < m; i++) {
    double bend = (f[3 * m + i] - f[2 * m + i]) - (f[m + i] - f[i]);
    jump = fmax(jump, fabs(self->h * (f[2 * m + i] - f[m + i])) / scales[i]);
    kink = fmax(kink, fabs(self->h * bend / SLOPE_SPAN) / scales[i]);
  }
  error->of_jumps += jump;
  error->of_kinks += kink;
  error->first = before;
}

UovoCrossingError uovo_crossings_measure(UovoCrossings *self, const UovoStepper *stepper, double t,
                                         double h, const double *y, const double *scales)
{
  self->stepper = stepper;
  self->t = t;
  self->h = h;
  self->y = y;
  UovoCrossingError error = {0};
  size_t n_samples = SAMPLES * stepper->n_intervals;
  size_t n_found = 0;
  double before = 0;
  take_side(self, 0);

  for (size_t sample = 1; sample <= n_samples;) {
    double after = (double)sample / (double)n_samples;
    if (!is_across(self, after)) {
      before = after;
      sample++;
      continue;
    }
    while (after - before > PRECISION) {
      double middle = (before + after) / 2;
      *(is_across(self, middle) ? &after : &before) = middle;
    }
    add_error(self, before, after, scales, &error);
    if (error.of_jumps + error.of_kinks > 1 || ++n_found == MOST_CROSSINGS)
      break;
    take_side(self, after);
    before = after;
  }
  return error;
}
