/* The pointer and the keys of a plot. docs/panes.md lists them. */
#include "app/plot-view-private.h"

#include <math.h>

enum {
  HANDLE_REACH = 11,       /* pixels */
  LARGE_HANDLE_REACH = 18, /* while presenting, when handles are drawn larger */
  DRAG_THRESHOLD = 4,      /* a press that moves less is a click */
  KEY_PAN = 40,
  KEY_TURN = 15,
  KEY_NUDGE = 5,
  PIXELS_PER_NOTCH = 30, /* a touchpad scrolls in pixels, a wheel in notches */
};

static const double zoom_per_notch = 1.25;

static UovoGrip grip_both(UovoPlotView *self)
{
  return (UovoGrip){
      .scales = {uovo_plot_view_scale(self, UOVO_AXIS_X), uovo_plot_view_scale(self, UOVO_AXIS_Y)},
      .moves = {true, true},
  };
}

static void narrow_grip(UovoPlotView *self, UovoGrip *grip, UovoAxisIndex axis)
{
  if (!uovo_plot_view_frame(self, 0)->plot->equal_scales)
    grip->moves[axis == UOVO_AXIS_X ? UOVO_AXIS_Y : UOVO_AXIS_X] = false;
}

/* Beside an axis, or in a plot that shares it, the pointer has hold of that axis alone. */
static bool grip_at(UovoPlotView *self, double x, double y, UovoGrip *grip)
{
  size_t linked = uovo_plot_view_count_linked(self);
  if (linked == 0)
    return false;
  const UovoFrame *first = uovo_plot_view_frame(self, 0);
  const UovoFrame *under = uovo_layout_frame_at(self->picture->layout, x, y);
  bool under_linked = under == NULL;
  for (size_t i = 0; i < linked; i++)
    under_linked |= under == uovo_plot_view_frame(self, i);
  if (!under_linked)
    return false;

  *grip = grip_both(self);
  if (y > first->box.y + first->box.height)
    narrow_grip(self, grip, UOVO_AXIS_X);
  else if (x < first->box.x)
    narrow_grip(self, grip, UOVO_AXIS_Y);
  return true;
}

static void set_axis(UovoZoom *zoom, size_t axis, UovoScale scale)
{
  zoom->set[axis] = true;
  zoom->range[axis][0] = scale.range[0];
  zoom->range[axis][1] = scale.range[1];
}

static void announce_zoom(UovoPlotView *self, const UovoZoom *zoom)
{
  uovo_plot_view_set_zoom(self, zoom);
  g_signal_emit_by_name(self, "zoomed");
}

static void pan(UovoPlotView *self, const UovoGrip *grip, const double pixels[UOVO_N_AXES])
{
  UovoZoom zoom = self->zoom;
  for (size_t axis = 0; axis < UOVO_N_AXES; axis++)
    if (grip->moves[axis])
      set_axis(&zoom, axis, uovo_scale_pan(&grip->scales[axis], pixels[axis]));
  announce_zoom(self, &zoom);
}

static void magnify(UovoPlotView *self, const UovoGrip *grip, const double about[UOVO_N_AXES],
                    double factor)
{
  UovoZoom zoom = self->zoom;
  for (size_t axis = 0; axis < UOVO_N_AXES; axis++)
    if (grip->moves[axis])
      set_axis(&zoom, axis, uovo_scale_zoom(&grip->scales[axis], about[axis], factor));
  announce_zoom(self, &zoom);
}

/* @x and @y are pixels. */
static bool emit_gesture(UovoPlotView *self, const UovoGrip *grip, UovoGestureKind kind, double x,
                         double y)
{
  const UovoScale *scales = grip->scales;
  bool turn = kind == UOVO_GESTURE_TURN;
  UovoGesture gesture = {
      .kind = kind,
      .handle = self->handle,
      .x = turn ? x : uovo_scale_to_value(&scales[UOVO_AXIS_X], x),
      .y = turn ? y : uovo_scale_to_value(&scales[UOVO_AXIS_Y], y),
      .x_range = {scales[UOVO_AXIS_X].range[0], scales[UOVO_AXIS_X].range[1]},
      .y_range = {scales[UOVO_AXIS_Y].range[0], scales[UOVO_AXIS_Y].range[1]},
  };
  gboolean edited = FALSE;
  g_signal_emit_by_name(self, "gesture", &gesture, &edited);
  return edited;
}

