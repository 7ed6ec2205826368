#include "config.h"

#include "app/parameter-row.h"

#include "app/slider-range.h"
#include "app/value-entry.h"
#include "app/widgets.h"
#include "plot/label.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  LONGEST_NAME = 9,
  USUAL_VALUE_CHARS = 8,
  MOST_VALUE_CHARS = 13,
};

struct _UovoParameterRow {
  GtkBox parent;

  GtkLabel *name_label;
  GtkRange *slider;
  UovoValueEntry *value_entry;
  GtkLabel *complaint;

  UovoWorkspace *workspace;
  char *name;
  double value;
  UovoSliderRange range;
  bool has_range;
};

G_DEFINE_FINAL_TYPE(UovoParameterRow, uovo_parameter_row, GTK_TYPE_BOX)

static void complain(UovoParameterRow *self, const char *message)
{
  uovo_label_show_text(self->complaint, message);
  uovo_widget_set_class(GTK_WIDGET(self->value_entry), "error", message != NULL);
}

/* The entry grows for a long number but does not shrink, or a dragged slider would change length.
 */
static void show_value(UovoParameterRow *self, const char *text)
{
  int chars = gtk_editable_get_width_chars(GTK_EDITABLE(self->value_entry));

  uovo_entry_set_chars(GTK_ENTRY(self->value_entry),
                       CLAMP((int)strlen(text), chars, MOST_VALUE_CHARS));
  complain(self, NULL);
  uovo_value_entry_set_value(self->value_entry, text);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                 text, -1);
}

static void place_slider(UovoParameterRow *self)
{
  gtk_range_set_value(self->slider, uovo_slider_range_position(&self->range, self->value));
}

static void set_value(UovoParameterRow *self, const char *text)
{
  g_autofree char *name = g_strdup(self->name);

  self->value = g_ascii_strtod(text, NULL);
  show_value(self, text);
  uovo_workspace_set_parameter(self->workspace, name, text);
}

static gboolean slider_moved(UovoParameterRow *self, G_GNUC_UNUSED GtkScrollType scroll,
                             double position)
{
  g_autofree char *text = uovo_slider_range_text(&self->range, position);
  gtk_range_set_value(self->slider, position);
  set_value(self, text);
  return TRUE;
}

static void set_range(UovoParameterRow *self, UovoSliderRange range)
{
  g_autofree char *min = uovo_slider_range_text(&range, 0);
  g_autofree char *max = uovo_slider_range_text(&range, 1);
  g_autofree char *tip = g_strdup_printf(
      range.logarithmic ? _("From %s to %s, on a logarithmic scale") : _("From %s to %s"), min,
      max);
  g_autofree char *named_tip = g_strconcat(self->name, "\n", tip, NULL);

  self->range = range;
  uovo_widget_set_tooltip(GTK_WIDGET(self->name_label), named_tip);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 tip, -1);
  place_slider(self);
}

static bool is_plain_number(const char *text)
{
  char *end = NULL;
  g_ascii_strtod(text, &end);
  return end != text && *end == '\0' && text[strspn(text, "0123456789.eE+-")] == '\0';
}

/* A formula is worked out, since only a plain number makes a parameter. */
static void entry_committed(UovoParameterRow *self, const char *text)
{
  g_autoptr(GError) error = NULL;
  double value = 0;

  if (!uovo_number_parse(text, &value, &error) || !isfinite(value)) {
    uovo_value_entry_set_value(self->value_entry, text);
    if (*text)
      complain(self, error ? error->message : _("This is not a finite number"));
    return;
  }
  g_autofree char *number = is_plain_number(text) ? g_strdup(text) : uovo_number_to_text(value);
  set_value(self, number);
  place_slider(self);
}

static void set_name(UovoParameterRow *self, const char *name)
{
  g_autofree char *label = uovo_label_formula(name);
  g_autofree char *markup = uovo_label_to_markup(label);
  /* Translators: the name of a parameter, for screen readers. */
  g_autofree char *entry_label = g_strdup_printf(_("Value of %s"), name);

  g_free(self->name);
  self->name = g_strdup(name);
  uovo_entry_set_chars(GTK_ENTRY(self->value_entry), USUAL_VALUE_CHARS);
  /* Pango warns when it shortens a subscript itself. */
  g_autofree char *shortened = uovo_text_shorten(name, LONGEST_NAME);
  gtk_label_set_markup(self->name_label, markup);
  if (!g_str_equal(shortened, name))
    gtk_label_set_text(self->name_label, shortened);
  uovo_widget_set_label(GTK_WIDGET(self->slider), name);
  uovo_widget_set_label(GTK_WIDGET(self->value_entry), entry_label);
}

void uovo_parameter_row_show(UovoParameterRow *self, const UovoParameter *parameter, double value)
{
  bool is_new = g_strcmp0(self->name, parameter->name) != 0;

  /* The values of a text with an error are unknown, and the slider may be what caused it. */
  if (!is_new && uovo_workspace_get_error(self->workspace))
    return;

  bool moved = is_new || value != self->value;
  self->value = value;
  if (is_new)
    set_name(self, parameter->name);

  /* A range that the text leaves open is chosen around the value, so it must hold still while the
   * slider itself is what changes the value. */
  UovoSliderRange range = uovo_slider_range_for(parameter, value);
  bool differs = range.min != self->range.min || range.max != self->range.max;
  bool outside = value < self->range.min || value > self->range.max;
  if (is_new || (differs && (parameter->has_range || self->has_range || outside)))
    set_range(self, range);
  self->has_range = parameter->has_range;

  if (moved) {
    g_autofree char *text = uovo_number_to_text(value);
    show_value(self, text);
    place_slider(self);
  }
}

static void uovo_parameter_row_finalize(GObject *object)
{
  UovoParameterRow *self = UOVO_PARAMETER_ROW(object);

  g_object_unref(self->workspace);
  g_free(self->name);
  G_OBJECT_CLASS(uovo_parameter_row_parent_class)->finalize(object);
}

static void uovo_parameter_row_class_init(UovoParameterRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_parameter_row_finalize;
  g_type_ensure(UOVO_TYPE_VALUE_ENTRY);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/parameter-row.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoParameterRow, name_label);
  gtk_widget_class_bind_template_child(widget_class, UovoParameterRow, slider);
  gtk_widget_class_bind_template_child(widget_class, UovoParameterRow, value_entry);
  gtk_widget_class_bind_template_child(widget_class, UovoParameterRow, complaint);
  gtk_widget_class_bind_template_callback(widget_class, slider_moved);
  gtk_widget_class_bind_template_callback(widget_class, entry_committed);
}

static void uovo_parameter_row_init(UovoParameterRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  uovo_widget_ignore_wheel(GTK_WIDGET(self->slider));
}

UovoParameterRow *uovo_parameter_row_new(UovoWorkspace *workspace, GtkSizeGroup *names,
                                         GtkSizeGroup *values)
{
  UovoParameterRow *self = g_object_new(UOVO_TYPE_PARAMETER_ROW, NULL);
  self->workspace = g_object_ref(workspace);
  gtk_size_group_add_widget(names, GTK_WIDGET(self->name_label));
  gtk_size_group_add_widget(values, GTK_WIDGET(self->value_entry));
  return self;
}
