/* Keeps a window's next frame back for a few milliseconds, while new pictures are on their way.
 *
 * GTK paints a moved slider at once, and then paints nothing for a sixtieth of a second. Pictures
 * that take a third of that time would so always be a frame late. Input is handled meanwhile.
 */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Starts as all zeros but for the first two fields. */
typedef struct {
  GtkWidget *widget;
  bool (*is_busy)(GtkWidget *widget);
  guint source;
  gint64 deadline;
  gint64 frame; /* no frame is held twice */
} UovoFrameHold;

void uovo_frame_hold_start(UovoFrameHold *hold);
void uovo_frame_hold_cancel(UovoFrameHold *hold);
