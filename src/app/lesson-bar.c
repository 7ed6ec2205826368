#include "config.h"

#include "app/lesson-bar.h"

#include "app/dialogs.h"
#include "app/snug-layout.h"
#include "app/step-editor.h"
#include "app/widgets.h"
#include "plot/label.h"
#include "problem/lesson.h"

#include <glib/gi18n-lib.h>
#include <math.h>

struct _UovoLessonBar {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkWidget *words;
  GtkAdjustment *scroll;
  GtkLabel *text;
  GtkLabel *task;
  GtkLabel *position;
  GtkMenuButton *edit;
  GtkWidget *previous;
  GtkWidget *next;

  UovoWorkspace *workspace;
};

G_DEFINE_FINAL_TYPE(UovoLessonBar, uovo_lesson_bar, GTK_TYPE_BOX)

static UovoDocument *document_of(UovoLessonBar *self)
{
  return uovo_workspace_get_document(self->workspace);
}

static int count_steps(UovoLessonBar *self)
{
  return (int)uovo_document_count(document_of(self), UOVO_GROUP_STEP);
}

static int current_step(UovoLessonBar *self)
{
  return uovo_lesson_current(document_of(self));
}

/* The words are labels, so they may hold $formulas$. @lead, if any, goes before them in bold. */
static void show_words(GtkLabel *label, const char *lead, const char *words)
{
  g_autoptr(GString) joined = g_string_new(words);
  /* A short equation such as n = 20 reads badly across two lines. */
  g_string_replace(joined, " = ", "\u00a0=\u00a0", 0);
  g_autofree char *body = uovo_label_to_markup(joined->str);
  g_autofree char *bold = lead ? g_markup_printf_escaped("<b>%s</b> ", lead) : g_strdup("");
  g_autofree char *markup = g_strconcat(bold, body, NULL);
  if (!g_str_equal(markup, gtk_label_get_label(label)))
    gtk_label_set_markup(label, markup);
  gtk_widget_set_visible(GTK_WIDGET(label), *body != '\0');
}

static void enable(GtkWidget *button, bool enabled)
{
  if (!enabled)
    uovo_widget_release_focus(button);
  gtk_widget_set_sensitive(button, enabled);
}

static void refresh(UovoLessonBar *self)
{
  int count = count_steps(self);
  int current = current_step(self);
  uovo_widget_set_shown(GTK_WIDGET(self), count > 0);
  if (count == 0)
    return;

  const UovoGroup *words =
      current < 0 ? uovo_document_header(document_of(self))
                  : uovo_document_group(document_of(self), UOVO_GROUP_STEP, (size_t)current);
  const char *title = uovo_group_get(words, "title");
  g_autofree char *untitled =
      current < 0 ? g_strdup(_("Lesson")) : g_strdup_printf(_("Step %d"), current + 1);
  g_autofree char *position =
      current < 0 ? g_strdup_printf(ngettext("%d step", "%d steps", (gulong)count), count)
                  /* Translators: the step of a lesson, and the number of its steps. */
                  : g_strdup_printf(_("%d of %d"), current + 1, count);
  show_words(self->title, NULL, title && *title ? title : untitled);
  show_words(self->text, NULL, uovo_group_get(words, current < 0 ? "summary" : "text"));
  show_words(self->task, _("Try:"), uovo_group_get(words, "try"));
  show_words(self->position, NULL, position);
  gtk_widget_set_visible(self->words, gtk_widget_get_visible(GTK_WIDGET(self->text)) ||
                                          gtk_widget_get_visible(GTK_WIDGET(self->task)));
  enable(self->previous, current > 0);
  enable(self->next, current + 1 < count);
  enable(GTK_WIDGET(self->edit), current >= 0);
}

/* Walking a lesson leaves nothing that is worth a question about saving. */
static void go_to(UovoLessonBar *self, int step)
{
  if (step < 0 || step >= count_steps(self))
    return;
  bool modified = uovo_workspace_is_modified(self->workspace);
  gtk_menu_button_popdown(self->edit);
  uovo_workspace_set_time(self->workspace, (double)NAN);
  uovo_lesson_apply(document_of(self), (size_t)step);
  uovo_workspace_commit(self->workspace, NULL);
  if (!modified)
    uovo_workspace_set_modified(self->workspace, false);
  gtk_adjustment_set_value(self->scroll, 0);
}

