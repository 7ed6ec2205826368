#include "solve/explicit.h"

#include "solve/arrays.h"

#include <math.h>

typedef struct {
  UovoStepper stepper;
  UovoExplicitScheme scheme;
  UovoEvaluator *rhs;
  double *slopes;    /* slopes[stage * n_states + i] */
  bool last_is_next; /* the last stage is the next step's first */
  bool has_first;    /* slopes[0] already holds f where the march stands */
} Explicit;

void uovo_explicit_scheme_init(UovoExplicitScheme *scheme, const UovoTableau *tableau)
{
  size_t s = tableau->stages;
  g_assert(s <= UOVO_MAX_USER_STAGES);
  *scheme = (UovoExplicitScheme){.stages = s, .n_terms = 1};
  for (size_t l = 0; l < s; l++) {
    memcpy(scheme->a[l], tableau->a + l * s, l * sizeof(double));
    scheme->c[l] = tableau->c[l];
    scheme->dense[0][l] = tableau->b[l];
  }
}

static UovoStepStatus blame(Explicit *self)
{
  size_t m = self->stepper.n_states;
  int first = (int)uovo_first_not_finite(self->slopes, self->scheme.stages * m);
  self->stepper.solver->culprit = first < 0 ? -1 : first % (int)m;
  return UOVO_STEP_NOT_FINITE;
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  Explicit *self = (Explicit *)stepper;
  const UovoExplicitScheme *scheme = &self->scheme;
  UovoEvaluator *rhs = self->rhs;
  size_t m = stepper->n_states;
  size_t first = self->has_first ? 1 : 0;
  self->has_first = false;

  for (size_t l = first; l < scheme->stages; l++) {
    rhs->t[0] = t + scheme->c[l] * h;
    for (size_t i = 0; i < m; i++)
      rhs->in[i] = y[i] + h * uovo_combine(scheme->a[l], l, self->slopes + i, m);
    uovo_evaluator_run(rhs);
    for (size_t i = 0; i < m; i++)
      self->slopes[l * m + i] = rhs->out[i];
  }
  stepper->solver->statistics.f_evals += scheme->stages - first;

  for (size_t j = 0; j < scheme->n_terms; j++)
    for (size_t i = 0; i < m; i++)
      stepper->gamma[j * m + i] =
          uovo_combine(scheme->dense[j], scheme->stages, self->slopes + i, m);
  for (size_t i = 0; i < m; i++) {
    stepper->increments[i] = h * stepper->gamma[i];
    if (!isfinite(stepper->increments[i]))
      return blame(self);
  }
  return UOVO_STEP_OK;
}

static UovoStepStatus estimate(UovoStepper *stepper, double t G_GNUC_UNUSED, double h,
                               const double *y G_GNUC_UNUSED, double *error)
{
  Explicit *self = (Explicit *)stepper;
  size_t m = stepper->n_states;
  for (size_t i = 0; i < m; i++)
    error[i] = h * uovo_combine(self->scheme.error, self->scheme.stages, self->slopes + i, m);
  return UOVO_STEP_OK;
}

static void accept(UovoStepper *stepper)
{
  Explicit *self = (Explicit *)stepper;
  size_t m = stepper->n_states;
  self->has_first = self->last_is_next;
  if (self->has_first)
    memcpy(self->slopes, self->slopes + (self->scheme.stages - 1) * m, m * sizeof(double));
}

static void restart(UovoStepper *stepper)
{
  ((Explicit *)stepper)->has_first = false;
}

static void clear(UovoStepper *stepper)
{
  Explicit *self = (Explicit *)stepper;
  uovo_evaluator_free(self->rhs);
  g_free(self->slopes);
}

static bool ends_on_last_stage(const UovoExplicitScheme *scheme)
{
  size_t last = scheme->stages - 1;
  for (size_t l = 0; l <= last; l++)
    if (scheme->a[last][l] != scheme->dense[0][l])
      return false;
  return last > 0 && fabs(scheme->c[last] - 1) < 1e-14;
}

UovoStepper *uovo_explicit_new(UovoSolver *solver, const UovoExplicitScheme *scheme)
{
  static const UovoStepperFunctions plain = {
      .step = step, .accept = accept, .restart = restart, .clear = clear};
  static const UovoStepperFunctions embedded = {
      .step = step, .estimate = estimate, .accept = accept, .restart = restart, .clear = clear};

  UovoStepper *stepper = uovo_stepper_new(
      sizeof(Explicit), scheme->error_order ? &embedded : &plain, solver, 1, scheme->n_terms);
  Explicit *self = (Explicit *)stepper;
  self->scheme = *scheme;
  self->rhs = uovo_model_evaluator(solver->model, UOVO_FUNCTION_RHS, 1);
  self->slopes = g_new0(double, (scheme->stages * stepper->n_states));
  /* Projection moves the end of the step away from the last stage. */
  self->last_is_next = ends_on_last_stage(scheme) && !solver->spec.project;
  if (scheme->error_order)
    stepper->error_order = scheme->error_order;
  return stepper;
}
