#include "app/plot-view-private.h"

#include "app/theme.h"

#include <math.h>

enum {
  MIN_SIDE = 48,
  READOUT_PADDING = 5,
  READOUT_OFFSET = 14,
  POINT_RING = 5,
  HANDLE_RING = 10,
  MAX_STRETCH = 64, /* past this, a moved picture shows nothing worth seeing */
};

static const float dimmed_veil = 0.6F;

G_DEFINE_FINAL_TYPE(UovoPlotView, uovo_plot_view, GTK_TYPE_WIDGET)

const UovoFrame *uovo_plot_view_frame(UovoPlotView *self, size_t index)
{
  return self->picture ? uovo_layout_frame(self->picture->layout, index) : NULL;
}

UovoScale uovo_plot_view_scale(UovoPlotView *self, UovoAxisIndex axis)
{
  const UovoFrame *frame = uovo_plot_view_frame(self, 0);
  const double *range = self->zoom.range[axis];
  UovoScale scale = axis == UOVO_AXIS_X ? frame->x : frame->y;
  if (self->zoom.set[axis] && !uovo_zoom_axis_equal(&self->zoom, &self->picture->zoom, axis) &&
      !uovo_plot_view_get_held(self) && !(scale.log && range[0] <= 0)) {
    scale.range[0] = range[0];
    scale.range[1] = range[1];
  }
  return scale;
}

size_t uovo_plot_view_count_linked(UovoPlotView *self)
{
  size_t count = 0;
  const UovoFrame *frame = NULL;
  while ((frame = uovo_plot_view_frame(self, count)) && (count == 0 || frame->plot->shares_x))
    count++;
  return count;
}

const UovoLayer *uovo_plot_view_next_handle(UovoPlotView *self, int id)
{
  const UovoFrame *frame = uovo_plot_view_frame(self, 0);
  const UovoLayer *next = NULL;
  const UovoLayer *layer = NULL;
  for (size_t i = 0; frame && (layer = uovo_plot_layer(frame->plot, i)); i++)
    if (layer->kind == UOVO_LAYER_HANDLE && layer->handle >= id && uovo_layer_length(layer) > 0 &&
        (!next || layer->handle < next->handle))
      next = layer;
  return next;
}

/* Takes a pixel of the picture to its place on the screen. */
typedef struct {
  double stretch;
  double shift;
} Move;

static Move find_move(UovoPlotView *self, UovoAxisIndex axis)
{
  const UovoFrame *frame = uovo_plot_view_frame(self, 0);
  if (!frame)
    return (Move){1, 0};
  const UovoScale *drawn = axis == UOVO_AXIS_X ? &frame->x : &frame->y;
  UovoScale wanted = uovo_plot_view_scale(self, axis);
  if (wanted.range[0] == drawn->range[0] && wanted.range[1] == drawn->range[1])
    return (Move){1, 0};
  double from = uovo_scale_to_pixel(&wanted, drawn->range[0]);
  double to = uovo_scale_to_pixel(&wanted, drawn->range[1]);
  double stretch = (to - from) / (drawn->pixels[1] - drawn->pixels[0]);
  return (Move){stretch, from - stretch * drawn->pixels[0]};
}

static bool is_still(Move move)
{
  return move.stretch == 1 && move.shift == 0;
}

static bool is_visible(Move move, double extent)
{
  return move.stretch < MAX_STRETCH && move.stretch > 1.0 / MAX_STRETCH &&
         fabs(move.shift) < MAX_STRETCH * extent;
}

/* Whether the picture is shown pixel for pixel. */
static bool is_settled(UovoPlotView *self)
{
  return self->picture && self->picture->look.width == gtk_widget_get_width(GTK_WIDGET(self)) &&
         self->picture->look.height == gtk_widget_get_height(GTK_WIDGET(self)) &&
         is_still(find_move(self, UOVO_AXIS_X)) && is_still(find_move(self, UOVO_AXIS_Y));
}