void uovo_lesson_bar_next(UovoLessonBar *self)
{
  go_to(self, current_step(self) + 1);
}

void uovo_lesson_bar_previous(UovoLessonBar *self)
{
  go_to(self, current_step(self) - 1);
}

/* Editing */

static void fill_editor(GtkMenuButton *button, gpointer data)
{
  uovo_menu_button_set_content(button, uovo_step_editor_new(UOVO_LESSON_BAR(data)->workspace));
}

/* The editor needs its button to point at, and a bar that has just appeared has no place yet. */
static gboolean open_editor(GtkWidget *button, G_GNUC_UNUSED GdkFrameClock *clock,
                            G_GNUC_UNUSED gpointer data)
{
  if (!gtk_widget_get_mapped(button))
    return G_SOURCE_REMOVE;
  if (gtk_widget_get_width(button) == 0)
    return G_SOURCE_CONTINUE;
  gtk_menu_button_popup(GTK_MENU_BUTTON(button));
  return G_SOURCE_REMOVE;
}

void uovo_lesson_bar_add_step(UovoLessonBar *self)
{
  gtk_menu_button_popdown(self->edit);
  uovo_lesson_record(document_of(self));
  uovo_workspace_commit(self->workspace, NULL);
  gtk_widget_add_tick_callback(GTK_WIDGET(self->edit), open_editor, NULL, NULL);
}

static void activate(GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter)
{
  UovoLessonBar *self = UOVO_LESSON_BAR(widget);
  int step = current_step(self);
  gtk_menu_button_popdown(self->edit);
  if (g_str_equal(action, "lesson.add")) {
    uovo_lesson_bar_add_step(self);
  } else if (step >= 0 && g_str_equal(action, "lesson.update")) {
    uovo_lesson_update(document_of(self), (size_t)step);
    uovo_dialog_toast(widget, _("Step %d now sets what you see"), step + 1);
  } else if (step >= 0) {
    uovo_lesson_remove(document_of(self), (size_t)step);
    if (count_steps(self) > 0)
      uovo_lesson_apply(document_of(self), (size_t)MIN(step, count_steps(self) - 1));
  }
  uovo_workspace_commit(self->workspace, NULL);
}

/* The widget */

void uovo_lesson_bar_set_presenting(UovoLessonBar *self, bool presenting)
{
  uovo_widget_set_shown(GTK_WIDGET(self->edit), !presenting);
}

void uovo_lesson_bar_bind(UovoLessonBar *self, UovoWorkspace *workspace)
{
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
}

static void dispose(GObject *object)
{
  gtk_widget_dispose_template(GTK_WIDGET(object), UOVO_TYPE_LESSON_BAR);
  g_clear_object(&UOVO_LESSON_BAR(object)->workspace);
  G_OBJECT_CLASS(uovo_lesson_bar_parent_class)->dispose(object);
}

static void uovo_lesson_bar_class_init(UovoLessonBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_install_action(widget_class, "lesson.add", NULL, activate);
  gtk_widget_class_install_action(widget_class, "lesson.update", NULL, activate);
  gtk_widget_class_install_action(widget_class, "lesson.remove", NULL, activate);
  gtk_widget_class_set_css_name(widget_class, "lesson");
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/lesson-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, title);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, words);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, scroll);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, text);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, task);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, position);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, edit);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, previous);
  gtk_widget_class_bind_template_child(widget_class, UovoLessonBar, next);
  gtk_widget_class_bind_template_callback(widget_class, uovo_lesson_bar_previous);
  gtk_widget_class_bind_template_callback(widget_class, uovo_lesson_bar_next);
}

static void uovo_lesson_bar_init(UovoLessonBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_layout_manager(self->words, uovo_snug_layout_new());
  gtk_menu_button_set_create_popup_func(self->edit, fill_editor, self, NULL);
}
