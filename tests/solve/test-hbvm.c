/* HBVMs and their stage solver, against the figures of Brugnano and Trigiante's paper. */
#include "solve/legendre.h"
#include "solve/method.h"
#include "support/fixtures.h"

#include <math.h>

static const char *const iterations[] = {"auto", "fixed-point", "blended", "newton"};
static const char oscillator[] = "x' = v\nv' = -x\nx(0) = 1\nv(0) = 0\nt in [0, 1]";
static const char sextic[] = "H(q, p) = p^2/2 + q^6/6\nq(0) = 1\np(0) = 0.5\nt in [0, 25]";

static UovoRun *solve_with(const char *problem, const char *keys, const char *iteration)
{
  g_autofree char *all = g_strdup_printf("%s | iteration = %s", keys, iteration);
  return fixture_solve(problem, all);
}

static void test_quadrature(void)
{
  long double c[UOVO_MAX_STAGES];
  long double b[UOVO_MAX_STAGES];
  for (UovoNodes kind = UOVO_NODES_GAUSS; kind <= UOVO_NODES_RADAU; kind++)
    for (size_t k = 1; k <= UOVO_MAX_STAGES; k++) {
      uovo_quadrature_rule(kind, k, c, b);
      double degree = (double)(2 * k - (kind == UOVO_NODES_GAUSS ? 1 : 2));
      double mass = 0;
      double moment = 0;
      for (size_t l = 0; l < k; l++) {
        g_assert_true(c[l] > (l > 0 ? c[l - 1] : 0));
        mass += (double)b[l];
        moment += (double)b[l] * pow((double)c[l], degree);
      }
      g_assert_cmpfloat_with_epsilon(mass, 1, 1e-14);
      g_assert_cmpfloat_with_epsilon(moment * (degree + 1), 1, 1e-13);
    }
}

static void test_worked_example(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(iterations); i++) {
    g_autoptr(UovoRun) run = solve_with(oscillator, "method = gauss(3) | h = 1", iterations[i]);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 8183.0 / 15145, 5e-16);
    g_assert_cmpfloat_with_epsilon(fixture_end(run)[1], -12744.0 / 15145, 5e-16);
  }
}

static void check_sextic(void)
{
  static const double drifts[] = {[2] = 2.2e-3, 5.4e-5, 4.2e-7, 1.1e-9};
  for (size_t i = 0; i < G_N_ELEMENTS(iterations); i++)
    for (int k = 2; k <= 6; k++) {
      g_autofree char *keys = g_strdup_printf("method = hbvm(%d,2) | h = 0.5", k);
      g_autoptr(UovoRun) run = solve_with(sextic, keys, iterations[i]);
      if (k < 6) {
        g_assert_cmpfloat_with_epsilon(run->drift[0] / drifts[k], 1, 0.05);
        continue;
      }
      g_assert_cmpfloat(run->drift[0], <, 2e-15);
      g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], -1.07270456, 1e-8);
      g_assert_cmpfloat_with_epsilon(fixture_end(run)[1], 0.27469109, 1e-8);
    }
}

static void test_quartic_drift(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("H(q, p) = p^2/2 + q^4/4\nq(0) = 1\np(0) = 0\nt in [0, 1000]",
                    "method = hbvm(4,2) | h = 0.25");
  g_assert_cmpfloat(run->drift[0], <, 1e-14);
}

static void test_portable_kernels(void)
{
  g_setenv("UOVO_PORTABLE", "1", true);
  check_sextic();
  g_autoptr(UovoRun) spectral = fixture_solve(oscillator, "method = auto");
  g_assert_cmpfloat_with_epsilon(fixture_end(spectral)[0], cos(1), 1e-12);
  g_unsetenv("UOVO_PORTABLE");
}

static void test_every_size(void)
{
  static const char pendulum[] = "H(q, p) = p^2/2 - cos(q)\nq(0) = 2\np(0) = 0\nt in [0, 2]";
  static const char *const methods[] = {"hbvm(8,7)",   "hbvm(16,8)", "hbvm(17,9)", "gauss(13)",
                                        "hbvm(64,33)", "gauss(64)",  "radau(20)"};
  g_autoptr(UovoRun) truth = fixture_solve(pendulum, "method = rk4 | steps = 4000");
  for (size_t j = 0; j < G_N_ELEMENTS(methods); j++)
    for (size_t i = 0; i < G_N_ELEMENTS(iterations); i++) {
      g_autofree char *keys = g_strdup_printf("method = %s | steps = 4", methods[j]);
      g_autoptr(UovoRun) run = solve_with(pendulum, keys, iterations[i]);
      g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], fixture_end(truth)[0], 1e-13);
    }
}

