#include "config.h"

#include "app/parameters.h"
#include "app/recent.h"
#include "app/value-entry.h"
#include "app/widgets.h"
#include "app/window-private.h"

#include <glib/gi18n-lib.h>

enum {
  PROGRESS_TICK_MS = 100,
  QUIET_TICKS = 3, /* work that is over sooner shows no progress, so that nothing flickers */
  MAX_TITLE_CHARACTERS = 60,
  STAGE_COLUMNS = 2,
  STAGE_SLIDERS = 6,
};

G_DEFINE_FINAL_TYPE(UovoWindow, uovo_window, ADW_TYPE_APPLICATION_WINDOW)

/* The title */

static UovoGroup *document_header(UovoWindow *self)
{
  return uovo_document_header(uovo_workspace_get_document(self->workspace));
}

char *uovo_window_document_title(UovoWindow *self)
{
  const char *title = uovo_group_get(document_header(self), "title");

  if (title && *title)
    return g_strdelimit(uovo_text_shorten(title, MAX_TITLE_CHARACTERS), "\n", ' ');
  g_autofree char *name = self->file ? g_file_get_basename(self->file) : NULL;
  return name ? g_filename_display_name(name) : g_strdup(_("Untitled"));
}

void uovo_window_update_title(UovoWindow *self)
{
  g_autofree char *title = uovo_window_document_title(self);
  g_autofree char *marked =
      g_strconcat(uovo_workspace_is_modified(self->workspace) ? "• " : "", title, NULL);
  g_autofree char *path = self->file ? uovo_file_display_path(self->file) : NULL;

  adw_window_title_set_title(self->title, marked);
  adw_window_title_set_subtitle(self->title, path ? path : "");
  if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(self)), marked) != 0)
    gtk_window_set_title(GTK_WINDOW(self), marked);
}

static void title_committed(UovoWindow *self, const char *title)
{
  uovo_group_set(document_header(self), "title", *title ? title : NULL);
  uovo_workspace_commit(self->workspace, "title");
}

