/* What a window's panes show, for tests to check and to point at. */
#pragma once

#include "app/pane.h"
#include "app/window.h"

#define PLOTS_OSCILLATOR "x' = v\nv' = -x\nx(0) = 1\nv(0) = 0\nt in [0, 6]\n"

/* Of the @nth pane that is on the screen. The frame waits until the window is idle. */
GtkWidget *plots_pane(UovoWindow *window, int nth);
GtkWidget *plots_view(UovoWindow *window, int nth);
const UovoFrame *plots_frame(UovoWindow *window, int nth);
const char *plots_title(UovoWindow *window, int nth);

/* The first line with this label, or with any if that is NULL. */
const UovoLayer *plots_line(const UovoFrame *frame, const char *label);

/* Moves the pointer to a point in the units of the axes. */
void plots_point(UovoWindow *window, int nth, double x, double y);

/* A key of one of the document's groups, as it would be saved; NULL where there is none. */
const char *plots_key(UovoWindow *window, const char *kind, size_t index, const char *key);

/* Replaces the mathematics, as typing does. */
void plots_set_text(UovoWindow *window, const char *text);

/* The pixels of @widget as GTK draws it, to be destroyed by the caller. */
cairo_surface_t *plots_capture(GtkWidget *widget);

/* Axes and text are grey, so these are pixels of curves at their full strength. */
int plots_count_coloured(cairo_surface_t *image);
