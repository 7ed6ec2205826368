/* Builds the line of a quantity against the independent variable from any number of points. Where
 * many fall in a fraction of a pixel it keeps the first, lowest, highest and last. */
#pragma once

#include "plot/scale.h"
#include "views/view.h"

typedef struct {
  UovoLayer *line;
  UovoScale scale; /* of x, in columns */
  double column_end;
  bool rising;
  size_t count; /* in this column */
  UovoPoint kept[4];
} UovoEnvelope;

/* The points of a trajectory that a plot against the independent variable shows, with one more on
 * either side, and the times that they cover. */
typedef struct {
  size_t first;
  size_t last;
  UovoScale scale; /* from 0 to the pane's width */
  bool rising;
} UovoSpan;

/* @trajectory must have points. The pane's zoom applies if @zoomed. */
UovoSpan uovo_span_find(const UovoViewRequest *request, const UovoPlot *plot,
                        const UovoTrajectory *trajectory, bool zoomed);

void uovo_envelope_begin(UovoEnvelope *envelope, UovoLayer *line, const UovoSpan *span);

/* Points come in the order of the run. A @y that is not finite is a gap. */
void uovo_envelope_add(UovoEnvelope *envelope, double t, double y);
void uovo_envelope_flush(UovoEnvelope *envelope);

/* Goes through the points of a span, a batch at a time. */
typedef struct {
  const UovoTrajectory *trajectory;
  const UovoSpan *span;
  size_t piece;
  size_t piece_first; /* the index of that piece's first point */
  size_t first;       /* the index of the batch's first point */
  UovoPiece batch;
} UovoWalk;

enum {
  UOVO_WALK_BATCH = 256,
};

/* Start with all but `trajectory` and `span` zero. False after the last batch. */
bool uovo_walk_next(UovoWalk *walk);
