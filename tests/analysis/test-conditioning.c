/* The conditioning parameters. Figures that are no closed forms were computed independently, with
 * SciPy and an angle scan. */
#include "analysis/conditioning.h"
#include "support/fixtures.h"

#include <math.h>
#include <string.h>

#define KREISS                                                                                     \
  "u = cos(t)*x + sin(t)*y\nv = cos(t)*y - sin(t)*x\nx' = sin(t)*v/eps - cos(t)*u\n"               \
  "y' = -sin(t)*u - cos(t)*v/eps\nx(0) = 1\ny(0) = 0\nt in [0, 4pi]\n"
#define VAN_DER_POL "x'' = mu*(1 - x^2)*x' - x\nx(0) = 2\nx'(0) = 0\nt in [0, 2mu]\n"
#define ROBERTSON                                                                                  \
  "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\na(0) = 1\nb(0) = 0\n"    \
  "c(0) = 0\n"
#define LORENZ                                                                                     \
  "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8*z/3\nx(0) = 1\ny(0) = 1\nz(0) = 1\n"
#define CONVECTION "eps*y'' + y' = 0\ny(0) = 1\ny(1) = 2\n"
#define REACTION "eps*y'' = y\ny(0) = 1\ny(1) = 0\n"
#define TURNING "eps*y'' + t*y' = 0\ny(-1) = 0\ny(1) = 2\n"
#define RESONANT "eps*y'' = t*y' - y\ny(-1) = 1\ny(1) = 2\n"

static const char DECAY[] = "y' = -1e4*y\ny(0) = 1\nt in [0, 1]";

#define assert_near(value, wanted) g_assert_cmpfloat_with_epsilon(value, wanted, 0.05 * (wanted))

static UovoConditioning *measure(const char *mathematics)
{
  g_test_message("%s", mathematics);
  g_autoptr(UovoModel) model = fixture_model(mathematics);
  return uovo_conditioning_continuous(model, NULL);
}

static void test_initial(void)
{
  static const struct {
    const char *mathematics;
    double kappa, gamma, sigma, oscillatory;
  } cases[] = {
      {"y' = -1000y\ny(0) = 1\nt in [0, 1]", 1, 1e-3, 1000, 1000},
      {"y' = 1000y\ny(0) = 1\nt in [0, -1]", 1, 1e-3, 1000, 1000},
      {"y' = 2y\ny(0) = 1\nt in [0, 10]", 4.852e8, 2.426e7, 20, 20},
      {"x' = 998x + 1998y\ny' = -999x - 1999y\nx(0) = 1\ny(0) = 0\nt in [0, 10]", 3.97, 0.3997, 1e4,
       1e4},
      {"x' = 20y\ny' = -20x\nx(0) = 1\ny(0) = 0\nt in [0, 2pi]", 1.414, 1.273, 1.111, 125.7},
      {KREISS "eps = 1e-2", 1, 0.07226, 1257, 1257},
      {KREISS "eps = 1e-3", 1, 0.07219, 12570, 12570},
      {KREISS "eps = 1e-4", 1, 0.07218, 125700, 125700},
      {VAN_DER_POL "mu = 1", 3.521, 1.757, 5.454, 5.366},
      {VAN_DER_POL "mu = 10", 2417, 45.04, 599.3, 599.3},
      {VAN_DER_POL "mu = 100", 2.139e6, 404.3, 6e4, 6e4},
      {VAN_DER_POL "mu = 1000", 2.122e9, 4004, 5.993e6, 5.997e6},
      {ROBERTSON "t in [0, 1]", 1.998, 1.727, 1095, 1095},
      {ROBERTSON "t in [0, 100]", 2.272, 2.163, 1.095e5, 1.095e5},
      {ROBERTSON "t in [0, 1e4]", 2.473, 2.172, 1.095e7, 1.095e7},
      {ROBERTSON "t in [0, 1e6]", 2.988, 2.948, 1.095e9, 1.095e9},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoConditioning) found = measure(cases[i].mathematics);
    g_assert_true(found->complete);
    assert_near(found->kappa, cases[i].kappa);
    assert_near(found->gamma, cases[i].gamma);
    assert_near(found->sigma, cases[i].sigma);
    assert_near(found->sigma_oscillatory, cases[i].oscillatory);
  }
}