static bool find_handle(UovoPlotView *self, double x, double y, UovoHit *hit)
{
  bool large = self->picture && (self->picture->look.theme & UOVO_THEME_PRESENTING);
  return self->picture &&
         uovo_layout_find_handle(self->picture->layout, x, y,
                                 large ? LARGE_HANDLE_REACH : HANDLE_REACH, hit) &&
         hit->frame == uovo_plot_view_frame(self, 0);
}

static bool is_in_first_plot(UovoPlotView *self, double x, double y)
{
  const UovoFrame *first = uovo_plot_view_frame(self, 0);
  return first && uovo_layout_frame_at(self->picture->layout, x, y) == first;
}

static void update_cursor(UovoPlotView *self)
{
  double x = self->pointer[UOVO_AXIS_X];
  double y = self->pointer[UOVO_AXIS_Y];
  const char *name = "default";
  UovoHit hit;
  if (self->drag != UOVO_DRAG_NONE && self->dragged)
    name = "grabbing";
  else if (find_handle(self, x, y, &hit))
    name = "grab";
  else if (is_in_first_plot(self, x, y))
    name = uovo_plot_view_frame(self, 0)->plot->turns ? "grab" : "crosshair";

  GdkCursor *cursor = gtk_widget_get_cursor(GTK_WIDGET(self));
  if (!cursor || !g_str_equal(gdk_cursor_get_name(cursor), name))
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), name);
}

