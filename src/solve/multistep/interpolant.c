#include "config.h"

#include "solve/multistep/interpolant.h"

#include "solve/legendre.h"

#include <math.h>

/* Errors between the points do not add up along the run as those at the points do, so they may be a
 * few times larger. */
static const double ERROR_SHARE = 0.25;

size_t uovo_interpolant_degree(int order)
{
  return (size_t)CLAMP(order, 1, UOVO_MAX_USER_STAGES);
}

/* Chooses degree + 1 points that include both ends, and one more if there is any. */
static void choose_points(UovoInterpolant *interpolant, size_t n, size_t from, size_t to)
{
  size_t degree = interpolant->degree;
  size_t span = MAX(to - from, degree);
  size_t first = MIN(from - MIN(from, (span - (to - from) + 1) / 2), n - span);

  for (size_t l = 0; l <= degree; l++)
    interpolant->points[l] = first + (l * span + degree / 2) / degree;

  interpolant->n_error_points = span == degree && degree < n ? degree + 2 : 0;
  interpolant->points[degree + 1] = first + degree < n ? first + degree + 1 : first - 1;
}

void uovo_interpolant_init(UovoInterpolant *interpolant, const double *t, size_t n, size_t from,
                           size_t to, size_t degree)
{
  double x[UOVO_MAX_ROW_POINTS + 1] = {0};
  double bulge = ERROR_SHARE;

  interpolant->degree = MIN(degree, n);
  interpolant->from = from;
  g_assert(interpolant->degree > 0);
  choose_points(interpolant, n, from, to);

  size_t count = interpolant->degree + 1;
  for (size_t l = 0; l < MAX(count, interpolant->n_error_points); l++)
    x[l] = (t[interpolant->points[l]] - t[from]) / (t[to] - t[from]);
  uovo_dense_weights(count, x, interpolant->weights);

  /* The next term of Newton's form, at 1/2. */
  for (size_t l = 0; l < count; l++)
    bulge *= 0.5 - x[l];
  for (size_t l = 0; l < interpolant->n_error_points; l++) {
    double product = 1;
    for (size_t r = 0; r < interpolant->n_error_points; r++)
      product *= r == l ? 1 : x[l] - x[r];
    interpolant->error_weights[l] = bulge / product;
  }
}

static double combine(const UovoInterpolant *interpolant, size_t count, const double *weights,
                      size_t m, const double *y)
{
  double origin = y[interpolant->from * m];
  double sum = 0;

  for (size_t l = 0; l < count; l++)
    sum += weights[l] * (y[interpolant->points[l] * m] - origin);
  return sum;
}

void uovo_interpolant_terms(const UovoInterpolant *interpolant, size_t m, const double *y, double h,
                            size_t n_terms, double *gamma)
{
  size_t count = interpolant->degree + 1;

  for (size_t j = 0; j < n_terms; j++)
    for (size_t i = 0; i < m; i++)
      gamma[j * m + i] =
          j < interpolant->degree
              ? combine(interpolant, count, &interpolant->weights[j * count], m, y + i) / h
              : 0;
}

void uovo_interpolant_bound_error(const UovoInterpolant *interpolant, size_t m, const double *y,
                                  double *error)
{
  for (size_t i = 0; i < m; i++)
    error[i] = fmax(error[i], fabs(combine(interpolant, interpolant->n_error_points,
                                           interpolant->error_weights, m, y + i)));
}
