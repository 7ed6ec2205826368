/* A closed curve of starting points, carried by a method, and the area inside it.
 *
 * With several degrees of freedom the area is the sum over the planes (q_i, p_i) of the curve's
 * shadows: Poincaré's integral invariant, which is what a symplectic map keeps.
 */
#pragma once

#include "solve/run.h"

/* An ellipse around the problem's start, and how long it is carried. */
typedef struct {
  size_t states[2]; /* its plane */
  double radii[2];
  double until;
} UovoBlobShape;

/* For a problem with two states, or with coordinates and momenta: a blob that suits the orbit's
 * size, carried for most of one turn. */
UovoBlobShape uovo_blob_shape_choose(UovoModel *model, GCancellable *cancellable);

typedef struct {
  size_t n_frames; /* only those in which the curve is resolved */
  size_t n_points;
  double *times;
  double *outlines;      /* in the blob's plane: outlines[(frame * n_points + point) * 2 + axis] */
  double *areas;         /* relative to the first */
  double *uncertainties; /* of the areas */
  bool cut_short;        /* the curve grew too long, or a point failed or ran out of steps */
} UovoBlob;

/* Refines the curve wherever it stretches, on all cores. Frames are mesh points.
 * NULL when cancelled. */
UovoBlob *uovo_blob_carry(UovoModel *model, const UovoRunSpec *spec, const UovoBlobShape *shape,
                          GCancellable *cancellable);
void uovo_blob_free(UovoBlob *blob);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoBlob, uovo_blob_free)
