#include "analysis/method-card.h"
#include "analysis/stability.h"

#include <math.h>

static UovoMethodSpec parse(const char *text)
{
  g_autoptr(GError) error = NULL;
  UovoMethodSpec spec;

  uovo_method_spec_parse(&spec, text, &error);
  g_assert_no_error(error);
  return spec;
}

static UovoMethodCard *card_of(const char *text)
{
  UovoMethodSpec spec = parse(text);

  return uovo_method_card_new(&spec);
}

static char *join(const UovoCoefficient *coefficients, size_t count)
{
  GString *text = g_string_new(NULL);

  for (size_t i = 0; i < count; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? " " : "", coefficients[i].text);
  return g_string_free(text, false);
}

/* These were solved from the order conditions in exact arithmetic. */
static void test_formulas(void)
{
  static const struct {
    const char *method;
    size_t index;
    const char *alpha;
    const char *beta;
    const char *constant;
  } cases[] = {
      {"gbdf(2)", 0, "-1/2 0 1/2", "0 1 0", "1/6"},
      {"gbdf(6)", 3, "1/60 -2/15 1/2 -4/3 7/12 2/5 -1/30", "0 0 0 0 1 0 0", "-1/105"},
      {"gbdf(6)", 5, "1/6 -6/5 15/4 -20/3 15/2 -6 49/20", "0 0 0 0 0 0 1", "-1/7"},
      {"gam(4)", 1, "0 -1 1 0 0", "-19/720 173/360 19/30 -37/360 11/720", "-11/1440"},
      {"gam(9)", 0, "-1 1 0 0 0 0 0 0 0 0",
       "25713/89600 9449717/7257600 -1408913/907200 200029/90720 -8641823/3628800 "
       "6755041/3628800 -462127/453600 335983/907200 -116687/1451520 8183/1036800",
       "-3250433/479001600"},
      {"etr2(9)", 4, "1/5040 -1/336 1/42 -1/6 -3/5 3/5 1/6 -1/42 1/336 -1/5040",
       "0 0 0 0 1/2 1/2 0 0 0 0", "-1/27720"},
      {"tom(3)", 0, "-197/360 -5/72 5/6 -5/18 5/72 -1/120", "1/6 5/6 0 0 0 0", "-1/252"},
      {"tom(3)", 1, "-11/60 -9/20 9/20 11/60", "1/20 9/20 9/20 1/20", "-1/2800"},
      {"tom(7)", 3,
       "-11/7280 -1421/34320 -2303/11440 -1225/6864 1225/6864 2303/11440 1421/34320 11/7280",
       "1/3432 49/3432 147/1144 1225/3432 1225/3432 147/1144 49/3432 1/3432", "-1/176679360"},
      {"adams-bashforth(3)", 0, "0 0 -1 1", "5/12 -4/3 23/12 0", "3/8"},
      {"simpson", 0, "-1 0 1", "1/3 4/3 1/3", "-1/90"},
  };

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoMethodCard) card = card_of(cases[i].method);
    const UovoCardFormula *formula = &card->formulas[cases[i].index];
    g_autofree char *alpha = join(formula->alpha, formula->k + 1);
    g_autofree char *beta = join(formula->beta, formula->k + 1);
    g_assert_cmpstr(alpha, ==, cases[i].alpha);
    g_assert_cmpstr(beta, ==, cases[i].beta);
    g_assert_cmpstr(formula->error_constant.text, ==, cases[i].constant);
  }
}

/* Every family passes Dahlquist's barrier, with end formulas of its own order. */
static void test_boundary_value_families(void)
{
  const UovoMethod *method;

  for (size_t i = 0; (method = uovo_method_at(i)) != NULL; i++) {
    const UovoMethodArgument *k = &method->arguments[0];
    UovoMethodSpec spec = {.method = method, .arguments = {k->min}};
    for (; method->family == UOVO_FAMILY_BOUNDARY_VALUE && spec.arguments[0] <= k->max;
         spec.arguments[0] += k->stride) {
      g_autoptr(UovoMethodCard) card = uovo_method_card_new(&spec);
      g_assert_cmpint(card->a_stable, ==, UOVO_TRUTH_YES);
      g_assert_cmpint(card->zero_stable, ==, UOVO_TRUTH_YES);
      for (size_t j = 0; j < card->n_formulas; j++) {
        g_assert_cmpint(card->formulas[j].order, ==, uovo_method_spec_order(&spec));
        g_assert_true(card->formulas[j].error_constant.rational);
      }
    }
  }
}

