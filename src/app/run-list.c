#include "config.h"

#include "app/run-list.h"

#include "app/method-picker.h"
#include "app/run-edit.h"
#include "app/run-row.h"
#include "app/widgets.h"

#define NO_RUN G_MAXSIZE

enum {
  MOST_ROWS = UOVO_MAX_RUNS + 1, /* the last says that there are too many */
};

struct _UovoRunList {
  GtkBox parent;

  GtkMenuButton *add_button;
  GtkBox *box;

  UovoWorkspace *workspace;
  GPtrArray *rows; /* those not in use are hidden, as one may be in the middle of a signal */
  size_t open;
};

G_DEFINE_FINAL_TYPE(UovoRunList, uovo_run_list, GTK_TYPE_BOX)

static UovoDocument *get_document(UovoRunList *self)
{
  return uovo_workspace_get_document(self->workspace);
}

static size_t count_runs(UovoRunList *self)
{
  return MIN(uovo_document_count(get_document(self), UOVO_GROUP_RUN), MOST_ROWS);
}

static void update(UovoRunList *self)
{
  size_t count = count_runs(self);

  while (self->rows->len < count) {
    UovoRunRow *row = uovo_run_row_new(self->workspace, self->rows->len);
    gtk_box_append(self->box, GTK_WIDGET(row));
    g_ptr_array_add(self->rows, row);
  }
  for (guint i = 0; i < self->rows->len; i++) {
    uovo_widget_set_shown(self->rows->pdata[i], i < count);
    if (i < count)
      uovo_run_row_update(self->rows->pdata[i]);
    uovo_run_row_set_open(self->rows->pdata[i], i < count && i == self->open);
  }
  gtk_widget_set_visible(GTK_WIDGET(self->box), count > 0);

  /* Without runs the problem would be solved by an `auto` that the list does not show. */
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "runs.remove", count > 1);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "runs.duplicate", count < UOVO_MAX_RUNS);
  gtk_widget_set_sensitive(GTK_WIDGET(self->add_button), count < UOVO_MAX_RUNS);
}

static void update_outcomes(UovoRunList *self)
{
  for (size_t i = 0; i < MIN(count_runs(self), self->rows->len); i++)
    uovo_run_row_update_outcome(self->rows->pdata[i]);
}

void uovo_run_list_open(UovoRunList *self, size_t index)
{
  self->open = index;
  update(self);
}

void uovo_run_list_offer_methods(UovoRunList *self)
{
  if (count_runs(self) < UOVO_MAX_RUNS)
    gtk_menu_button_popup(self->add_button);
}

static void commit_and_open_last(UovoRunList *self)
{
  self->open = count_runs(self) - 1;
  uovo_workspace_commit(self->workspace, NULL);
  gtk_widget_child_focus(self->rows->pdata[self->open], GTK_DIR_TAB_FORWARD);
  uovo_widget_scroll_into_view(self->rows->pdata[self->open]);
}

static void add_run(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *name)
{
  UovoRunList *self = UOVO_RUN_LIST(widget);
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  const UovoMethod *method = uovo_method_find(g_variant_get_string(name, NULL));

  g_return_if_fail(method != NULL);
  uovo_runs_add(get_document(self), method, scene ? scene->model : NULL);
  commit_and_open_last(self);
}

static void toggle_hidden(UovoRunList *self, size_t index)
{
  UovoGroup *run = uovo_document_group(get_document(self), UOVO_GROUP_RUN, index);
  uovo_group_set(run, "hidden", uovo_group_get_bool(run, "hidden", false) ? NULL : "true");
  uovo_workspace_commit(self->workspace, NULL);
}

static void remove_run(UovoRunList *self, size_t index)
{
  if (self->open == index)
    self->open = NO_RUN;
  else if (self->open != NO_RUN && self->open > index)
    self->open--;
  uovo_runs_remove(get_document(self), index);
  uovo_workspace_commit(self->workspace, NULL);
}

static void act_on_run(GtkWidget *widget, const char *action, GVariant *parameter)
{
  UovoRunList *self = UOVO_RUN_LIST(widget);
  size_t index = g_variant_get_uint32(parameter);

  if (index >= count_runs(self))
    return;
  if (g_str_equal(action, "runs.open")) {
    uovo_run_list_open(self, self->open == index ? NO_RUN : index);
    uovo_widget_scroll_into_view(self->rows->pdata[index]);
  } else if (g_str_equal(action, "runs.hide")) {
    toggle_hidden(self, index);
  } else if (g_str_equal(action, "runs.duplicate")) {
    uovo_runs_duplicate(get_document(self), index);
    commit_and_open_last(self);
  } else if (g_str_equal(action, "runs.rename")) {
    uovo_run_list_open(self, index);
    uovo_run_row_edit_name(self->rows->pdata[index]);
    uovo_widget_scroll_into_view(self->rows->pdata[index]);
  } else {
    remove_run(self, index);
  }
}

static void create_picker(GtkMenuButton *button, gpointer data)
{
  UovoScene *scene = uovo_workspace_get_scene(UOVO_RUN_LIST(data)->workspace);

  uovo_menu_button_set_content(
      button, uovo_method_picker_new(scene ? scene->model->problem : NULL, NULL, "runs.add"));
  gtk_popover_set_position(gtk_menu_button_get_popover(button), GTK_POS_RIGHT);
}

static void uovo_run_list_finalize(GObject *object)
{
  UovoRunList *self = UOVO_RUN_LIST(object);

  g_object_unref(self->workspace);
  g_ptr_array_unref(self->rows);
  G_OBJECT_CLASS(uovo_run_list_parent_class)->finalize(object);
}

static void uovo_run_list_class_init(UovoRunListClass *class)
{
  static const char *const run_actions[] = {"runs.open", "runs.hide", "runs.duplicate",
                                            "runs.rename", "runs.remove"};
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_run_list_finalize;
  gtk_widget_class_install_action(widget_class, "runs.add", "s", add_run);
  for (size_t i = 0; i < G_N_ELEMENTS(run_actions); i++)
    gtk_widget_class_install_action(widget_class, run_actions[i], "u", act_on_run);

  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/run-list.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoRunList, add_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunList, box);
}

static void uovo_run_list_init(UovoRunList *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->add_button, create_picker, self, NULL);
  self->rows = g_ptr_array_new();
}

GtkWidget *uovo_run_list_new(UovoWorkspace *workspace)
{
  UovoRunList *self = g_object_new(UOVO_TYPE_RUN_LIST, NULL);

  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(update_outcomes), self,
                          G_CONNECT_SWAPPED);
  update(self);
  return GTK_WIDGET(self);
}
