#include "config.h"

#include "app/application.h"

#include "app/dialogs.h"
#include "app/painter.h"
#include "app/popovers.h"
#include "app/priority.h"
#include "app/settings.h"
#include "app/shortcuts.h"
#include "app/window.h"
#include "problem/examples.h"

#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <gtksourceview/gtksource.h>

#define FIRST_EXAMPLE "kepler"

static const int ending_signals[] = {SIGHUP, SIGINT, SIGTERM};

struct _UovoApplication {
  AdwApplication parent;

  GSettings *settings;
  GPtrArray *orphans; /* the drafts on offer; NULL until they have been looked for */
  guint signal_sources[G_N_ELEMENTS(ending_signals)];
};

G_DEFINE_FINAL_TYPE(UovoApplication, uovo_application, ADW_TYPE_APPLICATION)

static UovoWindow *open_window(UovoApplication *self)
{
  UovoWindow *window = uovo_window_new(self);
  uovo_window_open_example(window, FIRST_EXAMPLE);
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

/* Drafts */

static void orphans_answered(GtkWidget *owner, UovoAnswer answer)
{
  UovoApplication *self = UOVO_APPLICATION(g_application_get_default());
  UovoWindow *spare = uovo_window_is_spare(UOVO_WINDOW(owner)) ? UOVO_WINDOW(owner) : NULL;

  while (self->orphans->len > 0) {
    g_autoptr(UovoDraft) draft = g_ptr_array_steal_index(self->orphans, 0);
    if (answer == UOVO_ANSWER_DISCARD) {
      uovo_draft_discard(draft);
    } else if (answer == UOVO_ANSWER_ACCEPT) {
      UovoWindow *window = spare ? g_steal_pointer(&spare) : uovo_window_new(self);
      uovo_window_restore(window, g_steal_pointer(&draft));
      gtk_window_present(GTK_WINDOW(window));
    }
  }
}

static void offer_orphans(UovoApplication *self, UovoWindow *window)
{
  if (self->orphans && self->orphans->len > 0)
    return;
  g_clear_pointer(&self->orphans, g_ptr_array_unref);
  self->orphans = uovo_draft_claim_orphans();
  if (self->orphans->len == 0)
    return;

  g_autoptr(GString) body =
      g_string_new(ngettext("Uovo ended before this document was saved:",
                            "Uovo ended before these documents were saved:", self->orphans->len));
  g_string_append_c(body, '\n');
  for (guint i = 0; i < self->orphans->len; i++)
    g_string_append_printf(body, "\n%s", uovo_draft_summary(self->orphans->pdata[i]));

  UovoQuestion question = {
      .heading = _("Restore Unsaved Work?"),
      .body = body->str,
      .cancel = _("_Not Now"),
      .discard = _("_Discard"),
      .accept = _("_Restore"),
  };
  uovo_dialog_ask(GTK_WIDGET(window), &question, orphans_answered);
}

/* Actions */

static void activate_new_window(G_GNUC_UNUSED GSimpleAction *action,
                                G_GNUC_UNUSED GVariant *parameter, gpointer self)
{
  open_window(self);
}

static void activate_quit(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                          gpointer self)
{
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));
  for (GList *link = windows; link; link = link->next)
    gtk_window_close(link->data);
}

static void change_style(GSimpleAction *action, GVariant *state, gpointer data)
{
  UovoApplication *self = data;
  const char *style = g_variant_get_string(state, NULL);
  AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;

  if (g_str_equal(style, "light"))
    scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
  else if (g_str_equal(style, "dark"))
    scheme = ADW_COLOR_SCHEME_FORCE_DARK;
  else if (!g_str_equal(style, "system"))
    return;
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
  g_simple_action_set_state(action, state);

  g_autofree char *stored = self->settings ? g_settings_get_string(self->settings, "style") : NULL;
  if (stored && !g_str_equal(stored, style))
    g_settings_set_string(self->settings, "style", style);
}

static const GActionEntry actions[] = {
    {.name = "new-window", .activate = activate_new_window},
    {.name = "quit", .activate = activate_quit},
    {.name = "style", .parameter_type = "s", .state = "'system'", .change_state = change_style},
};

/* Starting and ending */

