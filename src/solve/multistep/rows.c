#include "config.h"

#include "solve/multistep/rows.h"

#include "solve/legendre.h"

#include <lapacke.h>
#include <math.h>

/* A sum counts as zero when it is this small beside the sum of the sizes of its terms. */
static const long double CANCELLED = 1e-12L;

enum {
  MAX_CONDITIONS = 2 * UOVO_MAX_ROW_POINTS
};

UovoStencil uovo_stencil_on_mesh(const double *t, size_t n, size_t i, size_t k, size_t k1)
{
  g_assert(k <= n && k < UOVO_MAX_ROW_POINTS && i >= 1 && i <= n);
  UovoStencil stencil = {.first = MIN(i - MIN(i, k1), n - k), .k = k};
  long double origin = (long double)t[i - 1];
  long double h = (long double)t[i] - origin;

  stencil.j = i - stencil.first;
  for (size_t l = 0; l <= k; l++)
    stencil.x[l] = ((long double)t[stencil.first + l] - origin) / h;
  return stencil;
}

UovoStencil uovo_stencil_equal(size_t k, size_t j)
{
  UovoStencil stencil = {.k = k, .j = j};

  for (size_t l = 0; l <= k; l++)
    stencil.x[l] = (long double)l + 1 - (long double)j;
  return stencil;
}

static void barycentric_weights(size_t count, const long double *x, long double *weights)
{
  for (size_t l = 0; l < count; l++) {
    long double product = 1;
    for (size_t r = 0; r < count; r++)
      if (r != l)
        product *= x[l] - x[r];
    weights[l] = 1 / product;
  }
}

/* The slope of Lagrange's basis polynomial @l at its own point. */
static long double own_slope(const UovoStencil *stencil, size_t l)
{
  long double sum = 0;
  long double size = 0;

  for (size_t r = 0; r <= stencil->k; r++) {
    if (r != l) {
      long double term = 1 / (stencil->x[l] - stencil->x[r]);
      sum += term;
      size += fabsl(term);
    }
  }
  return fabsl(sum) < 8 * LDBL_EPSILON * size ? 0 : sum;
}

/* The slope of Lagrange's basis polynomial @l at point @j. */
static long double basis_slope(const UovoStencil *stencil, const long double *w, size_t j, size_t l)
{
  return l == j ? own_slope(stencil, j) : w[l] / (w[j] * (stencil->x[j] - stencil->x[l]));
}

static void row_init(const UovoStencil *stencil, UovoRow *row)
{
  *row = (UovoRow){.first = stencil->first, .k = stencil->k};
}

void uovo_row_backward(const UovoStencil *stencil, UovoRow *row)
{
  long double w[UOVO_MAX_ROW_POINTS] = {0};

  row_init(stencil, row);
  barycentric_weights(stencil->k + 1, stencil->x, w);
  for (size_t l = 0; l <= stencil->k; l++)
    row->alpha[l] = (double)basis_slope(stencil, w, stencil->j, l);
  row->beta[stencil->j] = 1;
}

/* The integral over [0, 1] of the product of (x - x[r]), r < @count, without factor @skip. No point
 * lies inside the interval, so in powers of x - 1/2 the terms fall fast and little cancels. */
static long double product_integral(size_t count, const long double *x, size_t skip)
{
  long double powers[UOVO_MAX_ROW_POINTS] = {1};
  size_t degree = 0;

  for (size_t r = 0; r < count; r++) {
    if (r == skip)
      continue;
    long double shift = 1 - 2 * x[r];
    degree++;
    for (size_t d = degree; d > 0; d--)
      powers[d] = (powers[d - 1] + shift * powers[d]) / 2;
    powers[0] *= shift / 2;
  }

  long double integral = 0;
  for (size_t d = 0; d <= degree; d += 2)
    integral += powers[d] / (long double)(d + 1);
  return integral;
}

void uovo_row_adams(const UovoStencil *stencil, size_t n_slopes, UovoRow *row)
{
  long double w[UOVO_MAX_ROW_POINTS] = {0};

  row_init(stencil, row);
  barycentric_weights(n_slopes, stencil->x, w);
  for (size_t l = 0; l < n_slopes; l++)
    row->beta[l] = (double)(w[l] * product_integral(n_slopes, stencil->x, l));
  row->alpha[stencil->j - 1] = -1;
  row->alpha[stencil->j] = 1;
}

void uovo_row_etr2(const UovoStencil *stencil, UovoRow *row)
{
  long double w[UOVO_MAX_ROW_POINTS] = {0};
  size_t j = stencil->j;

  row_init(stencil, row);
  barycentric_weights(stencil->k + 1, stencil->x, w);
  long double share = fabsl(w[j]) / (fabsl(w[j]) + fabsl(w[j - 1]));
  for (size_t l = 0; l <= stencil->k; l++)
    row->alpha[l] = (double)(share * basis_slope(stencil, w, j, l) +
                             (1 - share) * basis_slope(stencil, w, j - 1, l));
  row->beta[j - 1] = (double)(1 - share);
  row->beta[j] = (double)share;
}

