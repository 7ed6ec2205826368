#include "support/fixtures.h"

#include <math.h>

#define HALVING "y[n+2] = 100.5*y[n+1] - 50*y[n]\ny[0] = sqrt(3)\ny[1] = sqrt(3)/2\n"

static double term(const UovoRun *run, int n)
{
  size_t point = uovo_trajectory_locate(run->trajectory, n);

  g_assert_cmpfloat(uovo_trajectory_t(run->trajectory, point), ==, n);
  return uovo_trajectory_y(run->trajectory, point)[0];
}

static void assert_term(const UovoRun *run, int n, double expected, double tolerance)
{
  g_assert_cmpfloat_with_epsilon(term(run, n) / expected, 1, tolerance);
}

/* The sign of the forward values depends on how products are rounded, so only sizes are tested. */
static void test_forward_fails_and_miller_does_not(void)
{
  g_autoptr(UovoRun) forward = fixture_solve(HALVING "n in [0, 20]", "method = forward");
  g_autoptr(UovoRun) ten = fixture_solve(HALVING "n in [0, 10]", "method = miller");
  g_autoptr(UovoRun) twenty = fixture_solve(HALVING "n in [0, 20]", "method = miller");

  g_assert_cmpfloat(fabs(term(forward, 19)), >, 1e18);
  g_assert_cmpuint(uovo_trajectory_length(ten->trajectory), ==, 11);
  assert_term(ten, 9, 3.365997174865298e-3, 1e-13);
  g_assert_cmpfloat(term(ten, 10), ==, 0);
  g_assert_null(ten->note);
  assert_term(twenty, 10, 1.6914558667664814e-3, 1e-13);
  assert_term(twenty, 19, 3.287107e-6, 1e-6);

  /* The zero at N leaves the relative error 200^(n - N). */
  for (int n = 16; n < 19; n++)
    g_assert_cmpfloat_with_epsilon((1 - term(twenty, n) / ldexp(sqrt(3), -n)) * pow(200, 20 - n), 1,
                                   1e-5);
}

static void test_bessel(void)
{
  static const char bessel[] =
      "J[n+1] = 2*n*J[n] - J[n-1]\nJ[0] = 0.7651976865579666\nn in [0, 20]";
  g_autoptr(UovoRun) olver = fixture_solve(bessel, "method = olver | tol = 1e-14");
  g_autoptr(UovoRun) forward = fixture_try(bessel, "method = forward");

  assert_term(olver, 1, 0.4400505857449335, 1e-14);
  assert_term(olver, 20, 3.8735030085e-25, 1e-10);
  g_assert_nonnull(strstr(forward->message, "2 starting values"));
}

/* Weber's function E_n(1), Olver's own example. */
static void test_inhomogeneous(void)
{
  g_autoptr(UovoRun) run = fixture_solve("y[n-1] - 2*n*y[n] + y[n+1] = -(2/pi)*(1 - (-1)^n)\n"
                                         "y[0] = -0.5686566270482879\nn in [0, 10]",
                                         "method = olver | tol = 1e-14");

  assert_term(run, 1, 0.43816243616563694, 1e-14);
  assert_term(run, 10, 0.006502129215969803, 1e-13);
}

static void test_other_orders(void)
{
  /* The integrals of x^n exp(x - 1) over [0, 1]: no condition stays at the start. */
  g_autoptr(UovoRun) first =
      fixture_solve("y[n] = 1 - n*y[n-1]\ny[0] = 1 - 1/e\nn in [0, 25]", "method = olver");
  assert_term(first, 1, 1 / G_E, 1e-12);
  assert_term(first, 25, 0.0370862144, 1e-7);

  /* The roots are 1/3, 3 and 9, and two of the three conditions have to go. */
  g_autoptr(UovoRun) third = fixture_solve("3*y[n+3] = 37*y[n+2] - 93*y[n+1] + 27*y[n]\n"
                                           "y[0] = 1\ny[1] = 1/3\ny[2] = 1/9\nn in [0, 40]",
                                           "method = olver | tol = 1e-12");
  assert_term(third, 40, pow(3, -40), 1e-11);
}

static void test_auto(void)
{
  g_autoptr(UovoRun) slow = fixture_solve(HALVING "n in [0, 20]", "method = auto");
  g_assert_cmpstr(slow->spec.method.method->name, ==, "olver");
  assert_term(slow, 20, sqrt(3) * pow(2, -20), 1e-9);

  g_autoptr(UovoRun) fibonacci =
      fixture_solve("y[n+2] = y[n+1] + y[n]\ny[0] = 0\ny[1] = 1\nn in [0, 50]", "method = auto");
  g_assert_cmpstr(fibonacci->spec.method.method->name, ==, "forward");
  g_assert_cmpfloat(term(fibonacci, 50), ==, 12586269025);

  g_autoptr(UovoRun) ruin =
      fixture_solve("y[n+1] + y[n-1] = 2*y[n]\ny[0] = 0\ny[10] = 1\nn in [0, 10]", "method = auto");
  assert_term(ruin, 3, 0.3, 1e-13);
}

static void test_trouble_is_reported(void)
{
  g_autoptr(UovoRun) dominant =
      fixture_solve("y[n+2] = y[n+1] + y[n]\ny[0] = 1\ny[1] = 1\nn in [0, 20]", "method = miller");
  g_assert_nonnull(strstr(dominant->note, "not the solution"));

  g_autoptr(UovoRun) waves =
      fixture_try("y[n+2] = 2*cos(1)*y[n+1] - y[n]\ny[0] = 1\nn in [0, 20]", "method = olver");
  g_assert_nonnull(strstr(waves->message, "do not settle"));

  g_autoptr(UovoRun) singular =
      fixture_try("(n - 3)*y[n+1] = y[n]\ny[0] = 1\nn in [0, 9]", "method = forward");
  g_assert_nonnull(strstr(singular->message, "y[4]"));
  g_assert_cmpuint(uovo_trajectory_length(singular->trajectory), ==, 4);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/recurrence/miller", test_forward_fails_and_miller_does_not);
  g_test_add_func("/recurrence/bessel", test_bessel);
  g_test_add_func("/recurrence/inhomogeneous", test_inhomogeneous);
  g_test_add_func("/recurrence/orders", test_other_orders);
  g_test_add_func("/recurrence/auto", test_auto);
  g_test_add_func("/recurrence/trouble", test_trouble_is_reported);
  return g_test_run();
}
