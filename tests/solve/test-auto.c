/* What `auto` chooses, and that it keeps its tolerance. */
#include "solve/methods.h"
#include "solve/strategies.h"
#include "support/fixtures.h"

#include <math.h>

/* Well conditioned, with solutions of about size 1; most hide something from a spectral step. */
static const char *const known[] = {
    "y' = -y\ny(0) = 1\nexact y = exp(-t)",
    "y' = y*(1 - y)\ny(0) = 0.5\nt in [0, 30]\nexact y = 1/(1 + exp(-t))",
    "x'' = -x\nx(0) = 1\nx'(0) = 0\nt in [0, 1000]\nexact x = cos(t)",
    "y' = -2t*y^2\ny(-10) = 1/101\nt in [-10, 10]\nexact y = 1/(1 + t^2)",
    "y' = cos(t) + 1e-4*cos(300t)\ny(0) = 0\nt in [0, 50]\nexact y = sin(t) + 1e-4*sin(300t)/300",
    "x'' = -x\nz'' = -2500z\nx(0) = 1\nx'(0) = 0\nz(0) = 0\nz'(0) = 1e-5\nt in [0, 50]\n"
    "exact x = cos(t)\nexact z = 1e-5*sin(50t)/50",
    "y' = 50*exp(-(50*(t - 4.3))^2)\ny(0) = 0\nexact y = sqrt(pi)/2*(1 + erf(50*(t - 4.3)))",
    "y' = sqrt(t)\ny(0) = 0\nt in [0, 1]\nexact y = 2/3*t^1.5",
    "x' = 1\ny' = abs(x - 0.37)\nx(0) = 0\ny(0) = 0\nt in [0, 2]\n"
    "exact y = (0.37^2 + (t - 0.37)*abs(t - 0.37))/2",
    "x' = 1\ny' = sign(sin(3x))\nx(0.1) = 0.1\ny(0.1) = 0.1\nt in [0.1, 9]\n"
    "exact y = pi/3 - abs(mod(t, 2pi/3) - pi/3)",
    "y' = -1e4*(y - cos(t)) - sin(t)\ny(0) = 0\nexact y = cos(t) - exp(-1e4*t)",
    "y' = -50*(y - cos(t)) - sin(t)\ny(0) = 1\nt in [0, 100]\nexact y = cos(t)",
    "y' = 1e5*(y - cos(t)) - sin(t)\ny(0) = 1\nt in [0, -10]\nexact y = cos(t)",
    "y' = -1e7*(t > 5)*(y - sin(t)) + cos(t)\ny(0) = 0\nexact y = sin(t)",
    /* Kreiss' rotating modes about a known solution, and Kaps' problem. */
    "c = cos(t)\ns = sin(t)\nu = x - sin(2t)\nv = y - c\na = c*u + s*v\nb = 1e4*(c*v - s*u)\n"
    "x' = s*b - c*a + 2cos(2t)\ny' = -s*a - c*b - s\nx(0) = 0\ny(0) = 1\n"
    "exact x = sin(2t)\nexact y = cos(t)",
    "x' = -(1e8 + 2)*x + 1e8*y^2\ny' = x - y - y^2\nx(0) = 1\ny(0) = 1\n"
    "exact x = exp(-2t)\nexact y = exp(-t)",
    "y'' = -2y'/t - y\ny(0) = 1\ny'(0) = 0\nexact y = sin(t)/t",
};

static void test_tolerance(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
    for (int digits = 3; digits <= 12; digits += 3) {
      g_autofree char *keys = g_strdup_printf("tol = 1e-%d", digits);
      g_autoptr(UovoRun) run = fixture_solve(known[i], keys);
      g_test_message("problem %zu, %s: error %.1e in %zu steps", i, keys, run->error,
                     run->statistics.steps);
      g_assert_cmpfloat(run->error, <, 10 * pow(10, -digits));
    }
}