static void create_title_popover(GtkMenuButton *button, gpointer data)
{
  UovoWindow *self = data;
  GtkWidget *entry = g_object_new(UOVO_TYPE_VALUE_ENTRY, "placeholder-text", _("Title"),
                                  "width-chars", 32, "name", "title-entry", NULL);

  uovo_widget_set_label(entry, _("Title"));
  uovo_value_entry_set_value(UOVO_VALUE_ENTRY(entry),
                             uovo_group_get(document_header(self), "title"));
  g_signal_connect_object(entry, "commit", G_CALLBACK(title_committed), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped(entry, "activate", G_CALLBACK(gtk_menu_button_popdown), button);
  uovo_menu_button_set_content(button, entry);
}

/* Menus, which are made when they are first opened so that the window shows sooner */

static void create_main_menu(GtkMenuButton *button, G_GNUC_UNUSED gpointer data)
{
  uovo_menu_button_load_menu(button, "main-menu");
}

static void create_recent_menu(GtkMenuButton *button, G_GNUC_UNUSED gpointer data)
{
  g_autoptr(GMenuModel) menu = uovo_recent_menu("win.open-uri");
  gtk_menu_button_set_menu_model(button, menu);
}

/* Progress */

static bool was_stopped(UovoWindow *self)
{
  return g_cancellable_is_cancelled(uovo_workspace_get_cancellable(self->workspace));
}

static gboolean progress_tick(gpointer data)
{
  UovoWindow *self = data;
  bool solving = uovo_workspace_is_busy(self->workspace);
  bool busy = solving || uovo_board_is_busy(self->board);

  self->busy_ticks = busy ? MIN(self->busy_ticks + 1, QUIET_TICKS) : 0;
  bool shown = self->busy_ticks == QUIET_TICKS;
  gtk_widget_set_visible(GTK_WIDGET(self->progress), shown);
  gtk_widget_set_visible(self->stop_button, shown);
  gtk_widget_set_visible(self->restart_button, !busy && was_stopped(self));
  if (solving)
    gtk_progress_bar_set_fraction(self->progress, uovo_workspace_get_progress(self->workspace));
  else if (shown)
    gtk_progress_bar_pulse(self->progress);

  if (!busy)
    self->progress_source = 0;
  return busy;
}

static void watch_progress(UovoWindow *self)
{
  if (!self->progress_source)
    self->progress_source = g_timeout_add(PROGRESS_TICK_MS, progress_tick, self);
}

static void update_stage_bar(UovoWindow *self)
{
  const UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  uovo_widget_set_shown(GTK_WIDGET(self->stage_bar),
                        self->presenting && scene && scene->model->problem->n_parameters > 0);
}

static void document_changed(UovoWindow *self)
{
  update_stage_bar(self);
  uovo_window_update_title(self);
  uovo_window_actions_update(self);
  uovo_window_schedule_draft(self);
  watch_progress(self);
}

/* Presenting */

void uovo_window_set_presenting(UovoWindow *self, bool presenting)
{
  GtkWindow *window = GTK_WINDOW(self);
  if (presenting == self->presenting)
    return;

  self->presenting = presenting;
  gtk_window_set_focus(window, NULL);
  if (presenting)
    self->had_sidebar = gtk_widget_get_visible(GTK_WIDGET(self->sidebar));
  gtk_widget_set_visible(GTK_WIDGET(self->sidebar), !presenting && self->had_sidebar);
  gtk_widget_set_visible(self->header, !presenting);
  gtk_widget_set_visible(self->stage_tools, presenting);
  adw_bin_set_child(self->stage_bar,
                    presenting ? uovo_parameters_new(self->workspace, STAGE_COLUMNS, STAGE_SLIDERS)
                               : NULL);
  update_stage_bar(self);
  uovo_board_set_presenting(self->board, presenting);
  uovo_window_actions_update(self);

  if (presenting) {
    self->was_fullscreen = gtk_window_is_fullscreen(window);
    gtk_window_fullscreen(window);
  } else if (!self->was_fullscreen) {
    gtk_window_unfullscreen(window);
  }
}

/* The desktop has its own key for leaving full screen. */
static void fullscreen_changed(UovoWindow *self)
{
  if (!gtk_window_is_fullscreen(GTK_WINDOW(self)))
    uovo_window_set_presenting(self, false);
}

/* The window itself */

void uovo_window_flush(UovoWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  GtkWidget *entry = focus ? gtk_widget_get_ancestor(focus, UOVO_TYPE_VALUE_ENTRY) : NULL;
  if (entry)
    uovo_value_entry_flush(UOVO_VALUE_ENTRY(entry));
  else if (focus && GTK_IS_SPIN_BUTTON(gtk_widget_get_parent(focus)))
    gtk_spin_button_update(GTK_SPIN_BUTTON(gtk_widget_get_parent(focus)));
}

static gboolean files_dropped(UovoWindow *self, const GValue *value)
{
  GApplication *application = G_APPLICATION(gtk_window_get_application(GTK_WINDOW(self)));
  GSList *files = g_value_get_boxed(value);
  if (!files)
    return FALSE;

  uovo_window_request_file(self, files->data);
  for (GSList *link = files->next; link; link = link->next)
    g_application_open(application, (GFile *[]){link->data}, 1, "");
  return TRUE;
}

/* In the capture phase, or the editor would take a file's name as text. */
static void accept_drops(UovoWindow *self)
{
  GtkEventController *target =
      GTK_EVENT_CONTROLLER(gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY));
  gtk_event_controller_set_propagation_phase(target, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(files_dropped), self);
  gtk_widget_add_controller(GTK_WIDGET(self), target);
}

static GSettings *get_settings(UovoWindow *self)
{
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));
  return application ? uovo_application_get_settings(UOVO_APPLICATION(application)) : NULL;
}

static void restore_geometry(UovoWindow *self, GSettings *settings)
{
  gtk_window_set_default_size(GTK_WINDOW(self),
                              MAX(g_settings_get_int(settings, "window-width"), 1),
                              MAX(g_settings_get_int(settings, "window-height"), 1));
  if (g_settings_get_boolean(settings, "window-maximised"))
    gtk_window_maximize(GTK_WINDOW(self));
  gtk_paned_set_position(self->paned, g_settings_get_int(settings, "sidebar-width"));
}

