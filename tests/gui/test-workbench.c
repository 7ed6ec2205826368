/* From an empty window to exported plots, by keyboard and pointer alone. */
#include "app/plot-view.h"
#include "gui.h"
#include "plots.h"
#include "state.h"

#include <math.h>

enum {
  WIDTH = 600,
  HEIGHT = 400,
};

static void export_as(UovoWindow *window, const char *path)
{
  gui_key("ctrl+e");
  GtkWindow *dialog = gui_get_window(ADW_TYPE_WINDOW);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "width")), WIDTH);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "height")), HEIGHT);
  gui_click(gui_get(dialog, "export_button"));
  gui_choose_file(path);
  GUI_WAIT(!gui_find_window(ADW_TYPE_WINDOW));
  gui_focus(window);
}

static void check_png(const char *path)
{
  cairo_surface_t *image = cairo_image_surface_create_from_png(path);

  g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
  double shape =
      (double)cairo_image_surface_get_width(image) / cairo_image_surface_get_height(image);
  g_assert_cmpfloat_with_epsilon(shape, (double)WIDTH / HEIGHT, 0.01);
  g_assert_cmpint(plots_count_coloured(image), >, WIDTH / 2);
  cairo_surface_destroy(image);
}

static void check_svg(const char *path)
{
  g_autofree char *svg = state_read_file(path);
  g_autoptr(GMarkupParseContext) parser =
      g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);

  g_assert_true(g_markup_parse_context_parse(parser, svg, -1, NULL));
  g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
  g_assert_nonnull(strstr(svg, "<svg"));
  g_assert_nonnull(strstr(svg, "<path"));
  g_assert_null(strstr(svg, "<image"));
  g_assert_null(strstr(svg, "nan"));
}

static void test_end_to_end(void)
{
  UovoWindow *window = gui_open("");

  gui_click(gui_get(window, "view"));
  gui_type("a = 1 in [0, 4]\ny' = -a*y\ny(0) = 1\nt in [0, 2]");
  g_assert_cmpstr(state_text(window), ==, "a = 1 in [0, 4]\ny' = -a*y\ny(0) = 1\nt in [0, 2]");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-2), 1e-5);

  gui_click(gui_get(window, "method_button"));
  gui_click(gui_get(window, "euler"));
  gui_click(gui_get(window, "strategy_button"));
  gui_click(gui_get_text(gui_find_type(window, GTK_TYPE_POPOVER, 0), "Fixed"));
  gui_fill(gui_get(window, "step_entry"), "20");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), pow(1 - 0.1, 20), 1e-14);

  gui_drag(gui_get(window, "slider"), 0.25, 0.5, 0.75, 0.5);
  double a = g_ascii_strtod(state_text(window) + strlen("a = "), NULL);
  g_assert_cmpfloat_with_epsilon(a, 3, 0.5);
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), pow(1 - 0.1 * a, 20), 1e-14);

  g_autofree char *png = gui_path("decay.png");
  g_autofree char *svg = gui_path("decay.svg");
  export_as(window, png);
  check_png(png);
  export_as(window, svg);
  check_svg(svg);
  gui_close(window);
}

static void test_first_start(void)
{
  g_application_activate(G_APPLICATION(gui_application()));
  UovoWindow *window = UOVO_WINDOW(gui_get_window(UOVO_TYPE_WINDOW));
  static const char *const views[] = {"phase", "drift", "stiffness"};

  g_assert_cmpuint(state_n_runs(window), ==, 2);
  for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
    const UovoGroup *pane = uovo_document_group(state_document(window), UOVO_GROUP_PANE, i);
    g_assert_cmpstr(uovo_group_get(pane, "view"), ==, views[i]);
    GUI_WAIT(uovo_plot_view_get_picture(UOVO_PLOT_VIEW(gui_find(window, "plot", (int)i))));
  }
  g_assert_false(state_is_modified(window));
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/workbench/first-start", test_first_start);
  g_test_add_func("/workbench/end-to-end", test_end_to_end);
  return g_test_run();
}
