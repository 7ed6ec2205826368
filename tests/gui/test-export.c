/* Pictures, frames and tables, from the dialogs to the files. */
#include "app/csv-dialog.h"
#include "app/export-dialog.h"
#include "gui.h"
#include "plots.h"
#include "state.h"

#include <math.h>
#include <signal.h>
#include <sys/resource.h>

#define DOCUMENT                                                                                   \
  PLOTS_OSCILLATOR "[document]\ntitle = Swing\n[run 1]\nmethod = rk4\nh = 0.1\n"                   \
                   "[run 2]\nmethod = euler\nh = 0.5\n"                                            \
                   "[pane 1]\nview = phase\n[pane 2]\nview = solution\n"

static const guint32 white = 0xffffffff;

static GtkWindow *fill_dialog(int width, int height, int resolution)
{
  GtkWindow *dialog = gui_get_window(UOVO_TYPE_EXPORT_DIALOG);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "width")), width);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "height")), height);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "resolution")), resolution);
  return dialog;
}

static void finish_dialog(UovoWindow *window, GtkWindow *dialog, const char *path)
{
  GType type = G_OBJECT_TYPE(dialog);
  gui_click(gui_get(dialog, "export_button"));
  gui_choose_file(path);
  GUI_WAIT(!gui_find_window(type));
  gui_focus(window);
}

/* Checks the size and that there are curves, and returns the top left pixel. */
static guint32 check_png(const char *path, int width, int height)
{
  cairo_surface_t *image = cairo_image_surface_create_from_png(path);
  g_assert_cmpint(cairo_image_surface_get_width(image), ==, width);
  g_assert_cmpint(cairo_image_surface_get_height(image), ==, height);
  g_assert_cmpint(plots_count_coloured(image), >, width / 2);
  guint32 corner = 0;
  memcpy(&corner, cairo_image_surface_get_data(image), sizeof corner);
  cairo_surface_destroy(image);
  return corner;
}

static guint32 corner_of(GdkTexture *texture)
{
  size_t width = (size_t)gdk_texture_get_width(texture);
  g_autofree guint32 *pixels = g_new(guint32, width * (size_t)gdk_texture_get_height(texture));
  gdk_texture_download(texture, (guchar *)pixels, width * sizeof *pixels);
  return pixels[0];
}

static void test_white_in_dark_mode(void)
{
  g_autofree char *path = gui_path("dark.png");
  AdwStyleManager *styles = adw_style_manager_get_default();
  UovoWindow *window = gui_open(DOCUMENT);
  adw_style_manager_set_color_scheme(styles, ADW_COLOR_SCHEME_FORCE_DARK);
  gui_wait_idle(window);
  UovoPicture *shown = uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, 0)));
  g_assert_cmpuint(corner_of(shown->texture) & 0xff, <, 0x60);

  gui_key("ctrl+e");
  finish_dialog(window, fill_dialog(500, 300, 192), path);
  g_assert_cmphex(check_png(path, 1000, 600), ==, white);
  adw_style_manager_set_color_scheme(styles, ADW_COLOR_SCHEME_DEFAULT);
  gui_close(window);
}

static void test_one_pane(void)
{
  g_autofree char *bare = gui_path("pane");
  g_autofree char *png = gui_path("pane.png");
  g_autofree char *pdf = gui_path("pane.pdf");
  UovoWindow *window = gui_open(DOCUMENT);

  gui_click(gui_get(plots_pane(window, 1), "share"));
  gui_click(gui_get_text(plots_pane(window, 1), "Export Plot…"));
  GtkWindow *dialog = fill_dialog(400, 300, 96);
  g_assert_nonnull(gui_find_text(dialog, "2. Solution", 0));
  gui_click(gui_get(dialog, "transparent"));
  finish_dialog(window, dialog, bare);
  g_assert_cmphex(check_png(png, 400, 300), ==, 0);

  gui_key("ctrl+e");
  finish_dialog(window, fill_dialog(400, 300, 96), pdf);
  g_autofree char *content = state_read_file(pdf);
  g_assert_true(g_str_has_prefix(content, "%PDF-"));
  gui_close(window);
}

