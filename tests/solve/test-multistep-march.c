#include "support/fixtures.h"

#include <math.h>

/* Nonlinear, with an entire solution, so that high orders show before rounding does. */
static const char WAVE[] = "y' = cos(t) + (y^2 - sin(t)^2)/4\ny(0) = 0\nexact y = sin(t)\n"
                           "t in [0, 6]";

/* One of each family. */
static const char *const METHODS[] = {
    "gbdf(4)",
    "gbdf(7)",
    "gam(4)",
    "etr(3)",
    "etr2(5)",
    "tom(3)",
    "bdf(3)",
    "adams-moulton(3)",
    "adams-bashforth(4)",
    "lmm(-1, 0, 1; 0, 2, 0; 1)",
};

static UovoRun *attempt(const char *mathematics, const char *method, const char *keys)
{
  g_autofree char *all = g_strdup_printf("method = %s | %s", method, keys);

  return fixture_try(mathematics, all);
}

static UovoRun *solve(const char *mathematics, const char *method, const char *keys)
{
  UovoRun *run = attempt(mathematics, method, keys);

  if (run->status != UOVO_RUN_DONE)
    g_error("%s with %s: %s", method, keys, run->message);
  return run;
}

static double last_time(const UovoRun *run)
{
  return uovo_trajectory_t(run->trajectory, uovo_trajectory_length(run->trajectory) - 1);
}

/* The largest error of the first state against sin(t), between the mesh points. */
static double dense_error(const UovoRun *run)
{
  double worst = 0;

  for (size_t p = 1; p < uovo_trajectory_length(run->trajectory); p++) {
    double t = 0.6 * uovo_trajectory_t(run->trajectory, p - 1) +
               0.4 * uovo_trajectory_t(run->trajectory, p);
    double y;
    uovo_trajectory_inside(run->trajectory, p, 0.4, &y);
    worst = fmax(worst, fabs(y - sin(t)));
  }
  return worst;
}

/* With @unevenness, the steps both swell along the mesh and alternate. */
static double error_on_mesh(const char *method, size_t n, double unevenness)
{
  g_autoptr(UovoModel) model = fixture_model(WAVE);
  g_autofree char *keys = g_strdup_printf("method = %s | steps = %zu", method, n);
  UovoRunSpec spec = fixture_spec(model, keys);
  g_autofree double *mesh = g_new(double, n + 1);

  for (size_t i = 0; i <= n; i++) {
    double x = ((double)i + unevenness * (double)(i % 2) / 2) / (double)n;
    mesh[i] = 6 * (x + unevenness * x * (1 - x));
  }
  UovoSolveOptions options = {.mesh = unevenness > 0 ? mesh : NULL, .mesh_intervals = n};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  g_assert_cmpstr(run->message, ==, NULL);
  return fmax(run->error, dense_error(run));
}

static void test_order(void)
{
  static const struct {
    const char *method;
    int order;
    size_t n;
  } cases[] = {
      {"gbdf(1)", 1, 400},
      {"gbdf(2)", 2, 80},
      {"gbdf(3)", 3, 84},
      {"gbdf(4)", 4, 60},
      {"gbdf(6)", 6, 40},
      {"gbdf(9)", 9, 18},
      {"gam(2)", 3, 80},
      {"gam(4)", 5, 48},
      {"gam(8)", 9, 24},
      {"etr(1)", 2, 60},
      {"etr(5)", 6, 42},
      {"etr2(3)", 4, 60},
      {"etr2(9)", 10, 18},
      {"tom(3)", 6, 42},
      {"tom(5)", 10, 18},
      {"bdf(2)", 2, 200},
      {"bdf(5)", 5, 100},
      {"adams-bashforth(1)", 1, 400},
      {"adams-bashforth(4)", 4, 100},
      {"adams-moulton(3)", 4, 100},
      {"adams-moulton(6)", 7, 60},
      {"two-step-midpoint", 2, 100},
      {"simpson", 4, 60},
      {"lmm(-1, 0, 1; 0, 2, 0; 1)", 2, 100},
      {"lmm(1, -4, 3; 0, 0, 2; 2)", 2, 200},
      {"lmm(-11, -27, 27, 11; 3, 27, 27, 3; 2)", 6, 60},
  };

  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    for (int uneven = 0; uneven <= 1; uneven++) {
      double coarse = error_on_mesh(cases[i].method, cases[i].n, 0.2 * uneven);
      double fine = error_on_mesh(cases[i].method, 2 * cases[i].n, 0.2 * uneven);
      double order = log2(coarse / fine);
      if (!(order > 0.93 * cases[i].order - 0.1 && order < cases[i].order + 1.6))
        g_test_fail_printf("%s shows order %.2f", cases[i].method, order);
    }
  }
}

