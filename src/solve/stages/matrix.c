/* The linear algebra of Newton's iteration and of the blended one.
 *
 * Newton's matrix, I - h X (x) J, falls apart under the real Schur form X = T U T^-1 into one
 * matrix of the problem's size for each real eigenvalue and each complex pair. Unlike eigenvectors,
 * that form exists for every tableau and stays well conditioned for every s.
 */
#include "solve/banded.h"
#include "solve/lu.h"
#include "solve/stages/private.h"
#include "solve/state-order.h"

#include <lapacke.h>
#include <math.h>

static const double SAME_STEP = 1e-6;
static const double ZERO_EIGENVALUE = 1e-6;

enum {
  MOST_EXACT_UNKNOWNS = 1000, /* for which Newton's method proper is tried */
  MOST_DENSE_STATES = 16,     /* in a real matrix */
};

/* I - h mu J, for the terms from `first` on: one term if mu is real, else two. */
typedef struct {
  size_t first;
  double complex mu;
  double *real; /* one of these three holds it */
  UovoBanded banded;
  double complex *pair;
  int *pivots;
} Block;

struct UovoStageMatrix {
  UovoStages *stages;
  UovoIteration iteration;
  UovoEvaluator *jacobian;
  double *slopes; /* J, by columns, with the states in the order of the rows */
  double radius;
  UovoStateOrder order; /* for banded blocks */
  double factored_h;    /* 0 when the blocks are not factored */

  size_t n_blocks;
  Block *blocks;
  /* For the kernels' mix(), and so transposed. */
  double *into;  /* T^-1; for the blended iteration, rho X^-1 */
  double *back;  /* T */
  double *schur; /* U, by columns */
  double *work;  /* room for three times the states */
  double complex *column;

  double *whole; /* Newton's proper matrix, then a right-hand side */
  int *whole_pivots;
};

static void add_block(UovoStageMatrix *matrix, size_t first, double complex mu)
{
  size_t m = matrix->stages->m;
  Block *block = &matrix->blocks[matrix->n_blocks++];
  *block = (Block){.first = first, .mu = mu, .pivots = g_new(int, m)};
  if (cimag(mu) != 0)
    block->pair = g_new(double complex, (m * m));
  else if (m <= MOST_DENSE_STATES)
    block->real = g_new(double, (m * m));
}

/* LAPACK leaves each pair as [a b; c a] with b c < 0. Scaling makes that [a -w; w a], which acts on
 * two terms as a + i w does on one complex term. */
static void prepare_newton(UovoStageMatrix *matrix, const double *q, const double *imaginary)
{
  size_t s = matrix->stages->s;
  size_t terms = matrix->stages->terms;
  double *u = matrix->schur;
  g_autofree double *scales = g_new0(double, s + 1);
  for (size_t j = 0; j < s; j += imaginary[j] == 0 ? 1 : 2) {
    scales[j] = 1;
    if (imaginary[j] != 0)
      scales[j + 1] = u[j * terms + j + 1] / imaginary[j];
    add_block(matrix, j, u[j * terms + j] + imaginary[j] * (double complex)I);
  }
  for (size_t j = 0; j < s; j++)
    for (size_t i = 0; i < s; i++) {
      u[j * terms + i] *= scales[j] / scales[i];
      matrix->back[j * terms + i] = q[j * s + i] * scales[j];
      matrix->into[i * terms + j] = q[j * s + i] / scales[j];
    }
}

/* False when X has no inverse. */
static bool prepare_blended(UovoStageMatrix *matrix, const double *real, const double *imaginary)
{
  size_t s = matrix->stages->s;
  size_t terms = matrix->stages->terms;
  double rho = INFINITY;
  for (size_t j = 0; j < s; j++)
    rho = fmin(rho, hypot(real[j], imaginary[j]));
  if (rho < ZERO_EIGENVALUE)
    return false;

  g_autofree double *x = g_memdup2(matrix->stages->coupling, terms * terms * sizeof(double));
  g_autofree int *pivots = g_new(int, s);
  for (size_t j = 0; j < s; j++)
    matrix->into[j * terms + j] = rho;
  LAPACKE_dgesv(LAPACK_COL_MAJOR, (int)s, (int)s, x, (int)terms, pivots, matrix->into, (int)terms);
  add_block(matrix, 0, rho);
  return true;
}

