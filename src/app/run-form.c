#include "config.h"

#include "app/run-form.h"

#include "app/choice-button.h"
#include "app/method-card-view.h"
#include "app/method-picker.h"
#include "app/run-details.h"
#include "app/run-edit.h"
#include "app/value-entry.h"
#include "app/widgets.h"
#include "solve/strategies.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  COUNT_CHARS = 5,
  STEP_CHARS = 8,
};

typedef struct {
  GtkWidget *box;
  GtkLabel *label;
  GtkSpinButton *spin;
} Argument;

struct _UovoRunForm {
  GtkBox parent;

  GtkMenuButton *method_button;
  GtkLabel *method_label;
  GtkBox *method_line;
  UovoValueEntry *method_entry;
  GtkWidget *step_line;
  UovoChoiceButton *strategy_button;
  UovoChoiceButton *length_button;
  GtkWidget *tol_label;
  UovoValueEntry *step_entry;
  GtkLabel *help;
  GtkLabel *advice;
  GtkMenuButton *card_button;
  GtkToggleButton *details_button;

  UovoWorkspace *workspace;
  size_t index;
  Argument arguments[UOVO_MAX_METHOD_ARGUMENTS];
  UovoRunDetails *details; /* made when it is first asked for */
  UovoRunSpec spec;        /* as much of it as is sound; the method may be NULL */
  const char *step_key;    /* what step_entry edits: "h", "steps" or "tol" */
  bool updating;
};

G_DEFINE_FINAL_TYPE(UovoRunForm, uovo_run_form, GTK_TYPE_BOX)

static UovoGroup *get_run(UovoRunForm *self)
{
  return uovo_document_group(uovo_workspace_get_document(self->workspace), UOVO_GROUP_RUN,
                             self->index);
}

static UovoModel *get_model(UovoRunForm *self)
{
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  return scene ? scene->model : NULL;
}

static void commit(UovoRunForm *self, const char *what)
{
  g_autofree char *gesture = what ? g_strdup_printf("run %zu %s", self->index, what) : NULL;
  uovo_workspace_commit(self->workspace, gesture);
}

/* Showing */

static void read_spec(UovoRunForm *self)
{
  const UovoGroup *run = get_run(self);
  const UovoModel *model = get_model(self);
  if (model && uovo_run_spec_read(&self->spec, run, model, NULL))
    return;

  const char *step = uovo_group_get(run, "step");
  self->spec = (UovoRunSpec){.strategy = step ? uovo_strategy_find(step) : NULL};
  if (!step && (uovo_group_get(run, "h") || uovo_group_get(run, "steps")))
    self->spec.strategy = &uovo_strategy_fixed;
  if (!uovo_run_get_method(run, &self->spec.method))
    self->spec.method.method = NULL;
}

static void show_argument(const Argument *control, const UovoMethodArgument *argument, int value)
{
  uovo_widget_set_shown(control->box, argument != NULL);
  if (!argument)
    return;

  uovo_label_show_text(control->label, argument->name);
  uovo_widget_set_tooltip(control->box, _(argument->help));
  uovo_widget_set_label(GTK_WIDGET(control->spin), _(argument->help));
  gtk_adjustment_configure(gtk_spin_button_get_adjustment(control->spin), value, argument->min,
                           argument->max, argument->stride, 4 * argument->stride, 0);
}

