#include "config.h"

#include "solve/multistep/block.h"

#include "solve/methods.h"

#include <lapacke.h>
#include <math.h>

/* The user's formula has no known best size; long blocks leave most rows to the main formula. */
enum {
  USER_FORMULA_INTERVALS = 20
};

UovoBlockShape uovo_block_shape(const UovoMethodSpec *spec, size_t intervals)
{
  size_t fewest = spec->method->multistep->min_intervals(spec);
  size_t order = (size_t)uovo_method_spec_order(spec);
  UovoBlockShape shape = {0};

  if (intervals > 0)
    return (UovoBlockShape){.intervals = intervals, .least = fewest};

  /* These thresholds were found by computing the stability function of each block. */
  if (spec->method == &uovo_method_gbdf) {
    shape.halvings = order <= 3 ? 0 : order == 4 ? 1 : 2;
    shape.intervals = order <= 2 ? 4 : order == 3 ? 7 : 5;
  } else if (spec->method->family == UOVO_FAMILY_BOUNDARY_VALUE) {
    shape.halvings = order >= 9;
  } else {
    shape.intervals = MAX(USER_FORMULA_INTERVALS, 2 * fewest);
  }

  /* The error estimates need order + 1 steps. */
  shape.intervals = MAX(shape.intervals, order + 1 - 2 * shape.halvings);
  shape.least = shape.intervals;
  return shape;
}

static void lay_out_points(UovoBlock *block, const UovoBlockShape *shape, const double *fractions)
{
  size_t parts = (shape->least + block->n_intervals - 1) / block->n_intervals;
  size_t n_steps = parts * block->n_intervals;
  size_t point = 0;

  block->n = n_steps + 2 * shape->halvings;
  block->c = g_new0(double, block->n + 1);
  block->ends = g_new0(size_t, block->n_intervals + 1);
  for (size_t step = 0; step < n_steps; step++) {
    size_t i = step / parts;
    double start = block->c[block->ends[i]];
    double end = fractions != NULL ? fractions[i] : (double)(i + 1) / (double)block->n_intervals;
    double length = (end - start) / (double)parts;
    double next = end - length * (double)(parts - 1 - step % parts);

    for (size_t l = shape->halvings; step == 0 && l > 0; l--)
      block->c[++point] = ldexp(length, -(int)l);
    for (size_t l = 1; step == n_steps - 1 && l <= shape->halvings; l++)
      block->c[++point] = next - ldexp(length, -(int)l);
    block->c[++point] = next;
    block->ends[i + 1] = point;
  }
}

UovoBlock *uovo_block_new(const UovoMethodSpec *spec, const UovoBlockShape *shape,
                          size_t n_intervals, const double *fractions)
{
  UovoBlock *block = g_new0(UovoBlock, 1);

  block->n_intervals = n_intervals;
  lay_out_points(block, shape, fractions);
  block->rows = g_new(UovoRow, block->n);
  for (size_t i = 1; i <= block->n; i++) {
    UovoRow *row = &block->rows[i - 1];
    spec->method->multistep->row(spec, block->c, block->n, i, row);
    for (size_t l = 0; l <= row->k; l++)
      row->beta[l] *= block->c[i] - block->c[i - 1];
  }
  return block;
}

void uovo_block_free(UovoBlock *block)
{
  g_free(block->ends);
  g_free(block->c);
  g_free(block->rows);
  g_free(block);
}

/* A block is a Runge-Kutta method whose stages are its points. */
static bool find_tableau(const UovoBlock *block, UovoTableau *tableau)
{
  size_t s = block->n + 1;
  lapack_int pivots[UOVO_MAX_STAGES];

  if (s > UOVO_MAX_STAGES)
    return false;

  /* Row 0 says that the first stage is y0. */
  g_autofree double *alpha = g_new0(double, (s * s));
  *tableau = (UovoTableau){.stages = s};
  alpha[0] = 1;
  for (size_t i = 1; i < s; i++) {
    const UovoRow *row = &block->rows[i - 1];
    for (size_t l = 0; l <= row->k; l++) {
      alpha[i * s + row->first + l] = row->alpha[l];
      tableau->a[i * s + row->first + l] = row->beta[l] * (double)block->n_intervals;
    }
  }
  if (LAPACKE_dgesv(LAPACK_ROW_MAJOR, (lapack_int)s, (lapack_int)s, alpha, (lapack_int)s, pivots,
                    tableau->a, (lapack_int)s) != 0)
    return false;

  for (size_t j = 0; j < s; j++) {
    tableau->a[j] = 0;
    tableau->b[j] = tableau->a[block->n * s + j];
  }
  return true;
}

bool uovo_block_stability_function(const UovoMethodSpec *spec, const UovoBlockShape *shape,
                                   size_t n_intervals, UovoStabilityFunction *function)
{
  if (n_intervals >= UOVO_MAX_STAGES)
    return false;

  g_autoptr(UovoBlock) block = uovo_block_new(spec, shape, n_intervals, NULL);
  g_autofree UovoTableau *tableau = g_new(UovoTableau, 1);
  return find_tableau(block, tableau) && uovo_stability_function_init(function, tableau);
}
