#include "config.h"

#include "app/results-table.h"

#include "app/snug-layout.h"
#include "app/swatch.h"
#include "app/widgets.h"
#include "plot/label.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  /* New text costs a layout of the window, which a dragged slider should not pay for each frame. */
  UPDATE_MS = 120,
  ERROR_DIGITS = 3,
  MIN_RUN_CHARS = 6,
  MIN_METHOD_CHARS = 10,
};

typedef enum {
  COLUMN_RUN,
  COLUMN_METHOD,
  COLUMN_STEPS,
  COLUMN_REJECTED,
  COLUMN_EVALUATIONS,
  COLUMN_ERROR,
  COLUMN_DRIFT, /* one for each of the first few invariants */
  COLUMN_LAST_DRIFT = COLUMN_DRIFT + 2,
  COLUMN_TIME,
  N_COLUMNS,
} Column;

static const struct {
  const char *title;
  const char *help;
} columns[N_COLUMNS] = {
    [COLUMN_RUN] = {N_("Run"), NULL},
    [COLUMN_METHOD] = {N_("Method"), NULL},
    [COLUMN_STEPS] = {N_("Steps"), NULL},
    [COLUMN_REJECTED] = {N_("Rejected"), N_("Steps that were tried and taken again")},
    [COLUMN_EVALUATIONS] = {N_("Evaluations"), N_("Points at which the equations were evaluated")},
    [COLUMN_ERROR] = {N_("Error"),
                      N_("Against the exact solution, or else after the last whole period")},
    [COLUMN_DRIFT] = {NULL, N_("The largest change from the value at the start")},
    [COLUMN_TIME] = {N_("Time"), N_("How long the run took to solve")},
};

typedef struct {
  UovoSwatch *swatch;
  GtkLabel *cells[N_COLUMNS];
  GtkLabel *remark;
} Row;

struct _UovoResultsTable {
  AdwBin parent_instance;
  GtkGrid *grid;
  GtkLabel *titles[N_COLUMNS];
  GArray *rows; /* of Row; each takes two rows of the grid */
  UovoWorkspace *workspace;
  guint update_source;
};

G_DEFINE_FINAL_TYPE(UovoResultsTable, uovo_results_table, ADW_TYPE_BIN)

static GtkLabel *add_cell(UovoResultsTable *self, Column column, int row)
{
  GtkLabel *label = GTK_LABEL(gtk_label_new(NULL));
  bool is_name = column <= COLUMN_METHOD;
  gtk_label_set_xalign(label, is_name ? 0 : 1);
  gtk_widget_set_hexpand(GTK_WIDGET(label), TRUE);
  gtk_widget_set_valign(GTK_WIDGET(label), GTK_ALIGN_BASELINE);
  /* In a narrow window, names and titles give way to the numbers. A count of rejections is too
   * short to keep room for its title. */
  if (is_name || (row == 0 && column != COLUMN_REJECTED))
    gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_END);
  if (is_name)
    gtk_label_set_width_chars(label, column == COLUMN_RUN ? MIN_RUN_CHARS : MIN_METHOD_CHARS);
  gtk_grid_attach(self->grid, GTK_WIDGET(label), 1 + (int)column, row, 1, 1);
  return label;
}

/* Keeps room for a superscript, or the panes would change size as powers of ten come and go. */
static GtkWidget *strut_new(void)
{
  return g_object_new(GTK_TYPE_LABEL, "label", " <sup> </sup>", "use-markup", TRUE, "valign",
                      GTK_ALIGN_BASELINE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION,
                      NULL);
}

static void add_row(UovoResultsTable *self)
{
  int top = 1 + 2 * (int)self->rows->len;
  Row row = {
      .swatch = UOVO_SWATCH(uovo_swatch_new()),
      .remark = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                             "xalign", 0.0, "name", "run-remark", NULL),
  };
  gtk_grid_attach(self->grid, GTK_WIDGET(row.swatch), 0, top, 1, 1);
  gtk_grid_attach(self->grid, strut_new(), 0, top, 1, 1);
  for (Column column = 0; column < N_COLUMNS; column++)
    row.cells[column] = add_cell(self, column, top);
  gtk_widget_add_css_class(GTK_WIDGET(row.remark), "remark");
  gtk_grid_attach(self->grid, GTK_WIDGET(row.remark), 1, top + 1, N_COLUMNS, 1);
  g_array_append_val(self->rows, row);
}

