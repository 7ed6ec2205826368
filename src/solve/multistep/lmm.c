/* The user's own linear multistep formula, lmm(alpha_0, ...; beta_0, ...; k1).
 *
 * A spec keeps k and k1 in `arguments`, and alpha followed by beta in `values`.
 */
#include "config.h"

#include "solve/fraction.h"
#include "solve/methods.h"
#include "solve/multistep/block-stepper.h"
#include "solve/multistep/history-stepper.h"
#include "solve/multistep/rows.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static bool refuse(GError **error, const char *message)
{
  g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID, message);
  return false;
}

/* Appends the coefficients in @text to the spec's values. */
static bool parse_list(UovoMethodSpec *spec, const char *text, GError **error)
{
  g_auto(GStrv) words = g_strsplit(text, ",", -1);

  if (g_strv_length(words) < 2)
    return refuse(error, _("In “lmm”, alpha and beta each need at least two coefficients, with "
                           "commas between them"));
  if (g_strv_length(words) > UOVO_MAX_ROW_POINTS) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_LIMIT, _("“lmm” takes formulas of at most %d steps"),
                UOVO_MAX_USER_STAGES);
    return false;
  }
  for (size_t l = 0; words[l] != NULL; l++) {
    double *value = &spec->values[spec->n_values++];
    if (!uovo_number_parse(words[l], value, error))
      return false;
    if (!isfinite(*value))
      return refuse(error, _("In “lmm”, every coefficient must be a finite number"));
  }
  return true;
}

static bool check_coefficients(const double *alpha, const double *beta, size_t k, GError **error)
{
  bool has_alpha = false;

  for (size_t l = 0; l <= k; l++)
    has_alpha |= alpha[l] != 0;
  if (!has_alpha)
    return refuse(error, _("In “lmm”, at least one alpha must differ from zero"));
  if (alpha[k] == 0 && beta[k] == 0)
    return refuse(error, _("In “lmm”, the last alpha and the last beta cannot both be zero"));
  return true;
}

static bool parse(UovoMethodSpec *spec, const char *text, GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, ";", -1);
  size_t n_parts = g_strv_length(parts);

  if (n_parts != 2 && n_parts != 3)
    return refuse(error, _("Write “lmm” with alpha, beta and k1, as in lmm(-1, 0, 1; 0, 2, 0; 1)"));

  spec->n_values = 0;
  if (!parse_list(spec, parts[0], error))
    return false;
  size_t points = spec->n_values;
  if (!parse_list(spec, parts[1], error))
    return false;
  if (spec->n_values != 2 * points)
    return refuse(error, _("In “lmm”, alpha and beta must have equally many coefficients"));

  gint64 k = (gint64)points - 1;
  gint64 k1 = k;
  if (n_parts == 3 && !g_ascii_string_to_signed(g_strstrip(parts[2]), 10, 1, k, &k1, NULL)) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
                _("In “lmm”, k1 counts the conditions at the start: a whole number from 1 to %d"),
                (int)k);
    return false;
  }
  spec->arguments[0] = (int)k;
  spec->arguments[1] = (int)k1;
  return check_coefficients(spec->values, spec->values + points, points - 1, error);
}

static char *print(const UovoMethodSpec *spec)
{
  GString *text = g_string_new(NULL);

  for (size_t i = 0; i < spec->n_values; i++) {
    g_autofree char *number = uovo_coefficient_to_text(spec->values[i]);
    g_string_append(text, number);
    g_string_append(text, (i + 1) % (spec->n_values / 2) == 0 ? "; " : ", ");
  }
  g_string_append_printf(text, "%d", spec->arguments[1]);
  return g_string_free(text, false);
}

static void formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  size_t k = (size_t)spec->arguments[0];

  *row = (UovoRow){.k = k};
  memcpy(row->alpha, spec->values, (k + 1) * sizeof(double));
  memcpy(row->beta, spec->values + k + 1, (k + 1) * sizeof(double));
  *k1 = (size_t)spec->arguments[1];
}

static int order(const UovoMethodSpec *spec)
{
  UovoRow row;
  size_t k1;

  formula(spec, &row, &k1);
  int found = uovo_row_order(&row, NULL);
  return MAX(found, 0);
}

/* The steps of the generalised Adams method whose rows serve at the ends. */
static size_t end_steps(int formula_order)
{
  return (size_t)CLAMP(formula_order - 1, 1, UOVO_MAX_USER_STAGES);
}

static size_t min_intervals(const UovoMethodSpec *spec)
{
  size_t at_ends = end_steps(order(spec));

  return MAX((size_t)spec->arguments[0], at_ends);
}

static void row_on_mesh(const UovoMethodSpec *spec, const double *t, size_t n, size_t i,
                        UovoRow *row)
{
  int p = order(spec);
  UovoRow main;
  size_t k1;

  formula(spec, &main, &k1);
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, main.k, k1);
  if (stencil.j == k1) {
    uovo_row_adapt(&stencil, &main, p, row);
    return;
  }

  stencil = uovo_stencil_on_mesh(t, n, i, end_steps(p), (end_steps(p) + 1) / 2);
  if (p <= 1)
    uovo_row_backward(&stencil, row);
  else
    uovo_row_adams(&stencil, stencil.k + 1, row);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  const UovoMethodSpec *spec = &solver->spec.method;

  if (spec->arguments[1] == spec->arguments[0])
    return uovo_history_stepper_new(solver, 1.25);
  return uovo_block_stepper_new(solver);
}

static const UovoMultistep rows = {formula, min_intervals, row_on_mesh};

const UovoMethod uovo_method_lmm = {
    .name = "lmm",
    .label = N_("LMM"),
    .help = N_("Your own multistep formula: alpha; beta; the number of conditions at the start"),
    .family = UOVO_FAMILY_USER,
    .flags = UOVO_METHOD_BLOCKS,
    .example = "-1, 0, 1; 0, 2, 0; 1",
    .parse = parse,
    .print = print,
    .order = order,
    .multistep = &rows,
    .stepper_new = stepper_new,
};
