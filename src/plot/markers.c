#include "plot/paint.h"
#include "plot/stroke.h"

#include <math.h>

static UovoMarker shape_of(const UovoLayer *layer)
{
  static const UovoMarker of_runs[] = {UOVO_MARKER_DOT, UOVO_MARKER_SQUARE, UOVO_MARKER_TRIANGLE,
                                       UOVO_MARKER_DIAMOND};
  if (layer->marker != UOVO_MARKER_NONE)
    return layer->marker;
  if (layer->ink.role != UOVO_INK_RUN)
    return UOVO_MARKER_DOT;
  return of_runs[layer->ink.index % G_N_ELEMENTS(of_runs)];
}

/* The pixels of the points inside the frame, as lone vertices, but for those that fall on another.
 */
static void find_places(UovoPath *places, const UovoFrame *frame, const UovoPoint *points,
                        size_t count, double cell)
{
  UovoBox box = uovo_box_grow(frame->box, 0.5);
  size_t columns = (size_t)(box.width / cell) + 1;
  size_t cells = columns * ((size_t)(box.height / cell) + 1);
  g_autofree guint8 *taken = count > 16 ? g_new0(guint8, cells / 8 + 1) : NULL;

  for (size_t i = 0; i < count; i++) {
    double x = uovo_scale_to_pixel(&frame->x, points[i].x);
    double y = uovo_scale_to_pixel(&frame->y, points[i].y);
    if (!uovo_box_contains(&box, x, y))
      continue;
    if (taken) {
      size_t index = (size_t)((y - box.y) / cell) * columns + (size_t)((x - box.x) / cell);
      if (taken[index / 8] & 1U << index % 8)
        continue;
      taken[index / 8] |= 1U << index % 8;
    }
    uovo_path_add(places, x, y, UOVO_VERTEX_START);
  }
}

/* For the shapes that are made of strokes. */
static void add_strokes(UovoPath *path, UovoMarker shape, double x, double y, double r)
{
  if (shape == UOVO_MARKER_CROSS) {
    uovo_path_add_segment(path, x - r, y - r, x + r, y + r);
    uovo_path_add_segment(path, x - r, y + r, x + r, y - r);
  } else if (shape == UOVO_MARKER_PLUS || shape == UOVO_MARKER_TICK) {
    uovo_path_add_segment(path, x, y - 1.3 * r, x, y + 1.3 * r);
    if (shape == UOVO_MARKER_PLUS)
      uovo_path_add_segment(path, x - 1.3 * r, y, x + 1.3 * r, y);
  } else {
    uovo_path_add_segment(path, x, y, x, y);
  }
}

/* The shapes are sized to look equally heavy. */
static void add_outline(cairo_t *cr, UovoMarker shape, double x, double y, double r)
{
  cairo_new_sub_path(cr);
  if (shape == UOVO_MARKER_SQUARE) {
    cairo_rectangle(cr, x - 0.88 * r, y - 0.88 * r, 1.76 * r, 1.76 * r);
  } else if (shape == UOVO_MARKER_TRIANGLE || shape == UOVO_MARKER_DIAMOND) {
    int corners = shape == UOVO_MARKER_TRIANGLE ? 3 : 4;
    for (int i = 0; i < corners; i++)
      cairo_line_to(cr, x + 1.3 * r * sin(2 * G_PI * i / corners),
                    y - 1.3 * r * cos(2 * G_PI * i / corners));
  } else {
    cairo_arc(cr, x, y, r, 0, 2 * G_PI);
  }
  cairo_close_path(cr);
}

void uovo_paint_bead(const UovoPainter *painter, UovoInk ink, double x, double y, double radius)
{
  add_outline(painter->cr, UOVO_MARKER_DOT, x, y, radius + 0.8 * painter->layout->line_width);
  uovo_paint_set_ink(painter, UOVO_INK(BACKGROUND), 1);
  cairo_fill(painter->cr);
  add_outline(painter->cr, UOVO_MARKER_DOT, x, y, radius);
  uovo_paint_set_ink(painter, ink, 1);
  cairo_fill(painter->cr);
}

/* The ring tells a handle from a marker that cannot be dragged. */
static void paint_ring(const UovoPainter *painter, UovoInk ink, double x, double y, double radius)
{
  add_outline(painter->cr, UOVO_MARKER_DOT, x, y, radius);
  uovo_paint_set_ink(painter, UOVO_INK(BACKGROUND), 0.85);
  cairo_fill_preserve(painter->cr);
  uovo_paint_set_ink(painter, ink, 1);
  cairo_stroke(painter->cr);
}

static void paint_outlines(const UovoPainter *painter, const UovoLayer *layer,
                           const UovoPath *places, double radius)
{
  cairo_t *cr = painter->cr;
  cairo_set_line_width(cr, 0.75 * painter->layout->line_width);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  for (size_t i = 0; i < places->length && !g_cancellable_is_cancelled(painter->cancellable); i++) {
    UovoVertex place = places->vertices[i];
    if (layer->kind == UOVO_LAYER_HANDLE)
      paint_ring(painter, layer->ink, place.x, place.y, 1.9 * radius);
    uovo_paint_set_ink(painter, layer->ink, layer->opacity);
    if (layer->flags & UOVO_LAYER_HOLLOW) {
      add_outline(cr, shape_of(layer), place.x, place.y, 1.1 * radius);
      /* A ring that moves with the timeline points at what lies under it. */
      if (!(layer->flags & UOVO_LAYER_FRAMES)) {
        cairo_save(cr);
        uovo_paint_set_ink(painter, UOVO_INK(BACKGROUND), 1);
        cairo_fill_preserve(cr);
        cairo_restore(cr);
      }
      cairo_stroke(cr);
    } else {
      add_outline(cr, shape_of(layer), place.x, place.y, radius);
      cairo_fill(cr);
    }
  }
}

void uovo_paint_markers(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                        const UovoPoint *points, size_t count)
{
  double line = painter->layout->line_width;
  UovoMarker shape = shape_of(layer);
  double radius = (shape == UOVO_MARKER_SPECK ? 0.52 * line : 1.2 + 1.2 * line) *
                  (layer->size > 0 ? layer->size : 1);
  g_auto(UovoPath) places = {0};
  find_places(&places, frame, points, count, fmax(radius / 3, 0.5));

  bool dots = shape == UOVO_MARKER_SPECK ||
              (shape == UOVO_MARKER_DOT && !(layer->flags & UOVO_LAYER_HOLLOW));
  bool strokes =
      shape == UOVO_MARKER_CROSS || shape == UOVO_MARKER_PLUS || shape == UOVO_MARKER_TICK;
  cairo_save(painter->cr);
  if ((dots || strokes) && layer->kind != UOVO_LAYER_HANDLE) {
    g_auto(UovoPath) path = {0};
    for (size_t i = 0; i < places.length; i++)
      add_strokes(&path, shape, places.vertices[i].x, places.vertices[i].y, radius);
    uovo_paint_set_ink(painter, layer->ink, layer->opacity);
    uovo_stroke_path(painter->cr, &path,
                     dots ? 2 * radius : line * (shape == UOVO_MARKER_TICK ? 0.6 : 1),
                     painter->cancellable);
  } else {
    paint_outlines(painter, layer, &places, radius);
  }
  cairo_restore(painter->cr);
}
