#include "config.h"

#include "plot/layout-private.h"
#include "plot/render.h"

#include <math.h>
#include <string.h>

static UovoFigure *crowded_figure(GRand *random)
{
  UovoFigure *figure = uovo_figure_new();
  uovo_figure_add_note(figure, UOVO_RUN_INK(1),
                       "A run failed, for a reason that takes long to tell.");
  int n_plots = g_rand_int_range(random, 1, 3);
  for (int p = 0; p < n_plots; p++) {
    UovoPlot *plot = uovo_figure_add_plot(figure, "$t$", "Error in $q1$");
    uovo_plot_set_title(plot, p == 0 ? "<Orbits> & $omega_0$" : NULL);
    plot->shares_x = p > 0 && g_rand_boolean(random);
    plot->y.log = g_rand_boolean(random);
    double size = pow(10, g_rand_double_range(random, -12, 12));
    for (int run = g_rand_int_range(random, 1, 14); run-- > 0;) {
      g_autofree char *label = g_strdup_printf("Method with a name (%d)", run);
      UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK((size_t)run), label);
      for (int i = 0; i < 10; i++)
        uovo_layer_append(line, size * i, size * exp(g_rand_double_range(random, -9, 9)));
    }
  }
  return figure;
}

static void assert_clear_of_plots(const UovoLayout *layout, UovoBox box)
{
  UovoBox page = {-1, -1, layout->width + 2, layout->height + 2};
  g_assert_true(uovo_box_contains(&page, box.x, box.y));
  g_assert_true(uovo_box_contains(&page, box.x + box.width, box.y + box.height));
  for (size_t p = 0; p < layout->n_panels; p++)
    g_assert_false(uovo_box_overlaps(&box, &layout->panels[p].frame.box));
}

static void test_text_hides_nothing(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int trial = 0; trial < 150; trial++) {
    g_autoptr(UovoFigure) figure = crowded_figure(random);
    double width = g_rand_int_range(random, 450, 1600);
    double height = g_rand_int_range(random, 240, 1000);
    g_autoptr(UovoLayout) layout = uovo_layout_new(
        figure, width, height, trial % 3 ? UOVO_THEME_LIGHT : UOVO_THEME_PRESENTING);
    g_assert_cmpuint(layout->swatches->len, >=, 2);
    for (guint i = 0; i < layout->swatches->len; i++)
      assert_clear_of_plots(layout, g_array_index(layout->swatches, UovoSwatch, i).box);
    for (guint i = 0; i < layout->texts->len; i++) {
      /* A line of type has blank room above and below its letters. */
      const UovoText *text = &g_array_index(layout->texts, UovoText, i);
      UovoBox box = uovo_box_grow(text->box, -0.2 * text->size);
      assert_clear_of_plots(layout, box);
      for (guint j = 0; j < i; j++) {
        const UovoText *other = &g_array_index(layout->texts, UovoText, j);
        UovoBox other_box = uovo_box_grow(other->box, -0.2 * other->size);
        if (uovo_box_overlaps(&box, &other_box))
          g_error("“%s” is on “%s” at %g by %g", text->label, other->label, width, height);
      }
    }
  }
}

static void test_sentences_shrink_before_they_are_cut(void)
{
  const char *sentence = "A long sentence, which keeps its figure for the very end: 42.";
  g_autoptr(UovoTypesetter) typesetter = uovo_typesetter_new(UOVO_THEME_PRESENTING);
  UovoText full = {.label = (char *)sentence, .size = uovo_theme_font_size(UOVO_THEME_PRESENTING)};
  uovo_typesetter_measure(typesetter, &full);

  g_autoptr(UovoFigure) figure = uovo_figure_new();
  uovo_plot_set_title(uovo_figure_add_plot(figure, "$t$", "$y$"), sentence);
  for (int i = 0; i < 3; i++)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s", sentence);
  g_autoptr(UovoLayout) layout =
      uovo_layout_new(figure, 0.9 * full.box.width, 340, UOVO_THEME_PRESENTING);
  size_t n_whole = 0;
  for (guint i = 0; i < layout->texts->len; i++) {
    const UovoText *text = &g_array_index(layout->texts, UovoText, i);
    n_whole += g_str_equal(text->label, sentence) && uovo_typesetter_is_whole(typesetter, text);
  }
  g_assert_cmpuint(n_whole, ==, 4);
}

/* The unit circle, once round from t = 0 to 2 pi. */
static UovoFigure *circle_figure(void)
{
  UovoFigure *figure = uovo_figure_new();
  UovoPlot *plot = uovo_figure_add_plot(figure, "$x$", "$y$");
  plot->equal_scales = true;
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(0), "A & B");
  for (int i = 0; i <= 360; i++)
    uovo_layer_append_timed(line, cos(G_PI * i / 180), sin(G_PI * i / 180), G_PI * i / 180);
  uovo_plot_add_handle(plot, UOVO_INK(FOREGROUND), 1, 0, 7);
  return figure;
}

