#include "config.h"

#include "analysis/method-card-private.h"

#include "analysis/stability.h"
#include "solve/methods.h"
#include "solve/multistep/block.h"

#include <glib/gi18n-lib.h>
#include <math.h>

UovoTruth uovo_truth(bool value)
{
  return value ? UOVO_TRUTH_YES : UOVO_TRUTH_NO;
}

UovoCoefficient uovo_coefficient_decimal(double value, int digits)
{
  UovoCoefficient coefficient = {.value = value};
  g_autofree char *format = g_strdup_printf("%%.%dg", digits);

  if (!isnan(value))
    g_ascii_formatd(coefficient.text, sizeof coefficient.text, format, value);
  return coefficient;
}

UovoCoefficient uovo_coefficient_fraction(UovoFraction fraction)
{
  UovoCoefficient coefficient = {
      .value = (double)((long double)fraction.numerator / (long double)fraction.denominator),
      .rational = true,
  };
  g_autofree char *text = uovo_fraction_to_text(fraction);

  g_strlcpy(coefficient.text, text, sizeof coefficient.text);
  return coefficient;
}

UovoCoefficient uovo_coefficient_recognise(double value, double limit)
{
  UovoFraction fraction;

  return uovo_fraction_find(value, 2 * DBL_EPSILON, limit, &fraction)
             ? uovo_coefficient_fraction(fraction)
             : uovo_coefficient_decimal(value, 10);
}

/* A symmetric method has an even order; otherwise a missing flag proves nothing. */
static void read_table(UovoMethodCard *card, const UovoMethodSpec *spec)
{
  card->order = uovo_method_spec_order(spec);
  if (spec->method->flags & UOVO_METHOD_SYMMETRIC)
    card->symmetric = UOVO_TRUTH_YES;
  else if (card->order % 2 == 1)
    card->symmetric = UOVO_TRUTH_NO;
  if (spec->method->flags & UOVO_METHOD_SYMPLECTIC)
    card->symplectic = UOVO_TRUTH_YES;
}

/* Takes @text. */
static void add_fact(GArray *facts, const char *label, UovoTruth truth, char *text)
{
  UovoCardFact fact = {.label = g_strdup(label), .truth = truth};

  fact.text = text;
  g_array_append_val(facts, fact);
}

static void add_verdict(GArray *facts, const char *label, UovoTruth truth)
{
  if (truth != UOVO_TRUTH_UNKNOWN)
    add_fact(facts, label, truth, g_strdup(truth == UOVO_TRUTH_YES ? _("yes") : _("no")));
}

static void add_accuracy(GArray *facts, const UovoMethodCard *card)
{
  if (card->order > 0)
    add_fact(facts, _("Order"), UOVO_TRUTH_UNKNOWN, g_strdup_printf("%d", card->order));
  else if (card->stages > 0 || card->n_formulas > 0)
    add_verdict(facts, _("Consistent"), UOVO_TRUTH_NO);
  if (!isnan(card->error_constant.value))
    add_fact(facts, _("Error constant"), UOVO_TRUTH_UNKNOWN, g_strdup(card->error_constant.text));

  if (card->stages > 0)
    add_fact(facts, _("Stages"), UOVO_TRUTH_UNKNOWN, g_strdup_printf("%zu", card->stages));
  if (card->n_formulas > 0)
    add_fact(facts, _("Conditions"), UOVO_TRUTH_UNKNOWN,
             g_strdup_printf(_("k1 = %zu at the start, k2 = %zu at the end"), card->k1, card->k2));
  if (card->implicit != UOVO_TRUTH_UNKNOWN)
    add_fact(facts, _("Kind"), UOVO_TRUTH_UNKNOWN,
             g_strdup(card->implicit == UOVO_TRUTH_YES ? _("implicit") : _("explicit")));
}

static char *describe_region(const UovoMethodCard *card, const UovoStability *stability)
{
  if (card->a_stable == UOVO_TRUTH_YES)
    return g_strdup(_("yes"));
  if (card->angle > 0)
    /* Translators: the half angle of a sector in which the method is stable. */
    return g_strdup_printf(_("no; A(α)-stable with α = %.2f°"), card->angle);

  double reach = uovo_stability_real_reach(stability);
  if (isinf(reach))
    return g_strdup(_("no; stable on the negative real axis"));
  if (reach > 0)
    return g_strdup_printf(_("no; on the real axis, stable from −%.4g to 0"), reach);
  return g_strdup(_("no; unstable even for small negative hλ"));
}

