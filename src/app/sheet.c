#include "app/sheet.h"

#include "analysis/parallel.h"
#include "app/pane-settings.h"
#include "problem/storage.h"
#include "views/layout.h"

#include <math.h>

struct UovoSheet {
  UovoWork frames;
  UovoScene *scene;
  UovoExport options;
  size_t count;
  UovoGroup *panes[UOVO_MAX_PANES];
  UovoTile tiles[UOVO_MAX_PANES];

  bool (*deliver)(UovoSheet *sheet, GError **error);
  GCancellable *cancellable;
  UovoSheetCallback callback;
  GdkTexture *texture;
  GFile *file;

  UovoFilm film;
  char *folder_name;
  int frames_done;     /* atomic */
  GError *frame_error; /* atomic: the first */
};

UovoSheet *uovo_sheet_new(UovoWorkspace *workspace, int pane, const UovoExport *options)
{
  UovoDocument *document = uovo_workspace_get_document(workspace);
  UovoScene *scene = uovo_workspace_get_shown_scene(workspace);
  UovoTile tiles[UOVO_MAX_PANES];
  size_t count = uovo_view_layout(document, tiles);
  if (!scene || count == 0 || pane >= (int)count)
    return NULL;

  UovoSheet *sheet = g_atomic_rc_box_new0(UovoSheet);
  sheet->scene = uovo_scene_ref(scene);
  sheet->options = *options;
  for (size_t i = 0; i < count; i++) {
    if (pane == UOVO_ALL_PANES ? tiles[i].width == 0 : pane != (int)i)
      continue;
    sheet->panes[sheet->count] =
        uovo_pane_settings_resolve(document, i, scene->model->problem, NULL);
    sheet->tiles[sheet->count++] =
        pane == UOVO_ALL_PANES ? tiles[i] : (UovoTile){.width = 1, .height = 1};
  }
  return sheet;
}

static void sheet_clear(gpointer data)
{
  UovoSheet *sheet = data;
  for (size_t i = 0; i < sheet->count; i++) {
    uovo_group_free(sheet->panes[i]);
    g_clear_pointer(&sheet->tiles[i].figure, uovo_figure_unref);
  }
  uovo_scene_unref(sheet->scene);
  g_clear_object(&sheet->cancellable);
  g_clear_object(&sheet->texture);
  g_clear_object(&sheet->file);
  g_free(sheet->folder_name);
}

void uovo_sheet_unref(UovoSheet *sheet)
{
  g_atomic_rc_box_release_full(sheet, sheet_clear);
}

static bool build_figures(UovoSheet *sheet, GError **error)
{
  for (size_t i = 0; i < sheet->count; i++) {
    UovoTile *tile = &sheet->tiles[i];
    tile->figure = uovo_pane_settings_build(&(UovoViewRequest){
        .scene = sheet->scene,
        .pane = sheet->panes[i],
        .width = tile->width * sheet->options.width,
        .height = tile->height * sheet->options.height,
        .cancellable = sheet->cancellable,
    });
    if (g_cancellable_set_error_if_cancelled(sheet->cancellable, error))
      return false;
  }
  return true;
}

static GBytes *encode(const UovoSheet *sheet, const UovoExport *options, GError **error)
{
  return uovo_export_tiles(sheet->tiles, sheet->count, options, sheet->cancellable, error);
}

static bool write_to(const UovoSheet *sheet, const UovoExport *options, GFile *file, GError **error)
{
  g_autoptr(GBytes) bytes = encode(sheet, options, error);
  return bytes && !g_cancellable_set_error_if_cancelled(sheet->cancellable, error) &&
         uovo_file_replace(file, bytes, error);
}

static bool deliver_texture(UovoSheet *sheet, GError **error)
{
  g_autoptr(GBytes) png = encode(sheet, &sheet->options, error);
  sheet->texture = png ? gdk_texture_new_from_bytes(png, error) : NULL;
  return sheet->texture != NULL;
}

static bool deliver_file(UovoSheet *sheet, GError **error)
{
  return write_to(sheet, &sheet->options, sheet->file, error);
}

