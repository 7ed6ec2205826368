#include "solve/coverage.h"

#include <math.h>

enum {
  MAX_WATCHED = 6, /* states, in all of whose 15 planes the curve is followed */
};

struct UovoCoverage {
  size_t n_watched;
  size_t cells;
  double low[MAX_WATCHED];
  double scale[MAX_WATCHED];
  guint64 *bits; /* a square of cells for each pair of states */
};

UovoCoverage *uovo_coverage_new(size_t n_states, const double *low, const double *high,
                                size_t cells)
{
  UovoCoverage *coverage = g_new0(UovoCoverage, 1);
  size_t n = coverage->n_watched = MIN(n_states, MAX_WATCHED);
  coverage->cells = cells;
  for (size_t i = 0; i < n; i++) {
    /* A margin keeps a curve that creeps past its earlier extremes within the cells. */
    double margin = MAX((high[i] - low[i]) / 32, DBL_MIN / DBL_EPSILON);
    coverage->low[i] = low[i] - margin;
    coverage->scale[i] = (double)cells / (high[i] - low[i] + 2 * margin);
  }
  coverage->bits = g_new0(guint64, n * (n - 1) / 2 * cells * cells / 64 + 1);
  return coverage;
}

void uovo_coverage_free(UovoCoverage *coverage)
{
  g_free(coverage->bits);
  g_free(coverage);
}

static bool mark_line(UovoCoverage *coverage, size_t plane, const double from[2],
                      const double to[2])
{
  size_t count = (size_t)MAX(fabs(to[0] - from[0]), fabs(to[1] - from[1])) + 1;
  double dx = (to[0] - from[0]) / (double)count;
  double dy = (to[1] - from[1]) / (double)count;
  guint64 fresh = 0;
  for (size_t i = 0; i < count; i++) {
    size_t column = (size_t)(int)(from[0] + ((double)i + 0.5) * dx);
    size_t row = (size_t)(int)(from[1] + ((double)i + 0.5) * dy);
    size_t cell = (plane * coverage->cells + row) * coverage->cells + column;
    guint64 bit = G_GUINT64_CONSTANT(1) << (cell % 64);
    fresh |= ~coverage->bits[cell / 64] & bit;
    coverage->bits[cell / 64] |= bit;
  }
  return fresh != 0;
}

bool uovo_coverage_add(UovoCoverage *coverage, const double *from, const double *to)
{
  size_t n = coverage->n_watched;
  double a[MAX_WATCHED];
  double b[MAX_WATCHED];
  for (size_t i = 0; i < n; i++) {
    a[i] = (from[i] - coverage->low[i]) * coverage->scale[i];
    b[i] = (to[i] - coverage->low[i]) * coverage->scale[i];
    double limit = (double)coverage->cells;
    if (!(a[i] >= 0 && a[i] < limit && b[i] >= 0 && b[i] < limit))
      return true;
  }
  bool fresh = false;
  size_t plane = 0;
  for (size_t i = 0; i < n; i++)
    for (size_t j = i + 1; j < n; j++)
      fresh |= mark_line(coverage, plane++, (double[]){a[i], a[j]}, (double[]){b[i], b[j]});
  return fresh;
}
