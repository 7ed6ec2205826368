#include "config.h"

#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
  SCROLL_MARGIN = 12,
};

void uovo_widget_set_label(GtkWidget *widget, const char *label)
{
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

void uovo_widget_set_tooltip(GtkWidget *widget, const char *text)
{
  if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) != 0)
    gtk_widget_set_tooltip_text(widget, text);
}

void uovo_widget_set_class(GtkWidget *widget, const char *css_class, bool present)
{
  if (present)
    gtk_widget_add_css_class(widget, css_class);
  else
    gtk_widget_remove_css_class(widget, css_class);
}

void uovo_widget_release_focus(GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root(widget);
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  if (focus && (focus == widget || gtk_widget_is_ancestor(focus, widget)))
    gtk_root_set_focus(root, NULL);
}

void uovo_widget_set_shown(GtkWidget *widget, bool shown)
{
  if (!shown)
    uovo_widget_release_focus(widget);
  gtk_widget_set_visible(widget, shown);
}

/* A tick comes before its frame's layout, so the first one is let pass. */
static gboolean scroll_after_layout(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                    gpointer data)
{
  bool *is_laid_out = data;
  GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
  graphene_rect_t bounds;

  if (!*is_laid_out) {
    *is_laid_out = true;
    return G_SOURCE_CONTINUE;
  }
  if (scroller && gtk_widget_compute_bounds(widget, scroller, &bounds)) {
    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
    double top = gtk_adjustment_get_value(adjustment) + (double)bounds.origin.y;
    gtk_adjustment_clamp_page(adjustment, top, top + (double)bounds.size.height + SCROLL_MARGIN);
  }
  return G_SOURCE_REMOVE;
}

void uovo_widget_scroll_into_view(GtkWidget *widget)
{
  gtk_widget_add_tick_callback(widget, scroll_after_layout, g_new0(bool, 1), g_free);
}

void uovo_widget_ignore_wheel(GtkWidget *widget)
{
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
  }
}

void uovo_label_show_text(GtkLabel *label, const char *text)
{
  if (!text)
    text = "";
  if (!g_str_equal(gtk_label_get_text(label), text))
    gtk_label_set_text(label, text);
  gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
}

void uovo_entry_set_chars(GtkEntry *entry, int chars)
{
  gtk_editable_set_width_chars(GTK_EDITABLE(entry), chars);
  gtk_editable_set_max_width_chars(GTK_EDITABLE(entry), chars);
}

void uovo_menu_button_set_content(GtkMenuButton *button, GtkWidget *content)
{
  if (!gtk_menu_button_get_popover(button))
    gtk_menu_button_set_popover(button, gtk_popover_new());
  gtk_popover_set_child(gtk_menu_button_get_popover(button), content);
}

void uovo_menu_button_load_menu(GtkMenuButton *button, const char *id)
{
  if (gtk_menu_button_get_menu_model(button))
    return;
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(UOVO_RESOURCE_PATH "/menus.ui");
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(gtk_builder_get_object(builder, id)));
}

char *uovo_diagnostic_describe(const UovoDiagnostic *diagnostic)
{
  if (diagnostic->place.line == 0)
    return g_strdup(diagnostic->message);
  /* Translators: a line's number, and a message about it. */
  return g_strdup_printf(_("Line %d: %s"), diagnostic->place.line, diagnostic->message);
}

char *uovo_mnemonic_escape(const char *text)
{
  GString *escaped = g_string_new(text);
  g_string_replace(escaped, "_", "__", 0);
  return g_string_free(escaped, FALSE);
}

char *uovo_text_shorten(const char *text, glong characters)
{
  if (g_utf8_strlen(text, -1) <= characters)
    return g_strdup(text);
  g_autofree char *start = g_utf8_substring(text, 0, characters);
  return g_strconcat(start, "…", NULL);
}
