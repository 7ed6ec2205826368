/* What each kind of statement means, and that text as it arrives means what the clean text does. */
#include "support/fixtures.h"
#include "support/formulas.h"

#include <math.h>

static void assert_outputs(const UovoModel *model, UovoFunction function, double t,
                           const double *in, const double *expected, size_t count)
{
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, function, 1);
  g_assert_cmpuint(evaluator->n_outputs, ==, count);
  const double *out = uovo_evaluator_at(evaluator, t, in);
  for (size_t i = 0; i < count; i++)
    g_assert_cmpfloat_with_epsilon(out[i], expected[i], 1e-13);
}

#define NUMBERS(...) ((const double[]){__VA_ARGS__})
#define ASSERT_OUTPUTS(model, function, t, in, ...)                                                \
  assert_outputs(model, UOVO_FUNCTION_##function, t, in, NUMBERS(__VA_ARGS__),                     \
                 G_N_ELEMENTS(NUMBERS(__VA_ARGS__)))

static void assert_names(const char *const *names, const char *expected)
{
  g_autofree char *joined = g_strjoinv(" ", (char **)names);
  g_assert_cmpstr(joined, ==, expected);
}

static void test_higher_order(void)
{
  g_autoptr(UovoModel) model = fixture_model("y'(0) = 2\neps*y''' + t*y' = y^2\ny''(0) = 3\n"
                                             "eps = 0.5\nz' = y''' + z\ny(0) = eps\nz(0) = 4");
  assert_names(model->problem->states, "y y' y'' z");
  g_assert_cmpmem(model->y0, 4 * sizeof(double), NUMBERS(0.5, 2, 3, 4), 4 * sizeof(double));
  ASSERT_OUTPUTS(model, RHS, 2, NUMBERS(3, 4, 5, 6), 4, 5, 2, 8);
  ASSERT_OUTPUTS(model, JACOBIAN, 2, NUMBERS(3, 4, 5, 6), 0, 1, 0, 0, 0, 0, 1, 0, 12, -4, 0, 0, 12,
                 -4, 0, 1);
}

static void test_coupled_derivatives(void)
{
  g_autoptr(UovoModel) model = fixture_model("x' + y' = x\nx' - y' = y\nx(0) = y(0) = 1");
  ASSERT_OUTPUTS(model, RHS, 0, NUMBERS(5, 3), 4, 1);
}

static void test_hamiltonian(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("H(q1, q2,\n  p1, p2) =\n  p1^2/8 + q1*p2^2 +\n V(q2)\n"
                    "V(u) = u^3\ninvariant L = q1*p2\n"
                    "q1(0) = q2(0) = p1(0) = p2(0) = 1\nperiod 2*pi");
  assert_names(model->problem->states, "q1 q2 p1 p2");
  assert_names(model->problem->invariants, "H L");
  const double y[] = {2, 3, 4, 5};
  ASSERT_OUTPUTS(model, RHS, 0, y, 1, 20, -25, -27);
  ASSERT_OUTPUTS(model, INVARIANTS, 0, y, 79, 10);
  ASSERT_OUTPUTS(model, INVARIANT_GRADIENTS, 0, y, 25, 27, 1, 20, 5, 0, 0, 2);
  g_assert_cmpfloat(model->period, ==, 2 * G_PI);
}

static void test_definitions(void)
{
  g_autoptr(UovoModel) model = fixture_model(
      "x'' = -V'(x) + g(t, 2) + e*r\nV(x) = x^4\ng(x, k) = k*x\nr = sqrt(w)\nw = x^2 + x'^2\n"
      "e = 0.5 in [0, 0.9]\nk = 1e-4\nH = x'^2/2 + V(x)\nx(0) = x'(0) = 0");
  const UovoProblem *problem = model->problem;
  ASSERT_OUTPUTS(model, RHS, 7, NUMBERS(3, 4), 4, -108 + 14 + 2.5);
  assert_names(problem->quantities, "r w");
  assert_names(problem->invariants, "H");
  g_assert_cmpuint(problem->n_parameters, ==, 2);
  g_assert_true(problem->parameters[0].has_range);
  g_assert_cmpfloat(problem->parameters[0].max, ==, 0.9);
  g_assert_cmpfloat(problem->parameters[1].min, >, 0);
  g_assert_cmpfloat(problem->parameters[1].max / problem->parameters[1].min, >=, 1000);
}

static void test_parameters_are_inputs(void)
{
  g_autoptr(UovoModel) written = fixture_model("a = 1\nx' = a*x\nx(a) = 2a\nt in [a, 3a]");
  g_autoptr(UovoModel) model = uovo_model_new(written->problem, NUMBERS(5), NULL);
  g_assert_cmpfloat(model->t0, ==, 5);
  g_assert_cmpfloat(model->t1, ==, 15);
  g_assert_cmpfloat(model->y0[0], ==, 10);
  ASSERT_OUTPUTS(model, RHS, 0, NUMBERS(2), 10);

  g_autoptr(UovoDiagnostic) error = NULL;
  g_assert_null(uovo_model_new(written->problem, NUMBERS(0), &error));
  g_assert_cmpint(error->place.line, ==, 4);
}

