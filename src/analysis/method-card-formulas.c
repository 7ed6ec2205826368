/* The card of a multistep method. */
#include "config.h"

#include "analysis/method-card-private.h"

#include "solve/multistep/rows.h"

#include <glib/gi18n-lib.h>
#include <math.h>

__extension__ typedef __int128 Wide;

/* The built-in formulas are known to be rational; the user's must show it by being simple. */
#define BUILT_IN_LIMIT 5e14
#define USER_LIMIT 1e12

static Wide common_divisor(Wide a, Wide b)
{
  while (b != 0) {
    Wide rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0 ? -a : a;
}

/* Adds @factor @base^@exponent @coefficient to the fraction @sum. False when that is not exact. */
static bool add_term(Wide sum[2], const UovoCoefficient *coefficient, Wide factor, Wide base,
                     int exponent)
{
  UovoFraction term;

  if (!coefficient->rational || !uovo_fraction_find(coefficient->value, 0, BUILT_IN_LIMIT, &term))
    return false;

  Wide shared = common_divisor(sum[1], term.denominator);
  Wide above = factor * term.numerator;
  bool overflow = __builtin_mul_overflow(above, sum[1] / shared, &above);
  for (int i = 0; i < exponent; i++)
    overflow |= __builtin_mul_overflow(above, base, &above);
  overflow |= __builtin_mul_overflow(sum[0], term.denominator / shared, &sum[0]);
  overflow |= __builtin_mul_overflow(sum[1], term.denominator / shared, &sum[1]);
  overflow |= __builtin_add_overflow(sum[0], above, &sum[0]);
  return !overflow;
}

/* The constant is what is left of much larger terms, so only exact sums find its fraction. */
static bool exact_error_constant(const UovoCardFormula *formula, UovoFraction *constant)
{
  int degree = formula->order + 1;
  Wide sum[2] = {0, 1};

  for (size_t l = 0; l <= formula->k; l++) {
    Wide x = (Wide)l - (Wide)(formula->k / 2);
    if (!add_term(sum, &formula->alpha[l], 1, x, degree) ||
        !add_term(sum, &formula->beta[l], -degree, x, degree - 1))
      return false;
  }
  for (int factor = 1; factor <= MAX(degree, 1); factor++) {
    if (__builtin_mul_overflow(sum[1], factor, &sum[1]))
      return false;
    Wide shared = common_divisor(sum[0], sum[1]);
    sum[0] /= shared;
    sum[1] /= shared;
  }
  *constant = (UovoFraction){(gint64)sum[0], (gint64)sum[1]};
  return constant->numerator == sum[0] && constant->denominator == sum[1];
}

static void read_formula(UovoCardFormula *formula, const UovoRow *row, double limit)
{
  UovoFraction exact;
  double constant;

  formula->k = row->k;
  formula->order = uovo_row_order(row, &constant);
  for (size_t l = 0; l <= row->k; l++) {
    formula->alpha[l] = uovo_coefficient_recognise(row->alpha[l], limit);
    formula->beta[l] = uovo_coefficient_recognise(row->beta[l], limit);
  }
  formula->error_constant = exact_error_constant(formula, &exact)
                                ? uovo_coefficient_fraction(exact)
                                : uovo_coefficient_decimal(constant, 8);
}

static bool is_symmetric(const UovoRow *row)
{
  double size = 0;
  double misfit = 0;

  for (size_t l = 0; l <= row->k; l++) {
    size += fabs(row->alpha[l]) + fabs(row->beta[l]);
    misfit +=
        fabs(row->alpha[l] + row->alpha[row->k - l]) + fabs(row->beta[l] - row->beta[row->k - l]);
  }
  return misfit <= 1e-13 * size;
}

/* Formula i of the card is the row of interval i + 1 among the first, or its like among the last.
 */
static void read_end_formula(UovoMethodCard *card, const UovoMethodSpec *spec, size_t index,
                             double limit)
{
  enum {
    N = 2 * UOVO_MAX_ROW_POINTS
  };
  UovoCardFormula *formula = &card->formulas[index];
  bool initial = index + 1 < card->k1;
  double t[N + 1];
  UovoRow row;

  for (size_t i = 0; i <= N; i++)
    t[i] = (double)i;
  spec->method->multistep->row(spec, t, N, initial ? index + 1 : N + 1 + index - card->n_formulas,
                               &row);
  read_formula(formula, &row, limit);
  formula->role = initial ? UOVO_FORMULA_INITIAL : UOVO_FORMULA_FINAL;
  formula->title = initial ? g_strdup_printf(_("Initial formula %zu"), index + 1)
                           : g_strdup_printf(_("Final formula %zu"), index + 1 - card->k1);
}

void uovo_method_card_read_formulas(UovoMethodCard *card, const UovoMethodSpec *spec)
{
  double limit = spec->method->family == UOVO_FAMILY_USER ? USER_LIMIT : BUILT_IN_LIMIT;
  UovoRow row;

  spec->method->multistep->formula(spec, &row, &card->k1);
  card->k2 = row.k - card->k1;

  /* An initial value method gets its first points from a starting procedure instead. */
  bool has_ends = card->k2 > 0 || spec->method->family == UOVO_FAMILY_BOUNDARY_VALUE;
  size_t main = has_ends ? card->k1 - 1 : 0;
  card->n_formulas = has_ends ? row.k : 1;
  card->formulas = g_new0(UovoCardFormula, card->n_formulas);
  for (size_t i = 0; i < card->n_formulas; i++)
    if (i != main)
      read_end_formula(card, spec, i, BUILT_IN_LIMIT);

  UovoCardFormula *formula = &card->formulas[main];
  read_formula(formula, &row, limit);
  formula->role = UOVO_FORMULA_MAIN;
  formula->title = g_strdup(card->n_formulas > 1 ? _("Main formula") : _("Formula"));

  card->order = MAX(formula->order, 0);
  card->error_constant = formula->error_constant;
  card->implicit = uovo_truth(card->k2 > 0 || row.beta[row.k] != 0);
  card->symmetric = uovo_truth(is_symmetric(&row));
  /* No linear multistep formula is, whatever its coefficients (Tang, 1993). */
  card->symplectic = UOVO_TRUTH_NO;
}
