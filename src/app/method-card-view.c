#include "config.h"

#include "app/method-card-view.h"

#include "analysis/method-card.h"
#include "app/dialogs.h"
#include "app/job.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
  MAX_SHOWN_STAGES = 12, /* past this, the matrix A is more than a reader or the toolkit can take */
  FACT_CHARS = 40,
};

#define UOVO_TYPE_METHOD_CARD_VIEW (uovo_method_card_view_get_type())
G_DECLARE_FINAL_TYPE(UovoMethodCardView, uovo_method_card_view, UOVO, METHOD_CARD_VIEW, GtkBox)

struct _UovoMethodCardView {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkLabel *help;
  GtkWidget *copy;
  GtkGrid *facts;
  GtkBox *coefficients;
  UovoMethodCard *card;
};

G_DEFINE_FINAL_TYPE(UovoMethodCardView, uovo_method_card_view, GTK_TYPE_BOX)

static GtkWidget *new_label(const char *text, const char *css_class, float xalign)
{
  GtkWidget *label = gtk_label_new(text);
  gtk_label_set_xalign(GTK_LABEL(label), xalign);
  if (css_class)
    gtk_widget_add_css_class(label, css_class);
  return label;
}

static GtkWidget *new_sentence(const char *text, const char *css_class)
{
  GtkWidget *label = new_label(text, css_class, 0);
  gtk_label_set_wrap(GTK_LABEL(label), TRUE);
  gtk_label_set_max_width_chars(GTK_LABEL(label), FACT_CHARS);
  return label;
}

static GtkWidget *new_symbol(const char *markup)
{
  GtkWidget *label = new_label(NULL, "dim-label", 0.5F);
  gtk_label_set_markup(GTK_LABEL(label), markup);
  return label;
}

/* A fraction is set as on the blackboard. */
static GtkWidget *new_coefficient(const UovoCoefficient *coefficient)
{
  bool negative = coefficient->text[0] == '-';
  const char *digits = coefficient->text + negative;
  const char *slash = strchr(digits, '/');
  if (!slash) {
    g_autofree char *text = g_strconcat(negative ? "−" : "", digits, NULL);
    return new_label(text, NULL, 0.5F);
  }
  g_autofree char *numerator = g_strndup(digits, (gsize)(slash - digits));
  GtkWidget *fraction = gtk_grid_new();
  gtk_widget_set_halign(fraction, GTK_ALIGN_CENTER);
  gtk_widget_add_css_class(fraction, "fraction");
  if (negative)
    gtk_grid_attach(GTK_GRID(fraction), new_label("−", "sign", 1), 0, 0, 1, 2);
  gtk_grid_attach(GTK_GRID(fraction), new_label(numerator, "numerator", 0.5F), 1, 0, 1, 1);
  gtk_grid_attach(GTK_GRID(fraction), new_label(slash + 1, NULL, 0.5F), 1, 1, 1, 1);
  return fraction;
}

static void add_heading(UovoMethodCardView *self, const char *text)
{
  gtk_box_append(self->coefficients, new_label(text, "heading", 0));
}

static GtkGrid *add_table(UovoMethodCardView *self)
{
  GtkWidget *table = gtk_grid_new();
  gtk_widget_set_halign(table, GTK_ALIGN_START);
  gtk_widget_add_css_class(table, "coefficients");
  gtk_box_append(self->coefficients, table);
  return GTK_GRID(table);
}

static void fill_row(GtkGrid *table, int row, const UovoCoefficient *values, size_t count)
{
  for (size_t i = 0; i < count; i++)
    gtk_grid_attach(table, new_coefficient(&values[i]), 2 + (int)i, row, 1, 1);
}

/* Column 1 and row @level are left free for these. */
static void rule_table(GtkGrid *table, int columns, int rows, int level)
{
  gtk_grid_attach(table, gtk_separator_new(GTK_ORIENTATION_VERTICAL), 1, 0, 1, rows);
  gtk_grid_attach(table, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), 0, level, columns, 1);
}

static void show_tableau(UovoMethodCardView *self)
{
  const UovoMethodCard *card = self->card;
  int stages = (int)card->stages;
  add_heading(self, _("Butcher Tableau"));
  GtkGrid *table = add_table(self);
  for (int i = 0; i < stages; i++) {
    gtk_grid_attach(table, new_coefficient(&card->c[i]), 0, i, 1, 1);
    fill_row(table, i, card->a + (size_t)i * card->stages, card->stages);
  }
  fill_row(table, stages + 1, card->b, card->stages);
  rule_table(table, stages + 2, stages + 2, stages);
}

static void show_quadrature(UovoMethodCardView *self)
{
  const UovoMethodCard *card = self->card;
  add_heading(self, _("Nodes and Weights"));
  gtk_box_append(self->coefficients,
                 new_sentence(_("The whole tableau is too large to show. Copy the card to get it."),
                              "dim-label"));
  GtkGrid *table = add_table(self);
  gtk_grid_attach(table, new_symbol("<i>c</i>"), 0, 0, 1, 1);
  gtk_grid_attach(table, new_symbol("<i>b</i>"), 2, 0, 1, 1);
  for (int i = 0; i < (int)card->stages; i++) {
    gtk_grid_attach(table, new_coefficient(&card->c[i]), 0, 2 + i, 1, 1);
    fill_row(table, 2 + i, &card->b[i], 1);
  }
  rule_table(table, 3, (int)card->stages + 2, 1);
}

