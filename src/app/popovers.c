#include "app/popovers.h"

#include <gtk/gtk.h>

/* Without a compositor, all that should show through is black: shadow, corners and beside the
 * arrow. window.css does away with the first two. */
static void make_opaque(GtkPopover *popover)
{
  gtk_popover_set_has_arrow(popover, FALSE);
  gtk_widget_add_css_class(GTK_WIDGET(popover), "opaque");
}

static void restore_tooltip(GtkWidget *popover)
{
  gtk_widget_set_has_tooltip(gtk_widget_get_parent(popover), TRUE);
  g_signal_handlers_disconnect_by_func(popover, restore_tooltip, NULL);
}

/* The pointer still rests on the button, whose tooltip would cover what it has opened. */
static void hold_tooltip(GtkWidget *popover)
{
  GtkWidget *button = gtk_widget_get_parent(popover);
  if (!GTK_IS_MENU_BUTTON(button) || !gtk_widget_get_has_tooltip(button))
    return;
  gtk_widget_set_has_tooltip(button, FALSE);
  g_signal_connect(popover, "unmap", G_CALLBACK(restore_tooltip), NULL);
}

static gboolean widget_realized(G_GNUC_UNUSED GSignalInvocationHint *hint,
                                G_GNUC_UNUSED guint n_values, const GValue *values,
                                G_GNUC_UNUSED gpointer data)
{
  GtkWidget *widget = g_value_get_object(&values[0]);
  if (!GTK_IS_POPOVER(widget))
    return TRUE;

  if (!gdk_display_is_composited(gtk_widget_get_display(widget)))
    make_opaque(GTK_POPOVER(widget));
  g_signal_handlers_disconnect_by_func(widget, hold_tooltip, NULL);
  g_signal_connect(widget, "map", G_CALLBACK(hold_tooltip), NULL);
  return TRUE;
}

void uovo_popovers_init(void)
{
  g_autoptr(GTypeClass) class = g_type_class_ref(GTK_TYPE_WIDGET);
  g_signal_add_emission_hook(g_signal_lookup("realize", G_TYPE_FROM_CLASS(class)), 0,
                             widget_realized, NULL, NULL);
}
