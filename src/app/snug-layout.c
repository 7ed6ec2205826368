#include "app/snug-layout.h"

static GtkSizeRequestMode request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
  GtkWidget *scroller = gtk_widget_get_first_child(widget);
  gtk_widget_measure(scroller, orientation, -1, minimum, natural, NULL, NULL);
  if (orientation == GTK_ORIENTATION_HORIZONTAL)
    return;

  GtkWidget *viewport = gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(scroller));
  GtkWidget *content = gtk_viewport_get_child(GTK_VIEWPORT(viewport));
  int least_width = 0;
  gtk_widget_measure(content, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL, NULL);
  gtk_widget_measure(content, orientation, for_size < 0 ? -1 : MAX(for_size, least_width), NULL,
                     natural, NULL, NULL);
  *natural = MAX(*natural, *minimum);
}

static void allocate(GtkWidget *widget, int width, int height, int baseline)
{
  gtk_widget_allocate(gtk_widget_get_first_child(widget), width, height, baseline, NULL);
}

GtkLayoutManager *uovo_snug_layout_new(void)
{
  return gtk_custom_layout_new(request_mode, measure, allocate);
}
