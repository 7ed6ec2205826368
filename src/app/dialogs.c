#include "config.h"

#include "app/dialogs.h"

#include "app/application.h"

#include <glib/gi18n-lib.h>

#define CHOOSER_KEY "uovo-chooser"
#define FOLDER_KEY "uovo-folder"

enum {
  MAX_NAME_CHARACTERS = 50, /* at four bytes each, still within a file name's 255 */
  MAX_NOTES_HEIGHT = 320,
  TOAST_SECONDS = 4,
};

typedef struct {
  GtkFileChooserNative *native;
  GtkWidget *owner;
  UovoFileCallback callback;
} Chooser;

static const char *const answer_ids[] = {
    [UOVO_ANSWER_CANCEL] = "cancel",
    [UOVO_ANSWER_DISCARD] = "discard",
    [UOVO_ANSWER_ACCEPT] = "accept",
};

static GtkWindow *window_of(GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root(widget);
  return GTK_IS_WINDOW(root) ? GTK_WINDOW(root) : NULL;
}

/* Dialogs share their folder with the document's window that they came from. */
static GObject *folder_keeper(GtkWidget *widget)
{
  GtkWindow *window = window_of(widget);
  while (window && gtk_window_get_transient_for(window))
    window = gtk_window_get_transient_for(window);
  return window ? G_OBJECT(window) : G_OBJECT(widget);
}

void uovo_dialog_set_folder(GtkWidget *owner, GFile *folder)
{
  if (folder)
    g_object_set_data_full(folder_keeper(owner), FOLDER_KEY, g_object_ref(folder), g_object_unref);
}

static GFile *start_folder(GtkWidget *owner)
{
  GFile *kept = g_object_get_data(folder_keeper(owner), FOLDER_KEY);
  if (kept)
    return g_object_ref(kept);
  g_autofree char *current = g_get_current_dir();
  return g_file_new_for_path(g_str_equal(current, "/") ? g_get_home_dir() : current);
}

static void chooser_free(gpointer data)
{
  Chooser *chooser = data;
  g_signal_handlers_disconnect_by_data(chooser->native, chooser);
  gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(chooser->native));
  g_object_unref(chooser->native);
  g_free(chooser);
}

static void chooser_responded(GtkNativeDialog *native, int response, Chooser *chooser)
{
  g_autoptr(GtkWidget) owner = g_object_ref(chooser->owner);
  UovoFileCallback callback = chooser->callback;
  g_autoptr(GFile) file = NULL;

  if (response == GTK_RESPONSE_ACCEPT)
    file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(native));
  if (file) {
    g_autoptr(GFile) folder = g_file_get_parent(file);
    uovo_dialog_set_folder(owner, folder);
  }
  g_object_set_data(G_OBJECT(owner), CHOOSER_KEY, NULL);
  callback(owner, file);
}

static void add_filters(GtkFileChooser *chooser, const UovoFileFilter *filters)
{
  for (; filters && filters->label; filters++) {
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) suffixes = g_strsplit(filters->suffixes, " ", -1);
    gtk_file_filter_set_name(filter, _(filters->label));
    for (char **suffix = suffixes; *suffix; suffix++)
      gtk_file_filter_add_suffix(filter, *suffix);
    if (!suffixes[0])
      gtk_file_filter_add_pattern(filter, "*");
    gtk_file_chooser_add_filter(chooser, filter);
  }
}

static void choose(GtkWidget *owner, const char *title, GtkFileChooserAction action,
                   const UovoFileFilter *filters, const char *name, UovoFileCallback callback)
{
  Chooser *chooser = g_new(Chooser, 1);
  *chooser = (Chooser){
      .native = gtk_file_chooser_native_new(title, window_of(owner), action, NULL, NULL),
      .owner = owner,
      .callback = callback,
  };
  g_object_set_data_full(G_OBJECT(owner), CHOOSER_KEY, chooser, chooser_free);

  GtkFileChooser *files = GTK_FILE_CHOOSER(chooser->native);
  g_autoptr(GFile) folder = start_folder(owner);
  add_filters(files, filters);
  gtk_file_chooser_set_current_folder(files, folder, NULL);
  if (name)
    gtk_file_chooser_set_current_name(files, name);

  g_signal_connect(chooser->native, "response", G_CALLBACK(chooser_responded), chooser);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser->native), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser->native));
}

void uovo_dialog_open_file(GtkWidget *owner, const char *title, const UovoFileFilter *filters,
                           UovoFileCallback callback)
{
  choose(owner, title, GTK_FILE_CHOOSER_ACTION_OPEN, filters, NULL, callback);
}

void uovo_dialog_save_file(GtkWidget *owner, const char *title, const UovoFileFilter *filters,
                           const char *suggested_name, UovoFileCallback callback)
{
  choose(owner, title, GTK_FILE_CHOOSER_ACTION_SAVE, filters, suggested_name, callback);
}

void uovo_dialog_choose_folder(GtkWidget *owner, const char *title, UovoFileCallback callback)
{
  choose(owner, title, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, NULL, NULL, callback);
}

