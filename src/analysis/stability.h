/* Linear stability: what a method does to y' = lambda y, as a function of q = h lambda.
 *
 * A k-step formula has k characteristic roots, those of rho(z) - q sigma(z). With k1 conditions at
 * the start and k2 at the end it is stable where k1 roots lie inside the unit circle and k2
 * outside. A one-step method is the case k = k1 = 1, with the root R(q).
 */
#pragma once

#include "solve/stability-function.h"

typedef struct {
  size_t k;
  size_t k1;
  bool one_step;
  UovoStabilityFunction function; /* of a one-step method */
  UovoRow formula;                /* of any other */
} UovoStability;

/* False for a method without coefficients. */
bool uovo_stability_init(UovoStability *stability, const UovoMethodSpec *spec);

/* Of a whole block of a boundary value method, as a one-step method; q is still lambda times one
 * interval. @intervals is as the `block` key, or 0. False for other methods and huge blocks. */
bool uovo_stability_init_block(UovoStability *stability, const UovoMethodSpec *spec,
                               size_t intervals);

/* Fills @roots[k], by rising modulus. With @follow, they come in as those of a nearby q. */
void uovo_stability_roots(const UovoStability *stability, double complex q, bool follow,
                          double complex *roots);

/* Negative where @roots are split as wanted, and zero where the worst one is on the circle. */
double uovo_stability_margin(const UovoStability *stability, const double complex *roots);
double uovo_stability_margin_at(const UovoStability *stability, double complex q);

/* For a multistep formula: the q at which exp(i @angle) is a root. */
double complex uovo_stability_locus(const UovoStability *stability, double angle);

/* The half angle, from 0 to pi/2, of the widest stable sector around the negative real axis. */
double uovo_stability_angle(const UovoStability *stability);

/* The greatest x such that all of (-x, 0) is stable; it may be 0 or infinite. */
double uovo_stability_real_reach(const UovoStability *stability);

/* Whether the roots inside the circle go to 0 as q goes to infinity. */
bool uovo_stability_damps_at_infinity(const UovoStability *stability);

typedef enum {
  UOVO_ZERO_UNSTABLE,
  UOVO_ZERO_WEAKLY_STABLE, /* several roots are on the circle, each of them simple */
  UOVO_ZERO_STABLE,
} UovoZeroStability;

UovoZeroStability uovo_stability_at_zero(const UovoStability *stability);
