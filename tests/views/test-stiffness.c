/* The views stiffness, conditioning, sigma-sweep and mesh. */
#include "solve/mesh-history.h"
#include "support/figures.h"
#include "support/groups.h"
#include "support/scenes.h"

#include <math.h>

static const char DECAY[] = "k = 1000 in [1, 1e4]\ny' = -k*y\ny(0) = 1\nt in [0, 1]\n"
                            "[run Coarse]\nmethod = implicit-euler\nsteps = 20\n"
                            "[run Adapted]\nmethod = gam(3)\nstep = conditioning\n";
static const char LAYER[] =
    "1e-4*y'' + y' = 0\ny(0) = 0\ny(1) = 1\n[run A]\nmethod = gam(5)\nstep = hybrid\n";

static UovoPoint last_point(const UovoFigure *figure, const char *label)
{
  const UovoLayer *layer = uovo_plot_find_layer(uovo_figure_plot(figure, 0), label);
  g_assert_nonnull(layer);
  return uovo_layer_points(layer)[uovo_layer_length(layer) - 1];
}

static void test_ratio(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY);
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "stiffness", "eigenvalues = true");
  g_assert_cmpfloat_with_epsilon(last_point(figure, "The problem").y, 1000, 5);
  g_assert_cmpfloat_with_epsilon(last_point(figure, scene->runs[0].label).y, 1 / 0.051, 0.1);
  g_assert_cmpfloat(last_point(figure, "Ratio of eigenvalues").y, ==, 1);
  g_assert_true(uovo_figure_plot(figure, 0)->x.log);
  g_assert_false(uovo_figure_plot(figure, 0)->no_legend);
  assert_figure_says(figure, "Stiff: σ = 1000");
  assert_figure_says(figure, ": not well represented");
  assert_figure_says(figure, ": well represented");

  g_autoptr(UovoFigure) plain =
      fixture_figure(scene, "stiffness", "runs = false | time-axis = linear");
  g_assert_null(uovo_plot_find_layer(uovo_figure_plot(plain, 0), scene->runs[0].label));
  g_assert_false(uovo_figure_plot(plain, 0)->x.log);
}

static void test_oscillation(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = 20y\ny' = -20x\nx(0) = 1\ny(0) = 0\nt in [0, 2pi]");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "stiffness", "eigenvalues = true");
  g_assert_cmpfloat_with_epsilon(last_point(figure, "Oscillatory variant").y, 40 * G_PI, 2);
  assert_figure_says(figure, "no ratio");
}

static void test_area(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY);
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "conditioning", NULL);
  const UovoLayer *shaded =
      uovo_plot_find_layer(uovo_figure_plot(figure, 0), "Mean $gamma$ = 0.001");
  const UovoPoint *points = uovo_layer_points(shaded);
  double area = 0;
  for (size_t i = 1; i < uovo_layer_length(shaded); i++)
    area += (points[i].x - points[i - 1].x) * (points[i].y + points[i - 1].y) / 2;
  g_assert_cmpfloat_with_epsilon(area, 1e-3, 1e-5);
  g_assert_cmpfloat_with_epsilon(uovo_figure_plot(figure, 1)->x.range[1], 6e-3, 1e-3);
}

/* Both of its conditions are equally bad. */
static void test_same_perturbation(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("y'' = -3*exp(y)\ny(0) = 0\ny(1) = 0\n[run A]\nmethod "
                                             "= gam(4)\nsteps = 20\n[run B]\nmethod = auto\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "conditioning", NULL);
  g_assert_null(uovo_figure_plot(figure, 1));
  for (size_t i = 0; i < scene->n_runs; i++)
    g_assert_cmpfloat_with_epsilon(last_point(figure, scene->runs[i].label).y,
                                   last_point(figure, "The problem").y, 0.01);
}

static void test_sweep(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY);
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "sigma-sweep", "parts = true");
  const UovoLayer *line = uovo_plot_find_layer(uovo_figure_plot(figure, 0), "$sigma$");
  g_assert_cmpuint(uovo_layer_length(line), ==, 33);
  for (size_t i = 0; i < uovo_layer_length(line); i++) {
    UovoPoint point = uovo_layer_points(line)[i];
    g_assert_cmpfloat_with_epsilon(point.y, -point.x / expm1(-point.x), 0.01 * point.y);
  }
  g_assert_cmpfloat_with_epsilon(last_point(figure, "$gamma$").y, 1e-4, 1e-6);
}

static void test_no_solution(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("c = 4 in [0, 5]\ny'' = -c*exp(y)\ny(0) = 0\ny(1) = 0");
  static const char *const views[] = {"stiffness", "conditioning", "mesh", "sigma-sweep"};
  for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, views[i], NULL);
    assert_figure_says(figure, "no solution");
  }
}

static void test_passes(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(LAYER);
  size_t passes = uovo_mesh_history_length(scene->runs[0].run->meshes);
  g_autoptr(UovoFigure) last = fixture_figure(scene, "mesh", NULL);
  g_autofree char *words = g_strdup_printf("pass %zu of %zu: %zu points", passes, passes,
                                           scene->runs[0].run->statistics.steps + 1);
  assert_figure_says(last, words);

  g_autoptr(UovoGroup) pane = fixture_group("pane", NULL);
  UovoGesture click = {.kind = UOVO_GESTURE_CLICK, .x = 0.5, .y = 1.2};
  g_assert_true(uovo_view_find("mesh", NULL)->react(scene, &click, NULL, pane));
  g_assert_cmpstr(uovo_group_get(pane, "pass"), ==, "1");
  g_autoptr(UovoFigure) first = fixture_figure(scene, "mesh", "pass = 1");
  assert_figure_says(first, ": 26 points");
  g_assert_nonnull(uovo_plot_find_layer(uovo_figure_plot(first, first->plots->len - 1),
                                        "Monitor: conditioning"));
}

static void test_marched_mesh(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY);
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "mesh", "run = Coarse");
  assert_figure_says(figure, "21 points");
  g_autoptr(UovoFigure) opened = fixture_figure(scene, "mesh", "run = Adapted | log = true");
  g_assert_true(uovo_figure_plot(opened, 0)->x.log);
  g_assert_cmpfloat(uovo_figure_plot(opened, 0)->x.range[0], <, 1e-4);
}

static void test_larger_perturbations_are_named(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = x\ny' = -100*y\nx(0) = y(0) = 1\nt in [0, 20]\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "conditioning", NULL);
  assert_figure_says(figure, "Others grow far larger");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/stiffness/ratio", test_ratio);
  g_test_add_func("/stiffness/oscillation", test_oscillation);
  g_test_add_func("/stiffness/area", test_area);
  g_test_add_func("/stiffness/same-perturbation", test_same_perturbation);
  g_test_add_func("/stiffness/sweep", test_sweep);
  g_test_add_func("/stiffness/no-solution", test_no_solution);
  g_test_add_func("/stiffness/passes", test_passes);
  g_test_add_func("/stiffness/marched-mesh", test_marched_mesh);
  g_test_add_func("/stiffness/larger-perturbations-are-named", test_larger_perturbations_are_named);
  return g_test_run();
}
