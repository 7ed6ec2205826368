/* Dense linear algebra on square matrices that are stored by columns. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* LU factors with row pivots, in place. False when the matrix is singular or not finite. Only the
 * matching solve can read the factors: small matrices do not go through LAPACK. */
bool uovo_lu_factor(size_t n, double *a, int *pivots);
void uovo_lu_solve(size_t n, const double *a, const int *pivots, double *x);

bool uovo_lu_factor_complex(size_t n, double complex *a, int *pivots);
void uovo_lu_solve_complex(size_t n, const double complex *a, const int *pivots, double complex *x);

/* A cheap estimate of the largest modulus of an eigenvalue, which errs on the high side. It is the
 * same for a matrix stored by rows. @work has room for 2n values. */
double uovo_spectral_radius(size_t n, const double *a, double *work);