/* Also when that is less than a block, or no multiple of one. */
static void test_exactly_the_steps_asked_for(void)
{
  static const size_t counts[] = {1, 2, 5, 11, 23};

  for (size_t i = 0; i < G_N_ELEMENTS(METHODS); i++) {
    for (size_t j = 0; j < G_N_ELEMENTS(counts); j++) {
      g_autofree char *keys = g_strdup_printf("steps = %zu", counts[j]);
      g_autoptr(UovoRun) run = solve("y' = -y^2\ny(0) = 1\nt in [0, 1]", METHODS[i], keys);
      g_assert_cmpuint(run->statistics.steps, ==, counts[j]);
      for (size_t p = 0; p <= counts[j]; p++)
        g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(run->trajectory, p),
                                       (double)p / (double)counts[j], 1e-15);
      g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 0.5, 0.01);
    }
  }
}

static void test_short_last_step_and_backwards(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(METHODS); i++) {
    g_autoptr(UovoRun) cut = solve("y' = y\ny(0) = 1\nt in [0, 1]", METHODS[i], "h = 0.3");
    g_autoptr(UovoRun) sliver =
        solve("y' = y\ny(0) = 1\nt in [0, 1]", METHODS[i], "h = 0.04999999");
    g_autoptr(UovoRun) back = solve("y' = y\ny(0) = 1\nt in [0, -1]", METHODS[i], "h = 0.1");
    g_autoptr(UovoRun) adapted = solve("y' = y\ny(0) = 1\nt in [0, -1]", METHODS[i], "tol = 1e-9");
    g_assert_cmpuint(cut->statistics.steps, ==, 4);
    g_assert_cmpfloat(last_time(cut), ==, 1);
    g_assert_cmpfloat_with_epsilon(fixture_end(cut)[0], G_E, 0.01);
    g_assert_cmpuint(sliver->statistics.steps, ==, 21);
    g_assert_cmpfloat_with_epsilon(fixture_end(sliver)[0], G_E, 2e-3);
    g_assert_cmpfloat_with_epsilon(fixture_end(back)[0], 1 / G_E, 1e-3);
    g_assert_cmpfloat_with_epsilon(fixture_end(adapted)[0], 1 / G_E, 1e-6);
  }
}

static void test_hard_spots(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(METHODS); i++) {
    g_autoptr(UovoRun) pulse =
        solve("u' = 10*(t > 3)*(t < 3.01)\nu(0) = 0\nt in [0, 8]", METHODS[i], "tol = 1e-8");
    g_assert_cmpfloat_with_epsilon(fixture_end(pulse)[0], 0.1, 1e-9);

    g_autoptr(UovoRun) edge =
        solve("y' = -y*log(y)^0.5\ny(0) = 3\nt in [0, 2]", METHODS[i], "tol = 1e-9");
    g_assert_cmpfloat_with_epsilon(fixture_end(edge)[0], 1.00232083, 1e-6);

    g_autoptr(UovoRun) undefined = attempt("y' = sqrt(y)\ny(0) = -1", METHODS[i], "tol = 1e-6");
    g_assert_nonnull(strstr(undefined->message, "not a number"));

    g_autoptr(UovoRun) blown = attempt("y' = y^2\ny(0) = 1\nt in [0, 2]", METHODS[i], "tol = 1e-6");
    g_assert_cmpint(blown->status, ==, UOVO_RUN_FAILED);
    g_assert_cmpfloat_with_epsilon(last_time(blown), 1, 1e-3);

    g_autoptr(UovoRun) rootless = attempt("y' = y^2\ny(0) = 1\nt in [0, 2]", METHODS[i], "h = 1");
    g_assert_cmpint(rootless->status, ==, UOVO_RUN_FAILED);
    g_assert_cmpfloat(last_time(rootless), <, 1);
  }
}

/* Here the mesh points are right whatever the step, so only the curve between them limits it. */
static void test_dense_output_when_stiff(void)
{
  static const char problem[] = "y' = -1e8*(y - sin(t)) + cos(t)\ny(0) = 0\nt in [0, 100]";
  static const char *const methods[] = {"gbdf(4)", "gam(4)", "tom(3)", "bdf(4)"};

  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(UovoRun) adapted = solve(problem, methods[i], "tol = 1e-7");
    g_autoptr(UovoRun) fixed = solve(problem, methods[i], "h = 0.2");
    g_assert_cmpfloat(dense_error(adapted), <, 1e-6);
    g_assert_cmpuint(adapted->statistics.steps, <, 3000);
    g_assert_cmpfloat(dense_error(fixed), <, 1e-4);
  }
}

static void test_midpoint_rule_needs_a_final_condition(void)
{
  static const char decay[] = "y' = -y\ny(0) = 1\nexact y = exp(-t)\nt in [0, 20]";
  g_autoptr(UovoRun) named = solve(decay, "two-step-midpoint", "h = 0.1");
  g_autoptr(UovoRun) initial = solve(decay, "lmm(-1, 0, 1; 0, 2, 0; 2)", "h = 0.1");
  g_autoptr(UovoRun) boundary = solve(decay, "lmm(-1, 0, 1; 0, 2, 0; 1)", "h = 0.1");

  g_assert_cmpfloat(initial->error, >, 1e3);
  g_assert_cmpfloat_with_epsilon(named->error / initial->error, 1, 1e-9);
  g_assert_cmpfloat(boundary->error, <, 1e-3);
}