static void test_verdicts(void)
{
  /* In turn: zero-stable, A-stable, L-stable, symmetric, symplectic. */
  static const struct {
    const char *method;
    int order;
    const char *verdicts;
  } cases[] = {
      {"bdf(2)", 2, "yyynn"},
      {"bdf(3)", 3, "ynnnn"},
      {"bdf(7)", 7, "nnnnn"},
      {"gbdf(6)", 6, "yyynn"},
      {"gam(4)", 5, "yynnn"},
      {"tom(3)", 6, "yynyn"},
      {"adams-moulton(1)", 2, "yynyn"},
      {"adams-moulton(2)", 3, "ynnnn"},
      {"two-step-midpoint", 2, "ynnyn"},
      {"lmm(-1, 0, 1; 0, 2, 0; 1)", 2, "yyyyn"},
      {"lmm(-5, 4, 1; 2, 4, 0)", 3, "nnnnn"},
      {"lmm(1, -2, 1; -1, 1, 0)", 2, "nnnnn"},
      {"lmm(-1, 1; 1, 1)", 0, "yynyn"},
      {"euler", 1, "ynnnn"},
      {"implicit-euler", 1, "yyynn"},
      {"trapezoidal", 2, "yynyn"},
      {"midpoint", 2, "yynyy"},
      {"rk4", 4, "ynnnn"},
      {"dopri5", 5, "ynnnn"},
      {"gauss(4)", 8, "yynyy"},
      {"gauss(20)", 40, "yynyy"},
      {"hbvm(64,4)", 8, "yynyn"},
      {"hbvm(64,8)", 16, "yynyn"},
      {"radau(3)", 5, "yyynn"},
      {"radau(9)", 17, "yyynn"},
      {"verlet", 2, "?nnyy"},
      {"symplectic-euler", 1, "?nnny"},
      {"miller", 0, "?????"},
  };
  static const char letters[] = {
      [UOVO_TRUTH_UNKNOWN] = '?', [UOVO_TRUTH_NO] = 'n', [UOVO_TRUTH_YES] = 'y'};

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoMethodCard) card = card_of(cases[i].method);
    char found[] = {letters[card->zero_stable], letters[card->a_stable],   letters[card->l_stable],
                    letters[card->symmetric],   letters[card->symplectic], '\0'};
    if (card->order != cases[i].order || !g_str_equal(found, cases[i].verdicts))
      g_test_fail_printf("%s has order %d and %s", cases[i].method, card->order, found);
  }
}

/* As in Hairer and Wanner, "Solving Ordinary Differential Equations II". */
static void test_sizes_of_regions(void)
{
  static const double angles[] = {86.03, 73.35, 51.84, 17.84};
  static const struct {
    const char *method;
    double reach;
  } cases[] = {
      {"euler", 2},
      {"rk4", 2.785293563},
      {"adams-bashforth(3)", 6.0 / 11},
      {"adams-moulton(2)", 6},
      {"simpson", 0},
  };

  for (size_t i = 0; i < G_N_ELEMENTS(angles); i++) {
    g_autofree char *name = g_strdup_printf("bdf(%zu)", i + 3);
    g_autoptr(UovoMethodCard) card = card_of(name);
    g_assert_cmpfloat_with_epsilon(card->angle, angles[i], 0.006);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    UovoMethodSpec spec = parse(cases[i].method);
    UovoStability stability;
    g_assert_true(uovo_stability_init(&stability, &spec));
    g_assert_cmpfloat_with_epsilon(uovo_stability_real_reach(&stability), cases[i].reach, 1e-7);
  }
}

static void test_tableaux(void)
{
  g_autoptr(UovoMethodCard) dopri = card_of("dopri5");
  g_autoptr(UovoMethodCard) gauss = card_of("gauss(2)");
  g_autoptr(UovoMethodCard) rk4 = card_of("rk4");
  g_autofree char *row = join(&dopri->a[4 * dopri->stages], 4);
  g_autofree char *first = join(gauss->a, 2);
  g_autofree char *text = uovo_method_card_coefficients_text(rk4);

  g_assert_cmpstr(row, ==, "19372/6561 -25360/2187 64448/6561 -212/729");
  g_assert_cmpstr(dopri->error_constant.text, ==, "-1/3600");
  g_assert_cmpstr(first, ==, "1/4 -0.03867513459");
  g_assert_cmpstr(gauss->error_constant.text, ==, "1/720");
  g_assert_cmpstr(text, ==,
                  "  0 │\n"
                  "1/2 │  1/2\n"
                  "1/2 │    0  1/2\n"
                  "  1 │    0    0    1\n"
                  "────┼────────────────────\n"
                  "    │  1/6  1/3  1/3  1/6\n");
}

/* Along a path, following the roots gives what computing them afresh does. */
static void test_following_roots(void)
{
  UovoMethodSpec spec = parse("gam(9)");
  UovoStability stability;
  double complex roots[UOVO_MAX_USER_STAGES];

  g_assert_true(uovo_stability_init(&stability, &spec));
  for (int i = -200; i <= 200; i++) {
    double complex q = CMPLX(i / 40.0, i < 0 ? 0 : i / 30.0);
    uovo_stability_roots(&stability, q, i > -200, roots);
    g_assert_cmpfloat_with_epsilon(uovo_stability_margin(&stability, roots),
                                   uovo_stability_margin_at(&stability, q), 1e-8);
  }
}

/* Both steps have the trace 2 - h^2 and the determinant 1. */
static void test_limit_on_an_oscillator(void)
{
  static const char *const methods[] = {"verlet", "symplectic-euler"};
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(UovoMethodCard) card = card_of(methods[i]);
    g_autofree char *text = uovo_method_card_to_text(card);
    g_assert_cmpint(card->a_stable, ==, UOVO_TRUTH_NO);
    g_assert_nonnull(strstr(text, "stable for hω < 2\n"));
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/card/formulas", test_formulas);
  g_test_add_func("/card/families", test_boundary_value_families);
  g_test_add_func("/card/verdicts", test_verdicts);
  g_test_add_func("/card/regions", test_sizes_of_regions);
  g_test_add_func("/card/tableaux", test_tableaux);
  g_test_add_func("/card/following-roots", test_following_roots);
  g_test_add_func("/card/oscillator", test_limit_on_an_oscillator);
  return g_test_run();
}
