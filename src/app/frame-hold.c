#include "app/frame-hold.h"

enum {
  LONGEST_HOLD_US = 12000,
  LONGEST_FIRST_HOLD_US = 80000,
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

static void hold_for(UovoFrameHold *hold, gint64 microseconds, int priority)
{
  hold->deadline = g_get_monotonic_time() + microseconds;
  hold->source = g_idle_add_full(priority, keep_holding, hold, NULL);
}

void uovo_frame_hold_start(UovoFrameHold *hold, UovoFrameHoldTest is_busy)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock(hold->widget);
  if (!clock || hold->source || gdk_frame_clock_get_frame_counter(clock) == hold->frame)
    return;
  hold->frame = gdk_frame_clock_get_frame_counter(clock);
  hold->is_busy = is_busy;
  hold_for(hold, LONGEST_HOLD_US, GDK_PRIORITY_REDRAW - 1);
}

static gboolean lay_out(gpointer data)
{
  UovoFrameHold *hold = data;
  GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(hold->widget));
  int width = 0;
  int height = 0;
  int least = 0;

  gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
  gtk_widget_measure(window, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
  width = MAX(width, least);
  gtk_widget_measure(window, GTK_ORIENTATION_VERTICAL, width, &least, NULL, NULL, NULL);
  gtk_widget_allocate(window, width, MAX(height, least), -1, NULL);
  /* The first frame comes with the window's first events, and so at their priority. */
  hold_for(hold, LONGEST_FIRST_HOLD_US, GDK_PRIORITY_EVENTS);
  return G_SOURCE_REMOVE;
}

void uovo_frame_hold_first(UovoFrameHold *hold, UovoFrameHoldTest is_busy)
{
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(hold->widget));

  /* A maximised window's size is not known yet, and one that is shown again has its pictures. */
  if (hold->source || gtk_window_is_maximized(window) || gtk_widget_get_width(hold->widget) > 0)
    return;
  hold->is_busy = is_busy;
  hold->source = g_idle_add_full(GDK_PRIORITY_EVENTS, lay_out, hold, NULL);
}

void uovo_frame_hold_cancel(UovoFrameHold *hold)
{
  g_clear_handle_id(&hold->source, g_source_remove);
}
