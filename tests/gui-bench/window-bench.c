/* How quickly the real window answers, as a Markdown table. Run it under build-aux/headless; name
 * rows (slider, stall, start, memory) to run only those. */
#include "app/pane.h"
#include "expr/doubles.h"
#include "gui/gui.h"
#include "problem/translation.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
  SLIDER_MOVES = 101,
  REST_MS = 40, /* between moves, so that each is timed alone */
  DRAG_MOVES = 120,
  ZOOM_NOTCHES = 50,
  PLAY_MS = 3000,
  STARTS = 11,
};

#define PENDULUM                                                                                   \
  "a = 2 in [0.5, 3]\nH(q, p) = p^2/2 - cos(q)\nq(0) = a\np(0) = 0\n"                              \
  "t in [0, %d]\n[pane 1]\nview = phase\n[pane 2]\nview = solution\n[pane 3]\nview = drift\n"

/* The real standard output. GLib's test harness, which the driver starts, chatters on `stdout`. */
static FILE *out;

static void report(const char *work, const char *target, bool met, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

static void report(const char *work, const char *target, bool met, const char *format, ...)
{
  va_list values;
  va_start(values, format);
  g_autofree char *measured = g_strdup_vprintf(format, values);
  va_end(values);
  (void)fprintf(out, "| %s | %s | %s | %s |\n", work, measured, target, met ? "met" : "**missed**");
  (void)fflush(out);
}

static double now_ms(void)
{
  return (double)g_get_monotonic_time() / G_TIME_SPAN_MILLISECOND;
}

static double median(double *values, size_t count)
{
  qsort(values, count, sizeof *values, uovo_doubles_compare);
  return values[count / 2];
}

static void rest(double milliseconds)
{
  double due = now_ms() + milliseconds;
  GUI_WAIT(now_ms() >= due);
}

/* GUI_WAIT is for tests, and would give up on the long runs here. */
static void wait_solved(UovoWindow *window)
{
  while (uovo_workspace_is_busy(uovo_window_get_workspace(window)) ||
         uovo_board_is_busy(uovo_window_get_board(window)))
    g_main_context_iteration(NULL, TRUE);
}

static void load(UovoWindow *window, const char *text)
{
  uovo_workspace_load(uovo_window_get_workspace(window), uovo_document_parse(text, NULL));
}

/* Slider to picture */

typedef struct {
  UovoWindow *window;
  double drawn; /* when all the panes had their new pictures, or 0 */
  double shown; /* when a frame with them all had been painted, or 0 */
} Move;

static void note_shown(Move *move)
{
  if (move->drawn > 0 && move->shown == 0)
    move->shown = now_ms();
}

static void bench_slider(void)
{
  g_autofree char *text = g_strdup_printf(PENDULUM "[run 1]\nmethod = hbvm(6,2)\nsteps = 2000\n"
                                                   "[run 2]\nmethod = gauss(2)\nsteps = 2000\n"
                                                   "[run 3]\nmethod = rk4\nsteps = 2000\n",
                                          100);
  Move move = {.window = gui_open(text)};
  GtkWidget *slider = gui_get(move.window, "slider");
  GdkFrameClock *clock = gtk_widget_get_frame_clock(slider);
  double drawn[SLIDER_MOVES];
  double shown[SLIDER_MOVES];
  g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_shown), &move);

  for (size_t i = 0; i < SLIDER_MOVES; i++) {
    gboolean handled = FALSE;
    rest(REST_MS);
    move.drawn = move.shown = 0;
    double start = now_ms();
    g_signal_emit_by_name(slider, "change-value", GTK_SCROLL_JUMP, (double)i / SLIDER_MOVES,
                          &handled);
    g_assert_true(uovo_workspace_is_busy(uovo_window_get_workspace(move.window)));
    wait_solved(move.window);
    move.drawn = now_ms();
    GUI_WAIT(move.shown > 0);
    drawn[i] = move.drawn - start;
    shown[i] = move.shown - start;
  }
  g_signal_handlers_disconnect_by_data(clock, &move);
  gui_close(move.window);

  double on_screen = median(shown, SLIDER_MOVES);
  report("Slider moved, to new picture (pendulum, three runs of 2000 steps, three panes)",
         "16 ms median", on_screen <= 16,
         "%.1f ms to the screen; the pictures are ready in %.1f ms", on_screen,
         median(drawn, SLIDER_MOVES));
}

