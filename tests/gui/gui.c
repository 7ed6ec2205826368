#include "gui.h"

#include "leaks.h"

#include <gdk/x11/gdkx.h>

enum {
  PATIENCE_SECONDS = 120,
  TURN_MS = 10,
  SCREENSHOT_DELAY_MS = 500, /* for the scroll bars and toasts that fade in */
};

static UovoApplication *application;
static gint64 patience;

void gui_init(int *argc, char ***argv)
{
  g_autoptr(GError) error = NULL;
  const char *seconds = g_getenv("UOVO_PATIENCE");

  leaks_start();
  g_test_init(argc, argv, NULL);
  patience = G_USEC_PER_SEC * (seconds ? g_ascii_strtoll(seconds, NULL, 10) : PATIENCE_SECONDS);
  application = uovo_application_new();
  g_application_register(G_APPLICATION(application), NULL, &error);
  g_assert_no_error(error);

  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
               FALSE, "gtk-error-bell", FALSE, NULL);

  /* On a loaded machine any press is a long one, which puts a slider into its fine mode. */
  g_object_set(gtk_settings_get_default(), "gtk-long-press-time", (guint)G_MAXINT / 4, NULL);
}

UovoApplication *gui_application(void)
{
  return application;
}

char *gui_path(const char *name)
{
  return g_build_filename(g_get_home_dir(), name, NULL);
}

/* Waiting */

static gboolean wake(G_GNUC_UNUSED gpointer data)
{
  return G_SOURCE_CONTINUE;
}

void gui_turn(gint64 start, const char *what)
{
  if (g_get_monotonic_time() - start > patience) {
    gui_screenshot("failure");
    g_error("Waited in vain at %s", what);
  }

  guint source = g_timeout_add_full(G_PRIORITY_LOW, TURN_MS, wake, NULL, NULL);
  g_main_context_iteration(NULL, TRUE);
  g_source_remove(source);
}

static void count_frame(int *frames)
{
  (*frames)++;
}

void gui_wait_frame(GtkWidget *widget)
{
  GUI_WAIT(gtk_widget_get_mapped(widget));
  g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
  int frames = 0;

  g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
  gdk_frame_clock_begin_updating(clock);
  GUI_WAIT(frames >= 2);
  gdk_frame_clock_end_updating(clock);
  g_signal_handlers_disconnect_by_data(clock, &frames);
}

static bool is_busy(UovoWindow *window)
{
  return uovo_workspace_is_busy(uovo_window_get_workspace(window)) ||
         uovo_board_is_busy(uovo_window_get_board(window));
}

void gui_wait_idle(UovoWindow *window)
{
  do {
    GUI_WAIT(!is_busy(window));
    gui_wait_frame(GTK_WIDGET(window));
  } while (is_busy(window));
}

/* Windows */

UovoWindow *gui_open(const char *text)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoDocument *document = uovo_document_parse(text, &error);
  if (!document)
    g_error("%s", error->message);

  UovoWindow *window = uovo_window_new(application);
  uovo_workspace_load(uovo_window_get_workspace(window), document);
  gtk_window_present(GTK_WINDOW(window));
  gui_focus(window);
  gui_wait_idle(window);
  return window;
}

static void forget_object(gpointer alive, GObject *object)
{
  g_hash_table_remove(alive, object);
}

static void watch_widgets(GtkWidget *widget, GHashTable *alive)
{
  if (g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Uovo")) {
    g_hash_table_add(alive, widget);
    g_object_weak_ref(G_OBJECT(widget), forget_object, alive);
  }
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    watch_widgets(child, alive);
}

static const char *name_any(GHashTable *alive)
{
  GHashTableIter iter;
  gpointer object = NULL;
  g_hash_table_iter_init(&iter, alive);
  return g_hash_table_iter_next(&iter, &object, NULL) ? G_OBJECT_TYPE_NAME(object) : NULL;
}