char *uovo_dialog_suggest_name(const char *title, const char *suffix)
{
  g_autofree char *stem = g_utf8_make_valid(title ? title : "", -1);
  if (g_utf8_strlen(stem, -1) > MAX_NAME_CHARACTERS)
    *g_utf8_offset_to_pointer(stem, MAX_NAME_CHARACTERS) = '\0';
  g_strdelimit(stem, "/\\:*?\"<>|\n\t", '-');

  const char *visible = g_strchomp(stem) + strspn(stem, ". ");
  return g_strconcat(*visible ? visible : _("Untitled"), ".", suffix, NULL);
}

static void question_answered(GObject *dialog, const char *id, GtkWidget *owner)
{
  UovoAnswerCallback *callback = g_object_get_data(dialog, "uovo-callback");
  UovoAnswer answer = UOVO_ANSWER_CANCEL;
  for (size_t i = 0; i < G_N_ELEMENTS(answer_ids); i++)
    if (g_str_equal(id, answer_ids[i]))
      answer = (UovoAnswer)i;
  g_signal_handlers_disconnect_by_data(dialog, owner);

  /* The callback may close the parent, which the dialog would outlive and still point to. */
  gtk_window_set_transient_for(GTK_WINDOW(dialog), NULL);
  (*callback)(owner, answer);
}

static void add_answer(AdwMessageDialog *dialog, UovoAnswer answer, const char *label,
                       AdwResponseAppearance appearance)
{
  if (!label)
    return;
  adw_message_dialog_add_response(dialog, answer_ids[answer], label);
  adw_message_dialog_set_response_appearance(dialog, answer_ids[answer], appearance);
}

static AdwMessageDialog *message_new(GtkWidget *owner, const UovoQuestion *question)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
      adw_message_dialog_new(window_of(owner), question->heading, question->body));

  add_answer(dialog, UOVO_ANSWER_CANCEL, question->cancel, ADW_RESPONSE_DEFAULT);
  add_answer(dialog, UOVO_ANSWER_DISCARD, question->discard, ADW_RESPONSE_DESTRUCTIVE);
  add_answer(dialog, UOVO_ANSWER_ACCEPT, question->accept, ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(
      dialog, answer_ids[question->accept ? UOVO_ANSWER_ACCEPT : UOVO_ANSWER_CANCEL]);
  adw_message_dialog_set_close_response(dialog, answer_ids[UOVO_ANSWER_CANCEL]);
  gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
  return dialog;
}

void uovo_dialog_ask(GtkWidget *owner, const UovoQuestion *question, UovoAnswerCallback callback)
{
  AdwMessageDialog *dialog = message_new(owner, question);

  if (callback) {
    g_object_set_data_full(G_OBJECT(dialog), "uovo-callback", g_memdup2(&callback, sizeof callback),
                           g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(question_answered), owner, 0);
  }
  gtk_window_present(GTK_WINDOW(dialog));
}

void uovo_dialog_error(GtkWidget *owner, const char *heading, const char *body)
{
  uovo_dialog_ask(owner, &(UovoQuestion){.heading = heading, .body = body, .cancel = _("_Close")},
                  NULL);
}

void uovo_dialog_notes(GtkWidget *owner, const char *heading, const char *notes)
{
  AdwMessageDialog *dialog =
      message_new(owner, &(UovoQuestion){.heading = heading, .cancel = _("_Close")});
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", notes, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "width-chars", 50, NULL);

  adw_message_dialog_set_extra_child(
      dialog,
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy", GTK_POLICY_NEVER,
                   "propagate-natural-height", TRUE, "max-content-height", MAX_NOTES_HEIGHT, NULL));
  gtk_window_present(GTK_WINDOW(dialog));
}

static AdwToastOverlay *find_toast_overlay(GtkWidget *widget)
{
  GtkWidget *overlay = gtk_widget_get_ancestor(widget, ADW_TYPE_TOAST_OVERLAY);
  if (overlay)
    return ADW_TOAST_OVERLAY(overlay);

  for (GtkWindow *window = window_of(widget); window;
       window = gtk_window_get_transient_for(window)) {
    if (!ADW_IS_APPLICATION_WINDOW(window))
      continue;
    GtkWidget *content = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
    if (ADW_IS_TOAST_OVERLAY(content))
      return ADW_TOAST_OVERLAY(content);
  }
  return NULL;
}

void uovo_dialog_toast(GtkWidget *owner, const char *format, ...)
{
  AdwToastOverlay *overlay = find_toast_overlay(owner);
  if (!overlay)
    return;

  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_autofree char *markup = g_markup_escape_text(text, -1);
  AdwToast *toast = adw_toast_new(markup);
  adw_toast_set_timeout(toast, TOAST_SECONDS);
  adw_toast_overlay_add_toast(overlay, toast);
}

void uovo_dialog_about(GtkWidget *owner)
{
  AdwAboutWindow *about = ADW_ABOUT_WINDOW(adw_about_window_new());
  adw_about_window_set_application_name(about, "Uovo");
  adw_about_window_set_application_icon(about, UOVO_APP_ID);
  adw_about_window_set_version(about, UOVO_VERSION);
  adw_about_window_set_comments(
      about, _("A workbench for seeing how methods for ordinary differential equations behave."));
  gtk_window_set_transient_for(GTK_WINDOW(about), window_of(owner));
  gtk_window_set_destroy_with_parent(GTK_WINDOW(about), TRUE);
  gtk_window_present(GTK_WINDOW(about));
}
