/* Panes and the table of results, as the problem and the layout change. */
#include "app/results-table.h"
#include "gui.h"
#include "plots.h"
#include "state.h"

#define PENDULUM "H(q, p) = p^2/2 - cos(q)\nq(0) = 1\np(0) = 0\nt in [0, 6]\n"
#define TWO_PANES "[run 1]\nmethod = rk4\nh = 0.1\n[pane 1]\nview = phase\n[pane 2]\nview = drift\n"

static int count_panes(UovoWindow *window)
{
  int count = 0;
  while (gui_find_type(window, UOVO_TYPE_PANE, count))
    count++;
  return count;
}

static GtkWidget *results_of(UovoWindow *window)
{
  return gui_find_type(window, UOVO_TYPE_RESULTS_TABLE, 0);
}

static bool has_cell(UovoWindow *window, const char *pattern)
{
  GtkWidget *label = NULL;
  for (int i = 0; (label = gui_find_type(results_of(window), GTK_TYPE_LABEL, i)); i++)
    if (g_regex_match_simple(pattern, gtk_label_get_text(GTK_LABEL(label)), 0, 0))
      return true;
  return false;
}

static int count_coloured(UovoWindow *window)
{
  cairo_surface_t *image = plots_capture(plots_view(window, 0));
  int count = plots_count_coloured(image);
  cairo_surface_destroy(image);
  return count;
}

static void test_layout(void)
{
  UovoWindow *window = gui_open(PENDULUM TWO_PANES);
  int half = gtk_widget_get_width(plots_view(window, 1));

  gui_click(gui_get(plots_pane(window, 1), "maximise"));
  GUI_WAIT(count_panes(window) == 1);
  g_assert_cmpstr(plots_title(window, 0), ==, "Drift of invariants");
  g_assert_cmpfloat(plots_frame(window, 0)->box.width, >, 1.5 * half);
  gui_click(gui_get(plots_pane(window, 0), "maximise"));
  GUI_WAIT(count_panes(window) == 2);

  gui_drag(gtk_widget_get_parent(plots_pane(window, 0)), 0.5, 0.5, 0.7, 0.5);
  gui_wait_idle(window);
  g_assert_cmpfloat_with_epsilon(gtk_widget_get_width(plots_view(window, 1)), 0.6 * half, 10);

  gui_click(gui_get(window, "add_pane"));
  GUI_WAIT(count_panes(window) == 3);
  g_assert_cmpstr(plots_title(window, 2), !=, plots_title(window, 0));
  g_assert_cmpstr(plots_title(window, 2), !=, plots_title(window, 1));
  gui_click(gui_get(plots_pane(window, 0), "close"));
  GUI_WAIT(count_panes(window) == 2);
  g_assert_cmpstr(plots_key(window, UOVO_GROUP_PANE, 0, "view"), ==, "drift");
  gui_close(window);
}

static void test_view_and_options(void)
{
  UovoWindow *window = gui_open(PENDULUM TWO_PANES);
  GtkWidget *pane = plots_pane(window, 0);

  gui_click(gui_get(pane, "picker"));
  gui_click(gui_get_text(pane, "Solution"));
  GUI_WAIT(g_str_equal(plots_key(window, UOVO_GROUP_PANE, 0, "view"), "solution"));
  g_assert_true(plots_frame(window, 0)->plot->x.time);
  g_assert_false(plots_frame(window, 0)->y.log);

  /* A range of values means nothing on the logarithmic axis, but one of times still does. */
  gtk_widget_grab_focus(plots_view(window, 0));
  gui_key("plus");
  gui_wait_idle(window);
  gui_click(gui_get(pane, "options"));
  gui_click(gui_get(pane, "option-log"));
  GUI_WAIT(!plots_key(window, UOVO_GROUP_PANE, 0, "y-range"));
  g_assert_true(plots_frame(window, 0)->y.log);
  g_assert_nonnull(plots_key(window, UOVO_GROUP_PANE, 0, "x-range"));
  gui_key("Escape");
  gui_close(window);
}

static void test_table_keeps_its_height(void)
{
  UovoWindow *window = gui_open(PENDULUM TWO_PANES);
  GUI_WAIT(has_cell(window, "×10"));
  gui_wait_idle(window);
  int height = gtk_widget_get_height(results_of(window));

  /* At rest, the drift is a plain 0. */
  plots_set_text(window, "H(q, p) = p^2/2 - cos(q)\nq(0) = 0\np(0) = 0\nt in [0, 6]\n");
  GUI_WAIT(!has_cell(window, "×10"));
  gui_wait_idle(window);
  g_assert_cmpint(gtk_widget_get_height(results_of(window)), ==, height);
  gui_close(window);
}

static void test_dimmed_by_error(void)
{
  UovoWindow *window = gui_open(PENDULUM TWO_PANES);
  int coloured = count_coloured(window);
  g_assert_cmpint(coloured, >, 500);

  plots_set_text(window, PENDULUM "r = (");
  g_assert_cmpuint(uovo_layer_length(plots_line(plots_frame(window, 0), "RK4")), >, 60);
  g_assert_cmpint(count_coloured(window), ==, 0);
  plots_set_text(window, PENDULUM);
  g_assert_cmpint(count_coloured(window), ==, coloured);
  gui_close(window);
}

