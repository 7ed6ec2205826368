/* How a trajectory stores its points, for the code that thins them. */
#pragma once

#include "solve/trajectory.h"

/* How a point is joined to the one stored before it. */
typedef enum {
  UOVO_LINK_STEP,  /* by one true step, with its dense terms */
  UOVO_LINK_CHORD, /* by a straight line that stays close to the steps that it stands for */
  UOVO_LINK_GAP,   /* not at all */
} UovoLink;

typedef struct {
  double t;
  double h;
  const double *y;
  const double *gamma;
  size_t n_terms;
  UovoLink link;
} UovoMeshPoint;

/* Stores a point as it is given, and never thins. */
void uovo_trajectory_store(UovoTrajectory *trajectory, const UovoMeshPoint *point);

/* Quick when consecutive calls share @piece, which starts at 0, and move forwards. */
UovoMeshPoint uovo_trajectory_point(const UovoTrajectory *trajectory, size_t index, size_t *piece);

/* The dense terms of a piece: its point i has values[offsets[i] .. offsets[i + 1]). */
typedef struct {
  const double *values;
  const guint32 *offsets;
} UovoPieceTerms;

UovoPieceTerms uovo_trajectory_piece_terms(const UovoTrajectory *trajectory, size_t index);

/* The memory that its points take. */
size_t uovo_trajectory_bytes(const UovoTrajectory *trajectory);

/* The curve from @start to @end, the point after it, at the fraction @c of the way. */
void uovo_mesh_point_interpolate(const UovoMeshPoint *start, const UovoMeshPoint *end,
                                 size_t n_states, double c, double *y);
