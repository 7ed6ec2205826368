#include "config.h"

#include "support/figures.h"
#include "support/scenes.h"

#include <math.h>
#include <string.h>

#define OSCILLATOR "H(q, p) = (p^2 + q^2)/2\nq(0) = 1\np(0) = 0\n"

static void test_long_steps_draw_the_true_curve(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene(OSCILLATOR "t in [0, -40]\n[run]\nmethod = gauss(12)\nh = 8\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", "show = q");
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "Gauss");
  const UovoPoint *points = uovo_layer_points(line);
  for (size_t i = 1; i < uovo_layer_length(line); i++)
    g_assert_cmpfloat_with_epsilon((points[i - 1].y + points[i].y) / 2,
                                   cos((points[i - 1].x + points[i].x) / 2), 0.02);
  UovoFrame frame = figure_frame(figure);
  g_assert_false(frame.x.log);
  g_assert_true(frame.x.range[0] == -40 && frame.x.range[1] == 0);
}

static void test_blow_up_leaves_the_plot(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = y^2\ny(0) = 1\nt in [0, 2]\nexact y = 1/(1 - t)\n"
                    "[run]\nmethod = dopri5\n[run]\nmethod = euler\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", NULL);
  g_assert_cmpfloat(figure_frame(figure).y.range[1], <, 100);
  g_assert_cmpfloat_with_epsilon(layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Dormand")).x,
                                 1, 1e-3);
  g_assert_cmpfloat(layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Exact")).x, <=, 1);
  assert_figure_says(figure, "Dormand–Prince failed.");

  g_autoptr(UovoFigure) errors = fixture_figure(scene, "error", NULL);
  g_assert_cmpfloat(layer_end(figure_layer(errors, 0, UOVO_LAYER_LINE, "Euler")).x, <=, 1);
  assert_figure_says(errors, "blows up at t = 1.");
}

static void test_wild_steps_stay_out_of_the_plot(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = y^2\ny(0) = 1\nt in [0, 2]\n[run]\nmethod = rk4\nh = 0.01\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", NULL);
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "RK4");
  g_assert_cmpfloat(layer_end(line).x, >, 1);
  for (size_t i = 1; i < uovo_layer_length(line); i++)
    g_assert_false(uovo_layer_points(line)[i].y < uovo_layer_points(line)[i - 1].y);
}

static void test_recurrence_shows_its_signs_on_a_log_axis(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y[n+1] = -y[n]/2\ny[0] = 1\nn in [0, 5]\n[run]\nmethod = forward\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", "log = true");
  const UovoLayer *layer = NULL;
  size_t marks = 0;
  for (size_t i = 0; (layer = uovo_plot_layer(uovo_figure_plot(figure, 0), i)); i++) {
    for (size_t j = 0; layer->kind == UOVO_LAYER_MARKERS && j < uovo_layer_length(layer); j++) {
      UovoPoint point = uovo_layer_points(layer)[j];
      g_assert_cmpfloat(point.y, ==, exp2(-point.x));
      g_assert_cmpint((layer->flags & UOVO_LAYER_HOLLOW) != 0, ==, (int)point.x % 2);
      marks++;
    }
  }
  g_assert_cmpuint(marks, ==, 6);
  assert_figure_says(figure, "negative");
}

/* Each step of Euler's method multiplies H by 1 + h^2. */
static void test_drift_of_euler(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(OSCILLATOR "[run]\nmethod = euler\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "drift", "log = false");
  g_assert_cmpfloat_with_epsilon(layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Euler")).y,
                                 (pow(1.01, 100) - 1) / 2, 1e-12);
}

static void test_drift_is_round_off_at_any_zoom(void)
{
  static const char *const zooms[] = {NULL, "x-range = 1.01, 1.2", "x-range = 0, 2 | log = false"};
  g_autoptr(UovoScene) scene = fixture_scene(
      "H(q, p) = p^2/2 + q^4/4\nq(0) = 1.3\np(0) = 0.2\n[run]\nmethod = hbvm(4,2)\nh = 0.25\n");
  for (size_t i = 0; i < G_N_ELEMENTS(zooms); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, "drift", zooms[i]);
    const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "HBVM");
    g_assert_true(i > 0 || uovo_layer_length(line) > 5);
    for (size_t point = 0; point < uovo_layer_length(line); point++)
      g_assert_cmpfloat(fabs(uovo_layer_points(line)[point].y), <, 1e-14);
    UovoScale y = figure_frame(figure).y;
    g_assert_true(!y.log || (y.range[1] > 1e4 * y.range[0] && y.range[1] < 1e-9));
  }
}