/* Every s, with the fewest nodes, the most, and a number in between. */
static void test_every_degree(void)
{
  g_autoptr(UovoModel) model =
      fixture_model("y' = -y^2\ny(0) = 1\nt in [0, 1]\nexact y = 1/(1 + t)");
  for (int s = 1; s <= UOVO_MAX_STAGES; s++)
    for (int half = 0; half <= 2; half++) {
      int k = s + half * (UOVO_MAX_STAGES - s) / 2;
      g_autofree char *keys = g_strdup_printf("method = hbvm(%d,%d) | %s", k, s,
                                              half == 1 ? "tol = 1e-6" : "steps = 5");
      UovoRunSpec spec = fixture_spec(model, keys);
      g_autoptr(UovoRun) run = uovo_solve(model, &spec, NULL);
      g_assert_cmpint(run->status, ==, UOVO_RUN_DONE);
      g_assert_cmpfloat(run->error, <, half == 1 ? 1e-4 : pow(0.1, 2 * s) + 1e-15);
    }
}

/* Newton's iteration ignores the structure that fixed-point sweeps use. */
static void test_structure(void)
{
  static const char *const problems[] = {
      "H(q, p) = p^2/8 + q^4\nq(0) = 1\np(0) = 1",
      "H(q, p) = (q^2 + 1)*(p^2 + 1)/2\nq(0) = 1\np(0) = 0",
      "x'' = -0.3x' - sin(x) + cos(t)\nx(0) = 1\nx'(0) = 0",
      "u' = -x*y\nx' = u\ny' = v\nv' = -y - x^2\nx(0) = 0.3\ny(0) = 0.2\nu(0) = 0\nv(0) = 0.1",
  };
  static const char *const methods[] = {"hbvm(6,3)", "radau(3)", "trapezoidal",
                                        "rk(1/3; 1/2, 1/4; 1/2, 1/2)"};
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++)
    for (size_t j = 0; j < G_N_ELEMENTS(methods); j++) {
      g_autofree char *keys = g_strdup_printf("method = %s | h = 0.1", methods[j]);
      g_autoptr(UovoRun) swept = solve_with(problems[i], keys, "fixed-point");
      g_autoptr(UovoRun) newton = solve_with(problems[i], keys, "newton");
      g_assert_cmpuint(swept->statistics.jacobians, ==, 0);
      for (size_t state = 0; state < swept->model->n_states; state++)
        g_assert_cmpfloat_with_epsilon(fixture_end(swept)[state], fixture_end(newton)[state],
                                       1e-12);
    }
}

static void test_iteration_is_chosen(void)
{
  static const char spring[] = "H(q, p) = p^2/2 + 5000q^2 + q^4\nq(0) = 1\np(0) = 0";
  g_autoptr(UovoRun) chosen = fixture_solve(spring, "method = hbvm(4,2) | h = 0.1");
  g_autoptr(UovoRun) blended = solve_with(spring, "method = hbvm(4,2) | h = 0.1", "blended");
  g_autoptr(UovoRun) forced =
      fixture_try(spring, "method = hbvm(4,2) | h = 0.1 | iteration = fixed-point");
  g_assert_cmpfloat(chosen->drift[0] / 5001, <, 1e-13);
  g_assert_cmpfloat(blended->drift[0] / 5001, <, 1e-13);
  g_assert_cmpint(forced->status, ==, UOVO_RUN_FAILED);
  g_assert_nonnull(strstr(forced->message, "fixed-point"));
}

/* The kernels take rows in groups, so every remainder is tried: with chains of decays, whose
 * solution is Poisson's distribution, and with oscillators. */
static void test_every_number_of_rows(void)
{
  static const char *const methods[] = {"method = hbvm(12,8) | h = 0.5",
                                        "method = gauss(4) | h = 0.05",
                                        "method = hbvm(20,10) | h = 0.7"};
  g_autoptr(GString) chain =
      g_string_new("t in [0, 5]\ny0' = -y0\ny0(0) = 1\nexact y0 = exp(-t)\n");
  g_autoptr(GString) springs = g_string_new("t in [0, 5]\n");
  for (int n = 1; n <= 9; n++) {
    g_string_append_printf(chain, "y%d' = y%d - y%d\ny%d(0) = 0\nexact y%d = t^%d*exp(-t)/%.0f\n",
                           n, n - 1, n, n, n, n, tgamma(n + 1));
    g_string_append_printf(springs,
                           "y%d'' = -%d/4*y%d\ny%d(0) = 1\ny%d'(0) = 0\n"
                           "exact y%d = cos(sqrt(%d)*t/2)\n",
                           n, n, n, n, n, n, n);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(methods); i++) {
      g_autoptr(UovoRun) run = fixture_solve(i % 2 ? chain->str : springs->str, methods[i / 2]);
      g_assert_cmpfloat(run->error, <, 1e-13);
      g_assert_cmpuint(run->statistics.factorisations, ==, 0);
    }
  }
}

