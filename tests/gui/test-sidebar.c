/* The editor, the sliders and the list of runs, and undo across them. */
#include "gui.h"
#include "state.h"

#include <gtksourceview/gtksource.h>
#include <math.h>

#define DECAY "a = 1 in [0, 2]\ny' = -a*y\ny(0) = 1\nt in [0, 1]\n"
#define PANE "\n[pane 1]\nview = solution\n"
#define EULER "\n[run]\nmethod = euler\nsteps = 10\n"

static GtkTextBuffer *get_buffer(UovoWindow *window)
{
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(gui_get(window, "view")));
}

static void assert_underlined(UovoWindow *window, const char *expected)
{
  GtkTextBuffer *buffer = get_buffer(window);
  GtkTextTag *tag = gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), "error");
  GtkTextIter start;

  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_iter_forward_to_tag_toggle(&start, tag);
  GtkTextIter end = start;
  gtk_text_iter_forward_to_tag_toggle(&end, tag);
  g_autofree char *underlined = gtk_text_iter_get_text(&start, &end);
  g_assert_cmpstr(underlined, ==, expected);
}

static void pick(UovoWindow *window, GtkWidget *button, const char *item)
{
  gui_click(button);
  GUI_WAIT(gui_find_type(button, GTK_TYPE_POPOVER, 0));
  gui_click(gui_get_text(gui_find_type(button, GTK_TYPE_POPOVER, 0), item));
  gui_wait_idle(window);
}

static void test_undefined_name(void)
{
  UovoWindow *window = gui_open("# ω\ny(0) = 1\nt in [0, 1]\ny' = -y" PANE);
  UovoWorkspace *workspace = uovo_window_get_workspace(window);
  GtkTextIter cursor;

  gui_key("alt+1 ctrl+End");
  gui_type("*k/2");
  GtkWidget *offer = gui_get_text(window, "Make “k” a Slider");
  assert_underlined(window, "k");
  g_assert_nonnull(uovo_workspace_get_shown_scene(workspace));

  gui_key("ctrl+Home F8");
  gtk_text_buffer_get_iter_at_mark(get_buffer(window), &cursor,
                                   gtk_text_buffer_get_insert(get_buffer(window)));
  g_assert_cmpuint(gtk_text_iter_get_char(&cursor), ==, 'k');

  gui_click(offer);
  gui_get(window, "slider");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-0.5), 1e-5);
  assert_underlined(window, "");
  gui_close(window);
}

static void test_colouring(void)
{
  UovoWindow *window = gui_open("y' = sin(y) # why\ny(0) = 1" PANE);
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER(get_buffer(window));
  GtkTextIter start;
  GtkTextIter end;

  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(buffer), &start, &end);
  gtk_source_buffer_ensure_highlight(buffer, &start, &end);
  gtk_text_iter_set_offset(&start, (int)strlen("y' = s"));
  g_assert_true(gtk_source_buffer_iter_has_context_class(buffer, &start, "function"));

  g_autoptr(GSList) tags = gtk_text_iter_get_tags(&start);
  bool is_coloured = false;
  for (GSList *link = tags; link; link = link->next) {
    gboolean has_colour = FALSE;
    g_object_get(link->data, "foreground-set", &has_colour, NULL);
    is_coloured |= has_colour;
  }
  g_assert_true(is_coloured);
  gui_close(window);
}

static void test_completion(void)
{
  UovoWindow *window = gui_open("damping = 2\ny(0) = 1\ny' = -y" PANE);

  gui_key("alt+1 ctrl+End");
  gui_type("*dam");
  gui_get_text(gui_get(window, "view"), "damping");
  gui_key("Down Return");
  GUI_WAIT(g_str_has_suffix(state_text(window), "-y*damping"));

  /* An offer that was not picked must not take the Enter that ends the line. */
  gui_type(" + ex");
  gui_get_text(gui_get(window, "view"), "exp");
  gui_key("Return");
  GUI_WAIT(g_str_has_suffix(state_text(window), " + ex\n"));
  gui_close(window);
}

