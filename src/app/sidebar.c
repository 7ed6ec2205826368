#include "config.h"

#include "app/sidebar.h"

#include "app/editor.h"
#include "app/parameters.h"
#include "app/run-list.h"
#include "app/system-view.h"
#include "app/widgets.h"

enum {
  MOST_SLIDERS = 12,
  LEAST_TEXT_HEIGHT = 170,
  TEXT_SHARE = 44, /* the most of the window's height that the text takes unasked, in per cent */
  TEXT_FRAME = 38, /* the heading and the padding around the editor */
};

struct _UovoSidebar {
  AdwBin parent;

  GtkPaned *paned;
  GtkMenuButton *system_button;
  GtkLabel *system_label;
  AdwBin *editor_bin;
  GtkScrolledWindow *scroller;
  GtkWidget *parameters_section;
  AdwBin *parameters_bin;
  AdwBin *runs_bin;

  UovoWorkspace *workspace;
  UovoEditor *editor;
  UovoRunList *runs;
};

G_DEFINE_FINAL_TYPE(UovoSidebar, uovo_sidebar, ADW_TYPE_BIN)

static UovoProblem *get_problem(UovoSidebar *self)
{
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  return scene ? scene->model->problem : NULL;
}

static void problem_changed(UovoSidebar *self)
{
  UovoProblem *problem = get_problem(self);
  g_autofree char *summary = problem ? uovo_system_summary(problem) : NULL;

  uovo_label_show_text(self->system_label, summary);
  uovo_widget_set_shown(GTK_WIDGET(self->system_button), problem != NULL);
  gtk_widget_set_sensitive(GTK_WIDGET(self->system_button),
                           !uovo_workspace_get_error(self->workspace));
  uovo_widget_set_shown(self->parameters_section, problem && problem->n_parameters > 0);
}

static void create_system_popover(GtkMenuButton *button, gpointer self)
{
  if (get_problem(self))
    uovo_menu_button_set_content(button, uovo_system_view_new(get_problem(self)));
}

static void fit_text(UovoSidebar *self)
{
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
  int height = gtk_widget_get_height(GTK_WIDGET(window));
  if (height == 0)
    gtk_window_get_default_size(window, &(int){0}, &height);
  int wanted = MAX(uovo_editor_measure_text(self->editor), LEAST_TEXT_HEIGHT) + TEXT_FRAME;

  gtk_paned_set_position(self->paned, MIN(wanted, height * TEXT_SHARE / 100));
}

void uovo_sidebar_rewind(UovoSidebar *self)
{
  fit_text(self);
  uovo_editor_rewind(self->editor);
  uovo_run_list_open(self->runs, 0);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

void uovo_sidebar_focus_editor(UovoSidebar *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->editor));
}

void uovo_sidebar_go_to_error(UovoSidebar *self)
{
  uovo_editor_go_to_error(self->editor);
}

static void focus_first(GtkWidget *section)
{
  uovo_widget_release_focus(section);
  gtk_widget_child_focus(section, GTK_DIR_TAB_FORWARD);
}

void uovo_sidebar_focus_parameters(UovoSidebar *self)
{
  focus_first(self->parameters_section);
}

void uovo_sidebar_focus_runs(UovoSidebar *self)
{
  focus_first(GTK_WIDGET(self->runs));
}

void uovo_sidebar_add_run(UovoSidebar *self)
{
  uovo_run_list_offer_methods(self->runs);
}

void uovo_sidebar_show_system(UovoSidebar *self)
{
  if (get_problem(self) && !uovo_workspace_get_error(self->workspace))
    gtk_menu_button_popup(self->system_button);
}

static void uovo_sidebar_finalize(GObject *object)
{
  g_object_unref(UOVO_SIDEBAR(object)->workspace);
  G_OBJECT_CLASS(uovo_sidebar_parent_class)->finalize(object);
}

static void uovo_sidebar_class_init(UovoSidebarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_sidebar_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/sidebar.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, paned);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, system_button);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, system_label);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, editor_bin);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, scroller);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, parameters_section);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, parameters_bin);
  gtk_widget_class_bind_template_child(widget_class, UovoSidebar, runs_bin);
}

static void uovo_sidebar_init(UovoSidebar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->system_button, create_system_popover, self, NULL);
}

GtkWidget *uovo_sidebar_new(UovoWorkspace *workspace)
{
  UovoSidebar *self = g_object_new(UOVO_TYPE_SIDEBAR, NULL);

  self->workspace = g_object_ref(workspace);
  self->editor = UOVO_EDITOR(uovo_editor_new(workspace));
  self->runs = UOVO_RUN_LIST(uovo_run_list_new(workspace));
  adw_bin_set_child(self->editor_bin, GTK_WIDGET(self->editor));
  adw_bin_set_child(self->parameters_bin, uovo_parameters_new(workspace, 1, MOST_SLIDERS));
  adw_bin_set_child(self->runs_bin, GTK_WIDGET(self->runs));

  g_signal_connect_object(workspace, "problem-changed", G_CALLBACK(problem_changed), self,
                          G_CONNECT_SWAPPED);
  problem_changed(self);
  return GTK_WIDGET(self);
}
