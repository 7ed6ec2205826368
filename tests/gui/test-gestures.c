/* The pointer and the keys in a plot. */
#include "gui.h"
#include "plots.h"
#include "state.h"

#include <math.h>

#define PORTRAIT                                                                                   \
  PLOTS_OSCILLATOR "[run 1]\nmethod = rk4\nh = 0.05\n"                                             \
                   "[pane 1]\nview = phase\nx-range = -3, 3\ny-range = -3, 3\n"

static const double two_pixels = 0.03; /* in the portrait */

/* Whether two clicks in one place are a double click must not hang on the machine's load. */
static void set_double_click_time(int milliseconds)
{
  g_object_set(gtk_settings_get_default(), "gtk-double-click-time", milliseconds, NULL);
}

static size_t count_orbits(UovoWindow *window)
{
  return uovo_document_count(state_document(window), UOVO_GROUP_ORBIT);
}

/* As read back from the text that saving would write. */
static void assert_saved(UovoWindow *window, const char *kind, const char *key, double first,
                         double second)
{
  g_autofree char *text = uovo_document_to_text(state_document(window));
  g_autoptr(UovoDocument) saved = uovo_document_parse(text, NULL);
  double values[2] = {0};
  g_assert_true(uovo_group_get_doubles(uovo_document_group(saved, kind, 0), key, values, 2));
  g_assert_cmpfloat_with_epsilon(values[0], first, two_pixels);
  g_assert_cmpfloat_with_epsilon(values[1], second, two_pixels);
}

/* Orbits of the oscillator are circles about the origin. */
static bool shows_circle(UovoWindow *window, double radius)
{
  const UovoPlot *plot = plots_frame(window, 0)->plot;
  const UovoLayer *layer = NULL;
  int quadrants = 0;
  for (size_t i = 0; (layer = uovo_plot_layer(plot, i)); i++) {
    for (size_t j = 0; layer->kind == UOVO_LAYER_LINE && j < uovo_layer_length(layer); j++) {
      UovoPoint point = uovo_layer_points(layer)[j];
      if (fabs(hypot(point.x, point.y) - radius) < 2 * two_pixels)
        quadrants |= 1 << (2 * (point.x > 0) + (point.y > 0));
    }
  }
  return quadrants == 0xf;
}

static void drag(UovoWindow *window, double x0, double y0, double x1, double y1)
{
  const UovoFrame *frame = plots_frame(window, 0);
  GtkWidget *view = plots_view(window, 0);
  double width = gtk_widget_get_width(view);
  double height = gtk_widget_get_height(view);
  gui_drag(view, uovo_scale_to_pixel(&frame->x, x0) / width,
           uovo_scale_to_pixel(&frame->y, y0) / height, uovo_scale_to_pixel(&frame->x, x1) / width,
           uovo_scale_to_pixel(&frame->y, y1) / height);
}

static void test_orbit_by_pointer(void)
{
  UovoWindow *window = gui_open(PORTRAIT);
  g_assert_false(shows_circle(window, 2));

  plots_point(window, 0, 0, 2);
  gui_xdotool("click 1");
  GUI_WAIT(count_orbits(window) == 1);
  assert_saved(window, UOVO_GROUP_ORBIT, "start", 0, 2);
  g_assert_true(shows_circle(window, 2));

  plots_point(window, 0, 2.5, 2.5);
  drag(window, 0, 2, -1.5, -2);
  g_assert_true(shows_circle(window, 2.5));
  g_assert_false(shows_circle(window, 2));
  assert_saved(window, UOVO_GROUP_ORBIT, "start", -1.5, -2);
  assert_saved(window, UOVO_GROUP_PANE, "x-range", -3, 3);

  plots_point(window, 0, -1.5, -2);
  gui_xdotool("click 3");
  GUI_WAIT(count_orbits(window) == 0);
  g_assert_false(shows_circle(window, 2.5));
  gui_key("ctrl+z");
  GUI_WAIT(count_orbits(window) == 1);
  gui_close(window);
}

static void test_main_start(void)
{
  UovoWindow *window = gui_open(PORTRAIT);
  drag(window, 1, 0, 2, 0);
  g_assert_true(shows_circle(window, 2));
  g_assert_null(strstr(state_text(window), "x(0) = 1\n"));
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), 2 * cos(6), 2 * two_pixels);
  g_assert_cmpuint(count_orbits(window), ==, 0);
  gui_close(window);
}

static void test_keyboard(void)
{
  UovoWindow *window = gui_open(PORTRAIT);
  gtk_widget_grab_focus(plots_view(window, 0));
  gui_key("Up");
  const UovoFrame *frame = plots_frame(window, 0);
  double middle = (frame->y.range[0] + frame->y.range[1]) / 2;
  g_assert_cmpfloat(middle, >, 0.2);

  gui_key("Return");
  GUI_WAIT(count_orbits(window) == 1);
  assert_saved(window, UOVO_GROUP_ORBIT, "start", 0, middle);
  gui_wait_idle(window);
  gui_key("h h shift+Right");
  gui_wait_idle(window);
  g_assert_cmpfloat(g_ascii_strtod(plots_key(window, UOVO_GROUP_ORBIT, 0, "start"), NULL), >, 0.02);
  gui_key("Delete");
  GUI_WAIT(count_orbits(window) == 0);

  gui_key("x");
  gui_wait_idle(window);
  assert_saved(window, UOVO_GROUP_PANE, "x-range", -2.4, 2.4);
  assert_saved(window, UOVO_GROUP_PANE, "y-range", middle - 3, middle + 3);
  gui_key("0");
  GUI_WAIT(!plots_key(window, UOVO_GROUP_PANE, 0, "x-range"));
  gui_close(window);
}