/* Finds the blocks, which a matrix that only steers sweeps never needs. */
static void decompose(UovoStageMatrix *matrix)
{
  size_t s = matrix->stages->s;
  size_t terms = matrix->stages->terms;
  g_autofree double *q = g_new0(double, (s * (s + 2)));
  double *real = q + s * s;
  double *imaginary = real + s;
  int n_selected = 0;
  memcpy(matrix->schur, matrix->stages->coupling, terms * terms * sizeof(double));
  LAPACKE_dgees(LAPACK_COL_MAJOR, 'V', 'N', NULL, (int)s, matrix->schur, (int)terms, &n_selected,
                real, imaginary, q, (int)s);
  if (matrix->iteration == UOVO_ITERATION_NEWTON || !prepare_blended(matrix, real, imaginary)) {
    matrix->iteration = UOVO_ITERATION_NEWTON;
    prepare_newton(matrix, q, imaginary);
  }
}

UovoStageMatrix *uovo_stage_matrix_new(UovoStages *stages, UovoIteration wanted)
{
  size_t m = stages->m;
  size_t s = stages->s;
  size_t terms = stages->terms;
  UovoStageMatrix *matrix = g_new(UovoStageMatrix, 1);
  *matrix = (UovoStageMatrix){
      .stages = stages,
      .iteration = wanted,
      .jacobian = uovo_model_evaluator(stages->solver->model, UOVO_FUNCTION_JACOBIAN, 1),
      .slopes = uovo_stages_allocate(stages, m * m),
      .blocks = g_new(Block, s),
      .into = uovo_stages_allocate(stages, terms * terms),
      .back = uovo_stages_allocate(stages, terms * terms),
      .schur = uovo_stages_allocate(stages, terms * terms),
      .work = uovo_stages_allocate(stages, 3 * m),
      .column = g_new(double complex, m),
  };

  uovo_state_order_init(&matrix->order, m);
  if (wanted == UOVO_ITERATION_BLENDED)
    decompose(matrix);
  return matrix;
}

void uovo_stage_matrix_free(UovoStageMatrix *matrix)
{
  for (size_t b = 0; b < matrix->n_blocks; b++) {
    g_free(matrix->blocks[b].real);
    uovo_banded_clear(&matrix->blocks[b].banded);
    g_free(matrix->blocks[b].pair);
    g_free(matrix->blocks[b].pivots);
  }
  uovo_evaluator_free(matrix->jacobian);
  uovo_state_order_clear(&matrix->order);
  g_free(matrix->blocks);
  g_free(matrix->column);
  g_free(matrix->whole);
  g_free(matrix->whole_pivots);
  g_free(matrix);
}

UovoIteration uovo_stage_matrix_iteration(const UovoStageMatrix *matrix)
{
  return matrix->iteration;
}

/* Takes J at the mean of two nodes. It only steers the iteration, so an infinite slope, as of
 * sqrt(y) at 0, is left out. */
static void take_jacobian(UovoStageMatrix *matrix, size_t node, size_t other)
{
  UovoStages *stages = matrix->stages;
  UovoEvaluator *jacobian = matrix->jacobian;
  size_t m = stages->m;
  const size_t *states = stages->states;
  jacobian->t[0] = stages->t + stages->h * (stages->nodes[node] + stages->nodes[other]) / 2;
  for (size_t row = 0; row < m; row++) {
    double sum = 0;
    for (size_t j = 0; j < stages->s; j++) {
      const double *integrals = stages->integrals + j * stages->lanes;
      sum += (integrals[node] + integrals[other]) * stages->gamma[row * stages->terms + j];
    }
    jacobian->in[states[row]] = stages->y[states[row]] + stages->h * sum / 2;
  }
  uovo_evaluator_run(jacobian);
  stages->solver->statistics.jacobians++;

  for (size_t column = 0; column < m; column++)
    for (size_t row = 0; row < m; row++) {
      double slope = jacobian->out[states[row] * m + states[column]];
      matrix->slopes[column * m + row] = isfinite(slope) ? slope : 0;
    }
  matrix->factored_h = 0;
}

void uovo_stage_matrix_refresh(UovoStageMatrix *matrix)
{
  size_t k = matrix->stages->k;
  take_jacobian(matrix, (k - 1) / 2, k / 2);
  matrix->radius = uovo_spectral_radius(matrix->stages->m, matrix->slopes, matrix->work);
}

const double *uovo_stage_matrix_slopes(const UovoStageMatrix *matrix)
{
  return matrix->slopes;
}

double uovo_stage_matrix_speed(const UovoStageMatrix *matrix)
{
  return fabs(matrix->stages->h) * matrix->radius;
}

