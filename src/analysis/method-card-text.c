/* A method card as plain text, aligned for a fixed-width font. */
#include "config.h"

#include "analysis/method-card.h"

#include <glib/gi18n-lib.h>

static int width_of(const char *text)
{
  return (int)g_utf8_strlen(text, -1);
}

/* Takes coefficients, whose text is ASCII, to the right of columns of these widths. */
static void append_cells(GString *text, const UovoCoefficient *cells, size_t count,
                         const int *widths)
{
  for (size_t j = 0; j < count; j++)
    g_string_append_printf(text, "  %*s", widths[j], cells[j].text);
  g_string_append_c(text, '\n');
}

static void widen(int *widths, const UovoCoefficient *cells, size_t count)
{
  for (size_t j = 0; j < count; j++)
    widths[j] = MAX(widths[j], width_of(cells[j].text));
}

static void append_formulas(GString *text, const UovoMethodCard *card)
{
  int widths[UOVO_MAX_USER_STAGES + 1] = {0};

  for (size_t i = 0; i < card->n_formulas; i++) {
    widen(widths, card->formulas[i].alpha, card->formulas[i].k + 1);
    widen(widths, card->formulas[i].beta, card->formulas[i].k + 1);
  }

  g_string_append(text, "Σ α[j] y[n+j] = h Σ β[j] f[n+j],  j = 0, 1, …\n");
  for (size_t i = 0; i < card->n_formulas; i++) {
    const UovoCardFormula *formula = &card->formulas[i];
    g_string_append_c(text, '\n');
    /* Translators: a title such as "Main formula", its order, and a fraction. */
    g_string_append_printf(text, _("%s (order %d, error constant %s)"), formula->title,
                           MAX(formula->order, 0), formula->error_constant.text);
    g_string_append(text, "\n  α");
    append_cells(text, formula->alpha, formula->k + 1, widths);
    g_string_append(text, "  β");
    append_cells(text, formula->beta, formula->k + 1, widths);
  }
}

static void append_rule(GString *text, int length)
{
  for (int i = 0; i < length; i++)
    g_string_append(text, "─");
}

static void append_tableau(GString *text, const UovoMethodCard *card)
{
  size_t s = card->stages;
  int widths[UOVO_MAX_STAGES] = {0};
  int margin = 0;
  int total = 0;

  widen(widths, card->b, s);
  for (size_t i = 0; i < s; i++) {
    widen(widths, &card->a[i * s], s);
    widen(&margin, &card->c[i], 1);
  }
  for (size_t j = 0; j < s; j++)
    total += 2 + widths[j];

  /* By custom, an explicit tableau shows nothing on and above its diagonal. */
  for (size_t i = 0; i < s; i++) {
    g_string_append_printf(text, "%*s │", margin, card->c[i].text);
    append_cells(text, &card->a[i * s], card->implicit == UOVO_TRUTH_YES ? s : i, widths);
  }
  append_rule(text, margin + 1);
  g_string_append(text, "┼");
  append_rule(text, total);
  g_string_append_printf(text, "\n%*s │", margin, "");
  append_cells(text, card->b, s, widths);
}

char *uovo_method_card_coefficients_text(const UovoMethodCard *card)
{
  GString *text = g_string_new(NULL);

  if (card->n_formulas > 0)
    append_formulas(text, card);
  if (card->stages > 0)
    append_tableau(text, card);
  return g_string_free(text, false);
}

char *uovo_method_card_to_text(const UovoMethodCard *card)
{
  GString *text = g_string_new(NULL);
  g_autofree char *coefficients = uovo_method_card_coefficients_text(card);
  int width = 0;

  g_string_append_printf(text, "%s\n%s\n", card->label, card->help);
  for (size_t i = 0; i < card->n_facts; i++)
    width = MAX(width, width_of(card->facts[i].label));
  for (size_t i = 0; i < card->n_facts; i++)
    g_string_append_printf(text, "%s%s%*s  %s\n", i == 0 ? "\n" : "", card->facts[i].label,
                           width - width_of(card->facts[i].label), "", card->facts[i].text);
  if (*coefficients != '\0')
    g_string_append_printf(text, "\n%s", coefficients);
  return g_string_free(text, false);
}
