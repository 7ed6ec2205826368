/* Edits, drags, switches views and closes windows at random, while jobs run.
 *
 * The seed fixes what is done, but not how far the jobs have come. With `-m slow` it goes on for
 * longer, and takes the seed of `--seed`.
 */
#include "app/pane-settings.h"
#include "gui.h"
#include "state.h"

#include <math.h>

enum {
  SEED = 1729,
  N_WINDOWS = 2,
  QUICK_MOVES = 160,
  SLOW_MOVES = 2000,
  MOST_RUNS = 4,
  LONGEST_PAUSE_MS = 30,
};

static const char *const problems[] = {
    "g = 1 in [0, 4]\nH(q, p) = p^2/2 - g*cos(q)\nq(0) = 2\np(0) = 0\nt in [0, 20000]\n",
    "μ = 5 in [0, 50]\nx'' = μ*(1 - x^2)*x' - x\nx(0) = 2\nx'(0) = 0\nt in [0, 300]\n",
    "r = 28\nx' = 10*(y - x)\ny' = x*(r - z) - y\nz' = x*y - 8*z/3\nx(0) = 1\ny(0) = 1\nz(0) = 1\n",
    "eps = 1e-3\neps*y'' + y' = 0\ny(0) = 0\ny(1) = 1\n",
    "a = 1\ny' = a*y^2\ny(0) = 1\nexact y = 1/(1 - a*t)\nt in [0, 2]\n",
    "c = 2.5\ny[n+2] = c*y[n+1] - y[n]\ny[0] = 1\ny[1] = 0.5\nn in [0, 40]\n",
};

static GRand *dice;

static int roll(size_t sides)
{
  return g_rand_int_range(dice, 0, (int)sides);
}

static GtkTextBuffer *get_buffer(UovoWindow *window)
{
  g_action_group_activate_action(G_ACTION_GROUP(window), "focus-editor", NULL);
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(gui_get(window, "view")));
}

static void replace_problem(UovoWindow *window)
{
  gtk_text_buffer_set_text(get_buffer(window), problems[roll(G_N_ELEMENTS(problems))], -1);
}

static void slip(UovoWindow *window)
{
  static const char *const scraps[] = {"1", "0", "-", "(", "x", "'", "\n", "#", "é", "^2"};
  GtkTextBuffer *buffer = get_buffer(window);
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_offset(buffer, &iter, roll(60));
  if (roll(2))
    gtk_text_buffer_backspace(buffer, &iter, TRUE, TRUE);
  else
    gtk_text_buffer_insert(buffer, &iter, scraps[roll(G_N_ELEMENTS(scraps))], -1);
}

static void slide(UovoWindow *window)
{
  GtkWidget *slider = gui_find(window, "slider", 0);

  for (int i = 0; i < 4; i++) {
    double position = g_rand_double(dice);
    gboolean handled = FALSE;
    if (slider)
      g_signal_emit_by_name(slider, "change-value", GTK_SCROLL_JUMP, position, &handled);
  }
}

static void drag_plot(UovoWindow *window)
{
  int x = 400 + roll(800);
  int y = 100 + roll(400);
  int shift = roll(3) * 20;

  gui_focus(window);
  GtkWidget *target = gtk_widget_pick(GTK_WIDGET(window), x, y, GTK_PICK_DEFAULT);
  if (target && g_str_equal(G_OBJECT_TYPE_NAME(target), "UovoPlotView"))
    gui_xdotool("mousemove %d %d mousedown 1 mousemove %d %d mouseup 1 click --delay 0 4", x, y,
                x + shift, y + shift);
}

static void switch_view(UovoWindow *window)
{
  size_t n_views = 0;
  while (uovo_view_at(n_views))
    n_views++;
  const UovoView *view = uovo_view_at((size_t)roll(n_views));
  UovoGroup *pane = uovo_document_group(state_document(window), UOVO_GROUP_PANE, (size_t)roll(3));

  if (pane && roll(8) == 0)
    uovo_document_remove(state_document(window), pane);
  else if (pane)
    uovo_pane_settings_set_view(pane, view);
  uovo_workspace_commit(uovo_window_get_workspace(window), NULL);
}