static void write_frame(UovoWork *work, size_t index)
{
  UovoSheet *sheet = (UovoSheet *)work;
  const UovoFilm *film = &sheet->film;
  if (g_atomic_pointer_get(&sheet->frame_error))
    return;
  UovoExport options = sheet->options;
  options.timed = true;
  options.tail = film->tail;
  options.time =
      film->from + (film->to - film->from) * (double)index / (double)MAX(film->count - 1, 1);

  g_autofree char *name = g_strdup_printf("frame-%04zu.png", index + 1);
  g_autoptr(GFile) file = g_file_get_child(sheet->file, name);
  GError *error = NULL;
  if (write_to(sheet, &options, file, &error))
    g_atomic_int_inc(&sheet->frames_done);
  else if (!g_atomic_pointer_compare_and_exchange(&sheet->frame_error, NULL, error))
    g_error_free(error);
}

/* A folder of its own, so that the frames neither replace nor mix with those of an older film. */
static bool make_folder(UovoSheet *sheet, GError **error)
{
  for (int number = 1;; number++) {
    g_autofree char *name = number == 1 ? g_strdup(sheet->folder_name)
                                        : g_strdup_printf("%s %d", sheet->folder_name, number);
    g_autoptr(GFile) folder = g_file_get_child(sheet->file, name);
    g_autoptr(GError) failure = NULL;
    if (g_file_make_directory(folder, sheet->cancellable, &failure)) {
      g_set_object(&sheet->file, folder);
      return true;
    }
    if (!g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_EXISTS)) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return false;
    }
  }
}

static bool deliver_film(UovoSheet *sheet, GError **error)
{
  if (!make_folder(sheet, error))
    return false;
  sheet->frames.perform = write_frame;
  uovo_parallel_for(&sheet->frames, sheet->film.count, sheet->cancellable);
  if (!sheet->frame_error)
    return true;
  g_propagate_error(error, g_steal_pointer(&sheet->frame_error));
  return false;
}

static void run_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                          G_GNUC_UNUSED GCancellable *cancellable)
{
  UovoSheet *sheet = data;
  GError *error = NULL;
  if (uovo_export_check(&sheet->options, &error) && build_figures(sheet, &error) &&
      sheet->deliver(sheet, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void on_done(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer owner)
{
  UovoSheet *sheet = g_task_get_task_data(G_TASK(result));
  g_autoptr(GError) error = NULL;
  g_task_propagate_boolean(G_TASK(result), &error);
  if (!g_cancellable_is_cancelled(sheet->cancellable))
    sheet->callback(owner, sheet, error);
}

static void start(UovoSheet *sheet, GtkWidget *owner, GCancellable *cancellable,
                  UovoSheetCallback callback)
{
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_done, owner);
  sheet->cancellable = g_object_ref(cancellable);
  sheet->callback = callback;
  g_task_set_task_data(task, g_atomic_rc_box_acquire(sheet), (GDestroyNotify)uovo_sheet_unref);
  g_task_run_in_thread(task, run_in_thread);
}

void uovo_sheet_draw(UovoSheet *sheet, GtkWidget *owner, GCancellable *cancellable,
                     UovoSheetCallback callback)
{
  sheet->options.format = UOVO_FORMAT_PNG;
  sheet->deliver = deliver_texture;
  start(sheet, owner, cancellable, callback);
}

void uovo_sheet_save(UovoSheet *sheet, GFile *file, GtkWidget *owner, GCancellable *cancellable,
                     UovoSheetCallback callback)
{
  sheet->file = g_object_ref(file);
  sheet->deliver = deliver_file;
  start(sheet, owner, cancellable, callback);
}

void uovo_sheet_save_film(UovoSheet *sheet, const UovoFilm *film, GFile *parent, const char *name,
                          GtkWidget *owner, GCancellable *cancellable, UovoSheetCallback callback)
{
  sheet->options.format = UOVO_FORMAT_PNG;
  sheet->film = *film;
  sheet->file = g_object_ref(parent);
  sheet->folder_name = g_strdup(name);
  sheet->deliver = deliver_film;
  start(sheet, owner, cancellable, callback);
}

double uovo_sheet_get_progress(UovoSheet *sheet)
{
  if (sheet->film.count == 0)
    return (double)NAN;
  return g_atomic_int_get(&sheet->frames_done) / (double)sheet->film.count;
}

GdkTexture *uovo_sheet_get_texture(UovoSheet *sheet)
{
  return sheet->texture;
}

GFile *uovo_sheet_get_file(UovoSheet *sheet)
{
  return sheet->file;
}
