/* Banded matrices, and an order of the states that makes f_y one. */
#pragma once

#include "solve/solver.h"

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

/* False when the matrix is singular, or when @solver, which may be NULL, must stop: a wide band
 * takes seconds. */
bool uovo_banded_factor(UovoBanded *matrix, UovoSolver *solver);
void uovo_banded_solve(const UovoBanded *matrix, double *x);

/* State i comes at places[i], and no two that are coupled lie further apart than `width`. */
typedef struct {
  size_t n_states;
  size_t *places;
  size_t width;
  bool *coupled;
} UovoStateOrder;

void uovo_state_order_init(UovoStateOrder *order, size_t n_states);
void uovo_state_order_clear(UovoStateOrder *order);

/* Takes in the couplings of one more Jacobian, stored by rows or by columns. */
void uovo_state_order_update(UovoStateOrder *order, const double *jacobian);
