/* The user's own Runge-Kutta method. Its values are the s rows of A, and then b. */
#include "config.h"

#include "solve/arrays.h"
#include "solve/explicit.h"
#include "solve/fraction.h"
#include "solve/methods.h"
#include "solve/stages.h"
#include "solve/tableau.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  size_t length;
  double entries[UOVO_MAX_USER_STAGES];
} Row;

static bool refuse_size(GError **error)
{
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_LIMIT, _("rk(…) takes at most %d stages"),
              UOVO_MAX_USER_STAGES);
  return false;
}

static bool add_entry(Row *row, const char *start, const char *end, GError **error)
{
  g_autofree char *formula = g_strstrip(g_strndup(start, end - start));
  if (row->length == UOVO_MAX_USER_STAGES)
    return refuse_size(error);
  if (uovo_number_parse(formula, &row->entries[row->length++], error))
    return true;
  g_prefix_error(error, _("In the coefficient “%s”: "), formula);
  return false;
}

/* Splits at each @separator outside brackets. */
static bool parse_row(Row *row, const char *text, char separator, GError **error)
{
  int depth = 0;
  const char *start = text;
  for (const char *at = text; *at; at++) {
    depth += (*at == '(') - (*at == ')');
    if (*at != separator || depth > 0)
      continue;
    if ((separator != ' ' || at > start) && !add_entry(row, start, at, error))
      return false;
    start = at + 1;
  }
  return !*text || add_entry(row, start, start + strlen(start), error);
}

/* b sets the number of stages. Short rows end in zeros, and a first row of zeros may be missing. */
static bool parse(UovoMethodSpec *spec, const char *text, GError **error)
{
  g_auto(GStrv) lines = g_strsplit(text, ";", -1);
  size_t n_rows = g_strv_length(lines);
  Row rows[UOVO_MAX_USER_STAGES + 1] = {0};
  if (n_rows > G_N_ELEMENTS(rows))
    return refuse_size(error);
  char separator = strchr(text, ',') || n_rows < 3 ? ',' : ' ';
  size_t longest = 0;
  for (size_t i = 0; i < n_rows; i++) {
    if (!parse_row(&rows[i], g_strstrip(lines[i]), separator, error))
      return false;
    longest = MAX(longest, rows[i].length);
  }

  size_t s = n_rows > 0 ? rows[n_rows - 1].length : 0;
  if (s == 0 || longest > s || (n_rows != s + 1 && n_rows != s)) {
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID,
                        _("Give one row of A for each stage, and then the weights b, as in "
                          "rk(0, 0; 1/2, 0; 0, 1)"));
    return false;
  }
  size_t missing = s + 1 - n_rows;
  spec->n_values = s * (s + 1);
  for (size_t i = 0; i <= s; i++)
    for (size_t j = 0; j < s; j++)
      spec->values[i * s + j] = i < missing ? 0 : rows[i - missing].entries[j];
  return true;
}

static size_t count_stages(const UovoMethodSpec *spec)
{
  return (size_t)sqrt((double)spec->n_values);
}

static char *print(const UovoMethodSpec *spec)
{
  size_t s = count_stages(spec);
  GString *text = g_string_new(NULL);
  for (size_t at = 0; at < spec->n_values; at++) {
    g_autofree char *entry = uovo_coefficient_to_text(spec->values[at]);
    g_string_append_printf(text, "%s%s", at == 0 ? "" : at % s == 0 ? "; " : ", ", entry);
  }
  return g_string_free(text, false);
}

static void fill_tableau(const UovoMethodSpec *spec, UovoTableau *tableau)
{
  size_t s = tableau->stages = count_stages(spec);
  memcpy(tableau->a, spec->values, s * s * sizeof(double));
  memcpy(tableau->b, spec->values + s * s, s * sizeof(double));
  for (size_t i = 0; i < s; i++) {
    tableau->c[i] = 0;
    for (size_t j = 0; j < s; j++)
      tableau->c[i] += tableau->a[i * s + j];
  }
}

static int order(const UovoMethodSpec *spec)
{
  g_autofree UovoTableau *tableau = g_new(UovoTableau, 1);
  fill_tableau(spec, tableau);
  return uovo_tableau_order(tableau);
}

/* The method's own quadrature rule gives Legendre coefficients, up to half its order. */
static size_t fill_dense(const UovoTableau *tableau, double dense[][UOVO_MAX_USER_STAGES])
{
  size_t n_terms = MAX((uovo_tableau_order(tableau) + 1) / 2, 1);
  long double values[UOVO_MAX_CHECKED_ORDER];
  for (size_t l = 0; l < tableau->stages; l++) {
    uovo_legendre_values(n_terms, tableau->c[l], values);
    for (size_t j = 0; j < n_terms; j++)
      dense[j][l] = tableau->b[l] * (double)values[j];
  }
  return n_terms;
}

typedef struct {
  UovoStepper stepper;
  UovoStages *stages;
  size_t n_stages;
  double dense[UOVO_MAX_CHECKED_ORDER][UOVO_MAX_USER_STAGES];
  double *slopes;
} ImplicitRk;

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  ImplicitRk *self = (ImplicitRk *)stepper;
  size_t m = stepper->n_states;
  UovoStepStatus status = uovo_stages_solve(self->stages, t, h, y, self->slopes);
  if (status != UOVO_STEP_OK)
    return status;
  for (size_t i = 0; i < m; i++) {
    for (size_t j = 0; j < stepper->n_terms; j++)
      stepper->gamma[j * m + i] = uovo_combine(self->dense[j], self->n_stages, self->slopes + i, m);
    stepper->increments[i] = h * stepper->gamma[i];
  }
  uovo_stages_advise(self->stages, stepper);
  return UOVO_STEP_OK;
}

static void clear(UovoStepper *stepper)
{
  ImplicitRk *self = (ImplicitRk *)stepper;
  uovo_stages_free(self->stages);
  g_free(self->slopes);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {.step = step, .clear = clear};
  g_autofree UovoTableau *tableau = g_new(UovoTableau, 1);
  UovoExplicitScheme scheme = {0};
  fill_tableau(&solver->spec.method, tableau);
  uovo_explicit_scheme_init(&scheme, tableau);
  scheme.n_terms = fill_dense(tableau, scheme.dense);
  if (uovo_tableau_is_explicit(tableau))
    return uovo_explicit_new(solver, &scheme);

  UovoStepper *stepper =
      uovo_stepper_new(sizeof(ImplicitRk), &functions, solver, 1, scheme.n_terms);
  ImplicitRk *self = (ImplicitRk *)stepper;
  self->stages = uovo_stages_new_tableau(solver, tableau);
  self->n_stages = tableau->stages;
  self->slopes = g_new(double, (tableau->stages * stepper->n_states));
  memcpy(self->dense, scheme.dense, sizeof self->dense);
  return stepper;
}

const UovoMethod uovo_method_rk = {
    .name = "rk",
    .label = N_("Your Runge–Kutta"),
    .help = N_("Your own tableau, explicit or implicit: the rows of A, and then b"),
    .family = UOVO_FAMILY_USER,
    .flags = UOVO_METHOD_ITERATES,
    .example = "0, 0, 0; 1/2, 0, 0; -1, 2, 0; 1/6, 2/3, 1/6",
    .parse = parse,
    .print = print,
    .order = order,
    .tableau = fill_tableau,
    .stepper_new = stepper_new,
};
