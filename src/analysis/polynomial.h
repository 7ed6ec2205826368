/* The roots of a small complex polynomial, sum coefficients[l] z^l for l = 0..degree. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum {
  UOVO_MAX_POLYNOMIAL_DEGREE = 16
};

/* Fills @roots[degree], by rising modulus. Each vanishing leading coefficient gives an infinite
 * root. */
void uovo_polynomial_roots(size_t degree, const double complex *coefficients,
                           double complex *roots);

/* The same, many times faster, when @roots holds those of a nearby polynomial. */
void uovo_polynomial_follow_roots(size_t degree, const double complex *coefficients,
                                  double complex *roots);
