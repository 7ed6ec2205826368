#include "config.h"

#include "solve/multistep/newton-matrix.h"

#include <lapacke.h>
#include <math.h>

enum {
  MAX_ENTRIES = 1 << 25
};

typedef struct {
  size_t below;
  size_t above;
} Band;

/* State i of point p + 1 is unknown number p * point_stride + i * state_stride. */
typedef struct {
  size_t point_stride;
  size_t state_stride;
  Band band;
} Ordering;

struct UovoNewtonMatrix {
  size_t m;
  size_t n;
  Ordering ordering;
  size_t height; /* of LAPACK's band storage */
  double *entries;
  double *scales; /* of the rows, so that pivoting compares like with like */
  double *work;
  lapack_int *pivots;
};

UovoNewtonMatrix *uovo_newton_matrix_new(size_t n_states)
{
  UovoNewtonMatrix *matrix = g_new0(UovoNewtonMatrix, 1);

  matrix->m = n_states;
  return matrix;
}

void uovo_newton_matrix_free(UovoNewtonMatrix *matrix)
{
  g_free(matrix->entries);
  g_free(matrix->scales);
  g_free(matrix->work);
  g_free(matrix->pivots);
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

static Ordering choose_ordering(size_t m, size_t n, const UovoRow *rows, const double *jacobians)
{
  Band points = {0};
  Band states = {0};

  for (size_t p = 0; p < n; p++) {
    band_include(&points, p + 1, MAX(rows[p].first, 1));
    band_include(&points, p + 1, rows[p].first + rows[p].k);
    for (size_t i = 0; i < m; i++)
      for (size_t j = 0; j < m; j++)
        if (jacobians[(p * m + i) * m + j] != 0)
          band_include(&states, i, j);
  }

  Ordering by_points = ordering_new(m, 1, points, states, n * m);
  Ordering by_states = ordering_new(1, n, points, states, n * m);
  return ordering_cost(&by_states) < ordering_cost(&by_points) ? by_states : by_points;
}

static size_t unknown(const UovoNewtonMatrix *matrix, size_t point, size_t state)
{
  return point * matrix->ordering.point_stride + state * matrix->ordering.state_stride;
}

static double *entry(const UovoNewtonMatrix *matrix, size_t row, size_t column)
{
  const Band *band = &matrix->ordering.band;

  return &matrix->entries[column * matrix->height + band->below + band->above + row - column];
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
    *entry(matrix, equation, unknown(matrix, point, i)) = row->alpha[l];
    for (size_t j = 0; j < m && row->beta[l] != 0; j++)
      if (gradient[j] != 0)
        *entry(matrix, equation, unknown(matrix, point, j)) -= h * row->beta[l] * gradient[j];
  }

  size_t first = equation - MIN(equation, band->below);
  size_t last = MIN(equation + band->above, matrix->n * m - 1);
  for (size_t column = first; column <= last; column++)
    largest = MAX(largest, fabs(*entry(matrix, equation, column)));
  matrix->scales[equation] = 1 / largest;
  for (size_t column = first; column <= last; column++)
    *entry(matrix, equation, column) *= matrix->scales[equation];
}

static void reserve(UovoNewtonMatrix *matrix, size_t n, size_t height)
{
  size_t size = n * matrix->m;

  if (n != matrix->n || height != matrix->height) {
    matrix->n = n;
    matrix->height = height;
    matrix->entries = g_renew(double, matrix->entries, size *height);
    matrix->scales = g_renew(double, matrix->scales, size);
    matrix->work = g_renew(double, matrix->work, size);
    matrix->pivots = g_renew(lapack_int, matrix->pivots, size);
  }
  memset(matrix->entries, 0, size * height * sizeof(double));
}

UovoFactorStatus uovo_newton_matrix_factor(UovoNewtonMatrix *matrix, size_t n, const UovoRow *rows,
                                           double h, const double *jacobians)
{
  size_t size = n * matrix->m;

  matrix->ordering = choose_ordering(matrix->m, n, rows, jacobians);
  Band band = matrix->ordering.band;
  size_t height = 2 * band.below + band.above + 1;
  if (size * height > MAX_ENTRIES)
    return UOVO_FACTOR_TOO_LARGE;

  reserve(matrix, n, height);
  for (size_t p = 0; p < n; p++)
    for (size_t i = 0; i < matrix->m; i++)
      assemble_equation(matrix, p, i, &rows[p], h, jacobians);

  lapack_int info = LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, (lapack_int)size, (lapack_int)size,
                                        (lapack_int)band.below, (lapack_int)band.above,
                                        matrix->entries, (lapack_int)height, matrix->pivots);
  return info == 0 ? UOVO_FACTOR_OK : UOVO_FACTOR_SINGULAR;
}

void uovo_newton_matrix_solve(UovoNewtonMatrix *matrix, double *x)
{
  size_t m = matrix->m;
  lapack_int size = (lapack_int)(matrix->n * m);
  Band band = matrix->ordering.band;

  for (size_t p = 0; p < matrix->n; p++)
    for (size_t i = 0; i < m; i++)
      matrix->work[unknown(matrix, p, i)] = x[p * m + i] * matrix->scales[unknown(matrix, p, i)];
  LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', size, (lapack_int)band.below, (lapack_int)band.above,
                      1, matrix->entries, (lapack_int)matrix->height, matrix->pivots, matrix->work,
                      size);
  for (size_t p = 0; p < matrix->n; p++)
    for (size_t i = 0; i < m; i++)
      x[p * m + i] = matrix->work[unknown(matrix, p, i)];
}
