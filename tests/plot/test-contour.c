#include "config.h"

#include "plot/contour.h"
#include "plot/figure.h"

#include <math.h>

enum {
  SIDE = 80,
};

static UovoFigure *trace(double (*function)(double x, double y), bool region)
{
  static double values[SIDE * SIDE];
  UovoGrid grid = {SIDE, SIDE, {-2, 2}, {-2, 2}, values};
  for (int j = 0; j < SIDE; j++)
    for (int i = 0; i < SIDE; i++)
      values[j * SIDE + i] = function(-2 + 4.0 * i / (SIDE - 1), -2 + 4.0 * j / (SIDE - 1));
  UovoFigure *figure = uovo_figure_new();
  UovoLayer *layer =
      uovo_plot_add_line(uovo_figure_add_plot(figure, NULL, NULL), UOVO_INK(MUTED), NULL);
  (region ? uovo_layer_append_region : uovo_layer_append_contour)(layer, &grid, 0);
  return figure;
}

/* The length of the curves, or the signed area inside them. */
static double measure(double (*function)(double x, double y), bool area)
{
  g_autoptr(UovoFigure) figure = trace(function, area);
  const UovoLayer *layer = uovo_plot_layer(uovo_figure_plot(figure, 0), 0);
  double sum = 0;
  for (size_t i = 1; i < uovo_layer_length(layer); i++) {
    UovoPoint a = uovo_layer_points(layer)[i - 1];
    UovoPoint b = uovo_layer_points(layer)[i];
    if (!isnan(a.x + b.x))
      sum += area ? (a.x * b.y - a.y * b.x) / 2 : hypot(b.x - a.x, b.y - a.y);
  }
  return fabs(sum);
}

static double ring(double x, double y)
{
  return (hypot(x, y) - 1) * (hypot(x, y) - 1.5);
}

static double cross(double x, double y)
{
  return (x - 0.31) * (y + 0.17);
}

static double pole(double x, double y)
{
  return (y - 1.01) / (x - 0.01);
}

static void test_ring(void)
{
  g_assert_cmpfloat_with_epsilon(measure(ring, false), 5 * G_PI, 0.01);
  g_assert_cmpfloat_with_epsilon(measure(ring, true), 1.25 * G_PI, 0.02);
}

static void test_branches_cross(void)
{
  g_assert_cmpfloat_with_epsilon(measure(cross, false), 8, 0.01);
}

static void test_pole_is_no_curve(void)
{
  g_assert_cmpfloat_with_epsilon(measure(pole, false), 4, 0.2);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/contour/ring", test_ring);
  g_test_add_func("/contour/branches-cross", test_branches_cross);
  g_test_add_func("/contour/pole-is-no-curve", test_pole_is_no_curve);
  return g_test_run();
}
