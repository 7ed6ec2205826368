/* The commands of a window. shortcuts.c gives them their keys. */
#include "config.h"

#include "app/dialogs.h"
#include "app/gallery.h"
#include "app/reference.h"
#include "app/shortcuts.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "problem/lesson.h"

/* A command without a parameter, on one of the window's parts. */
typedef struct {
  const char *name;
  void (*on_window)(UovoWindow *window);
  void (*on_workspace)(UovoWorkspace *workspace);
  void (*on_sidebar)(UovoSidebar *sidebar);
  void (*on_board)(UovoBoard *board);
} Command;

static void show_gallery(UovoWindow *self, UovoShelf shelf)
{
  GtkWindow *gallery = uovo_gallery_new(GTK_WINDOW(self), shelf);
  g_signal_connect_object(gallery, "chosen", G_CALLBACK(uovo_window_request_example), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(gallery);
}

static void show_templates(UovoWindow *self)
{
  show_gallery(self, UOVO_SHELF_TEMPLATES);
}

static void show_examples(UovoWindow *self)
{
  show_gallery(self, UOVO_SHELF_EXAMPLES);
}

static void show_lessons(UovoWindow *self)
{
  show_gallery(self, UOVO_SHELF_LESSONS);
}

static void show_reference(UovoWindow *self)
{
  uovo_reference_show(GTK_WINDOW(self));
}

static void show_shortcuts(UovoWindow *self)
{
  uovo_shortcuts_show(GTK_WINDOW(self));
}

static void show_about(UovoWindow *self)
{
  uovo_dialog_about(GTK_WIDGET(self));
}

static void stop(UovoWindow *self)
{
  uovo_workspace_stop(self->workspace);
  uovo_board_stop(self->board);
}

static void retitle(UovoWindow *self)
{
  if (!self->presenting)
    gtk_menu_button_popup(self->title_button);
}

static void show_recent(UovoWindow *self)
{
  if (!self->presenting)
    gtk_menu_button_popup(self->recent_button);
}

static void toggle_presenting(UovoWindow *self)
{
  uovo_window_set_presenting(self, !self->presenting);
}

static void leave_presenting(UovoWindow *self)
{
  uovo_window_set_presenting(self, false);
}

static void toggle_sidebar(UovoWindow *self)
{
  GtkWidget *sidebar = GTK_WIDGET(self->sidebar);
  uovo_widget_set_shown(sidebar, !gtk_widget_get_visible(sidebar));
}

static void focus_plots(UovoWindow *self)
{
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  gtk_widget_child_focus(GTK_WIDGET(self->board), GTK_DIR_TAB_FORWARD);
}

/* A presentation has sliders of its own. */
static void focus_parameters(UovoWindow *self)
{
  if (self->presenting) {
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_child_focus(GTK_WIDGET(self->stage_bar), GTK_DIR_TAB_FORWARD);
  } else {
    gtk_widget_set_visible(GTK_WIDGET(self->sidebar), TRUE);
    uovo_sidebar_focus_parameters(self->sidebar);
  }
}

static const Command commands[] = {
    {"new", .on_window = show_templates},
    {"examples", .on_window = show_examples},
    {"lessons", .on_window = show_lessons},
    {"open", .on_window = uovo_window_choose_file},
    {"recent", .on_window = show_recent},
    {"save", .on_window = uovo_window_save},
    {"save-as", .on_window = uovo_window_save_as},
    {"stop", .on_window = stop},
    {"retitle", .on_window = retitle},
    {"present", .on_window = toggle_presenting},
    {"leave-presenting", .on_window = leave_presenting},
    {"sidebar", .on_window = toggle_sidebar},
    {"focus-parameters", .on_window = focus_parameters},
    {"focus-plots", .on_window = focus_plots},
    {"reference", .on_window = show_reference},
    {"shortcuts", .on_window = show_shortcuts},
    {"about", .on_window = show_about},
    {"undo", .on_workspace = uovo_workspace_undo},
    {"redo", .on_workspace = uovo_workspace_redo},
    {"restart", .on_workspace = uovo_workspace_restart},
    {"focus-editor", .on_sidebar = uovo_sidebar_focus_editor},
    {"go-to-error", .on_sidebar = uovo_sidebar_go_to_error},
    {"focus-runs", .on_sidebar = uovo_sidebar_focus_runs},
    {"add-run", .on_sidebar = uovo_sidebar_add_run},
    {"show-system", .on_sidebar = uovo_sidebar_show_system},
    {"export", .on_board = uovo_board_export},
    {"export-csv", .on_board = uovo_board_export_csv},
    {"copy-plots", .on_board = uovo_board_copy},
    {"add-pane", .on_board = uovo_board_add_pane},
    {"play", .on_board = uovo_board_toggle_play},
    {"lesson-next", .on_board = uovo_board_lesson_next},
    {"lesson-previous", .on_board = uovo_board_lesson_previous},
    {"lesson-add-step", .on_board = uovo_board_lesson_add_step},
};

static void run_command(UovoWindow *self, const Command *command)
{
  uovo_window_flush(self);
  if (command->on_window) {
    command->on_window(self);
  } else if (command->on_workspace) {
    command->on_workspace(self->workspace);
  } else if (command->on_board) {
    command->on_board(self->board);
  } else {
    gtk_widget_set_visible(GTK_WIDGET(self->sidebar), TRUE);
    command->on_sidebar(self->sidebar);
  }
}

static void activate_command(GAction *action, G_GNUC_UNUSED GVariant *parameter, UovoWindow *self)
{
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
    if (g_str_equal(commands[i].name, g_action_get_name(action)))
      run_command(self, &commands[i]);
}

static void activate_open_uri(G_GNUC_UNUSED GSimpleAction *action, GVariant *uri, gpointer self)
{
  g_autoptr(GFile) file = g_file_new_for_uri(g_variant_get_string(uri, NULL));
  uovo_window_request_file(self, file);
}

void uovo_window_actions_init(UovoWindow *self)
{
  static const GActionEntry open_uri = {
      .name = "open-uri", .activate = activate_open_uri, .parameter_type = "s"};

  g_action_map_add_action_entries(G_ACTION_MAP(self), &open_uri, 1, self);
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(GSimpleAction) action = g_simple_action_new(commands[i].name, NULL);
    g_signal_connect(action, "activate", G_CALLBACK(activate_command), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
}

static void enable(UovoWindow *self, const char *name, bool enabled)
{
  GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);
  g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

/* The key of an action that is off goes to the widget with the focus: Page Down to the editor. */
void uovo_window_actions_update(UovoWindow *self)
{
  UovoDocument *document = uovo_workspace_get_document(self->workspace);
  bool has_lesson = uovo_document_count(document, UOVO_GROUP_STEP) > 0;

  enable(self, "undo", uovo_workspace_can_undo(self->workspace));
  enable(self, "redo", uovo_workspace_can_redo(self->workspace));
  enable(self, "lesson-next", has_lesson);
  enable(self, "lesson-previous", has_lesson);
  enable(self, "leave-presenting", self->presenting);
}