static void test_boundary_conditions(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("y''' = x\ny'(-1) + 2*y(-1) = 1\ny(1)^3 = 2\ny(-1) = y'(1)\nx in [-1, 1]\n"
                    "guess y = x^3\nexact y = sin(x)");
  const UovoProblem *problem = model->problem;
  g_assert_cmpint(problem->kind, ==, UOVO_PROBLEM_BOUNDARY);
  g_assert_null(model->y0);
  g_assert_cmpint(problem->condition_sides[0], ==, UOVO_CONDITION_LEFT);
  g_assert_cmpint(problem->condition_sides[1], ==, UOVO_CONDITION_RIGHT);
  g_assert_cmpint(problem->condition_sides[2], ==, UOVO_CONDITION_BOTH);
  const double ends[] = {1, 2, 3, 4, 5, 6};
  ASSERT_OUTPUTS(model, CONDITIONS, 0, ends, 3, 62, -4);
  ASSERT_OUTPUTS(model, CONDITION_JACOBIAN, 0, ends, 2, 1, 0, 0, 0, 0, 0, 0, 0, 48, 0, 0, 1, 0, 0,
                 0, -1, 0);
  ASSERT_OUTPUTS(model, GUESS, 2, NULL, 8, 12, 12);
  ASSERT_OUTPUTS(model, EXACT, 2, NULL, sin(2), cos(2), -sin(2));
}

static void test_intervals(void)
{
  const struct {
    const char *text;
    const char *variable;
    double t0;
    double t1;
  } cases[] = {
      {"y' = y; y(2) = 1", "t", 2, 12},
      {"y'' = y; y(3) = 1; y(-1) = 0", "t", -1, 3},
      {"y' = y; y(0) = 1; t in [0, -1]", "t", 0, -1},
      {"y' = y; y(5) = 1; t in [0, 5]", "t", 5, 0},
      {"dy/dx = x; y(0) = 1", "x", 0, 10},
      {"y'(s) = s; y(0) = 1", "s", 0, 10},
      {"y[k+1] = 2y[k]; y[1] = 1", "k", 1, 11},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoModel) model = fixture_model(cases[i].text);
    g_assert_cmpstr(model->problem->variable, ==, cases[i].variable);
    g_assert_cmpfloat(model->t0, ==, cases[i].t0);
    g_assert_cmpfloat(model->t1, ==, cases[i].t1);
  }
}

static void test_recurrence(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("y[n+1] = 2n*y[n] - y[n-1] + n^2\ny[1] = 7\ny[0] = 5\nn in [0, 9]");
  g_assert_cmpuint(model->problem->recurrence_order, ==, 2);
  /* At 3 the rule links y[3], y[4] and y[5], so its n is 4. */
  ASSERT_OUTPUTS(model, RECURRENCE, 3, NULL, 1, -8, 1, 16);
  g_assert_cmpuint(model->n_terms, ==, 2);
  g_assert_cmpfloat(model->terms[0].value, ==, 5);
  g_assert_cmpint(model->terms[1].index, ==, 1);
}

static void test_recurrence_with_names(void)
{
  g_autoptr(UovoModel) model = fixture_model("y[n+1] = a*y[n] + d[n+1]\na = 1/n\nd(k) = k^2\n"
                                             "invariant z = y[n]/2^n\ny[1] = 1");
  ASSERT_OUTPUTS(model, RECURRENCE, 4, NULL, -0.25, 1, 25);
  ASSERT_OUTPUTS(model, INVARIANTS, 3, NUMBERS(40), 5);
}

static void test_linearised(void)
{
  g_autoptr(UovoModel) base = fixture_model("x' = a*x*y; y' = sin(t)*x; a = 2; x(0) = y(0) = 1");
  g_autoptr(UovoModel) model = uovo_model_linearise(base, NUMBERS(0, 9));
  g_assert_cmpfloat(model->y0[3], ==, 9);
  ASSERT_OUTPUTS(model, RHS, 1, NUMBERS(2, 3, 5, 7), 12, 2 * sin(1), 58, 5 * sin(1));
}

typedef struct {
  const char *name;
  const char *arrived;
  const char *clean;
} Paste;

