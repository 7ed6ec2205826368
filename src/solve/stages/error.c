/* What a solved step says about its own error. */
#include "solve/legendre.h"
#include "solve/march.h"
#include "solve/stages/private.h"

#include <float.h>
#include <math.h>

enum {
  MOST_PROBES = 3
};

/* The polynomial is probed between two nodes. Where f may jump or kink it is probed at the ends
 * too, which no node sees. */
struct UovoDefect {
  UovoEvaluator *rhs;
  size_t n_probes;
  double places[MOST_PROBES];
  double *values;    /* values[probe * s + j] = P_j there */
  double *integrals; /* and its integral */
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
      .n_probes = UOVO_SMOOTH(model->problem) ? 1 : MOST_PROBES,
      .places = {inside, 1e-9, 1},
      .values = uovo_stages_allocate(stages, MOST_PROBES * s),
      .integrals = uovo_stages_allocate(stages, MOST_PROBES * s),
      .work = uovo_stages_allocate(stages, stages->m),
  };
  long double exact[UOVO_MAX_STAGES];
  for (size_t probe = 0; probe < defect->n_probes; probe++) {
    uovo_legendre_values(s, defect->places[probe], exact);
    for (size_t j = 0; j < s; j++)
      defect->values[probe * s + j] = (double)exact[j];
    uovo_legendre_integrals(s, defect->places[probe], exact);
    for (size_t j = 0; j < s; j++)
      defect->integrals[probe * s + j] = (double)exact[j];
  }
  return defect;
}

void uovo_defect_free(UovoDefect *defect)
{
  uovo_evaluator_free(defect->rhs);
  g_free(defect);
}

/* Leaves the error that the defect at one probe causes in `work`, by rows. A stiff state is pulled
 * back to its slow solution, so its error is the defect over the eigenvalue. */
static UovoStepStatus probe_defect(UovoStages *stages, const double *y, size_t probe)
{
  UovoDefect *defect = stages->defect;
  UovoEvaluator *rhs = defect->rhs;
  size_t s = stages->s;
  rhs->t[0] = stages->t + defect->places[probe] * stages->h;
  for (size_t row = 0; row < stages->m; row++) {
    double gain = 0;
    double slope = 0;
    for (size_t j = s; j-- > 0;) {
      gain += defect->integrals[probe * s + j] * stages->gamma[row * stages->terms + j];
      slope += defect->values[probe * s + j] * stages->gamma[row * stages->terms + j];
    }
    rhs->in[stages->states[row]] = y[stages->states[row]] + stages->h * gain;
    defect->work[row] = slope;
  }
  uovo_evaluator_run(rhs);
  stages->solver->statistics.f_evals++;
  stages->solver->culprit = uovo_first_not_finite(rhs->out, stages->m, 1);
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
  for (size_t probe = 0; probe < defect->n_probes; probe++) {
    UovoStepStatus status = probe_defect(stages, y, probe);
    if (status != UOVO_STEP_OK)
      return status;
    for (size_t row = 0; row < stages->m; row++) {
      size_t i = stages->states[row];
      error[i] = probe == 0 ? defect->work[row] : MAX(error[i], defect->work[row]);
    }
  }

  const UovoRunSpec *spec = &stages->solver->spec;
  double absolute = spec->atol / MAX(spec->rtol, DBL_EPSILON);
  uovo_stages_tolerances(stages, defect->work);
  for (size_t row = 0; row < stages->m; row++) {
    size_t i = stages->states[row];
    double end = fabs(y[i] + stages->h * stages->gamma[row * stages->terms]);
    error[i] *= (absolute + MAX(fabs(y[i]), end)) / defect->work[i];
  }
  return UOVO_STEP_OK;
}

/* The values of f for a row, at the nodes, from the last iteration. */
static const double *last_slopes(const UovoStages *stages, size_t row)
{
  size_t n = stages->n_pairs;
  if (n == 0 || stages->iteration != UOVO_ITERATION_FIXED_POINT)
    return stages->rhs->out + stages->states[row] * stages->lanes;
  return row < n ? stages->velocities->out + row * stages->lanes
                 : stages->forces->out + (row - n) * stages->lanes;
}

double uovo_stages_speed(const UovoStages *stages)
{
  if (stages->iteration != UOVO_ITERATION_FIXED_POINT)
    return uovo_stage_matrix_speed(stages->matrix);
  /* A sweep that uses the structure does the work of two. */
  return (stages->n_pairs > 0 ? sqrt(stages->rate) : stages->rate) / stages->radius;
}

void uovo_stages_spectrum(UovoStages *stages, const double *scales, UovoSpectrum *spectrum)
{
  size_t s = stages->s;
  size_t first = uovo_stages_first_row(stages);
  double h = fabs(stages->h);
  double *restrict sizes = spectrum->sizes;
  spectrum->n_terms = MIN(stages->k, s + UOVO_WIDTH);
  memset(sizes, 0, spectrum->n_terms * sizeof(double));

  for (size_t row = first; row < stages->m; row++) {
    double weight = h / scales[stages->states[row]];
    if (first > 0)
      weight += h * h / (4 * scales[stages->states[row - first]]);
    const double *gamma = stages->gamma + row * stages->terms;
    for (size_t j = 0; j < s; j++)
      sizes[j] += weight * fabs(gamma[j]);

    const double *slopes = last_slopes(stages, row);
    const UovoVector *weights = (const void *)stages->further;
    UovoVector further = {0};
    for (size_t l = 0; l < stages->k; l++)
      further += slopes[l] * weights[l];
    for (size_t j = s; j < spectrum->n_terms; j++)
      sizes[j] += weight * fabs(further[j - s]);
  }
  spectrum->noise = DBL_EPSILON * (sizes[0] + sizes[1]);
}
