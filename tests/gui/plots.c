#include "plots.h"

#include "gui.h"
#include "state.h"

GtkWidget *plots_pane(UovoWindow *window, int nth)
{
  GUI_WAIT(gui_find_type(window, UOVO_TYPE_PANE, nth));
  return gui_find_type(window, UOVO_TYPE_PANE, nth);
}

GtkWidget *plots_view(UovoWindow *window, int nth)
{
  return GTK_WIDGET(uovo_pane_get_plot(UOVO_PANE(plots_pane(window, nth))));
}

const UovoFrame *plots_frame(UovoWindow *window, int nth)
{
  gui_wait_idle(window);
  const UovoPicture *picture = uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, nth)));
  g_assert_nonnull(picture);
  g_assert_nonnull(uovo_layout_frame(picture->layout, 0));
  return uovo_layout_frame(picture->layout, 0);
}

const char *plots_title(UovoWindow *window, int nth)
{
  return gtk_label_get_text(GTK_LABEL(gui_get(plots_pane(window, nth), "title")));
}

const UovoLayer *plots_line(const UovoFrame *frame, const char *label)
{
  const UovoLayer *layer = NULL;
  for (size_t i = 0; (layer = uovo_plot_layer(frame->plot, i)); i++)
    if (layer->kind == UOVO_LAYER_LINE && (!label || g_strcmp0(layer->label, label) == 0))
      break;
  g_assert_nonnull(layer);
  return layer;
}

void plots_point(UovoWindow *window, int nth, double x, double y)
{
  const UovoFrame *frame = plots_frame(window, nth);
  GtkWidget *view = plots_view(window, nth);
  gui_point(view, uovo_scale_to_pixel(&frame->x, x) / gtk_widget_get_width(view),
            uovo_scale_to_pixel(&frame->y, y) / gtk_widget_get_height(view));
}

const char *plots_key(UovoWindow *window, const char *kind, size_t index, const char *key)
{
  const UovoGroup *group = uovo_document_group(state_document(window), kind, index);
  return group ? uovo_group_get(group, key) : NULL;
}

void plots_set_text(UovoWindow *window, const char *text)
{
  uovo_workspace_type(uovo_window_get_workspace(window), text);
  gui_wait_idle(window);
}

cairo_surface_t *plots_capture(GtkWidget *widget)
{
  gui_wait_frame(widget);
  GtkSnapshot *snapshot = gtk_snapshot_new();
  GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
  g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
  cairo_surface_t *image = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
  cairo_t *cr = cairo_create(image);
  gsk_render_node_draw(node, cr);
  cairo_destroy(cr);
  cairo_surface_flush(image);
  return image;
}

int plots_count_coloured(cairo_surface_t *image)
{
  int count = 0;
  for (ptrdiff_t y = 0; y < cairo_image_surface_get_height(image); y++) {
    const guint8 *pixel =
        cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image);
    for (int x = 0; x < cairo_image_surface_get_width(image); x++, pixel += 4)
      count += abs(pixel[0] - pixel[2]) > 100;
  }
  return count;
}