static void test_steered_sweeps(void)
{
  static const char text[] = "H(q, p) = (q^2 + 1)*(p^2 + 1)/2\nq(0) = 1\np(0) = 0\nt in [0, 2000]";
  g_autoptr(UovoRun) steered = fixture_solve(text, "method = hbvm(8,4) | h = 0.5");
  g_autoptr(UovoRun) plain = solve_with(text, "method = hbvm(8,4) | h = 0.5", "fixed-point");
  g_assert_cmpuint(steered->statistics.factorisations, ==, 0);
  g_assert_cmpuint(4 * steered->statistics.iterations, <, 3 * plain->statistics.iterations);
  g_assert_cmpfloat(steered->drift[0], <, 1e-13);
  g_assert_cmpfloat_with_epsilon(fixture_end(steered)[0], fixture_end(plain)[0], 1e-9);
}

static void test_jacobian_is_reused(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("x' = -1e4x + y\ny' = -y\nx(0) = 1\ny(0) = 1", "method = radau(3) | h = 0.1");
  g_assert_cmpuint(run->statistics.jacobians, ==, 1);
  g_assert_cmpuint(run->statistics.factorisations, ==, 1);
}

static UovoRun *solve_kepler(int periods, const char *keys)
{
  g_autofree char *text =
      g_strdup_printf("e = 0.99\nH(q1, q2, p1, p2) = (p1^2 + p2^2)/2 - 1/sqrt(q1^2 + q2^2)\n"
                      "q1(0) = 1 - e\nq2(0) = 0\np1(0) = 0\np2(0) = sqrt((1 + e)/(1 - e))\n"
                      "period 2*pi\nt in [0, %d*2*pi]",
                      periods);
  return fixture_solve(text, keys);
}

static void test_kepler_hbvm(void)
{
  static const char keys[] = "method = hbvm(12,3) | step = adaptive | tol = 1e-10";
  g_autoptr(UovoRun) hundred = solve_kepler(100, keys);
  g_autoptr(UovoRun) thousand = solve_kepler(1000, keys);
  g_assert_cmpuint(thousand->statistics.steps, <=, 160000);
  g_assert_cmpfloat(thousand->error, <=, 6.85e-3);
  g_assert_cmpfloat_with_epsilon(thousand->error / hundred->error, 10, 1);
  g_assert_cmpfloat(thousand->drift[0], <, 1e-12);
}

static void test_kepler_gauss(void)
{
  static const char keys[] = "method = gauss(3) | step = adaptive | tol = 1e-10";
  g_autoptr(UovoRun) early = solve_kepler(16, keys);
  g_autoptr(UovoRun) late = solve_kepler(32, keys);
  g_assert_cmpfloat_with_epsilon(late->drift[0] / early->drift[0], 2, 0.1);
  g_assert_cmpfloat_with_epsilon(late->error / early->error, 4, 0.4);
}

static void test_kepler_auto(void)
{
  g_autoptr(UovoRun) run = solve_kepler(1000, "tol = 1e-14");
  g_assert_cmpfloat(run->error, <=, 5e-4);
  g_assert_cmpfloat(run->drift[0], <=, 2e-12);
}

static void check_advice(const char *problem, const char *method, const char *expected)
{
  g_autoptr(UovoModel) model = fixture_model(problem);
  UovoMethodSpec spec;
  g_assert_true(uovo_method_spec_parse(&spec, method, NULL));
  g_autofree char *advice = spec.method->advise(&spec, model);
  g_assert_true(expected ? strstr(advice, expected) != NULL : advice == NULL);
}

static void test_advice(void)
{
  static const char pendulum[] = "H(q, p) = p^2/2 - cos(q)\nq(0) = 2\np(0) = 0";
  check_advice(sextic, "hbvm(3,2)", "raise k to 6");
  check_advice(sextic, "hbvm(12,3)", "from 9 on");
  check_advice(oscillator, "hbvm(12,3)", NULL);
  check_advice(pendulum, "hbvm(2,2)", "k = 9");
  g_autoptr(UovoRun) advised = fixture_solve(pendulum, "method = hbvm(9,2) | h = 0.5");
  g_assert_cmpfloat(advised->drift[0], <, 2e-15);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hbvm/quadrature", test_quadrature);
  g_test_add_func("/hbvm/worked-example", test_worked_example);
  g_test_add_func("/hbvm/sextic", check_sextic);
  g_test_add_func("/hbvm/quartic-drift", test_quartic_drift);
  g_test_add_func("/hbvm/portable-kernels", test_portable_kernels);
  g_test_add_func("/hbvm/every-size", test_every_size);
  g_test_add_func("/hbvm/every-degree", test_every_degree);
  g_test_add_func("/hbvm/structure", test_structure);
  g_test_add_func("/hbvm/iteration-is-chosen", test_iteration_is_chosen);
  g_test_add_func("/hbvm/every-number-of-rows", test_every_number_of_rows);
  g_test_add_func("/hbvm/steered-sweeps", test_steered_sweeps);
  g_test_add_func("/hbvm/jacobian-is-reused", test_jacobian_is_reused);
  g_test_add_func("/hbvm/advice", test_advice);
  g_test_add_func("/hbvm/kepler/hbvm", test_kepler_hbvm);
  g_test_add_func("/hbvm/kepler/gauss", test_kepler_gauss);
  g_test_add_func("/hbvm/kepler/auto", test_kepler_auto);
  return g_test_run();
}
