#include "app/timeline.h"
#include "gui.h"
#include "plots.h"
#include "state.h"

#include <math.h>

static double time_of(UovoWindow *window)
{
  return uovo_workspace_get_time(uovo_window_get_workspace(window));
}

static bool is_playing(UovoWindow *window)
{
  return uovo_timeline_is_playing(UOVO_TIMELINE(gui_get(window, "timeline")));
}

/* Counts the coloured pixels in a small square about a point of the plot. */
static int count_around(UovoWindow *window, int pane, double x, double y)
{
  const UovoFrame *frame = plots_frame(window, pane);
  cairo_surface_t *square = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 12, 12);
  cairo_t *cr = cairo_create(square);
  cairo_translate(cr, 6 - round(uovo_scale_to_pixel(&frame->x, x)),
                  6 - round(uovo_scale_to_pixel(&frame->y, y)));
  cairo_surface_t *image = plots_capture(plots_view(window, pane));
  cairo_set_source_surface(cr, image, 0, 0);
  cairo_paint(cr);
  int count = plots_count_coloured(square);
  cairo_destroy(cr);
  cairo_surface_destroy(image);
  cairo_surface_destroy(square);
  return count;
}

static void test_scrub(void)
{
  UovoWindow *window =
      gui_open(PLOTS_OSCILLATOR "[run 1]\nmethod = rk4\nh = 0.1\n[pane 1]\n"
                                "view = phase\n[pane 2]\nview = solution\nshow = x\n");
  gui_click(gui_get(window, "scrubber"));
  GUI_WAIT(!isnan(time_of(window)));
  double t = time_of(window);
  g_assert_cmpfloat_with_epsilon(t, 3, 0.1);
  int in_portrait = count_around(window, 0, cos(t), -sin(t));
  int in_solution = count_around(window, 1, t, cos(t));

  gui_click(gui_get(gui_get(window, "timeline"), "stop"));
  GUI_WAIT(isnan(time_of(window)));
  g_assert_cmpint(in_portrait, >, count_around(window, 0, cos(t), -sin(t)) + 20);
  g_assert_cmpint(in_solution, >, count_around(window, 1, t, cos(t)) + 20);
  g_assert_false(state_is_modified(window));
  gui_close(window);
}

static void test_play(void)
{
  UovoWindow *window = gui_open(PLOTS_OSCILLATOR "[pane 1]\nview = phase\n");
  gtk_widget_activate_action(gui_get(window, "timeline"), "timeline.pace", "d", 0.01);
  gui_click(gui_get(window, "play"));
  GUI_WAIT(time_of(window) > 0);
  gui_click(gui_get(window, "play"));
  GUI_WAIT(!is_playing(window));
  double paused = time_of(window);
  gui_wait_frame(GTK_WIDGET(window));
  g_assert_cmpfloat(time_of(window), ==, paused);
  g_assert_cmpfloat(paused, <, 6);

  gui_click(gui_get(window, "pace_button"));
  gui_click(gui_get_text(window, "100×"));
  gui_key("ctrl+p");
  GUI_WAIT(time_of(window) == 6);
  g_assert_false(is_playing(window));
  gui_close(window);
}

static void test_steps_backwards_in_time(void)
{
  UovoWindow *window = gui_open("y' = y\ny(0) = 1\nt in [0, -1]\n"
                                "[run 1]\nmethod = rk4\nh = 0.25\n[pane 1]\nview = solution\n");
  gui_click(gui_get(window, "step_on"));
  GUI_WAIT(time_of(window) == -0.25);
  gui_xdotool("click --repeat 5 --delay 2 1");
  GUI_WAIT(time_of(window) == -1);
  gui_click(gui_get(window, "step_back"));
  GUI_WAIT(time_of(window) > -1);
  g_assert_cmpfloat(time_of(window), ==, -0.75);

  plots_set_text(window, "y' = y\ny(0) = 1\nt in [0, -0.5]\n");
  g_assert_cmpfloat(time_of(window), ==, -0.5);
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/timeline/scrub", test_scrub);
  g_test_add_func("/timeline/play", test_play);
  g_test_add_func("/timeline/steps-backwards-in-time", test_steps_backwards_in_time);
  return g_test_run();
}