static void on_motion(UovoPlotView *self, double x, double y)
{
  if (self->hovering && x == self->pointer[UOVO_AXIS_X] && y == self->pointer[UOVO_AXIS_Y])
    return;
  self->hovering = true;
  self->pointer[UOVO_AXIS_X] = x;
  self->pointer[UOVO_AXIS_Y] = y;
  update_cursor(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(UovoPlotView *self)
{
  self->hovering = false;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_begin(UovoPlotView *self, double x, double y, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button(gesture);
  bool primary = button == GDK_BUTTON_PRIMARY;
  UovoHit hit;
  self->dragged = false;
  self->drag = UOVO_DRAG_NONE;
  self->handle = -1;
  if (button == GDK_BUTTON_SECONDARY || !grip_at(self, x, y, &self->grip))
    return;

  if (primary && find_handle(self, x, y, &hit)) {
    self->drag = UOVO_DRAG_HANDLE;
    self->handle = hit.layer->handle;
    self->offset[UOVO_AXIS_X] = hit.x;
    self->offset[UOVO_AXIS_Y] = hit.y;
    for (size_t axis = 0; axis < UOVO_N_AXES; axis++)
      set_axis(&self->held, axis, self->grip.scales[axis]);
  } else if (primary && uovo_plot_view_frame(self, 0)->plot->turns) {
    self->drag = UOVO_DRAG_TURN;
    self->offset[UOVO_AXIS_X] = self->offset[UOVO_AXIS_Y] = 0;
  } else {
    self->drag = UOVO_DRAG_PAN;
  }
}

static void on_drag_update(UovoPlotView *self, double dx, double dy)
{
  double *offset = self->offset;
  self->dragged |= hypot(dx, dy) >= DRAG_THRESHOLD;
  if (!self->dragged)
    return;
  update_cursor(self);
  if (self->drag == UOVO_DRAG_PAN) {
    pan(self, &self->grip, (double[]){dx, dy});
  } else if (self->drag == UOVO_DRAG_HANDLE) {
    emit_gesture(self, &self->grip, UOVO_GESTURE_DRAG, offset[UOVO_AXIS_X] + dx,
                 offset[UOVO_AXIS_Y] + dy);
  } else if (self->drag == UOVO_DRAG_TURN) {
    emit_gesture(self, &self->grip, UOVO_GESTURE_TURN, dx - offset[UOVO_AXIS_X],
                 dy - offset[UOVO_AXIS_Y]);
    offset[UOVO_AXIS_X] = dx;
    offset[UOVO_AXIS_Y] = dy;
  }
}

static void on_drag_end(UovoPlotView *self)
{
  self->drag = UOVO_DRAG_NONE;
  update_cursor(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "reframed");
}

static bool remove_handle(UovoPlotView *self, double x, double y)
{
  UovoGrip grip = grip_both(self);
  bool edited = emit_gesture(self, &grip, UOVO_GESTURE_REMOVE, x, y);
  self->handle = -1;
  return edited;
}

static bool remove_handle_at(UovoPlotView *self, double x, double y)
{
  UovoHit hit;
  if (!find_handle(self, x, y, &hit))
    return false;
  self->handle = hit.layer->handle;
  return remove_handle(self, hit.x, hit.y);
}

/* A click acts at once, and is taken back if it turns out to begin a double click. */
static void on_pressed(UovoPlotView *self, int n_press, double x, double y,
                       GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button(gesture);
  bool retract = self->click_edited;
  self->click_edited = false;
  gtk_widget_grab_focus(GTK_WIDGET(self));
  if (button == GDK_BUTTON_SECONDARY) {
    remove_handle_at(self, x, y);
  } else if (button == GDK_BUTTON_PRIMARY && n_press == 2) {
    if (retract)
      g_signal_emit_by_name(self, "retract");
    uovo_plot_view_reset_zoom(self);
  }
}

static void on_released(UovoPlotView *self, int n_press, double x, double y,
                        GtkGestureSingle *gesture)
{
  if (n_press != 1 || self->dragged || self->handle >= 0 || !is_in_first_plot(self, x, y) ||
      gtk_gesture_single_get_current_button(gesture) != GDK_BUTTON_PRIMARY)
    return;
  UovoGrip grip = grip_both(self);
  self->click_edited = emit_gesture(self, &grip, UOVO_GESTURE_CLICK, x, y);
}

static gboolean on_scroll(UovoPlotView *self, double dx, double dy,
                          GtkEventControllerScroll *controller)
{
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
  UovoGrip grip;
  if (self->drag != UOVO_DRAG_NONE ||
      !grip_at(self, self->pointer[UOVO_AXIS_X], self->pointer[UOVO_AXIS_Y], &grip))
    return FALSE;
  if (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK))
    narrow_grip(self, &grip, keys & GDK_SHIFT_MASK ? UOVO_AXIS_X : UOVO_AXIS_Y);

  /* Some systems turn the wheel sideways while Shift is down. */
  double notches = dy == 0 && (keys & GDK_SHIFT_MASK) ? dx : dy;
  if (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE)
    notches /= PIXELS_PER_NOTCH;
  if (notches != 0)
    magnify(self, &grip, self->pointer, pow(zoom_per_notch, -notches));
  return TRUE;
}

static void on_pinch_begin(UovoPlotView *self, G_GNUC_UNUSED GdkEventSequence *sequence,
                           GtkGesture *gesture)
{
  double *centre = self->offset;
  self->drag = UOVO_DRAG_NONE;
  self->dragged = true;
  if (!gtk_gesture_get_bounding_box_center(gesture, &centre[0], &centre[1]) ||
      !grip_at(self, centre[0], centre[1], &self->grip))
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_DENIED);
}

static void on_pinch(UovoPlotView *self, double factor)
{
  magnify(self, &self->grip, self->offset, factor);
}

/* The pixel of the handle that was picked, if it is still there. */
static bool find_picked(UovoPlotView *self, const UovoGrip *grip, double pixel[UOVO_N_AXES])
{
  const UovoLayer *layer = uovo_plot_view_next_handle(self, self->handle);
  if (!layer || layer->handle != self->handle)
    return false;
  pixel[UOVO_AXIS_X] = uovo_scale_to_pixel(&grip->scales[UOVO_AXIS_X], uovo_layer_points(layer)->x);
  pixel[UOVO_AXIS_Y] = uovo_scale_to_pixel(&grip->scales[UOVO_AXIS_Y], uovo_layer_points(layer)->y);
  return true;
}

static void press_arrow(UovoPlotView *self, GdkModifierType keys, double right, double down)
{
  UovoGrip grip = grip_both(self);
  double pixel[UOVO_N_AXES];
  if ((keys & GDK_SHIFT_MASK) && find_picked(self, &grip, pixel))
    emit_gesture(self, &grip, UOVO_GESTURE_DRAG, pixel[UOVO_AXIS_X] + KEY_NUDGE * right,
                 pixel[UOVO_AXIS_Y] + KEY_NUDGE * down);
  else if (uovo_plot_view_frame(self, 0)->plot->turns)
    emit_gesture(self, &grip, UOVO_GESTURE_TURN, KEY_TURN * right, KEY_TURN * down);
  else
    pan(self, &grip, (double[]){-KEY_PAN * right, -KEY_PAN * down});
}

static void press_delete(UovoPlotView *self)
{
  UovoGrip grip = grip_both(self);
  double pixel[UOVO_N_AXES];
  if (self->hovering &&
      remove_handle_at(self, self->pointer[UOVO_AXIS_X], self->pointer[UOVO_AXIS_Y]))
    return;
  if (find_picked(self, &grip, pixel))
    remove_handle(self, pixel[UOVO_AXIS_X], pixel[UOVO_AXIS_Y]);
}

static void pick_next_handle(UovoPlotView *self)
{
  const UovoLayer *next = uovo_plot_view_next_handle(self, self->handle + 1);
  if (!next)
    next = uovo_plot_view_next_handle(self, 0);
  self->handle = next ? next->handle : -1;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static gboolean on_key(UovoPlotView *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType keys)
{
  const UovoFrame *frame = uovo_plot_view_frame(self, 0);
  if (!frame || (keys & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return FALSE;
  const double centre[] = {frame->box.x + frame->box.width / 2,
                           frame->box.y + frame->box.height / 2};
  UovoGrip grip = grip_both(self);

  switch (key) {
  case GDK_KEY_Left:
  case GDK_KEY_Right:
    press_arrow(self, keys, key == GDK_KEY_Right ? 1 : -1, 0);
    return TRUE;
  case GDK_KEY_Up:
  case GDK_KEY_Down:
    press_arrow(self, keys, 0, key == GDK_KEY_Down ? 1 : -1);
    return TRUE;
  case GDK_KEY_plus:
  case GDK_KEY_equal:
  case GDK_KEY_KP_Add:
    magnify(self, &grip, centre, zoom_per_notch);
    return TRUE;
  case GDK_KEY_minus:
  case GDK_KEY_KP_Subtract:
    magnify(self, &grip, centre, 1 / zoom_per_notch);
    return TRUE;
  case GDK_KEY_x:
  case GDK_KEY_X:
  case GDK_KEY_y:
  case GDK_KEY_Y:
    narrow_grip(self, &grip, gdk_keyval_to_lower(key) == GDK_KEY_x ? UOVO_AXIS_X : UOVO_AXIS_Y);
    magnify(self, &grip, centre, keys & GDK_SHIFT_MASK ? 1 / zoom_per_notch : zoom_per_notch);
    return TRUE;
  case GDK_KEY_0:
  case GDK_KEY_KP_0:
  case GDK_KEY_Home:
    uovo_plot_view_reset_zoom(self);
    return TRUE;
  case GDK_KEY_Return:
  case GDK_KEY_KP_Enter:
    emit_gesture(self, &grip, UOVO_GESTURE_CLICK, centre[UOVO_AXIS_X], centre[UOVO_AXIS_Y]);
    return TRUE;
  case GDK_KEY_h:
    pick_next_handle(self);
    return TRUE;
  case GDK_KEY_Delete:
  case GDK_KEY_BackSpace:
    press_delete(self);
    return TRUE;
  default:
    return FALSE;
  }
}

void uovo_plot_view_add_input(UovoPlotView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);

  GtkGesture *drag = gtk_gesture_drag_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);

  GtkGesture *click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);

  GtkGesture *pinch = gtk_gesture_zoom_new();
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
  g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), self);

  GtkEventController *scroll =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);

  GtkEventController *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);

  GtkEventController *all[] = {motion,
                               GTK_EVENT_CONTROLLER(drag),
                               GTK_EVENT_CONTROLLER(click),
                               GTK_EVENT_CONTROLLER(pinch),
                               scroll,
                               keys};
  for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
    gtk_widget_add_controller(GTK_WIDGET(self), all[i]);
}
