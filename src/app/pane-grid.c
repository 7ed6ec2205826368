#include "app/pane-grid.h"

#include "app/widgets.h"
#include "views/layout.h"

#include <math.h>
#include <string.h>

enum {
  GAP = 6, /* as the margins of a pane in panes.css add up to */
};

struct _UovoPaneGrid {
  GtkWidget parent_instance;
  UovoWorkspace *workspace;
  bool presenting;
  size_t n_panes;
  UovoPane *panes[UOVO_MAX_PANES];
  UovoTile tiles[UOVO_MAX_PANES];
  int dragged; /* a divider, or -1 */
};

G_DEFINE_FINAL_TYPE(UovoPaneGrid, uovo_pane_grid, GTK_TYPE_WIDGET)

/* A pane stays with its group's name, so that closing its neighbour does not blank it. */
static UovoPane *claim_pane(UovoPaneGrid *self, UovoPane **old, const char *name)
{
  for (size_t i = 0; i < UOVO_MAX_PANES; i++)
    if (old[i] && g_str_equal(uovo_pane_get_group_name(old[i]), name))
      return g_steal_pointer(&old[i]);
  UovoPane *pane = uovo_pane_new(self->workspace);
  uovo_pane_set_presenting(pane, self->presenting);
  gtk_widget_set_parent(GTK_WIDGET(pane), GTK_WIDGET(self));
  return pane;
}

static bool same_place(const UovoTile *a, const UovoTile *b)
{
  return a->x == b->x && a->y == b->y && a->width == b->width && a->height == b->height;
}

static void refresh(UovoPaneGrid *self)
{
  UovoDocument *document = uovo_workspace_get_document(self->workspace);
  UovoPane *old[UOVO_MAX_PANES];
  UovoTile tiles[UOVO_MAX_PANES];
  memcpy(old, self->panes, sizeof old);
  memset(self->panes, 0, sizeof self->panes);
  self->n_panes = uovo_view_layout(document, tiles);

  GtkWidget *previous = NULL;
  for (size_t i = 0; i < self->n_panes; i++) {
    const char *name = uovo_group_name(uovo_document_group(document, UOVO_GROUP_PANE, i));
    self->panes[i] = claim_pane(self, old, name);
    GtkWidget *pane = GTK_WIDGET(self->panes[i]);
    if (gtk_widget_get_prev_sibling(pane) != previous || !same_place(&tiles[i], &self->tiles[i]))
      gtk_widget_queue_resize(GTK_WIDGET(self));
    if (gtk_widget_get_prev_sibling(pane) != previous)
      gtk_widget_insert_after(pane, GTK_WIDGET(self), previous);
    self->tiles[i] = tiles[i];
    gtk_widget_set_child_visible(pane, tiles[i].width > 0);
    previous = pane;
  }
  for (size_t i = 0; i < UOVO_MAX_PANES; i++) {
    if (old[i]) {
      uovo_widget_release_focus(GTK_WIDGET(old[i]));
      gtk_widget_unparent(GTK_WIDGET(old[i]));
    }
  }
  for (size_t i = 0; i < self->n_panes; i++)
    uovo_pane_refresh(self->panes[i], i);
}

/* Dividers */

static UovoTiling tiling_of(UovoPaneGrid *self)
{
  return uovo_tiling_read(uovo_workspace_get_document(self->workspace));
}

static int find_divider(UovoPaneGrid *self, const UovoTiling *tiling, double x, double y)
{
  GtkWidget *widget = GTK_WIDGET(self);
  double width = gtk_widget_get_width(widget);
  double height = gtk_widget_get_height(widget);
  if (gtk_widget_pick(widget, x, y, GTK_PICK_DEFAULT) != widget)
    return -1;
  return uovo_tiling_find_divider(tiling, (double[]){x / width, y / height},
                                  (double[]){GAP / width, GAP / height});
}

