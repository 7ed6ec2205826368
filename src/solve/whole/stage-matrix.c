#include "solve/whole/stage-matrix.h"

#include <math.h>

static void swap_rows(double *restrict a, double *restrict b, size_t length)
{
  for (size_t i = 0; i < length; i++) {
    double kept = a[i];
    a[i] = b[i];
    b[i] = kept;
  }
}

static void subtract_multiple(double *restrict row, double factor, const double *restrict other,
                              size_t length)
{
  for (size_t i = 0; i < length; i++)
    row[i] -= factor * other[i];
}

static void assemble(const UovoStageMatrix *matrix, const UovoTableau *tableau, double h,
                     const double *jacobians)
{
  size_t s = tableau->stages;
  size_t m = matrix->size / s;
  for (size_t i = 0; i < s; i++)
    for (size_t r = 0; r < m; r++) {
      double *row = matrix->lu + (i * m + r) * matrix->size;
      for (size_t j = 0; j < s; j++) {
        double weight = -h * tableau->a[i * s + j];
        for (size_t c = 0; c < m; c++)
          row[j * m + c] = weight * jacobians[(j * m + r) * m + c];
      }
      row[i * m + r] += 1;
    }
}

/* The diagonal keeps the reciprocals of the pivots. */
bool uovo_stage_matrix_factor(const UovoStageMatrix *matrix, const UovoTableau *tableau, double h,
                              const double *jacobians)
{
  size_t n = matrix->size;
  double *lu = matrix->lu;
  assemble(matrix, tableau, h, jacobians);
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
      double factor = lu[i * n + k] *= reciprocal;
      if (factor != 0)
        subtract_multiple(lu + i * n + k + 1, factor, lu + k * n + k + 1, n - k - 1);
    }
  }
  return true;
}

/* Inlined for each small number of columns, so that the innermost loops unroll. */
G_ALWAYS_INLINE static inline void substitute(const UovoStageMatrix *matrix, size_t columns,
                                              double *x)
{
  size_t n = matrix->size;
  const double *lu = matrix->lu;
  for (size_t k = 0; k < n; k++)
    if ((size_t)matrix->pivots[k] != k)
      swap_rows(x + k * columns, x + (size_t)matrix->pivots[k] * columns, columns);
  for (size_t k = 0; k < n; k++)
    for (size_t i = k + 1; i < n; i++)
      subtract_multiple(x + i * columns, lu[i * n + k], x + k * columns, columns);
  for (size_t k = n; k-- > 0;) {
    for (size_t c = 0; c < columns; c++)
      x[k * columns + c] *= lu[k * n + k];
    for (size_t i = 0; i < k; i++)
      subtract_multiple(x + i * columns, lu[i * n + k], x + k * columns, columns);
  }
}

void uovo_stage_matrix_solve(const UovoStageMatrix *matrix, size_t columns, double *x)
{
  if (columns == 1)
    substitute(matrix, 1, x);
  else if (columns == 2)
    substitute(matrix, 2, x);
  else if (columns == 4)
    substitute(matrix, 4, x);
  else
    substitute(matrix, columns, x);
}