static void test_equal_scales_and_pointer(void)
{
  g_autoptr(UovoFigure) figure = circle_figure();
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, 900, 300, UOVO_THEME_LIGHT);
  const UovoFrame *frame = uovo_layout_frame(layout, 0);
  double x = uovo_scale_to_pixel(&frame->x, 0);
  double y = uovo_scale_to_pixel(&frame->y, 0);
  double radius = uovo_scale_to_pixel(&frame->x, 1) - x;
  g_assert_cmpfloat_with_epsilon(y - uovo_scale_to_pixel(&frame->y, 1), radius, 1e-9);

  UovoHit hit;
  g_autofree char *readout = uovo_layout_readout(layout, x, y - radius + 3, &hit);
  g_assert_cmpfloat_with_epsilon(hit.point.t, G_PI_2, 1e-12);
  g_assert_true(g_str_has_prefix(readout, "<b>A &amp; B</b>\n<i>t</i> = 1.5708\n"));
  g_assert_false(uovo_layout_find_handle(layout, x, y, 10, &hit));
  g_assert_true(uovo_layout_find_handle(layout, x + radius + 4, y, 10, &hit));
  g_assert_cmpint(hit.layer->handle, ==, 7);
}

static guint32 opacity_at(cairo_surface_t *surface, const UovoFrame *frame, double angle)
{
  ptrdiff_t x = (ptrdiff_t)uovo_scale_to_pixel(&frame->x, cos(angle));
  ptrdiff_t y = (ptrdiff_t)uovo_scale_to_pixel(&frame->y, sin(angle));
  guint32 pixel;
  memcpy(&pixel,
         cairo_image_surface_get_data(surface) + y * cairo_image_surface_get_stride(surface) +
             4 * x,
         sizeof pixel);
  return pixel >> 24;
}

static void test_marker_moves_with_a_fading_tail(void)
{
  g_autoptr(UovoFigure) figure = circle_figure();
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, 400, 400, UOVO_THEME_LIGHT);
  const UovoFrame *frame = uovo_layout_frame(layout, 0);
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 400, 400);
  cairo_t *cr = cairo_create(surface);
  g_assert_true(uovo_layout_has_time(layout));
  uovo_layout_draw_time(layout, cr, 3, 1.2);
  cairo_destroy(cr);
  cairo_surface_flush(surface);

  g_assert_cmpuint(opacity_at(surface, frame, 3), ==, 255);
  g_assert_cmpuint(opacity_at(surface, frame, 2.7), >, opacity_at(surface, frame, 1.9));
  g_assert_cmpuint(opacity_at(surface, frame, 1.9), >, 0);
  g_assert_cmpuint(opacity_at(surface, frame, 1.7), ==, 0);
  g_assert_cmpuint(opacity_at(surface, frame, 3.2), ==, 0);
  cairo_surface_destroy(surface);
}

/* The relative luminance of the Web Content Accessibility Guidelines 2. */
static double luminance(UovoColour colour)
{
  const double parts[3][2] = {{colour.red, 0.2126}, {colour.green, 0.7152}, {colour.blue, 0.0722}};
  double sum = 0;
  for (size_t i = 0; i < 3; i++)
    sum += parts[i][1] *
           (parts[i][0] <= 0.04045 ? parts[i][0] / 12.92 : pow((parts[i][0] + 0.055) / 1.055, 2.4));
  return sum;
}

static void test_runs_stand_out_in_every_theme(void)
{
  for (UovoTheme theme = 0; theme <= (UOVO_THEME_DARK | UOVO_THEME_HIGH_CONTRAST); theme++) {
    double ground = luminance(uovo_theme_colour(theme, UOVO_INK(BACKGROUND))) + 0.05;
    for (size_t style = 0; style < UOVO_N_COLOURS; style++) {
      double ink = luminance(uovo_theme_colour(theme, UOVO_RUN_INK(style))) + 0.05;
      g_assert_cmpfloat(fmax(ink / ground, ground / ink), >=, 3);
    }
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/layout/text-hides-nothing", test_text_hides_nothing);
  g_test_add_func("/layout/sentences-shrink", test_sentences_shrink_before_they_are_cut);
  g_test_add_func("/layout/equal-scales-and-pointer", test_equal_scales_and_pointer);
  g_test_add_func("/layout/marker-moves-with-a-fading-tail", test_marker_moves_with_a_fading_tail);
  g_test_add_func("/layout/runs-stand-out-in-every-theme", test_runs_stand_out_in_every_theme);
  return g_test_run();
}