void gui_close(UovoWindow *window)
{
  g_autoptr(GHashTable) alive = g_hash_table_new(NULL, NULL);
  UovoWorkspace *workspace = uovo_window_get_workspace(window);

  watch_widgets(GTK_WIDGET(window), alive);
  g_hash_table_add(alive, workspace);
  g_object_weak_ref(G_OBJECT(workspace), forget_object, alive);

  uovo_window_flush(window);
  uovo_workspace_set_modified(workspace, false);
  gtk_window_close(GTK_WINDOW(window));
  for (gint64 start = g_get_monotonic_time(); name_any(alive);) {
    g_autofree char *what = g_strconcat("the end of a ", name_any(alive), NULL);
    gui_turn(start, what);
  }
}

GtkWindow *gui_find_window(GType type)
{
  GListModel *windows = gtk_window_get_toplevels();

  for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
    g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);
    if (G_TYPE_CHECK_INSTANCE_TYPE(window, type) && gtk_widget_get_mapped(window))
      return GTK_WINDOW(window);
  }
  return NULL;
}

GtkWindow *gui_get_window(GType type)
{
  GUI_WAIT(gui_find_window(type));
  GtkWindow *window = gui_find_window(type);
  gui_focus(window);
  return window;
}

/* Finding widgets */

typedef struct {
  const char *name;
  const char *text;
  GType type;
  int skip;
} Search;

static bool matches(GtkWidget *widget, const Search *search)
{
  if (search->name)
    return g_str_equal(gtk_widget_get_name(widget), search->name) ||
           g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), search->name) == 0;
  if (search->text)
    return GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), search->text);
  return G_TYPE_CHECK_INSTANCE_TYPE(widget, search->type);
}

static GtkWidget *find(GtkWidget *widget, Search *search)
{
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  if (matches(widget, search) && search->skip-- == 0)
    return widget;

  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find(child, search);
  return found;
}

GtkWidget *gui_find(gpointer root, const char *name, int nth)
{
  return find(root, &(Search){.name = name, .skip = nth});
}

GtkWidget *gui_find_type(gpointer root, GType type, int nth)
{
  return find(root, &(Search){.type = type, .skip = nth});
}

GtkWidget *gui_find_text(gpointer root, const char *text, int nth)
{
  return find(root, &(Search){.text = text, .skip = nth});
}

GtkWidget *gui_get(gpointer root, const char *name)
{
  for (gint64 start = g_get_monotonic_time(); !gui_find(root, name, 0);)
    gui_turn(start, name);
  return gui_find(root, name, 0);
}

GtkWidget *gui_get_text(gpointer root, const char *text)
{
  for (gint64 start = g_get_monotonic_time(); !gui_find_text(root, text, 0);)
    gui_turn(start, text);
  return gui_find_text(root, text, 0);
}

/* Input */

static void program_ended(GObject *process, GAsyncResult *result, gpointer ended)
{
  g_autoptr(GError) error = NULL;
  g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error);
  g_assert_no_error(error);
  *(bool *)ended = true;
}

static void run_program(const char *const *arguments)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) process = g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_NONE, &error);
  bool ended = false;

  g_assert_no_error(error);
  g_subprocess_wait_check_async(process, NULL, program_ended, &ended);
  GUI_WAIT(ended);

  /* After a round trip every event is here, and events go before anything of low priority. */
  gdk_display_sync(gdk_display_get_default());
  for (int i = 0; i < 1000 && g_main_context_iteration(NULL, FALSE); i++)
    continue;
}

void gui_xdotool(const char *format, ...)
{
  va_list values;
  va_start(values, format);
  g_autofree char *tail = g_strdup_vprintf(format, values);
  va_end(values);

  g_autofree char *command = g_strconcat("xdotool ", tail, NULL);
  g_auto(GStrv) arguments = NULL;
  g_assert_true(g_shell_parse_argv(command, NULL, &arguments, NULL));
  run_program((const char *const *)arguments);
}

