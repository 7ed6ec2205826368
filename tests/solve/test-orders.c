/* Every method of the table shows the order that it claims. */
#include "solve/methods.h"
#include "solve/tableau.h"
#include "support/fixtures.h"

#include <math.h>

enum {
  MOST_STEPS = 512
};

/* Neither separable nor linear. With I = (q^2 + p^2)/2 the flow turns at the rate dH/dI. */
static const char twist[] = "H(q, p) = (q^2 + p^2)/2 + (q^2 + p^2)^2/8\n"
                            "q(0) = 1\np(0) = 0\nt in [0, 2]\n"
                            "exact q = cos(1.5t)\nexact p = -sin(1.5t)";

static const char forced[] = "y' = cos(t) + y^2 - sin(t)^2 - 2*(y - sin(t))\ny(0) = 0\n"
                             "t in [0, 2]\nexact y = sin(t)";

/* From the last two step counts whose errors stand well above round-off. */
static double observed_order(const char *problem, const char *method, double unevenness)
{
  g_autoptr(UovoModel) model = fixture_model(problem);
  double mesh[MOST_STEPS + 1];
  double order = 0;
  double coarse = NAN;
  for (int steps = 2; steps <= MOST_STEPS; steps *= 2) {
    g_autofree char *keys = g_strdup_printf("method = %s | steps = %d", method, steps);
    UovoRunSpec spec = fixture_spec(model, keys);
    for (int i = 0; i <= steps; i++) {
      double x = (double)i / steps;
      mesh[i] = model->t1 * (x + unevenness * x * (1 - x));
    }
    UovoSolveOptions options = {.mesh = unevenness > 0 ? mesh : NULL,
                                .mesh_intervals = (size_t)steps};
    g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
    double error = run->status == UOVO_RUN_DONE ? run->error : (double)NAN;
    if (error < 1e-12)
      break;
    order = log2(coarse / error);
    coarse = error;
  }
  return order;
}

static void check_order(const char *problem, const char *method, double unevenness)
{
  UovoMethodSpec spec;
  g_assert_true(uovo_method_spec_parse(&spec, method, NULL));
  int claimed = uovo_method_spec_order(&spec);
  double observed = observed_order(problem, method, unevenness);
  g_test_message("%s: order %d, observed %.2f", method, claimed, observed);
  g_assert_cmpint(claimed, >, 0);
  g_assert_cmpfloat(observed, >, claimed - 0.35);
  /* Dormand and Prince made the leading error so small that the next terms outweigh it. */
  g_assert_cmpfloat(observed, <, claimed + (spec.method == &uovo_method_dopri5 ? 2 : 1.1));
}

static void test_entry(const void *data)
{
  UovoMethodSpec spec;
  uovo_method_spec_init(&spec, data);
  g_autofree char *method = uovo_method_spec_to_text(&spec);
  check_order(twist, method, 0);
  check_order(twist, method, 0.5);
  if (!(spec.method->flags & (UOVO_METHOD_NEEDS_H | UOVO_METHOD_NEEDS_PAIRS)))
    check_order(forced, method, 0);
}

static void test_arguments(void)
{
  static const char *const methods[] = {
      "gauss(1)",
      "gauss(2)",
      "gauss(4)",
      "hbvm(64,1)",
      "hbvm(5,2)",
      "radau(1)",
      "radau(2)",
      "radau(4)",
      "rk(1; 1/2, 1/2)",
      "rk(0 0; 1/2 0; 0 1)",
      "rk(1/4, 1/4 - sqrt(3)/6; 1/4 + sqrt(3)/6, 1/4; 1/2, 1/2)",
      "rk(0; 5/24, 1/3, -1/24; 1/6, 2/3, 1/6; 1/6, 2/3, 1/6)",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++)
    check_order(twist, methods[i], 0);
}

static void test_order_conditions(void)
{
  static const char *const methods[] = {
      "euler",    "implicit-euler", "trapezoidal", "midpoint", "rk4",        "dopri5",
      "gauss(2)", "gauss(5)",       "radau(3)",    "radau(5)", "hbvm(12,3)", "hbvm(64,4)",
  };
  g_autofree UovoTableau *tableau = g_new(UovoTableau, 1);
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    UovoMethodSpec spec;
    g_assert_true(uovo_method_spec_parse(&spec, methods[i], NULL));
    spec.method->tableau(&spec, tableau);
    g_assert_cmpint(uovo_tableau_order(tableau), ==, uovo_method_spec_order(&spec));
  }
}

static double dense_error(const char *method, int steps)
{
  g_autofree char *keys = g_strdup_printf("method = %s | steps = %d", method, steps);
  g_autoptr(UovoRun) run = fixture_solve(twist, keys);
  double error = 0;
  for (int i = 0; i < 997; i++) {
    double y[2];
    g_assert_true(uovo_trajectory_at(run->trajectory, i / 498.5, y));
    error = fmax(error, fabs(y[0] - cos(1.5 * i / 498.5)));
  }
  return error;
}

static void test_dense_output(void)
{
  static const struct {
    const char *method;
    int order;
  } cases[] = {{"rk4", 4},      {"dopri5", 5},    {"gauss(3)", 4},
               {"radau(3)", 4}, {"hbvm(9,5)", 6}, {"rk(1/2; -1, 2; 1/6, 2/3, 1/6)", 3}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_cmpfloat(log2(dense_error(cases[i].method, 32) / dense_error(cases[i].method, 64)), >,
                      cases[i].order - 0.3);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  const UovoMethod *method;
  for (size_t i = 0; (method = uovo_method_at(i)); i++) {
    g_autofree char *path = g_strconcat("/orders/table/", method->name, NULL);
    if (method->family != UOVO_FAMILY_AUTOMATIC && method->family != UOVO_FAMILY_RECURRENCE)
      g_test_add_data_func(path, method, test_entry);
  }
  g_test_add_func("/orders/arguments", test_arguments);
  g_test_add_func("/orders/conditions", test_order_conditions);
  g_test_add_func("/orders/dense-output", test_dense_output);
  return g_test_run();
}
