#include "config.h"

#include "app/export-dialog.h"

#include "app/dialogs.h"
#include "app/pane-settings.h"
#include "app/widgets.h"
#include "views/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define COPYING_KEY "uovo-copying"

enum {
  LOGICAL_DPI = 96,
  CLIPBOARD_SCALE = 2,
  PREVIEW_WIDTH = 760, /* pixels; a little more than there is room for, to keep it sharp */
  PREVIEW_HEIGHT = 620,
  PROGRESS_MS = 100,
  LEAST_WIDTH = 640, /* of a suggested size: a small pane makes a cramped figure */
  LEAST_HEIGHT = 400,
};

static const double centimetres_an_inch = 2.54;

static const UovoFileFilter filters[][2] = {
    [UOVO_FORMAT_PNG] = {{N_("PNG images"), "png"}},
    [UOVO_FORMAT_SVG] = {{N_("SVG drawings"), "svg"}},
    [UOVO_FORMAT_PDF] = {{N_("PDF documents"), "pdf"}},
};

struct _UovoExportDialog {
  AdwWindow parent_instance;
  GtkWidget *export_button;
  GtkWidget *form;
  GtkPicture *preview;
  GtkWidget *preview_spinner;
  GtkLabel *caption;
  GtkLabel *caveat;
  GtkProgressBar *progress;
  GtkDropDown *panes;
  GtkDropDown *format;
  GtkSpinButton *width;
  GtkSpinButton *height;
  GtkSpinButton *resolution;
  GtkCheckButton *transparent;
  GtkCheckButton *large_type;
  GtkEditable *from;
  GtkEditable *to;
  GtkSpinButton *count;

  UovoWorkspace *workspace; /* NULL while the form is being filled in */
  bool is_film;
  UovoFilm film;
  GCancellable *previewing;
  GCancellable *saving;
  UovoSheet *saved;
  guint progress_source;
};

G_DEFINE_FINAL_TYPE(UovoExportDialog, uovo_export_dialog, ADW_TYPE_WINDOW)

static void cancel(gpointer cancellable)
{
  g_cancellable_cancel(cancellable);
  g_object_unref(cancellable);
}

/* A paused timeline's markers are part of the picture. */
static UovoExport plain_options(GtkWidget *source, UovoWorkspace *workspace)
{
  double time = uovo_workspace_get_time(workspace);
  return (UovoExport){
      .width = MAX(gtk_widget_get_width(source), LEAST_WIDTH),
      .height = MAX(gtk_widget_get_height(source), LEAST_HEIGHT),
      .timed = !isnan(time),
      .time = time,
  };
}

static UovoSheet *new_sheet(UovoExportDialog *self, const UovoExport *options)
{
  return uovo_sheet_new(self->workspace, (int)gtk_drop_down_get_selected(self->panes) - 1, options);
}

static bool read_film(UovoExportDialog *self, GError **error)
{
  const UovoModel *model = uovo_workspace_get_shown_scene(self->workspace)->model;
  UovoFilm *film = &self->film;
  film->count = (size_t)gtk_spin_button_get_value_as_int(self->count);
  if (!uovo_model_number(model, gtk_editable_get_text(self->from), &film->from, error) ||
      !uovo_model_number(model, gtk_editable_get_text(self->to), &film->to, error))
    return false;

  double low = fmin(model->t0, model->t1);
  double high = fmax(model->t0, model->t1);
  double slack = 1e-5 * fmax(fabs(low), fabs(high)); /* for ends that were rounded for the form */
  if (!(fmin(film->from, film->to) >= low - slack && fmax(film->from, film->to) <= high + slack)) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("The frames must lie between %g and %g"),
                low, high);
    return false;
  }
  film->from = CLAMP(film->from, low, high);
  film->to = CLAMP(film->to, low, high);
  return true;
}

