#include "config.h"

#include "solve/multistep/newton-matrix.h"

#include "solve/banded.h"
#include "solve/solver.h"
#include "solve/state-order.h"

#include <math.h>

enum {
  MAX_ENTRIES = 1 << 25
};

typedef struct {
  size_t below;
  size_t above;
} Band;

/* The state in place i of point p + 1 is unknown number p * point_stride + i * state_stride. */
typedef struct {
  size_t point_stride;
  size_t state_stride;
  Band band;
} Ordering;

struct UovoNewtonMatrix {
  UovoSolver *solver;
  size_t m;
  size_t n;
  UovoStateOrder states;
  Ordering ordering;
  UovoBanded banded;
  double *scales; /* of the rows, so that pivoting compares like with like */
  double *work;
};

UovoNewtonMatrix *uovo_newton_matrix_new(UovoSolver *solver)
{
  UovoNewtonMatrix *matrix = g_new0(UovoNewtonMatrix, 1);

  matrix->solver = solver;
  matrix->m = solver->model->n_states;
  uovo_state_order_init(&matrix->states, matrix->m);
  return matrix;
}

void uovo_newton_matrix_free(UovoNewtonMatrix *matrix)
{
  uovo_state_order_clear(&matrix->states);
  uovo_banded_clear(&matrix->banded);
  g_free(matrix->scales);
  g_free(matrix->work);
  g_free(matrix);
}

bool uovo_newton_matrix_fits(size_t n_states, size_t n)
{
  return n <= MAX_ENTRIES / (n_states * n_states);
}

static void band_include(Band *band, size_t row, size_t column)
{
  if (row > column)
    band->below = MAX(band->below, row - column);
  else
    band->above = MAX(band->above, column - row);
}

static Ordering ordering_new(size_t point_stride, size_t state_stride, Band points, Band states,
                             size_t size)
{
  size_t below = points.below * point_stride + states.below * state_stride;
  size_t above = points.above * point_stride + states.above * state_stride;

  return (Ordering){point_stride, state_stride, {MIN(below, size - 1), MIN(above, size - 1)}};
}

static size_t ordering_cost(const Ordering *ordering)
{
  return (ordering->band.below + 1) * (ordering->band.below + ordering->band.above + 1);
}

static Ordering choose_ordering(const UovoStateOrder *order, size_t n, const UovoRow *rows)
{
  size_t m = order->n_states;
  Band points = {0};
  Band states = {order->width, order->width};

  for (size_t p = 0; p < n; p++) {
    band_include(&points, p + 1, MAX(rows[p].first, 1));
    band_include(&points, p + 1, rows[p].first + rows[p].k);
  }

  Ordering by_points = ordering_new(m, 1, points, states, n * m);
  Ordering by_states = ordering_new(1, n, points, states, n * m);
  return ordering_cost(&by_states) < ordering_cost(&by_points) ? by_states : by_points;
}

static size_t unknown(const UovoNewtonMatrix *matrix, size_t point, size_t state)
{
  return point * matrix->ordering.point_stride +
         matrix->states.places[state] * matrix->ordering.state_stride;
}

/* Equation @i of the row of step @p + 1. */
static void assemble_equation(UovoNewtonMatrix *matrix, size_t p, size_t i, const UovoRow *row,
                              double h, const double *jacobians)
{
  size_t m = matrix->m;
  size_t equation = unknown(matrix, p, i);
  const Band *band = &matrix->ordering.band;
  double largest = DBL_MIN;

  for (size_t l = row->first == 0; l <= row->k; l++) {
    size_t point = row->first + l - 1;
    const double *gradient = &jacobians[(point * m + i) * m];
    *uovo_banded_entry(&matrix->banded, equation, unknown(matrix, point, i)) = row->alpha[l];
    for (size_t j = 0; j < m && row->beta[l] != 0; j++)
      if (gradient[j] != 0)
        *uovo_banded_entry(&matrix->banded, equation, unknown(matrix, point, j)) -=
            h * row->beta[l] * gradient[j];
  }

  size_t first = equation - MIN(equation, band->below);
  size_t last = MIN(equation + band->above, matrix->n * m - 1);
  for (size_t column = first; column <= last; column++)
    largest = MAX(largest, fabs(*uovo_banded_entry(&matrix->banded, equation, column)));
  matrix->scales[equation] = 1 / largest;
  for (size_t column = first; column <= last; column++)
    *uovo_banded_entry(&matrix->banded, equation, column) *= matrix->scales[equation];
}

UovoFactorStatus uovo_newton_matrix_factor(UovoNewtonMatrix *matrix, size_t n, const UovoRow *rows,
                                           double h, const double *jacobians)
{
  size_t m = matrix->m;
  size_t size = n * m;

  for (size_t p = 0; p < n; p++)
    uovo_state_order_update(&matrix->states, jacobians + p * m * m);
  matrix->ordering = choose_ordering(&matrix->states, n, rows);
  Band band = matrix->ordering.band;
  if (size * (2 * band.below + band.above + 1) > MAX_ENTRIES)
    return UOVO_FACTOR_TOO_LARGE;

  if (n != matrix->n) {
    matrix->n = n;
    matrix->scales = g_renew(double, matrix->scales, size);
    matrix->work = g_renew(double, matrix->work, size);
  }
  uovo_banded_reset(&matrix->banded, size, band.below, band.above);
  for (size_t p = 0; p < n; p++)
    for (size_t i = 0; i < m; i++)
      assemble_equation(matrix, p, i, &rows[p], h, jacobians);
  return uovo_banded_factor(&matrix->banded, matrix->solver->options.cancellable)
             ? UOVO_FACTOR_OK
             : UOVO_FACTOR_SINGULAR;
}

void uovo_newton_matrix_solve(UovoNewtonMatrix *matrix, double *x)
{
  size_t m = matrix->m;

  for (size_t p = 0; p < matrix->n; p++)
    for (size_t i = 0; i < m; i++)
      matrix->work[unknown(matrix, p, i)] = x[p * m + i] * matrix->scales[unknown(matrix, p, i)];
  uovo_banded_solve(&matrix->banded, matrix->work);
  for (size_t p = 0; p < matrix->n; p++)
    for (size_t i = 0; i < m; i++)
      x[p * m + i] = matrix->work[unknown(matrix, p, i)];
}
