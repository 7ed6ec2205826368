#include "config.h"

#include "app/board.h"

#include "app/csv-dialog.h"
#include "app/dialogs.h"
#include "app/export-dialog.h"
#include "app/frame-hold.h"
#include "app/lesson-bar.h"
#include "app/pane-grid.h"
#include "app/pane-settings.h"
#include "app/results-table.h"
#include "app/timeline.h"
#include "app/widgets.h"
#include "problem/lesson.h"
#include "views/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MIN_GRID_HEIGHT = 160,
  /* The most of the height that these take, in per cent; past it they scroll. */
  LESSON_SHARE = 34,
  RESULTS_SHARE = 24,
};

struct _UovoBoard {
  GtkWidget parent_instance;
  UovoLessonBar *lesson;
  UovoPaneGrid *grid;
  GtkWidget *empty;
  GtkWidget *footer;
  UovoTimeline *timeline;
  GtkWidget *tools;
  GtkToggleButton *results_toggle;
  UovoResultsTable *results;

  UovoWorkspace *workspace;
  UovoFrameHold hold;
  bool presenting;
};

G_DEFINE_FINAL_TYPE(UovoBoard, uovo_board, GTK_TYPE_WIDGET)

static size_t count_panes(UovoBoard *self)
{
  return uovo_document_count(uovo_workspace_get_document(self->workspace), UOVO_GROUP_PANE);
}

static bool wants_table(UovoBoard *self)
{
  if (!self->presenting)
    return gtk_toggle_button_get_active(self->results_toggle);
  const UovoGroup *step = uovo_lesson_current_step(uovo_workspace_get_document(self->workspace));
  return step && uovo_group_get_bool(step, "table", false);
}

static void update_parts(UovoBoard *self)
{
  UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  bool playing = !isnan(uovo_workspace_get_time(self->workspace));
  gtk_widget_set_visible(self->empty, !scene || count_panes(self) == 0);
  uovo_widget_set_shown(GTK_WIDGET(self->grid), scene != NULL);
  uovo_widget_set_shown(self->footer, !self->presenting || playing);
  uovo_widget_set_shown(self->tools, !self->presenting);
  uovo_widget_set_shown(GTK_WIDGET(self->results), scene && scene->n_runs > 0 && wants_table(self));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "board.add-pane",
                                count_panes(self) < UOVO_MAX_PANES);
}

static void show_time(UovoBoard *self)
{
  double time = uovo_workspace_get_time(self->workspace);
  double tail = isnan(time) ? 0 : uovo_timeline_get_tail(self->timeline);
  UovoPane *pane = NULL;
  for (size_t i = 0; (pane = uovo_pane_grid_get_pane(self->grid, i)); i++)
    uovo_plot_view_set_time(uovo_pane_get_plot(pane), time, tail);
}

static void refresh(UovoBoard *self)
{
  update_parts(self);
  show_time(self);
}

void uovo_board_set_presenting(UovoBoard *self, bool presenting)
{
  self->presenting = presenting;
  uovo_widget_set_class(GTK_WIDGET(self), "presenting", presenting);
  uovo_lesson_bar_set_presenting(self->lesson, presenting);
  uovo_pane_grid_set_presenting(self->grid, presenting);
  update_parts(self);
}

void uovo_board_export(UovoBoard *self)
{
  uovo_export_dialog_show(GTK_WIDGET(self->grid), self->workspace, UOVO_ALL_PANES);
}

void uovo_board_copy(UovoBoard *self)
{
  uovo_export_to_clipboard(GTK_WIDGET(self->grid), self->workspace, UOVO_ALL_PANES);
}

void uovo_board_export_csv(UovoBoard *self)
{
  uovo_csv_dialog_show(GTK_WIDGET(self), self->workspace);
}

static void export_frames(UovoBoard *self)
{
  UovoFilm film = uovo_timeline_suggest_film(self->timeline);
  uovo_export_dialog_show_film(GTK_WIDGET(self->grid), self->workspace, &film);
}

void uovo_board_add_pane(UovoBoard *self)
{
  UovoDocument *document = uovo_workspace_get_document(self->workspace);
  UovoScene *scene = uovo_workspace_get_scene(self->workspace);
  if (count_panes(self) >= UOVO_MAX_PANES) {
    uovo_dialog_toast(GTK_WIDGET(self), _("There is no room for another pane"));
    return;
  }
  const UovoView *view = uovo_pane_settings_suggest(document, scene ? scene->model->problem : NULL);
  for (size_t i = 0; i < count_panes(self); i++)
    uovo_group_set(uovo_document_group(document, UOVO_GROUP_PANE, i), UOVO_KEY_MAXIMISED, NULL);
  uovo_pane_settings_set_view(uovo_document_add(document, uovo_group_new(UOVO_GROUP_PANE, "")),
                              view);
  uovo_group_set(uovo_document_header(document), "layout", NULL);
  uovo_workspace_commit(self->workspace, NULL);
}

void uovo_board_toggle_play(UovoBoard *self)
{
  uovo_timeline_toggle_play(self->timeline);
}

void uovo_board_lesson_next(UovoBoard *self)
{
  uovo_lesson_bar_next(self->lesson);
}

void uovo_board_lesson_previous(UovoBoard *self)
{
  uovo_lesson_bar_previous(self->lesson);
}

void uovo_board_lesson_add_step(UovoBoard *self)
{
  uovo_lesson_bar_add_step(self->lesson);
}

