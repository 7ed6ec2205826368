#include "app/frame-hold.h"

enum {
  LONGEST_HOLD_US = 12000,
  NAP_US = 200,
};

/* While this source is ready, the main loop runs nothing of lower priority, such as painting. */
static gboolean keep_holding(gpointer data)
{
  UovoFrameHold *hold = data;
  if (g_get_monotonic_time() < hold->deadline && hold->is_busy(hold->widget)) {
    g_usleep(NAP_US);
    return G_SOURCE_CONTINUE;
  }
  hold->source = 0;
  return G_SOURCE_REMOVE;
}

void uovo_frame_hold_start(UovoFrameHold *hold)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock(hold->widget);
  if (!clock || hold->source || gdk_frame_clock_get_frame_counter(clock) == hold->frame)
    return;
  hold->frame = gdk_frame_clock_get_frame_counter(clock);
  hold->deadline = g_get_monotonic_time() + LONGEST_HOLD_US;
  hold->source = g_idle_add_full(GDK_PRIORITY_REDRAW - 1, keep_holding, hold, NULL);
}

void uovo_frame_hold_cancel(UovoFrameHold *hold)
{
  g_clear_handle_id(&hold->source, g_source_remove);
}
