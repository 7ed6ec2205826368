#include "config.h"

#include "app/help-window.h"

struct UovoHelpPage {
  GtkGrid *grid;
  int n_rows;
};

static GtkWidget *label_new(const char *text)
{
  return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "hexpand", TRUE,
                      "valign", GTK_ALIGN_BASELINE, NULL);
}

void uovo_help_page_add(UovoHelpPage *page, GtkWidget *term, const char *meaning)
{
  gtk_widget_set_valign(term, GTK_ALIGN_BASELINE);
  gtk_grid_attach(page->grid, term, 0, page->n_rows, meaning ? 1 : 2, 1);
  if (meaning)
    gtk_grid_attach(page->grid, label_new(meaning), 1, page->n_rows, 1, 1);
  page->n_rows++;
}

void uovo_help_page_add_heading(UovoHelpPage *page, const char *heading)
{
  GtkWidget *label = label_new(heading);
  gtk_widget_add_css_class(label, "heading");
  uovo_help_page_add(page, label, NULL);
  /* On the baseline, the margin that belongs above a heading falls below it. */
  gtk_widget_set_valign(label, GTK_ALIGN_END);
}

void uovo_help_window_show(GtkWindow *parent, const char *title, void (*fill)(UovoHelpPage *page))
{
  g_autofree char *key = g_strconcat("uovo-help ", title, NULL);
  GtkWindow *window = g_object_get_data(G_OBJECT(parent), key);

  if (!window) {
    g_autoptr(GtkBuilder) ui = gtk_builder_new_from_resource(UOVO_RESOURCE_PATH "/help-window.ui");
    window = GTK_WINDOW(gtk_builder_get_object(ui, "help"));
    fill(&(UovoHelpPage){.grid = GTK_GRID(gtk_builder_get_object(ui, "grid"))});
    gtk_window_set_title(window, title);
    gtk_window_set_transient_for(window, parent);
    g_object_set_data(G_OBJECT(parent), key, window);
  }
  gtk_window_present(window);
}
