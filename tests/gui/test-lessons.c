/* Walking and writing lessons, and finding them in the gallery. */
#include "app/gallery-card.h"
#include "app/gallery.h"
#include "gui.h"
#include "plots.h"
#include "problem/lesson.h"
#include "state.h"

#include <math.h>

static int step_of(UovoWindow *window)
{
  return uovo_lesson_current(state_document(window));
}

static void test_walk(void)
{
  UovoWindow *window = gui_open("");
  uovo_window_open_example(window, "lesson-miller");
  g_autofree char *start = uovo_document_to_text(state_document(window));
  g_autofree char *position =
      g_strdup_printf("3 of %zu", uovo_document_count(state_document(window), UOVO_GROUP_STEP));
  g_assert_false(gtk_widget_is_sensitive(gui_get(window, "previous")));

  gui_click(gui_get(window, "next"));
  GUI_WAIT(step_of(window) == 1);
  gui_key("Page_Down");
  gui_get_text(window, position);
  gui_wait_idle(window);
  g_assert_false(state_is_modified(window));

  gui_click(gui_get(window, "previous"));
  gui_key("F5 Page_Up Page_Up");
  GUI_WAIT(step_of(window) == 0);
  gui_wait_idle(window);
  g_assert_null(gui_find(window, "picker", 0));
  g_assert_true(uovo_plot_view_get_picture(UOVO_PLOT_VIEW(plots_view(window, 0)))->look.theme &
                UOVO_THEME_PRESENTING);
  g_assert_false(state_is_modified(window));
  g_autofree char *end = uovo_document_to_text(state_document(window));
  g_assert_cmpstr(start, ==, end);
  gui_close(window);
}

static void add_step(UovoWindow *window, const char *title)
{
  gui_key("ctrl+shift+l");
  GtkWidget *entry = gui_get(window, "step_title");
  GUI_WAIT(gtk_widget_is_ancestor(gtk_window_get_focus(GTK_WINDOW(window)), entry));
  gui_type(title);
  gui_key("Escape");
  GUI_WAIT(!gui_find(window, "step_title", 0));
  gui_get_text(window, title);
}

static void test_write(void)
{
  UovoWindow *window =
      gui_open("a = 1\ny' = -a*y\ny(0) = 1\nt in [0, 1]\n[pane 1]\nview = solution\n");
  UovoWorkspace *workspace = uovo_window_get_workspace(window);
  add_step(window, "Slow");
  uovo_workspace_set_parameter(workspace, "a", "3");
  gui_key("ctrl+t");
  add_step(window, "Fast");

  gui_key("Page_Up");
  gui_get_text(window, "Slow");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-1), 1e-6);
  g_assert_null(gui_find_type(window, UOVO_TYPE_PANE, 1));
  g_assert_true(state_is_modified(window));

  uovo_workspace_set_parameter(workspace, "a", "2");
  gui_click(gui_get(window, "edit"));
  gui_click(gui_get(window, "update_step"));
  gui_key("Page_Down");
  gui_get_text(window, "Fast");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-3), 1e-6);
  plots_pane(window, 1);

  gui_click(gui_get(window, "edit"));
  gui_click(gui_get(window, "remove_step"));
  gui_get_text(window, "1 of 1");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-2), 1e-6);
  gui_close(window);
}

static void test_table(void)
{
  UovoWindow *window =
      gui_open("y' = -y\ny(0) = 1\nt in [0, 1]\n[document]\nstep = 1\n[step 1]\n[step 2]\n");
  gui_click(gui_get(window, "edit"));
  gui_click(gui_get(window, "step_table"));
  gui_key("Escape");
  GUI_WAIT(!gui_find(window, "step_table", 0));
  gui_key("F5 Page_Down");
  GUI_WAIT(step_of(window) == 1 && !gui_find(window, "results", 0));
  gui_key("Page_Up");
  gui_get(window, "results");
  gui_close(window);
}

static void test_search_starts_on_the_open_shelf(void)
{
  UovoWindow *window = gui_open("");
  gui_key("ctrl+l");
  GtkWindow *gallery = gui_get_window(UOVO_TYPE_GALLERY);
  gui_type("miller");
  gui_get(gallery, "miller");
  gui_key("Return");
  GUI_WAIT(step_of(window) == 0);
  gui_close(window);
}

static void test_gallery(void)
{
  UovoWindow *window = gui_open("");
  gui_key("ctrl+n");
  GtkWindow *gallery = gui_get_window(UOVO_TYPE_GALLERY);
  GtkPicture *thumbnail = GTK_PICTURE(gui_get(gui_get(gallery, "new-equations"), "thumbnail"));
  GUI_WAIT(gtk_picture_get_paintable(thumbnail));
  g_assert_null(gui_find(gallery, "pendulum", 0));

  gui_type("qqq");
  gui_get(gallery, "no_match");
  gui_key("Escape");
  gui_get(gallery, "new-equations");

  /* A search looks on all the shelves, and needs no accents. */
  gui_type("henon");
  gui_get(gallery, "henon-heiles");
  GUI_WAIT(!gui_find_type(gallery, UOVO_TYPE_GALLERY_CARD, 1));
  gui_key("Escape");
  gui_click(gui_get_text(gallery, "Lessons"));
  gui_click(gui_get(gallery, "lesson-miller"));
  GUI_WAIT(!gui_find_window(UOVO_TYPE_GALLERY));
  GUI_WAIT(step_of(window) == 0);
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/lessons/walk", test_walk);
  g_test_add_func("/lessons/write", test_write);
  g_test_add_func("/lessons/gallery", test_gallery);
  g_test_add_func("/lessons/table", test_table);
  g_test_add_func("/lessons/search-starts-on-the-open-shelf", test_search_starts_on_the_open_shelf);
  return g_test_run();
}
