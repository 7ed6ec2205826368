#include "support/figures.h"
#include "support/scenes.h"

#include <math.h>

#define DECAY "y' = -25*y\ny(0) = 1\nt in [0, 1]\n"

/* By the winding number of the first fill. */
static bool is_shaded(const UovoFigure *figure, double x, double y)
{
  const UovoLayer *fill = NULL;
  int winding = 0;

  for (size_t i = 0; fill == NULL || fill->kind != UOVO_LAYER_FILL; i++)
    fill = uovo_plot_layer(uovo_figure_plot(figure, 0), i);
  const UovoPoint *points = uovo_layer_points(fill);
  for (size_t i = 0, start = 0; i < uovo_layer_length(fill); i++) {
    if (isnan(points[i].x)) {
      start = i + 1;
      continue;
    }
    bool closes = i + 1 == uovo_layer_length(fill) || isnan(points[i + 1].x);
    UovoPoint a = points[i];
    UovoPoint b = points[closes ? start : i + 1];
    if ((a.y <= y) != (b.y <= y) && a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) > x)
      winding += b.y > a.y ? 1 : -1;
  }
  return winding != 0;
}

static void test_euler_disc_and_spectrum(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY "[run]\nmethod = euler\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "stability", NULL);
  const UovoPlot *plot = uovo_figure_plot(figure, 0);
  size_t marks = 0;

  g_assert_true(plot->equal_scales);
  g_assert_true(is_shaded(figure, -1.69, 0.69));
  g_assert_false(is_shaded(figure, -1.72, 0.72));
  for (size_t i = 0; i < plot->layers->len; i++) {
    const UovoLayer *layer = uovo_plot_layer(plot, i);
    for (size_t j = 0; layer->kind == UOVO_LAYER_MARKERS && j < uovo_layer_length(layer); j++) {
      g_assert_cmpfloat_with_epsilon(uovo_layer_points(layer)[j].x, -2.5, 1e-12);
      marks++;
    }
  }
  g_assert_cmpuint(marks, >=, 10);
  assert_figure_says(figure, "outside the region");
}

/* BDF(4) is stable at h lambda = 6i, but not at the 3i of a last half step. */
static void test_remainder_raises_no_alarm(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("x' = -x - 30*y\ny' = 30*x - y\nx(0) = 1\ny(0) = 0\n"
                                             "t in [0, 2.5]\n[run]\nmethod = bdf(4)\nh = 0.2\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "stability", NULL);
  g_assert_cmpuint(scene->runs[0].run->statistics.steps, ==, 13);
  g_assert_cmpuint(figure->notes->len, ==, 0);
}

static void test_split_decides_the_region(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene(DECAY "[run A]\nmethod = lmm(-1, 0, 1; 0, 2, 0; 2)\nh = 0.1\n"
                          "[run B]\nmethod = lmm(-1, 0, 1; 0, 2, 0; 1)\nh = 0.1\n");
  g_autoptr(UovoFigure) initial = fixture_figure(scene, "stability", "run = A");
  g_autoptr(UovoFigure) boundary = fixture_figure(scene, "stability", "run = B");
  g_autoptr(UovoFigure) far =
      fixture_figure(scene, "stability", "run = B | x-range = -900, -800 | y-range = 0, 100");

  g_assert_false(is_shaded(initial, -0.5, 0.3));
  g_assert_true(is_shaded(boundary, -0.5, 0.3));
  /* The product of the roots is -1, so off the segment [-i, i] one is inside and one outside. */
  g_assert_true(is_shaded(boundary, 0.5, 0.3));
  g_assert_false(is_shaded(initial, 0.5, 0.3));
  g_assert_true(is_shaded(far, -850, 50));
}

/* Of order 4, so the star has 5 fingers; exp(q) - R(q) = q^5/120 + ... says where they point. */
static void test_order_star(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY "[run]\nmethod = rk4\nh = 0.01\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "stability", "show = star");

  for (int i = 0; i < 10; i++)
    g_assert_cmpint(is_shaded(figure, 0.5 * cos(i * G_PI / 5), 0.5 * sin(i * G_PI / 5) + 1e-3), ==,
                    i % 2 == 1);
}

static void test_dragging_q(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(DECAY "[run]\nmethod = gbdf(6)\nh = 0.1\n");
  g_autoptr(UovoFigure) left = fixture_figure(scene, "roots", "q = -1, 2");
  g_autoptr(UovoFigure) right = fixture_figure(scene, "roots", "q = 0.3, 0");
  g_autoptr(UovoFigure) origin = fixture_figure(scene, "roots", "q = 0, 0");
  g_autoptr(UovoFigure) formulas = fixture_figure(scene, "roots", "q = max(-1, 3/10), 1 - 1");
  g_autoptr(UovoGroup) pane = uovo_group_new("pane", "1");
  UovoGesture drag = {UOVO_GESTURE_DRAG, 0, -1.23456, 0.001, {-3, 3}, {-3, 3}};

  assert_figure_says(left, "Stable: 4 inside and 2 outside");
  assert_figure_says(right, "Unstable: 3 inside and 3 outside");
  assert_figure_says(formulas, "Unstable: 3 inside and 3 outside");
  assert_figure_says(origin, "1 on the circle");
  g_assert_true(uovo_view_find("roots", NULL)->react(scene, &drag, NULL, pane));
  g_assert_cmpstr(uovo_group_get(pane, "q"), ==, "-1.23, 0");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/stability/remainder", test_remainder_raises_no_alarm);
  g_test_add_func("/stability/euler", test_euler_disc_and_spectrum);
  g_test_add_func("/stability/split", test_split_decides_the_region);
  g_test_add_func("/stability/star", test_order_star);
  g_test_add_func("/stability/roots", test_dragging_q);
  return g_test_run();
}
