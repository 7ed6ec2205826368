/* Shows a picture, with the timeline's markers and a readout, and turns the pointer and the keys
 * into zooms and gestures. It draws no curve itself: until the picture of a new zoom arrives, it
 * moves the one that it has.
 *
 * Signals:
 *   reframed                             its size, scale or held ranges changed
 *   zoomed                               the user changed uovo_plot_view_get_zoom()
 *   gesture (const UovoGesture *) -> gboolean   TRUE when it changed the document
 *   retract                              that click was the first half of a double click
 */
#pragma once

#include "app/picture.h"
#include "views/view.h"

#define UOVO_TYPE_PLOT_VIEW (uovo_plot_view_get_type())
G_DECLARE_FINAL_TYPE(UovoPlotView, uovo_plot_view, UOVO, PLOT_VIEW, GtkWidget)

/* @picture may be NULL. */
void uovo_plot_view_set_picture(UovoPlotView *self, UovoPicture *picture);
UovoPicture *uovo_plot_view_get_picture(UovoPlotView *self);

void uovo_plot_view_set_zoom(UovoPlotView *self, const UovoZoom *zoom);
const UovoZoom *uovo_plot_view_get_zoom(UovoPlotView *self);
void uovo_plot_view_reset_zoom(UovoPlotView *self);

/* While a handle is dragged, the ranges that keep it under the pointer; else NULL. */
const UovoZoom *uovo_plot_view_get_held(UovoPlotView *self);

void uovo_plot_view_set_dimmed(UovoPlotView *self, bool dimmed);

/* See uovo_layout_draw_time(). A @time of NaN draws nothing. */
void uovo_plot_view_set_time(UovoPlotView *self, double time, double tail);

/* The markup of the readout under the pointer, or NULL. */
char *uovo_plot_view_dup_readout(UovoPlotView *self);
