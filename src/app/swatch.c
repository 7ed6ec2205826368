#include "app/swatch.h"

#include "app/theme.h"

enum {
  WIDTH = 28,
  HEIGHT = 12
};

struct _UovoSwatch {
  GtkWidget parent_instance;
  size_t style;
};

G_DEFINE_FINAL_TYPE(UovoSwatch, uovo_swatch, GTK_TYPE_WIDGET)

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
  float width = (float)gtk_widget_get_width(widget);
  float height = (float)gtk_widget_get_height(widget);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, width, height));
  uovo_theme_draw_swatch(uovo_app_theme(), UOVO_RUN_INK(UOVO_SWATCH(widget)->style), cr, width,
                         height);
  cairo_destroy(cr);
}

static void uovo_swatch_class_init(UovoSwatchClass *class)
{
  GTK_WIDGET_CLASS(class)->snapshot = snapshot;
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void uovo_swatch_init(UovoSwatch *self)
{
  gtk_widget_set_size_request(GTK_WIDGET(self), WIDTH, HEIGHT);
  gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
  uovo_app_theme_watch(GTK_WIDGET(self), gtk_widget_queue_draw);
}

GtkWidget *uovo_swatch_new(void)
{
  return g_object_new(UOVO_TYPE_SWATCH, NULL);
}

void uovo_swatch_set_style(UovoSwatch *self, size_t style)
{
  if (self->style == style)
    return;
  self->style = style;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}
