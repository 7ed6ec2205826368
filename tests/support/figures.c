#include "config.h"

#include "support/figures.h"

#include "support/groups.h"

#include <math.h>
#include <string.h>

const UovoLayer *figure_layer(const UovoFigure *figure, size_t plot, UovoLayerKind kind,
                              const char *label)
{
  const UovoLayer *layer = NULL;
  g_assert_nonnull(uovo_figure_plot(figure, plot));
  for (size_t i = 0; (layer = uovo_plot_layer(uovo_figure_plot(figure, plot), i)); i++)
    if (layer->kind == kind && (!label || (layer->label && g_str_has_prefix(layer->label, label))))
      return layer;
  g_error("There is no layer “%s” in: %s", label ? label : "", uovo_figure_describe(figure));
}

UovoPoint layer_end(const UovoLayer *layer)
{
  size_t length = uovo_layer_length(layer);
  while (length > 0 && isnan(uovo_layer_points(layer)[length - 1].x))
    length--;
  g_assert_cmpuint(length, >, 0);
  return uovo_layer_points(layer)[length - 1];
}

UovoFrame figure_frame(UovoFigure *figure)
{
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, 800, 600, UOVO_THEME_LIGHT);
  return *uovo_layout_frame(layout, 0);
}

void assert_figure_says(const UovoFigure *figure, const char *words)
{
  g_autofree char *text = uovo_figure_describe(figure);
  if (!strstr(text, words))
    g_error("“%s” is not in “%s”", words, text);
}

char *fixture_refusal(UovoScene *scene, const char *view, const char *options)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, options);
  UovoViewRequest request = {.view = uovo_view_find(view, NULL),
                             .scene = scene,
                             .pane = pane,
                             .width = 800,
                             .height = 600};
  g_assert_null(uovo_view_build(&request, &error));
  g_assert_nonnull(error);
  return g_strdup(error->message);
}