static bool factor_banded(UovoStageMatrix *matrix, double scale, UovoBanded *banded)
{
  size_t m = matrix->stages->m;
  const size_t *places = matrix->order.places;
  uovo_state_order_update(&matrix->order, matrix->slopes);
  uovo_banded_reset(banded, m, matrix->order.width, matrix->order.width);
  for (size_t column = 0; column < m; column++) {
    for (size_t row = 0; row < m; row++)
      if (matrix->slopes[column * m + row] != 0)
        *uovo_banded_entry(banded, places[row], places[column]) =
            scale * matrix->slopes[column * m + row];
    *uovo_banded_entry(banded, places[column], places[column]) += 1;
  }
  return uovo_banded_factor(banded, matrix->stages->solver->options.cancellable);
}

/* Solves with a real block, in place. */
static void divide(const UovoStageMatrix *matrix, const Block *block, double *x)
{
  size_t m = matrix->stages->m;
  if (block->real) {
    uovo_lu_solve(m, block->real, block->pivots, x);
    return;
  }
  double *ordered = matrix->work + 2 * m;
  for (size_t row = 0; row < m; row++)
    ordered[matrix->order.places[row]] = x[row];
  uovo_banded_solve(&block->banded, ordered);
  for (size_t row = 0; row < m; row++)
    x[row] = ordered[matrix->order.places[row]];
}

static bool factor_block(UovoStageMatrix *matrix, Block *block)
{
  size_t m = matrix->stages->m;
  double complex scale = -matrix->stages->h * block->mu;
  if (!block->real && !block->pair)
    return factor_banded(matrix, creal(scale), &block->banded);
  if (block->real) {
    for (size_t at = 0; at < m * m; at++)
      block->real[at] = creal(scale) * matrix->slopes[at];
    for (size_t at = 0; at < m * m; at += m + 1)
      block->real[at] += 1;
    return uovo_lu_factor(m, block->real, block->pivots);
  }
  for (size_t at = 0; at < m * m; at++)
    block->pair[at] = scale * matrix->slopes[at];
  for (size_t at = 0; at < m * m; at += m + 1)
    block->pair[at] += 1;
  return uovo_lu_factor_complex(m, block->pair, block->pivots);
}

static bool factor(UovoStageMatrix *matrix)
{
  UovoStages *stages = matrix->stages;
  if (fabs(stages->h - matrix->factored_h) <= SAME_STEP * fabs(stages->h))
    return true;
  if (matrix->n_blocks == 0)
    decompose(matrix);
  matrix->factored_h = 0;
  stages->solver->statistics.factorisations++;
  for (size_t b = 0; b < matrix->n_blocks; b++)
    if (!factor_block(matrix, &matrix->blocks[b]) || uovo_solver_should_stop(stages->solver))
      return false;
  matrix->factored_h = stages->h;
  return true;
}

/* Solves for one real term of @x in place, and leaves h J times the solution in `work`. */
static void solve_real(UovoStageMatrix *matrix, const Block *block, double *x)
{
  size_t m = matrix->stages->m;
  size_t terms = matrix->stages->terms;
  double mu = creal(block->mu);
  double *product = matrix->work;
  double *solution = matrix->work + m;
  for (size_t row = 0; row < m; row++)
    solution[row] = x[row * terms];
  divide(matrix, block, solution);

  for (size_t row = 0; row < m; row++) {
    if (fabs(mu) > ZERO_EIGENVALUE) {
      product[row] = (solution[row] - x[row * terms]) / mu;
    } else {
      product[row] = 0;
      for (size_t column = 0; column < m; column++)
        product[row] += matrix->factored_h * matrix->slopes[column * m + row] * solution[column];
    }
    x[row * terms] = solution[row];
  }
}

/* The same for a pair of terms, with one product in each half of `work`. */
static void solve_pair(UovoStageMatrix *matrix, const Block *block, double *x)
{
  size_t m = matrix->stages->m;
  size_t terms = matrix->stages->terms;
  double a = creal(block->mu);
  double w = cimag(block->mu);
  double inverse = 1 / (a * a + w * w);
  for (size_t row = 0; row < m; row++)
    matrix->column[row] = __builtin_complex(x[row * terms], x[row * terms + 1]);
  uovo_lu_solve_complex(m, block->pair, block->pivots, matrix->column);

  for (size_t row = 0; row < m; row++) {
    double *pair = x + row * terms;
    double real = creal(matrix->column[row]) - pair[0];
    double imaginary = cimag(matrix->column[row]) - pair[1];
    matrix->work[row] = (a * real + w * imaginary) * inverse;
    matrix->work[m + row] = (a * imaginary - w * real) * inverse;
    pair[0] = creal(matrix->column[row]);
    pair[1] = cimag(matrix->column[row]);
  }
}