static void test_whole_file(void)
{
  UovoWindow *window = gui_open("x' = 1\nx(0) = 0" PANE);

  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                         DECAY EULER "[future]\na = 1");
  gui_key("alt+1 ctrl+a ctrl+v");
  GUI_WAIT(uovo_document_count(state_document(window), "future") == 1);
  g_assert_cmpstr(state_text(window), ==, DECAY);
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), pow(0.9, 10), 1e-14);

  gui_key("ctrl+End");
  gui_type("[run]\nmethod = euler\nsteps = 2");
  gui_click(gui_get(window, "document_button"));
  g_assert_cmpfloat(state_end(window, 0), ==, 0.25);

  while (uovo_workspace_can_undo(uovo_window_get_workspace(window)))
    gui_key("ctrl+z");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), 10, 1e-12);
  gui_close(window);
}

static void test_long_line(void)
{
  g_autoptr(GString) text = g_string_new("y(0) = 0\nt in [0, 1]\ny' = 1");
  while (text->len < 1000000)
    g_string_append(text, "                    + 1");
  g_autofree char *document = g_strconcat(text->str, "\n" EULER PANE, NULL);
  UovoWindow *window = gui_open(document);
  double slope = state_end(window, 0);

  gui_get(window, "long_lines_note");
  gui_key("alt+1 ctrl+Home End BackSpace 7");
  GUI_WAIT(g_str_has_prefix(uovo_document_mathematics(state_document(window)), "y(0) = 7"));
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), slope + 7, 1e-6);

  gui_key("ctrl+a BackSpace");
  GUI_WAIT(!gui_find(window, "long_lines_note", 0));
  g_assert_cmpstr(state_text(window), ==, "");
  gui_close(window);
}

static void test_help(void)
{
  UovoWindow *window = gui_open("H(q, p) = p^2/2 - cos(q)\nq(0) = 1\np(0) = 0" PANE);

  gui_key("ctrl+i");
  GtkWidget *equations = gui_get(window, "equations");
  const char *force =
      gtk_label_get_text(GTK_LABEL(gtk_grid_get_child_at(GTK_GRID(equations), 2, 1)));
  g_assert_cmpstr(force, ==, "−sin(q)");
  gui_key("Escape");
  GUI_WAIT(!gui_find(window, "equations", 0));

  gui_key("F1");
  gui_get_text(gui_get_window(ADW_TYPE_WINDOW), "period 2*pi");
  gui_key("Escape");
  GUI_WAIT(!gui_find_window(ADW_TYPE_WINDOW));
  gui_close(window);
}

static void test_typed_values(void)
{
  UovoWindow *window = gui_open(DECAY EULER PANE);
  GtkWidget *entry = gui_get(window, "value_entry");

  gui_fill(entry, "0.123456");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), pow(1 - 0.0123456, 10), 1e-14);
  gui_fill(entry, "5.50");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), pow(1 - 0.55, 10), 1e-14);
  g_assert_true(g_str_has_prefix(state_text(window), "a = 5.50 in [0, 2]\n"));
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "5.50");

  gui_fill(entry, "1/4");
  g_assert_true(g_str_has_prefix(state_text(window), "a = 0.25 "));
  gui_fill(entry, "0,5");
  g_assert_nonnull(strstr(gtk_label_get_text(GTK_LABEL(gui_get(window, "complaint"))), "0.5"));
  gui_close(window);
}