static void set_ink(cairo_t *cr, const UovoPicture *picture, UovoInk ink, double alpha)
{
  UovoColour colour = uovo_theme_colour(picture->look.theme, ink);
  cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, alpha);
}

static void paint_picture(cairo_t *cr, const UovoPicture *picture)
{
  cairo_set_source_surface(cr, picture->surface, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
  cairo_paint(cr);
}

static void clip_inside_axes(cairo_t *cr, const UovoBox *box)
{
  cairo_rectangle(cr, ceil(box->x) + 1, ceil(box->y) + 1, floor(box->width) - 2,
                  floor(box->height) - 2);
  cairo_clip(cr);
}

static void draw_moved_plot(cairo_t *cr, const UovoPicture *picture, const UovoBox *box, Move x,
                            Move y)
{
  cairo_save(cr);
  clip_inside_axes(cr, box);
  set_ink(cr, picture, UOVO_INK(BACKGROUND), 1);
  cairo_paint(cr);
  if (is_visible(x, picture->look.width) && is_visible(y, picture->look.height)) {
    cairo_translate(cr, round(x.shift), round(y.shift));
    cairo_scale(cr, x.stretch, y.stretch);
    clip_inside_axes(cr, box);
    paint_picture(cr, picture);
  }
  cairo_restore(cr);
}

/* Cairo's bilinear filter is many times quicker than the one that GTK scales textures with. */
static void draw_unsettled(UovoPlotView *self, GtkSnapshot *snapshot, const graphene_rect_t *bounds)
{
  const UovoPicture *picture = self->picture;
  Move x = find_move(self, UOVO_AXIS_X);
  Move y = find_move(self, UOVO_AXIS_Y);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, bounds);
  cairo_scale(cr, (double)bounds->size.width / picture->look.width,
              (double)bounds->size.height / picture->look.height);
  paint_picture(cr, picture);
  for (size_t i = 0; i < uovo_plot_view_count_linked(self); i++, y = (Move){1, 0})
    if (!is_still(x) || !is_still(y))
      draw_moved_plot(cr, picture, &uovo_plot_view_frame(self, i)->box, x, y);
  cairo_destroy(cr);
}

static void draw_ring(UovoPlotView *self, GtkSnapshot *snapshot, double x, double y, float radius,
                      UovoInk ink)
{
  GdkRGBA colour = uovo_app_theme_rgba(self->picture->look.theme, ink);
  GskRoundedRect ring;
  gsk_rounded_rect_init_from_rect(
      &ring, &GRAPHENE_RECT_INIT((float)x - radius, (float)y - radius, 2 * radius, 2 * radius),
      radius);
  gtk_snapshot_append_border(snapshot, &ring, (float[]){2, 2, 2, 2},
                             (GdkRGBA[]){colour, colour, colour, colour});
}

static void draw_picked_handle(UovoPlotView *self, GtkSnapshot *snapshot)
{
  const UovoLayer *layer = uovo_plot_view_next_handle(self, self->handle);
  if (!layer || layer->handle != self->handle || !gtk_widget_has_focus(GTK_WIDGET(self)))
    return;
  const UovoFrame *frame = uovo_plot_view_frame(self, 0);
  double x = uovo_scale_to_pixel(&frame->x, uovo_layer_points(layer)->x);
  double y = uovo_scale_to_pixel(&frame->y, uovo_layer_points(layer)->y);
  if (uovo_layout_frame_at(self->picture->layout, x, y) == frame)
    draw_ring(self, snapshot, x, y, HANDLE_RING, UOVO_INK(ACCENT));
}

static char *read_out(UovoPlotView *self, UovoHit *hit)
{
  if (!self->hovering || (self->drag != UOVO_DRAG_NONE && self->dragged) || !is_settled(self))
    return NULL;
  return uovo_layout_readout(self->picture->layout, self->pointer[UOVO_AXIS_X],
                             self->pointer[UOVO_AXIS_Y], hit);
}

char *uovo_plot_view_dup_readout(UovoPlotView *self)
{
  return read_out(self, NULL);
}

