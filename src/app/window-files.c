/* Opening and saving, the questions that guard the user's work, and its draft. */
#include "config.h"

#include "app/dialogs.h"
#include "app/recent.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "problem/examples.h"
#include "problem/storage.h"

#include <glib/gi18n-lib.h>

enum {
  DRAFT_DELAY_MS = 2000,
};

static const UovoFileFilter open_filters[] = {
    {N_("Uovo and XPPAUT files"), "uovo ode"},
    {N_("All files"), ""},
    {0},
};

static const UovoFileFilter save_filters[] = {
    {N_("Uovo files"), "uovo"},
    {0},
};

static char *display_name(GFile *file)
{
  g_autofree char *name = g_file_get_basename(file);
  return g_filename_display_name(name ? name : "");
}

static bool is_imported(GFile *file)
{
  g_autofree char *name = display_name(file);
  return uovo_file_is_imported(name);
}

static char *query_etag(GFile *file)
{
  g_autoptr(GFileInfo) info =
      g_file_query_info(file, G_FILE_ATTRIBUTE_ETAG_VALUE, G_FILE_QUERY_INFO_NONE, NULL, NULL);
  return info ? g_strdup(g_file_info_get_etag(info)) : NULL;
}

static void set_file(UovoWindow *self, GFile *file)
{
  g_set_object(&self->file, file);
  g_free(self->etag);
  self->etag = file ? query_etag(file) : NULL;
  if (file) {
    g_autoptr(GFile) folder = g_file_get_parent(file);
    uovo_dialog_set_folder(GTK_WIDGET(self), folder);
  }
  uovo_window_update_title(self);
}

/* Drafts */

static void discard_draft(UovoWindow *self)
{
  g_clear_handle_id(&self->draft_source, g_source_remove);
  uovo_draft_discard(self->draft);
}

static void write_draft(UovoWindow *self)
{
  if (!uovo_workspace_is_modified(self->workspace)) {
    discard_draft(self);
    return;
  }

  g_autofree char *title = uovo_window_document_title(self);
  g_autoptr(GError) error = NULL;
  bool written = uovo_draft_write(self->draft, uovo_workspace_get_document(self->workspace),
                                  self->file, self->etag, title, &error);
  if (!written && !self->draft_failed)
    uovo_dialog_toast(GTK_WIDGET(self->paned), _("No draft can be kept: %s"), error->message);
  self->draft_failed = !written;
}

static gboolean draft_due(gpointer data)
{
  UovoWindow *self = data;
  self->draft_source = 0;
  write_draft(self);
  return G_SOURCE_REMOVE;
}

/* Later changes do not put the moment off, so that steady typing is kept too. */
void uovo_window_schedule_draft(UovoWindow *self)
{
  if (!self->draft_source)
    self->draft_source = g_timeout_add(DRAFT_DELAY_MS, draft_due, self);
}

void uovo_window_keep_draft(UovoWindow *self)
{
  if (!self->draft_source)
    return;
  g_clear_handle_id(&self->draft_source, g_source_remove);
  write_draft(self);
}

void uovo_window_restore(UovoWindow *self, UovoDraft *draft)
{
  discard_draft(self);
  uovo_draft_free(self->draft);
  self->draft = draft;
  uovo_workspace_load(self->workspace, uovo_draft_steal_document(draft));
  uovo_workspace_set_modified(self->workspace, true);
  uovo_sidebar_rewind(self->sidebar);
  set_file(self, uovo_draft_file(draft));

  /* The file may have been changed since, which saving must notice. */
  g_free(self->etag);
  self->etag = g_strdup(uovo_draft_etag(draft));
}

/* Opening */

static void load(UovoWindow *self, UovoDocument *document, GFile *file)
{
  uovo_workspace_load(self->workspace, document);
  uovo_sidebar_rewind(self->sidebar);
  discard_draft(self);
  set_file(self, file);
}

