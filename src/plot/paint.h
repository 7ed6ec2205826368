/* Paints layers. */
#pragma once

#include "plot/layout-private.h"
#include "plot/path.h"

#include <gio/gio.h>

typedef struct {
  cairo_t *cr;
  const UovoLayout *layout;
  GCancellable *cancellable;
} UovoPainter;

void uovo_paint_set_ink(const UovoPainter *painter, UovoInk ink, double opacity);

/* The width of the layer's lines, in pixels. */
double uovo_paint_width(const UovoPainter *painter, const UovoLayer *layer);

/* Paints @points as the layer would paint its own. Text is left to uovo_paint_annotations(). */
void uovo_paint_layer(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                      const UovoPoint *points, size_t count);

void uovo_paint_markers(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                        const UovoPoint *points, size_t count);

/* A dot with a rim of the background, which stands out on any curve. */
void uovo_paint_bead(const UovoPainter *painter, UovoInk ink, double x, double y, double radius);

/* Adds the visible part of a rule or a guide through @point. */
void uovo_paint_trace_rule(UovoPath *path, const UovoFrame *frame, const UovoLayer *layer,
                           UovoPoint point);

/* The plot's texts, and the labels of its rules and guides. */
void uovo_paint_annotations(const UovoPainter *painter, UovoTypesetter *typesetter,
                            const UovoFrame *frame);

/* Clears the ground behind a text, so that it can be read over curves. */
void uovo_paint_backing(const UovoPainter *painter, UovoBox box);

/* Saves the state of Cairo and clips to the frame. */
void uovo_paint_enter(const UovoPainter *painter, const UovoFrame *frame, double margin);
