/* Opening, saving, the questions that guard unsaved work, and drafts. */
#include "gui.h"
#include "state.h"

#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <sys/resource.h>

#define DECAY "a = 1\ny' = -a*y\ny(0) = 1\nt in [0, 1]\n"
#define HALF_TYPED "z' = (y +"

static char *write_file(const char *name, const char *contents)
{
  char *path = gui_path(name);
  g_assert_true(g_file_set_contents(path, contents, -1, NULL));
  return path;
}

static void assert_file(const char *path, const char *expected)
{
  g_autofree char *contents = state_read_file(path);
  g_assert_cmpstr(contents, ==, expected);
}

static bool file_has(const char *path, const char *text)
{
  g_autofree char *contents = NULL;
  return g_file_get_contents(path, &contents, NULL, NULL) && strstr(contents, text);
}

static UovoWindow *open_path(const char *path)
{
  UovoWindow *window = gui_open(DECAY);
  g_autoptr(GFile) file = g_file_new_for_path(path);

  g_assert_true(uovo_window_open_file(window, file));
  return window;
}

static void set_rate(UovoWindow *window, const char *value)
{
  gui_fill(gui_get(window, "value_entry"), value);
  GUI_WAIT(state_is_modified(window));
}

static void answer(UovoWindow *window, const char *button)
{
  gui_answer(button);
  gui_focus(window);
}

static void choose(UovoWindow *window, const char *path)
{
  gui_choose_file(path);
  gui_focus(window);
}

static void test_save_and_reopen(void)
{
  UovoWindow *window = gui_open("# Déjà vu\n" DECAY "\n# Why\n[run Mine]\nmethod = rk4\nh = 1/8\n"
                                "\n[pane 1]\nview = solution\n\n[future x]\nkey = kept\n");
  g_autofree char *typed = gui_path("rate=2.5");
  g_autofree char *path = gui_path("rate=2.5.uovo");

  set_rate(window, "2.50");
  gui_click(gui_get(window, "plot"));
  gui_key("plus ctrl+s");
  choose(window, typed);
  GUI_WAIT(!state_is_modified(window));
  g_assert_true(file_has(path, "a = 2.50\n") && file_has(path, "key = kept"));
  g_autofree char *saved = uovo_document_to_text(state_document(window));
  double end = state_end(window, 0);
  gui_close(window);

  window = gui_open(DECAY);
  gui_key("ctrl+o");
  choose(window, path);
  GUI_WAIT(strstr(state_text(window), "Déjà"));
  g_assert_cmpfloat(state_end(window, 0), ==, end);
  g_autofree char *reopened = uovo_document_to_text(state_document(window));
  g_assert_cmpstr(reopened, ==, saved);
  g_assert_false(state_is_modified(window));
  gui_close(window);

  window = gui_open(DECAY);
  gui_key("ctrl+alt+o");
  gui_click(gui_get_text(window, "rate=2.5.uovo  —  ~"));
  GUI_WAIT(strstr(state_text(window), "Déjà"));
  gui_close(window);
}

static void test_unsaved_question(void)
{
  g_autofree char *path = write_file("asked.uovo", DECAY);
  g_autofree char *other = write_file("other.uovo", "# Other\n" DECAY);
  UovoWindow *window = open_path(path);

  set_rate(window, "3");
  gui_key("ctrl+w");
  answer(window, "Cancel");
  g_assert_true(state_is_modified(window));

  gui_key("ctrl+o");
  gui_choose_file(other);
  answer(window, "Discard");
  g_assert_true(g_str_has_prefix(state_text(window), "# Other"));
  assert_file(path, DECAY);

  /* What is typed but not yet entered counts too. */
  gui_click(gui_get(window, "value_entry"));
  g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
  gui_key("ctrl+a 7 ctrl+w");
  gui_answer("Save");
  GUI_WAIT(!window);
  g_assert_true(file_has(other, "a = 7\n"));
}

static void test_new_from_template(void)
{
  g_autofree char *path = write_file("before.uovo", DECAY);
  UovoWindow *window = open_path(path);

  set_rate(window, "3");
  gui_click(gui_get(window, "new_button"));
  gui_click(gui_get(gui_get_window(ADW_TYPE_WINDOW), "new-boundary"));
  answer(window, "Save");
  g_assert_true(file_has(path, "a = 3\n"));
  g_assert_true(isfinite(state_end(window, 0)));
  const UovoScene *scene = uovo_workspace_get_scene(uovo_window_get_workspace(window));
  g_assert_cmpint(scene->model->problem->kind, ==, UOVO_PROBLEM_BOUNDARY);

  /* It has no file, so that saving it cannot replace the last one. */
  g_assert_true(uovo_window_is_spare(window));
  gui_close(window);
}

/* A limit on the size of files stands in for a full disk, and binds root too. */
static void test_failed_save(void)
{
  g_autofree char *filler = g_strnfill(200000, 'x');
  g_autofree char *old = g_strconcat(DECAY "\n[notes]\ntext = ", filler, "\n", NULL);
  g_autofree char *path = write_file("full.uovo", old);
  UovoWindow *window = open_path(path);
  struct rlimit usual;

  set_rate(window, "3");
  signal(SIGXFSZ, SIG_IGN);
  g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, usual.rlim_max}));
  gui_key("ctrl+w");
  gui_answer("Save");
  gui_get_text(gui_get_window(ADW_TYPE_MESSAGE_DIALOG), "Could Not Save “full.uovo”");
  answer(window, "Close");
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));
  assert_file(path, old);
  g_assert_true(state_is_modified(window));

  gui_key("ctrl+s");
  GUI_WAIT(!state_is_modified(window));
  g_assert_true(file_has(path, "a = 3\n"));
  gui_close(window);
}