static bool read_form(UovoExportDialog *self, UovoExport *options, GError **error)
{
  *options = plain_options(GTK_WIDGET(self), self->workspace);
  options->format = (UovoFormat)gtk_drop_down_get_selected(self->format);
  options->width = gtk_spin_button_get_value(self->width);
  options->height = gtk_spin_button_get_value(self->height);
  options->scale = gtk_spin_button_get_value(self->resolution) / LOGICAL_DPI;
  options->transparent = gtk_check_button_get_active(self->transparent);
  options->presenting = gtk_check_button_get_active(self->large_type);
  if (!uovo_workspace_get_shown_scene(self->workspace)) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("There is no plot yet"));
    return false;
  }
  if (self->is_film) {
    if (!read_film(self, error))
      return false;
    options->timed = true;
    options->time = (self->film.from + self->film.to) / 2;
    options->tail = self->film.tail;
  }
  return uovo_export_check(options, error);
}

/* The preview */

static void show_caption(UovoExportDialog *self, const char *text, bool is_error)
{
  gtk_label_set_text(self->caption, text);
  uovo_widget_set_class(GTK_WIDGET(self->caption), "error", is_error);
}

static char *describe_size(const UovoExport *options)
{
  double width = options->width / LOGICAL_DPI * centimetres_an_inch;
  double height = options->height / LOGICAL_DPI * centimetres_an_inch;
  if (options->format != UOVO_FORMAT_PNG)
    return g_strdup_printf(_("%.1f × %.1f cm, as vectors"), width, height);
  return g_strdup_printf(_("%.1f × %.1f cm, %.0f × %.0f pixels"), width, height,
                         options->width * options->scale, options->height * options->scale);
}

/* Why the plots are not those of the finished problem, or NULL. */
static const char *find_caveat(UovoWorkspace *workspace)
{
  if (uovo_workspace_get_error(workspace))
    return _("The text has an error, so these are the last good plots.");
  return uovo_workspace_is_busy(workspace) ? _("Still solving, so the curves are incomplete.")
                                           : NULL;
}

static void on_previewed(GtkWidget *owner, UovoSheet *sheet, const GError *error)
{
  UovoExportDialog *self = UOVO_EXPORT_DIALOG(owner);
  gtk_widget_hide(self->preview_spinner);
  if (error)
    show_caption(self, error->message, true);
  else
    gtk_picture_set_paintable(self->preview, GDK_PAINTABLE(uovo_sheet_get_texture(sheet)));
}

static void update(UovoExportDialog *self)
{
  if (!self->workspace || self->saving)
    return;
  g_autoptr(GError) error = NULL;
  UovoExport options;
  bool sound = read_form(self, &options, &error);
  g_autofree char *size = sound ? describe_size(&options) : NULL;
  show_caption(self, sound ? size : error->message, !sound);
  uovo_label_show_text(self->caveat, find_caveat(self->workspace));
  gtk_widget_set_sensitive(self->export_button, sound);
  gtk_widget_set_sensitive(GTK_WIDGET(self->resolution), options.format == UOVO_FORMAT_PNG);
  g_clear_pointer(&self->previewing, cancel);

  options.scale = fmin(PREVIEW_WIDTH / options.width, PREVIEW_HEIGHT / options.height) *
                  gtk_widget_get_scale_factor(GTK_WIDGET(self));
  g_autoptr(UovoSheet) sheet = sound ? new_sheet(self, &options) : NULL;
  gtk_widget_set_visible(self->preview_spinner, sheet != NULL);
  if (sheet) {
    self->previewing = g_cancellable_new();
    uovo_sheet_draw(sheet, GTK_WIDGET(self), self->previewing, on_previewed);
  }
}

static void on_scene_changed(UovoExportDialog *self)
{
  if (self->workspace && !uovo_workspace_is_busy(self->workspace))
    update(self);
}

/* Saving */

static gboolean show_progress(gpointer data)
{
  UovoExportDialog *self = data;
  double progress = uovo_sheet_get_progress(self->saved);
  if (progress > 0)
    gtk_progress_bar_set_fraction(self->progress, progress);
  else
    gtk_progress_bar_pulse(self->progress);
  return G_SOURCE_CONTINUE;
}

static void show_saving(UovoExportDialog *self, bool saving)
{
  gtk_widget_set_visible(GTK_WIDGET(self->progress), saving);
  gtk_widget_set_sensitive(self->form, !saving);
  gtk_widget_set_sensitive(self->export_button, !saving);
}

static void end_saving(UovoExportDialog *self)
{
  g_clear_handle_id(&self->progress_source, g_source_remove);
  g_clear_pointer(&self->saving, cancel);
  g_clear_pointer(&self->saved, uovo_sheet_unref);
}