void uovo_row_tom(const UovoStencil *stencil, UovoRow *row)
{
  long double w[UOVO_MAX_ROW_POINTS] = {0};
  long double total = 0;

  row_init(stencil, row);
  barycentric_weights(stencil->k + 1, stencil->x, w);
  for (size_t l = 0; l <= stencil->k; l++)
    total += w[l] * w[l];
  for (size_t l = 0; l <= stencil->k; l++) {
    long double beta = w[l] * w[l] / total;
    row->beta[l] = (double)beta;
    row->alpha[l] = (double)(2 * own_slope(stencil, l) * beta);
  }
}

static long double power(long double x, size_t exponent)
{
  long double result = 1;

  for (size_t i = 0; i < exponent; i++)
    result *= x;
  return result;
}

/* What the polynomial (x - middle)^degree leaves in a row on the points @x. */
static long double row_moment(const UovoRow *row, const long double *x, size_t degree,
                              long double *size)
{
  long double middle = (x[0] + x[row->k]) / 2;
  long double sum = 0;

  *size = 0;
  for (size_t l = 0; l <= row->k; l++) {
    long double value = (long double)row->alpha[l] * power(x[l] - middle, degree);
    long double slope = degree == 0 ? 0
                                    : (long double)row->beta[l] * (long double)degree *
                                          power(x[l] - middle, degree - 1);
    sum += value - slope;
    *size += fabsl(value) + fabsl(slope);
  }
  return sum;
}

int uovo_row_order(const UovoRow *row, double *error_constant)
{
  UovoStencil stencil = uovo_stencil_equal(row->k, 1);
  long double factorial = 1;
  long double size = 0;
  long double moment = row_moment(row, stencil.x, 0, &size);
  size_t degree = 0;

  while (degree <= 2 * row->k && fabsl(moment) <= CANCELLED * size) {
    degree++;
    factorial *= (long double)degree;
    moment = row_moment(row, stencil.x, degree, &size);
  }
  if (error_constant != NULL)
    *error_constant = (double)(moment / factorial);
  return (int)degree - 1;
}

void uovo_row_defect_weights(const UovoRow *row, size_t order, const double *t, size_t i,
                             size_t from, double *weights)
{
  UovoStencil stencil = uovo_stencil_on_mesh(t, row->first + row->k, i, row->k, i - row->first);
  long double x[MAX_CONDITIONS];
  long double w[MAX_CONDITIONS];
  long double size = 0;

  g_assert(order < MAX_CONDITIONS);
  for (size_t l = 0; l <= order; l++)
    x[l] = (long double)((t[from + l] - t[i - 1]) / (t[i] - t[i - 1]));
  barycentric_weights(order + 1, x, w);

  /* The divided difference of h f is order + 1 times the leading coefficient of y. */
  long double moment = row_moment(row, stencil.x, order + 1, &size) / (long double)(order + 1);
  for (size_t l = 0; l <= order; l++)
    weights[l] = (double)(moment * w[l]);
}

static bool has_equal_steps(const UovoStencil *stencil)
{
  for (size_t l = 0; l < stencil->k; l++)
    if (fabsl(stencil->x[l + 1] - stencil->x[l] - 1) > 1e-13L)
      return false;
  return true;
}

void uovo_row_adapt(const UovoStencil *stencil, const UovoRow *formula, int order, UovoRow *row)
{
  *row = *formula;
  row->first = stencil->first;
  if (order < 1 || has_equal_steps(stencil))
    return;

  size_t points = row->k + 1;
  size_t conditions = (size_t)order + 1;
  size_t n_beta = row->beta[row->k] == 0 ? row->k : points;
  size_t n_alpha = (size_t)order > n_beta ? points : 0;
  size_t skip = n_alpha == 0; /* constants do not involve beta */
  long double span = stencil->x[row->k] - stencil->x[0];
  double matrix[MAX_CONDITIONS][MAX_CONDITIONS] = {0}; /* by columns */
  double change[MAX_CONDITIONS] = {0};

  /* Integrals of Legendre polynomials, and the constant, are a well-conditioned basis. */
  for (size_t l = 0; l < points; l++) {
    long double c = (stencil->x[l] - stencil->x[0]) / span;
    long double values[MAX_CONDITIONS] = {1};
    long double slopes[MAX_CONDITIONS] = {0};
    uovo_legendre_integrals(conditions - 1, c, values + 1);
    uovo_legendre_values(conditions - 1, c, slopes + 1);
    for (size_t q = skip; q < conditions; q++) {
      double value = (double)values[q];
      double slope = (double)(slopes[q] / span);
      change[q - skip] -= row->alpha[l] * value - row->beta[l] * slope;
      if (l < n_beta)
        matrix[l][q - skip] = -slope;
      if (l < n_alpha)
        matrix[n_beta + l][q - skip] = value;
    }
  }
  if (LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', (lapack_int)(conditions - skip),
                    (lapack_int)(n_beta + n_alpha), 1, matrix[0], MAX_CONDITIONS, change,
                    MAX_CONDITIONS) != 0)
    return;
  for (size_t l = 0; l < n_beta; l++)
    row->beta[l] += change[l];
  for (size_t l = 0; l < n_alpha; l++)
    row->alpha[l] += change[n_beta + l];
}
