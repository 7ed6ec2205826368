#include "scenes.h"

#include "fixtures.h"
#include "groups.h"

UovoScene *fixture_scene(const char *document)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoDocument) parsed = uovo_document_parse(document, &error);
  g_autoptr(UovoModel) model = parsed ? fixture_model(uovo_document_mathematics(parsed)) : NULL;
  UovoScene *scene = model ? uovo_scene_read(parsed, model, &error) : NULL;
  if (!scene)
    g_error("%s", uovo_diagnostic_format(error, document));
  uovo_scene_complete(scene, NULL);
  return scene;
}

UovoFigure *fixture_figure(UovoScene *scene, const char *view, const char *options)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, options);
  UovoViewRequest request = {.view = uovo_view_find(view, &error),
                             .scene = scene,
                             .pane = pane,
                             .width = 800,
                             .height = 600};
  UovoFigure *figure = request.view ? uovo_view_build(&request, &error) : NULL;
  g_assert_no_error(error);
  return figure;
}