static void test_stand_ins(void)
{
  UovoWindow *window = gui_open(PENDULUM TWO_PANES);

  plots_set_text(window, "y' = -y\ny(0) = 1\n");
  g_assert_cmpstr(plots_title(window, 1), !=, "Drift of invariants");
  g_assert_cmpuint(uovo_layer_length(plots_line(plots_frame(window, 1), "RK4")), >, 10);
  GtkLabel *remark = GTK_LABEL(gui_get(plots_pane(window, 1), "remark"));
  g_assert_nonnull(strstr(gtk_label_get_text(remark), "Drift of invariants"));

  plots_set_text(window, PENDULUM);
  g_assert_cmpstr(plots_title(window, 1), ==, "Drift of invariants");
  g_assert_null(gui_find(plots_pane(window, 1), "remark", 0));
  gui_close(window);
}

static void test_formulas_that_no_longer_fit(void)
{
  UovoWindow *window = gui_open(PENDULUM "[run 1]\nmethod = rk4\nh = 0.1\n"
                                         "[pane 1]\nview = solution\nshow = 2*q\n");
  plots_set_text(window, "y' = -y\ny(0) = 3\n");
  g_assert_cmpfloat(uovo_layer_points(plots_line(plots_frame(window, 0), "RK4"))->y, ==, 3);
  const UovoPicture *picture = uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, 0)));
  g_assert_nonnull(strstr(picture->description, "ignored"));

  plots_set_text(window, PENDULUM);
  g_assert_cmpfloat(uovo_layer_points(plots_line(plots_frame(window, 0), "RK4"))->y, ==, 2);
  gui_close(window);
}

/* Two steps of Euler's method take (1, 0) to (0.75, -1), and each multiplies E by 1.25. */
static void test_results(void)
{
  UovoWindow *window = gui_open("x' = v\nv' = -x\nx(0) = 1\nv(0) = 0\nt in [0, 1]\n"
                                "invariant E = x^2 + v^2\ninvariant F = 4*(x^2 + v^2)\n"
                                "exact x = cos(t)\nexact v = -sin(t)\n"
                                "[run 1]\nmethod = euler\nsteps = 2\n[pane 1]\nview = solution\n");
  GUI_WAIT(has_cell(window, "^[0-9.]+ m?s$"));
  g_assert_true(has_cell(window, "^Drift of F$"));
  g_assert_true(has_cell(window, "^0\\.56[23]$"));
  g_assert_true(has_cell(window, "^2\\.25$"));
  g_assert_true(has_cell(window, "^0\\.21$"));

  gui_click(gui_get(window, "results_toggle"));
  GUI_WAIT(!results_of(window));
  gui_close(window);
}

static void test_failure_in_sight(void)
{
  UovoWindow *window = gui_open("y' = y^2\ny(0) = 1\nt in [0, 2]\n"
                                "[run 1]\nmethod = dopri5\n[pane 1]\nview = solution\n");
  const char *message = uovo_workspace_get_run(uovo_window_get_workspace(window), 0)->run->message;
  g_assert_nonnull(strstr(message, "t = "));
  GtkWidget *remark = gui_get_text(results_of(window), message);
  gui_wait_idle(window);

  graphene_rect_t place;
  g_assert_true(gtk_widget_compute_bounds(remark, GTK_WIDGET(window), &place));
  g_assert_cmpfloat(place.origin.y + place.size.height, <=,
                    gtk_widget_get_height(GTK_WIDGET(window)));
  const UovoPicture *picture = uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, 0)));
  g_assert_nonnull(strstr(picture->description, message));
  gui_close(window);
}

static double drawn_until(UovoWindow *window)
{
  const UovoPicture *picture = uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, 0)));
  const UovoFrame *frame = picture ? uovo_layout_frame(picture->layout, 0) : NULL;
  const UovoLayer *line = frame ? uovo_plot_find_layer(frame->plot, "Gauss(8)") : NULL;
  size_t length = line ? uovo_layer_length(line) : 0;
  return length > 0 ? uovo_layer_points(line)[length - 1].x : 0;
}

static void test_long_run(void)
{
  UovoWindow *window = gui_open("");
  UovoWorkspace *workspace = uovo_window_get_workspace(window);
  uovo_workspace_load(workspace, uovo_document_parse("y' = cos(t*y)\ny(0) = 0\nt in [0, 50]\n"
                                                     "[run 1]\nmethod = gauss(8)\nsteps = 5e8\n"
                                                     "[pane 1]\nview = solution\n",
                                                     NULL));
  GUI_WAIT(drawn_until(window) > 0);
  double first = drawn_until(window);
  GUI_WAIT(drawn_until(window) > first && has_cell(window, "^[0-9]+%$"));

  gui_click(gui_get(window, "stop_button"));
  gui_wait_idle(window);
  g_assert_cmpint(uovo_workspace_get_run(workspace, 0)->run->status, ==, UOVO_RUN_CANCELLED);
  g_assert_cmpfloat(drawn_until(window), >, first);
  GUI_WAIT(has_cell(window, "^Stopped"));
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/panes/layout", test_layout);
  g_test_add_func("/panes/view-and-options", test_view_and_options);
  g_test_add_func("/panes/dimmed-by-error", test_dimmed_by_error);
  g_test_add_func("/panes/table-keeps-its-height", test_table_keeps_its_height);
  g_test_add_func("/panes/stand-ins", test_stand_ins);
  g_test_add_func("/panes/formulas-that-no-longer-fit", test_formulas_that_no_longer_fit);
  g_test_add_func("/panes/results", test_results);
  g_test_add_func("/panes/failure-in-sight", test_failure_in_sight);
  g_test_add_func("/panes/long-run", test_long_run);
  return g_test_run();
}
