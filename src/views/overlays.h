/* What the equations themselves look like in a portrait's plane. None of it moves the axes. */
#pragma once

#include "analysis/equilibria.h"
#include "views/portrait.h"

/* Whether each point of the plane has one direction, so that the overlays below make sense: the
 * axes are the two states of an autonomous problem, or time and the only state. */
bool uovo_portrait_has_field(const UovoPortrait *portrait, const UovoProblem *problem);

void uovo_overlay_field(const UovoCanvas *canvas, const UovoPortrait *portrait);
void uovo_overlay_nullclines(const UovoCanvas *canvas, const UovoPortrait *portrait);

/* Of H, or else of the first invariant, if there is one. */
void uovo_overlay_levels(const UovoCanvas *canvas, const UovoPortrait *portrait);

/* For two states. */
bool uovo_overlay_equilibria(const UovoCanvas *canvas, const UovoPortrait *portrait, bool marks,
                             bool separatrices, GError **error);

/* For one state against its derivative: the graph of f, and the equilibria on it. */
void uovo_overlay_phase_line(const UovoCanvas *canvas, const UovoPortrait *portrait, bool marks);

/* Marks @equilibria, each where @curve puts the point whose formulas are the states @axes. */
void uovo_overlay_mark_equilibria(const UovoCanvas *canvas, const UovoCurve *curve, const int *axes,
                                  const GArray *equilibria);
