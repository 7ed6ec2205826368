/* Keeps a window's next frame back for a few milliseconds, while new pictures are on their way.
 *
 * GTK paints a moved slider at once, and then paints nothing for a sixtieth of a second. Pictures
 * that take a third of that time would so always be a frame late. Input is handled meanwhile.
 */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

typedef bool (*UovoFrameHoldTest)(GtkWidget *widget);

/* Starts as all zeros but for the first field. */
typedef struct {
  GtkWidget *widget;
  UovoFrameHoldTest is_busy;
  guint source;
  gint64 deadline;
  gint64 frame; /* no frame is held twice */
} UovoFrameHold;

void uovo_frame_hold_start(UovoFrameHold *hold, UovoFrameHoldTest is_busy);

/* For a window that has just been mapped, so that it opens with its pictures. They need their
 * sizes, which only a frame would bring, so this lays the window out at the size that it asked for.
 */
void uovo_frame_hold_first(UovoFrameHold *hold, UovoFrameHoldTest is_busy);

void uovo_frame_hold_cancel(UovoFrameHold *hold);