/* The first step, which is the starter's, is too long for a formula of lower order to follow. */
static void test_own_formula_adapts(void)
{
  static const char orbit[] = "H(x, y, u, v) = (u^2 + v^2)/2 - 1/sqrt(x^2 + y^2)\n"
                              "x(0) = 0.4\ny(0) = 0\nu(0) = 0\nv(0) = 2\nperiod 2pi\nt in [0, 2pi]";
  static const char *const formulas[] = {"lmm(1, -4, 3; 0, 0, 2)",
                                         "lmm(-2, 9, -18, 11; 0, 0, 0, 6)"};
  for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
    g_autoptr(UovoRun) run = solve(orbit, formulas[i], "tol = 1e-8");
    g_assert_cmpfloat(run->error, <, 2e-3);
    g_assert_cmpuint(run->statistics.rejected, <, run->statistics.steps / 20);
  }
}

static void test_block_sizes(void)
{
  g_autoptr(UovoRun) small = attempt(WAVE, "gbdf(6)", "h = 0.1 | block = 5");
  g_assert_nonnull(strstr(small->message, "at least 6"));

  g_autoptr(UovoRun) unstable = solve(WAVE, "gbdf(6)", "h = 0.1 | block = 12");
  g_assert_nonnull(strstr(unstable->note, "not A-stable"));
  g_assert_cmpfloat(unstable->error, <, 1e-6);

  g_autoptr(UovoRun) least = solve(WAVE, "gam(4)", "tol = 1e-9 | block = 4");
  g_assert_null(least->note);
  g_assert_cmpuint(least->statistics.steps % 4, ==, 0);
  g_assert_cmpfloat(least->error, <, 1e-7);
}

/* From a constant, Newton's method does not find a block that spans several relaxations. */
static void test_long_block(void)
{
  static const char problem[] = "x'' = 5*(1 - x^2)*x' - x\nx(0) = 2\nx'(0) = 0\nt in [0, 20]";
  g_autoptr(UovoRun) truth = solve(problem, "gam(6)", "tol = 1e-10");
  g_autoptr(UovoRun) run = solve(problem, "gam(4)", "h = 0.02 | block = 500");

  g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], fixture_end(truth)[0], 1e-3);
}

/* A chain of states has a narrow band only when the unknowns are ordered by state. */
static void test_heat_equation(void)
{
  enum {
    N = 30
  };
  g_autoptr(GString) text = g_string_new("t in [0, 50]\nu0 = 0\nu31 = 0\n");

  for (int i = 1; i <= N; i++)
    g_string_append_printf(text, "u%d' = u%d - 2*u%d + u%d\nu%d(0) = sin(%d*pi/31)\n", i, i - 1, i,
                           i + 1, i, i);
  g_autoptr(UovoRun) run = solve(text->str, "gam(4)", "steps = 60");
  double decay = exp(-50 * (2 - 2 * cos(G_PI / 31)));
  for (int i = 1; i <= N; i++)
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[i - 1], decay * sin(i * G_PI / 31), 1e-10);
  g_assert_cmpuint(run->statistics.factorisations, ==, 1);
}

static void test_inconsistent_formulas_say_so(void)
{
  static const char *const runs[] = {"method = lmm(-1, 1; 2, 0; 1) | steps = 10",
                                     "method = lmm(-1, 1; 2, 0; 1) | steps = 10 | block = global",
                                     "method = rk(0; 2) | steps = 10"};

  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_autoptr(UovoRun) run = fixture_solve("y' = -y\ny(0) = 1\nt in [0, 1]", runs[i]);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], pow(0.8, 10), 1e-12);
    g_assert_nonnull(run->note);
    g_assert_nonnull(strstr(run->note, "not consistent"));
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/march/order", test_order);
  g_test_add_func("/march/step-count", test_exactly_the_steps_asked_for);
  g_test_add_func("/march/last-step", test_short_last_step_and_backwards);
  g_test_add_func("/march/hard-spots", test_hard_spots);
  g_test_add_func("/march/dense-stiff", test_dense_output_when_stiff);
  g_test_add_func("/march/midpoint", test_midpoint_rule_needs_a_final_condition);
  g_test_add_func("/march/own-formula-adapts", test_own_formula_adapts);
  g_test_add_func("/march/block-sizes", test_block_sizes);
  g_test_add_func("/march/long-block", test_long_block);
  g_test_add_func("/march/heat", test_heat_equation);
  g_test_add_func("/march/inconsistent-formulas", test_inconsistent_formulas_say_so);
  return g_test_run();
}
