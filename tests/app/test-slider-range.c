#include "app/slider-range.h"

#include <math.h>

static UovoSliderRange written(double min, double max)
{
  return uovo_slider_range_for(&(UovoParameter){"a", min, min, max, true}, min);
}

static void assert_text(UovoSliderRange range, double position, const char *expected)
{
  g_autofree char *text = uovo_slider_range_text(&range, position);
  g_assert_cmpstr(text, ==, expected);
}

static void test_round_values(void)
{
  assert_text(written(0, 10), 0.31415, "3.14");
  assert_text(written(-1, 1), 0.50001, "0");
  assert_text(written(100, 101), 0.12345, "100.123");
  assert_text(written(0, 0.999), 1, "0.999");
  assert_text(written(0, 0.999), 1.2, "0.999");
  assert_text(written(2, 2), 0.5, "2");
}

static void test_decades(void)
{
  UovoSliderRange wide = written(1e-6, 1);
  g_assert_true(wide.logarithmic);
  g_assert_cmpfloat_with_epsilon(uovo_slider_range_position(&wide, 1e-3), 0.5, 1e-12);
  assert_text(wide, 0.5, "0.001");
  assert_text(written(-1e4, -1), 0.5, "-100");
  g_assert_false(written(0, 1e6).logarithmic);

  g_assert_true(uovo_slider_range_for(&(UovoParameter){"eps", 0.1, 0, 1, false}, 0.1).logarithmic);
  g_assert_false(uovo_slider_range_for(&(UovoParameter){"a", 0.1, 0, 1, false}, 0.1).logarithmic);
  g_assert_false(uovo_slider_range_for(&(UovoParameter){"eps", 0, -1, 1, false}, 0).logarithmic);
}

static void test_values_stay_near_their_positions(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);

  for (int i = 0; i < 2000; i++) {
    double size = pow(10, g_rand_double_range(rand, -200, 200));
    double min = size * g_rand_double_range(rand, -1, 1);
    UovoSliderRange range = written(min, min + size * pow(10, g_rand_double_range(rand, -6, 6)));
    double position = g_rand_double(rand);
    g_autofree char *text = uovo_slider_range_text(&range, position);
    g_assert_cmpfloat_with_epsilon(uovo_slider_range_position(&range, g_ascii_strtod(text, NULL)),
                                   position, 0.01);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/slider-range/round-values", test_round_values);
  g_test_add_func("/slider-range/decades", test_decades);
  g_test_add_func("/slider-range/near-positions", test_values_stay_near_their_positions);
  return g_test_run();
}
