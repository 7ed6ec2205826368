/* The derivative of n multistep rows with respect to y[1..n], as a banded LU factorisation.
 *
 * Ordered by points, the band is as wide as the formula times the number of states. Ordered by
 * states it is n times the band of f_y, which is far less for a discretised partial differential
 * equation. Each factorisation takes the cheaper order.
 */
#pragma once

#include "solve/method.h"

typedef struct UovoNewtonMatrix UovoNewtonMatrix;

UovoNewtonMatrix *uovo_newton_matrix_new(UovoSolver *solver);
void uovo_newton_matrix_free(UovoNewtonMatrix *matrix);

typedef enum {
  UOVO_FACTOR_OK,
  UOVO_FACTOR_SINGULAR,
  UOVO_FACTOR_TOO_LARGE,
} UovoFactorStatus;

/* Whether the Jacobians at @n points are few enough to be held at once. */
bool uovo_newton_matrix_fits(size_t n_states, size_t n);

/* @jacobians holds f_y at the points 1..n, one after another. */
UovoFactorStatus uovo_newton_matrix_factor(UovoNewtonMatrix *matrix, size_t n, const UovoRow *rows,
                                           double h, const double *jacobians);

/* Overwrites @x[row * n_states + i] with the solution for that right-hand side. */
void uovo_newton_matrix_solve(UovoNewtonMatrix *matrix, double *x);