static void correct_newton(UovoStageMatrix *matrix)
{
  UovoStages *stages = matrix->stages;
  size_t m = stages->m;
  size_t terms = stages->terms;
  stages->kernels.mix(stages, m, stages->change, matrix->into, stages->mixed);
  for (size_t b = matrix->n_blocks; b-- > 0;) {
    const Block *block = &matrix->blocks[b];
    (block->pair ? solve_pair : solve_real)(matrix, block, stages->mixed + block->first);
    for (size_t part = 0; part < (block->pair ? 2 : 1); part++) {
      const double *restrict above = matrix->schur + (block->first + part) * terms;
      for (size_t row = 0; row < m; row++) {
        double product = matrix->work[part * m + row];
        for (size_t j = 0; j < block->first; j++)
          stages->mixed[row * terms + j] += above[j] * product;
      }
    }
  }
  stages->kernels.mix(stages, m, stages->mixed, matrix->back, stages->change);
}

/* With theta = (I - h rho J)^-1 and eta1 = rho X^-1 eta: theta (eta1 + theta (eta - eta1)). */
static void correct_blended(UovoStageMatrix *matrix)
{
  UovoStages *stages = matrix->stages;
  const Block *theta = matrix->blocks;
  size_t m = stages->m;
  size_t terms = stages->terms;
  double *x = matrix->work;
  stages->kernels.mix(stages, m, stages->change, matrix->into, stages->mixed);
  for (size_t j = 0; j < stages->s; j++) {
    for (size_t row = 0; row < m; row++)
      x[row] = stages->change[row * terms + j] - stages->mixed[row * terms + j];
    divide(matrix, theta, x);
    for (size_t row = 0; row < m; row++)
      x[row] += stages->mixed[row * terms + j];
    divide(matrix, theta, x);
    for (size_t row = 0; row < m; row++)
      stages->change[row * terms + j] = x[row];
  }
}

bool uovo_stage_matrix_correct(UovoStageMatrix *matrix)
{
  if (!factor(matrix))
    return false;
  (matrix->iteration == UOVO_ITERATION_NEWTON ? correct_newton : correct_blended)(matrix);
  return true;
}

/* Subtracts the part of node @l from the matrix, whose unknowns are ordered as j * m + row. */
static void add_node(UovoStageMatrix *matrix, size_t l)
{
  const UovoStages *stages = matrix->stages;
  size_t m = stages->m;
  size_t n = m * stages->s;
  take_jacobian(matrix, l, l);
  for (size_t term = 0; term < stages->s; term++)
    for (size_t j = 0; j < stages->s; j++) {
      double factor = stages->h * stages->integrals[term * stages->lanes + l] *
                      stages->weights[l * stages->terms + j];
      double *corner = matrix->whole + term * m * n + j * m;
      for (size_t column = 0; column < m; column++)
        for (size_t row = 0; row < m; row++)
          corner[column * n + row] -= factor * matrix->slopes[column * m + row];
    }
}

bool uovo_stage_matrix_correct_exactly(UovoStageMatrix *matrix)
{
  UovoStages *stages = matrix->stages;
  size_t m = stages->m;
  size_t n = m * stages->s;
  if (n > MOST_EXACT_UNKNOWNS)
    return false;
  if (!matrix->whole) {
    matrix->whole = g_new(double, (n * (n + 1)));
    matrix->whole_pivots = g_new(int, n);
  }
  for (size_t at = 0; at < n * n; at++)
    matrix->whole[at] = at % (n + 1) == 0;
  for (size_t l = 0; l < stages->k; l++)
    add_node(matrix, l);
  stages->solver->statistics.factorisations++;
  if (!uovo_lu_factor(n, matrix->whole, matrix->whole_pivots))
    return false;

  double *x = matrix->whole + n * n;
  for (size_t at = 0; at < n; at++)
    x[at] = stages->change[at % m * stages->terms + at / m];
  uovo_lu_solve(n, matrix->whole, matrix->whole_pivots, x);
  for (size_t at = 0; at < n; at++)
    stages->change[at % m * stages->terms + at / m] = x[at];
  return true;
}

void uovo_stage_matrix_filter(UovoStageMatrix *matrix, double *x)
{
  size_t m = matrix->stages->m;
  const Block *block = matrix->blocks;
  for (size_t b = 1; b < matrix->n_blocks; b++)
    if (creal(matrix->blocks[b].mu) > creal(block->mu))
      block = &matrix->blocks[b];

  if (!block->pair) {
    divide(matrix, block, x);
    for (size_t row = 0; row < m; row++)
      x[row] = fabs(creal(block->mu) * x[row]);
    return;
  }
  for (size_t row = 0; row < m; row++)
    matrix->column[row] = block->mu * x[row];
  uovo_lu_solve_complex(m, block->pair, block->pivots, matrix->column);
  for (size_t row = 0; row < m; row++)
    x[row] = cabs(matrix->column[row]);
}
