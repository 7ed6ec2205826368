/* Every built-in document, at every step of its lesson, solves and draws all its panes. */
#include "problem/examples.h"
#include "support/documents.h"

static const UovoShelf shelves[] = {UOVO_SHELF_EXAMPLES, UOVO_SHELF_LESSONS, UOVO_SHELF_TEMPLATES};

static void test_document(gconstpointer name)
{
  g_autoptr(UovoDocument) document = uovo_example_open(name);
  g_assert_nonnull(document);
  g_assert_nonnull(uovo_group_get(uovo_document_header(document), "title"));
  g_assert_nonnull(uovo_group_get(uovo_document_header(document), "summary"));
  assert_document_draws(document);
}

static void test_every_file_is_shelved(void)
{
  g_autoptr(GDir) folder =
      g_dir_open(g_test_get_filename(G_TEST_DIST, "..", "data", "examples", NULL), 0, NULL);
  guint files = 0;
  for (const char *name; (name = g_dir_read_name(folder));)
    files += g_str_has_suffix(name, ".uovo");
  guint shelved = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(shelves); i++) {
    g_auto(GStrv) names = uovo_example_names(shelves[i]);
    shelved += g_strv_length(names);
  }
  g_assert_cmpuint(shelved, ==, files);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/examples/every-file-is-shelved", test_every_file_is_shelved);
  for (size_t i = 0; i < G_N_ELEMENTS(shelves); i++) {
    g_auto(GStrv) names = uovo_example_names(shelves[i]);
    for (size_t j = 0; names[j]; j++) {
      g_autofree char *path = g_strconcat("/examples/", names[j], NULL);
      g_test_add_data_func_full(path, g_strdup(names[j]), test_document, g_free);
    }
  }
  return g_test_run();
}