static void test_runs(void)
{
  UovoWindow *window = gui_open(DECAY EULER PANE);
  UovoWorkspace *workspace = uovo_window_get_workspace(window);

  pick(window, gui_get(window, "add_button"), "Gauss");
  gui_fill(gui_find_type(window, GTK_TYPE_TEXT, 1), "1");
  g_assert_cmpstr(state_run_key(window, 1, "method"), ==, "gauss(1)");
  g_assert_cmpfloat_with_epsilon(state_end(window, 1), pow(0.95 / 1.05, 10), 1e-13);

  pick(window, gui_find(window, "run_menu", 0), "Duplicate");
  g_assert_cmpfloat_with_epsilon(state_end(window, 2), pow(0.9, 10), 1e-14);
  size_t style = uovo_workspace_get_run(workspace, 2)->style;

  gui_click(gui_find(window, "eye_button", 1));
  GUI_WAIT(!uovo_workspace_get_run(workspace, 1));
  pick(window, gui_find(window, "run_menu", 0), "Remove");
  g_assert_cmpuint(state_n_runs(window), ==, 2);
  g_assert_cmpuint(uovo_workspace_get_run(workspace, 1)->style, ==, style);

  pick(window, gui_find(window, "run_menu", 1), "Rename");
  gui_type("<b>Mine\n");
  g_assert_cmpstr(uovo_workspace_get_run(workspace, 1)->name, ==, "<b>Mine");

  gui_fill(gui_get(window, "step_entry"), "-3");
  gui_get_text(gui_get(window, "runs_bin"), uovo_workspace_get_run_error(workspace, 1));
  gui_close(window);
}

static void test_stop(void)
{
  UovoWindow *window =
      gui_open("x'' = -x\nx(0) = 1\nx'(0) = 0\n\n[run]\nmethod = rk4\nh = 0.1" PANE);
  UovoWorkspace *workspace = uovo_window_get_workspace(window);

  gui_key("alt+1 ctrl+End");
  gtk_text_buffer_insert_at_cursor(get_buffer(window), "t in [0, 1e8]", -1);
  gui_click(gui_get(window, "stop_button"));
  gui_get_text(window, "Stopped before the end.");
  gui_click(gui_get(window, "restart_button"));
  GUI_WAIT(uovo_workspace_is_busy(workspace));
  gui_get(window, "stop_button");
  gui_close(window);
}

/* A loaded machine may cut one gesture into several steps, so this goes on until it arrives. */
static void travel_to(UovoWindow *window, const char *key, bool (*can_go)(UovoWorkspace *workspace),
                      const char *state)
{
  for (;;) {
    g_assert_true(can_go(uovo_window_get_workspace(window)));
    gui_key(key);
    g_autofree char *now = uovo_document_to_text(state_document(window));
    if (g_str_equal(now, state))
      return;
  }
}

static void test_undo(void)
{
  UovoWindow *window = gui_open(DECAY EULER PANE);
  g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);

  g_ptr_array_add(states, uovo_document_to_text(state_document(window)));
  gui_key("alt+1 ctrl+End");
  gui_type("# 12");
  g_ptr_array_add(states, uovo_document_to_text(state_document(window)));
  gui_key("alt+2 End");
  g_ptr_array_add(states, uovo_document_to_text(state_document(window)));
  gui_fill(gui_get(window, "step_entry"), "4");
  g_ptr_array_add(states, uovo_document_to_text(state_document(window)));
  g_assert_cmpfloat(state_end(window, 0), ==, 1.0 / 16);

  for (guint i = states->len - 1; i > 0; i--)
    travel_to(window, "ctrl+z", uovo_workspace_can_undo, states->pdata[i - 1]);
  g_assert_cmpstr(state_text(window), ==, DECAY);
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(gui_get(window, "step_entry"))), ==, "10");
  g_assert_cmpfloat(gtk_range_get_value(GTK_RANGE(gui_get(window, "slider"))), ==, 0.5);
  g_assert_false(state_is_modified(window));

  gui_key("alt+1");
  for (guint i = 1; i < states->len; i++)
    travel_to(window, "ctrl+shift+z", uovo_workspace_can_redo, states->pdata[i]);
  g_assert_cmpfloat(state_end(window, 0), ==, 1.0 / 16);
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/editor/undefined-name", test_undefined_name);
  g_test_add_func("/editor/colouring", test_colouring);
  g_test_add_func("/editor/completion", test_completion);
  g_test_add_func("/editor/whole-file", test_whole_file);
  g_test_add_func("/editor/long-line", test_long_line);
  g_test_add_func("/editor/help", test_help);
  g_test_add_func("/parameters/typed-values", test_typed_values);
  g_test_add_func("/runs/edit", test_runs);
  g_test_add_func("/runs/stop", test_stop);
  g_test_add_func("/undo/all-kinds", test_undo);
  return g_test_run();
}