static void on_motion(UovoPaneGrid *self, double x, double y)
{
  UovoTiling tiling = tiling_of(self);
  int divider = self->dragged >= 0 ? self->dragged : find_divider(self, &tiling, x, y);
  const char *cursor = NULL;
  if (divider >= 0)
    cursor = uovo_tiling_is_upright(&tiling, (size_t)divider) ? "col-resize" : "row-resize";
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), cursor);
}

static void on_drag_begin(UovoPaneGrid *self, double x, double y, GtkGesture *gesture)
{
  UovoTiling tiling = tiling_of(self);
  self->dragged = find_divider(self, &tiling, x, y);
  gtk_gesture_set_state(gesture, self->dragged >= 0 ? GTK_EVENT_SEQUENCE_CLAIMED
                                                    : GTK_EVENT_SEQUENCE_DENIED);
}

static void on_drag_update(UovoPaneGrid *self, double dx, double dy, GtkGestureDrag *gesture)
{
  UovoTiling tiling = tiling_of(self);
  double x = 0;
  double y = 0;
  if (self->dragged < 0 || (size_t)self->dragged + 1 >= tiling.n_panes ||
      !gtk_gesture_drag_get_start_point(gesture, &x, &y))
    return;
  uovo_tiling_move(&tiling, (size_t)self->dragged,
                   uovo_tiling_is_upright(&tiling, (size_t)self->dragged)
                       ? (x + dx) / gtk_widget_get_width(GTK_WIDGET(self))
                       : (y + dy) / gtk_widget_get_height(GTK_WIDGET(self)));
  uovo_tiling_write(&tiling, uovo_workspace_get_document(self->workspace));
  uovo_workspace_commit(self->workspace, "divider");
}

static void on_drag_end(UovoPaneGrid *self)
{
  self->dragged = -1;
}

/* The widget */

/* The grid asks for no room of its own: panes that do not fit are cut off, so that adding one
 * never makes the window grow. */
static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
  UovoPaneGrid *self = UOVO_PANE_GRID(widget);
  for (size_t i = 0; i < self->n_panes; i++) {
    const UovoTile *tile = &self->tiles[i];
    GtkWidget *pane = GTK_WIDGET(self->panes[i]);
    GtkAllocation place = {(int)lround(tile->x * width), (int)lround(tile->y * height), 0, 0};
    if (!gtk_widget_get_child_visible(pane))
      continue;
    gtk_widget_measure(pane, GTK_ORIENTATION_HORIZONTAL, -1, &place.width, NULL, NULL, NULL);
    place.width = MAX(place.width, (int)lround((tile->x + tile->width) * width) - place.x);
    gtk_widget_measure(pane, GTK_ORIENTATION_VERTICAL, place.width, &place.height, NULL, NULL,
                       NULL);
    place.height = MAX(place.height, (int)lround((tile->y + tile->height) * height) - place.y);
    gtk_widget_size_allocate(pane, &place, -1);
  }
}

void uovo_pane_grid_bind(UovoPaneGrid *self, UovoWorkspace *workspace)
{
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
}

void uovo_pane_grid_set_presenting(UovoPaneGrid *self, bool presenting)
{
  self->presenting = presenting;
  for (size_t i = 0; i < self->n_panes; i++)
    uovo_pane_set_presenting(self->panes[i], presenting);
}

UovoPane *uovo_pane_grid_get_pane(UovoPaneGrid *self, size_t index)
{
  return index < self->n_panes ? self->panes[index] : NULL;
}

static void dispose(GObject *object)
{
  UovoPaneGrid *self = UOVO_PANE_GRID(object);
  while (self->n_panes > 0)
    gtk_widget_unparent(GTK_WIDGET(self->panes[--self->n_panes]));
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(uovo_pane_grid_parent_class)->dispose(object);
}

static void uovo_pane_grid_class_init(UovoPaneGridClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "panes");
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void uovo_pane_grid_init(UovoPaneGrid *self)
{
  self->dragged = -1;
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);

  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  gtk_widget_add_controller(GTK_WIDGET(self), motion);

  /* Later than this, it would miss the release of a pane's button, and with it the next drag. */
  GtkGesture *drag = gtk_gesture_drag_new();
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drag), GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
}