/* After the pointer if there is room, else before it. */
static float place_beside(double pointer, int size, int room)
{
  double start = pointer + READOUT_OFFSET;
  if (start + size > room)
    start = pointer - READOUT_OFFSET - size;
  return (float)round(fmax(start, 0));
}

static void draw_readout(UovoPlotView *self, GtkSnapshot *snapshot)
{
  UovoHit hit = {0};
  g_autofree char *markup = read_out(self, &hit);
  if (!markup)
    return;
  if (hit.layer)
    draw_ring(self, snapshot, hit.x, hit.y, POINT_RING, hit.layer->ink);

  const UovoLook *look = &self->picture->look;
  g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
  int width = 0;
  int height = 0;
  pango_layout_set_markup(text, markup, -1);
  pango_layout_set_width(text, (look->width - 2 * READOUT_PADDING) * PANGO_SCALE);
  pango_layout_get_pixel_size(text, &width, &height);
  width += 2 * READOUT_PADDING;
  height += 2 * READOUT_PADDING;

  GdkRGBA paper = uovo_app_theme_rgba(look->theme, UOVO_INK(FOREGROUND));
  GdkRGBA ink = uovo_app_theme_rgba(look->theme, UOVO_INK(BACKGROUND));
  GskRoundedRect bubble;
  paper.alpha = 0.88F;
  gsk_rounded_rect_init_from_rect(&bubble, &GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height),
                                  READOUT_PADDING);
  /* GTK goes on to draw the focus ring, where the snapshot was left. */
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(
      snapshot,
      &GRAPHENE_POINT_INIT(place_beside(self->pointer[UOVO_AXIS_X], width, look->width),
                           place_beside(self->pointer[UOVO_AXIS_Y], height, look->height)));
  gtk_snapshot_push_rounded_clip(snapshot, &bubble);
  gtk_snapshot_append_color(snapshot, &paper, &bubble.bounds);
  gtk_snapshot_pop(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(READOUT_PADDING, READOUT_PADDING));
  gtk_snapshot_append_layout(snapshot, text, &ink);
  gtk_snapshot_restore(snapshot);
}

/* Where there is no GPU, GTK converts a texture pixel by pixel for every frame, at ten times the
 * cost of a Cairo surface. The node is kept, so that GTK sees when nothing under it changed. */
static void draw_settled(UovoPlotView *self, GtkSnapshot *snapshot, const graphene_rect_t *bounds)
{
  if (!GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(GTK_WIDGET(self))))) {
    gtk_snapshot_append_texture(snapshot, self->picture->texture, bounds);
    return;
  }
  if (!self->node) {
    self->node = gsk_cairo_node_new(bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(self->node);
    paint_picture(cr, self->picture);
    cairo_destroy(cr);
  }
  gtk_snapshot_append_node(snapshot, self->node);
}

static bool shows_time(UovoPlotView *self)
{
  return !isnan(self->time) && self->picture && uovo_layout_has_time(self->picture->layout);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
  UovoPlotView *self = UOVO_PLOT_VIEW(widget);
  graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                              (float)gtk_widget_get_height(widget));
  if (!self->picture)
    return;

  if (is_settled(self)) {
    draw_settled(self, snapshot, &bounds);
    if (shows_time(self)) {
      cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
      uovo_layout_draw_time(self->picture->layout, cr, self->time, self->tail);
      cairo_destroy(cr);
    }
    draw_picked_handle(self, snapshot);
  } else {
    draw_unsettled(self, snapshot, &bounds);
  }
  if (self->dimmed) {
    GdkRGBA veil = uovo_app_theme_rgba(self->picture->look.theme, UOVO_INK(BACKGROUND));
    veil.alpha = dimmed_veil;
    gtk_snapshot_append_color(snapshot, &veil, &bounds);
  }
  draw_readout(self, snapshot);
}