static void test_changed_outside(void)
{
  g_autofree char *path = write_file("shared.uovo", DECAY);
  UovoWindow *window = open_path(path);

  set_rate(window, "3");
  g_free(write_file("shared.uovo", "# Theirs\n"));
  gui_key("ctrl+s");
  answer(window, "Cancel");
  assert_file(path, "# Theirs\n");
  gui_key("ctrl+s");
  answer(window, "Replace");
  g_assert_true(file_has(path, "a = 3\n"));
  gui_close(window);
}

static void test_refused_file(void)
{
  g_autofree char *path = write_file("newer.uovo", "x' = 1\n[document]\nformat = 99\n");
  g_autoptr(GFile) file = g_file_new_for_path(path);
  UovoWindow *window = gui_open(DECAY);

  g_assert_false(uovo_window_open_file(window, file));
  gui_get_text(gui_get_window(ADW_TYPE_MESSAGE_DIALOG), "Could Not Open “newer.uovo”");
  answer(window, "Close");
  g_assert_cmpstr(state_text(window), ==, DECAY);
  gui_close(window);
}

static void test_xppaut(void)
{
  static const char ode[] = "par a=2\ny'=-a*y\ninit y=1\n@ total=1,dt=0.01\n@ bound = 5\ndone\n";
  g_autofree char *path = write_file("course.ode", ode);
  g_autofree char *copy = gui_path("course.uovo");
  UovoWindow *window = open_path(path);

  gui_get_text(gui_get_window(ADW_TYPE_MESSAGE_DIALOG), "Notes on “course.ode”");
  answer(window, "Close");
  g_assert_cmpfloat_with_epsilon(state_end(window, 0), exp(-2), 1e-8);

  set_rate(window, "3");
  gui_key("ctrl+s");
  GtkWindow *chooser = gui_get_window(GTK_TYPE_FILE_CHOOSER_DIALOG);
  g_autofree char *offered = gtk_file_chooser_get_current_name(GTK_FILE_CHOOSER(chooser));
  g_assert_cmpstr(offered, ==, "course.uovo");
  g_autofree char *foreign = gui_path("another.ode");
  gui_choose_file(foreign);
  answer(window, "Close");
  g_assert_false(g_file_test(foreign, G_FILE_TEST_EXISTS));

  gui_key("ctrl+s");
  choose(window, copy);
  GUI_WAIT(!state_is_modified(window));
  g_assert_true(file_has(copy, "a = 3"));
  assert_file(path, ode);
  gui_close(window);
}

static int count_drafts(const char *holding)
{
  g_autofree char *folder = g_build_filename(g_get_user_state_dir(), "uovo", "drafts", NULL);
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  int count = 0;

  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    count += g_str_has_suffix(name, ".draft") && file_has(path, holding);
  }
  return count;
}

static void work_until_killed(void)
{
  g_autofree char *path = gui_path("killed.uovo");
  UovoWindow *window = open_path(path);

  gui_key("alt+1 ctrl+End");
  gui_type(HALF_TYPED);
  GUI_WAIT(!gtk_widget_get_mapped(GTK_WIDGET(window)));
}

static UovoWindow *start_again(void)
{
  g_application_activate(G_APPLICATION(gui_application()));
  return UOVO_WINDOW(gui_get_window(UOVO_TYPE_WINDOW));
}

static void test_draft_after_kill(void)
{
  static const char original[] = DECAY "\n[run]\nmethod = rk4\n";
  g_autofree char *path = write_file("killed.uovo", original);
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autoptr(GSubprocess) victim = g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE, NULL, program,
                                                   "-p", "/files/draft/subprocess", NULL);

  GUI_WAIT(count_drafts(HALF_TYPED) == 1);
  g_autoptr(GPtrArray) while_alive = uovo_draft_claim_orphans();
  g_assert_cmpuint(while_alive->len, ==, 0);
  g_subprocess_force_exit(victim);
  g_assert_true(g_subprocess_wait(victim, NULL, NULL));
  assert_file(path, original);

  UovoWindow *window = start_again();
  gui_answer("Not Now");
  gui_close(window);

  window = start_again();
  answer(window, "Restore");
  g_assert_cmpstr(state_text(window), ==, DECAY HALF_TYPED);
  g_assert_cmpstr(state_run_key(window, 0, "method"), ==, "rk4");
  g_assert_true(state_is_modified(window));

  gui_key("ctrl+s");
  GUI_WAIT(file_has(path, HALF_TYPED));
  g_assert_cmpint(count_drafts(""), ==, 0);
  gui_close(window);
}

int main(int argc, char **argv)
{
  gui_init(&argc, &argv);
  g_test_add_func("/files/save-and-reopen", test_save_and_reopen);
  g_test_add_func("/files/unsaved-question", test_unsaved_question);
  g_test_add_func("/files/new-from-template", test_new_from_template);
  g_test_add_func("/files/failed-save", test_failed_save);
  g_test_add_func("/files/changed-outside", test_changed_outside);
  g_test_add_func("/files/refused", test_refused_file);
  g_test_add_func("/files/xppaut", test_xppaut);
  g_test_add_func("/files/draft/after-kill", test_draft_after_kill);
  g_test_add_func("/files/draft/subprocess", work_until_killed);
  return g_test_run();
}
