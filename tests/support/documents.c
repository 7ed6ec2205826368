#include "documents.h"

#include "problem/lesson.h"
#include "scenes.h"
#include "views/layout.h"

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
    if (!g_str_equal(uovo_group_key(pane, i), UOVO_KEY_MAXIMISED))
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

void assert_document_draws(const UovoDocument *document)
{
  g_autoptr(UovoDocument) walked = uovo_document_copy(document);
  assert_draws(walked);
  for (size_t i = 0; i < uovo_document_count(walked, UOVO_GROUP_STEP); i++) {
    g_test_message("step %zu", i + 1);
    uovo_lesson_apply(walked, i);
    assert_draws(walked);
  }
}
