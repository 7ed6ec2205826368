#include "app/workspace.h"

#include <math.h>
#include <string.h>

static const char decay[] = "a = 1\ny' = -a*y\ny(0) = 1\nt in [0, 1]\n"
                            "[run A]\nmethod = rk4\nh = 0.01\n[run B]\nmethod = euler\nh = 0.5\n";
static const char endless[] = "x'' = -sin(x)\nx(0) = 1\nx'(0) = 0\nt in [0, 1e6]\n"
                              "[run]\nmethod = gauss(3)\nh = 0.01\n";

static UovoWorkspace *open_text(const char *text)
{
  UovoWorkspace *workspace = uovo_workspace_new();
  uovo_workspace_load(workspace, uovo_document_parse(text, NULL));
  return workspace;
}

static void settle(UovoWorkspace *workspace)
{
  while (uovo_workspace_is_busy(workspace))
    g_main_context_iteration(NULL, TRUE);
}

static double end_value(UovoWorkspace *workspace, size_t index)
{
  settle(workspace);
  const UovoTrajectory *points = uovo_workspace_get_run(workspace, index)->run->trajectory;
  return uovo_trajectory_y(points, uovo_trajectory_length(points) - 1)[0];
}

static void set_key(UovoWorkspace *workspace, size_t run, const char *key, const char *value)
{
  UovoDocument *document = uovo_workspace_get_document(workspace);
  uovo_group_set(uovo_document_group(document, UOVO_GROUP_RUN, run), key, value);
  uovo_workspace_commit(workspace, NULL);
}

static void set_text(UovoWorkspace *workspace, const char *text)
{
  uovo_document_set_mathematics(uovo_workspace_get_document(workspace), text);
  uovo_workspace_commit(workspace, NULL);
}

static void test_slider_compiles_nothing(void)
{
  g_autoptr(UovoWorkspace) workspace = open_text(decay);
  g_assert_cmpfloat_with_epsilon(end_value(workspace, 0), exp(-1), 1e-9);
  g_assert_false(uovo_workspace_is_modified(workspace));
  g_autoptr(UovoScene) before = uovo_scene_ref(uovo_workspace_get_scene(workspace));

  uovo_workspace_set_parameter(workspace, "a", "0.123456");
  g_assert_true(uovo_workspace_get_shown_scene(workspace) == before);
  g_assert_cmpfloat_with_epsilon(end_value(workspace, 0), exp(-0.123456), 1e-9);
  g_assert_true(uovo_workspace_get_shown_scene(workspace)->model->problem ==
                before->model->problem);
  const char *text = uovo_document_mathematics(uovo_workspace_get_document(workspace));
  g_assert_true(g_str_has_prefix(text, "a = 0.123456\n"));
  g_assert_true(uovo_workspace_is_modified(workspace));
}

static void test_solves_only_what_changed(void)
{
  g_autoptr(UovoWorkspace) workspace = open_text(decay);
  settle(workspace);
  g_autoptr(UovoRun) first = uovo_run_ref(uovo_workspace_get_run(workspace, 0)->run);
  set_key(workspace, 1, "h", "0.25");
  g_assert_cmpfloat_with_epsilon(end_value(workspace, 1), pow(0.75, 4), 1e-15);
  g_assert_true(uovo_workspace_get_run(workspace, 0)->run == first);

  set_key(workspace, 1, "method", "eular");
  g_assert_null(uovo_workspace_get_run(workspace, 1));
  g_assert_nonnull(strstr(uovo_workspace_get_run_error(workspace, 1), "euler"));
  set_key(workspace, 0, "hidden", "true");
  settle(workspace);
  g_assert_cmpuint(uovo_workspace_get_shown_scene(workspace)->n_runs, ==, 0);
}