static void test_drift_of_zero_on_a_log_axis(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(
      "H(q, p) = p^2/8\nq(0) = 0\np(0) = 1\nt in [0, 2]\n[run]\nmethod = rk4\nh = 0.5\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "drift", NULL);
  UovoFrame frame = figure_frame(figure);
  g_assert_true(frame.x.range[0] == 0 && frame.x.range[1] == 2);
  g_assert_true(frame.y.range[0] < 1e-16 && frame.y.range[1] > 1e-15 && frame.y.range[1] < 1e-9);
  assert_figure_says(figure, "is exactly 0");
}

/* The midpoint rule turns by 2 atan(h/2) in each step. */
static void test_every_truth_gives_the_same_error(void)
{
  static const char *const truths[] = {"against = exact", "against = period",
                                       "against = reference"};
  g_autoptr(UovoScene) scene =
      fixture_scene(OSCILLATOR "exact q = cos(t)\nexact p = -sin(t)\nperiod 2*pi\nt in [0, 6*pi]\n"
                               "[run]\nmethod = midpoint\nsteps = 300\n");
  double lag = 6 * G_PI - 600 * atan(G_PI / 100);
  for (size_t i = 0; i < G_N_ELEMENTS(truths); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, "error", truths[i]);
    g_assert_cmpfloat_with_epsilon(
        layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Midpoint")).y, sin(lag), 1e-11);
  }
  g_autoptr(UovoFigure) guided = fixture_figure(scene, "error", "scale = log-log");
  g_assert_cmpfloat(figure_layer(guided, 0, UOVO_LAYER_GUIDE, "$∝ t$")->slope, ==, 1);
  g_assert_cmpfloat(figure_layer(guided, 0, UOVO_LAYER_GUIDE, "$∝ t^2$")->slope, ==, 2);
}

static void test_steps_show_the_short_last_one(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = -y\ny(0) = 1\nt in [0, 1]\n[run]\nmethod = rk4\nh = 0.3\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "steps", NULL);
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "RK4");
  g_assert_cmpfloat_with_epsilon(uovo_layer_points(line)[0].y, 0.3, 1e-15);
  g_assert_cmpfloat_with_epsilon(layer_end(line).y, 0.1, 1e-15);
  g_assert_cmpfloat(layer_end(line).x, ==, 1);
}

static void test_bad_options_are_named(void)
{
  static const char *const cases[][3] = {
      {"solution", "show = q, speed", "speed"},  {"error", "against = exact", "no line “exact"},
      {"phase", "x = angle", "angle"},           {"poincare", "period = -1", "above 0"},
      {"order", "until = -1", "past the start"}, {"area", "radius = 0", "above 0"},
      {"roots", "q = 1", "real and imaginary"},  {"field", NULL, "first order"},
  };
  g_autoptr(UovoScene) scene = fixture_scene(OSCILLATOR);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *message = fixture_refusal(scene, cases[i][0], cases[i][1]);
    g_assert_nonnull(strstr(message, cases[i][2]));
  }
}

static void test_runs_of_one_method_go_by_their_names(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("y' = -y\ny(0) = 1\nt in [0, 1]\n"
                                             "[run Coarse]\nmethod = euler\nh = 0.5\n"
                                             "[run 2]\nmethod = euler\nh = 0.1\n"
                                             "[run Alone]\nmethod = rk4\nh = 0.1\n");
  g_assert_cmpstr(scene->runs[0].label, ==, "Coarse");
  g_assert_cmpstr(scene->runs[1].label, ==, "Euler, h = 0.1");
  g_assert_cmpstr(scene->runs[2].label, ==, "RK4");
}

