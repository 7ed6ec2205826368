/* Drives the real application in this process, with real input from xdotool.
 *
 * Nothing here depends on timing: each call waits for its condition, and fails the test after a
 * long while, or after $UOVO_PATIENCE seconds. It then takes the screenshot "failure".
 */
#pragma once

#include "app/window.h"

/* Calls g_test_init() and starts the application. */
void gui_init(int *argc, char ***argv);
UovoApplication *gui_application(void);

/* A window that shows the whole document @text, saved and idle, with the keyboard. */
UovoWindow *gui_open(const char *text);

/* Closes the window, forgetting its work, and checks that it and its widgets are finalised. */
void gui_close(UovoWindow *window);

/* Runs the main loop until @condition holds. */
#define GUI_WAIT(condition)                                                                        \
  for (gint64 gui_start = g_get_monotonic_time(); !(condition);)                                   \
  gui_turn(gui_start, G_STRLOC ": " #condition)
void gui_turn(gint64 start, const char *what);

/* Until the runs are solved, the panes show them, and all is laid out. */
void gui_wait_idle(UovoWindow *window);
void gui_wait_frame(GtkWidget *widget);

/* The @nth mapped widget under @root, popovers included, or NULL: by its name or its id in a
 * template; by its type; by the text of a label. */
GtkWidget *gui_find(gpointer root, const char *name, int nth);
GtkWidget *gui_find_type(gpointer root, GType type, int nth);
GtkWidget *gui_find_text(gpointer root, const char *text, int nth);

/* The first such widget, once there is one. */
GtkWidget *gui_get(gpointer root, const char *name);
GtkWidget *gui_get_text(gpointer root, const char *text);

/* A mapped window of that type, or NULL; and one that has the keyboard, once there is one. */
GtkWindow *gui_find_window(GType type);
GtkWindow *gui_get_window(GType type);

/* Runs xdotool with these arguments, which are split as by a shell, and handles its events. */
void gui_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* There is no window manager, so the keyboard must be handed back after a dialog. */
void gui_focus(gpointer window);
void gui_key(const char *keys); /* "ctrl+a Delete" */
void gui_type(const char *text);

/* Clicks an entry, types @text in place of what it holds, and presses Enter. */
void gui_fill(GtkWidget *entry, const char *text);

/* @x and @y are fractions of the widget's size. */
void gui_point(GtkWidget *widget, double x, double y);
void gui_click(GtkWidget *widget);
void gui_drag(GtkWidget *widget, double x0, double y0, double x1, double y1);

/* Answer the file chooser, or the question or message, that is about to show. */
void gui_choose_file(const char *path);
void gui_answer(const char *button);

/* A path in the test's own home folder. */
char *gui_path(const char *name);

/* Writes the screen to $UOVO_SCREENSHOTS/@name.png, if that variable is set. */
void gui_screenshot(const char *name);