void uovo_export_announce(GtkWidget *owner, GFile *file)
{
  g_autofree char *base = g_file_get_basename(file);
  g_autofree char *name = g_filename_display_name(base);
  uovo_dialog_toast(owner, _("Exported to “%s”"), name);
}

static void on_saved(GtkWidget *owner, UovoSheet *sheet, const GError *error)
{
  UovoExportDialog *self = UOVO_EXPORT_DIALOG(owner);
  end_saving(self);
  if (error) {
    show_saving(self, false);
    uovo_dialog_error(owner, _("Could Not Export"), error->message);
    return;
  }
  uovo_export_announce(owner, uovo_sheet_get_file(sheet));
  gtk_window_destroy(GTK_WINDOW(self));
}

static bool begin_saving(UovoExportDialog *self, const UovoExport *options)
{
  self->saved = new_sheet(self, options);
  if (!self->saved)
    return false;
  self->saving = g_cancellable_new();
  self->progress_source = g_timeout_add(PROGRESS_MS, show_progress, self);
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  show_saving(self, true);
  return true;
}

static char *suggest_name(UovoExportDialog *self, const char *suffix)
{
  const UovoGroup *header = uovo_document_header(uovo_workspace_get_document(self->workspace));
  return uovo_dialog_suggest_name(uovo_group_get(header, "title"), suffix);
}

static void on_folder_chosen(GtkWidget *owner, GFile *folder)
{
  UovoExportDialog *self = UOVO_EXPORT_DIALOG(owner);
  UovoExport options;
  if (!folder || !read_form(self, &options, NULL) || !begin_saving(self, &options))
    return;
  g_autofree char *name = suggest_name(self, "frames");
  uovo_sheet_save_film(self->saved, &self->film, folder, name, owner, self->saving, on_saved);
}

/* A name that ends as another format's does gets that format. One with no such ending gets the
 * chosen format's, unless that would replace a file without the chooser having asked. */
static void on_file_chosen(GtkWidget *owner, GFile *chosen)
{
  UovoExportDialog *self = UOVO_EXPORT_DIALOG(owner);
  UovoExport options;
  if (!chosen || !read_form(self, &options, NULL))
    return;
  g_autoptr(GFile) file = g_object_ref(chosen);
  g_autofree char *uri = g_file_get_uri(chosen);
  UovoFormat named = UOVO_FORMAT_PNG;
  if (uovo_format_from_name(uri, &named, NULL)) {
    options.format = named;
  } else {
    g_autofree char *completed = g_strconcat(uri, ".", uovo_format_extension(options.format), NULL);
    g_autoptr(GFile) other = g_file_new_for_uri(completed);
    if (!g_file_query_exists(other, NULL))
      g_set_object(&file, other);
  }
  if (begin_saving(self, &options))
    uovo_sheet_save(self->saved, file, owner, self->saving, on_saved);
}

static void on_export_clicked(UovoExportDialog *self)
{
  GtkWidget *owner = GTK_WIDGET(self);
  UovoFormat format = (UovoFormat)gtk_drop_down_get_selected(self->format);
  g_autofree char *name = suggest_name(self, uovo_format_extension(format));
  if (self->is_film)
    uovo_dialog_choose_folder(owner, _("Choose Where to Put the Frames"), on_folder_chosen);
  else
    uovo_dialog_save_file(owner, _("Export Plots"), filters[format], name, on_file_chosen);
}

/* The window */

static void list_panes(UovoExportDialog *self, UovoWorkspace *workspace, int selected)
{
  UovoDocument *document = uovo_workspace_get_document(workspace);
  UovoProblem *problem = uovo_workspace_get_shown_scene(workspace)->model->problem;
  UovoTiling tiling = uovo_tiling_read(document);
  g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("As on Screen"), NULL});
  for (size_t i = 0; i < tiling.n_panes; i++) {
    g_autoptr(UovoGroup) pane = uovo_pane_settings_resolve(document, i, problem, NULL);
    const UovoView *view = uovo_pane_settings_view(pane);
    gtk_string_list_take(names, g_strdup_printf("%zu. %s", i + 1, view ? _(view->label) : "?"));
  }
  gtk_drop_down_set_model(self->panes, G_LIST_MODEL(names));
  gtk_drop_down_set_selected(self->panes, (guint)(selected + 1));
}

