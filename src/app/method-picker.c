#include "config.h"

#include "app/method-picker.h"

#include <glib/gi18n-lib.h>

enum {
  COLUMNS = 3,
};

static void close_popover(GtkWidget *button)
{
  gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(button, GTK_TYPE_POPOVER)));
}

static GtkWidget *method_button_new(const UovoMethod *method, bool is_current, const char *action)
{
  GtkWidget *button = g_object_new(
      GTK_TYPE_BUTTON, "child",
      g_object_new(GTK_TYPE_LABEL, "label", _(method->label), "xalign", 0.0, NULL), "has-frame",
      is_current, "tooltip-text", _(method->help), "name", method->name, NULL);

  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", method->name);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
  g_signal_connect(button, "clicked", G_CALLBACK(close_popover), NULL);
  return button;
}

static GtkWidget *heading_new(UovoMethodFamily family)
{
  return g_object_new(GTK_TYPE_LABEL, "label", uovo_method_family_label(family), "xalign", 0.0,
                      "css-classes", (const char *[]){"caption-heading", "dim-label", NULL}, NULL);
}

GtkWidget *uovo_method_picker_new(const UovoProblem *problem, const UovoMethod *current,
                                  const char *action)
{
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "css-classes",
                               (const char *[]){"method-picker", NULL}, NULL);
  int row = 0;

  for (UovoMethodFamily family = 0; family <= UOVO_FAMILY_RECURRENCE; family++) {
    const UovoMethod *method;
    int count = 0;
    for (size_t i = 0; (method = uovo_method_at(i)); i++) {
      if (method->family != family || (problem && !uovo_method_fits(method, problem, NULL)))
        continue;
      if (count == 0)
        gtk_grid_attach(grid, heading_new(family), 0, row++, COLUMNS, 1);
      gtk_grid_attach(grid, method_button_new(method, method == current, action), count % COLUMNS,
                      row + count / COLUMNS, 1, 1);
      count++;
    }
    row += (count + COLUMNS - 1) / COLUMNS;
  }
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child",
                      g_object_new(GTK_TYPE_VIEWPORT, "child", grid, "scroll-to-focus", TRUE, NULL),
                      "hscrollbar-policy", GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                      NULL);
}
