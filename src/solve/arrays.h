/* Small loops over arrays of doubles that the solvers share. */
#pragma once

#include "expr/doubles.h"

#include <math.h>
#include <stdbool.h>

/* The index of the first value that is not finite, or -1. */
static inline ptrdiff_t uovo_first_not_finite(const double *values, size_t count)
{
  for (size_t i = 0; i < count; i++)
    if (!isfinite(values[i]))
      return (ptrdiff_t)i;
  return -1;
}

static inline bool uovo_all_finite(const double *values, size_t count)
{
  return uovo_first_not_finite(values, count) < 0;
}

static inline double uovo_euclidean_length(const double *values, size_t count)
{
  return sqrt(uovo_doubles_dot(count, values, values));
}

/* The weighted sum of @count values that lie @stride apart. */
static inline double uovo_combine(const double *weights, size_t count, const double *values,
                                  size_t stride)
{
  double sum = 0;
  for (size_t l = 0; l < count; l++)
    sum += weights[l] * values[l * stride];
  return sum;
}