static bool has_plots(GtkWidget *source, UovoWorkspace *workspace)
{
  g_autoptr(UovoSheet) sheet = uovo_sheet_new(workspace, UOVO_ALL_PANES, &(UovoExport){0});
  if (!sheet)
    uovo_dialog_toast(source, _("There is no plot yet"));
  return sheet != NULL;
}

static UovoExportDialog *new_dialog(GtkWidget *source, UovoWorkspace *workspace, int pane)
{
  UovoExportDialog *self =
      g_object_new(UOVO_TYPE_EXPORT_DIALOG, "transient-for", gtk_widget_get_root(source), NULL);
  UovoExport options = plain_options(source, workspace);
  list_panes(self, workspace, pane);
  gtk_spin_button_set_value(self->width, 10 * round(options.width / 10));
  gtk_spin_button_set_value(self->height, 10 * round(options.height / 10));
  return self;
}

static void present(UovoExportDialog *self, UovoWorkspace *workspace)
{
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(on_scene_changed), self,
                          G_CONNECT_SWAPPED);
  update(self);
  gtk_window_set_focus(GTK_WINDOW(self), self->export_button);
  gtk_window_present(GTK_WINDOW(self));
}

void uovo_export_dialog_show(GtkWidget *source, UovoWorkspace *workspace, int pane)
{
  if (has_plots(source, workspace))
    present(new_dialog(source, workspace, pane), workspace);
}

static void show_number(GtkEditable *entry, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  gtk_editable_set_text(entry, g_ascii_formatd(text, sizeof text, "%.7g", value));
  gtk_widget_show(GTK_WIDGET(entry));
}

void uovo_export_dialog_show_film(GtkWidget *source, UovoWorkspace *workspace, const UovoFilm *film)
{
  if (!has_plots(source, workspace))
    return;
  UovoExportDialog *self = new_dialog(source, workspace, UOVO_ALL_PANES);
  self->is_film = true;
  self->film = *film;
  gtk_window_set_title(GTK_WINDOW(self), _("Export Frames"));
  gtk_widget_hide(GTK_WIDGET(self->format));
  gtk_spin_button_set_value(self->resolution, LOGICAL_DPI);
  gtk_spin_button_set_value(self->count, (double)film->count);
  gtk_widget_show(GTK_WIDGET(self->count));
  show_number(self->from, film->from);
  show_number(self->to, film->to);
  present(self, workspace);
}

static void on_copied(GtkWidget *source, UovoSheet *sheet, const GError *error)
{
  if (!error)
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(source), uovo_sheet_get_texture(sheet));
  uovo_dialog_toast(source, "%s", error ? error->message : _("Copied to the clipboard"));
}

void uovo_export_to_clipboard(GtkWidget *source, UovoWorkspace *workspace, int pane)
{
  if (!has_plots(source, workspace))
    return;
  UovoExport options = plain_options(source, workspace);
  options.scale = CLIPBOARD_SCALE;
  g_autoptr(UovoSheet) sheet = uovo_sheet_new(workspace, pane, &options);
  GCancellable *copying = g_cancellable_new();
  g_object_set_data_full(G_OBJECT(source), COPYING_KEY, copying, cancel);
  uovo_sheet_draw(sheet, source, copying, on_copied);
}

static void dispose(GObject *object)
{
  UovoExportDialog *self = UOVO_EXPORT_DIALOG(object);
  g_clear_object(&self->workspace);
  g_clear_pointer(&self->previewing, cancel);
  end_saving(self);
  G_OBJECT_CLASS(uovo_export_dialog_parent_class)->dispose(object);
}

static void uovo_export_dialog_class_init(UovoExportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/export-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, export_button);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, form);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, preview);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, preview_spinner);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, caption);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, caveat);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, progress);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, panes);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, format);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, width);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, height);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, resolution);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, transparent);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, large_type);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, from);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, to);
  gtk_widget_class_bind_template_child(widget_class, UovoExportDialog, count);
  gtk_widget_class_bind_template_callback(widget_class, update);
  gtk_widget_class_bind_template_callback(widget_class, on_export_clicked);
}

static void uovo_export_dialog_init(UovoExportDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