static void load_css(const char *resource)
{
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(provider, resource);
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void load_icons(GTask *task, gpointer theme, G_GNUC_UNUSED gpointer data,
                       G_GNUC_UNUSED GCancellable *cancellable)
{
  g_task_return_boolean(task, gtk_icon_theme_has_icon(theme, UOVO_APP_ID));
}

/* GTK reads the icon theme in the background too, but forgets it each time a library adds its own
 * icons, and would then read it while the first window waits. Look-ups are safe on any thread. */
static void preload_icons(void)
{
  g_autoptr(GTask) task =
      g_task_new(gtk_icon_theme_get_for_display(gdk_display_get_default()), NULL, NULL, NULL);
  g_task_run_in_thread(task, load_icons);
}

static gboolean end_on_signal(gpointer self)
{
  g_application_quit(self);
  return G_SOURCE_CONTINUE;
}

static void uovo_application_startup(GApplication *application)
{
  UovoApplication *self = UOVO_APPLICATION(application);

  G_APPLICATION_CLASS(uovo_application_parent_class)->startup(application);
  gtk_source_init();
  preload_icons();
  uovo_painter_warm_up();
  uovo_popovers_init();
  gtk_window_set_default_icon_name(UOVO_APP_ID);
  load_css(UOVO_RESOURCE_PATH "/window.css");
  load_css(UOVO_RESOURCE_PATH "/panes.css");

  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  uovo_shortcuts_install(GTK_APPLICATION(self));

  self->settings = uovo_settings_new();
  if (self->settings) {
    g_autoptr(GVariant) style = g_settings_get_value(self->settings, "style");
    g_action_group_change_action_state(G_ACTION_GROUP(self), "style", style);
  }
}

/* Windows that are still open were not asked about their work, so their drafts must be fresh. */
static void uovo_application_shutdown(GApplication *application)
{
  UovoApplication *self = UOVO_APPLICATION(application);

  for (GList *link = gtk_application_get_windows(GTK_APPLICATION(self)); link; link = link->next)
    if (UOVO_IS_WINDOW(link->data))
      uovo_window_keep_draft(link->data);
  for (size_t i = 0; i < G_N_ELEMENTS(self->signal_sources); i++)
    g_clear_handle_id(&self->signal_sources[i], g_source_remove);
  G_APPLICATION_CLASS(uovo_application_parent_class)->shutdown(application);
}

static void uovo_application_activate(GApplication *application)
{
  UovoApplication *self = UOVO_APPLICATION(application);
  offer_orphans(self, open_window(self));
}

static bool is_example(const char *name)
{
  g_autoptr(UovoDocument) document = uovo_example_open(name);
  return document != NULL;
}

/* @name is the argument as it was typed, or NULL. A file comes before an example of its name. */
static UovoWindow *open_argument(UovoApplication *self, GFile *file, const char *name)
{
  UovoWindow *window = uovo_window_new(self);
  GFileType type = g_file_query_file_type(file, G_FILE_QUERY_INFO_NONE, NULL);
  bool is_file = type != G_FILE_TYPE_UNKNOWN && type != G_FILE_TYPE_DIRECTORY;

  gtk_window_present(GTK_WINDOW(window));
  if (name && !is_file && is_example(name))
    uovo_window_open_example(window, name);
  else if (!uovo_window_open_file(window, file))
    uovo_window_open_example(window, FIRST_EXAMPLE);
  return window;
}

static void uovo_application_open(GApplication *application, GFile **files, int n_files,
                                  G_GNUC_UNUSED const char *hint)
{
  UovoApplication *self = UOVO_APPLICATION(application);
  UovoWindow *window = NULL;

  for (int i = 0; i < n_files; i++)
    window = open_argument(self, files[i], NULL);
  if (window)
    offer_orphans(self, window);
}

static int uovo_application_command_line(GApplication *application, GApplicationCommandLine *line)
{
  UovoApplication *self = UOVO_APPLICATION(application);
  g_autofree const char **names = NULL;
  UovoWindow *window = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
    if (!self->signal_sources[i])
      self->signal_sources[i] = g_unix_signal_add(ending_signals[i], end_on_signal, self);

  g_variant_dict_lookup(g_application_command_line_get_options_dict(line), G_OPTION_REMAINING,
                        "^a&ay", &names);
  for (size_t i = 0; names && names[i]; i++) {
    g_autoptr(GFile) file = g_application_command_line_create_file_for_arg(line, names[i]);
    window = open_argument(self, file, names[i]);
  }
  offer_orphans(self, window ? window : open_window(self));
  return EXIT_SUCCESS;
}

static int uovo_application_handle_local_options(G_GNUC_UNUSED GApplication *application,
                                                 GVariantDict *options)
{
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("uovo %s\n", UOVO_VERSION);
  return EXIT_SUCCESS;
}

static void uovo_application_finalize(GObject *object)
{
  UovoApplication *self = UOVO_APPLICATION(object);

  g_clear_object(&self->settings);
  g_clear_pointer(&self->orphans, g_ptr_array_unref);
  G_OBJECT_CLASS(uovo_application_parent_class)->finalize(object);
}

static void uovo_application_class_init(UovoApplicationClass *class)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_application_finalize;
  application_class->startup = uovo_application_startup;
  application_class->shutdown = uovo_application_shutdown;
  application_class->activate = uovo_application_activate;
  application_class->open = uovo_application_open;
  application_class->command_line = uovo_application_command_line;
  application_class->handle_local_options = uovo_application_handle_local_options;
}

static void uovo_application_init(UovoApplication *self)
{
  GApplication *application = G_APPLICATION(self);

  g_application_set_option_context_summary(
      application, _("Opens each FILE, which is a .uovo file, an XPPAUT .ode file or the name of "
                     "an example, in a window."));
  g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                _("Show the version"), NULL);
  g_application_add_main_option(application, G_OPTION_REMAINING, 0, G_OPTION_FLAG_NONE,
                                G_OPTION_ARG_FILENAME_ARRAY, "", _("[FILE…]"));
}

UovoApplication *uovo_application_new(void)
{
  uovo_priority_init();
  return g_object_new(UOVO_TYPE_APPLICATION, "application-id", UOVO_APP_ID, "flags",
                      G_APPLICATION_HANDLES_OPEN | G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}

GSettings *uovo_application_get_settings(UovoApplication *self)
{
  return self->settings;
}