static const Paste pastes[] = {
    {"signs", "y′ = e^(−t²) – 2·y × t ÷ 3\ny(0) = 0\nt ∈ [0, π]",
     "y' = exp(-t^2) - 2*y*t/3\ny(0) = 0\nt in [0, pi]"},
    {"quotes", "y” = −y’\ny(0) = 1\ny´(0) = 2", "y'' = -y'\ny(0) = 1\ny'(0) = 2"},
    {"dots", "ẍ = −ẋ\nx(0) = 1\nx\u0307(0) = 2", "x'' = -x'\nx(0) = 1\nx'(0) = 2"},
    {"subscripts", "ẋ₁ = k₁x₁x₂\nẋ₂ = 1\nk₁ = 2\nx₁(0) = x₂(0) = 1",
     "x1' = k1*x1*x2\nx2' = 1\nk1 = 2\nx1(0) = 1\nx2(0) = 1"},
    {"superscripts", "y' = y⁻¹ + 1.5×10⁻³ + e⁻²ᵗ + 2ʸ + sin²y\ny(0) = 1",
     "y' = 1/y + 0.0015 + exp(-2*t) + 2^y + sin(y)^2\ny(0) = 1"},
    {"raised-order", "y⁽³⁾ = y\ny(0) = y′(0) = y″(0) = 1", "y''' = y\ny(0) = y'(0) = y''(0) = 1"},
    {"roots", "y' = √y + √(t + 1) + ½y + |t − y|\ny(0) = 1",
     "y' = sqrt(y) + sqrt(t + 1) + y/2 + abs(t - y)\ny(0) = 1"},
    {"spaces", "\ufeffy'\u00a0=\u2009-\ty\u200b\r\n\r\ny (0) = 1\rt in [0,2]",
     "y' = -y\ny(0) = 1\nt in [0, 2]"},
    {"word", "𝑑𝑦/𝑑𝑡 = −𝜔 sin\u2061(𝑦)\n𝜔 = 2\n𝑦(0) = 1", "y' = -2*sin(y)\ny(0) = 1"},
    {"greek", "dθ/dt = −µ θ\nμ = 2\nθ(0) = 1", "θ' = -2*θ\nθ(0) = 1"},
    {"sentence", "y' = -y with y(0) = 1 for 0 ≤ t ≤ 2.", "y' = -y\ny(0) = 1\nt in [0, 2]"},
    {"negative-start", "y' = -y\n−1 ≤ t ≤ 1\ny(−1) = 1", "y' = -y\ny(-1) = 1\nt in [-1, 1]"},
    {"continued-pulse", "y' = y\n  - (0 < t < 1)\ny(0) = 1", "y' = y - (0 < t < 1)\ny(0) = 1"},
    {"arguments", "y'(t) = -y(t), y(0) = 1;", "y' = -y\ny(0) = 1"},
    {"late-arguments", "dy(t)/dt = y²(t) − y^3(t)t + y^2(1 − t)\ny(0) = 1",
     "y' = y^2 - y^3*t + y^2*(1 - t)\ny(0) = 1"},
    {"leibniz", "d²y/dx² + dy/dx = x\ny(0) = 1\ndy/dx(0) = 2",
     "y'' = x - y'\ny(0) = 1\ny'(0) = 2\nx in [0, 10]"},
    {"conservative", "-(k(t)*y')' + (y^2)' = 1\nk(t) = t^2\ny(1) = y'(1) = 1",
     "y'' = (2*y*y' - 2*t*y' - 1)/t^2\ny(1) = y'(1) = 1"},
    {"kink", "((1 + |t|)*y')' = 0\ny(0) = y'(0) = 1", "y'' = -y'/(1 + t)\ny(0) = y'(0) = 1"},
    {"radial", "1/r d/dr(r du/dr) = u\nu(1) = u'(1) = 1",
     "u'' = u - u'/r\nu(1) = u'(1) = 1\nr in [1, 11]"},
    {"braces", "x_{1}' = e^{-2t}\nx_1(0) = 1", "x_1' = exp(-2*t)\nx_1(0) = 1"},
    {"python",
     "a, b = 2, 8/3\ndydt = a*np.sin(y)**2 - math.pi*b  # slope\ny(0) = 1\nt_span = (0, 3)",
     "y' = 2*sin(y)^2 - 8*pi/3\ny(0) = 1\nt in [0, 3]"},
    {"matlab", "% decay\nydot = -y.^2 .* t ./ 2 + ...\n  1; % slope\ny(0) = 1;\ntspan = [0 3];",
     "y' = 1 - y^2*t/2\ny(0) = 1\nt in [0, 3]"},
    {"symbolic", "diff(y, t, 2) == -Sin[y]\ny(0) == 1\ny'(0) == 0",
     "y'' = -sin(y)\ny(0) = 1\ny'(0) = 0"},
    {"square-arguments", "y'[t] == -y[t]^2\ny(0) == 1", "y' = -y^2\ny(0) = 1"},
    {"lists", "x' = y\ny' = x\n(x(0), y(0)) = (1, 2)", "x' = y\ny' = x\nx(0) = 1\ny(0) = 2"},
    {"continued", "y' = (y +  # growth\n\n  t)\n  - 1\ny(0)\n  = 1", "y' = y + t - 1\ny(0) = 1"},
    {"quotient", "y' = dx/dy + f(1, 4)\nf(da, db) = da/db\ndx = 1\ndy = 2\ny(0) = 1",
     "y' = 0.75\ny(0) = 1"},
};

