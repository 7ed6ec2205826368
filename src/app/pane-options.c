#include "config.h"

#include "app/pane-options.h"

#include "app/value-entry.h"

#include <glib/gi18n-lib.h>

#define OPTION_KEY "uovo-option"
#define VALUES_KEY "uovo-values"

enum {
  MAX_SWITCH_ROWS = 4, /* more switches than this stand in two columns */
};

struct _UovoPaneOptions {
  GtkBox parent_instance;
  GtkLabel *help;
  GtkGrid *fields;
  GtkGrid *switches;
};

G_DEFINE_FINAL_TYPE(UovoPaneOptions, uovo_pane_options, GTK_TYPE_BOX)

static guint chosen_signal;

static const UovoOption *option_of(gpointer control)
{
  return g_object_get_data(control, OPTION_KEY);
}

/* The fallback is left out of the file. */
static void choose(UovoPaneOptions *self, gpointer control, const char *value)
{
  const UovoOption *option = option_of(control);
  bool plain = !value || !*value || g_strcmp0(value, option->fallback) == 0;
  g_signal_emit(self, chosen_signal, 0, option->key, plain ? NULL : value);
}

static void on_toggled(UovoPaneOptions *self, GtkCheckButton *check)
{
  choose(self, check, gtk_check_button_get_active(check) ? "true" : "false");
}

static void on_selected(UovoPaneOptions *self, G_GNUC_UNUSED GParamSpec *pspec, GtkDropDown *list)
{
  GPtrArray *values = g_object_get_data(G_OBJECT(list), VALUES_KEY);
  guint selected = gtk_drop_down_get_selected(list);
  if (selected < values->len)
    choose(self, list, values->pdata[selected]);
}

static void on_committed(UovoPaneOptions *self, const char *text, GtkWidget *entry)
{
  g_autofree char *value = g_strstrip(g_strdup(text));
  choose(self, entry, value);
}

static void on_spun(UovoPaneOptions *self, GtkSpinButton *spin)
{
  int number = gtk_spin_button_get_value_as_int(spin);
  g_autofree char *value = number < option_of(spin)->min ? NULL : g_strdup_printf("%d", number);
  choose(self, spin, value);
}

/* One below the least value stands for the view's own choice. */
static gboolean write_automatic(GtkSpinButton *spin)
{
  if (gtk_spin_button_get_value_as_int(spin) >= option_of(spin)->min)
    return FALSE;
  gtk_editable_set_text(GTK_EDITABLE(spin), _("Automatic"));
  return TRUE;
}

static int read_automatic(GtkSpinButton *spin, double *value)
{
  const char *text = gtk_editable_get_text(GTK_EDITABLE(spin));
  if (*text && !g_str_equal(text, _("Automatic")))
    return FALSE;
  *value = option_of(spin)->min - 1.0;
  return TRUE;
}

static GtkWidget *new_spin(UovoPaneOptions *self, const UovoOption *option, const char *value)
{
  double least = option->fallback ? option->min : option->min - 1.0;
  GtkWidget *spin = gtk_spin_button_new_with_range(least, option->max, 1);
  g_object_set_data(G_OBJECT(spin), OPTION_KEY, (gpointer)option);
  gtk_editable_set_width_chars(GTK_EDITABLE(spin), 10);
  if (!option->fallback) {
    gtk_spin_button_set_numeric(GTK_SPIN_BUTTON(spin), FALSE);
    g_signal_connect(spin, "output", G_CALLBACK(write_automatic), NULL);
    g_signal_connect(spin, "input", G_CALLBACK(read_automatic), NULL);
  }
  gtk_spin_button_set_value(GTK_SPIN_BUTTON(spin), value ? g_ascii_strtod(value, NULL) : least);
  g_signal_connect_object(spin, "value-changed", G_CALLBACK(on_spun), self, G_CONNECT_SWAPPED);
  return spin;
}

static GtkWidget *new_entry(UovoPaneOptions *self, const UovoOption *option, const char *value)
{
  GtkWidget *entry = g_object_new(UOVO_TYPE_VALUE_ENTRY, "placeholder-text",
                                  option->fallback ? option->fallback : _("Automatic"), NULL);
  uovo_value_entry_set_value(UOVO_VALUE_ENTRY(entry), value);
  g_signal_connect_object(entry, "commit", G_CALLBACK(on_committed), self, G_CONNECT_SWAPPED);
  return entry;
}

typedef struct {
  GPtrArray *values;
  GtkStringList *labels;
} Choices;

static guint add_choice(const Choices *choices, const char *value, const char *label)
{
  guint index = 0;
  if (g_ptr_array_find_with_equal_func(choices->values, value, g_str_equal, &index))
    return index;
  g_ptr_array_add(choices->values, g_strdup(value));
  gtk_string_list_append(choices->labels, label);
  return choices->values->len - 1;
}

static void add_names(const Choices *choices, const char *const *names)
{
  for (; *names; names++)
    add_choice(choices, *names, *names);
}

