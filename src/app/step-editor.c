#include "config.h"

#include "app/step-editor.h"

#include "problem/lesson.h"

struct _UovoStepEditor {
  GtkBox parent_instance;
  GtkEditable *step_title;
  GtkTextBuffer *step_text;
  GtkEditable *step_task;
  GtkCheckButton *step_table;
  UovoWorkspace *workspace; /* NULL while the fields are being filled in */
};

G_DEFINE_FINAL_TYPE(UovoStepEditor, uovo_step_editor, GTK_TYPE_BOX)

static UovoGroup *present_step(UovoWorkspace *workspace)
{
  return uovo_lesson_current_step(uovo_workspace_get_document(workspace));
}

static void store(UovoStepEditor *self, const char *key, GObject *field)
{
  UovoGroup *step = self->workspace ? present_step(self->workspace) : NULL;
  if (!step)
    return;
  g_autofree char *text = NULL;
  g_object_get(field, "text", &text, NULL);
  uovo_group_set(step, key, *g_strstrip(text) ? text : NULL);
  uovo_workspace_commit(self->workspace, "lesson words");
}

static void on_changed(UovoStepEditor *self, GObject *field)
{
  store(self,
        field == G_OBJECT(self->step_title)  ? "title"
        : field == G_OBJECT(self->step_text) ? "text"
                                             : "try",
        field);
}

static void on_table_toggled(UovoStepEditor *self)
{
  UovoGroup *step = self->workspace ? present_step(self->workspace) : NULL;
  if (!step)
    return;
  uovo_group_set(step, "table", gtk_check_button_get_active(self->step_table) ? "true" : NULL);
  uovo_workspace_commit(self->workspace, NULL);
}

static void fill(GObject *field, const UovoGroup *step, const char *key)
{
  const char *text = uovo_group_get(step, key);
  g_object_set(field, "text", text ? text : "", NULL);
}

GtkWidget *uovo_step_editor_new(UovoWorkspace *workspace)
{
  UovoStepEditor *self = g_object_new(UOVO_TYPE_STEP_EDITOR, NULL);
  fill(G_OBJECT(self->step_title), present_step(workspace), "title");
  fill(G_OBJECT(self->step_text), present_step(workspace), "text");
  fill(G_OBJECT(self->step_task), present_step(workspace), "try");
  gtk_check_button_set_active(self->step_table,
                              uovo_group_get_bool(present_step(workspace), "table", false));
  self->workspace = g_object_ref(workspace);
  return GTK_WIDGET(self);
}

static void dispose(GObject *object)
{
  g_clear_object(&UOVO_STEP_EDITOR(object)->workspace);
  G_OBJECT_CLASS(uovo_step_editor_parent_class)->dispose(object);
}

static void uovo_step_editor_class_init(UovoStepEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/step-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoStepEditor, step_title);
  gtk_widget_class_bind_template_child(widget_class, UovoStepEditor, step_text);
  gtk_widget_class_bind_template_child(widget_class, UovoStepEditor, step_task);
  gtk_widget_class_bind_template_child(widget_class, UovoStepEditor, step_table);
  gtk_widget_class_bind_template_callback(widget_class, on_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_table_toggled);
}

static void uovo_step_editor_init(UovoStepEditor *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
