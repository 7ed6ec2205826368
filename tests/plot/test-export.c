#include "config.h"

#include "plot/band.h"
#include "plot/export.h"

#include <float.h>
#include <math.h>
#include <string.h>

static char *export_svg(UovoFigure *figure)
{
  UovoExport options = {.format = UOVO_FORMAT_SVG, .width = 800, .height = 600};
  g_autoptr(GBytes) bytes = uovo_export_figure(figure, &options, NULL, NULL);
  g_assert_nonnull(bytes);
  char *svg = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  g_assert_null(strstr(svg, "nan"));
  g_assert_null(strstr(svg, "inf"));
  g_assert_null(strstr(svg, "<image"));
  g_assert_nonnull(strstr(svg, "</svg>"));
  return svg;
}

static void test_wild_values_give_a_clean_svg(void)
{
  static const double values[] = {0, -1, 1, 1e-320, DBL_MAX, -DBL_MAX, HUGE_VAL, (double)NAN};
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int trial = 0; trial < 120; trial++) {
    g_autoptr(UovoFigure) figure = uovo_figure_new();
    UovoPlot *plot = uovo_figure_add_plot(figure, "$x$", "$y$");
    plot->x.log = trial & 1;
    plot->y.log = trial & 2;
    plot->equal_scales = trial & 4;
    plot->x.time = trial & 8;
    for (UovoLayerKind kind = UOVO_LAYER_LINE; kind <= UOVO_LAYER_HANDLE; kind++) {
      UovoLayer *layer = uovo_plot_add_layer(plot, kind, UOVO_RUN_INK(kind), "Curve");
      for (int i = 0; i < 4; i++)
        uovo_layer_append(layer, values[g_rand_int_range(random, 0, trial / 16 + 1)],
                          values[g_rand_int_range(random, 0, trial / 16 + 1)]);
    }
    g_free(export_svg(figure));
  }
}

static void test_million_points_give_a_small_svg(void)
{
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  UovoLayer *line =
      uovo_plot_add_line(uovo_figure_add_plot(figure, "$x$", "$y$"), UOVO_RUN_INK(0), NULL);
  for (int i = 0; i < 1000000; i++)
    uovo_layer_append(line, sin(0.01 * i), sin(0.01 * G_SQRT2 * i));
  g_autofree char *svg = export_svg(figure);
  g_assert_cmpuint(strlen(svg), <, 3000000);
  g_assert_cmpuint(strlen(svg), >, 100000);
}

static guint32 read_number(GBytes *png, size_t offset)
{
  guint32 number;
  memcpy(&number, (const char *)g_bytes_get_data(png, NULL) + offset, sizeof number);
  return GUINT32_FROM_BE(number);
}

static void test_formats(void)
{
  g_autoptr(UovoFigure) figure = uovo_figure_new_message("Nothing");
  UovoExport options = {.width = 192, .height = 96, .scale = 300 / 96.0, .transparent = true};
  g_autoptr(GBytes) png = uovo_export_figure(figure, &options, NULL, NULL);
  g_assert_cmpuint(read_number(png, 16), ==, 600);
  g_assert_cmpuint(read_number(png, 20), ==, 300);
  g_assert_cmpuint(read_number(png, 24) >> 16, ==, 0x0806); /* eight bits, with alpha */
  g_assert_cmpuint(read_number(png, 41), ==, 11811);        /* pixels to the metre */

  g_assert_true(uovo_format_from_name("a.b.PDF", &options.format, NULL));
  g_autoptr(GBytes) pdf = uovo_export_figure(figure, &options, NULL, NULL);
  g_assert_cmpmem(g_bytes_get_data(pdf, NULL), 5, "%PDF-", 5);
  g_assert_false(uovo_format_from_name("figure.jpg", &options.format, NULL));
}

static void test_size_limits(void)
{
  static const struct {
    UovoExport options;
    const char *fault;
  } cases[] = {
      {{.width = 64, .height = 16384}, NULL},
      {{.width = 10000, .height = 10000}, NULL},
      {{.width = 63, .height = 600}, "too small"},
      {{.width = (double)NAN, .height = 600}, "too small"},
      {{.width = 800, .height = 600, .scale = 0.1}, "too small"},
      {{.width = 16385, .height = 600}, "too large"},
      {{.width = 10001, .height = 10000}, "too large"},
      {{.width = 800, .height = 600, .scale = 21}, "too large"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_true(uovo_export_check(&cases[i].options, &error) == !cases[i].fault);
    g_assert_true(!cases[i].fault || strstr(error->message, cases[i].fault));
  }
}

static void test_fast_swings_become_a_band_with_their_spike(void)
{
  for (int fast = 0; fast < 2; fast++) {
    g_auto(UovoPath) path = {0};
    g_auto(UovoPath) band = {0};
    for (int i = 0; i <= 8000; i++)
      uovo_path_add(&path, i / 20.0, i == 5000 ? -90 : 50 * sin(fast ? i * G_PI_2 : i / 40.0),
                    i == 0 ? UOVO_VERTEX_START : UOVO_VERTEX_JOINED);
    g_assert_true(uovo_path_split_band(&path, &band, false) == fast);
    size_t spikes = 0;
    for (size_t i = 0; fast && i < path.length; i++)
      if (path.vertices[i].y == -90)
        spikes += path.vertices[i].x == 250;
      else
        g_assert_cmpfloat_with_epsilon(fabs(path.vertices[i].y), 50, 1e-9);
    g_assert_cmpint(spikes, ==, fast);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/export/wild-values-give-a-clean-svg", test_wild_values_give_a_clean_svg);
  g_test_add_func("/export/million-points-give-a-small-svg", test_million_points_give_a_small_svg);
  g_test_add_func("/export/formats", test_formats);
  g_test_add_func("/export/size-limits", test_size_limits);
  g_test_add_func("/export/fast-swings-become-a-band-with-their-spike",
                  test_fast_swings_become_a_band_with_their_spike);
  return g_test_run();
}