static void test_what_is_no_number_is_not_called_zero(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = 1\ny' = cos(t) - cos(x)\nx(0) = 0\ny(0) = 0\nexact y = 0\n"
                    "invariant L = sqrt(0.05 - x)\n[run]\nmethod = midpoint\nh = 0.1\n");
  g_autoptr(UovoFigure) drift = fixture_figure(scene, "drift", NULL);
  g_autoptr(UovoFigure) unknown = fixture_figure(scene, "error", "of = x");
  assert_figure_says(drift, "is not a number");
  assert_figure_says(unknown, "Error in x is not a number");

  g_autoptr(UovoScene) decay =
      fixture_scene("y' = -y\ny(0) = 1\nexact y = 0\n[run]\nmethod = rk4\nh = 0.1\n");
  g_autoptr(UovoFigure) relative = fixture_figure(decay, "error", "relative = true");
  assert_figure_says(relative, "Relative error is not a number");
}

static void test_different_methods_never_share_a_label(void)
{
  static const char *const views[] = {"order", "stability", "stiffness", "mesh"};
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = -y\ny(0) = 1\nt in [0, 1]\n"
                    "[run $1 or $2]\nmethod = rk(0, 0; 1, 0; 0.5, 0.5)\nh = 0.1\n"
                    "[run Runge]\nmethod = rk(0, 0; 0.5, 0; 0, 1)\nh = 0.1\n");
  for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, views[i], NULL);
    assert_figure_says(figure, "$1 or $2");
    if (!g_str_equal(views[i], "mesh"))
      assert_figure_says(figure, "; Runge");
  }

  g_autoptr(UovoScene) blocks =
      fixture_scene("y' = -y\ny(0) = 1\n[run Short]\nmethod = gbdf(4)\nh = 0.1\nblock = 4\n"
                    "[run Long]\nmethod = gbdf(4)\nh = 0.1\nblock = 20\n");
  g_autoptr(UovoFigure) regions = fixture_figure(blocks, "stability", "show = block");
  assert_figure_says(regions, "Short, whole block; Long, whole block");
}

/* Doubling is exact, until 2^1024 overflows. */
static void test_exact_run_that_fails_keeps_its_axis(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y[n+1] = 2*y[n]\ny[0] = 1\nn in [0, 1200]\nexact y = 2^n\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "error", NULL);
  g_assert_cmpfloat(figure_frame(figure).x.range[1], ==, 1023);
}

static void test_first_wild_step_does_not_dip(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = y^2\ny(0) = 1\nt in [0, 2]\n[run]\nmethod = rk4\nh = 0.05\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", NULL);
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "RK4");
  for (size_t i = 1; i < uovo_layer_length(line); i++)
    g_assert_false(uovo_layer_points(line)[i].y < uovo_layer_points(line)[i - 1].y);
}

/* Each method multiplies y by a number between 0 and 1 in every step. */
static void test_steady_decay_does_not_swing(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("y' = -50*y\ny(0) = 1\nt in [0, 2.2]\n"
                                             "[run]\nmethod = rk4\nh = 0.055\n"
                                             "[run]\nmethod = gauss(2)\nh = 1.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", NULL);
  for (size_t run = 0; run < scene->n_runs; run++) {
    const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, scene->runs[run].label);
    for (size_t i = 1; i < uovo_layer_length(line); i++)
      g_assert_cmpfloat(uovo_layer_points(line)[i].y, <, uovo_layer_points(line)[i - 1].y + 0.01);
  }
}