static void test_zoom_pan_reset(void)
{
  UovoWindow *window = gui_open(PORTRAIT);

  /* A notch magnifies by 1.25, and the point under the pointer stays there. */
  plots_point(window, 0, 2, -2);
  gui_xdotool("click 4");
  g_assert_cmpfloat_with_epsilon(plots_frame(window, 0)->x.range[0], -2, two_pixels);
  assert_saved(window, UOVO_GROUP_PANE, "x-range", -2, 2.8);
  assert_saved(window, UOVO_GROUP_PANE, "y-range", -2.8, 2);

  drag(window, -1.5, 1.5, -0.5, 1.5);
  assert_saved(window, UOVO_GROUP_PANE, "x-range", -3, 1.8);
  g_assert_cmpuint(count_orbits(window), ==, 0);

  gui_click(gui_get(plots_pane(window, 0), "reset"));
  GUI_WAIT(!gui_find(plots_pane(window, 0), "reset", 0));
  g_assert_null(plots_key(window, UOVO_GROUP_PANE, 0, "y-range"));
  g_assert_cmpfloat(plots_frame(window, 0)->y.range[0], >, -2);
  gui_close(window);
}

static void test_double_click(void)
{
  UovoWindow *window = gui_open(PORTRAIT);
  set_double_click_time(100000);
  plots_point(window, 0, 2, 2);
  gui_xdotool("click --repeat 2 --delay 5 1");
  GUI_WAIT(!plots_key(window, UOVO_GROUP_PANE, 0, "x-range"));
  g_assert_cmpuint(count_orbits(window), ==, 0);
  set_double_click_time(0);
  gui_close(window);
}

static void test_readout(void)
{
  UovoWindow *window = gui_open("y' = 1\ny(0) = 0.25\nt in [0, 4]\n"
                                "[run 1]\nmethod = euler\nh = 1\n[pane 1]\nview = solution\n");
  UovoPlotView *view = UOVO_PLOT_VIEW(plots_view(window, 0));
  plots_point(window, 0, 2, 2.25);
  gui_wait_frame(GTK_WIDGET(view));
  g_autofree char *readout = uovo_plot_view_dup_readout(view);
  g_assert_nonnull(strstr(readout, "Euler"));
  g_assert_nonnull(strstr(readout, "2.25"));
  g_assert_nonnull(strstr(uovo_plot_view_get_picture(view)->description, "Euler"));

  /* What GTK draws next, such as the focus ring, must land where it is put. */
  GtkSnapshot *snapshot = gtk_snapshot_new();
  GTK_WIDGET_GET_CLASS(view)->snapshot(GTK_WIDGET(view), snapshot);
  gtk_snapshot_append_color(snapshot, &(GdkRGBA){0, 0, 0, 1}, &GRAPHENE_RECT_INIT(-9, -9, 1, 1));
  g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
  graphene_rect_t bounds;
  gsk_render_node_get_bounds(node, &bounds);
  g_assert_cmpfloat(bounds.origin.x, ==, -9);
  gui_close(window);
}

/* Euler's method multiplies by -0.999999 at each step here, so only the true steps
 * alternate in sign. */
static void test_zoom_into_thinned(void)
{
  UovoWindow *window = gui_open("y' = -1.999999*y\ny(0) = 1\nt in [0, 3e6]\n"
                                "[run 1]\nmethod = euler\nh = 1\n[pane 1]\nview = solution\n");
  UovoWorkspace *workspace = uovo_window_get_workspace(window);
  g_assert_true(uovo_trajectory_is_thinned(uovo_workspace_get_run(workspace, 0)->run->trajectory));
  plots_point(window, 0, 1.5e6, 0);
  gui_xdotool("keydown shift click --repeat 50 --delay 2 4 keyup shift");

  const UovoFrame *frame = plots_frame(window, 0);
  const UovoLayer *line = plots_line(frame, NULL);
  g_assert_cmpfloat(frame->x.range[1] - frame->x.range[0], <, 100);
  for (int n = (int)ceil(frame->x.range[0]); n < frame->x.range[1]; n++) {
    size_t i = 0;
    while (i < uovo_layer_length(line) && uovo_layer_points(line)[i].x != n)
      i++;
    g_assert_cmpuint(i, <, uovo_layer_length(line));
    g_assert_cmpfloat_with_epsilon(uovo_layer_points(line)[i].y, pow(-0.999999, n), 1e-8);
  }
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  set_double_click_time(0);
  g_test_add_func("/gestures/orbit-by-pointer", test_orbit_by_pointer);
  g_test_add_func("/gestures/main-start", test_main_start);
  g_test_add_func("/gestures/keyboard", test_keyboard);
  g_test_add_func("/gestures/zoom-pan-reset", test_zoom_pan_reset);
  g_test_add_func("/gestures/double-click", test_double_click);
  g_test_add_func("/gestures/readout", test_readout);
  g_test_add_func("/gestures/zoom-into-thinned", test_zoom_into_thinned);
  return g_test_run();
}
