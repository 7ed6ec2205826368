/* Legendre polynomials, orthonormal on [0, 1]; Gauss rules; and dense terms from other forms. */
#pragma once

#include <stddef.h>

/* The @k nodes, rising, and weights of the Gauss rule on [0, 1]. */
void uovo_gauss_rule(size_t k, long double *nodes, long double *weights);

typedef enum {
  UOVO_NODES_GAUSS,
  UOVO_NODES_RADAU, /* the last is 1 */
  UOVO_NODES_ENDS,  /* 0 and 1, with k = 2 */
} UovoNodes;

/* The same for any of these rules. */
void uovo_quadrature_rule(UovoNodes kind, size_t k, long double *nodes, long double *weights);

/* P_j(c), and the integral of P_j over [0, c], for j < @n. */
void uovo_legendre_values(size_t n, long double c, long double *values);
void uovo_legendre_integrals(size_t n, long double c, long double *integrals);

/* xi_j = 1 / (2 sqrt(4 j^2 - 1)), j >= 1: P_j integrates to xi_(j+1) P_(j+1) - xi_j P_(j-1). */
long double uovo_legendre_xi(size_t j);

/* The polynomial through values at @n_nodes distinct @nodes (in units of the interval, and free to
 * lie outside [0, 1]) has n_nodes - 1 dense terms, h gamma_j = sum_l weights[j * n_nodes + l] y_l.
 */
void uovo_dense_weights(size_t n_nodes, const double *nodes, double *weights);

/* The three dense terms of the cubic with slopes @f0 and @f1 at the ends that gains @increment. */
void uovo_dense_hermite(size_t n_states, double h, const double *increment, const double *f0,
                        const double *f1, double *gamma);