static void test_growing_interval(void)
{
  g_autoptr(UovoConditioning) found = measure(DECAY);
  g_assert_cmpuint(found->growth->len, >, 50);
  for (size_t i = 1; i < found->growth->len; i++) {
    UovoConditioningPoint point = g_array_index(found->growth, UovoConditioningPoint, i);
    assert_near(point.sigma, -1e4 * point.t / expm1(-1e4 * point.t));
  }
}

static void test_boundary(void)
{
  static const struct {
    const char *mathematics;
    double kappa1, gamma1, sigma, kappa2, kappa;
  } cases[] = {
      {CONVECTION "eps = 1e-2", 200, 2.937, 98.64, 101, 301},
      {CONVECTION "eps = 1e-4", 2e4, 2.999, 9902, 1e4, 3e4},
      {CONVECTION "eps = 1e-6", 2e6, 3, 991900, 1e6, 3e6},
      {REACTION "eps = 1e-4", 100, 2, 98.42, 1.01, 101},
      {REACTION "eps = 1e-6", 1000, 2, 985.9, 1, 1001},
      {TURNING "eps = 1e-4", 79.79, 1.967, 40.34, 79.83, 159.6},
      {TURNING "eps = 1e-6", 797.9, 1.996, 398.5, 797.9, 1596},
      {"1e-4*y'' - y = cos(pi*t)\ny(-1) = 0\ny(1) = 0", 100, 1, 197.5, 1.01, 101},
      {RESONANT "eps = 0.1", 7.367, 1.571, 5.227, 74.92, 80},
      {RESONANT "eps = 0.03", 31.1, 1.9, 16.76, 4.276e6, 4.276e6},
      {RESONANT "eps = 0.02", 47.86, 1.975, 24.61, 1.42e10, 1.42e10},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoConditioning) found = measure(cases[i].mathematics);
    g_assert_true(found->complete);
    assert_near(found->kappa1, cases[i].kappa1);
    assert_near(found->gamma, cases[i].gamma1);
    assert_near(found->sigma, cases[i].sigma);
    assert_near(found->kappa2, cases[i].kappa2);
    assert_near(found->kappa, cases[i].kappa);
  }
}

static void test_discrete(void)
{
  static const struct {
    const char *method;
    double gammas[3]; /* on 20 and 200 equal steps, and on 40 that grow by 1.3 */
  } cases[] = {
      {"implicit-euler", {0.0501, 0.0051, 1.383e-4}}, {"gbdf(1)", {0.0501, 0.0051, 1.383e-4}},
      {"gam(1)", {0.9278, 0.065, 1.167e-4}},          {"gbdf(3)", {0.05005, 0.00505, 1.173e-4}},
      {"gbdf(4)", {0.05004, 0.005042, 1.197e-4}},     {"gam(4)", {0.1018, 0.009372, 1.185e-4}},
      {"tom(3)", {0.182, 0.01704, 0.01496}},
  };
  static const size_t counts[] = {20, 200, 40};
  g_autoptr(UovoModel) model = fixture_model(DECAY);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    for (size_t k = 0; k < G_N_ELEMENTS(counts); k++) {
      double mesh[201];
      for (size_t j = 0; j <= counts[k]; j++)
        mesh[j] =
            k < 2 ? (double)j / (double)counts[k] : (pow(1.3, (double)j) - 1) / (pow(1.3, 40) - 1);
      g_autofree char *keys = g_strdup_printf("method = %s | steps = 20", cases[i].method);
      UovoRunSpec spec = fixture_spec(model, keys);
      spec.global = i > 0;
      g_autoptr(UovoRun) run =
          uovo_solve(model, &spec, &(UovoSolveOptions){.mesh = mesh, .mesh_intervals = counts[k]});
      g_autoptr(UovoConditioning) found = uovo_conditioning_discrete(run, NULL);
      assert_near(found->kappa, 1);
      assert_near(found->gamma, cases[i].gammas[k]);
    }
}