static void show_warnings(UovoWindow *self, const char *name, GPtrArray *warnings)
{
  g_autofree char *heading = g_strdup_printf(_("Notes on “%s”"), name);
  g_autoptr(GString) body = g_string_new(NULL);

  for (guint i = 0; i < warnings->len; i++) {
    g_autofree char *line = uovo_diagnostic_describe(warnings->pdata[i]);
    g_string_append_printf(body, "%s%s", i ? "\n\n" : "", line);
  }
  uovo_dialog_notes(GTK_WIDGET(self), heading, body->str);
}

bool uovo_window_open_file(UovoWindow *self, GFile *file)
{
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autofree char *name = display_name(file);
  UovoDocument *document = uovo_document_load(file, warnings, &error);

  if (!document) {
    g_autofree char *heading = g_strdup_printf(_("Could Not Open “%s”"), name);
    g_autofree char *body = uovo_diagnostic_describe(error);
    uovo_dialog_error(GTK_WIDGET(self), heading, body);
    return false;
  }
  load(self, document, file);
  uovo_recent_add(file);
  if (warnings->len > 0)
    show_warnings(self, name, warnings);
  return true;
}

void uovo_window_open_example(UovoWindow *self, const char *name)
{
  UovoDocument *document = uovo_example_open(name);
  g_return_if_fail(document != NULL);
  load(self, document, NULL);
}

bool uovo_window_is_spare(UovoWindow *self)
{
  return !self->file && !uovo_workspace_is_modified(self->workspace);
}

/* Dropping the document */

static void clear_intent(UovoIntent *intent)
{
  intent->close = false;
  g_clear_object(&intent->file);
  g_clear_pointer(&intent->example, g_free);
}

static void carry_out_intent(UovoWindow *self)
{
  UovoIntent intent = self->intent;
  self->intent = (UovoIntent){0};

  if (intent.file) {
    uovo_window_open_file(self, intent.file);
  } else if (intent.example) {
    uovo_window_open_example(self, intent.example);
  } else if (intent.close) {
    uovo_workspace_set_modified(self->workspace, false);
    gtk_window_close(GTK_WINDOW(self));
  }
  clear_intent(&intent);
}

static void unsaved_answered(GtkWidget *owner, UovoAnswer answer)
{
  UovoWindow *self = UOVO_WINDOW(owner);

  if (answer == UOVO_ANSWER_ACCEPT)
    uovo_window_save(self);
  else if (answer == UOVO_ANSWER_DISCARD)
    carry_out_intent(self);
  else
    clear_intent(&self->intent);
}

static bool has_intent(const UovoWindow *self)
{
  return self->intent.close || self->intent.file || self->intent.example;
}

/* Takes @intent. While one question is open, further requests are dropped. */
static void request(UovoWindow *self, UovoIntent intent)
{
  if (has_intent(self)) {
    clear_intent(&intent);
    return;
  }
  self->intent = intent;
  uovo_window_flush(self);
  if (!uovo_workspace_is_modified(self->workspace)) {
    carry_out_intent(self);
    return;
  }

  g_autofree char *title = uovo_window_document_title(self);
  g_autofree char *body =
      g_strdup_printf(_("“%s” has changes that will be lost unless you save them."), title);
  UovoQuestion question = {
      .heading = _("Save Changes?"),
      .body = body,
      .cancel = _("_Cancel"),
      .discard = _("_Discard"),
      .accept = _("_Save"),
  };
  uovo_dialog_ask(GTK_WIDGET(self), &question, unsaved_answered);
}

void uovo_window_request_file(UovoWindow *self, GFile *file)
{
  request(self, (UovoIntent){.file = g_object_ref(file)});
}

void uovo_window_request_example(UovoWindow *self, const char *name)
{
  request(self, (UovoIntent){.example = g_strdup(name)});
}

bool uovo_window_request_close(UovoWindow *self)
{
  uovo_window_flush(self);
  if (uovo_workspace_is_modified(self->workspace)) {
    request(self, (UovoIntent){.close = true});
    return false;
  }
  discard_draft(self);
  return true;
}

static void file_chosen(GtkWidget *owner, GFile *file)
{
  if (file)
    uovo_window_request_file(UOVO_WINDOW(owner), file);
}

void uovo_window_choose_file(UovoWindow *self)
{
  uovo_dialog_open_file(GTK_WIDGET(self), _("Open"), open_filters, file_chosen);
}

