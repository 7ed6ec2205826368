#include "config.h"

#include "app/system-view.h"

#include "app/widgets.h"
#include "plot/label.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

enum {
  MOST_EQUATIONS = 60,
  LONGEST_SIDE = 600, /* in characters */
  SIDE_WIDTH = 60,
};

char *uovo_system_summary(const UovoProblem *problem)
{
  guint n = (guint)problem->n_states;

  if (problem->kind == UOVO_PROBLEM_RECURRENCE)
    return g_strdup_printf(_("Recurrence of order %zu"), problem->recurrence_order);
  if (problem->kind == UOVO_PROBLEM_BOUNDARY)
    return g_strdup_printf(ngettext("Boundary values, %u state", "Boundary values, %u states", n),
                           n);
  if (problem->hamiltonian)
    return g_strdup_printf(ngettext("Hamiltonian, %u state", "Hamiltonian, %u states", n), n);
  return g_strdup_printf(ngettext("Initial values, %u state", "Initial values, %u states", n), n);
}

static char *list_traits(const UovoProblem *problem)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

  g_strv_builder_add(builder, problem->linear ? _("Linear") : _("Nonlinear"));
  if (problem->autonomous)
    g_strv_builder_add(builder, _("autonomous"));
  if (problem->hamiltonian)
    g_strv_builder_add(builder, problem->separable ? _("separable") : _("not separable"));
  g_autofree char *degree =
      g_strdup_printf(_("H is a polynomial of degree %d"), problem->energy_degree);
  if (problem->has_energy && problem->energy_degree >= 0)
    g_strv_builder_add(builder, degree);

  g_auto(GStrv) traits = g_strv_builder_end(builder);
  return g_strjoinv(" · ", traits);
}

static GtkWidget *formula_new(const char *formula, double xalign)
{
  g_autofree char *start = uovo_text_shorten(formula, LONGEST_SIDE);
  g_autofree char *label = uovo_label_formula(start);
  g_autofree char *markup = uovo_label_to_markup(label);
  bool wraps = g_utf8_strlen(start, -1) > SIDE_WIDTH;

  /* A scrolled window is as tall as its content is at its least width, so that must be wide. */
  return g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", xalign,
                      "valign", GTK_ALIGN_BASELINE, "wrap", wraps, "wrap-mode",
                      PANGO_WRAP_WORD_CHAR, "width-chars", wraps ? SIDE_WIDTH : -1,
                      "max-width-chars", SIDE_WIDTH, NULL);
}

static void add_equation(GtkGrid *grid, int row, const char *line)
{
  g_auto(GStrv) sides = g_strsplit(line, " = ", 2);

  if (!sides[1] || g_utf8_strlen(sides[0], -1) > SIDE_WIDTH / 3) {
    gtk_grid_attach(grid, formula_new(line, 0), 0, row, 3, 1);
    return;
  }
  gtk_grid_attach(grid, formula_new(sides[0], 1), 0, row, 1, 1);
  gtk_grid_attach(grid, formula_new("=", 0), 1, row, 1, 1);
  gtk_grid_attach(grid, formula_new(sides[1], 0), 2, row, 1, 1);
}

GtkWidget *uovo_system_view_new(UovoProblem *problem)
{
  g_autoptr(GtkBuilder) ui = gtk_builder_new_from_resource(UOVO_RESOURCE_PATH "/system-view.ui");
  g_autofree char *description = uovo_problem_describe(problem);
  g_auto(GStrv) lines = g_strsplit(g_strstrip(description), "\n", -1);
  g_autofree char *traits = list_traits(problem);
  guint count = g_strv_length(lines);

  gtk_label_set_text(GTK_LABEL(gtk_builder_get_object(ui, "traits")), traits);
  for (guint i = 0; i < MIN(count, MOST_EQUATIONS); i++)
    if (*lines[i])
      add_equation(GTK_GRID(gtk_builder_get_object(ui, "equations")), (int)i, lines[i]);
  if (count > MOST_EQUATIONS) {
    guint rest = count - MOST_EQUATIONS;
    g_autofree char *more =
        g_strdup_printf(ngettext("… and %u more equation", "… and %u more equations", rest), rest);
    uovo_label_show_text(GTK_LABEL(gtk_builder_get_object(ui, "more")), more);
  }
  return g_object_new(ADW_TYPE_BIN, "child", gtk_builder_get_object(ui, "system"), NULL);
}
