#include "config.h"

#include "app/run-details.h"

#include "app/choice-button.h"
#include "app/run-edit.h"
#include "app/value-entry.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _UovoRunDetails {
  GtkGrid parent;

  UovoWorkspace *workspace;
  size_t index;
  GtkWidget *name_entry;
  GPtrArray *controls; /* one for each key that was ever shown, named after it; row i + 1 */
};

G_DEFINE_FINAL_TYPE(UovoRunDetails, uovo_run_details, GTK_TYPE_GRID)

const char *uovo_run_key_help(const char *key)
{
  for (size_t i = 0; uovo_run_key_at(i); i++)
    if (g_str_equal(uovo_run_key_at(i)->name, key))
      return _(uovo_run_key_at(i)->help);
  return NULL;
}

const char *uovo_run_key_label(const char *key)
{
  static const struct {
    const char *key;
    const char *label;
  } words[] = {
      {"steps", N_("steps")},
      {"iteration", N_("iteration")},
      {"block", N_("block")},
      {"project", N_("projection")},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_str_equal(words[i].key, key))
      return _(words[i].label);
  return key;
}

static UovoGroup *get_run(UovoRunDetails *self)
{
  return uovo_document_group(uovo_workspace_get_document(self->workspace), UOVO_GROUP_RUN,
                             self->index);
}

static const UovoProblem *get_problem(UovoRunDetails *self)
{
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  return scene ? scene->model->problem : NULL;
}

static void name_committed(UovoRunDetails *self, const char *name)
{
  if (!get_run(self))
    return;
  uovo_runs_rename(uovo_workspace_get_document(self->workspace), self->index, name);
  uovo_workspace_commit(self->workspace, "run name");
}

static void key_committed(UovoRunDetails *self, const char *value, GtkWidget *control)
{
  if (!get_run(self))
    return;
  uovo_group_set(get_run(self), gtk_widget_get_name(control), *value ? value : NULL);
  uovo_workspace_commit(self->workspace, NULL);
}

static void list_iterations(UovoChoiceButton *button)
{
  for (UovoIteration i = 0; i < UOVO_N_ITERATIONS; i++)
    uovo_choice_button_add(button, i == UOVO_ITERATION_AUTO ? "" : uovo_iteration_name(i),
                           uovo_iteration_label(i));
}

static void list_projections(UovoRunDetails *self, UovoChoiceButton *button)
{
  const UovoProblem *problem = get_problem(self);

  uovo_choice_button_add(button, "", _("No projection"));
  for (size_t i = 0; problem && i < problem->n_invariants; i++)
    uovo_choice_button_add(button, problem->invariants[i], problem->invariants[i]);
  if (problem && problem->n_invariants > 1)
    uovo_choice_button_add(button, "all", _("All invariants"));
}

static void add_row(UovoRunDetails *self, int row, const char *title, GtkWidget *control)
{
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, "mnemonic-widget", control, NULL);

  gtk_widget_set_hexpand(control, TRUE);
  uovo_widget_set_label(control, title);
  gtk_grid_attach(GTK_GRID(self), label, 0, row, 1, 1);
  gtk_grid_attach(GTK_GRID(self), control, 1, row, 1, 1);
}

static GtkWidget *control_new(UovoRunDetails *self, const char *key)
{
  bool is_iteration = g_str_equal(key, "iteration");
  bool is_choice = is_iteration || g_str_equal(key, "project");
  GtkWidget *control = g_object_new(is_choice ? UOVO_TYPE_CHOICE_BUTTON : UOVO_TYPE_VALUE_ENTRY,
                                    "name", key, "tooltip-text", uovo_run_key_help(key), NULL);

  g_signal_connect_swapped(control, is_choice ? "chosen" : "commit", G_CALLBACK(key_committed),
                           self);
  if (is_iteration)
    g_signal_connect(control, "opening", G_CALLBACK(list_iterations), NULL);
  else if (is_choice)
    g_signal_connect_swapped(control, "opening", G_CALLBACK(list_projections), self);
  else
    gtk_entry_set_placeholder_text(GTK_ENTRY(control), _("automatic"));
  return control;
}

static void ensure_control(UovoRunDetails *self, const char *key)
{
  for (guint i = 0; i < self->controls->len; i++)
    if (g_ascii_strcasecmp(gtk_widget_get_name(self->controls->pdata[i]), key) == 0)
      return;

  GtkWidget *control = control_new(self, key);
  g_ptr_array_add(self->controls, control);
  add_row(self, (int)self->controls->len, uovo_run_key_label(key), control);
}

