/* Drops the points of a long run that no picture of the whole run would show.
 *
 * 1. In each of some thousands of slices of time, the points at which a state, an invariant or the
 *    step is largest or smallest are pinned, which keeps spikes and envelopes. So is the step that
 *    holds each whole period.
 * 2. Steps that a straight line follows to a fraction of a pixel become one chord.
 * 3. If that is still too much, stretches that ink nothing new in any plane of two states become
 *    gaps, so an orbit never turns into chords across itself.
 */
#pragma once

#include "solve/trajectory.h"

typedef struct UovoThinning UovoThinning;

/* It aims to keep at most @budget bytes of points. */
UovoThinning *uovo_thinning_new(UovoModel *model, size_t budget);
void uovo_thinning_free(UovoThinning *thinning);

/* @points is what the last call returned, and more. The result belongs to @thinning, and ends with
 * the same point. */
const UovoTrajectory *uovo_thinning_apply(UovoThinning *thinning, const UovoTrajectory *points);
