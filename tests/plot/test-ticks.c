#include "config.h"

#include "plot/label.h"
#include "plot/ticks.h"

#include <math.h>

static void assert_numbers(UovoScale scale, double spacing, bool integer, const char *wanted)
{
  g_auto(UovoTicks) ticks = {0};
  uovo_ticks_choose(&ticks, &scale, spacing, integer);
  g_autoptr(GString) numbers = g_string_new(NULL);
  for (guint i = 0; i < ticks.ticks->len; i++) {
    const char *label = g_array_index(ticks.ticks, UovoTick, i).label;
    g_autofree char *text = uovo_label_to_text(label);
    if (label)
      g_string_append_printf(numbers, "%s%s", numbers->len > 0 ? " " : "", text);
  }
  if (ticks.offset)
    g_string_append_printf(numbers, " (%s)", ticks.offset);
  g_assert_cmpstr(numbers->str, ==, wanted);
}

static void test_numbers_are_round(void)
{
  assert_numbers((UovoScale){{-0.23, 0.71}, {0, 500}, false}, 80, false, "−0.2 0 0.2 0.4 0.6");
  assert_numbers((UovoScale){{0, 2}, {0, 500}, false}, 50, true, "0 1 2");
  assert_numbers((UovoScale){{0, 4.2e-9}, {0, 200}, false}, 80, false, "0 2×10^−9 4×10^−9");
  assert_numbers((UovoScale){{1e-16, 2}, {0, 300}, true}, 60, false,
                 "10^−16 10^−12 10^−8 10^−4 10^0");
  assert_numbers((UovoScale){{0.1, 5}, {0, 500}, true}, 60, false, "0.1 0.2 0.5 1 2 5");
}

static void test_narrow_range_has_an_offset(void)
{
  assert_numbers((UovoScale){{1.5 - 1e-10, 1.5 + 2.5e-9}, {0, 300}, false}, 100, false,
                 "0 1×10^−9 2×10^−9 (− 1.5)");
}

static void test_any_range_has_distinct_numbers(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(11);
  for (int trial = 0; trial < 3000; trial++) {
    bool log = g_rand_boolean(random);
    double low = pow(10, g_rand_double_range(random, -200, 200)) * (log || trial % 2 ? 1 : -1);
    double high = low + fabs(low) * pow(10, g_rand_double_range(random, -9, 40));
    UovoScale scale = {{low, high}, {0, g_rand_double_range(random, 300, 2000)}, log};
    g_auto(UovoTicks) ticks = {0};
    uovo_ticks_choose(&ticks, &scale, 50, false);

    const UovoTick *last = NULL;
    size_t count = 0;
    for (guint i = 0; i < ticks.ticks->len; i++) {
      const UovoTick *tick = &g_array_index(ticks.ticks, UovoTick, i);
      double pixel = uovo_scale_to_pixel(&scale, tick->value);
      g_assert_true(pixel > -0.1 && pixel < scale.pixels[1] + 0.1);
      if (!tick->label)
        continue;
      g_assert_true(!last || (last->value < tick->value && !g_str_equal(last->label, tick->label)));
      last = tick;
      count++;
    }
    g_assert_cmpuint(count, >=, 2);
  }
}

static void test_zoom_keeps_the_point_and_stays_sound(void)
{
  for (int log = 0; log < 2; log++) {
    UovoScale scale = {{1, 100}, {0, 400}, log};
    double value = uovo_scale_to_value(&scale, 100);
    g_assert_cmpfloat_with_epsilon(value, log ? sqrt(10) : 25.75, 1e-13);
    scale = uovo_scale_zoom(&scale, 100, 7);
    g_assert_cmpfloat_with_epsilon(uovo_scale_to_pixel(&scale, value), 100, 1e-9);
    for (int i = 0; i < 3000; i++) {
      scale = uovo_scale_zoom(&scale, 100, i < 500 ? 2 : 0.5);
      g_assert_true(uovo_scale_is_sound(&scale));
    }
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/ticks/numbers-are-round", test_numbers_are_round);
  g_test_add_func("/ticks/narrow-range-has-an-offset", test_narrow_range_has_an_offset);
  g_test_add_func("/ticks/any-range-has-distinct-numbers", test_any_range_has_distinct_numbers);
  g_test_add_func("/ticks/zoom-keeps-the-point-and-stays-sound",
                  test_zoom_keeps_the_point_and_stays_sound);
  return g_test_run();
}
