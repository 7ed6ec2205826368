/* What methods are told about a problem: its flags, its pairs and its switching times. */
#include "support/fixtures.h"

static UovoModel *with_two_states(const char *equations)
{
  g_autofree char *text = g_strconcat(equations, "; x(0) = v(0) = 1; m = 2", NULL);
  return fixture_model(text);
}

static void test_flags(void)
{
  const struct {
    const char *equations;
    const char *flags;
  } cases[] = {
      {"x' = v; v' = -x", "autonomous smooth linear separable second-order"},
      {"x' = v/m; v' = -sin(x)", "autonomous smooth separable"},
      {"x' = v; v' = abs(t)*x - v", "smooth linear second-order"},
      {"x' = v; v' = -sign(x)", "autonomous separable second-order"},
      {"x' = x*v; v' = if(x > 0, 1, 2)", "autonomous"},
      {"x' = v; v' = x/v", "autonomous smooth second-order"},
      {"H(x, v) = v^2/2 + x^4", "autonomous smooth separable second-order hamiltonian energy"},
      {"H(x, v) = (x^2 + 1)(v^2 + 1)", "autonomous smooth hamiltonian energy"},
      {"x' = v; v' = x^2; H = v^2/2 - x^3/3", "autonomous smooth separable second-order energy"},
      {"x' = H; v' = 1; H = 3", "autonomous smooth linear separable"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoModel) model = with_two_states(cases[i].equations);
    const UovoProblem *p = model->problem;
    g_autofree char *flags = g_strconcat(
        p->autonomous ? " autonomous" : "", p->smooth ? " smooth" : "", p->linear ? " linear" : "",
        p->separable ? " separable" : "", p->second_order ? " second-order" : "",
        p->hamiltonian ? " hamiltonian" : "", p->has_energy ? " energy" : "", NULL);
    g_assert_cmpstr(g_strchug(flags), ==, cases[i].flags);
  }
}

static void test_energy_degree(void)
{
  const struct {
    const char *energy;
    int degree;
  } cases[] = {{"H(x, v) = v^2/m + x^6", 6},
               {"H(x, v) = (x^2 + 1)(v^2 + sin(m))", 4},
               {"H(x, v) = v^2 + 1/x", -1},
               {"H(x, v) = v^2 + x^m", -1}};
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoModel) model = with_two_states(cases[i].energy);
    g_assert_cmpint(model->problem->energy_degree, ==, cases[i].degree);
  }
}

static void test_pairs_in_any_order(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("u' = -x^3; x' = u; y' = v; v' = -x*y; x(0) = y(0) = u(0) = v(0) = 1");
  const UovoProblem *problem = model->problem;
  g_assert_cmpuint(problem->n_pairs, ==, 2);
  g_assert_cmpstr(problem->states[problem->coordinates[0]], ==, "x");
  g_assert_cmpstr(problem->states[problem->momenta[0]], ==, "u");
  g_assert_cmpstr(problem->states[problem->momenta[1]], ==, "v");
  g_autoptr(UovoEvaluator) forces = uovo_model_evaluator(model, UOVO_FUNCTION_FORCES, 1);
  const double *out = uovo_evaluator_at(forces, 0, (double[]){0, 2, 3, 0});
  g_assert_cmpfloat(out[0], ==, -8);
  g_assert_cmpfloat(out[1], ==, -6);
}

static void test_switches(void)
{
  const struct {
    const char *slope;
    size_t count;
    double times[4];
  } cases[] = {
      {"(t > 3)*(t < 3.01)", 2, {3, 3.01}},
      {"abs(t - 5) < 1e-9", 3, {5 - 1e-9, 5, 5 + 1e-9}},
      {"heaviside(t - a) + (t >= a)", 1, {2}},
      {"sign(sin(t))", 2, {G_PI, 2 * G_PI}},
      {"mod(t, 3)*u", 2, {3, 6}},
      {"floor(t^2/16)", 3, {4, 4 * G_SQRT2, 6.928203230275509}},
      {"min(t, 1) + if(t < 9, 1, 2)", 1, {1}},
      {"(u > t) + sin(t)", 0, {0}},
      {"t - t > 0", 0, {0}},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strdup_printf("u' = %s; a = 2; u(0) = 0; t in [0, 8]", cases[i].slope);
    g_autoptr(UovoModel) model = fixture_model(text);
    g_assert_cmpuint(model->n_switches, ==, cases[i].count);
    for (size_t k = 0; k < cases[i].count; k++)
      g_assert_cmpfloat_with_epsilon(model->switches[k], cases[i].times[k], 1e-14);
  }
}

static void test_switches_follow_the_model(void)
{
  g_autoptr(UovoModel) written = fixture_model("u' = 1 < t < a; a = 2; u(9) = 0; t in [9, 0]");
  g_autoptr(UovoModel) moved = uovo_model_new(written->problem, (double[]){5}, NULL);
  g_assert_cmpuint(moved->n_switches, ==, 2);
  g_assert_cmpfloat(moved->switches[0], ==, 5);
  g_assert_cmpfloat(moved->switches[1], ==, 1);
  g_autoptr(UovoModel) shorter = uovo_model_until(moved, 3);
  g_assert_cmpuint(shorter->n_switches, ==, 1);
}

static void test_many_switches(void)
{
  g_autoptr(GString) text = g_string_new("u(0) = 0; t in [0, 20000]; u' = 0");
  for (int i = 1; i <= 10000; i++)
    g_string_append_printf(text, " + (t > %d)", i);
  g_autoptr(UovoModel) stairs = fixture_model(text->str);
  g_assert_cmpuint(stairs->n_switches, ==, 10000);
  g_autoptr(UovoModel) wave = fixture_model("u' = sign(sin(pi*t)); u(0) = 0; t in [0, 10000.5]");
  g_assert_cmpuint(wave->n_switches, ==, 10000);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/structure/flags", test_flags);
  g_test_add_func("/structure/energy-degree", test_energy_degree);
  g_test_add_func("/structure/pairs-in-any-order", test_pairs_in_any_order);
  g_test_add_func("/structure/switches", test_switches);
  g_test_add_func("/structure/switches-follow-the-model", test_switches_follow_the_model);
  g_test_add_func("/structure/many-switches", test_many_switches);
  return g_test_run();
}
