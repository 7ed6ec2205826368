/* Every built-in document, at every step of its lesson, solves and draws all its panes. */
#include "problem/examples.h"
#include "problem/lesson.h"
#include "support/scenes.h"

static const UovoShelf shelves[] = {UOVO_SHELF_EXAMPLES, UOVO_SHELF_LESSONS, UOVO_SHELF_TEMPLATES};

static size_t count_points(const UovoFigure *figure)
{
  size_t count = 0;
  const UovoPlot *plot = NULL;
  for (size_t i = 0; (plot = uovo_figure_plot(figure, i)); i++)
    for (size_t j = 0; j < plot->layers->len; j++)
      count += uovo_layer_length(uovo_plot_layer(plot, j));
  return count;
}

static void assert_pane_draws(UovoScene *scene, const UovoGroup *pane)
{
  g_autoptr(GError) error = NULL;
  const UovoView *view = uovo_view_find(uovo_group_get(pane, "view"), &error);
  g_assert_no_error(error);
  g_test_message("view %s", view->name);
  for (size_t i = 1; i < uovo_group_n_keys(pane); i++) {
    uovo_view_has_key(view, uovo_group_key(pane, i), &error);
    g_assert_no_error(error);
  }
  UovoViewRequest request = {
      .view = view, .scene = scene, .pane = pane, .width = 460, .height = 280};
  g_autoptr(UovoFigure) figure = uovo_view_build(&request, &error);
  g_assert_no_error(error);
  g_assert_cmpstr(figure->message, ==, NULL);
  g_assert_cmpuint(count_points(figure), >, 3);
}

static void assert_draws(const UovoDocument *document)
{
  g_autofree char *text = uovo_document_to_text(document);
  g_autoptr(UovoScene) scene = fixture_scene(text);
  for (size_t i = 0; i < scene->n_runs; i++)
    g_assert_cmpstr(scene->runs[i].run->message, ==, NULL);
  size_t n_panes = uovo_document_count(document, UOVO_GROUP_PANE);
  g_assert_cmpuint(n_panes, >, 0);
  for (size_t i = 0; i < n_panes; i++)
    assert_pane_draws(scene, uovo_document_group(document, UOVO_GROUP_PANE, i));
}

static void test_document(gconstpointer name)
{
  g_autoptr(UovoDocument) document = uovo_example_open(name);
  g_assert_nonnull(document);
  g_assert_nonnull(uovo_group_get(uovo_document_header(document), "title"));
  g_assert_nonnull(uovo_group_get(uovo_document_header(document), "summary"));
  assert_draws(document);
  for (size_t i = 1; i < uovo_document_count(document, UOVO_GROUP_STEP); i++) {
    g_test_message("step %zu", i + 1);
    uovo_lesson_apply(document, i);
    assert_draws(document);
  }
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