/* Stalls: the longest that the main loop goes without looking for events */

static double last_poll;
static double longest_stall;

static int timed_poll(GPollFD *files, guint count, int timeout)
{
  longest_stall = fmax(longest_stall, now_ms() - last_poll);
  int ready = g_poll(files, count, timeout);
  last_poll = now_ms();
  return ready;
}

static double take_stall(void)
{
  double stall = longest_stall;
  longest_stall = 0;
  return stall;
}

static void pan(GtkWidget *plot)
{
  g_autoptr(GString) moves = g_string_new(NULL);
  for (int i = 0; i < DRAG_MOVES; i++)
    g_string_append_printf(moves, "mousemove_relative -- %d 0 sleep 0.008 ",
                           i < DRAG_MOVES / 2 ? 2 : -2);
  gui_point(plot, 0.4, 0.3);
  gui_xdotool("mousedown 1 %s mouseup 1", moves->str);
}

static void zoom(GtkWidget *plot)
{
  gui_point(plot, 0.5, 0.4);
  gui_xdotool("click --repeat %d --delay 20 4 sleep 0.5 click --repeat %d --delay 20 5",
              ZOOM_NOTCHES, ZOOM_NOTCHES);
}

static double stall_in_each_pane(UovoWindow *window, void (*gesture)(GtkWidget *plot))
{
  GtkWidget *plot = NULL;
  for (int i = 0; (plot = gui_find_type(window, UOVO_TYPE_PLOT_VIEW, i)); i++) {
    gesture(plot);
    wait_solved(window);
    g_assert_true(uovo_plot_view_get_zoom(UOVO_PLOT_VIEW(plot))->set[UOVO_AXIS_X]);
  }
  return take_stall();
}

static void bench_stall(void)
{
  g_autofree char *brief = g_strdup_printf(PENDULUM, 10);
  g_autofree char *text =
      g_strdup_printf(PENDULUM "[run 1]\nmethod = rk4\nsteps = 10000000\n", 100000);
  UovoWindow *window = gui_open(brief);
  last_poll = now_ms();
  g_main_context_set_poll_func(NULL, timed_poll);

  load(window, text);
  wait_solved(window);
  double solving = take_stall();
  double panning = stall_in_each_pane(window, pan);
  double zooming = stall_in_each_pane(window, zoom);
  uovo_board_toggle_play(uovo_window_get_board(window));
  rest(PLAY_MS);
  double playing = take_stall();

  g_main_context_set_poll_func(NULL, NULL);
  gui_close(window);
  report("Longest stall of the main loop, with 1e7 steps", "50 ms",
         fmax(fmax(solving, panning), fmax(zooming, playing)) <= 50,
         "solving %.0f ms, panning %.0f ms, zooming %.0f ms, playing %.0f ms", solving, panning,
         zooming, playing);
}

/* What needs a process of its own. Each child prints one number. */

static double ask_child(const char *program, const char *mode, const char *argument)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(self);
  g_autofree char *path = g_build_filename(folder, program, NULL);
  g_autofree char *output = NULL;
  g_autoptr(GSubprocess) child =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, path, mode, argument, NULL);
  g_assert_no_error(error);
  g_subprocess_communicate_utf8(child, NULL, NULL, &output, NULL, &error);
  g_assert_no_error(error);
  g_assert_true(g_subprocess_get_successful(child));
  return g_ascii_strtod(output, NULL);
}

static void answer(gint64 number)
{
  (void)fprintf(out, "%" G_GINT64_FORMAT "\n", number);
  (void)fflush(out);
  _Exit(EXIT_SUCCESS);
}

static bool shows_curve(UovoPlotView *view)
{
  const UovoPicture *picture = uovo_plot_view_get_picture(view);
  const UovoFrame *frame = picture ? uovo_layout_frame(picture->layout, 0) : NULL;
  const UovoLayer *layer = NULL;
  for (size_t i = 0; frame && (layer = uovo_plot_layer(frame->plot, i)); i++)
    if (layer->kind == UOVO_LAYER_LINE && uovo_layer_length(layer) > 1)
      return true;
  return false;
}

