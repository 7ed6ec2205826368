/* The mesh points of a run, with dense output between them.
 *
 * On the interval from point i - 1 to point i, of signed length h, the solution is
 *
 *     y(t[i - 1] + c h) = y[i - 1] + h sum_j gamma_j integral of P_j over [0, c],
 *
 * with the Legendre polynomials P_j, orthonormal on [0, 1]. That is an HBVM's own form, and any
 * other polynomial can be put into it. Points are stored in pieces that never change once full, so
 * a snapshot of a growing trajectory is cheap and may be read on any thread.
 */
#pragma once

#include "problem/model.h"

typedef struct UovoTrajectory UovoTrajectory;

/* Consecutive points, in flat arrays. */
typedef struct {
  size_t length;
  const double *t;
  const double *y; /* y[point * n_states + i] */
  const double *h; /* the true step that led to each point; 0 at the start */
  /* Thinning dropped the curve before this piece. An orbit must break here; a plot against t joins
   * across, which draws the envelope. */
  bool after_gap;
} UovoPiece;

UovoTrajectory *uovo_trajectory_new(size_t n_states);
UovoTrajectory *uovo_trajectory_ref(UovoTrajectory *trajectory);
void uovo_trajectory_unref(UovoTrajectory *trajectory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoTrajectory, uovo_trajectory_unref)

/* From now on, thins the points once they take more than a budget of memory, in a way that leaves
 * pictures of @model's whole interval as they were. The second call sets the budget. */
void uovo_trajectory_allow_thinning(UovoTrajectory *trajectory, UovoModel *model);
void uovo_trajectory_set_budget(UovoTrajectory *trajectory, size_t bytes);

/* Adds a point. @gamma holds gamma[j * n_states + i] for the interval that ends there; with no
 * terms the interval is a straight line. The number of terms may change along the way. */
void uovo_trajectory_append(UovoTrajectory *trajectory, double t, const double *y,
                            const double *gamma, size_t n_terms);

/* The points so far. Later appends do not show in it. */
UovoTrajectory *uovo_trajectory_snapshot(const UovoTrajectory *trajectory);

size_t uovo_trajectory_n_states(const UovoTrajectory *trajectory);
size_t uovo_trajectory_length(const UovoTrajectory *trajectory);
double uovo_trajectory_t(const UovoTrajectory *trajectory, size_t point);
const double *uovo_trajectory_y(const UovoTrajectory *trajectory, size_t point);

/* The terms of the interval that ends at @point; NULL, with no terms, for a straight line. */
const double *uovo_trajectory_gamma(const UovoTrajectory *trajectory, size_t point,
                                    size_t *n_terms);

/* The fast way through all points, in order; each point is in one piece. */
size_t uovo_trajectory_n_pieces(const UovoTrajectory *trajectory);
UovoPiece uovo_trajectory_piece(const UovoTrajectory *trajectory, size_t index);

/* The first point at or past @t, in the direction of the run; the last point if there is none. */
size_t uovo_trajectory_locate(const UovoTrajectory *trajectory, double t);

/* Dense output, at the fraction @c of the interval that ends at @point, or at a time. The second
 * is false outside the trajectory, and where its steps were thinned away. */
void uovo_trajectory_inside(const UovoTrajectory *trajectory, size_t point, double c, double *y);
bool uovo_trajectory_at(const UovoTrajectory *trajectory, double t, double *y);

/* Whether points were dropped to bound memory. Those that stay are true mesh points. */
bool uovo_trajectory_is_thinned(const UovoTrajectory *trajectory);