static void change_runs(UovoWindow *window)
{
  static const char *const actions[] = {"runs.open", "runs.hide", "runs.remove", "runs.rename"};
  size_t n_methods = 0;
  while (uovo_method_at(n_methods))
    n_methods++;
  const char *method = uovo_method_at((size_t)roll(n_methods))->name;
  const char *action = actions[roll(G_N_ELEMENTS(actions))];
  guint index = (guint)roll(MOST_RUNS);
  bool adds = roll(2) && state_n_runs(window) < MOST_RUNS;

  g_action_group_activate_action(G_ACTION_GROUP(window), "focus-editor", NULL);
  if (adds)
    gtk_widget_activate_action(gui_get(window, "add_button"), "runs.add", "s", method);
  else
    gtk_widget_activate_action(gui_get(window, "add_button"), action, "u", index);
}

static void command(UovoWindow *window)
{
  static const char *const names[] = {"undo", "undo",    "redo",    "stop",     "restart",
                                      "play", "present", "sidebar", "add-pane", "copy-plots"};
  g_action_group_activate_action(G_ACTION_GROUP(window), names[roll(G_N_ELEMENTS(names))], NULL);
}

static UovoWindow *open_busy_window(void)
{
  UovoWindow *window = uovo_window_new(gui_application());

  uovo_workspace_load(uovo_window_get_workspace(window),
                      uovo_document_new(problems[roll(G_N_ELEMENTS(problems))]));
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

/* Whatever came before, the window must end by showing what its document says. */
static void check_recovers(UovoWindow *window)
{
  UovoDocument *document = state_document(window);

  uovo_document_remove_all(document, UOVO_GROUP_RUN);
  uovo_document_remove_all(document, UOVO_GROUP_ORBIT);
  uovo_group_set(uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, "")), "tol", "1e-9");
  gtk_text_buffer_set_text(get_buffer(window), "y' = -y\ny(0) = 1\nt in [0, 1]", -1);
  g_assert_cmpstr(state_text(window), ==, "y' = -y\ny(0) = 1\nt in [0, 1]");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-1), 1e-7);
}

static void test_stress(void)
{
  static void (*const moves[])(UovoWindow * window) = {
      replace_problem, replace_problem, slip,        slide,   slide,   drag_plot,
      switch_view,     switch_view,     change_runs, command, command,
  };
  UovoWindow *windows[N_WINDOWS];
  int closed_busy = 0;

  dice = g_rand_new_with_seed(g_test_slow() ? (guint32)g_test_rand_int() : SEED);
  for (size_t i = 0; i < N_WINDOWS; i++)
    windows[i] = open_busy_window();

  for (int i = 0; i < (g_test_slow() ? SLOW_MOVES : QUICK_MOVES); i++) {
    UovoWindow **window = &windows[roll(N_WINDOWS)];
    if (roll(20) == 0) {
      uovo_workspace_restart(uovo_window_get_workspace(*window));
      closed_busy += uovo_workspace_is_busy(uovo_window_get_workspace(*window));
      gui_close(*window);
      *window = open_busy_window();
    }
    moves[roll(G_N_ELEMENTS(moves))](*window);
    gint64 due = g_get_monotonic_time() + roll(LONGEST_PAUSE_MS) * G_TIME_SPAN_MILLISECOND;
    GUI_WAIT(g_get_monotonic_time() >= due);
  }
  g_assert_cmpint(closed_busy, >, 0);

  for (size_t i = 0; i < N_WINDOWS; i++) {
    check_recovers(windows[i]);
    gui_close(windows[i]);
  }
  g_rand_free(dice);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/stress/while-jobs-run", test_stress);
  return g_test_run();
}
