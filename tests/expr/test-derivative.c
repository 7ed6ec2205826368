#include "expr/derivative.h"
#include "support/formulas.h"

static const double step = 1e-6;

static FixturePoint moved(FixturePoint point, size_t variable, double by)
{
  double *coordinates[] = {&point.x, &point.y, &point.t};
  *coordinates[variable] += by;
  return point;
}

static FixturePoint random_point(GRand *random)
{
  FixturePoint point = {.a = 0.7};
  for (size_t k = 0; k < 3; k++)
    point = moved(point, k, g_rand_double_range(random, -2, 3));
  return point;
}

static void test_against_differences(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int i = 0; i < 5000; i++) {
    FixturePoint point = random_point(random);
    FixturePoint around[6];
    double values[6];
    for (size_t k = 0; k < 6; k++)
      around[k] = moved(point, k / 2, k % 2 ? step : -step);
    g_autofree char *formula = fixture_random_formula(random, around, 6, values);
    g_autoptr(UovoPool) pool = uovo_pool_new();
    UovoExpr expr = fixture_parse(pool, formula);
    UovoExpr gradient[3];
    uovo_expr_gradient(pool, expr, UOVO_OP_INPUT, 2, gradient);
    gradient[2] = uovo_expr_derivative(pool, expr, UOVO_OP_TIME);
    for (size_t k = 0; k < 3; k++)
      fixture_assert_near(formula, fixture_evaluate(pool, gradient[k], point),
                          (values[2 * k + 1] - values[2 * k]) / (2 * step), 1e-5);
  }
}

/* The Jacobian of a Hamiltonian problem is a derivative of a derivative. */
static void test_second_derivatives(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 3000; i++) {
    FixturePoint point = random_point(random);
    double value;
    g_autofree char *formula = fixture_random_formula(random, &point, 1, &value);
    g_autoptr(UovoPool) pool = uovo_pool_new();
    UovoExpr by_x = uovo_expr_derivative(pool, fixture_parse(pool, formula), UOVO_OP_INPUT);
    UovoExpr second[2];
    uovo_expr_gradient(pool, by_x, UOVO_OP_INPUT, 2, second);
    for (size_t k = 0; k < 2; k++) {
      double rise = fixture_evaluate(pool, by_x, moved(point, k, step)) -
                    fixture_evaluate(pool, by_x, moved(point, k, -step));
      fixture_assert_near(formula, fixture_evaluate(pool, second[k], point), rise / (2 * step),
                          1e-4);
    }
  }
}

/* Problems often start at zero, where a careless rule gives 0 times infinity. */
static void test_at_zero(void)
{
  const struct {
    const char *formula;
    double slope;
  } cases[] = {
      {"x^2", 0},
      {"x^a", 0},
      {"x^1.5", 0},
      {"x^(a - 1)", 1},
      {"x^(a - 2)", 0},
      {"x*abs(x)", 0},
      {"x*hypot(x, y)", 0},
      {"sqrt(x^2 + y^2)^3", 0},
      {"x^a/(1 + x^a)", 0},
      {"if(x > 0, sqrt(x), 3x)", 3},
      {"if(x == 0, 1, sin(x)/x)", 0},
      {"max(x, 1)", 0},
      {"y^(x + 1)", 0},
      {"x + floor(x)", 1},
  };
  g_autoptr(UovoPool) pool = uovo_pool_new();
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    UovoExpr slope =
        uovo_expr_derivative(pool, fixture_parse(pool, cases[i].formula), UOVO_OP_INPUT);
    fixture_assert_near(cases[i].formula, fixture_evaluate(pool, slope, (FixturePoint){.a = 2}),
                        cases[i].slope, 0);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/derivative/against-differences", test_against_differences);
  g_test_add_func("/derivative/second-derivatives", test_second_derivatives);
  g_test_add_func("/derivative/at-zero", test_at_zero);
  return g_test_run();
}
