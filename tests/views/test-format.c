/* What users saved in format 1 opens whole, for good. */
#include "problem/lesson.h"
#include "support/documents.h"
#include "support/scenes.h"

static char *read_fixture(void)
{
  char *text = NULL;
  const char *path = g_test_get_filename(G_TEST_DIST, "views", "fixtures", "format-1.uovo", NULL);
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static void test_saved_as_it_came(void)
{
  g_autofree char *text = read_fixture();
  g_autoptr(UovoDocument) document = uovo_document_parse(text, NULL);
  g_autofree char *saved = uovo_document_to_text(document);
  g_assert_cmpstr(saved, ==, text);
  const UovoGroup *header = uovo_document_header(document);
  g_assert_cmpstr(uovo_group_get(header, "title"), ==, "Every key # once");
  g_assert_cmpstr(uovo_group_get(header, "summary"), ==, "Two\nlines");
  g_assert_cmpint(uovo_lesson_current(document), ==, 0);
  assert_document_draws(document);
}

static void test_keys_keep_their_meaning(void)
{
  g_autofree char *text = read_fixture();
  g_autoptr(UovoScene) scene = fixture_scene(text);
  g_assert_cmpuint(scene->n_runs, ==, 4);
  for (size_t i = 0; i < scene->n_runs; i++)
    g_assert_cmpfloat(scene->runs[i].run->error, <, 1e-3);

  const UovoSceneRun *runs = scene->runs;
  g_assert_cmpuint(runs[0].run->statistics.steps, ==, 100);
  g_assert_cmpint(runs[0].spec.iteration, ==, UOVO_ITERATION_BLENDED);
  g_assert_cmpuint(runs[0].style, ==, 3);
  g_assert_cmpuint(runs[1].run->statistics.steps, ==, 120);
  g_assert_cmpuint(runs[1].spec.block, ==, 6);
  g_assert_cmpfloat(runs[2].spec.rtol, ==, 1e-9);
  g_assert_cmpfloat(runs[2].spec.atol, ==, 1e-11);
  g_assert_cmpfloat(runs[2].run->drift[0], <, 1e-14);
  g_assert_true(runs[3].spec.global);
  g_assert_cmpfloat(runs[3].spec.atol, ==, 1e-7);

  const double orbit[] = {1, 0.5, 0};
  g_assert_cmpmem(scene->orbits, scene->n_orbits * sizeof orbit, orbit, sizeof orbit);
}

static bool has_key(const UovoDocument *document, const char *kind, const char *view,
                    const char *key)
{
  bool found = false;
  const UovoGroup *group = NULL;
  for (size_t i = 0; (group = uovo_document_group(document, kind, i)); i++)
    found |= g_strcmp0(uovo_group_get(group, "view"), view) == 0 && uovo_group_get(group, key);
  return found;
}

static void test_fixture_has_every_key(void)
{
  g_autofree char *text = read_fixture();
  g_autoptr(UovoDocument) document = uovo_document_parse(text, NULL);
  for (size_t i = 0; uovo_run_key_at(i); i++)
    g_assert_true(has_key(document, UOVO_GROUP_RUN, NULL, uovo_run_key_at(i)->name));
  const UovoView *view = NULL;
  for (size_t i = 0; (view = uovo_view_at(i)); i++)
    for (const UovoOption *option = view->options; option && option->key; option++)
      if (!has_key(document, UOVO_GROUP_PANE, view->name, option->key) &&
          !has_key(document, "step-pane", view->name, option->key))
        g_test_fail_printf("The fixture lacks %s of %s", option->key, view->name);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/format-1/saved-as-it-came", test_saved_as_it_came);
  g_test_add_func("/format-1/keys-keep-their-meaning", test_keys_keep_their_meaning);
  g_test_add_func("/format-1/fixture-has-every-key", test_fixture_has_every_key);
  return g_test_run();
}
