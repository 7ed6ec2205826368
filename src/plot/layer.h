/* One thing drawn in a plot: flat points, and how to draw them. */
#pragma once

#include "plot/theme.h"

#include <glib.h>

typedef struct {
  double x; /* a point that is not finite, or not positive on a log axis, is a gap */
  double y;
  double t; /* for the timeline and the readout; NaN where there is none */
} UovoPoint;

typedef enum {
  UOVO_LAYER_LINE,    /* joins its points; with a `marker`, marks them too */
  UOVO_LAYER_MARKERS, /* marks its points */
  UOVO_LAYER_FILL,    /* polygons, parted by gaps, filled together by the non-zero winding rule */
  UOVO_LAYER_ARROWS,  /* pairs of points: a place, then a direction. All are equally long */
  UOVO_LAYER_RULE_X,  /* a vertical line through each point */
  UOVO_LAYER_RULE_Y,  /* a horizontal one */
  UOVO_LAYER_GUIDE,   /* see uovo_plot_add_guide() */
  UOVO_LAYER_TEXT,    /* its label, beside its point */
  UOVO_LAYER_HANDLE,  /* a marker that can be dragged */
} UovoLayerKind;

typedef enum {
  UOVO_MARKER_NONE, /* on markers and handles: a dot, or for a run's ink that run's own shape */
  UOVO_MARKER_DOT,
  UOVO_MARKER_SQUARE,
  UOVO_MARKER_TRIANGLE,
  UOVO_MARKER_DIAMOND,
  UOVO_MARKER_CROSS,
  UOVO_MARKER_PLUS,
  UOVO_MARKER_TICK,  /* a short upright stroke, for meshes */
  UOVO_MARKER_SPECK, /* a tiny dot, for clouds of many thousands */
} UovoMarker;

typedef enum {
  UOVO_LAYER_NO_RANGE = 1 << 0,  /* the automatic range leaves it out; arrows and guides always */
  UOVO_LAYER_NO_LEGEND = 1 << 1, /* its label shows in the readout only */
  UOVO_LAYER_HOLLOW = 1 << 2,    /* markers are outlines */
  UOVO_LAYER_OUTLINED = 1 << 3,  /* a fill also has a line around it */
  UOVO_LAYER_BACKDROP = 1 << 4,  /* the readout and the timeline ignore it */
  /* Drawn by the timeline alone: consecutive points with one t are a frame, and the frame nearest
   * to the time is shown. For lines, markers and fills. */
  UOVO_LAYER_FRAMES = 1 << 5,
  UOVO_LAYER_CENTRED = 1 << 6, /* a text stands on its point, not beside it */
} UovoLayerFlags;

/* Set the fields from `flags` on directly. Zeros give the plain look. */
typedef struct {
  UovoLayerKind kind;
  UovoInk ink;
  char *label;    /* NULL: not in the legend. Layers with equal labels share one entry */
  GArray *points; /* of UovoPoint */

  UovoLayerFlags flags;
  UovoDash dash;
  UovoMarker marker;
  double size;    /* multiplies the width of lines, and the size of markers, arrows and text */
  double opacity; /* fills are light by default, all else is opaque */
  double slope;   /* of a guide */
  int handle;
  size_t range_length; /* only so many of its first points count in the automatic range */
} UovoLayer;

void uovo_layer_append(UovoLayer *layer, double x, double y);
void uovo_layer_append_timed(UovoLayer *layer, double x, double y, double t);

/* Ends a line or a polygon; the next point starts another. */
void uovo_layer_break(UovoLayer *layer);

/* A rectangle, for a fill. */
void uovo_layer_append_box(UovoLayer *layer, double x0, double y0, double x1, double y1);

/* (@dx, @dy) is in the units of the axes; only its direction counts. */
void uovo_layer_append_arrow(UovoLayer *layer, double x, double y, double dx, double dy);

static inline const UovoPoint *uovo_layer_points(const UovoLayer *layer)
{
  return (const UovoPoint *)(const void *)layer->points->data;
}

static inline size_t uovo_layer_length(const UovoLayer *layer)
{
  return layer->points->len;
}