static void answer_if_plotted(GtkWindow *window)
{
  GtkWidget *plot = NULL;
  for (int i = 0; (plot = gui_find_type(window, UOVO_TYPE_PLOT_VIEW, i)); i++)
    if (shows_curve(UOVO_PLOT_VIEW(plot)))
      answer(g_get_monotonic_time());
}

static void watch_frames(GtkWidget *window)
{
  g_signal_connect_swapped(gtk_widget_get_frame_clock(window), "after-paint",
                           G_CALLBACK(answer_if_plotted), window);
}

static void watch_window(G_GNUC_UNUSED GtkApplication *application, GtkWindow *window)
{
  g_signal_connect(window, "map", G_CALLBACK(watch_frames), NULL);
}

/* Starts as src/app/main.c does. */
static int start_child(char **argv)
{
  uovo_translation_init();
  gtk_disable_setlocale();
  g_autoptr(UovoApplication) application = uovo_application_new();
  g_signal_connect(application, "window-added", G_CALLBACK(watch_window), NULL);
  return g_application_run(G_APPLICATION(application), 1, argv);
}

static double time_start(const char *program, const char *mode)
{
  double start = now_ms();
  return ask_child(program, mode, NULL) / G_TIME_SPAN_MILLISECOND - start;
}

static void bench_start(void)
{
  double ours[STARTS];
  double empty[STARTS];
  for (size_t i = 0; i < STARTS; i++) {
    ours[i] = time_start("window-bench", "--start");
    empty[i] = time_start("empty-window", NULL);
  }
  double ratio = median(ours, STARTS) / median(empty, STARTS);
  report("Start, to first drawn plot", "2× an empty libadwaita window", ratio <= 2,
         "%.0f ms against %.0f ms: %.2f×", median(ours, STARTS), median(empty, STARTS), ratio);
}

static void memory_child(const char *periods)
{
  g_autofree char *text = g_strdup_printf(
      "e = 0.99\nH(q1, q2, p1, p2) = (p1^2 + p2^2)/2 - 1/sqrt(q1^2 + q2^2)\n"
      "q1(0) = 1 - e\nq2(0) = 0\np1(0) = 0\np2(0) = sqrt((1 + e)/(1 - e))\nperiod 2*pi\n"
      "t in [0, %s*2*pi]\n[run 1]\nmethod = gauss(3)\nsteps = %s*2e5\n"
      "[pane 1]\nview = phase\n[pane 2]\nview = drift\n[pane 3]\nview = error\n",
      periods, periods);
  UovoWindow *window = gui_open("");
  load(window, text);
  wait_solved(window);
  gui_wait_frame(GTK_WIDGET(window));
  g_assert_cmpint(uovo_workspace_get_run(uovo_window_get_workspace(window), 0)->run->status, ==,
                  UOVO_RUN_DONE);
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  answer(usage.ru_maxrss * 1024);
}

static void bench_memory(void)
{
  double once = ask_child("window-bench", "--memory", "100") / 1e6;
  double tenfold = ask_child("window-bench", "--memory", "1000") / 1e6;
  report("Gauss(3) with 2e5 steps a period, in the window", "under 300 MB at both lengths",
         fmax(once, tenfold) < 300, "peak of %.0f MB for 100 periods, %.0f MB for 1000", once,
         tenfold);
}

int main(int argc, char **argv)
{
  static const struct {
    const char *name;
    void (*run)(void);
  } rows[] = {
      {"slider", bench_slider},
      {"stall", bench_stall},
      {"start", bench_start},
      {"memory", bench_memory},
  };
  out = fdopen(dup(STDOUT_FILENO), "w");
  g_assert_nonnull(freopen("/dev/null", "w", stdout));
  if (argc == 2 && g_str_equal(argv[1], "--start"))
    return start_child(argv);

  gui_init(&argc, &argv);
  if (argc == 3 && g_str_equal(argv[1], "--memory"))
    memory_child(argv[2]);

  int count = 0;
  (void)fprintf(out, "| Work | Measured | Target | |\n|---|---|---|---|\n");
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
    if (argc == 1 || g_strv_contains((const char *const *)argv, rows[i].name)) {
      rows[i].run();
      count++;
    }
  }
  if (count >= argc - 1)
    return EXIT_SUCCESS;
  g_printerr("The rows are slider, stall, start and memory.\n");
  return EXIT_FAILURE;
}
