#include "config.h"

#include "app/parameters.h"

#include "app/parameter-row.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

struct _UovoParameters {
  GtkBox parent;

  GtkWidget *search_bar;
  GtkEditable *search;
  GtkLabel *count;
  GtkGrid *grid;

  UovoWorkspace *workspace;
  GtkSizeGroup *names;
  GtkSizeGroup *values;
  GPtrArray *rows; /* those not in use are hidden, as one may be in the middle of a signal */
  guint columns;
  guint most;
};

G_DEFINE_FINAL_TYPE(UovoParameters, uovo_parameters, GTK_TYPE_BOX)

static void show_row(UovoParameters *self, guint place, const UovoModel *model, size_t index)
{
  if (place == self->rows->len) {
    UovoParameterRow *row = uovo_parameter_row_new(self->workspace, self->names, self->values);
    gtk_grid_attach(self->grid, GTK_WIDGET(row), (int)(place % self->columns),
                    (int)(place / self->columns), 1, 1);
    g_ptr_array_add(self->rows, row);
  }
  gtk_widget_set_visible(self->rows->pdata[place], TRUE);
  uovo_parameter_row_show(self->rows->pdata[place], &model->problem->parameters[index],
                          model->parameters[index]);
}

static void update(UovoParameters *self)
{
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  size_t total = scene ? scene->model->problem->n_parameters : 0;
  bool searches = total > self->most;
  const char *sought = searches ? gtk_editable_get_text(self->search) : "";
  guint shown = 0;

  int exact = *sought ? uovo_problem_find_parameter(scene->model->problem, sought) : -1;
  if (exact >= 0)
    show_row(self, shown++, scene->model, (size_t)exact);
  for (size_t i = 0; i < total && shown < self->most; i++)
    if ((int)i != exact && strstr(scene->model->problem->parameters[i].name, sought))
      show_row(self, shown++, scene->model, i);
  for (guint i = shown; i < self->rows->len; i++)
    uovo_widget_set_shown(self->rows->pdata[i], false);

  /* Translators: how many of the parameters are shown. */
  g_autofree char *count = g_strdup_printf(_("%u of %zu"), shown, total);
  uovo_label_show_text(self->count, count);
  uovo_widget_set_shown(self->search_bar, searches);
}

static void uovo_parameters_finalize(GObject *object)
{
  UovoParameters *self = UOVO_PARAMETERS(object);

  g_object_unref(self->workspace);
  g_object_unref(self->names);
  g_object_unref(self->values);
  g_ptr_array_unref(self->rows);
  G_OBJECT_CLASS(uovo_parameters_parent_class)->finalize(object);
}

static void uovo_parameters_class_init(UovoParametersClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_parameters_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/parameters.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoParameters, search_bar);
  gtk_widget_class_bind_template_child(widget_class, UovoParameters, search);
  gtk_widget_class_bind_template_child(widget_class, UovoParameters, count);
  gtk_widget_class_bind_template_child(widget_class, UovoParameters, grid);
  gtk_widget_class_bind_template_callback(widget_class, update);
}

static void uovo_parameters_init(UovoParameters *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->names = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  self->values = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  self->rows = g_ptr_array_new();
}

GtkWidget *uovo_parameters_new(UovoWorkspace *workspace, guint columns, guint most)
{
  UovoParameters *self = g_object_new(UOVO_TYPE_PARAMETERS, NULL);

  self->workspace = g_object_ref(workspace);
  self->columns = columns;
  self->most = most;
  g_signal_connect_object(workspace, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
  update(self);
  return GTK_WIDGET(self);
}
