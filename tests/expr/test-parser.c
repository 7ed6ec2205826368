#include "support/formulas.h"

#include <math.h>

static const FixturePoint point = {.x = 2, .y = 3, .t = 0.5, .a = 5};

typedef struct {
  const char *formula;
  double value;
} Case;

static void assert_values(const Case *cases, size_t count)
{
  g_autoptr(UovoPool) pool = uovo_pool_new();
  for (size_t i = 0; i < count; i++) {
    double value = fixture_evaluate(pool, fixture_parse(pool, cases[i].formula), point);
    fixture_assert_near(cases[i].formula, value, cases[i].value, 1e-14);
  }
}

static void test_precedence(void)
{
  const Case cases[] = {
      {"-x^2", -4},           {"x^y^2", 512},         {"x**y**2", 512},       {"x^-1", 0.5},
      {"-x^-2", -0.25},       {"x - y - a", -6},      {"12/x/y", 2},          {"12/x*y", 18},
      {"x + y*a", 17},        {"x*-y", -6},           {"x - -y", 5},          {"+x", 2},
      {"8^1/4", 2},           {"1 + 1 < 3", 1},       {"x*y > a", 1},         {"1 < x < y", 1},
      {"1 < y < x", 0},       {"x <= 2", 1},          {"x >= y", 0},          {"x == 2", 1},
      {"x != 2", 0},          {"x < 1 or y > 1", 1},  {"x > 1 and y < 1", 0}, {"1 or 1 and 0", 1},
      {"if(x > y, x, y)", 3}, {"[x + 1]*{y - 1}", 6},
  };
  assert_values(cases, G_N_ELEMENTS(cases));
}

static void test_factors_side_by_side(void)
{
  const Case cases[] = {
      {"2x", 4},
      {"2pi", 2 * G_PI},
      {"a x", 10},
      {"a(1 - x^2)y", -45},
      {"2x^2", 8},
      {"x^2y", 12},
      {"(x + 1)(y + 1)", 12},
      {"x(1 - x)", -2},
      {"2e", 2 * G_E},
      {"2e1", 20},
      {"2e-x", 2 * G_E - 2},
      {"2 sin(t)cos(t)", sin(1)},
      {"3|x - y|", 3},
      {"2x/y", 4. / 3},
      {"sin t + 1", sin(0.5) + 1},
      {"sin t * cos t", sin(1) / 2},
      {"√2*x", 2 * G_SQRT2},
      {"sin^2(t)", sin(0.5) * sin(0.5)},
  };
  assert_values(cases, G_N_ELEMENTS(cases));
}

/* Tabulated values are from Abramowitz and Stegun. */
static void test_functions(void)
{
  const Case cases[] = {
      {"log(e^x)", 2},
      {"ln(x)", G_LN2},
      {"log10(50x)", 2},
      {"log2(4x)", 3},
      {"abs(-x)", 2},
      {"sign(-x)", -1},
      {"sign(x - 2)", 0},
      {"heaviside(x - 2)", 1},
      {"heaviside(-x)", 0},
      {"heaviside(x - 2, t)", 0.5},
      {"min(a, x, y)", 2},
      {"max(x, a, y)", 5},
      {"mod(-x, y)", 1},
      {"fmod(-x, y)", -2},
      {"floor(-t)", -1},
      {"ceil(t)", 1},
      {"cbrt(-4x)", -2},
      {"hypot(y, 2x)", 5},
      {"atan2(x, -x)", 0.75 * G_PI},
      {"gamma(a)", 24},
      {"sec(t)", 1 / cos(0.5)},
      {"fdim(x, y)", 0},
      {"fma(x, y, a)", 11},
      {"ldexp(y, x)", 12},
      {"exp10(x)", 100},
      {"(-x)^3", -8},
      {"(x - 2)^0", 1},
      {"j0(x)", 0.223890779141236},
      {"besselj(1, x)", 0.576724807756873},
      {"digamma(x - 1)", -0.577215664901533},
      {"polygamma(1, x - 1)", G_PI * G_PI / 6},
  };
  assert_values(cases, G_N_ELEMENTS(cases));
}

static void test_simplifying_keeps_faults(void)
{
  const char *const formulas[] = {
      "0*sqrt(-x)",      "sqrt(-x) - sqrt(-x)", "sqrt(-x)^2", "(x - 2)/(x - 2)", "max(log(-x), 1)",
      "min(1, log(-x))", "if(log(-x), 1, 2)",   "(-x)^1.5",   "sign(log(-x))"};
  g_autoptr(UovoPool) pool = uovo_pool_new();
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++)
    g_assert_true(isnan(fixture_evaluate(pool, fixture_parse(pool, formulas[i]), point)));
}

static void test_print_and_parse(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(UovoPool) pool = uovo_pool_new();
  for (int i = 0; i < 3000; i++) {
    double expected;
    g_autofree char *formula = fixture_random_formula(random, &point, 1, &expected);
    UovoExpr expr = fixture_parse(pool, formula);
    g_autofree char *printed = fixture_print(pool, expr);
    UovoExpr again = fixture_parse(pool, printed);
    fixture_assert_near(printed, fixture_evaluate(pool, again, point), expected, 1e-12);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/parser/precedence", test_precedence);
  g_test_add_func("/parser/factors-side-by-side", test_factors_side_by_side);
  g_test_add_func("/parser/functions", test_functions);
  g_test_add_func("/parser/simplifying-keeps-faults", test_simplifying_keeps_faults);
  g_test_add_func("/parser/print-and-parse", test_print_and_parse);
  return g_test_run();
}