/* A limit on the size of files fails a write half way, as a full disk does. */
static void test_failure_keeps_file(void)
{
  g_autofree char *path = gui_path("old.png");
  UovoWindow *window = gui_open(DOCUMENT);
  struct rlimit usual;
  g_assert_true(g_file_set_contents(path, "the old picture", -1, NULL));
  gui_key("ctrl+e");
  GtkWindow *dialog = fill_dialog(1000, 800, 192);
  gui_click(gui_get(dialog, "export_button"));
  gui_get_window(GTK_TYPE_FILE_CHOOSER_DIALOG);

  getrlimit(RLIMIT_FSIZE, &usual);
  g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){32768, usual.rlim_max});
  GtkWindow *chooser = gui_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG);
  gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(chooser)), path);
  GtkWidget *accept = gtk_dialog_get_widget_for_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
  GUI_WAIT(gtk_widget_is_sensitive(accept));
  gui_click(accept);
  gui_click(gui_get_text(gui_get_window(GTK_TYPE_MESSAGE_DIALOG), "Replace"));
  gui_get_text(gui_get_window(ADW_TYPE_MESSAGE_DIALOG), "Could Not Export");
  setrlimit(RLIMIT_FSIZE, &usual);

  g_autofree char *content = state_read_file(path);
  g_assert_cmpstr(content, ==, "the old picture");
  gui_answer("Close");
  gui_focus(dialog);
  g_assert_true(gtk_widget_is_sensitive(gui_get(dialog, "export_button")));
  gui_key("Escape");
  GUI_WAIT(!gui_find_window(UOVO_TYPE_EXPORT_DIALOG));
  gui_close(window);
}

static void test_frames(void)
{
  g_autofree char *folder = gui_path("Swing.frames");
  g_autofree char *first = g_build_filename(folder, "frame-0001.png", NULL);
  g_autofree char *last = g_build_filename(folder, "frame-0003.png", NULL);
  g_autofree char *beyond = g_build_filename(folder, "frame-0004.png", NULL);
  UovoWindow *window = gui_open(DOCUMENT);
  gui_click(gui_get(window, "export_frames"));
  GtkWindow *dialog = fill_dialog(500, 300, 96);
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(gui_get(dialog, "count")), 3);

  gtk_editable_set_text(GTK_EDITABLE(gui_get(dialog, "to")), "3*pi");
  gui_get_text(dialog, "The frames must lie between 0 and 6");
  g_assert_false(gtk_widget_is_sensitive(gui_get(dialog, "export_button")));
  gtk_editable_set_text(GTK_EDITABLE(gui_get(dialog, "to")), "pi");
  finish_dialog(window, dialog, g_get_home_dir());

  check_png(first, 500, 300);
  check_png(last, 500, 300);
  g_assert_false(g_file_test(beyond, G_FILE_TEST_EXISTS));
  g_autoptr(GFile) one = g_file_new_for_path(first);
  g_autoptr(GFile) other = g_file_new_for_path(last);
  g_autoptr(GBytes) before = g_file_load_bytes(one, NULL, NULL, NULL);
  g_autoptr(GBytes) after = g_file_load_bytes(other, NULL, NULL, NULL);
  g_assert_false(g_bytes_equal(before, after));
  gui_close(window);
}

static void test_clipboard(void)
{
  UovoWindow *window = gui_open(DOCUMENT);
  GdkClipboard *clipboard = gtk_widget_get_clipboard(GTK_WIDGET(window));
  g_auto(GValue) value = G_VALUE_INIT;
  gtk_widget_grab_focus(plots_view(window, 0));
  gui_key("ctrl+c");
  gui_get_text(window, "Copied to the clipboard");

  g_value_init(&value, GDK_TYPE_TEXTURE);
  g_assert_true(gdk_content_provider_get_value(gdk_clipboard_get_content(clipboard), &value, NULL));
  g_assert_cmpint(gdk_texture_get_width(g_value_get_object(&value)), >=, 1280);
  g_assert_cmphex(corner_of(g_value_get_object(&value)), ==, white);
  gdk_clipboard_set_content(clipboard, NULL);
  gui_close(window);
}

static void test_table(void)
{
  g_autofree char *path = gui_path("euler.csv");
  UovoWindow *window = gui_open(DOCUMENT);
  gui_key("ctrl+alt+e");
  GtkWindow *dialog = gui_get_window(UOVO_TYPE_CSV_DIALOG);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_get(dialog, "runs")), 1);
  finish_dialog(window, dialog, path);

  g_autofree char *table = state_read_file(path);
  g_auto(GStrv) rows = g_strsplit(g_strstrip(table), "\n", -1);
  g_assert_cmpuint(g_strv_length(rows), ==, 1 + 13);
  g_assert_cmpstr(rows[0], ==, "t,x,v");
  g_assert_cmpstr(rows[3], ==, "1,0.75,-1");
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/export/white-in-dark-mode", test_white_in_dark_mode);
  g_test_add_func("/export/one-pane", test_one_pane);
  g_test_add_func("/export/frames", test_frames);
  g_test_add_func("/export/clipboard", test_clipboard);
  g_test_add_func("/export/table", test_table);
  g_test_add_func("/export/failure-keeps-file", test_failure_keeps_file);
  return g_test_run();
}
