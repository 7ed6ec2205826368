/* The coefficients and the work space of the stage solver. */
#include "solve/legendre.h"
#include "solve/lu.h"
#include "solve/stages/private.h"

#include <math.h>

/* An error estimate may ask for one node and one term more than any method has. */
enum {
  MOST_NODES = UOVO_MAX_STAGES + 1
};

static size_t pad(size_t count)
{
  return (count + UOVO_WIDTH - 1) / UOVO_WIDTH * UOVO_WIDTH;
}

double *uovo_stages_allocate(UovoStages *stages, size_t count)
{
  double *block = g_aligned_alloc0(pad(count), sizeof(double), sizeof(UovoVector));
  g_ptr_array_add(stages->blocks, block);
  return block;
}

static void read_structure(UovoStages *stages)
{
  const UovoModel *model = stages->solver->model;
  const UovoProblem *problem = model->problem;
  if (problem->n_pairs > 0 && problem->second_order && stages->legendre)
    stages->sweep = UOVO_SWEEP_SECOND_ORDER;
  else if (problem->n_pairs > 0 && problem->separable)
    stages->sweep = UOVO_SWEEP_ALTERNATE;

  size_t n = stages->n_pairs = stages->sweep == UOVO_SWEEP_TOGETHER ? 0 : problem->n_pairs;
  stages->states = g_new(size_t, stages->m);
  for (size_t row = 0; row < stages->m; row++)
    stages->states[row] = n == 0    ? row
                          : row < n ? problem->coordinates[row]
                                    : problem->momenta[row - n];

  if (stages->sweep == UOVO_SWEEP_ALTERNATE)
    stages->velocities = uovo_model_evaluator(model, UOVO_FUNCTION_VELOCITIES, stages->lanes);
  if (n > 0)
    stages->forces = uovo_model_evaluator(model, UOVO_FUNCTION_FORCES, stages->lanes);
}

static UovoStages *create(UovoSolver *solver, size_t k, size_t s, bool legendre)
{
  size_t m = solver->model->n_states;
  size_t lanes = pad(k);
  size_t terms = pad(s);
  UovoStages *stages = g_new(UovoStages, 1);
  *stages = (UovoStages){
      .solver = solver,
      .kernels = uovo_kernels_choose(lanes, terms),
      .m = m,
      .k = k,
      .s = s,
      .lanes = lanes,
      .terms = terms,
      .legendre = legendre,
      .iteration = UOVO_ITERATION_FIXED_POINT,
      .adapts = uovo_solver_adapts(solver),
      .harmless = uovo_harmless_size(solver->spec.atol),
      .blocks = g_ptr_array_new_with_free_func(g_aligned_free),
  };
  stages->nodes = uovo_stages_allocate(stages, lanes);
  stages->integrals = uovo_stages_allocate(stages, terms * lanes);
  stages->twice = uovo_stages_allocate(stages, terms * lanes);
  stages->weights = uovo_stages_allocate(stages, lanes * terms);
  stages->further = uovo_stages_allocate(stages, lanes * UOVO_WIDTH);
  stages->coupling = uovo_stages_allocate(stages, terms * terms);
  stages->rise = uovo_stages_allocate(stages, terms);
  stages->fall = uovo_stages_allocate(stages, terms);
  stages->gamma = uovo_stages_allocate(stages, m * terms);
  stages->change = uovo_stages_allocate(stages, m * terms);
  stages->mixed = uovo_stages_allocate(stages, m * terms);
  stages->last = uovo_stages_allocate(stages, m * terms);
  stages->importance = uovo_stages_allocate(stages, m);
  stages->basis = uovo_stages_allocate(stages, terms * lanes);
  stages->values = uovo_stages_allocate(stages, lanes);
  read_structure(stages);
  return stages;
}

/* The rows of `twice` from @first on: `integrals` times X. */
static void integrate_twice(UovoStages *stages, size_t first)
{
  for (size_t j = first; j < stages->s; j++)
    for (size_t l = 0; l < stages->lanes; l++) {
      long double sum = 0;
      for (size_t i = j > 0 ? j - 1 : 0; i < MIN(j + 2, stages->s); i++)
        sum += (long double)stages->integrals[i * stages->lanes + l] *
               stages->coupling[j * stages->terms + i];
      stages->twice[j * stages->lanes + l] = (double)sum;
    }
}

static void finish(UovoStages *stages)
{
  UovoIteration asked = stages->solver->spec.iteration;
  if (asked == UOVO_ITERATION_BLENDED || asked == UOVO_ITERATION_NEWTON) {
    stages->matrix = uovo_stage_matrix_new(stages, asked);
    stages->iteration = uovo_stage_matrix_iteration(stages->matrix);
  }
}

