#include "config.h"

#include "analysis/polynomial.h"

#include <lapacke.h>
#include <math.h>

enum {
  MAX_DEGREE = UOVO_MAX_POLYNOMIAL_DEGREE,
  MAX_SWEEPS = 10,
};

static double squared(double complex z)
{
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static void sort_by_modulus(size_t count, double complex *roots)
{
  for (size_t i = 1; i < count; i++) {
    double complex root = roots[i];
    size_t place = i;
    for (; place > 0 && squared(roots[place - 1]) > squared(root); place--)
      roots[place] = roots[place - 1];
    roots[place] = root;
  }
}

/* As the eigenvalues of the companion matrix. */
void uovo_polynomial_roots(size_t degree, const double complex *coefficients, double complex *roots)
{
  double complex matrix[MAX_DEGREE * MAX_DEGREE] = {0};
  double complex work[4 * MAX_DEGREE];
  double real_work[2 * MAX_DEGREE];
  bool finite = true;
  size_t n = degree;

  while (n > 0 && coefficients[n] == 0)
    n--;
  for (size_t j = 0; j < n; j++) {
    matrix[j * n] = -coefficients[n - 1 - j] / coefficients[n];
    finite &= isfinite(cabs(matrix[j * n]));
    if (j + 1 < n)
      matrix[j * n + j + 1] = 1;
  }
  if (n == 0 || !finite ||
      LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', (lapack_int)n, matrix, (lapack_int)n, roots,
                         NULL, 1, NULL, 1, work, 4 * MAX_DEGREE, real_work) != 0)
    n = 0;
  for (size_t i = n; i < degree; i++)
    roots[i] = HUGE_VAL;
  sort_by_modulus(degree, roots);
}

/* One sweep of the Durand-Kerner iteration. It converges quadratically, so once no root moves by
 * more than 1e-6 of itself, what is left is far smaller. */
static bool sweep(size_t degree, const double complex *coefficients, double complex *roots)
{
  bool settled = true;

  for (size_t i = 0; i < degree; i++) {
    double complex value = coefficients[degree];
    double complex product = coefficients[degree];
    for (size_t j = 0; j < degree; j++) {
      value = value * roots[i] + coefficients[degree - 1 - j];
      if (j != i)
        product *= roots[i] - roots[j];
    }
    double complex change = value * conj(product) / squared(product);
    roots[i] -= change;
    settled &= squared(change) <= 1e-12 * squared(roots[i]) && isfinite(squared(roots[i]));
  }
  return settled;
}

void uovo_polynomial_follow_roots(size_t degree, const double complex *coefficients,
                                  double complex *roots)
{
  for (int i = 0; i < MAX_SWEEPS; i++) {
    if (sweep(degree, coefficients, roots)) {
      sort_by_modulus(degree, roots);
      return;
    }
  }
  uovo_polynomial_roots(degree, coefficients, roots);
}
