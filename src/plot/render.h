/* Draws figures: the one renderer behind the screen, PNG, SVG and PDF. Any thread may call it. */
#pragma once

#include "plot/layout.h"

#include <gio/gio.h>

/* Draws at the origin of @cr, in logical pixels. False when it was cancelled half way. */
bool uovo_layout_draw(const UovoLayout *layout, cairo_t *cr, GCancellable *cancellable);

/* Draws on a new ARGB32 image with @scale device pixels to a logical one, set as its device scale.
 * NULL when cancelled. */
cairo_surface_t *uovo_layout_render(const UovoLayout *layout, double scale,
                                    GCancellable *cancellable);

/* Draws what moves with the timeline over a finished picture: a cursor across time axes, and on
 * each timed line a marker at time @t with a tail that fades towards the time @t - @tail (0 for
 * none, negative where time runs backwards). Quick enough for every frame. */
void uovo_layout_draw_time(const UovoLayout *layout, cairo_t *cr, double t, double tail);

/* Whether uovo_layout_draw_time() would draw anything, at some time. */
bool uovo_layout_has_time(const UovoLayout *layout);