static void remove_row(UovoResultsTable *self)
{
  uovo_widget_release_focus(GTK_WIDGET(self));
  g_array_set_size(self->rows, self->rows->len - 1);
  gtk_grid_remove_row(self->grid, 2 + 2 * (int)self->rows->len);
  gtk_grid_remove_row(self->grid, 1 + 2 * (int)self->rows->len);
}

static char *count_markup(size_t count)
{
  g_autofree char *digits = g_strdup_printf("%zu", count);
  GString *text = g_string_new(digits);
  for (gssize i = (gssize)text->len - 3; i > 0 && count >= 10000; i -= 3)
    g_string_insert(text, i, "\u202f");
  return g_string_free(text, FALSE);
}

static char *number_markup(double value)
{
  if (isnan(value))
    return g_strdup("—");
  g_autofree char *label = uovo_label_number(value, ERROR_DIGITS);
  return uovo_label_to_markup(label);
}

static char *duration_markup(double seconds)
{
  if (seconds >= 1)
    /* Translators: a time in seconds. */
    return g_markup_printf_escaped(_("%.1f s"), seconds);
  return g_markup_printf_escaped(seconds < 0.01 ? _("%.1f ms") : _("%.0f ms"), seconds * 1000);
}

/* The invariant that a column is for, or NULL. */
static const char *invariant_of(const UovoProblem *problem, Column column)
{
  bool is_drift = column >= COLUMN_DRIFT && column <= COLUMN_LAST_DRIFT;
  return is_drift && column - COLUMN_DRIFT < problem->n_invariants
             ? problem->invariants[column - COLUMN_DRIFT]
             : NULL;
}

static char *cell_markup(const UovoSceneRun *entry, Column column)
{
  const UovoRun *run = entry->run;
  if (column == COLUMN_RUN)
    return g_markup_escape_text(entry->name, -1);
  if (column == COLUMN_METHOD) {
    g_autofree char *label = uovo_method_spec_label(&entry->spec.method);
    return g_markup_escape_text(label, -1);
  }
  if (!run)
    return g_strdup("…");
  switch (column) {
  case COLUMN_STEPS:
    return count_markup(run->statistics.steps);
  case COLUMN_REJECTED:
    return count_markup(run->statistics.rejected);
  case COLUMN_EVALUATIONS:
    return count_markup(run->statistics.f_evals);
  case COLUMN_ERROR:
    return number_markup(run->error);
  case COLUMN_TIME:
    return run->status == UOVO_RUN_RUNNING
               ? g_markup_printf_escaped(_("%.0f%%"), floor(100 * run->progress))
               : duration_markup(run->seconds);
  default:
    return number_markup(run->drift && invariant_of(run->model->problem, column)
                             ? run->drift[column - COLUMN_DRIFT]
                             : (double)NAN);
  }
}

static void show_remark(GtkLabel *label, const UovoRun *run)
{
  /* A run that has not started keeps its old remark, so that the panes do not jump. */
  if (!run && *gtk_label_get_text(label))
    return;
  g_autoptr(GStrvBuilder) sentences = g_strv_builder_new();
  if (run && (run->message || run->status == UOVO_RUN_CANCELLED))
    g_strv_builder_add(sentences, run->message ? run->message : _("Stopped before the end."));
  if (run && run->note)
    g_strv_builder_add(sentences, run->note);
  g_auto(GStrv) lines = g_strv_builder_end(sentences);
  g_autofree char *text = g_strjoinv(" ", lines);

  /* A failure is told in full. Any other remark takes one line, and the rest is in its tooltip. */
  bool failed = run && run->status == UOVO_RUN_FAILED;
  if (!g_str_equal(text, gtk_label_get_text(label)))
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), failed ? NULL : text);
  uovo_label_show_text(label, text);
  gtk_label_set_ellipsize(label, failed ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
  uovo_widget_set_class(GTK_WIDGET(label), "error", failed);
}

