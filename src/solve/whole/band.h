/* The Newton matrix of a whole interval: the order and the scaling that make it a banded one.
 *
 * Callers number things naturally: column p * m + c is state c at mesh point p, rows 0 to m - 1 are
 * the conditions, and row i * m + c belongs to interval i. The band reorders them. Separated
 * conditions go above and below the intervals; otherwise the mesh is folded, as 0, n, 1, n - 1, ...
 */
#pragma once

#include "solve/banded.h"
#include "solve/method.h"

typedef struct {
  size_t size;
  size_t lower; /* diagonals below the main one */
  size_t upper;
  size_t *rows;    /* where each natural row stands */
  size_t *columns; /* and each natural column */
  double *scales;  /* by which the rows were equilibrated */
  double *work;
  UovoBanded matrix; /* empty until the band is first zeroed */
} UovoBand;

/* For @n intervals. @sides is NULL when all conditions stand at the start. @stencils has the row of
 * each interval, or is NULL when each involves just its two ends. */
UovoBand *uovo_band_new(size_t m, size_t n, const UovoConditionSide *sides,
                        const UovoRow *stencils);
void uovo_band_free(UovoBand *band);

void uovo_band_zero(UovoBand *band);

static inline void uovo_band_set(const UovoBand *band, size_t row, size_t column, double value)
{
  *uovo_banded_entry(&band->matrix, band->rows[row], band->columns[column]) = value;
}

/* False when the matrix is singular, or on cancellation. */
bool uovo_band_factor(UovoBand *band, GCancellable *cancellable);

/* Solve in place with the factored matrix, or with its transpose. */
void uovo_band_solve(const UovoBand *band, double *x);
void uovo_band_solve_transposed(const UovoBand *band, double *x);
