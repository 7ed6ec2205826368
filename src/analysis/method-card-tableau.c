/* The card of a Runge-Kutta method. */
#include "config.h"

#include "analysis/method-card-private.h"

#include "solve/legendre.h"
#include "solve/stability-function.h"
#include "solve/tableau.h"

#include <math.h>

enum {
  MAX_DEGREE = 2 * UOVO_MAX_STAGES
};

/* Conditions on coefficients of size 1 hold when they are met this closely. */
#define MET 1e-11L

/* P_j, and its integral from 0, at each stage. */
typedef struct {
  long double values[UOVO_MAX_STAGES][MAX_DEGREE];
  long double integrals[UOVO_MAX_STAGES][MAX_DEGREE];
} Basis;

/* Butcher's simplifying assumptions B, C and D, for the Legendre polynomial of degree @d. With
 * powers of c, the first condition to fail would do so by less than rounding. */
typedef bool (*Assumption)(const UovoTableau *tableau, const Basis *basis, size_t d);

static bool quadrature_holds(const UovoTableau *tableau, const Basis *basis, size_t d)
{
  long double sum = d == 0 ? -1 : 0;

  for (size_t i = 0; i < tableau->stages; i++)
    sum += (long double)tableau->b[i] * basis->values[i][d];
  return fabsl(sum) < MET;
}

static bool stages_hold(const UovoTableau *tableau, const Basis *basis, size_t d)
{
  size_t s = tableau->stages;

  for (size_t i = 0; i < s; i++) {
    long double sum = -basis->integrals[i][d];
    for (size_t j = 0; j < s; j++)
      sum += (long double)tableau->a[i * s + j] * basis->values[j][d];
    if (!(fabsl(sum) < MET))
      return false;
  }
  return true;
}

static bool adjoint_holds(const UovoTableau *tableau, const Basis *basis, size_t d)
{
  size_t s = tableau->stages;

  for (size_t j = 0; j < s; j++) {
    long double sum = (long double)tableau->b[j] * (basis->integrals[j][d] - (d == 0 ? 1 : 0));
    for (size_t i = 0; i < s; i++)
      sum += (long double)(tableau->b[i] * tableau->a[i * s + j]) * basis->values[i][d];
    if (!(fabsl(sum) < MET))
      return false;
  }
  return true;
}

static int degrees_that_hold(Assumption holds, const UovoTableau *tableau, const Basis *basis)
{
  size_t d = 0;

  while (d < 2 * tableau->stages && holds(tableau, basis, d))
    d++;
  return (int)d;
}

/* Rooted trees settle low orders; they are too many for high ones, where Butcher's theorem does. */
static int order_of(const UovoTableau *tableau)
{
  g_autofree Basis *basis = g_new0(Basis, 1);

  for (size_t i = 0; i < tableau->stages; i++) {
    uovo_legendre_values(2 * tableau->stages, (long double)tableau->c[i], basis->values[i]);
    uovo_legendre_integrals(2 * tableau->stages, (long double)tableau->c[i], basis->integrals[i]);
  }
  int b = degrees_that_hold(quadrature_holds, tableau, basis);
  int c = degrees_that_hold(stages_hold, tableau, basis);
  int d = degrees_that_hold(adjoint_holds, tableau, basis);
  int assured = MIN(b, MIN(c + d + 1, 2 * c + 2));
  int counted = assured == b ? b : uovo_tableau_order(tableau);
  return MAX(assured, counted);
}

/* Of the Pade approximant to exp with these degrees: +-1 / (binomial(p, below) (p + 1)!). */
static UovoCoefficient pade_error_constant(size_t above, size_t below)
{
  long double denominator = 1;
  int sign = below % 2 == 0 ? 1 : -1;

  for (size_t i = 1; i <= below; i++)
    denominator = denominator * (long double)(above + i) / (long double)i;
  for (size_t i = 2; i <= above + below + 1; i++)
    denominator *= (long double)i;
  return denominator < 1e15L ? uovo_coefficient_fraction((UovoFraction){sign, (gint64)denominator})
                             : uovo_coefficient_decimal((double)(sign / denominator), 10);
}