static void test_well_represented(void)
{
  static const struct {
    const char *mathematics;
    const char *keys;
    const char *words;
  } cases[] = {
      {DECAY, "method = implicit-euler | steps = 20",
       "not well represented (γ is 501 times too large)"},
      {DECAY, "method = implicit-euler | step = conditioning", "well"},
      {DECAY, "method = implicit-euler | step = adaptive | tol = 1e-4", "well"},
      {DECAY, "method = tom(3) | step = conditioning", "well"},
      {DECAY, "method = radau(3) | steps = 20", "not well"},
      {DECAY, "method = euler | steps = 20", "not well"},
      {DECAY, NULL, "well"},
      {VAN_DER_POL "mu = 1000", NULL, "well"},
      {ROBERTSON "t in [0, 1e11]", NULL, "well"},
      {KREISS "eps = 1e-3", "method = radau(2) | steps = 200", "not well represented (σ"},
      {"x'' = -sin(x)\nx(0) = 2\nx'(0) = 0", "method = verlet | h = 0.05", "well"},
      {CONVECTION "eps = 1e-4", "method = gam(3) | steps = 21", "not well"},
      {CONVECTION "eps = 1e-4", "method = gam(3) | step = hybrid", "well"},
      {REACTION "eps = 1e-6", NULL, "well"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoConditioning) problem = measure(cases[i].mathematics);
    g_autoptr(UovoRun) run = fixture_solve(cases[i].mathematics, cases[i].keys);
    g_autoptr(UovoConditioning) own = uovo_conditioning_discrete(run, NULL);
    g_autofree char *words = uovo_conditioning_explain_run(problem, own);
    g_test_message("%s", words);
    g_assert_true(own->complete);
    g_assert_true(g_str_has_prefix(words, cases[i].words));
    g_assert_cmpint(uovo_conditioning_compare(problem, own), ==,
                    cases[i].words[0] == 'w' ? UOVO_REPRESENTATION_GOOD : UOVO_REPRESENTATION_POOR);
  }
}

static void test_verdicts(void)
{
  static const struct {
    const char *mathematics;
    UovoVerdict verdict;
    const char *words;
  } cases[] = {
      {"x'' = -x\nx(0) = 1\nx'(0) = 0", UOVO_VERDICT_NOT_STIFF, "Not stiff"},
      {"x'' = -1e4*x\nx(0) = 1\nx'(0) = 0", UOVO_VERDICT_OSCILLATORY, "Oscillatory"},
      {"x'' = -sin(x)\nx(0) = 2\nx'(0) = 0\nt in [0, 100]", UOVO_VERDICT_OSCILLATORY,
       "Oscillatory"},
      {"y' = y*(1 - y)\ny(0) = 0.01\nt in [0, 20]", UOVO_VERDICT_NOT_STIFF, "Not stiff"},
      {"y' = -y\ny(0) = 1\nt in [0, 100]", UOVO_VERDICT_STIFF, "Mildly stiff"},
      {"y' = y^2 - y^3\ny(0) = 1e-4\nt in [0, 2e4]", UOVO_VERDICT_STIFF, "brief peak"},
      {VAN_DER_POL "mu = 10", UOVO_VERDICT_STIFF, "Stiff: σ = 599"},
      {VAN_DER_POL "mu = 1000", UOVO_VERDICT_STIFF, "Stiff: σ = 6×10⁶"},
      {ROBERTSON "t in [0, 40]", UOVO_VERDICT_STIFF, "Stiff"},
      {LORENZ "t in [0, 35]", UOVO_VERDICT_ILL_CONDITIONED, "exponentially"},
      {"y'' = -exp(y)\ny(0) = 0\ny(1) = 0", UOVO_VERDICT_NOT_STIFF, "Not stiff"},
      {CONVECTION "eps = 1e-6", UOVO_VERDICT_STIFF, "Stiff"},
      {RESONANT "eps = 0.02", UOVO_VERDICT_ILL_CONDITIONED, "κ₂"},
      {RESONANT "eps = 1e-4", UOVO_VERDICT_ILL_CONDITIONED, "Ill conditioned"},
      {"y'' = -y\ny(0) = 0\ny(pi) = 1", UOVO_VERDICT_ILL_CONDITIONED, "Ill conditioned"},
      {"y'' = -4*exp(y)\ny(0) = 0\ny(1) = 0", UOVO_VERDICT_UNKNOWN, "unknown"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoConditioning) found = measure(cases[i].mathematics);
    g_autofree char *words = uovo_conditioning_explain(found);
    g_test_message("%s", words);
    g_assert_cmpint(uovo_conditioning_verdict(found), ==, cases[i].verdict);
    g_assert_nonnull(strstr(words, cases[i].words));
  }
}

