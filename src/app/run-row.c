#include "config.h"

#include "app/run-row.h"

#include "app/run-details.h"
#include "app/run-edit.h"
#include "app/run-form.h"
#include "app/swatch.h"
#include "app/widgets.h"
#include "solve/strategy.h"

#include <glib/gi18n-lib.h>

struct _UovoRunRow {
  GtkBox parent;

  GtkWidget *open_button;
  UovoSwatch *swatch;
  GtkLabel *title;
  GtkLabel *subtitle;
  GtkButton *eye_button;
  GtkMenuButton *run_menu;
  GtkLabel *outcome;

  UovoWorkspace *workspace;
  size_t index;
  UovoRunForm *form; /* while the row is open */
};

G_DEFINE_FINAL_TYPE(UovoRunRow, uovo_run_row, GTK_TYPE_BOX)

/* A formula that only names a parameter shows as that parameter's value. */
static char *describe_setting(const char *key, const char *value, const UovoModel *model)
{
  int parameter = model ? uovo_problem_find_parameter(model->problem, value) : -1;
  bool is_number = !g_strv_contains((const char *[]){"step", "iteration", "project", NULL}, key);
  g_autofree char *shown = parameter >= 0 && is_number
                               ? uovo_number_to_text(model->parameters[parameter])
                               : g_strdup(value);

  if (g_str_equal(key, "step")) {
    const UovoStrategy *strategy = uovo_strategy_find(value);
    return g_strdup(strategy ? _(strategy->label) : value);
  }
  if (g_str_equal(key, "steps") && !g_str_equal(shown, "1"))
    return g_strdup_printf(_("%s steps"), shown);
  return g_strdup_printf("%s = %s", uovo_run_key_label(key), shown);
}

static bool goes_without_saying(const UovoGroup *run, const char *key, const char *value)
{
  bool has_length = uovo_group_get(run, "h") || uovo_group_get(run, "steps");
  return g_str_equal(key, "method") ||
         (g_str_equal(key, "step") && g_str_equal(value, "fixed") && has_length);
}

static char *summarise(const UovoGroup *run, const UovoModel *model)
{
  GString *summary = g_string_new(NULL);

  for (size_t i = 0; uovo_run_key_at(i); i++) {
    const char *key = uovo_run_key_at(i)->name;
    const char *value = uovo_group_get(run, key);
    if (!value || !*value || goes_without_saying(run, key, value))
      continue;
    g_autofree char *setting = describe_setting(key, value, model);
    g_string_append_printf(summary, "%s%s", summary->len ? " · " : "", setting);
  }

  /* Last, since it is the first thing to do without when the row is narrow. */
  if (uovo_run_given_name(run))
    g_string_append_printf(summary, "%s%s", summary->len ? " · " : "", uovo_run_given_name(run));
  return g_string_free(summary, FALSE);
}

void uovo_run_row_update(UovoRunRow *self)
{
  UovoDocument *document = uovo_workspace_get_document(self->workspace);
  const UovoGroup *run = uovo_document_group(document, UOVO_GROUP_RUN, self->index);
  bool hidden = uovo_group_get_bool(run, "hidden", false);
  UovoMethodSpec spec;
  g_autofree char *title = uovo_run_get_method(run, &spec)
                               ? uovo_method_spec_label(&spec)
                               : g_strdup(uovo_group_get(run, "method"));
  const UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  g_autofree char *subtitle = summarise(run, scene ? scene->model : NULL);
  const char *eye_label = hidden ? _("Show This Run") : _("Hide This Run");

  uovo_label_show_text(self->title, title);
  uovo_label_show_text(self->subtitle, subtitle);
  uovo_widget_set_label(self->open_button, title);
  uovo_swatch_set_style(self->swatch, uovo_run_style(document, self->index));
  uovo_widget_set_class(GTK_WIDGET(self), "hidden", hidden);
  gtk_button_set_icon_name(self->eye_button,
                           hidden ? "view-conceal-symbolic" : "view-reveal-symbolic");
  uovo_widget_set_tooltip(GTK_WIDGET(self->eye_button), eye_label);
  uovo_widget_set_label(GTK_WIDGET(self->eye_button), eye_label);
  if (self->form)
    uovo_run_form_update(self->form);
  uovo_run_row_update_outcome(self);
}

