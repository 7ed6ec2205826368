#include "app/thumbnail.h"

#include "app/job.h"
#include "app/pane-settings.h"
#include "app/picture.h"
#include "app/theme.h"

/* When a limit is reached, the picture shows what there is by then. */
enum {
  SOLVING_MS = 1500,
  BUILDING_MS = 3500, /* from the same start, for slow views */
};

/* Cancelled after a time, or with another cancellable. */
typedef struct {
  GCancellable *cancellable;
  guint timeout;
  gulong link;
} Limit;

typedef struct {
  UovoJob job;
  UovoViewRequest request;
  UovoDocument *document;
  UovoLook look;
  GCancellable *cancellable;
  Limit solving;
  Limit building;
  UovoFigure *partial;
  UovoPicture *picture;
  GtkWidget *owner;
  UovoThumbnailCallback callback;
} Thumbnail;

static gboolean limit_expire(gpointer data)
{
  Limit *limit = data;
  limit->timeout = 0;
  g_cancellable_cancel(limit->cancellable);
  return G_SOURCE_REMOVE;
}

static void limit_start(Limit *limit, guint milliseconds, GCancellable *cancellable)
{
  limit->cancellable = g_cancellable_new();
  limit->timeout = g_timeout_add(milliseconds, limit_expire, limit);
  limit->link = g_signal_connect_swapped(cancellable, "cancelled", G_CALLBACK(g_cancellable_cancel),
                                         limit->cancellable);
}

static void limit_clear(Limit *limit, GCancellable *cancellable)
{
  g_signal_handler_disconnect(cancellable, limit->link);
  g_clear_handle_id(&limit->timeout, g_source_remove);
  g_object_unref(limit->cancellable);
}

static void keep_partial(const UovoViewRequest *request, UovoFigure *figure)
{
  Thumbnail *self = (Thumbnail *)(void *)((char *)request - offsetof(Thumbnail, request));
  g_clear_pointer(&self->partial, uovo_figure_unref);
  self->partial = figure;
}

static UovoFigure *build_figure(Thumbnail *self)
{
  UovoDocument *document = self->document;
  g_autoptr(UovoProblem) problem = uovo_problem_parse(uovo_document_mathematics(document), NULL);
  g_autoptr(UovoModel) model = problem ? uovo_model_new(problem, NULL, NULL) : NULL;
  g_autoptr(UovoScene) scene = model ? uovo_scene_read(document, model, NULL) : NULL;
  if (!scene)
    return NULL;
  if (uovo_document_count(document, UOVO_GROUP_PANE) == 0) {
    const UovoView *view = uovo_pane_settings_suggest(document, problem);
    uovo_pane_settings_set_view(uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, "")),
                                view);
  }
  const UovoGroup *pane = uovo_document_group(document, UOVO_GROUP_PANE, 0);
  const UovoView *view = uovo_pane_settings_view(pane);
  if (view && !(view->flags & UOVO_VIEW_IGNORES_RUNS))
    uovo_scene_complete(scene, &(UovoSolveOptions){.cancellable = self->solving.cancellable});
  bool quick = view && (view->flags & UOVO_VIEW_STREAMS);
  self->request = (UovoViewRequest){
      .scene = scene,
      .pane = pane,
      .width = self->look.width,
      .height = self->look.height,
      .cancellable = quick ? self->cancellable : self->building.cancellable,
      .partial = keep_partial,
  };
  UovoFigure *figure = uovo_pane_settings_build(&self->request);
  return figure ? figure : g_steal_pointer(&self->partial);
}

static void perform(UovoJob *job)
{
  Thumbnail *self = (Thumbnail *)job;
  g_autoptr(UovoFigure) figure = build_figure(self);
  if (figure && uovo_figure_plot(figure, 0))
    self->picture = uovo_picture_new(figure, &self->look, &(UovoZoom){0}, self->cancellable);
}

static void finish(UovoJob *job)
{
  Thumbnail *self = (Thumbnail *)job;
  if (!g_cancellable_is_cancelled(self->cancellable))
    self->callback(self->owner, self->picture ? self->picture->texture : NULL);
  limit_clear(&self->solving, self->cancellable);
  limit_clear(&self->building, self->cancellable);
  g_object_unref(self->cancellable);
  g_clear_pointer(&self->partial, uovo_figure_unref);
  g_clear_pointer(&self->picture, uovo_picture_unref);
  uovo_document_free(self->document);
  g_free(self);
}

void uovo_thumbnail_start(const UovoDocument *document, GtkWidget *owner, GCancellable *cancellable,
                          UovoThumbnailCallback callback)
{
  Thumbnail *self = g_new(Thumbnail, 1);
  *self = (Thumbnail){
      .job = {.perform = perform, .finish = finish},
      .document = uovo_document_copy(document),
      .look = {UOVO_THUMBNAIL_WIDTH, UOVO_THUMBNAIL_HEIGHT, gtk_widget_get_scale_factor(owner),
               uovo_app_theme() | UOVO_THEME_BARE},
      .cancellable = g_object_ref(cancellable),
      .owner = owner,
      .callback = callback,
  };
  limit_start(&self->solving, SOLVING_MS, cancellable);
  limit_start(&self->building, BUILDING_MS, cancellable);
  uovo_job_start(&self->job);
}
