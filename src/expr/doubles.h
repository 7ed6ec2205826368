/* Small operations on arrays of doubles, inline because they sit in inner loops. */
#pragma once

#include <stddef.h>

static inline double uovo_doubles_dot(size_t count, const double *a, const double *b)
{
  double sum = 0;
  for (size_t i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

/* Takes @factor times @x off @from. */
static inline void uovo_doubles_subtract(size_t count, double factor, const double *restrict x,
                                         double *restrict from)
{
  for (size_t i = 0; i < count; i++)
    from[i] -= factor * x[i];
}

/* For sorting into rising order. */
static inline int uovo_doubles_compare(const void *a, const void *b)
{
  double first = *(const double *)a;
  double second = *(const double *)b;
  return (first > second) - (first < second);
}
