#include "config.h"

#include "analysis/reference.h"
#include "support/fixtures.h"

#include <math.h>

static void test_accurate_between_its_mesh_points(void)
{
  static const char *const problems[] = {
      "y' = -2*t*y^2\ny(0) = 1\nt in [0, 20]\nexact y = 1/(1 + t^2)",
      "y'' = -y\ny(0) = 1\ny'(0) = 0\nt in [0, -50]\nexact y = cos(t)",
      "y' = -1e6*(y - cos(t)) - sin(t)\ny(0) = 1\nt in [0, 10]\nexact y = cos(t)",
      "y' = abs(t - 1)\ny(0) = 0\nt in [0, 3]\nexact y = ((t - 1)*abs(t - 1) + 1)/2",
      "y'' = 100*y\ny(0) = 1\ny(1) = exp(-10)\nexact y = exp(-10*t)",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++) {
    g_test_message("%s", problems[i]);
    g_autoptr(UovoModel) model = fixture_model(problems[i]);
    g_autoptr(UovoEvaluator) exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1);
    g_autoptr(UovoRun) run = uovo_reference_solve(model, NULL);
    for (int sample = 0; sample < 997; sample++) {
      double t = model->t1 * sample / 997;
      double y[2];
      g_assert_true(uovo_trajectory_at(run->trajectory, t, y));
      g_assert_cmpfloat(fabs(y[0] - uovo_evaluator_at(exact, t, NULL)[0]), <,
                        model->y0 ? 1e-12 : 1e-10);
    }
  }
}

static double pole_of(const char *solution, double end)
{
  g_autofree char *text =
      g_strdup_printf("y' = 0\ny(0) = 1\nt in [0, %g]\nexact y = %s", end, solution);
  g_autoptr(UovoModel) model = fixture_model(text);
  return uovo_reference_pole(model);
}

static void test_poles_are_told_from_peaks(void)
{
  g_assert_cmpfloat_with_epsilon(pole_of("1/(1 - t)", 2), 1, 1e-9);
  g_assert_cmpfloat_with_epsilon(pole_of("1/(1 - t)^2", 7), 1, 1e-9);
  g_assert_cmpfloat_with_epsilon(pole_of("1/sqrt(1 - 2*t)", 3), 0.5, 1e-9);
  g_assert_cmpfloat_with_epsilon(pole_of("tan(t)", -10), -G_PI_2, 1e-9);
  g_assert_true(isnan(pole_of("1/(1e-12 + (t - 1)^2)", 3)));
  g_assert_true(isnan(pole_of("exp(t)*sin(9*t)", 50)));
  g_assert_true(isnan(pole_of("if(t < 1, 0, 100*exp(-t))", 3)));
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/reference/accurate-between-its-mesh-points",
                  test_accurate_between_its_mesh_points);
  g_test_add_func("/reference/poles-are-told-from-peaks", test_poles_are_told_from_peaks);
  return g_test_run();
}
