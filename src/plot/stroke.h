/* Strokes long paths quickly on images, and compactly in vector formats. */
#pragma once

#include "plot/path.h"

#include <gio/gio.h>

/* The logical size of one device pixel. Vector formats count as a sharp screen. */
double uovo_stroke_pixel(cairo_t *cr);

/* Strokes with the source of @cr, with round caps and joins. May thin @path further. */
void uovo_stroke_path(cairo_t *cr, UovoPath *path, double width, GCancellable *cancellable);

/* Hands the path to Cairo, as it is. */
void uovo_stroke_append(cairo_t *cr, const UovoPath *path);
