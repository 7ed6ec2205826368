/* What a solved step says about its own error. */
#include "solve/arrays.h"
#include "solve/legendre.h"
#include "solve/stages/private.h"

#include <float.h>
#include <math.h>

/* The polynomial is probed at one place between two nodes. */
struct UovoDefect {
  UovoEvaluator *rhs;
  double place;
  double *values;    /* of each P_j there */
  double *integrals; /* and of its integral */
  double *work;      /* room for the states */
};

static UovoDefect *defect_new(UovoStages *stages)
{
  const UovoModel *model = stages->solver->model;
  size_t s = stages->s;
  /* The defect is about P_s, which is largest in the middle for even s, and else beside it. */
  double inside = s % 2 == 0 ? 0.5 : 0.5 - 0.75 / ((double)s + 0.5);
  if (stages->k == s && stages->nodes[s - 1] == 1 && s > 1)
    inside = (stages->nodes[s / 2 - 1] + stages->nodes[s / 2]) / 2;

  UovoDefect *defect = g_new(UovoDefect, 1);
  *defect = (UovoDefect){
      .rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1),
      .place = inside,
      .values = uovo_stages_allocate(stages, s),
      .integrals = uovo_stages_allocate(stages, s),
      .work = uovo_stages_allocate(stages, stages->m),
  };
  long double values[UOVO_MAX_STAGES];
  long double integrals[UOVO_MAX_STAGES];
  uovo_legendre_values(s, inside, values);
  uovo_legendre_integrals(s, inside, integrals);
  for (size_t j = 0; j < s; j++) {
    defect->values[j] = (double)values[j];
    defect->integrals[j] = (double)integrals[j];
  }
  return defect;
}

void uovo_defect_free(UovoDefect *defect)
{
  uovo_evaluator_free(defect->rhs);
  g_free(defect);
}

/* Leaves the error that the defect causes in `work`, by rows. A stiff state is pulled
 * back to its slow solution, so its error is the defect over the eigenvalue. */
static UovoStepStatus probe_defect(UovoStages *stages, const double *y)
{
  UovoDefect *defect = stages->defect;
  UovoEvaluator *rhs = defect->rhs;
  size_t s = stages->s;
  rhs->t[0] = stages->t + defect->place * stages->h;
  for (size_t row = 0; row < stages->m; row++) {
    double gain = 0;
    double slope = 0;
    for (size_t j = s; j-- > 0;) {
      gain += defect->integrals[j] * stages->gamma[row * stages->terms + j];
      slope += defect->values[j] * stages->gamma[row * stages->terms + j];
    }
    rhs->in[stages->states[row]] = y[stages->states[row]] + stages->h * gain;
    defect->work[row] = slope;
  }
  uovo_evaluator_run(rhs);
  stages->solver->statistics.f_evals++;
  stages->solver->culprit = (int)uovo_first_not_finite(rhs->out, stages->m);
  if (stages->solver->culprit >= 0)
    return UOVO_STEP_NOT_FINITE;

  for (size_t row = 0; row < stages->m; row++)
    defect->work[row] = stages->h * (defect->work[row] - rhs->out[stages->states[row]]);
  if (stages->iteration != UOVO_ITERATION_FIXED_POINT)
    uovo_stage_matrix_filter(stages->matrix, defect->work);
  else
    for (size_t row = 0; row < stages->m; row++)
      defect->work[row] = stages->radius * fabs(defect->work[row]);
  return UOVO_STEP_OK;
}

UovoStepStatus uovo_stages_defect(UovoStages *stages, const double *y, double *error)
{
  if (!stages->defect)
    stages->defect = defect_new(stages);
  UovoDefect *defect = stages->defect;
  UovoStepStatus status = probe_defect(stages, y);
  if (status != UOVO_STEP_OK)
    return status;
  for (size_t row = 0; row < stages->m; row++)
    error[stages->states[row]] = defect->work[row];
  return UOVO_STEP_OK;
}

double uovo_stages_speed(const UovoStages *stages)
{
  if (stages->iteration != UOVO_ITERATION_FIXED_POINT || stages->steered)
    return uovo_stage_matrix_speed(stages->matrix);
  /* A sweep that uses the structure does the work of two. */
  return (stages->n_pairs > 0 ? sqrt(stages->rate) : stages->rate) / stages->radius;
}

void uovo_stages_spectrum(UovoStages *stages, const double *scales, UovoSpectrum *spectrum)
{
  spectrum->n_terms = MIN(stages->k, stages->s + UOVO_WIDTH);
  stages->kernels.spectrum(stages, scales, spectrum->sizes);
  spectrum->noise = DBL_EPSILON * (spectrum->sizes[0] + spectrum->sizes[1]);
}
