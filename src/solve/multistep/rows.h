/* Multistep formulas on any mesh, in closed form, and their truncation errors.
 *
 * The families are those of Brugnano and Trigiante, "Solving Differential Problems by Multistep
 * Initial and Boundary Value Methods" (1998). Barycentric weights give their coefficients to full
 * precision, where solving the order conditions would lose six digits for TOM(7).
 */
#pragma once

#include "solve/method.h"

enum {
  UOVO_MAX_ROW_POINTS = UOVO_MAX_USER_STAGES + 1
};

/* The points t[first..first + k] of a row that belongs to [t[first + j - 1], t[first + j]]. */
typedef struct {
  size_t first;
  size_t k;
  size_t j;
  long double x[UOVO_MAX_ROW_POINTS]; /* in units of that interval: x[j - 1] = 0 and x[j] = 1 */
} UovoStencil;

/* The stencil of interval @i of t[0..n], n >= @k, that has j = @k1 unless an end is in the way. */
UovoStencil uovo_stencil_on_mesh(const double *t, size_t n, size_t i, size_t k, size_t k1);
UovoStencil uovo_stencil_equal(size_t k, size_t j);

/* Differentiates the polynomial through all y at point j. Order k. */
void uovo_row_backward(const UovoStencil *stencil, UovoRow *row);
/* Integrates the polynomial through the first @n_slopes values of f. Order @n_slopes. */
void uovo_row_adams(const UovoStencil *stencil, size_t n_slopes, UovoRow *row);
/* Mixes the derivatives at both ends of the interval so as to gain an order. Order k + 1. */
void uovo_row_etr2(const UovoStencil *stencil, UovoRow *row);
/* Uses every y and f. Order 2k. */
void uovo_row_tom(const UovoStencil *stencil, UovoRow *row);

/* Carries @formula, of order @order on equal steps, over to the stencil's steps by the least change
 * that keeps the order. It changes only beta, and keeps an explicit formula explicit, wherever the
 * order leaves room for that. */
void uovo_row_adapt(const UovoStencil *stencil, const UovoRow *formula, int order, UovoRow *row);

/* The order on equal steps: 0 when the row is exact for constants alone, -1 when not even for them.
 * @error_constant multiplies h^(p + 1) y^(p + 1), and may be NULL. */
int uovo_row_order(const UovoRow *row, double *error_constant);

/* Fills @weights so that sum weights[l] h f[@from + l], l = 0..@order, estimates what the exact
 * solution leaves in @row, the row of that order for interval @i of the mesh @t. */
void uovo_row_defect_weights(const UovoRow *row, size_t order, const double *t, size_t i,
                             size_t from, double *weights);