static void show_method(UovoRunForm *self)
{
  const UovoMethod *method = self->spec.method.method;
  UovoModel *model = get_model(self);
  bool fits = method && model && uovo_method_fits(method, model->problem, NULL);
  g_autofree char *advice =
      fits && method->advise ? method->advise(&self->spec.method, model) : NULL;

  uovo_label_show_text(self->method_label, method ? _(method->label) : _("Choose a Method"));
  for (size_t i = 0; i < UOVO_MAX_METHOD_ARGUMENTS; i++)
    show_argument(&self->arguments[i],
                  method && method->arguments[i].name ? &method->arguments[i] : NULL,
                  self->spec.method.arguments[i]);

  /* The entry stays while it is being typed in, whatever it reads as just now. */
  uovo_value_entry_set_value(self->method_entry, uovo_group_get(get_run(self), "method"));
  gtk_widget_set_visible(GTK_WIDGET(self->method_entry),
                         !method || method->parse ||
                             gtk_widget_get_focus_child(GTK_WIDGET(self->method_entry)));
  gtk_label_set_text(self->help, method ? _(method->help) : "");
  uovo_label_show_text(self->advice, advice);
  uovo_widget_set_shown(GTK_WIDGET(self->card_button),
                        method && method->family != UOVO_FAMILY_AUTOMATIC &&
                            method->family != UOVO_FAMILY_RECURRENCE);
}

static const char *choose_step_key(UovoRunForm *self)
{
  const UovoGroup *run = get_run(self);

  if (!self->spec.strategy || self->spec.strategy->uses_tolerance)
    return "tol";
  if (uovo_group_get(run, "h"))
    return "h";
  return uovo_group_get(run, "steps") || !g_str_equal(self->step_key, "h") ? "steps" : "h";
}

/* What the run uses when the entry is empty, or 0. */
static double step_value(UovoRunForm *self, const char *key)
{
  const UovoModel *model = get_model(self);
  double span = model ? fabs(model->t1 - model->t0) : 0;

  if (g_str_equal(key, "tol"))
    return self->spec.rtol;
  if (g_str_equal(key, "h"))
    return self->spec.steps > 0 ? span / (double)self->spec.steps : self->spec.h;
  return self->spec.h > 0 ? fmax(round(span / self->spec.h), 1) : (double)self->spec.steps;
}

static char *step_text(UovoRunForm *self, const char *key)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  double value = step_value(self, key);

  g_ascii_formatd(text, sizeof text, g_str_equal(key, "steps") ? "%.15g" : "%.6g", value);
  return value > 0 ? uovo_number_to_text(g_ascii_strtod(text, NULL)) : NULL;
}

static void show_steps(UovoRunForm *self)
{
  const UovoStrategy *strategy = self->spec.strategy;
  const UovoModel *model = get_model(self);

  self->step_key = choose_step_key(self);
  bool by_tolerance = g_str_equal(self->step_key, "tol");
  g_autofree char *fallback = step_text(self, self->step_key);

  uovo_widget_set_shown(self->step_line, !model || model->problem->kind != UOVO_PROBLEM_RECURRENCE);
  uovo_choice_button_show(self->strategy_button, strategy ? strategy->name : "",
                          strategy ? _(strategy->label) : _("Automatic steps"));
  uovo_widget_set_tooltip(GTK_WIDGET(self->strategy_button),
                          strategy ? _(strategy->help) : uovo_run_key_help("step"));
  gtk_widget_set_visible(self->tol_label, by_tolerance);
  uovo_widget_set_shown(GTK_WIDGET(self->length_button), !by_tolerance);
  uovo_choice_button_show(self->length_button, self->step_key, uovo_run_key_label(self->step_key));

  const char *value = uovo_group_get(get_run(self), self->step_key);
  uovo_value_entry_set_value(self->step_entry, value);
  /* A count is short, and its button is wide: the strategy's name needs the room. */
  bool is_count = g_str_equal(self->step_key, "steps") && (!value || strlen(value) <= COUNT_CHARS);
  uovo_entry_set_chars(GTK_ENTRY(self->step_entry), is_count ? COUNT_CHARS : STEP_CHARS);
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->step_entry), fallback);
  uovo_widget_set_tooltip(GTK_WIDGET(self->step_entry), uovo_run_key_help(self->step_key));
  uovo_widget_set_label(GTK_WIDGET(self->step_entry), uovo_run_key_help(self->step_key));
}

