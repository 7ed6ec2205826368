#include "config.h"

#include "app/csv-dialog.h"

#include "app/dialogs.h"
#include "app/export-dialog.h"
#include "views/table-csv.h"

#include <glib/gi18n-lib.h>

static const UovoFileFilter filters[] = {{N_("CSV tables"), "csv"}, {0}};

struct _UovoCsvDialog {
  AdwWindow parent_instance;
  GtkWidget *export_button;
  GtkDropDown *runs;
  GtkLabel *caption;
  GtkWidget *spinner;

  UovoWorkspace *workspace;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(UovoCsvDialog, uovo_csv_dialog, ADW_TYPE_WINDOW)

/* NULL when it has no points yet. */
static const UovoSceneRun *chosen_run(UovoCsvDialog *self)
{
  const UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  guint index = gtk_drop_down_get_selected(self->runs);
  return scene && index < scene->n_runs && scene->runs[index].run ? &scene->runs[index] : NULL;
}

static void update(UovoCsvDialog *self)
{
  if (!self->workspace)
    return;
  const UovoSceneRun *entry = chosen_run(self);
  bool ended = entry && entry->run->status != UOVO_RUN_RUNNING;
  bool writing = gtk_widget_get_visible(self->spinner);
  const char *text = _("Wait for this run to end, or stop it.");
  if (ended && entry->run->status == UOVO_RUN_DONE)
    text = _("One row for each mesh point, with the states and the invariants.");
  else if (ended)
    text = _("This run ended early, and so will the table.");
  gtk_label_set_text(self->caption, text);
  gtk_widget_set_sensitive(self->export_button, ended && !writing);
  gtk_widget_set_sensitive(GTK_WIDGET(self->runs), !writing);
}

static void write_in_thread(GTask *task, gpointer file, gpointer run, GCancellable *cancellable)
{
  GError *error = NULL;
  if (uovo_run_write_csv(run, file, cancellable, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

/* The dialog cancels the writing when it goes, so it is alive if this was not cancelled. */
static void on_written(GObject *file, GAsyncResult *result, gpointer data)
{
  if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
    return;
  UovoCsvDialog *self = data;
  g_autoptr(GError) error = NULL;
  if (!g_task_propagate_boolean(G_TASK(result), &error)) {
    gtk_widget_hide(self->spinner);
    update(self);
    uovo_dialog_error(GTK_WIDGET(self), _("Could Not Export"), error->message);
    return;
  }
  uovo_export_announce(GTK_WIDGET(self), G_FILE(file));
  gtk_window_destroy(GTK_WINDOW(self));
}

static void on_file_chosen(GtkWidget *owner, GFile *file)
{
  UovoCsvDialog *self = UOVO_CSV_DIALOG(owner);
  if (!file || !chosen_run(self))
    return;
  g_autoptr(GTask) task = g_task_new(file, self->cancellable, on_written, self);
  g_task_set_task_data(task, uovo_run_ref(chosen_run(self)->run), (GDestroyNotify)uovo_run_unref);
  g_task_run_in_thread(task, write_in_thread);
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  gtk_widget_show(self->spinner);
  update(self);
}

static void on_export_clicked(UovoCsvDialog *self)
{
  g_autofree char *name = uovo_dialog_suggest_name(chosen_run(self)->name, "csv");
  uovo_dialog_save_file(GTK_WIDGET(self), _("Export Data"), filters, name, on_file_chosen);
}

void uovo_csv_dialog_show(GtkWidget *owner, UovoWorkspace *workspace)
{
  const UovoScene *scene = uovo_workspace_get_shown_scene(workspace);
  if (!scene || scene->n_runs == 0) {
    uovo_dialog_toast(owner, _("There is no run to export"));
    return;
  }
  UovoCsvDialog *self =
      g_object_new(UOVO_TYPE_CSV_DIALOG, "transient-for", gtk_widget_get_root(owner), NULL);
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (size_t i = 0; i < scene->n_runs; i++)
    gtk_string_list_append(names, scene->runs[i].label);
  gtk_drop_down_set_model(self->runs, G_LIST_MODEL(names));
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  update(self);
  gtk_window_set_focus(GTK_WINDOW(self), self->export_button);
  gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
  UovoCsvDialog *self = UOVO_CSV_DIALOG(object);
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(uovo_csv_dialog_parent_class)->dispose(object);
}

static void uovo_csv_dialog_class_init(UovoCsvDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/csv-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoCsvDialog, export_button);
  gtk_widget_class_bind_template_child(widget_class, UovoCsvDialog, runs);
  gtk_widget_class_bind_template_child(widget_class, UovoCsvDialog, caption);
  gtk_widget_class_bind_template_child(widget_class, UovoCsvDialog, spinner);
  gtk_widget_class_bind_template_callback(widget_class, update);
  gtk_widget_class_bind_template_callback(widget_class, on_export_clicked);
}

static void uovo_csv_dialog_init(UovoCsvDialog *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->cancellable = g_cancellable_new();
}
