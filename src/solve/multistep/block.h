/* The mesh and rows of one block of a boundary value method.
 *
 * A stable main formula does not make a stable block: on equal steps, the matrix of GBDF(6) is
 * singular at q = -0.127 +- 1.338i however long the block is. Shorter steps at both ends cure that.
 * They are taken inside the first and last interval, so the mesh that the user asked for stays.
 */
#pragma once

#include "solve/stability-function.h"

typedef struct {
  size_t intervals; /* of a block */
  size_t least;     /* the intervals of a shorter block are divided until it has this many steps */
  size_t halvings;  /* 1 turns the step at each end into two halves; 2 halves the outer one again */
} UovoBlockShape;

/* For blocks of @intervals plain steps; or for 0, the shape that keeps the method A-stable in every
 * block of up to twice its intervals. */
UovoBlockShape uovo_block_shape(const UovoMethodSpec *spec, size_t intervals);

typedef struct {
  size_t n_intervals;
  size_t *ends; /* ends[0..n_intervals]: the points that bound the intervals */
  size_t n;     /* steps, with those inside the intervals */
  double *c;    /* the points c[0..n], from 0 to 1 */
  /* rows[i - 1] belongs to step i, with beta scaled so that h is the length of the whole block. */
  UovoRow *rows;
} UovoBlock;

/* Interval i ends at @fractions[i], and the last at 1. NULL makes them equal. */
UovoBlock *uovo_block_new(const UovoMethodSpec *spec, const UovoBlockShape *shape,
                          size_t n_intervals, const double *fractions);
void uovo_block_free(UovoBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoBlock, uovo_block_free)

/* What a block of @n_intervals equal intervals does to y' = lambda y, with q = lambda times one
 * interval. False when it has too many points, or does not determine them even for q = 0. */
bool uovo_block_stability_function(const UovoMethodSpec *spec, const UovoBlockShape *shape,
                                   size_t n_intervals, UovoStabilityFunction *function);