static void test_cut_short(void)
{
  g_autoptr(UovoConditioning) blown = measure("y' = y^2\ny(0) = 1\nt in [0, 2]");
  g_assert_false(blown->complete);
  g_assert_cmpfloat_with_epsilon(blown->t_end, 1, 1e-3);

  g_autoptr(UovoConditioning) chaos = measure(LORENZ "t in [0, 1e4]");
  g_assert_nonnull(strstr(chaos->message, "outgrow"));

  g_autoptr(UovoModel) model = fixture_model("x'' = -x\nx(0) = 1\nx'(0) = 0\nt in [0, 1e12]");
  g_autoptr(UovoConditioning) endless =
      uovo_conditioning_continuous(model, &(UovoConditioningOptions){.effort = 0.01});
  g_assert_nonnull(strstr(endless->message, "budget"));
  assert_near(endless->sigma, 1.111);
}

static void cancel(const UovoConditioningOptions *options,
                   G_GNUC_UNUSED const UovoConditioning *so_far)
{
  g_cancellable_cancel(options->cancellable);
}

static void test_cancelled_under_way(void)
{
  g_autoptr(UovoModel) model = fixture_model("x'' = -x\nx(0) = 1\nx'(0) = 0\nt in [0, 1e12]");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  UovoConditioningOptions options = {.cancellable = cancellable, .effort = 1e9, .partial = cancel};
  g_assert_null(uovo_conditioning_continuous(model, &options));
}

static void test_method_built_on_the_energy(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("H(q, p) = p^2/2 - cos(q)\nq(0) = 2\np(0) = 0", "method = equip(2) | h = 0.1");
  g_autoptr(UovoConditioning) own = uovo_conditioning_discrete(run, NULL);
  g_assert_true(isnan(own->sigma));
  g_assert_nonnull(strstr(own->message, "linearised"));
}

/* Kappa from the closed form of the solution, differentiated by its initial value. */
static void test_jumps_set_off_by_states(void)
{
  static const struct {
    const char *mathematics;
    double kappa;
  } cases[] = {
      {"y' = if(y < 1, 1, 3)\ny(0) = 0\nt in [0, 2]", 3},
      {"y' = if(y > -1, 1, 3)\ny(0) = 0\nt in [0, -2]", 3},
      {"y' = 2 + sign(y)\ny(0) = -1\nt in [0, 2]", 3},
      {"y' = floor(y)\ny(0) = 1.5\nt in [0, 1.45]", 4},
      {"y' = if(y < t, 2, 5)\ny(0) = -1\nt in [0, 2]", 4},
      {"y' = if(y < 5*(t < 1), 1, 3)\ny(0) = 0\nt in [0, 2]", 1},
      {"y' = 1 + max(y, 0)\ny(0) = -1\nt in [0, 2]", G_E},
      {"x' = 1\ny' = 4*(x > 1)\nx(0) = 0\ny(0) = 0\nt in [0, 2]", 5},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(UovoConditioning) found = measure(cases[i].mathematics);
    g_assert_true(found->complete);
    g_assert_cmpfloat_with_epsilon(found->kappa, cases[i].kappa, 1e-4);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/conditioning/initial", test_initial);
  g_test_add_func("/conditioning/growing-interval", test_growing_interval);
  g_test_add_func("/conditioning/boundary", test_boundary);
  g_test_add_func("/conditioning/discrete", test_discrete);
  g_test_add_func("/conditioning/well-represented", test_well_represented);
  g_test_add_func("/conditioning/verdicts", test_verdicts);
  g_test_add_func("/conditioning/cut-short", test_cut_short);
  g_test_add_func("/conditioning/cancelled-under-way", test_cancelled_under_way);
  g_test_add_func("/conditioning/method-built-on-the-energy", test_method_built_on_the_energy);
  g_test_add_func("/conditioning/jumps-set-off-by-states", test_jumps_set_off_by_states);
  return g_test_run();
}