static void test_paste(gconstpointer data)
{
  const Paste *paste = data;
  g_autoptr(UovoModel) arrived = fixture_model(paste->arrived);
  g_autoptr(UovoModel) clean = fixture_model(paste->clean);
  g_assert_cmpstrv(arrived->problem->states, clean->problem->states);
  g_assert_cmpstr(arrived->problem->variable, ==, clean->problem->variable);
  g_assert_cmpfloat(arrived->t0, ==, clean->t0);
  g_assert_cmpfloat(arrived->t1, ==, clean->t1);
  size_t m = clean->n_states;
  g_assert_cmpmem(arrived->y0, m * sizeof(double), clean->y0, m * sizeof(double));
  const double y[] = {1.3, 0.4, 2.2};
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(clean, UOVO_FUNCTION_RHS, 1);
  assert_outputs(arrived, UOVO_FUNCTION_RHS, 0.7, y, uovo_evaluator_at(f, 0.7, y), m);
}

static void test_pasted_problem_is_solved(void)
{
  g_autoptr(UovoRun) run = fixture_solve("y′ = e^(−t²)\ny(0) = 0\nt ∈ [0, 1]", "tol = 1e-11");
  fixture_assert_near("y(1)", fixture_end(run)[0], sqrt(G_PI) / 2 * erf(1), 1e-9);
}

static void test_description(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("H(q, p) = p^2/(2m) - cos(pi*q)/4\nm = 2\nq(0) = p(0) = 1");
  g_autofree char *text = uovo_problem_describe(model->problem);
  g_autofree char *retyped = g_strconcat(text, "\nm = 2\nq(0) = p(0) = 1", NULL);
  g_autoptr(UovoModel) again = fixture_model(retyped);
  ASSERT_OUTPUTS(again, RHS, 0, NUMBERS(0.5, 3), 1.5, -G_PI / 4);
}

static void test_edits(void)
{
  const struct {
    char *(*edit)(const char *, const char *, const char *);
    const char *text;
    const char *name;
    const char *expected;
  } cases[] = {
      {uovo_text_set_parameter, "x' = μ\nμ  = −1 in [−2, 2] # é", "μ",
       "x' = μ\nμ  = 7 in [−2, 2] # é"},
      {uovo_text_set_parameter, "x' = 1; a = b = 1", "b", "x' = 1; a = 1, b = 7"},
      {uovo_text_set_parameter, "x' = 1; a = b = 1 in [0, 9] # c", "a",
       "x' = 1; a = 7 in [0, 9], b = 1 # c"},
      {uovo_text_set_parameter, "x' = 1; a, b = 1, 2", "a", "x' = 1; a, b = 7, 2"},
      {uovo_text_set_parameter, "x' = 1; a = 10⁻³", "a", "x' = 1; a = 7"},
      {uovo_text_set_parameter, "x' = 1; a = 1", "b", NULL},
      {uovo_text_set_initial_value, "ẍ = 1, x(0) = 1, ẋ(0) = 2", "x'", "ẍ = 1, x(0) = 1, ẋ(0) = 7"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *edited = cases[i].edit(cases[i].text, cases[i].name, "7");
    g_assert_cmpstr(edited, ==, cases[i].expected);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/language/higher-order", test_higher_order);
  g_test_add_func("/language/coupled-derivatives", test_coupled_derivatives);
  g_test_add_func("/language/hamiltonian", test_hamiltonian);
  g_test_add_func("/language/definitions", test_definitions);
  g_test_add_func("/language/parameters-are-inputs", test_parameters_are_inputs);
  g_test_add_func("/language/boundary-conditions", test_boundary_conditions);
  g_test_add_func("/language/intervals", test_intervals);
  g_test_add_func("/language/recurrence", test_recurrence);
  g_test_add_func("/language/recurrence-with-names", test_recurrence_with_names);
  g_test_add_func("/language/linearised", test_linearised);
  g_test_add_func("/language/pasted-problem-is-solved", test_pasted_problem_is_solved);
  g_test_add_func("/language/description", test_description);
  g_test_add_func("/language/edits", test_edits);
  for (size_t i = 0; i < G_N_ELEMENTS(pastes); i++) {
    g_autofree char *path = g_strconcat("/language/paste/", pastes[i].name, NULL);
    g_test_add_data_func(path, &pastes[i], test_paste);
  }
  return g_test_run();
}