static void test_undo_covers_all_edits(void)
{
  g_autoptr(UovoWorkspace) workspace = open_text(decay);
  uovo_workspace_set_parameter(workspace, "a", "2");
  set_key(workspace, 1, "h", "0.25");
  set_text(workspace, "y' = 0\ny(0) = 5");
  g_assert_cmpfloat(end_value(workspace, 1), ==, 5);
  uovo_workspace_undo(workspace);
  g_assert_cmpfloat(end_value(workspace, 1), ==, 0.0625);
  uovo_workspace_undo(workspace);
  g_assert_cmpfloat(end_value(workspace, 1), ==, 0);
  uovo_workspace_undo(workspace);
  g_assert_cmpfloat(end_value(workspace, 1), ==, 0.25);
  g_assert_false(uovo_workspace_can_undo(workspace));
  g_assert_false(uovo_workspace_is_modified(workspace));
  uovo_workspace_redo(workspace);
  g_assert_cmpfloat(end_value(workspace, 1), ==, 0);
}

static void test_error_keeps_the_last_scene(void)
{
  g_autoptr(UovoWorkspace) workspace = open_text(decay);
  settle(workspace);
  const UovoScene *good = uovo_workspace_get_shown_scene(workspace);
  set_text(workspace, "y' = -b*y\ny(0) = 1");
  g_assert_cmpstr(uovo_workspace_get_error(workspace)->undefined_name, ==, "b");
  g_assert_true(uovo_workspace_get_shown_scene(workspace) == good);
  uovo_workspace_undo(workspace);
  g_assert_null(uovo_workspace_get_error(workspace));
}

static void test_long_text_is_read_in_the_background(void)
{
  g_autofree char *remark = g_strnfill(100000, '#');
  g_autofree char *text = g_strconcat(remark, "\ny' = 2\ny(0) = 0\n", NULL);
  g_autoptr(UovoWorkspace) workspace = open_text(text);
  g_assert_null(uovo_workspace_get_scene(workspace));
  g_assert_cmpfloat_with_epsilon(end_value(workspace, 0), 20, 1e-9);
  g_assert_cmpuint(uovo_document_count(uovo_workspace_get_document(workspace), UOVO_GROUP_PANE), >,
                   0);
  g_assert_false(uovo_workspace_is_modified(workspace));
}

static void test_stop_keeps_the_curve(void)
{
  g_autoptr(UovoWorkspace) workspace = open_text(endless);
  while (!uovo_workspace_get_run(workspace, 0)->run)
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpint(uovo_workspace_get_run(workspace, 0)->run->status, ==, UOVO_RUN_RUNNING);
  g_assert_cmpfloat(uovo_workspace_get_progress(workspace), <, 1);

  uovo_workspace_stop(workspace);
  settle(workspace);
  const UovoRun *run = uovo_workspace_get_run(workspace, 0)->run;
  g_assert_cmpint(run->status, ==, UOVO_RUN_CANCELLED);
  g_assert_cmpuint(uovo_trajectory_length(run->trajectory), >, 1);
  g_assert_true(g_cancellable_is_cancelled(uovo_workspace_get_cancellable(workspace)));
}

/* Reads what a pane would, while the runs go on. */
static void read_scene(UovoWorkspace *workspace)
{
  const UovoScene *scene = uovo_workspace_get_shown_scene(workspace);
  for (size_t i = 0; scene && i < scene->n_runs; i++) {
    const UovoRun *run = scene->runs[i].run;
    if (!run)
      continue;
    g_assert_true(run->model == scene->model);
    size_t length = uovo_trajectory_length(run->trajectory);
    g_assert_true(length == 0 || isfinite(uovo_trajectory_y(run->trajectory, length - 1)[0]));
  }
}

