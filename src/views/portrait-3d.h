/* A phase portrait of three quantities, in a box that turns. */
#pragma once

#include "views/view.h"

/* Reads the pane's `turn`, `tilt`, `equal`, `marks`, `orbits` and `equilibria`. */
UovoFigure *uovo_portrait_3d_build(const UovoViewRequest *request, const char *const formulas[3],
                                   GError **error);

/* Turns the box by a drag of (@dx, @dy) pixels. */
void uovo_portrait_3d_turn(UovoGroup *pane, double dx, double dy);