void uovo_run_row_update_outcome(UovoRunRow *self)
{
  const UovoSceneRun *entry = uovo_workspace_get_run(self->workspace, self->index);
  const UovoRun *run = entry ? entry->run : NULL;
  const char *fault = uovo_workspace_get_run_error(self->workspace, self->index);
  GtkWidget *label = GTK_WIDGET(self->outcome);

  /* The last words stay, dimmed, until there are new ones, or the list would jump at each edit. */
  bool waiting = entry && (!run || (run->status == UOVO_RUN_RUNNING && !run->note));
  uovo_widget_set_class(label, "outdated", waiting);
  if (waiting)
    return;

  const char *note = run ? run->note : NULL;
  if (run && run->status == UOVO_RUN_FAILED)
    fault = run->message;
  else if (run && run->status == UOVO_RUN_CANCELLED)
    note = _("Stopped before the end.");
  uovo_label_show_text(self->outcome, fault ? fault : note);
  uovo_widget_set_class(label, "error", fault != NULL);
}

void uovo_run_row_set_open(UovoRunRow *self, bool open)
{
  if (open && !self->form) {
    self->form = uovo_run_form_new(self->workspace, self->index);
    gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(self->form),
                               gtk_widget_get_first_child(GTK_WIDGET(self)));
  } else if (!open && self->form) {
    GtkWidget *form = GTK_WIDGET(g_steal_pointer(&self->form));
    uovo_widget_release_focus(form);
    gtk_box_remove(GTK_BOX(self), form);
  }
  gtk_accessible_update_state(GTK_ACCESSIBLE(self->open_button), GTK_ACCESSIBLE_STATE_EXPANDED,
                              open, -1);
}

void uovo_run_row_edit_name(UovoRunRow *self)
{
  uovo_run_form_edit_name(self->form);
}

static void add_item(UovoRunRow *self, GMenu *menu, const char *label, const char *action)
{
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target(item, action, "u", (guint)self->index);
  g_menu_append_item(menu, item);
}

static void create_menu(GtkMenuButton *button, gpointer self)
{
  if (gtk_menu_button_get_menu_model(button))
    return;

  g_autoptr(GMenu) menu = g_menu_new();
  add_item(self, menu, _("_Duplicate"), "runs.duplicate");
  add_item(self, menu, _("Re_name"), "runs.rename");
  add_item(self, menu, _("_Remove"), "runs.remove");
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void uovo_run_row_finalize(GObject *object)
{
  g_object_unref(UOVO_RUN_ROW(object)->workspace);
  G_OBJECT_CLASS(uovo_run_row_parent_class)->finalize(object);
}

static void uovo_run_row_class_init(UovoRunRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_run_row_finalize;
  g_type_ensure(UOVO_TYPE_SWATCH);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/run-row.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, open_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, swatch);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, title);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, subtitle);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, eye_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, run_menu);
  gtk_widget_class_bind_template_child(widget_class, UovoRunRow, outcome);
}

static void uovo_run_row_init(UovoRunRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->run_menu, create_menu, self, NULL);
}

static void set_action(GtkActionable *button, const char *action, size_t index)
{
  gtk_actionable_set_action_target(button, "u", (guint)index);
  gtk_actionable_set_action_name(button, action);
}

UovoRunRow *uovo_run_row_new(UovoWorkspace *workspace, size_t index)
{
  UovoRunRow *self = g_object_new(UOVO_TYPE_RUN_ROW, NULL);

  self->workspace = g_object_ref(workspace);
  self->index = index;
  set_action(GTK_ACTIONABLE(self->open_button), "runs.open", index);
  set_action(GTK_ACTIONABLE(self->eye_button), "runs.hide", index);
  return self;
}