static void show_details(UovoRunForm *self)
{
  bool wanted = gtk_toggle_button_get_active(self->details_button);
  bool has_steps = gtk_widget_get_visible(self->step_line);

  if (wanted && !self->details) {
    self->details = uovo_run_details_new(self->workspace, self->index);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->details));
  }
  if (self->details)
    uovo_widget_set_shown(GTK_WIDGET(self->details), wanted);
  if (wanted)
    uovo_run_details_update(self->details, &self->spec,
                            (const char *[]){"method", "hidden", "colour",
                                             has_steps ? "step" : NULL, self->step_key, NULL});
}

void uovo_run_form_update(UovoRunForm *self)
{
  if (self->updating || !get_run(self))
    return;
  self->updating = true;
  read_spec(self);
  show_method(self);
  show_steps(self);
  show_details(self);
  self->updating = false;
}

static void details_toggled(UovoRunForm *self)
{
  uovo_run_form_update(self);
  uovo_widget_scroll_into_view(GTK_WIDGET(self));
}

void uovo_run_form_edit_name(UovoRunForm *self)
{
  gtk_toggle_button_set_active(self->details_button, TRUE);
  gtk_widget_grab_focus(GTK_WIDGET(self->details));
}

/* Editing */

static void create_method_picker(GtkMenuButton *button, gpointer data)
{
  UovoRunForm *self = data;
  const UovoModel *model = get_model(self);

  uovo_menu_button_set_content(button,
                               uovo_method_picker_new(model ? model->problem : NULL,
                                                      self->spec.method.method, "run.method"));
  gtk_popover_set_position(gtk_menu_button_get_popover(button), GTK_POS_RIGHT);
}

static void create_card(GtkMenuButton *button, gpointer data)
{
  UovoRunForm *self = data;

  uovo_menu_button_set_content(button, uovo_method_card_view_new(&self->spec.method));
  gtk_popover_set_position(gtk_menu_button_get_popover(button), GTK_POS_RIGHT);
}

static void method_picked(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *name)
{
  UovoRunForm *self = UOVO_RUN_FORM(widget);
  const UovoMethod *method = uovo_method_find(g_variant_get_string(name, NULL));
  UovoMethodSpec spec;

  if (!method || method == self->spec.method.method || !get_run(self))
    return;
  uovo_method_spec_init(&spec, method);
  uovo_run_set_method(get_run(self), &spec, get_model(self));
  commit(self, NULL);
}

static void method_typed(UovoRunForm *self, const char *text)
{
  if (!get_run(self))
    return;
  uovo_group_set(get_run(self), "method", text);
  commit(self, "method");
}

static void argument_changed(UovoRunForm *self, GtkSpinButton *spin)
{
  for (size_t i = 0; !self->updating && get_run(self) && i < UOVO_MAX_METHOD_ARGUMENTS; i++) {
    if (self->arguments[i].spin != spin)
      continue;
    uovo_run_set_argument(get_run(self), i, gtk_spin_button_get_value_as_int(spin),
                          get_model(self));
    commit(self, "argument");
  }
}

static void list_strategies(UovoRunForm *self)
{
  const UovoMethod *method = self->spec.method.method;
  const UovoModel *model = get_model(self);
  const UovoStrategy *strategy;

  if (!method || method->family == UOVO_FAMILY_AUTOMATIC)
    uovo_choice_button_add(self->strategy_button, "", _("Automatic steps"));
  for (size_t i = 0; (strategy = uovo_strategy_at(i)); i++)
    if (!method || !model || uovo_strategy_fits(strategy, &self->spec.method, model->problem, NULL))
      uovo_choice_button_add(self->strategy_button, strategy->name, _(strategy->label));
}

static void strategy_chosen(UovoRunForm *self, const char *name)
{
  if (!get_run(self))
    return;
  uovo_run_set_strategy(get_run(self), uovo_strategy_find(name));
  commit(self, NULL);
}

static void list_lengths(UovoRunForm *self)
{
  uovo_choice_button_add(self->length_button, "h", uovo_run_key_help("h"));
  uovo_choice_button_add(self->length_button, "steps", uovo_run_key_help("steps"));
}

