#include "solve/whole/interval-matrix.h"

#include "expr/doubles.h"

#include <math.h>

enum {
  MOST_SUMS = 4
};

static void swap_rows(double *restrict a, double *restrict b, size_t length)
{
  for (size_t i = 0; i < length; i++) {
    double kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

G_ALWAYS_INLINE static inline void assemble(const UovoIntervalMatrix *matrix, size_t s, size_t m,
                                            const UovoTableau *tableau, double h,
                                            const double *jacobians)
{
  for (size_t i = 0; i < s; i++)
    for (size_t r = 0; r < m; r++) {
      double *row = matrix->lu + (i * m + r) * s * m;
      for (size_t j = 0; j < s; j++) {
        double weight = -h * tableau->a[i * s + j];
        for (size_t c = 0; c < m; c++)
          row[j * m + c] = weight * jacobians[(j * m + r) * m + c];
      }
      row[i * m + r] += 1;
    }
}

/* The diagonal keeps the reciprocals of the pivots. */
G_ALWAYS_INLINE static inline bool factor(const UovoIntervalMatrix *matrix, size_t s, size_t m,
                                          const UovoTableau *tableau, double h,
                                          const double *jacobians)
{
  size_t n = s * m;
  double *lu = matrix->lu;
  assemble(matrix, s, m, tableau, h, jacobians);
#pragma GCC unroll 10
  for (size_t k = 0; k < n; k++) {
    size_t pivot = k;
    double largest = fabs(lu[k * n + k]);
    for (size_t i = k + 1; i < n; i++)
      if (fabs(lu[i * n + k]) > largest) {
        largest = fabs(lu[i * n + k]);
        pivot = i;
      }
    if (!(largest > 0 && isfinite(largest)))
      return false;
    matrix->pivots[k] = (int)pivot;
    if (pivot != k)
      swap_rows(lu + k * n, lu + pivot * n, n);
    double reciprocal = lu[k * n + k] = 1 / lu[k * n + k];
    for (size_t i = k + 1; i < n; i++) {
      double multiple = lu[i * n + k] *= reciprocal;
      if (multiple != 0)
        uovo_doubles_subtract(n - k - 1, multiple, lu + k * n + k + 1, lu + i * n + k + 1);
    }
  }
  return true;
}

/* Five stages of one second-order equation are the usual case, and are compiled for their size. */
bool uovo_interval_matrix_factor(const UovoIntervalMatrix *matrix, const UovoTableau *tableau,
                                 double h, const double *jacobians)
{
  size_t s = tableau->stages;
  return s == 5 && matrix->size == 10 ? factor(matrix, 5, 2, tableau, h, jacobians)
                                      : factor(matrix, s, matrix->size / s, tableau, h, jacobians);
}

/* Takes the multiples @weights of rows @from to @to of @x from row @i, and then scales that. */
G_ALWAYS_INLINE static inline void reduce_row(double *x, size_t columns, size_t i,
                                              const double *weights, size_t from, size_t to,
                                              double scale)
{
  if (columns > MOST_SUMS) {
    for (size_t k = from; k < to; k++)
      uovo_doubles_subtract(columns, weights[k], x + k * columns, x + i * columns);
    for (size_t c = 0; c < columns; c++)
      x[i * columns + c] *= scale;
    return;
  }
  double sums[MOST_SUMS] = {0};
  for (size_t k = from; k < to; k++)
    for (size_t c = 0; c < columns; c++)
      sums[c] += weights[k] * x[k * columns + c];
  for (size_t c = 0; c < columns; c++)
    x[i * columns + c] = (x[i * columns + c] - sums[c]) * scale;
}

/* Inlined for each small number of columns, so that their sums stay in registers. */
G_ALWAYS_INLINE static inline void substitute(const UovoIntervalMatrix *matrix, size_t n,
                                              size_t columns, double *x)
{
  const double *lu = matrix->lu;
  for (size_t k = 0; k < n; k++)
    if ((size_t)matrix->pivots[k] != k)
      swap_rows(x + k * columns, x + (size_t)matrix->pivots[k] * columns, columns);
#pragma GCC unroll 10
  for (size_t i = 1; i < n; i++)
    reduce_row(x, columns, i, lu + i * n, 0, i, 1);
#pragma GCC unroll 10
  for (size_t below = 0; below < n; below++) {
    size_t i = n - 1 - below;
    reduce_row(x, columns, i, lu + i * n, i + 1, n, lu[i * n + i]);
  }
}

void uovo_interval_matrix_solve(const UovoIntervalMatrix *matrix, size_t columns, double *x)
{
  size_t n = matrix->size;
  if (columns == 1 && n == 10)
    substitute(matrix, 10, 1, x);
  else if (columns == 2 && n == 10)
    substitute(matrix, 10, 2, x);
  else if (columns == 1)
    substitute(matrix, n, 1, x);
  else if (columns == 4)
    substitute(matrix, n, 4, x);
  else
    substitute(matrix, n, columns, x);
}