/* Saving */

static void refuse_save(UovoWindow *self, GFile *file, const char *reason)
{
  g_autofree char *name = display_name(file);
  g_autofree char *heading = g_strdup_printf(_("Could Not Save “%s”"), name);
  g_autofree char *body =
      g_strconcat(reason, "\n\n",
                  _("Your work is still in the window. Use Save As to put it elsewhere."), NULL);

  clear_intent(&self->intent);
  uovo_dialog_error(GTK_WIDGET(self), heading, body);
}

static void save_to(UovoWindow *self, GFile *file)
{
  g_autoptr(GError) error = NULL;

  if (is_imported(file)) {
    refuse_save(self, file, _("Uovo reads .ode files but never writes them."));
  } else if (!uovo_document_save(uovo_workspace_get_document(self->workspace), file, &error)) {
    refuse_save(self, file, error->message);
  } else {
    uovo_workspace_set_modified(self->workspace, false);
    discard_draft(self);
    set_file(self, file);
    uovo_recent_add(file);
    carry_out_intent(self);
  }
}

/* The chooser asked about replacing @file only, so the name gains its suffix only if that is free.
 */
static GFile *with_suffix(GFile *file)
{
  g_autofree char *name = g_file_get_basename(file);
  g_autoptr(GFile) folder = g_file_get_parent(file);

  if (folder && !g_str_has_suffix(name, ".uovo") && !is_imported(file) &&
      !g_file_query_exists(file, NULL)) {
    g_autofree char *longer = g_strconcat(name, ".uovo", NULL);
    g_autoptr(GFile) candidate = g_file_get_child(folder, longer);
    if (!g_file_query_exists(candidate, NULL))
      return g_steal_pointer(&candidate);
  }
  return g_object_ref(file);
}

static void destination_chosen(GtkWidget *owner, GFile *chosen)
{
  UovoWindow *self = UOVO_WINDOW(owner);
  g_autoptr(GFile) file = chosen ? with_suffix(chosen) : NULL;

  if (file)
    save_to(self, file);
  else
    clear_intent(&self->intent);
}

void uovo_window_save_as(UovoWindow *self)
{
  g_autofree char *stem = self->file ? display_name(self->file) : uovo_window_document_title(self);
  char *dot = self->file ? strrchr(stem, '.') : NULL;
  if (dot)
    *dot = '\0';
  g_autofree char *name = uovo_dialog_suggest_name(stem, "uovo");

  uovo_window_flush(self);
  uovo_dialog_save_file(GTK_WIDGET(self), _("Save As"), save_filters, name, destination_chosen);
}

static void conflict_answered(GtkWidget *owner, UovoAnswer answer)
{
  UovoWindow *self = UOVO_WINDOW(owner);

  if (answer == UOVO_ANSWER_ACCEPT)
    uovo_window_save_as(self);
  else if (answer == UOVO_ANSWER_DISCARD)
    save_to(self, self->file);
  else
    clear_intent(&self->intent);
}

void uovo_window_save(UovoWindow *self)
{
  if (!self->file || is_imported(self->file)) {
    uovo_window_save_as(self);
    return;
  }

  uovo_window_flush(self);
  g_autofree char *etag = query_etag(self->file);
  if (!etag || g_strcmp0(etag, self->etag) == 0) {
    save_to(self, self->file);
    return;
  }

  g_autofree char *name = display_name(self->file);
  g_autofree char *body = g_strdup_printf(
      _("“%s” was changed outside this window. Replacing it loses those changes."), name);
  UovoQuestion question = {
      .heading = _("Replace the Changed File?"),
      .body = body,
      .cancel = _("_Cancel"),
      .discard = _("_Replace"),
      .accept = _("Save _As…"),
  };
  uovo_dialog_ask(GTK_WIDGET(self), &question, conflict_answered);
}

void uovo_window_files_dispose(UovoWindow *self)
{
  uovo_window_keep_draft(self);
  g_clear_pointer(&self->draft, uovo_draft_free);
  g_clear_object(&self->file);
  g_clear_pointer(&self->etag, g_free);
  clear_intent(&self->intent);
}
