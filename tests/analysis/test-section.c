#include "config.h"

#include "analysis/section.h"
#include "support/fixtures.h"

#include <math.h>

#define CUBIC "y' = 3*t^2 - 1\ny(-2) = -6\nt in [-2, 2]"

static UovoTrajectory *cut(const char *mathematics, const char *keys, const char *surface,
                           UovoSection section, char **message)
{
  g_autoptr(UovoModel) model = fixture_model(mathematics);
  UovoRunSpec spec = fixture_spec(model, keys);
  g_autoptr(UovoProgram) program =
      surface ? uovo_problem_compile(model->problem, (const char *const[]){surface, NULL}, NULL)
              : NULL;
  section.surface = program;
  section.max_points = section.max_points > 0 ? section.max_points : 1000;
  section.max_steps = section.max_steps > 0 ? section.max_steps : 100000;
  return uovo_section_solve(&section, model, &spec, NULL, NULL, message);
}

/* y = t^3 - t. */
static void test_three_crossings_in_one_step(void)
{
  static const char *const runs[] = {"method = gauss(3) | steps = 1", "method = rk4 | steps = 1",
                                     "method = dopri5", "method = auto",
                                     "method = gauss(3) | h = 1"};
  for (size_t i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_test_message("%s", runs[i]);
    g_autoptr(UovoTrajectory) points = cut(CUBIC, runs[i], "y", (UovoSection){0}, NULL);
    g_assert_cmpuint(uovo_trajectory_length(points), ==, 3);
    for (size_t point = 0; point < 3; point++) {
      g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(points, point), (double)point - 1, 1e-10);
      g_assert_cmpfloat(uovo_trajectory_y(points, point)[1], ==, point == 1 ? -1 : 1);
    }
  }
}

static void test_direction_is_that_of_rising_time(void)
{
  const char *const problems[] = {CUBIC, "y' = 3*t^2 - 1\ny(2) = 6\nt in [2, -2]"};
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++) {
    g_autoptr(UovoTrajectory) points = cut(problems[i], "method = auto", "y",
                                           (UovoSection){.direction = UOVO_CROSSING_DOWN}, NULL);
    g_assert_cmpuint(uovo_trajectory_length(points), ==, 1);
    g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(points, 0), 0, 1e-10);
  }
}

static void test_poles_and_jumps_are_no_crossings(void)
{
  g_autoptr(UovoTrajectory) points = cut("y' = 1\ny(0) = 0\nt in [0, 2]", "method = rk4 | h = 0.3",
                                         "1/(y - 1)", (UovoSection){0}, NULL);
  g_assert_cmpuint(uovo_trajectory_length(points), ==, 0);

  g_autoptr(UovoTrajectory) turns = cut("x' = -y\ny' = x\nx(0) = 1\ny(0) = 0\nt in [0, 20]",
                                        "method = auto", "atan2(y, x)", (UovoSection){0}, NULL);
  g_assert_cmpuint(uovo_trajectory_length(turns), ==, 3);
  g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(turns, 2), 6 * G_PI, 1e-4);
}

static void test_stroboscope(void)
{
  g_autoptr(UovoTrajectory) points =
      cut("y' = cos(t)\ny(0) = 0\nt in [0, 30]", "method = gauss(6) | h = 0.25", NULL,
          (UovoSection){.period = 3, .origin = 1}, NULL);
  g_assert_cmpuint(uovo_trajectory_length(points), ==, 10);
  for (size_t n = 0; n < 10; n++)
    g_assert_cmpfloat_with_epsilon(uovo_trajectory_y(points, n)[0], sin(1 + 3 * (double)n), 1e-11);
}

static void test_limits_keep_the_start_and_say_so(void)
{
  static const char wave[] = "y' = cos(t)\ny(0) = 0\nt in [0, 1000]";
  g_autofree char *by_points = NULL;
  g_autofree char *by_steps = NULL;
  g_autoptr(UovoTrajectory) few =
      cut(wave, "method = rk4 | h = 0.1", "y", (UovoSection){.max_points = 5}, &by_points);
  g_autoptr(UovoTrajectory) brief =
      cut(wave, "method = rk4 | h = 0.1", "y", (UovoSection){.max_steps = 100}, &by_steps);
  g_assert_cmpuint(uovo_trajectory_length(few), ==, 5);
  g_assert_cmpstr(by_points, ==, "Only the first 5 points are shown.");
  g_assert_cmpuint(uovo_trajectory_length(brief), ==, 3);
  g_assert_cmpstr(by_steps, ==, "Only the first 100 steps are shown.");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/section/three-crossings-in-one-step", test_three_crossings_in_one_step);
  g_test_add_func("/section/direction-is-that-of-rising-time",
                  test_direction_is_that_of_rising_time);
  g_test_add_func("/section/poles-and-jumps-are-no-crossings",
                  test_poles_and_jumps_are_no_crossings);
  g_test_add_func("/section/stroboscope", test_stroboscope);
  g_test_add_func("/section/limits-keep-the-start-and-say-so",
                  test_limits_keep_the_start_and_say_so);
  return g_test_run();
}