static void add_stability(GArray *facts, UovoMethodCard *card, const UovoStability *stability)
{
  UovoZeroStability at_zero = uovo_stability_at_zero(stability);
  double angle = uovo_stability_angle(stability);
  g_autofree char *split =
      card->k2 > 0 ? g_strdup_printf("(%zu,%zu)", card->k1, card->k2) : g_strdup("");
  /* Translators: the placeholder is empty, or a split of the conditions such as (4,2). */
  g_autofree char *a_label = g_strdup_printf(_("A%s-stable"), split);
  /* Translators: the placeholder is empty, or a split of the conditions such as (4,2). */
  g_autofree char *l_label = g_strdup_printf(_("L%s-stable"), split);

  card->angle = angle / G_PI_2 * 90;
  card->zero_stable = uovo_truth(at_zero != UOVO_ZERO_UNSTABLE);
  card->a_stable = uovo_truth(angle == G_PI_2);
  card->l_stable = uovo_truth(angle == G_PI_2 && uovo_stability_damps_at_infinity(stability));

  if (at_zero == UOVO_ZERO_WEAKLY_STABLE)
    add_fact(facts, _("Zero-stable"), UOVO_TRUTH_YES,
             g_strdup(_("weakly: several roots lie on the unit circle")));
  else if (!stability->one_step)
    add_verdict(facts, _("Zero-stable"), card->zero_stable);
  add_fact(facts, a_label, card->a_stable, describe_region(card, stability));
  add_verdict(facts, l_label, card->l_stable);
}

static void add_oscillator(GArray *facts, UovoMethodCard *card, const UovoMethodSpec *spec)
{
  double limit = uovo_method_card_oscillator_limit(spec);
  if (isnan(limit))
    return;
  card->a_stable = card->l_stable = UOVO_TRUTH_NO;
  add_fact(facts, _("A-stable"), UOVO_TRUTH_NO,
           g_strdup_printf(_("no; on an oscillator, stable for hω < %.4g"), limit));
}

static void add_energy(GArray *facts, const UovoMethodSpec *spec)
{
  if (spec->method->flags & UOVO_METHOD_KEEPS_ENERGY)
    add_verdict(facts, _("Keeps the energy"), UOVO_TRUTH_YES);
  else if (spec->method == &uovo_method_hbvm || spec->method == &uovo_method_gauss)
    add_fact(facts, _("Keeps the energy"), UOVO_TRUTH_UNKNOWN,
             g_strdup_printf(_("exactly, for a polynomial H of degree up to %d"),
                             2 * spec->arguments[0] /
                                 spec->arguments[spec->method == &uovo_method_hbvm]));
}

static void add_block(GArray *facts, const UovoMethodSpec *spec)
{
  UovoStability block;

  if (!uovo_stability_init_block(&block, spec, 0))
    return;
  UovoBlockShape shape = uovo_block_shape(spec, 0);
  add_fact(facts, _("Default block"), UOVO_TRUTH_UNKNOWN,
           g_strdup_printf(shape.halvings > 0
                               ? ngettext("%zu step, divided at both ends",
                                          "%zu steps, the first and last divided", shape.intervals)
                               : ngettext("%zu step", "%zu equal steps", shape.intervals),
                           shape.intervals));
  add_verdict(facts, _("Block A-stable"),
              uovo_truth(uovo_stability_function_is_bounded(&block.function, G_PI_2)));
}

UovoMethodCard *uovo_method_card_new(const UovoMethodSpec *spec)
{
  UovoMethodCard *card = g_new0(UovoMethodCard, 1);
  GArray *facts = g_array_new(false, false, sizeof(UovoCardFact));
  UovoStability stability;

  card->name = uovo_method_spec_to_text(spec);
  card->label = uovo_method_spec_label(spec);
  card->help = _(spec->method->help);
  card->error_constant.value = (double)NAN;
  card->angle = (double)NAN;
  if (spec->method->tableau != NULL)
    uovo_method_card_read_tableau(card, spec);
  else if (spec->method->multistep != NULL)
    uovo_method_card_read_formulas(card, spec);
  else
    read_table(card, spec);

  add_accuracy(facts, card);
  if (uovo_stability_init(&stability, spec))
    add_stability(facts, card, &stability);
  else if (spec->method->flags & UOVO_METHOD_NEEDS_PAIRS &&
           spec->method->flags & UOVO_METHOD_SYMPLECTIC)
    add_oscillator(facts, card, spec);
  add_verdict(facts, _("Symmetric"), card->symmetric);
  add_verdict(facts, _("Symplectic"), card->symplectic);
  add_energy(facts, spec);
  if (card->n_formulas > 0)
    add_block(facts, spec);

  card->facts = g_array_steal(facts, &card->n_facts);
  g_array_unref(facts);
  return card;
}

void uovo_method_card_free(UovoMethodCard *card)
{
  for (size_t i = 0; i < card->n_facts; i++) {
    g_free(card->facts[i].label);
    g_free(card->facts[i].text);
  }
  for (size_t i = 0; i < card->n_formulas; i++)
    g_free(card->formulas[i].title);
  g_free(card->facts);
  g_free(card->formulas);
  g_free(card->a);
  g_free(card->b);
  g_free(card->c);
  g_free(card->name);
  g_free(card->label);
  g_free(card);
}
