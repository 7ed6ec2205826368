/* Where a figure's plots lie at one size, and what they show. Immutable; all of it is quick enough
 * for the main thread. Pixels are logical ones, from the figure's top left corner. */
#pragma once

#include "plot/figure.h"
#include "plot/scale.h"

typedef struct {
  const UovoPlot *plot;
  UovoBox box; /* inside the axes */
  UovoScale x;
  UovoScale y;
} UovoFrame;

typedef struct UovoLayout UovoLayout;

/* Lays a figure out without drawing it, and keeps a reference to it. */
UovoLayout *uovo_layout_new(UovoFigure *figure, double width, double height, UovoTheme theme);
void uovo_layout_unref(UovoLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoLayout, uovo_layout_unref)

UovoFigure *uovo_layout_figure(const UovoLayout *layout);

/* The frame of plot @index, or the one under a pixel; NULL where there is none. */
const UovoFrame *uovo_layout_frame(const UovoLayout *layout, size_t index);
const UovoFrame *uovo_layout_frame_at(const UovoLayout *layout, double x, double y);

typedef struct {
  const UovoFrame *frame;
  const UovoLayer *layer;
  UovoPoint point;
  double x; /* the point's pixel */
  double y;
} UovoHit;

/* The handle nearest to a pixel, within @radius. */
bool uovo_layout_find_handle(const UovoLayout *layout, double x, double y, double radius,
                             UovoHit *hit);

/* Pango markup for the readout at a pixel: the nearest point's layer and coordinates, or else the
 * pointer's own. NULL outside the plots. @hit may be NULL; its layer is NULL without a point. */
char *uovo_layout_readout(const UovoLayout *layout, double x, double y, UovoHit *hit);

/* What the first plot of a figure still being built would show at this size, for views that fill
 * the plane. Cover a little more than this: margins differ between themes. */
void uovo_figure_shown_ranges(UovoFigure *figure, double width, double height, double x_range[2],
                              double y_range[2]);
