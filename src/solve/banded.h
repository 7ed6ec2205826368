/* Banded matrices, and their LU factors. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* In LAPACK's storage. All zeros is an empty one. */
typedef struct {
  size_t size;
  size_t below; /* diagonals under the main one */
  size_t above;
  double *entries;
  int *pivots;
  size_t capacity; /* of `entries` */
} UovoBanded;

/* Makes @matrix a zero matrix of this shape. */
void uovo_banded_reset(UovoBanded *matrix, size_t size, size_t below, size_t above);
void uovo_banded_clear(UovoBanded *matrix);

static inline double *uovo_banded_entry(const UovoBanded *matrix, size_t row, size_t column)
{
  size_t reach = matrix->below + matrix->above;
  return &matrix->entries[column * (matrix->below + reach) + reach + row];
}

/* False when the matrix is singular, or on cancellation: a wide band takes seconds. */
bool uovo_banded_factor(UovoBanded *matrix, GCancellable *cancellable);

/* Solve in place with the factored matrix, or with its transpose. */
void uovo_banded_solve(const UovoBanded *matrix, double *x);
void uovo_banded_solve_transposed(const UovoBanded *matrix, double *x);
