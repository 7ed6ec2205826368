#include "config.h"

#include "analysis/method-card.h"
#include "cli/command.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

static void add_truth(JsonBuilder *json, const char *name, UovoTruth truth)
{
  uovo_json_truth(json, name, truth != UOVO_TRUTH_UNKNOWN, truth == UOVO_TRUTH_YES);
}

typedef enum {
  AS_NUMBERS,
  AS_TEXT,
} Form;

static void add_list(JsonBuilder *json, const char *name, const UovoCoefficient *coefficients,
                     size_t count, Form form)
{
  uovo_json_array(json, name);
  for (size_t i = 0; i < count; i++) {
    if (form == AS_TEXT)
      uovo_json_string(json, NULL, coefficients[i].text);
    else
      uovo_json_number(json, NULL, coefficients[i].value);
  }
  json_builder_end_array(json);
}

static void add_formula(JsonBuilder *json, const UovoCardFormula *formula)
{
  add_list(json, "alpha", formula->alpha, formula->k + 1, AS_NUMBERS);
  add_list(json, "beta", formula->beta, formula->k + 1, AS_NUMBERS);
  add_list(json, "alpha_text", formula->alpha, formula->k + 1, AS_TEXT);
  add_list(json, "beta_text", formula->beta, formula->k + 1, AS_TEXT);
}

static void add_end_formulas(JsonBuilder *json, const UovoMethodCard *card, const char *name,
                             UovoFormulaRole role)
{
  uovo_json_array(json, name);
  for (size_t i = 0; i < card->n_formulas; i++) {
    if (card->formulas[i].role != role)
      continue;
    uovo_json_object(json, NULL);
    add_formula(json, &card->formulas[i]);
    uovo_json_count(json, "order", (size_t)MAX(card->formulas[i].order, 0));
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

static void add_multistep(JsonBuilder *json, const UovoMethodCard *card)
{
  uovo_json_count(json, "k1", card->k1);
  uovo_json_count(json, "k2", card->k2);
  for (size_t i = 0; i < card->n_formulas; i++)
    if (card->formulas[i].role == UOVO_FORMULA_MAIN)
      add_formula(json, &card->formulas[i]);
  add_end_formulas(json, card, "initial", UOVO_FORMULA_INITIAL);
  add_end_formulas(json, card, "final", UOVO_FORMULA_FINAL);
}

static void add_tableau(JsonBuilder *json, const UovoMethodCard *card, Form form)
{
  uovo_json_array(json, form == AS_TEXT ? "a_text" : "a");
  for (size_t i = 0; i < card->stages; i++)
    add_list(json, NULL, card->a + i * card->stages, card->stages, form);
  json_builder_end_array(json);
  add_list(json, form == AS_TEXT ? "b_text" : "b", card->b, card->stages, form);
  add_list(json, form == AS_TEXT ? "c_text" : "c", card->c, card->stages, form);
}

static void print_json(const UovoMethodCard *card)
{
  g_autoptr(JsonBuilder) json = json_builder_new();
  uovo_json_object(json, NULL);
  uovo_json_string(json, "name", card->name);
  uovo_json_count(json, "order", (size_t)MAX(card->order, 0));
  uovo_json_number(json, "error_constant", card->error_constant.value);
  add_truth(json, "implicit", card->implicit);
  add_truth(json, "zero_stable", card->zero_stable);
  add_truth(json, "a_stable", card->a_stable);
  uovo_json_number(json, "stability_angle", card->angle);
  add_truth(json, "l_stable", card->l_stable);
  add_truth(json, "symmetric", card->symmetric);
  add_truth(json, "symplectic", card->symplectic);
  if (card->n_formulas > 0)
    add_multistep(json, card);
  if (card->stages > 0) {
    add_tableau(json, card, AS_NUMBERS);
    add_tableau(json, card, AS_TEXT);
  }
  uovo_json_print(json);
}

static UovoExit run(GStrv arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
                                  G_OPTION_ENTRY_NULL};
  g_autofree char *operand = uovo_command_parse(&uovo_command_method, arguments, entries, NULL);
  if (!operand)
    return UOVO_EXIT_BAD_INPUT;
  g_autofree char *name = g_utf8_make_valid(operand, -1);
  UovoMethodSpec spec;
  g_autoptr(GError) error = NULL;
  if (!uovo_method_spec_parse(&spec, name, &error))
    return uovo_cli_refuse("%s", error->message);

  g_autoptr(UovoMethodCard) card = uovo_method_card_new(&spec);
  if (json) {
    print_json(card);
  } else {
    g_autofree char *text = uovo_method_card_to_text(card);
    fputs(text, stdout);
  }
  return UOVO_EXIT_OK;
}

const UovoCommand uovo_command_method = {"method", "SPEC",
                                         N_("Show a method’s coefficients and properties"), run};