static void show_formula(UovoMethodCardView *self, const UovoCardFormula *formula)
{
  add_heading(self, formula->title);
  GtkGrid *table = add_table(self);
  gtk_grid_attach(table, new_symbol("<i>j</i>"), 0, 0, 1, 1);
  gtk_grid_attach(table, new_symbol("<i>α<sub>j</sub></i>"), 0, 2, 1, 1);
  gtk_grid_attach(table, new_symbol("<i>β<sub>j</sub></i>"), 0, 3, 1, 1);
  for (size_t j = 0; j <= formula->k; j++) {
    g_autofree char *index = g_strdup_printf("%zu", j);
    gtk_grid_attach(table, new_symbol(index), 2 + (int)j, 0, 1, 1);
  }
  fill_row(table, 2, formula->alpha, formula->k + 1);
  fill_row(table, 3, formula->beta, formula->k + 1);
  rule_table(table, (int)formula->k + 3, 4, 1);
}

static void show_formulas(UovoMethodCardView *self)
{
  const UovoMethodCard *card = self->card;
  GtkWidget *form = new_symbol("∑ <i>α<sub>j</sub> y</i><sub><i>n</i>+<i>j</i></sub> = "
                               "<i>h</i> ∑ <i>β<sub>j</sub> f</i><sub><i>n</i>+<i>j</i></sub>");
  gtk_widget_set_halign(form, GTK_ALIGN_START);
  gtk_box_append(self->coefficients, form);
  for (size_t i = 0; i < card->n_formulas; i++)
    if (card->formulas[i].role == UOVO_FORMULA_MAIN)
      show_formula(self, &card->formulas[i]);
  for (size_t i = 0; i < card->n_formulas; i++)
    if (card->formulas[i].role != UOVO_FORMULA_MAIN)
      show_formula(self, &card->formulas[i]);
}

static void show_card(UovoMethodCardView *self)
{
  const UovoMethodCard *card = self->card;
  for (size_t i = 0; i < card->n_facts; i++) {
    const UovoCardFact *fact = &card->facts[i];
    GtkWidget *label = new_label(fact->label, "dim-label", 0);
    gtk_widget_set_valign(label, GTK_ALIGN_START);
    gtk_grid_attach(self->facts, label, 0, (int)i, 1, 1);
    gtk_grid_attach(self->facts,
                    new_sentence(fact->text, fact->truth == UOVO_TRUTH_YES ? "success" : NULL), 1,
                    (int)i, 1, 1);
  }
  if (card->n_formulas > 0)
    show_formulas(self);
  if (card->stages > MAX_SHOWN_STAGES)
    show_quadrature(self);
  else if (card->stages > 0)
    show_tableau(self);
  gtk_widget_set_sensitive(self->copy, TRUE);
}

static void on_copy_clicked(UovoMethodCardView *self)
{
  g_autofree char *text = uovo_method_card_to_text(self->card);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
  uovo_dialog_toast(GTK_WIDGET(self), _("Copied to the clipboard"));
}

typedef struct {
  UovoJob job;
  UovoMethodSpec spec;
  UovoMethodCard *card;
  UovoMethodCardView *view; /* weak */
} CardJob;

static void perform(UovoJob *job)
{
  CardJob *self = (CardJob *)job;
  self->card = uovo_method_card_new(&self->spec);
}

static void finish(UovoJob *job)
{
  g_autofree CardJob *self = (CardJob *)job;
  if (!self->view) {
    uovo_method_card_free(self->card);
    return;
  }
  self->view->card = self->card;
  show_card(self->view);
  g_clear_weak_pointer(&self->view);
}

GtkWidget *uovo_method_card_view_new(const UovoMethodSpec *spec)
{
  UovoMethodCardView *self = g_object_new(UOVO_TYPE_METHOD_CARD_VIEW, NULL);
  g_autofree char *label = uovo_method_spec_label(spec);
  gtk_label_set_text(self->title, label);
  gtk_label_set_text(self->help, _(spec->method->help));

  CardJob *job = g_new(CardJob, 1);
  *job = (CardJob){.job = {.perform = perform, .finish = finish}, .spec = *spec};
  g_set_weak_pointer(&job->view, self);
  uovo_job_start(&job->job);
  return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
  g_clear_pointer(&UOVO_METHOD_CARD_VIEW(object)->card, uovo_method_card_free);
  G_OBJECT_CLASS(uovo_method_card_view_parent_class)->finalize(object);
}

static void uovo_method_card_view_class_init(UovoMethodCardViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_css_name(widget_class, "methodcard");
  gtk_widget_class_set_template_from_resource(widget_class,
                                              UOVO_RESOURCE_PATH "/method-card-view.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoMethodCardView, title);
  gtk_widget_class_bind_template_child(widget_class, UovoMethodCardView, help);
  gtk_widget_class_bind_template_child(widget_class, UovoMethodCardView, copy);
  gtk_widget_class_bind_template_child(widget_class, UovoMethodCardView, facts);
  gtk_widget_class_bind_template_child(widget_class, UovoMethodCardView, coefficients);
  gtk_widget_class_bind_template_callback(widget_class, on_copy_clicked);
}

static void uovo_method_card_view_init(UovoMethodCardView *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
