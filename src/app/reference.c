#include "config.h"

#include "app/reference.h"

#include "app/help-window.h"
#include "problem/problem.h"

#include <glib/gi18n-lib.h>

/* A line without an example is a heading. */
static const struct {
  const char *example;
  const char *meaning;
} lines[] = {
    {NULL, N_("Equations")},
    {"x' = v\ndx/dt = v", N_("An equation. Write one statement a line, in any order.")},
    {"x'' = -sin(x)\neps*y'' + y' = 0",
     N_("Any order, and any form that is linear in its highest derivative.")},
    {"H(q, p) = p^2/2 - cos(q)",
     N_("Without equations, the Hamiltonian: coordinates first, then momenta.")},
    {"y[n+2] = y[n+1] + y[n]\ny[0] = 1", N_("A linear recurrence, and one of its conditions.")},

    {NULL, N_("Conditions and interval")},
    {"x(0) = 1\nx'(0) = 0", N_("All at the start: an initial value problem.")},
    {"y(1) = 2\ny'(0) + 2*y(0) = 1", N_("At both ends: a boundary value problem.")},
    {"t in [0, 20]", N_("The independent variable and its interval, which may run backwards.")},

    {NULL, N_("Names")},
    {"mu = 5\nmu = 5 in [0, 10]", N_("A plain number is a parameter, and gets a slider.")},
    {"r = sqrt(x^2 + y^2)", N_("A named quantity, which can be plotted.")},
    {"g(u) = u^3", N_("A function.")},

    {NULL, N_("What is known")},
    {"H = (x^2 + v^2)/2", N_("Beside equations, the energy to watch.")},
    {"invariant L = x*v - y*u", N_("A further quantity whose drift is watched.")},
    {"exact y = exp(-t)", N_("The true solution, which gives the error.")},
    {"period 2*pi", N_("The solution returns to its start, which gives the error too.")},
    {"guess y = t*(1 - t)", N_("Where Newton’s method starts on a boundary value problem.")},

    {NULL, N_("Formulas")},
    {"+  -  *  /  ^", N_("-x^2 is -(x^2), and powers group to the right.")},
    {"2x   mu(1 - x^2)y", N_("Factors side by side multiply.")},
    {"if(t < 1, a, b)", N_("A choice. A comparison by itself is 1 or 0.")},
    {"ω  x₁  t²  √x  π", N_("Names may be Greek, and pasted mathematics is understood.")},
    {"# text", N_("A comment. A line goes on after an operator or inside a bracket.")},
};

static GtkWidget *code_new(const char *text, bool wraps)
{
  return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", wraps, "selectable",
                      TRUE, "can-focus", FALSE, "css-classes", (const char *[]){"monospace", NULL},
                      NULL);
}

static void fill(UovoHelpPage *page)
{
  for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
    if (lines[i].example)
      uovo_help_page_add(page, code_new(lines[i].example, false), _(lines[i].meaning));
    else
      uovo_help_page_add_heading(page, _(lines[i].meaning));
  }

  g_autofree char *words = g_strjoinv("  ", (char **)uovo_language_words());
  uovo_help_page_add_heading(page, _("Functions and other words"));
  uovo_help_page_add(page, code_new(words, true), NULL);
}

void uovo_reference_show(GtkWindow *parent)
{
  uovo_help_window_show(parent, _("How to Write a Problem"), fill);
}