/* The same mesh, said the other way. */
static void length_chosen(UovoRunForm *self, const char *key)
{
  UovoGroup *run = get_run(self);
  if (!run || g_str_equal(key, self->step_key))
    return;

  g_autofree char *value = step_text(self, key);
  uovo_group_set(run, self->step_key, NULL);
  uovo_group_set(run, key, value);
  self->step_key = g_str_equal(key, "h") ? "h" : "steps";
  commit(self, NULL);
  uovo_run_form_update(self);
}

static void step_typed(UovoRunForm *self, const char *text)
{
  UovoGroup *run = get_run(self);
  if (!run)
    return;

  /* Emptying `h` must not turn the run adaptive, and a `tol` that is typed must take effect. */
  if (!g_str_equal(self->step_key, "tol")) {
    uovo_group_set(run, "step", self->spec.strategy->name);
  } else if (*text) {
    uovo_group_set(run, "rtol", NULL);
    uovo_group_set(run, "atol", NULL);
  }
  uovo_group_set(run, self->step_key, *text ? text : NULL);
  commit(self, self->step_key);
}

/* The widget */

static void add_argument(UovoRunForm *self, Argument *control)
{
  control->box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
  control->label =
      g_object_new(GTK_TYPE_LABEL, "css-classes", (const char *[]){"symbol", NULL}, NULL);
  control->spin = g_object_new(GTK_TYPE_SPIN_BUTTON, "numeric", TRUE, "snap-to-ticks", TRUE,
                               "width-chars", 2, "max-width-chars", 2, "enable-undo", FALSE, NULL);

  uovo_widget_ignore_wheel(GTK_WIDGET(control->spin));
  g_signal_connect_object(control->spin, "value-changed", G_CALLBACK(argument_changed), self,
                          G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(control->box), GTK_WIDGET(control->label));
  gtk_box_append(GTK_BOX(control->box), GTK_WIDGET(control->spin));
  gtk_box_append(self->method_line, control->box);
}

static void uovo_run_form_finalize(GObject *object)
{
  g_object_unref(UOVO_RUN_FORM(object)->workspace);
  G_OBJECT_CLASS(uovo_run_form_parent_class)->finalize(object);
}

static void uovo_run_form_class_init(UovoRunFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_run_form_finalize;
  gtk_widget_class_install_action(widget_class, "run.method", "s", method_picked);

  g_type_ensure(UOVO_TYPE_CHOICE_BUTTON);
  g_type_ensure(UOVO_TYPE_VALUE_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/run-form.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, method_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, method_label);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, method_line);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, method_entry);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, step_line);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, strategy_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, length_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, tol_label);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, step_entry);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, help);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, advice);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, card_button);
  gtk_widget_class_bind_template_child(widget_class, UovoRunForm, details_button);
  gtk_widget_class_bind_template_callback(widget_class, method_typed);
  gtk_widget_class_bind_template_callback(widget_class, list_strategies);
  gtk_widget_class_bind_template_callback(widget_class, strategy_chosen);
  gtk_widget_class_bind_template_callback(widget_class, list_lengths);
  gtk_widget_class_bind_template_callback(widget_class, length_chosen);
  gtk_widget_class_bind_template_callback(widget_class, step_typed);
  gtk_widget_class_bind_template_callback(widget_class, details_toggled);
}

static void uovo_run_form_init(UovoRunForm *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->step_key = "tol";
  for (size_t i = 0; i < UOVO_MAX_METHOD_ARGUMENTS; i++)
    add_argument(self, &self->arguments[i]);
  gtk_menu_button_set_create_popup_func(self->method_button, create_method_picker, self, NULL);
  gtk_menu_button_set_create_popup_func(self->card_button, create_card, self, NULL);
}

UovoRunForm *uovo_run_form_new(UovoWorkspace *workspace, size_t index)
{
  UovoRunForm *self = g_object_new(UOVO_TYPE_RUN_FORM, NULL);
  self->workspace = g_object_ref(workspace);
  self->index = index;
  uovo_run_form_update(self);
  return self;
}
