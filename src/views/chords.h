/* Where a step's polynomial is no picture of the solution. A step that is too long for a fast mode
 * may have sound mesh points, and yet a polynomial that swings wildly between them. */
#pragma once

#include "solve/trajectory.h"

typedef struct UovoChords UovoChords;

/* Borrows both arguments. */
UovoChords *uovo_chords_new(const UovoModel *model, const UovoTrajectory *trajectory);
void uovo_chords_free(UovoChords *chords);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoChords, uovo_chords_free)

/* As uovo_trajectory_inside(), but a state whose polynomial swings follows its chord instead. */
void uovo_chords_inside(UovoChords *chords, size_t point, double c, double *y);