void uovo_plot_view_set_picture(UovoPlotView *self, UovoPicture *picture)
{
  if (self->picture == picture)
    return;
  g_autoptr(UovoPicture) last = self->picture;
  g_clear_pointer(&self->node, gsk_render_node_unref);
  self->picture = picture ? uovo_picture_ref(picture) : NULL;
  const char *description = picture ? picture->description : "";
  if (!last || !g_str_equal(last->description, description))
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description, -1);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

UovoPicture *uovo_plot_view_get_picture(UovoPlotView *self)
{
  return self->picture;
}

void uovo_plot_view_set_zoom(UovoPlotView *self, const UovoZoom *zoom)
{
  if (uovo_zoom_equal(&self->zoom, zoom))
    return;
  self->zoom = *zoom;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

const UovoZoom *uovo_plot_view_get_zoom(UovoPlotView *self)
{
  return &self->zoom;
}

void uovo_plot_view_reset_zoom(UovoPlotView *self)
{
  if (uovo_zoom_equal(&self->zoom, &(UovoZoom){0}))
    return;
  uovo_plot_view_set_zoom(self, &(UovoZoom){0});
  g_signal_emit_by_name(self, "zoomed");
}

const UovoZoom *uovo_plot_view_get_held(UovoPlotView *self)
{
  return self->drag == UOVO_DRAG_HANDLE && self->dragged ? &self->held : NULL;
}

void uovo_plot_view_set_dimmed(UovoPlotView *self, bool dimmed)
{
  if (self->dimmed != dimmed)
    gtk_widget_queue_draw(GTK_WIDGET(self));
  self->dimmed = dimmed;
}

void uovo_plot_view_set_time(UovoPlotView *self, double time, double tail)
{
  bool showed_time = shows_time(self);
  self->time = time;
  self->tail = tail;
  if (showed_time || shows_time(self))
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void emit_reframed(UovoPlotView *self)
{
  g_signal_emit_by_name(self, "reframed");
}

static void size_allocate(GtkWidget *widget, G_GNUC_UNUSED int width, G_GNUC_UNUSED int height,
                          G_GNUC_UNUSED int baseline)
{
  emit_reframed(UOVO_PLOT_VIEW(widget));
}

/* A small pane cuts its notes short, so outside the axes they are offered in full. */
static gboolean query_tooltip(GtkWidget *widget, int x, int y, G_GNUC_UNUSED gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
  UovoPlotView *self = UOVO_PLOT_VIEW(widget);
  if (!self->picture || uovo_layout_frame_at(self->picture->layout, x, y))
    return FALSE;
  const GArray *notes = uovo_layout_figure(self->picture->layout)->notes;
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < notes->len; i++) {
    g_autofree char *markup = uovo_label_to_markup(g_array_index(notes, UovoNote, i).text);
    g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", markup);
  }
  gtk_tooltip_set_markup(tooltip, text->str);
  return notes->len > 0;
}

static void finalize(GObject *object)
{
  g_clear_pointer(&UOVO_PLOT_VIEW(object)->node, gsk_render_node_unref);
  g_clear_pointer(&UOVO_PLOT_VIEW(object)->picture, uovo_picture_unref);
  G_OBJECT_CLASS(uovo_plot_view_parent_class)->finalize(object);
}

static void uovo_plot_view_class_init(UovoPlotViewClass *class)
{
  static const char *const plain_signals[] = {"reframed", "zoomed", "retract"};
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->snapshot = snapshot;
  widget_class->size_allocate = size_allocate;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_css_name(widget_class, "plot");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);

  for (size_t i = 0; i < G_N_ELEMENTS(plain_signals); i++)
    g_signal_new(plain_signals[i], UOVO_TYPE_PLOT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
  g_signal_new("gesture", UOVO_TYPE_PLOT_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
}

static void uovo_plot_view_init(UovoPlotView *self)
{
  self->time = (double)NAN;
  self->handle = -1;
  gtk_widget_set_size_request(GTK_WIDGET(self), MIN_SIDE, MIN_SIDE);
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  g_signal_connect(self, "notify::scale-factor", G_CALLBACK(emit_reframed), NULL);
  g_signal_connect(self, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);
  uovo_plot_view_add_input(self);
}