static void edit_at_random(UovoWorkspace *workspace, GRand *random)
{
  static const char *const methods[] = {"rk4", "gauss(2)", "gam(3)", "auto", "nonsense"};
  static const char *const texts[] = {"a = 1\nx'' = -a*sin(x)\nx(0) = 1\nx'(0) = 0\nt in [0, 1e5]",
                                      "a = 1\ny'' = a*y\ny(0) = 1\ny(1) = 0",
                                      "a = 1\ny' = a y^2\ny(0) = 1", "a = "};
  g_autofree char *value = uovo_number_to_text(g_rand_double_range(random, 0.5, 2));
  switch (g_rand_int_range(random, 0, 8)) {
  case 0:
    set_text(workspace, texts[g_rand_int_range(random, 0, G_N_ELEMENTS(texts))]);
    break;
  case 1:
    set_key(workspace, 0, "method", methods[g_rand_int_range(random, 0, G_N_ELEMENTS(methods))]);
    break;
  case 2:
    uovo_workspace_undo(workspace);
    break;
  case 3:
    uovo_workspace_stop(workspace);
    break;
  case 4:
    uovo_workspace_restart(workspace);
    break;
  default:
    uovo_workspace_set_parameter(workspace, "a", value);
  }
}

static void test_stress(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1493);
  for (int round = 0; round < 6; round++) {
    UovoWorkspace *workspace = open_text(decay);
    g_signal_connect(workspace, "scene-changed", G_CALLBACK(read_scene), NULL);
    for (int edit = 0; edit < 50; edit++) {
      edit_at_random(workspace, random);
      g_usleep((gulong)g_rand_int_range(random, 0, 8000));
      while (g_main_context_iteration(NULL, FALSE))
        continue;
    }
    if (round % 2 == 0) {
      uovo_workspace_load(workspace, uovo_document_parse(decay, NULL));
      g_assert_cmpfloat(end_value(workspace, 1), ==, 0.25);
    }
    g_assert_finalize_object(workspace);
  }
}

static size_t orbits_after_typing(UovoWorkspace *workspace, const char *text)
{
  uovo_workspace_type(workspace, text);
  g_assert_null(uovo_workspace_get_error(workspace));
  return uovo_workspace_get_scene(workspace)->n_orbits;
}

static void test_orbits_stay_with_their_states(void)
{
  static const char swing[] = "x'' = -sin(x)\nx(0) = 1\nx'(0) = 0\n";
  g_autoptr(UovoWorkspace) workspace =
      open_text("x'' = -x\nx(0) = 1\nx'(0) = 0\n[orbit]\nstart = 2, 0\n");
  g_assert_cmpuint(orbits_after_typing(workspace, swing), ==, 1);
  g_assert_cmpuint(orbits_after_typing(workspace, "y' = y\ny(0) = 1\n"), ==, 0);
  g_assert_cmpuint(orbits_after_typing(workspace, swing), ==, 1);
  g_assert_cmpuint(orbits_after_typing(workspace, "y' = y\ny(0) = 1\n"), ==, 0);
  g_assert_cmpuint(orbits_after_typing(workspace, "x' = y\ny' = x\nx(0) = y(0) = 1\n"), ==, 0);

  while (uovo_workspace_can_undo(workspace))
    uovo_workspace_undo(workspace);
  g_assert_cmpuint(uovo_workspace_get_scene(workspace)->n_orbits, ==, 1);
  while (uovo_workspace_can_redo(workspace))
    uovo_workspace_redo(workspace);
  g_assert_cmpuint(uovo_workspace_get_scene(workspace)->n_orbits, ==, 0);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/workspace/stress", test_stress);
  g_test_add_func("/workspace/stop-keeps-the-curve", test_stop_keeps_the_curve);
  g_test_add_func("/workspace/slider-compiles-nothing", test_slider_compiles_nothing);
  g_test_add_func("/workspace/solves-only-what-changed", test_solves_only_what_changed);
  g_test_add_func("/workspace/undo-covers-all-edits", test_undo_covers_all_edits);
  g_test_add_func("/workspace/error-keeps-the-last-scene", test_error_keeps_the_last_scene);
  g_test_add_func("/workspace/long-text", test_long_text_is_read_in_the_background);
  g_test_add_func("/workspace/orbits-stay-with-their-states", test_orbits_stay_with_their_states);
  return g_test_run();
}