static void list_choices(const Choices *choices, const UovoOption *option, const UovoScene *scene)
{
  const UovoProblem *problem = scene->model->problem;
  if (!option->fallback)
    add_choice(choices, "", _("Automatic"));
  switch (option->kind) {
  case UOVO_OPTION_SWITCH:
    add_choice(choices, "true", _("Yes"));
    add_choice(choices, "false", _("No"));
    break;
  case UOVO_OPTION_CHOICE:
    for (const UovoChoice *choice = option->choices; choice->value; choice++)
      add_choice(choices, choice->value, _(choice->label));
    break;
  case UOVO_OPTION_QUANTITY:
    add_names(choices, problem->states);
    add_names(choices, problem->quantities);
    add_names(choices, problem->invariants);
    add_choice(choices, problem->variable, problem->variable);
    break;
  case UOVO_OPTION_PARAMETER:
    for (size_t i = 0; i < problem->n_parameters; i++)
      add_choice(choices, problem->parameters[i].name, problem->parameters[i].name);
    break;
  default:
    for (size_t i = 0; i < scene->n_runs; i++)
      add_choice(choices, scene->runs[i].name, scene->runs[i].name);
    break;
  }
}

static GtkWidget *new_list(UovoPaneOptions *self, const UovoOption *option, const char *value,
                           const UovoScene *scene)
{
  Choices choices = {g_ptr_array_new_with_free_func(g_free), gtk_string_list_new(NULL)};
  list_choices(&choices, option, scene);
  guint selected = value ? add_choice(&choices, value, value) : 0;

  GtkWidget *list = gtk_drop_down_new(G_LIST_MODEL(choices.labels), NULL);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(list), selected);
  g_object_set_data_full(G_OBJECT(list), VALUES_KEY, choices.values,
                         (GDestroyNotify)g_ptr_array_unref);
  g_signal_connect_object(list, "notify::selected", G_CALLBACK(on_selected), self,
                          G_CONNECT_SWAPPED);
  return list;
}

static void attach(GtkGrid *grid, GtkWidget *control, const UovoOption *option, int column, int row)
{
  g_autofree char *name = g_strconcat("option-", option->key, NULL);
  g_object_set_data(G_OBJECT(control), OPTION_KEY, (gpointer)option);
  gtk_widget_set_name(control, name);
  gtk_widget_set_hexpand(control, TRUE);
  gtk_grid_attach(grid, control, column, row, 1, 1);
  gtk_widget_show(GTK_WIDGET(grid));
}

static void add_field(UovoPaneOptions *self, const UovoOption *option, const UovoScene *scene,
                      const UovoGroup *settings, int row)
{
  const char *given = uovo_group_get(settings, option->key);
  const char *value = given && *given ? given : option->fallback;
  GtkWidget *control = option->kind == UOVO_OPTION_INTEGER   ? new_spin(self, option, value)
                       : option->kind == UOVO_OPTION_FORMULA ? new_entry(self, option, given)
                                                             : new_list(self, option, value, scene);
  GtkWidget *label = gtk_label_new(_(option->label));
  gtk_label_set_xalign(GTK_LABEL(label), 0);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                 label, NULL, -1);
  gtk_grid_attach(self->fields, label, 0, row, 1, 1);
  attach(self->fields, control, option, 1, row);
}

static void add_switches(UovoPaneOptions *self, GPtrArray *options, const UovoGroup *settings)
{
  int columns = options->len > MAX_SWITCH_ROWS ? 2 : 1;
  for (int i = 0; i < (int)options->len; i++) {
    const UovoOption *option = options->pdata[i];
    GtkWidget *check = gtk_check_button_new_with_label(_(option->label));
    gtk_check_button_set_active(
        GTK_CHECK_BUTTON(check),
        uovo_group_get_bool(settings, option->key, g_str_equal(option->fallback, "true")));
    g_signal_connect_object(check, "toggled", G_CALLBACK(on_toggled), self, G_CONNECT_SWAPPED);
    attach(self->switches, check, option, i % columns, i / columns);
  }
}

GtkWidget *uovo_pane_options_new(const UovoView *view, const UovoScene *scene,
                                 const UovoGroup *settings)
{
  UovoPaneOptions *self = g_object_new(UOVO_TYPE_PANE_OPTIONS, NULL);
  g_autoptr(GPtrArray) switches = g_ptr_array_new();
  int row = 0;
  gtk_label_set_text(self->help, _(view->help));
  for (const UovoOption *option = view->options; option && option->key; option++) {
    if (option->label && option->kind == UOVO_OPTION_SWITCH && option->fallback)
      g_ptr_array_add(switches, (gpointer)option);
    else if (option->label)
      add_field(self, option, scene, settings, row++);
  }
  add_switches(self, switches, settings);
  return GTK_WIDGET(self);
}

static void uovo_pane_options_class_init(UovoPaneOptionsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/pane-options.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoPaneOptions, help);
  gtk_widget_class_bind_template_child(widget_class, UovoPaneOptions, fields);
  gtk_widget_class_bind_template_child(widget_class, UovoPaneOptions, switches);
  chosen_signal = g_signal_new("chosen", UOVO_TYPE_PANE_OPTIONS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void uovo_pane_options_init(UovoPaneOptions *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