/* The first term of exp(q) - R(q) past @order; R has the Taylor coefficients b' A^(n - 1) 1. */
static UovoCoefficient series_error_constant(const UovoTableau *tableau, int order)
{
  size_t s = tableau->stages;
  long double vectors[2][UOVO_MAX_STAGES] = {0};
  long double exact = 1;

  for (size_t i = 0; i < s; i++)
    vectors[1][i] = 1;
  for (size_t n = 1; n <= 2 * s + 1; n++) {
    const long double *power = vectors[n % 2];
    long double *next = vectors[1 - n % 2];
    long double term = 0;
    exact /= (long double)n;
    for (size_t i = 0; i < s; i++) {
      term += (long double)tableau->b[i] * power[i];
      next[i] = 0;
      for (size_t j = 0; j < s; j++)
        next[i] += (long double)tableau->a[i * s + j] * power[j];
    }

    UovoFraction fraction;
    if (n > (size_t)order && fabsl(exact - term) > 1e-8L * exact)
      return uovo_fraction_find((double)(exact - term), 1e-12, 1e8, &fraction)
                 ? uovo_coefficient_fraction(fraction)
                 : uovo_coefficient_decimal((double)(exact - term), 6);
  }
  return uovo_coefficient_decimal((double)NAN, 0);
}

static UovoCoefficient error_constant_of(const UovoTableau *tableau, int order)
{
  UovoStabilityFunction function;

  /* The series cancels to nothing at high orders, but there R is as a rule a Pade approximant. */
  if (uovo_stability_function_init(&function, tableau) &&
      function.n_above + function.n_below == (size_t)order)
    return pade_error_constant(function.n_above, function.n_below);
  return series_error_constant(tableau, order);
}

/* With the stages ordered by c, the method must equal its adjoint with the stages reversed. */
static bool is_symmetric(const UovoTableau *tableau)
{
  size_t s = tableau->stages;
  size_t by_c[UOVO_MAX_STAGES] = {0};

  for (size_t i = 0; i < s; i++) {
    size_t rank = 0;
    for (size_t j = 0; j < s; j++)
      rank += tableau->c[j] < tableau->c[i] || (tableau->c[j] == tableau->c[i] && j < i);
    by_c[rank] = i;
  }
  for (size_t i = 0; i < s; i++)
    for (size_t j = 0; j < s; j++)
      if (!(fabs(tableau->a[by_c[i] * s + by_c[j]] +
                 tableau->a[by_c[s - 1 - i] * s + by_c[s - 1 - j]] - tableau->b[by_c[j]]) < 1e-13))
        return false;
  return true;
}

static bool is_symplectic(const UovoTableau *tableau)
{
  size_t s = tableau->stages;
  const double *a = tableau->a;
  const double *b = tableau->b;

  for (size_t i = 0; i < s; i++)
    for (size_t j = 0; j <= i; j++)
      if (!(fabs(b[i] * a[i * s + j] + b[j] * a[j * s + i] - b[i] * b[j]) < 1e-13))
        return false;
  return true;
}

static bool is_implicit(const UovoTableau *tableau)
{
  for (size_t i = 0; i < tableau->stages; i++)
    for (size_t j = i; j < tableau->stages; j++)
      if (tableau->a[i * tableau->stages + j] != 0)
        return true;
  return false;
}

static UovoCoefficient *read_coefficients(const double *values, size_t count, double limit)
{
  UovoCoefficient *coefficients = g_new(UovoCoefficient, count);

  for (size_t i = 0; i < count; i++)
    coefficients[i] = uovo_coefficient_recognise(fabs(values[i]) < 1e-18 ? 0 : values[i], limit);
  return coefficients;
}

void uovo_method_card_read_tableau(UovoMethodCard *card, const UovoMethodSpec *spec)
{
  g_autofree UovoTableau *tableau = g_new0(UovoTableau, 1);

  spec->method->tableau(spec, tableau);
  size_t s = tableau->stages;
  /* Among thousands of irrational numbers, one would pass a looser test by chance. */
  double limit = s <= UOVO_MAX_USER_STAGES ? 1e10 : 1e5;
  card->stages = s;
  card->a = read_coefficients(tableau->a, s * s, limit);
  card->b = read_coefficients(tableau->b, s, limit);
  card->c = read_coefficients(tableau->c, s, limit);

  card->order = order_of(tableau);
  card->error_constant = error_constant_of(tableau, card->order);
  card->implicit = uovo_truth(is_implicit(tableau));
  card->symmetric = uovo_truth(is_symmetric(tableau));
  card->symplectic = uovo_truth(is_symplectic(tableau));
}