static void test_spectral_follows_tolerance(void)
{
  static const char *const methods[] = {"gauss(3)", "hbvm(12,3)", "gauss(8)", "hbvm(24,12)"};
  static const char orbit[] = "H(x, y, u, v) = (u^2 + v^2)/2 - 1/sqrt(x^2 + y^2)\n"
                              "x(0) = 0.4\ny(0) = 0\nu(0) = 0\nv(0) = 2\nperiod 2pi\nt in [0, 2pi]";
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++)
    for (int digits = 6; digits <= 12; digits += 3) {
      g_autofree char *keys =
          g_strdup_printf("method = %s | step = spectral | tol = 1e-%d", methods[i], digits);
      g_autoptr(UovoRun) run = fixture_solve(orbit, keys);
      g_assert_cmpfloat(run->error, <, 10 * (double)run->statistics.steps * pow(10, -digits));
      g_assert_cmpuint(run->statistics.steps, <, 600);
    }
}

static void test_hamiltonian(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("H(q, p) = p^2/2 - cos(q)\nq(0) = 3\np(0) = 0\nt in [0, 1000]", "tol = 1e-4");
  g_assert_true(run->spec.method.method == &uovo_method_hbvm);
  g_assert_true(run->spec.strategy == &uovo_strategy_spectral);
  g_assert_cmpfloat(run->drift[0], <, 1e-13);
  g_assert_nonnull(strstr(run->note, "Hamiltonian"));
}

static void test_stiffness_sets_in(void)
{
  g_autoptr(UovoRun) run = fixture_solve("d' = d^2 - d^3\nd(0) = 1e-5\nt in [0, 2e5]",
                                         NULL); /* a flame that lights at t = 1e5 */
  g_assert_true(run->spec.method.method == &uovo_method_radau);
  g_assert_nonnull(strstr(run->note, "turns stiff at t = 1e+05"));
  g_assert_cmpuint(run->statistics.steps, <, 200);
  g_assert_cmpfloat_with_epsilon(fixture_end(run)[0], 1, 1e-8);
}

static void test_stiffness_ends(void)
{
  g_autoptr(UovoRun) run =
      fixture_solve("y' = -1e7*exp(-(t - 20)^2/8)*(y - sin(t)) + cos(t)\ny(0) = 0\nt in [0, 60]\n"
                    "exact y = sin(t)",
                    NULL);
  g_assert_true(run->spec.method.method == &uovo_method_hbvm);
  g_assert_nonnull(strstr(run->note, "stiffness ends"));
  g_assert_cmpuint(run->statistics.steps, <, 300);
  g_assert_cmpfloat(run->error, <, 1e-7);
}

static void test_oscillation_is_not_stiff(void)
{
  g_autoptr(UovoRun) run = fixture_solve("x'' = -1e4*x - 0.1x'\nx(0) = 1\nx'(0) = 0", NULL);
  g_assert_nonnull(strstr(run->note, "No stiffness"));
}

static void test_small_units(void)
{
  g_autoptr(UovoRun) run = fixture_solve(
      "x'' = -100x\nx(0) = 1e-20\nx'(0) = 0\nt in [0, 50]\nexact x = 1e-20*cos(10t)", NULL);
  g_assert_cmpfloat(run->error, <, 1e-26);
}

static void test_given_steps(void)
{
  g_autoptr(UovoRun) stiff = fixture_solve("y' = -1e6*(y - 1)\ny(0) = 0", "h = 0.5");
  g_assert_cmpuint(stiff->statistics.steps, ==, 20);
  g_assert_cmpfloat_with_epsilon(fixture_end(stiff)[0], 1, 1e-12);
  g_autoptr(UovoRun) well =
      fixture_solve("H(q, p) = p^2/2 + q^10\nq(0) = 1\np(0) = 0", "steps = 50");
  g_assert_cmpuint(well->statistics.steps, ==, 50);
  g_assert_cmpfloat(well->drift[0], <, 1e-14);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/auto/tolerance", test_tolerance);
  g_test_add_func("/auto/spectral-follows-tolerance", test_spectral_follows_tolerance);
  g_test_add_func("/auto/hamiltonian", test_hamiltonian);
  g_test_add_func("/auto/stiffness-sets-in", test_stiffness_sets_in);
  g_test_add_func("/auto/stiffness-ends", test_stiffness_ends);
  g_test_add_func("/auto/oscillation-is-not-stiff", test_oscillation_is_not_stiff);
  g_test_add_func("/auto/small-units", test_small_units);
  g_test_add_func("/auto/given-steps", test_given_steps);
  return g_test_run();
}
