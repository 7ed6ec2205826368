#include "config.h"

#include "analysis/stability.h"

#include "analysis/polynomial.h"
#include "solve/multistep/block.h"

#include <math.h>

enum {
  LOCUS_SAMPLES = 4096
};

/* A root is on the unit circle when the logarithm of its modulus is smaller than this. */
#define ON_CIRCLE 1e-9

G_STATIC_ASSERT((int)UOVO_MAX_USER_STAGES <= (int)UOVO_MAX_POLYNOMIAL_DEGREE);

bool uovo_stability_init(UovoStability *stability, const UovoMethodSpec *spec)
{
  const UovoMethod *method = spec->method;

  *stability = (UovoStability){.k = 1, .k1 = 1, .one_step = method->tableau != NULL};
  if (method->tableau != NULL) {
    g_autofree UovoTableau *tableau = g_new0(UovoTableau, 1);
    method->tableau(spec, tableau);
    return uovo_stability_function_init(&stability->function, tableau);
  }
  if (method->multistep == NULL)
    return false;
  method->multistep->formula(spec, &stability->formula, &stability->k1);
  stability->k = stability->formula.k;
  return true;
}

bool uovo_stability_init_block(UovoStability *stability, const UovoMethodSpec *spec,
                               size_t intervals)
{
  if (!uovo_stability_init(stability, spec) || stability->one_step ||
      (spec->method->family != UOVO_FAMILY_BOUNDARY_VALUE && stability->k1 == stability->k))
    return false;

  UovoBlockShape shape = uovo_block_shape(spec, intervals);
  *stability = (UovoStability){.k = 1, .k1 = 1, .one_step = true};
  return uovo_block_stability_function(spec, &shape, shape.intervals, &stability->function);
}

void uovo_stability_roots(const UovoStability *stability, double complex q, bool follow,
                          double complex *roots)
{
  double complex coefficients[UOVO_MAX_USER_STAGES + 1];

  if (stability->one_step) {
    roots[0] = uovo_stability_function_at(&stability->function, q);
    return;
  }
  for (size_t l = 0; l <= stability->k; l++)
    coefficients[l] = stability->formula.alpha[l] - q * stability->formula.beta[l];
  if (follow)
    uovo_polynomial_follow_roots(stability->k, coefficients, roots);
  else
    uovo_polynomial_roots(stability->k, coefficients, roots);
}

double uovo_stability_margin(const UovoStability *stability, const double complex *roots)
{
  double worst = cabs(roots[stability->k1 - 1]);

  if (stability->k1 < stability->k)
    worst = fmax(worst, 1 / cabs(roots[stability->k1]));
  return isnan(worst) ? log(DBL_MAX) : log(CLAMP(worst, DBL_MIN, DBL_MAX));
}

double uovo_stability_margin_at(const UovoStability *stability, double complex q)
{
  double complex roots[UOVO_MAX_USER_STAGES];

  uovo_stability_roots(stability, q, false, roots);
  return uovo_stability_margin(stability, roots);
}

static double complex on_circle(const double *coefficients, size_t k, double angle, double *size)
{
  double complex z = CMPLX(cos(angle), sin(angle));
  double complex value = 0;

  *size = 0;
  for (size_t l = k + 1; l-- > 0;) {
    value = value * z + coefficients[l];
    *size += fabs(coefficients[l]);
  }
  return value;
}

/* A real part that is only rounding is set to zero, so symmetric formulas stay on the axis. */
double complex uovo_stability_locus(const UovoStability *stability, double angle)
{
  double rho_size;
  double sigma_size;
  double complex rho = on_circle(stability->formula.alpha, stability->k, angle, &rho_size);
  double complex sigma = on_circle(stability->formula.beta, stability->k, angle, &sigma_size);
  double complex product = rho * conj(sigma);

  if (fabs(creal(product)) < 1e-13 * rho_size * sigma_size)
    product = CMPLX(0, cimag(product));
  return product / (cabs(sigma) * cabs(sigma));
}

/* The split can change only on the locus, so a sector that is free of it is all of one kind. */
static double angle_from_locus(const UovoStability *stability)
{
  double angle = G_PI_2;
  double complex before = 0;

  if (uovo_stability_margin_at(stability, -1) > -ON_CIRCLE)
    return 0;
  for (int i = 1; i <= LOCUS_SAMPLES; i++) {
    double complex q = uovo_stability_locus(stability, G_PI * i / LOCUS_SAMPLES);
    if (creal(q) < 0 && creal(before) < 0 && cimag(q) * cimag(before) <= 0)
      return 0;
    if (creal(q) < 0)
      angle = fmin(angle, fabs(carg(-q)));
    before = q;
  }
  return angle < 1e-6 ? 0 : angle;
}

double uovo_stability_angle(const UovoStability *stability)
{
  double low = 0;
  double high = G_PI_2;

  if (!stability->one_step)
    return angle_from_locus(stability);
  if (uovo_stability_function_is_bounded(&stability->function, high))
    return high;
  if (!uovo_stability_function_is_bounded(&stability->function, low))
    return low;
  while (high - low > 1e-5) {
    double middle = (low + high) / 2;
    *(uovo_stability_function_is_bounded(&stability->function, middle) ? &low : &high) = middle;
  }
  return low;
}

double uovo_stability_real_reach(const UovoStability *stability)
{
  double low = 0;
  double high = 1e-5;

  if (uovo_stability_angle(stability) > 0)
    return HUGE_VAL;
  while (uovo_stability_margin_at(stability, -high) <= ON_CIRCLE) {
    low = high;
    high *= 1.05;
    if (high > 1e7)
      return HUGE_VAL;
  }
  while (low > 0 && high - low > 1e-9 * high) {
    double middle = (low + high) / 2;
    *(uovo_stability_margin_at(stability, -middle) <= ON_CIRCLE ? &low : &high) = middle;
  }
  return low;
}

bool uovo_stability_damps_at_infinity(const UovoStability *stability)
{
  if (stability->one_step)
    return uovo_stability_function_vanishes_at_infinity(&stability->function);
  for (size_t l = 0; l < stability->k1; l++)
    if (stability->formula.beta[l] != 0)
      return false;
  return true;
}

UovoZeroStability uovo_stability_at_zero(const UovoStability *stability)
{
  /* Rounding splits a double root by about the square root of the precision. */
  const double blur = 1e-6;
  double complex roots[UOVO_MAX_USER_STAGES];
  size_t n_on_circle = 0;

  uovo_stability_roots(stability, 0, false, roots);
  if (uovo_stability_margin(stability, roots) > ON_CIRCLE)
    return UOVO_ZERO_UNSTABLE;
  for (size_t i = 0; i < stability->k; i++) {
    if (fabs(cabs(roots[i]) - 1) > blur)
      continue;
    n_on_circle++;
    for (size_t j = 0; j < i; j++)
      if (cabs(roots[i] - roots[j]) < blur)
        return UOVO_ZERO_UNSTABLE;
  }
  return n_on_circle > 1 ? UOVO_ZERO_WEAKLY_STABLE : UOVO_ZERO_STABLE;
}
