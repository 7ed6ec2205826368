/* Run keys and method names. */
#include "solve/methods.h"
#include "solve/strategies.h"
#include "support/fixtures.h"
#include "support/groups.h"

static const char spring[] = "w = 2\nH(q, p) = (q^2 + p^2)/2\ninvariant R = q^2 + p^2\n"
                             "q(0) = 1\np(0) = 0";

static void test_round_trip(void)
{
  const UovoMethod *method;
  for (size_t i = 0; (method = uovo_method_at(i)); i++) {
    UovoMethodSpec spec;
    UovoMethodSpec again;
    uovo_method_spec_init(&spec, method);
    g_autofree char *text = uovo_method_spec_to_text(&spec);
    g_autofree char *shouted = g_ascii_strup(text, -1);
    g_assert_true(uovo_method_spec_parse(&again, shouted, NULL));
    g_assert_true(again.method == method);
    g_assert_cmpmem(again.arguments, sizeof again.arguments, spec.arguments, sizeof spec.arguments);
    g_assert_cmpmem(again.values, again.n_values * sizeof(double), spec.values,
                    spec.n_values * sizeof(double));
  }
}

static void test_defaults(void)
{
  g_autoptr(UovoModel) model = fixture_model(spring);
  UovoRunSpec spec = fixture_spec(model, NULL);
  g_assert_true(spec.method.method == &uovo_method_auto && !spec.strategy);
  g_assert_cmpfloat(spec.rtol, ==, 1e-8);

  spec = fixture_spec(model, "METHOD = Implicit Euler");
  g_assert_true(spec.strategy == &uovo_strategy_adaptive);
  spec = fixture_spec(model, "method = HBVM( 4 , 2 ) | h = 1/w");
  g_assert_true(spec.strategy == &uovo_strategy_fixed);
  g_assert_cmpfloat(spec.h, ==, 0.5);
  spec = fixture_spec(model, "method = rk4 | step = Fixed");
  g_assert_cmpuint(spec.steps, ==, 1000);
  spec = fixture_spec(model, "atol = 1e-9 | tol = 1e-3 | project = R");
  g_assert_true(spec.rtol == 1e-3 && spec.atol == 1e-9 && spec.project == 2);
}

static void test_refusals(void)
{
  static const char *const cases[][2] = {
      {"method = guass(3)", "Did you mean “gauss”?"},
      {"method = gauss", "as in gauss(3)"},
      {"method = gauss(3", "closing bracket"},
      {"method = gauss(65)", "from 1 to 64"},
      {"method = gauss(2.5)", "whole number"},
      {"method = hbvm(3,12)", "hbvm(12,3)"},
      {"method = rk4(2)", "no arguments"},
      {"method = miller", "recurrences"},
      {"method = rk(0, 0, 0; 1, 0; 1/2, 1/2)", "one row of A"},
      {"method = rk(0; 1/; 1/2, 1/2)", "1/"},
      {"method = rk(0; 2) | step = adaptive", "order 0"},
      {"method = rk4 | step = spectral", "hbvm"},
      {"step = adaptve", "Did you mean “adaptive”?"},
      {"metod = rk4", "Did you mean “method”?"},
      {"iteration = jacobi", "fixed-point, blended, newton"},
      {"h = 0", "above 0"},
      {"h = 0.1 | steps = 5", "not both"},
      {"steps = 2.5", "whole number"},
      {"tol = 0", "above 0"},
      {"rtol = -1", "negative"},
      {"block = all", "global"},
      {"project = L", "H, R"},
  };
  g_autoptr(UovoModel) model = fixture_model(spring);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoGroup) group = fixture_group("run", cases[i][0]);
    g_autoptr(UovoDiagnostic) error = NULL;
    UovoRunSpec spec;
    g_assert_false(uovo_run_spec_read(&spec, group, model, &error));
    if (!strstr(error->message, cases[i][1]))
      g_error("%s: %s", cases[i][0], error->message);
  }
}

static void test_needs_energy(void)
{
  g_autoptr(UovoModel) model = fixture_model("x' = v\nv' = -x\nx(0) = 1\nv(0) = 0");
  g_autoptr(GError) error = NULL;
  g_assert_true(uovo_method_fits(&uovo_method_hbvm, model->problem, NULL));
  g_assert_false(uovo_method_fits(&uovo_method_equip, model->problem, &error));
  g_assert_nonnull(strstr(error->message, "needs an energy"));
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/run-spec/round-trip", test_round_trip);
  g_test_add_func("/run-spec/defaults", test_defaults);
  g_test_add_func("/run-spec/refusals", test_refusals);
  g_test_add_func("/run-spec/needs-energy", test_needs_energy);
  return g_test_run();
}
