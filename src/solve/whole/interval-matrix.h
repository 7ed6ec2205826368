/* The linearised stage equations of a Runge-Kutta step, Z_i - h sum_j a_ij J_j Z_j = R_i.
 *
 * There is one small matrix for each interval, where a call to LAPACK would cost several times as
 * much as the arithmetic. All matrices are stored by rows.
 */
#pragma once

#include "solve/method.h"

typedef struct {
  size_t size; /* stages times states */
  double *lu;  /* size * size */
  int *pivots; /* size */
} UovoIntervalMatrix;

/* @jacobians has one m by m matrix for each stage. False when it is singular or not finite. */
bool uovo_interval_matrix_factor(const UovoIntervalMatrix *matrix, const UovoTableau *tableau,
                                 double h, const double *jacobians);

/* Solves in place for the @columns right-hand sides in @x. */
void uovo_interval_matrix_solve(const UovoIntervalMatrix *matrix, size_t columns, double *x);