/* Whether to offer a key that the run does not have. */
static bool applies(const char *key, const UovoRunSpec *spec, const UovoProblem *problem)
{
  if (!problem || !spec->method.method || problem->kind == UOVO_PROBLEM_RECURRENCE)
    return false;
  UovoMethodFlags flags = spec->method.method->flags;
  bool marches =
      problem->kind == UOVO_PROBLEM_INITIAL && (!spec->strategy || spec->strategy->march);

  if (g_str_equal(key, "rtol") || g_str_equal(key, "atol"))
    return !spec->strategy || spec->strategy->uses_tolerance;
  if (g_str_equal(key, "iteration"))
    return marches && (flags & UOVO_METHOD_ITERATES);
  if (g_str_equal(key, "block"))
    return marches && (flags & UOVO_METHOD_BLOCKS);
  return g_str_equal(key, "project") && marches && !spec->global && problem->n_invariants > 0;
}

static void show_value(GtkWidget *control, const char *value, const UovoRunSpec *spec)
{
  if (UOVO_IS_VALUE_ENTRY(control)) {
    uovo_value_entry_set_value(UOVO_VALUE_ENTRY(control), value);
    return;
  }

  const char *label = value;
  if (g_str_equal(gtk_widget_get_name(control), "iteration")) {
    if (!value || spec->iteration != UOVO_ITERATION_AUTO)
      label = uovo_iteration_label(spec->iteration);
  } else if (!value) {
    label = _("No projection");
  } else if (g_str_equal(value, "all")) {
    label = _("All invariants");
  }
  uovo_choice_button_show(UOVO_CHOICE_BUTTON(control), value ? value : "", label);
}

static bool is_elsewhere(const char *key, const char *const *elsewhere)
{
  g_autofree char *lower = g_ascii_strdown(key, -1);
  return g_strv_contains(elsewhere, lower);
}

/* Keys that the run has are shown even where they do not apply, so that they can be cleared. */
void uovo_run_details_update(UovoRunDetails *self, const UovoRunSpec *spec,
                             const char *const *elsewhere)
{
  const UovoGroup *run = get_run(self);
  const UovoProblem *problem = get_problem(self);

  uovo_value_entry_set_value(UOVO_VALUE_ENTRY(self->name_entry), uovo_run_given_name(run));
  for (size_t i = 0; uovo_run_key_at(i); i++)
    if (applies(uovo_run_key_at(i)->name, spec, problem))
      ensure_control(self, uovo_run_key_at(i)->name);
  for (size_t i = 0; i < uovo_group_n_keys(run); i++)
    if (!is_elsewhere(uovo_group_key(run, i), elsewhere))
      ensure_control(self, uovo_group_key(run, i));

  for (guint i = 0; i < self->controls->len; i++) {
    GtkWidget *control = self->controls->pdata[i];
    const char *key = gtk_widget_get_name(control);
    const char *value = uovo_group_get(run, key);
    bool shown = !is_elsewhere(key, elsewhere) && (value || applies(key, spec, problem));

    show_value(control, value && *value ? value : NULL, spec);
    uovo_widget_set_shown(control, shown);
    gtk_widget_set_visible(gtk_grid_get_child_at(GTK_GRID(self), 0, (int)i + 1), shown);
  }
}

static gboolean uovo_run_details_grab_focus(GtkWidget *widget)
{
  return gtk_widget_grab_focus(UOVO_RUN_DETAILS(widget)->name_entry);
}

static void uovo_run_details_finalize(GObject *object)
{
  UovoRunDetails *self = UOVO_RUN_DETAILS(object);

  g_object_unref(self->workspace);
  g_ptr_array_unref(self->controls);
  G_OBJECT_CLASS(uovo_run_details_parent_class)->finalize(object);
}

static void uovo_run_details_class_init(UovoRunDetailsClass *class)
{
  G_OBJECT_CLASS(class)->finalize = uovo_run_details_finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = uovo_run_details_grab_focus;
}

static void uovo_run_details_init(UovoRunDetails *self)
{
  gtk_widget_add_css_class(GTK_WIDGET(self), "run-details");
  self->controls = g_ptr_array_new();
  self->name_entry = g_object_new(UOVO_TYPE_VALUE_ENTRY, "name", "run-name", NULL);
  g_signal_connect_swapped(self->name_entry, "commit", G_CALLBACK(name_committed), self);
  add_row(self, 0, _("name"), self->name_entry);
}

UovoRunDetails *uovo_run_details_new(UovoWorkspace *workspace, size_t index)
{
  UovoRunDetails *self =
      g_object_new(UOVO_TYPE_RUN_DETAILS, "row-spacing", 4, "column-spacing", 10, NULL);
  self->workspace = g_object_ref(workspace);
  self->index = index;
  return self;
}