static void store(GSettings *settings, const char *key, GVariant *floating)
{
  g_autoptr(GVariant) value = g_variant_ref_sink(floating);
  g_autoptr(GVariant) stored = g_settings_get_value(settings, key);
  if (!g_variant_equal(value, stored))
    g_settings_set_value(settings, key, value);
}

static void store_geometry(UovoWindow *self, GSettings *settings)
{
  int width;
  int height;

  gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
  store(settings, "window-width", g_variant_new_int32(width));
  store(settings, "window-height", g_variant_new_int32(height));
  store(settings, "window-maximised",
        g_variant_new_boolean(gtk_window_is_maximized(GTK_WINDOW(self))));
  store(settings, "sidebar-width", g_variant_new_int32(gtk_paned_get_position(self->paned)));
}

static gboolean uovo_window_close_request(GtkWindow *window)
{
  UovoWindow *self = UOVO_WINDOW(window);

  if (!uovo_window_request_close(self))
    return TRUE;
  if (get_settings(self))
    store_geometry(self, get_settings(self));
  return GTK_WINDOW_CLASS(uovo_window_parent_class)->close_request(window);
}

static void uovo_window_dispose(GObject *object)
{
  UovoWindow *self = UOVO_WINDOW(object);

  if (self->workspace) {
    g_signal_handlers_disconnect_by_data(self->workspace, self);
    uovo_window_files_dispose(self);
    uovo_workspace_stop(self->workspace);
  }
  g_clear_handle_id(&self->progress_source, g_source_remove);
  G_OBJECT_CLASS(uovo_window_parent_class)->dispose(object);
  g_clear_object(&self->workspace);
}

static void uovo_window_class_init(UovoWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = uovo_window_dispose;
  GTK_WINDOW_CLASS(class)->close_request = uovo_window_close_request;

  /* A binding and not an accelerator, so that an open popover gets its Escape first. */
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "win.leave-presenting",
                                      NULL);

  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/window.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, header);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, recent_button);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, title_button);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, title);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, menu_button);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, stop_button);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, restart_button);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, progress);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, paned);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, stage_bar);
  gtk_widget_class_bind_template_child(widget_class, UovoWindow, stage_tools);
  gtk_widget_class_bind_template_callback(widget_class, fullscreen_changed);
}

static void uovo_window_init(UovoWindow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->workspace = uovo_workspace_new();
  self->draft = uovo_draft_new();

  self->sidebar = UOVO_SIDEBAR(uovo_sidebar_new(self->workspace));
  self->board = UOVO_BOARD(uovo_board_new(self->workspace));
  gtk_paned_set_start_child(self->paned, GTK_WIDGET(self->sidebar));
  gtk_paned_set_end_child(self->paned, GTK_WIDGET(self->board));

  gtk_menu_button_set_create_popup_func(self->recent_button, create_recent_menu, NULL, NULL);
  gtk_menu_button_set_create_popup_func(self->title_button, create_title_popover, self, NULL);
  gtk_menu_button_set_create_popup_func(self->menu_button, create_main_menu, NULL, NULL);
  uovo_window_actions_init(self);
  uovo_window_actions_update(self);
  accept_drops(self);

  g_signal_connect_swapped(self->workspace, "changed", G_CALLBACK(document_changed), self);
  g_signal_connect_swapped(self->workspace, "scene-changed", G_CALLBACK(watch_progress), self);
}

UovoWindow *uovo_window_new(UovoApplication *application)
{
  UovoWindow *self = g_object_new(UOVO_TYPE_WINDOW, "application", application, NULL);

  /* In a group of its own, a window's dialogs leave the other windows alive. */
  g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
  gtk_window_group_add_window(group, GTK_WINDOW(self));

  if (get_settings(self))
    restore_geometry(self, get_settings(self));
  return self;
}

UovoWorkspace *uovo_window_get_workspace(UovoWindow *self)
{
  return self->workspace;
}

UovoBoard *uovo_window_get_board(UovoWindow *self)
{
  return self->board;
}