bool uovo_board_is_busy(UovoBoard *self)
{
  UovoPane *pane = NULL;
  for (size_t i = 0; (pane = uovo_pane_grid_get_pane(self->grid, i)); i++)
    if (uovo_pane_is_busy(pane))
      return true;
  return false;
}

void uovo_board_stop(UovoBoard *self)
{
  UovoPane *pane = NULL;
  for (size_t i = 0; (pane = uovo_pane_grid_get_pane(self->grid, i)); i++)
    uovo_painter_stop(uovo_pane_get_painter(pane));
}

static bool awaits_pictures(GtkWidget *widget)
{
  UovoBoard *self = UOVO_BOARD(widget);
  return uovo_workspace_is_busy(self->workspace) || uovo_board_is_busy(self);
}

static void hold_frame(UovoBoard *self)
{
  uovo_frame_hold_start(&self->hold, awaits_pictures);
}

static bool awaits_first_pictures(GtkWidget *widget)
{
  UovoPane *pane = NULL;
  for (size_t i = 0; (pane = uovo_pane_grid_get_pane(UOVO_BOARD(widget)->grid, i)); i++)
    if (uovo_pane_expects_picture(pane))
      return true;
  return false;
}

static void map(GtkWidget *widget)
{
  GTK_WIDGET_CLASS(uovo_board_parent_class)->map(widget);
  uovo_frame_hold_first(&UOVO_BOARD(widget)->hold, awaits_first_pictures);
}

static void unmap(GtkWidget *widget)
{
  uovo_frame_hold_cancel(&UOVO_BOARD(widget)->hold);
  GTK_WIDGET_CLASS(uovo_board_parent_class)->unmap(widget);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, G_GNUC_UNUSED int for_size,
                    int *minimum, int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
  bool vertical = orientation == GTK_ORIENTATION_VERTICAL;
  *minimum = vertical ? MIN_GRID_HEIGHT : 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child)) {
    int least = 0;
    gtk_widget_measure(child, orientation, -1, &least, NULL, NULL, NULL);
    *minimum = vertical ? *minimum + least : MAX(*minimum, least);
  }
  *natural = *minimum;
}

static int fit_height(GtkWidget *child, int width, int most)
{
  int least = 0;
  int wanted = 0;
  gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, width, &least, &wanted, NULL, NULL);
  return MAX(least, MIN(wanted, most));
}

static void place(GtkWidget *child, int y, int width, int height)
{
  if (gtk_widget_should_layout(child))
    gtk_widget_size_allocate(child, &(GtkAllocation){0, y, width, height}, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
  UovoBoard *self = UOVO_BOARD(widget);
  int lesson = fit_height(GTK_WIDGET(self->lesson), width, height * LESSON_SHARE / 100);
  int results = fit_height(GTK_WIDGET(self->results), width, height * RESULTS_SHARE / 100);
  int footer = fit_height(self->footer, width, height);
  int middle = height - lesson - footer - results;
  middle = MAX(
      middle, MAX(fit_height(GTK_WIDGET(self->grid), width, 0), fit_height(self->empty, width, 0)));

  place(GTK_WIDGET(self->lesson), 0, width, lesson);
  place(GTK_WIDGET(self->grid), lesson, width, middle);
  place(self->empty, lesson, width, middle);
  place(self->footer, lesson + middle, width, footer);
  place(GTK_WIDGET(self->results), lesson + middle + footer, width, results);
}

static void activate_add_pane(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                              G_GNUC_UNUSED GVariant *parameter)
{
  uovo_board_add_pane(UOVO_BOARD(widget));
}

static void dispose(GObject *object)
{
  UovoBoard *self = UOVO_BOARD(object);
  uovo_frame_hold_cancel(&self->hold);
  gtk_widget_dispose_template(GTK_WIDGET(self), UOVO_TYPE_BOARD);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(uovo_board_parent_class)->dispose(object);
}

static void uovo_board_class_init(UovoBoardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  widget_class->map = map;
  widget_class->unmap = unmap;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_install_action(widget_class, "board.add-pane", NULL, activate_add_pane);

  g_type_ensure(UOVO_TYPE_LESSON_BAR);
  g_type_ensure(UOVO_TYPE_PANE_GRID);
  g_type_ensure(UOVO_TYPE_RESULTS_TABLE);
  g_type_ensure(UOVO_TYPE_TIMELINE);
  gtk_widget_class_set_css_name(widget_class, "board");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/board.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, lesson);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, grid);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, empty);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, footer);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, timeline);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, tools);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, results_toggle);
  gtk_widget_class_bind_template_child(widget_class, UovoBoard, results);
  gtk_widget_class_bind_template_callback(widget_class, update_parts);
  gtk_widget_class_bind_template_callback(widget_class, export_frames);
}

static void uovo_board_init(UovoBoard *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->hold = (UovoFrameHold){.widget = GTK_WIDGET(self)};
}

GtkWidget *uovo_board_new(UovoWorkspace *workspace)
{
  static const char *const signals[] = {"changed", "scene-changed", "time-changed"};
  UovoBoard *self = g_object_new(UOVO_TYPE_BOARD, NULL);
  self->workspace = g_object_ref(workspace);
  uovo_pane_grid_bind(self->grid, workspace);
  uovo_lesson_bar_bind(self->lesson, workspace);
  uovo_timeline_bind(self->timeline, workspace);
  uovo_results_table_bind(self->results, workspace);
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_connect_object(workspace, signals[i], G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "changed", G_CALLBACK(hold_frame), self, G_CONNECT_SWAPPED);
  refresh(self);
  return GTK_WIDGET(self);
}
