#include "solve/implicit.h"

#include "solve/controller.h"
#include "solve/legendre.h"

#include <math.h>

/* The shares of the tolerance that are left to an iteration. A step's end is far more accurate than
 * its estimate says, and should stay so; a companion need only show the error's first digit. */
static const double STEP_SHARE = 1e-3;
static const double COMPANION_SHARE = 0.01;

typedef struct {
  UovoStepper stepper;
  UovoStages *stages;
  size_t k;
  UovoStages *companion; /* made when it is first needed */
  double *companion_gamma;
} Implicit;

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  Implicit *self = (Implicit *)stepper;
  UovoStepStatus status = uovo_stages_solve(self->stages, t, h, y, stepper->gamma);
  if (status != UOVO_STEP_OK)
    return status;
  for (size_t i = 0; i < stepper->n_states; i++)
    stepper->increments[i] = h * stepper->gamma[i];
  uovo_stages_advise(self->stages, stepper);
  return UOVO_STEP_OK;
}

static UovoStepStatus estimate_defect(UovoStepper *stepper, double t G_GNUC_UNUSED,
                                      double h G_GNUC_UNUSED, const double *y, double *error)
{
  return uovo_stages_defect(((Implicit *)stepper)->stages, y, error);
}

/* Its nodes differ from the method's, so that an error of quadrature shows too. */
static void add_companion(Implicit *self)
{
  size_t s = self->stepper.n_terms + 1;
  size_t k = self->k > s ? MIN(self->k - 1, (s + 4) / 4 * 4) : self->k + 1;
  self->companion = uovo_stages_new(self->stepper.solver, UOVO_NODES_GAUSS, k, s);
  self->companion_gamma = g_new(double, (s * self->stepper.n_states));
  uovo_stages_relax(self->companion, COMPANION_SHARE);
}

/* The companion's order is higher by two, and it starts from the step's own polynomial, so it takes
 * few iterations. Its further term is the error of the curve between the mesh points. */
static UovoStepStatus estimate_companion(UovoStepper *stepper, double t, double h, const double *y,
                                         double *error)
{
  Implicit *self = (Implicit *)stepper;
  size_t m = stepper->n_states;
  size_t s = stepper->n_terms;
  if (!self->companion)
    add_companion(self);
  uovo_stages_suggest(self->companion, t, h, stepper->gamma, s);
  UovoStepStatus status = uovo_stages_solve(self->companion, t, h, y, self->companion_gamma);
  if (status != UOVO_STEP_OK)
    return status;

  double weight = uovo_dense_error_weight(stepper->solver->spec.rtol) / (double)(2 * s + 1);
  for (size_t i = 0; i < m; i++) {
    double at_end = fabs(self->companion_gamma[i] - stepper->gamma[i]);
    double between = weight * fabs(self->companion_gamma[s * m + i]);
    error[i] = h * MAX(at_end, between);
  }
  return UOVO_STEP_OK;
}

static void restart(UovoStepper *stepper)
{
  uovo_stages_restart(((Implicit *)stepper)->stages);
}

static void clear(UovoStepper *stepper)
{
  Implicit *self = (Implicit *)stepper;
  uovo_stages_free(self->stages);
  uovo_stages_free(self->companion);
  g_free(self->companion_gamma);
}

UovoStepper *uovo_implicit_new(UovoSolver *solver, UovoNodes nodes, size_t k, size_t s,
                               UovoEstimate estimate)
{
  static const UovoStepperFunctions functions[] = {
      [UOVO_ESTIMATE_HALVES] = {.step = step, .restart = restart, .clear = clear},
      [UOVO_ESTIMATE_COMPANION] = {step, estimate_companion, .restart = restart, .clear = clear},
      [UOVO_ESTIMATE_DEFECT] = {step, estimate_defect, .restart = restart, .clear = clear},
  };
  const UovoProblem *problem = solver->model->problem;
  UovoStepper *stepper = uovo_stepper_new(sizeof(Implicit), &functions[estimate], solver, 1, s);
  Implicit *self = (Implicit *)stepper;
  self->k = k;
  self->stages = uovo_stages_new(solver, nodes, k, s);
  stepper->uses_forces = problem->second_order;
  stepper->guards_small = estimate == UOVO_ESTIMATE_DEFECT;
  if (estimate == UOVO_ESTIMATE_DEFECT)
    stepper->error_order = (int)s;
  if (nodes == UOVO_NODES_RADAU || problem->n_invariants == 0)
    uovo_stages_relax(self->stages, STEP_SHARE);
  return stepper;
}

UovoStages *uovo_implicit_stages(UovoStepper *stepper)
{
  return stepper->functions->step == step ? ((Implicit *)stepper)->stages : NULL;
}

void uovo_implicit_tableau(UovoNodes nodes, size_t k, size_t s, UovoTableau *tableau)
{
  long double c[UOVO_MAX_STAGES];
  long double b[UOVO_MAX_STAGES];
  long double integrals[UOVO_MAX_STAGES];
  g_autofree long double *values = g_new(long double, (k * s));
  uovo_quadrature_rule(nodes, k, c, b);
  for (size_t l = 0; l < k; l++)
    uovo_legendre_values(s, c[l], values + l * s);

  tableau->stages = k;
  for (size_t i = 0; i < k; i++) {
    uovo_legendre_integrals(s, c[i], integrals);
    for (size_t l = 0; l < k; l++) {
      long double sum = 0;
      for (size_t j = 0; j < s; j++)
        sum += integrals[j] * values[l * s + j];
      tableau->a[i * k + l] = (double)(sum * b[l]);
    }
    tableau->b[i] = (double)b[i];
    tableau->c[i] = (double)c[i];
  }
}
