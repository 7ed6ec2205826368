#include "solve/trajectory-private.h"
#include "support/fixtures.h"

#include <math.h>

/* y = t^3 on [a, b], by the Legendre coefficients of its derivative. */
static void append_cubic(UovoTrajectory *trajectory, double a, double b)
{
  double h = b - a;
  double gamma[] = {a * a + a * b + b * b, sqrt(3) * h * (a + b) / 2, h * h / (2 * sqrt(5))};
  uovo_trajectory_append(trajectory, b, (double[]){b * b * b}, gamma, 3);
}

static void test_dense_output(void)
{
  for (int direction = -1; direction <= 1; direction += 2) {
    g_autoptr(UovoTrajectory) trajectory = uovo_trajectory_new(1);
    uovo_trajectory_append(trajectory, 0, (double[]){0}, NULL, 0);
    for (int i = 0; i < 500; i++)
      append_cubic(trajectory, direction * i / 100.0, direction * (i + 1) / 100.0);
    g_assert_cmpuint(uovo_trajectory_n_pieces(trajectory), >, 1);

    double y = 0;
    for (int i = 0; i <= 700; i++) {
      double t = direction * i / 140.0;
      g_assert_true(uovo_trajectory_at(trajectory, t, &y));
      g_assert_cmpfloat_with_epsilon(y, t * t * t, 1e-12);
    }
    g_assert_false(uovo_trajectory_at(trajectory, direction * 5.001, &y));
    g_assert_false(uovo_trajectory_at(trajectory, direction * -0.001, &y));
    g_assert_cmpuint(uovo_trajectory_locate(trajectory, direction * 0.105), ==, 11);
  }
}

static void test_snapshot_stays(void)
{
  g_autoptr(UovoTrajectory) trajectory = uovo_trajectory_new(1);
  for (int i = 0; i < 10; i++)
    uovo_trajectory_append(trajectory, i, (double[]){2 * i}, NULL, 0);
  g_autoptr(UovoTrajectory) snapshot = uovo_trajectory_snapshot(trajectory);
  for (int i = 10; i < 1000; i++)
    append_cubic(trajectory, i - 1, i);
  g_clear_pointer(&trajectory, uovo_trajectory_unref);

  g_assert_cmpuint(uovo_trajectory_length(snapshot), ==, 10);
  g_assert_cmpuint(uovo_trajectory_piece(snapshot, 0).length, ==, 10);
  double y = 0;
  g_assert_true(uovo_trajectory_at(snapshot, 8.25, &y));
  g_assert_cmpfloat(y, ==, 16.5);
}

/* The window holds several snapshots of a run, and each keeps its own unthinned points alive. */
static void test_thinned_run_stays_small(void)
{
  const size_t budget = (size_t)16 << 20;
  const int steps = 1000000;
  g_autoptr(UovoModel) model = fixture_model("y' = 3*t^2\ny(0) = 0\nt in [0, 1e6]");
  g_autoptr(UovoTrajectory) trajectory = uovo_trajectory_new(1);
  uovo_trajectory_allow_thinning(trajectory, model);
  uovo_trajectory_set_budget(trajectory, budget);
  g_autoptr(UovoTrajectory) snapshot = NULL;
  size_t most = 0;
  for (int i = 0; i <= steps; i++) {
    append_cubic(trajectory, i - 1, i);
    if (uovo_trajectory_is_thinned(trajectory))
      most = MAX(most, uovo_trajectory_bytes(trajectory));
    if (i == steps / 2)
      snapshot = uovo_trajectory_snapshot(trajectory);
  }
  g_assert_true(uovo_trajectory_is_thinned(snapshot));
  g_assert_cmpuint(most, <, budget / 8);
  for (size_t i = 0; i < uovo_trajectory_length(snapshot); i++) {
    double t = uovo_trajectory_t(snapshot, i);
    g_assert_cmpfloat(t, <=, 0.5 * steps);
    g_assert_cmpfloat(uovo_trajectory_y(snapshot, i)[0], ==, t * t * t);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/trajectory/dense-output", test_dense_output);
  g_test_add_func("/trajectory/snapshot-stays", test_snapshot_stays);
  g_test_add_func("/trajectory/thinned-run-stays-small", test_thinned_run_stays_small);
  return g_test_run();
}
