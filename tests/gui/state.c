#include "state.h"

#include "gui.h"

UovoDocument *state_document(UovoWindow *window)
{
  return uovo_workspace_get_document(uovo_window_get_workspace(window));
}

bool state_is_modified(UovoWindow *window)
{
  return uovo_workspace_is_modified(uovo_window_get_workspace(window));
}

const char *state_text(UovoWindow *window)
{
  const char *text = uovo_document_mathematics(state_document(window));
  g_autofree char *shown = NULL;

  g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(gui_get(window, "view"))), "text", &shown,
               NULL);
  g_assert_cmpstr(shown, ==, text);
  return text;
}

size_t state_n_runs(UovoWindow *window)
{
  return uovo_document_count(state_document(window), UOVO_GROUP_RUN);
}

const char *state_run_key(UovoWindow *window, size_t run, const char *key)
{
  return uovo_group_get(uovo_document_group(state_document(window), UOVO_GROUP_RUN, run), key);
}

double state_end(UovoWindow *window, size_t run)
{
  UovoWorkspace *workspace = uovo_window_get_workspace(window);

  gui_wait_idle(window);
  g_assert_null(uovo_workspace_get_error(workspace));
  g_assert_cmpstr(uovo_workspace_get_run_error(workspace, run), ==, NULL);
  const UovoRun *solved = uovo_workspace_get_run(workspace, run)->run;
  g_assert_cmpint(solved->status, ==, UOVO_RUN_DONE);
  return uovo_trajectory_y(solved->trajectory, uovo_trajectory_length(solved->trajectory) - 1)[0];
}

char *state_read_file(const char *path)
{
  g_autoptr(GError) error = NULL;
  char *contents = NULL;

  g_file_get_contents(path, &contents, NULL, &error);
  g_assert_no_error(error);
  return contents;
}
