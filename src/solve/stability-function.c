#include "config.h"

#include "solve/stability-function.h"

#include <lapacke.h>
#include <math.h>

/* Symmetric methods have |R| = 1 on the imaginary axis, which rounding blurs by less than this. */
static const double SLACK = 1e-9;

/* The eigenvalues of A - 1 b' @weight, without those that are zero but for rounding. */
static bool eigenvalues(const UovoTableau *tableau, double weight, double complex *values,
                        size_t *count)
{
  size_t s = tableau->stages;
  g_autofree double *matrix = g_new(double, (s * s));
  double real[UOVO_MAX_STAGES];
  double imaginary[UOVO_MAX_STAGES];
  double size = 0;

  for (size_t i = 0; i < s * s; i++) {
    matrix[i] = tableau->a[i] - weight * tableau->b[i % s];
    size = hypot(size, matrix[i]);
  }
  if (!isfinite(size) || LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', (lapack_int)s, matrix,
                                       (lapack_int)s, real, imaginary, NULL, 1, NULL, 1) != 0)
    return false;

  *count = 0;
  for (size_t i = 0; i < s; i++)
    if (hypot(real[i], imaginary[i]) > 1e-12 * size)
      values[(*count)++] = CMPLX(real[i], imaginary[i]);
  return true;
}

bool uovo_stability_function_init(UovoStabilityFunction *function, const UovoTableau *tableau)
{
  return eigenvalues(tableau, 1, function->above, &function->n_above) &&
         eigenvalues(tableau, 0, function->below, &function->n_below);
}

double complex uovo_stability_function_at(const UovoStabilityFunction *function, double complex q)
{
  double complex value = 1;

  /* A few factors at a time: divisions are slow, and whole products could overflow. */
  for (size_t first = 0; first < MAX(function->n_above, function->n_below); first += 8) {
    double complex above = 1;
    double complex below = 1;
    for (size_t i = first; i < MIN(first + 8, function->n_above); i++)
      above *= 1 - q * function->above[i];
    for (size_t i = first; i < MIN(first + 8, function->n_below); i++)
      below *= 1 - q * function->below[i];
    value *= above / below;
  }
  return value;
}

static bool is_bounded_at(const UovoStabilityFunction *function, double complex q)
{
  return cabs(uovo_stability_function_at(function, q)) <= 1 + SLACK;
}

/* By the maximum principle it is enough to look at the poles and along the sector's edge. */
bool uovo_stability_function_is_bounded(const UovoStabilityFunction *function, double angle)
{
  double complex edge = CMPLX(-cos(angle), sin(angle));

  for (size_t i = 0; i < function->n_below; i++) {
    double complex pole = 1 / function->below[i];
    /* Just beside the pole, for a zero may cancel it. */
    if (fabs(carg(-pole)) <= angle && !is_bounded_at(function, pole * (1 + 1e-6)))
      return false;
    if (!is_bounded_at(function, edge * cabs(pole)))
      return false;
  }
  for (int i = -300; i <= 600; i++)
    if (!is_bounded_at(function, edge * exp10(i / 100.0)))
      return false;
  return true;
}

bool uovo_stability_function_vanishes_at_infinity(const UovoStabilityFunction *function)
{
  double far = cabs(uovo_stability_function_at(function, -1e6));
  double further = cabs(uovo_stability_function_at(function, -1e7));

  return further < 1e-3 && further <= far / 2;
}