static unsigned long surface_id(GtkWidget *widget)
{
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void gui_focus(gpointer window)
{
  gui_wait_frame(window);
  gui_xdotool("windowraise %lu windowfocus %lu", surface_id(window), surface_id(window));
  GUI_WAIT(gtk_window_is_active(window));
}

void gui_key(const char *keys)
{
  gui_xdotool("key %s", keys);
}

void gui_type(const char *text)
{
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

  for (size_t i = 0; lines[i]; i++) {
    if (i > 0)
      gui_key("Return");
    if (*lines[i])
      run_program((const char *[]){"xdotool", "type", "--delay", "2", "--", lines[i], NULL});
  }
}

void gui_fill(GtkWidget *entry, const char *text)
{
  gui_click(entry);
  gui_key("ctrl+a BackSpace");
  gui_type(text);
  gui_key("Return");
}

void gui_point(GtkWidget *widget, double x, double y)
{
  gui_wait_frame(widget);
  GtkNative *native = gtk_widget_get_native(widget);
  int scale = gtk_widget_get_scale_factor(widget);
  double left;
  double top;

  gtk_native_get_surface_transform(native, &left, &top);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native),
                                                 x * gtk_widget_get_width(widget),
                                                 y * gtk_widget_get_height(widget), &x, &y));
  gui_xdotool("mousemove --window %lu %d %d", surface_id(widget), (int)(scale * (x + left)),
              (int)(scale * (y + top)));
}

void gui_click(GtkWidget *widget)
{
  gui_point(widget, 0.5, 0.5);
  gui_xdotool("click --delay 0 1");
}

void gui_drag(GtkWidget *widget, double x0, double y0, double x1, double y1)
{
  gui_point(widget, x0, y0);
  gui_xdotool("mousedown 1");
  gui_point(widget, (x0 + x1) / 2, (y0 + y1) / 2);
  gui_point(widget, x1, y1);
  gui_wait_frame(widget);
  gui_xdotool("mouseup 1");
}

/* Dialogs */

static bool has_folder(GtkWindow *chooser)
{
  g_autoptr(GFile) folder = gtk_file_chooser_get_current_folder(GTK_FILE_CHOOSER(chooser));
  return folder != NULL;
}

/* The chooser completes names as they are typed, which races with typing, so the path is put in
 * at once. Its list of names may open at any moment and take a click, so none is made. */
void gui_choose_file(const char *path)
{
  GtkWindow *chooser = gui_get_window(GTK_TYPE_FILE_CHOOSER_DIALOG);

  leaks_give_up();
  GUI_WAIT(has_folder(chooser));
  if (gtk_file_chooser_get_action(GTK_FILE_CHOOSER(chooser)) != GTK_FILE_CHOOSER_ACTION_SAVE)
    gui_key("ctrl+l");
  GUI_WAIT(GTK_IS_TEXT(gtk_window_get_focus(chooser)));
  gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(chooser)), path);

  GtkWidget *accept = gtk_dialog_get_widget_for_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
  GUI_WAIT(gtk_widget_is_sensitive(accept));
  gtk_dialog_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
  GUI_WAIT(!gui_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG));
}

void gui_answer(const char *button)
{
  GtkWindow *dialog = gui_get_window(ADW_TYPE_MESSAGE_DIALOG);

  g_object_add_weak_pointer(G_OBJECT(dialog), (gpointer *)&dialog);
  gui_click(gui_get_text(dialog, button));
  GUI_WAIT(!dialog || !gtk_widget_get_mapped(GTK_WIDGET(dialog)));
  g_clear_weak_pointer(&dialog);
}

void gui_screenshot(const char *name)
{
  const char *folder = g_getenv("UOVO_SCREENSHOTS");
  if (!folder)
    return;

  g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
  gint64 due = g_get_monotonic_time() + SCREENSHOT_DELAY_MS * G_TIME_SPAN_MILLISECOND;
  GUI_WAIT(g_get_monotonic_time() > due);
  run_program((const char *[]){"import", "-window", "root", path, NULL});
}