UovoStages *uovo_stages_new(UovoSolver *solver, UovoNodes nodes, size_t k, size_t s)
{
  g_assert(s >= 1 && s <= k && k <= MOST_NODES);
  UovoStages *stages = create(solver, k, s, true);
  size_t lanes = stages->lanes;
  size_t terms = stages->terms;
  size_t known = MIN(k, s + UOVO_WIDTH);
  long double c[MOST_NODES] = {0};
  long double b[MOST_NODES] = {0};
  long double values[MOST_NODES];
  uovo_quadrature_rule(nodes, k, c, b);

  for (size_t l = 0; l < lanes; l++) {
    size_t node = MIN(l, k - 1);
    uovo_legendre_integrals(s, c[node], values);
    for (size_t j = 0; j < s; j++)
      stages->integrals[j * lanes + l] = (double)values[j];
    /* Rounding keeps Gauss nodes exactly symmetric, lest it make the energy drift. */
    if (nodes == UOVO_NODES_GAUSS && 2 * node < k)
      stages->integrals[l] = 1 - (double)c[k - 1 - node];
    stages->nodes[l] = stages->integrals[l];
  }
  for (size_t l = 0; l < k; l++) {
    uovo_legendre_values(known, c[l], values);
    for (size_t j = 0; j < known; j++)
      *(j < s ? &stages->weights[l * terms + j] : &stages->further[l * UOVO_WIDTH + j - s]) =
          (double)(b[l] * values[j]);
  }

  stages->coupling[0] = 0.5;
  for (size_t j = 1; j < s; j++) {
    double xi = (double)uovo_legendre_xi(j);
    stages->coupling[(j - 1) * terms + j] = xi;
    stages->coupling[j * terms + j - 1] = -xi;
    stages->rise[j - 1] = 1 / (2 * (double)j * xi);
    stages->fall[j] = (double)j * xi / ((double)(j + 1) * (double)uovo_legendre_xi(j + 1));
  }
  if (nodes == UOVO_NODES_RADAU)
    stages->coupling[(s - 1) * (terms + 1)] += 1 / (double)(4 * s - 2);
  stages->radius = 0.75 / ((double)s + 0.5);
  integrate_twice(stages, 0);
  finish(stages);
  return stages;
}

UovoStages *uovo_stages_new_tableau(UovoSolver *solver, const UovoTableau *tableau)
{
  size_t s = tableau->stages;
  UovoStages *stages = create(solver, s, s, false);
  for (size_t l = 0; l < stages->lanes; l++) {
    size_t node = MIN(l, s - 1);
    stages->nodes[l] = tableau->c[node];
    for (size_t j = 0; j < s; j++)
      stages->integrals[j * stages->lanes + l] = tableau->a[node * s + j];
  }
  for (size_t l = 0; l < s; l++) {
    stages->weights[l * stages->terms + l] = 1;
    for (size_t j = 0; j < s; j++)
      stages->coupling[j * stages->terms + l] = tableau->a[l * s + j];
  }
  stages->radius = uovo_spectral_radius(s, tableau->a, stages->basis);
  finish(stages);
  return stages;
}

void uovo_stages_free(UovoStages *stages)
{
  if (!stages)
    return;
  g_clear_pointer(&stages->rhs, uovo_evaluator_free);
  g_clear_pointer(&stages->velocities, uovo_evaluator_free);
  g_clear_pointer(&stages->forces, uovo_evaluator_free);
  g_clear_pointer(&stages->matrix, uovo_stage_matrix_free);
  g_clear_pointer(&stages->defect, uovo_defect_free);
  g_ptr_array_unref(stages->blocks);
  g_free(stages->states);
  g_free(stages);
}

/* With k = s, `integrals` is P X. A small alpha leaves Newton's matrices good enough. */
void uovo_stages_perturb(UovoStages *stages, double alpha)
{
  size_t s = stages->s;
  size_t lanes = stages->lanes;
  size_t terms = stages->terms;
  g_assert(stages->legendre && s >= 2 && stages->k == s);
  double *rows = stages->integrals + (s - 2) * lanes;
  if (!stages->unperturbed) {
    stages->unperturbed = uovo_stages_allocate(stages, 2 * lanes);
    memcpy(stages->unperturbed, rows, 2 * lanes * sizeof(double));
  }

  for (size_t l = 0; l < lanes; l++) {
    const double *weights = stages->weights + MIN(l, s - 1) * terms;
    rows[l] = stages->unperturbed[l] + alpha * weights[s - 1] / weights[0];
    rows[lanes + l] = stages->unperturbed[lanes + l] - alpha * weights[s - 2] / weights[0];
  }
  double xi = (double)(uovo_legendre_xi(s - 1) + alpha);
  stages->coupling[(s - 2) * terms + s - 1] = xi;
  stages->coupling[(s - 1) * terms + s - 2] = -xi;
  integrate_twice(stages, s > 2 ? s - 3 : 0);
}