static void test_true_corners_keep_their_arcs(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(
      "y' = mod(t, 1) - 1/2\ny(0) = 0\nt in [0, 4]\n[run]\nmethod = gauss(2)\nh = 1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", NULL);
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "Gauss");
  g_assert_cmpuint(uovo_layer_length(line), >, 40);
  for (size_t i = 0; i < uovo_layer_length(line); i++) {
    double s = fmod(uovo_layer_points(line)[i].x, 1);
    g_assert_cmpfloat_with_epsilon(uovo_layer_points(line)[i].y, s * (s - 1) / 2, 1e-12);
  }
}

static void test_every_pole_of_a_formula_shows(void)
{
  static const char *const options[] = {"show = p/q", "show = p/q | y-range = -9, 9"};
  g_autoptr(UovoScene) scene = fixture_scene(OSCILLATOR "t in [0, 10]\n");
  for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, "solution", options[i]);
    const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, NULL);
    const UovoPoint *points = uovo_layer_points(line);
    size_t gaps = 0;
    for (size_t point = 1; point < uovo_layer_length(line); point++) {
      gaps += isnan(points[point].y) != 0;
      g_assert_false(points[point].y > points[point - 1].y);
    }
    g_assert_cmpuint(gaps, ==, 3);
    g_assert_cmpfloat(figure_frame(figure).y.range[1], <, 50);
  }

  g_autoptr(UovoFigure) even = fixture_figure(scene, "solution", "show = 1/q^2");
  g_assert_cmpfloat(figure_frame(even).y.range[1], <, 1000);
  g_autoptr(UovoFigure) peak = fixture_figure(scene, "solution", "show = 1/(q^2 + 1e-6)");
  const UovoLayer *line = figure_layer(peak, 0, UOVO_LAYER_LINE, NULL);
  size_t peaks = 0;
  for (size_t i = 1; i < uovo_layer_length(line); i++)
    peaks += uovo_layer_points(line)[i - 1].y < 0.9e6 && uovo_layer_points(line)[i].y >= 0.9e6;
  g_assert_cmpuint(peaks, ==, 3);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/curves/long-steps-draw-the-true-curve", test_long_steps_draw_the_true_curve);
  g_test_add_func("/curves/blow-up-leaves-the-plot", test_blow_up_leaves_the_plot);
  g_test_add_func("/curves/recurrence-shows-its-signs-on-a-log-axis",
                  test_recurrence_shows_its_signs_on_a_log_axis);
  g_test_add_func("/curves/drift-of-euler", test_drift_of_euler);
  g_test_add_func("/curves/drift-is-round-off-at-any-zoom", test_drift_is_round_off_at_any_zoom);
  g_test_add_func("/curves/drift-of-zero-on-a-log-axis", test_drift_of_zero_on_a_log_axis);
  g_test_add_func("/curves/every-truth-gives-the-same-error",
                  test_every_truth_gives_the_same_error);
  g_test_add_func("/curves/steps-show-the-short-last-one", test_steps_show_the_short_last_one);
  g_test_add_func("/curves/bad-options-are-named", test_bad_options_are_named);
  g_test_add_func("/curves/wild-steps-stay-out-of-the-plot", test_wild_steps_stay_out_of_the_plot);
  g_test_add_func("/curves/names", test_runs_of_one_method_go_by_their_names);
  g_test_add_func("/curves/no-number-is-not-zero", test_what_is_no_number_is_not_called_zero);
  g_test_add_func("/curves/different-methods-never-share-a-label",
                  test_different_methods_never_share_a_label);
  g_test_add_func("/curves/exact-run-that-fails-keeps-its-axis",
                  test_exact_run_that_fails_keeps_its_axis);
  g_test_add_func("/curves/first-wild-step-does-not-dip", test_first_wild_step_does_not_dip);
  g_test_add_func("/curves/steady-decay-does-not-swing", test_steady_decay_does_not_swing);
  g_test_add_func("/curves/true-corners-keep-their-arcs", test_true_corners_keep_their_arcs);
  g_test_add_func("/curves/every-pole-of-a-formula-shows", test_every_pole_of_a_formula_shows);
  return g_test_run();
}
