#include "solve/lu.h"

#include <lapacke.h>
#include <math.h>

/* Up to this size a call to LAPACK costs more than the arithmetic. The factors of such a matrix
 * keep the reciprocal of each pivot, and a row exchange leaves the finished columns alone. */
enum {
  SMALL = 16
};

enum {
  POWER_STEPS = 4
};

bool uovo_lu_factor(size_t n, double *a, int *pivots)
{
  if (n > SMALL)
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, (int)n, (int)n, a, (int)n, pivots) == 0;

  for (size_t k = 0; k < n; k++) {
    double *column = a + k * n;
    size_t pivot = k;
    for (size_t i = k + 1; i < n; i++)
      if (fabs(column[i]) > fabs(column[pivot]))
        pivot = i;
    double inverse = 1 / column[pivot];
    if (!isfinite(inverse))
      return false;
    pivots[k] = (int)pivot;
    column[pivot] = column[k];
    column[k] = inverse;
    for (size_t i = k + 1; i < n; i++)
      column[i] *= inverse;

    for (double *other = column + n; other < a + n * n; other += n) {
      double factor = other[pivot];
      other[pivot] = other[k];
      other[k] = factor;
      if (factor != 0)
        for (size_t i = k + 1; i < n; i++)
          other[i] -= factor * column[i];
    }
  }
  return true;
}

void uovo_lu_solve(size_t n, const double *a, const int *pivots, double *x)
{
  if (n > SMALL) {
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', (int)n, 1, a, (int)n, pivots, x, (int)n);
    return;
  }
  for (size_t k = 0; k < n; k++) {
    double value = x[pivots[k]];
    x[pivots[k]] = x[k];
    x[k] = value;
    for (size_t i = k + 1; i < n; i++)
      x[i] -= value * a[k * n + i];
  }
  for (size_t k = n; k-- > 0;) {
    double value = x[k] *= a[k * n + k];
    for (size_t i = 0; i < k; i++)
      x[i] -= value * a[k * n + i];
  }
}

/* C's own product tests for infinities, which takes longer than the product. */
static inline double complex times(double complex a, double complex b)
{
  return __builtin_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                           creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline double magnitude(double complex a)
{
  return fabs(creal(a)) + fabs(cimag(a));
}

bool uovo_lu_factor_complex(size_t n, double complex *a, int *pivots)
{
  if (n > SMALL)
    return LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, (int)n, (int)n, a, (int)n, pivots) == 0;

  for (size_t k = 0; k < n; k++) {
    double complex *column = a + k * n;
    size_t pivot = k;
    for (size_t i = k + 1; i < n; i++)
      if (magnitude(column[i]) > magnitude(column[pivot]))
        pivot = i;
    double square = creal(times(column[pivot], conj(column[pivot])));
    if (!isnormal(square))
      return false;
    double complex inverse = conj(column[pivot]) / square;
    pivots[k] = (int)pivot;
    column[pivot] = column[k];
    column[k] = inverse;
    for (size_t i = k + 1; i < n; i++)
      column[i] = times(column[i], inverse);

    for (double complex *other = column + n; other < a + n * n; other += n) {
      double complex factor = other[pivot];
      other[pivot] = other[k];
      other[k] = factor;
      if (factor != 0)
        for (size_t i = k + 1; i < n; i++)
          other[i] -= times(factor, column[i]);
    }
  }
  return true;
}

void uovo_lu_solve_complex(size_t n, const double complex *a, const int *pivots, double complex *x)
{
  if (n > SMALL) {
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', (int)n, 1, a, (int)n, pivots, x, (int)n);
    return;
  }
  for (size_t k = 0; k < n; k++) {
    double complex value = x[pivots[k]];
    x[pivots[k]] = x[k];
    x[k] = value;
    for (size_t i = k + 1; i < n; i++)
      x[i] -= times(value, a[k * n + i]);
  }
  for (size_t k = n; k-- > 0;) {
    double complex value = x[k] = times(x[k], a[k * n + k]);
    for (size_t i = 0; i < k; i++)
      x[i] -= times(value, a[k * n + i]);
  }
}

/* Power iteration on the moduli of the entries, which no scaling of the states upsets. The last two
 * steps are averaged, because coordinates and momenta take turns. */
double uovo_spectral_radius(size_t n, const double *a, double *work)
{
  double *x = work;
  double *product = work + n;
  double growth = 0;
  double before = 0;
  for (size_t i = 0; i < n; i++)
    x[i] = 1;
  for (int step = 0; step < POWER_STEPS; step++) {
    before = growth;
    growth = 0;
    for (size_t i = 0; i < n; i++) {
      double sum = 0;
      for (size_t j = 0; j < n; j++)
        sum += fabs(a[i * n + j]) * x[j];
      product[i] = sum;
      growth = sum > growth ? sum : growth;
    }
    if (growth == 0)
      return 0;
    for (size_t i = 0; i < n; i++)
      x[i] = product[i] * (1 / growth);
  }
  return sqrt(growth * before);
}
