/* Guesses at the worst perturbation, from a few samples of the fundamental matrix. */
#pragma once

#include "solve/whole/response.h"

/* Samples of Phi, each an m by m matrix by rows. */
typedef struct {
  size_t m;
  size_t length;
  const double *t;
  const double *phi;
  double noise;
} UovoFundamental;

enum {
  UOVO_N_DIRECTIONS = 4
};

/* Writes UOVO_N_DIRECTIONS vectors, with a largest entry of 1, to @directions. Returns the
 * multiplications that this took, roughly. */
double uovo_directions_propose(const UovoFundamental *samples, double *directions);

/* The largest absolute row sum of an @m by @m matrix. */
double uovo_matrix_norm(size_t m, const double *matrix);

/* Sets z = Phi eta and returns its size; or 0 when it is no more than @noise times its terms.
 *
 * A perturbation that dies out lies along a direction that no floating-point vector hits exactly.
 * What is left of the other modes must not count, or over a long interval it would hide the decay.
 */
double uovo_perturbation_apply(size_t m, const double *phi, const double *eta, double noise,
                               double *z);