static bool has_column(const UovoScene *scene, Column column)
{
  const UovoModel *model = scene->model;
  bool named = false;
  switch (column) {
  case COLUMN_RUN:
    for (size_t i = 0; i < scene->n_runs; i++) {
      g_autofree char *method = uovo_method_spec_label(&scene->runs[i].spec.method);
      named |= !g_str_equal(method, scene->runs[i].name);
    }
    return named;
  case COLUMN_REJECTED:
  case COLUMN_EVALUATIONS:
    return model->problem->kind != UOVO_PROBLEM_RECURRENCE;
  case COLUMN_ERROR:
    return uovo_model_has_exact(model) || model->period != 0;
  case COLUMN_METHOD:
  case COLUMN_STEPS:
  case COLUMN_TIME:
    return true;
  default:
    return invariant_of(model->problem, column) != NULL;
  }
}

static void show_column(UovoResultsTable *self, const UovoScene *scene, Column column)
{
  bool shown = has_column(scene, column);
  const char *invariant = invariant_of(scene->model->problem, column);
  gtk_widget_set_visible(GTK_WIDGET(self->titles[column]), shown);
  if (invariant) {
    /* Translators: a column's title; the placeholder is a name such as H. */
    g_autofree char *title = g_strdup_printf(_("Drift of %s"), invariant);
    uovo_label_show_text(self->titles[column], title);
  }
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoSceneRun *entry = &scene->runs[i];
    GtkLabel *cell = g_array_index(self->rows, Row, i).cells[column];
    g_autofree char *markup = cell_markup(entry, column);
    gtk_widget_set_visible(GTK_WIDGET(cell), shown);
    if (g_str_equal(markup, gtk_label_get_label(cell)))
      continue;
    gtk_label_set_markup(cell, markup);
    if (column <= COLUMN_METHOD)
      gtk_widget_set_tooltip_markup(GTK_WIDGET(cell), markup);
  }
}

static void update(UovoResultsTable *self)
{
  const UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  g_clear_handle_id(&self->update_source, g_source_remove);
  if (!scene)
    return;
  while (self->rows->len < scene->n_runs)
    add_row(self);
  while (self->rows->len > scene->n_runs)
    remove_row(self);

  for (size_t i = 0; i < scene->n_runs; i++) {
    const Row *row = &g_array_index(self->rows, Row, i);
    uovo_swatch_set_style(row->swatch, scene->runs[i].style);
    show_remark(row->remark, scene->runs[i].run);
  }
  for (Column column = 0; column < N_COLUMNS; column++)
    show_column(self, scene, column);
  uovo_widget_set_class(GTK_WIDGET(self->grid), "dim-label",
                        uovo_workspace_get_error(self->workspace) != NULL);
}

static gboolean update_later(gpointer data)
{
  UovoResultsTable *self = data;
  self->update_source = 0;
  update(self);
  return G_SOURCE_REMOVE;
}

static void on_scene_changed(UovoResultsTable *self)
{
  const UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  if (scene && scene->n_runs != self->rows->len)
    update(self);
  else if (!self->update_source)
    self->update_source = g_timeout_add(UPDATE_MS, update_later, self);
}

void uovo_results_table_bind(UovoResultsTable *self, UovoWorkspace *workspace)
{
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(on_scene_changed), self,
                          G_CONNECT_SWAPPED);
  update(self);
}

static void dispose(GObject *object)
{
  UovoResultsTable *self = UOVO_RESULTS_TABLE(object);
  g_clear_handle_id(&self->update_source, g_source_remove);
  g_clear_pointer(&self->rows, g_array_unref);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(uovo_results_table_parent_class)->dispose(object);
}

static void uovo_results_table_class_init(UovoResultsTableClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_css_name(widget_class, "results");
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/results-table.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoResultsTable, grid);
}

static void uovo_results_table_init(UovoResultsTable *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_layout_manager(GTK_WIDGET(self), uovo_snug_layout_new());
  self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
  for (Column column = 0; column < N_COLUMNS; column++) {
    GtkLabel *title = add_cell(self, column, 0);
    const char *help = columns[column < COLUMN_TIME ? MIN(column, COLUMN_DRIFT) : column].help;
    if (columns[column].title)
      gtk_label_set_text(title, _(columns[column].title));
    gtk_widget_add_css_class(GTK_WIDGET(title), "column-title");
    if (help)
      gtk_widget_set_tooltip_text(GTK_WIDGET(title), _(help));
    self->titles[column] = title;
  }
}
