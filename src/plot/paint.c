#include "plot/paint.h"

#include "plot/band.h"
#include "plot/stroke.h"

#include <math.h>

static const double fill_opacity = 0.2;
static const double band_opacity = 0.2;

void uovo_paint_set_ink(const UovoPainter *painter, UovoInk ink, double opacity)
{
  UovoColour colour = uovo_theme_colour(painter->layout->theme, ink);
  cairo_set_source_rgba(painter->cr, colour.red, colour.green, colour.blue,
                        opacity > 0 ? opacity : 1);
}

void uovo_paint_enter(const UovoPainter *painter, const UovoFrame *frame, double margin)
{
  UovoBox box = uovo_box_grow(frame->box, ceil(margin));
  cairo_save(painter->cr);
  cairo_rectangle(painter->cr, box.x, box.y, box.width, box.height);
  cairo_clip(painter->cr);
}

void uovo_paint_backing(const UovoPainter *painter, UovoBox box)
{
  uovo_paint_set_ink(painter, UOVO_INK(BACKGROUND), 0.8);
  cairo_rectangle(painter->cr, box.x, box.y, box.width, box.height);
  cairo_fill(painter->cr);
}

static double size_of(const UovoLayer *layer)
{
  return layer->size > 0 ? layer->size : 1;
}

double uovo_paint_width(const UovoPainter *painter, const UovoLayer *layer)
{
  bool light = layer->kind != UOVO_LAYER_LINE;
  double size = layer->kind == UOVO_LAYER_ARROWS ? 1 : size_of(layer);
  return painter->layout->line_width * size * (light ? 0.7 : 1);
}

/* Paths are cut a little outside the frame, so that their ends do not show. */
static UovoBox clip_of(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer)
{
  return uovo_box_grow(frame->box, uovo_paint_width(painter, layer) + 3);
}

static void stroke(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                   UovoPath *path)
{
  double width = uovo_paint_width(painter, layer);
  double pattern[UOVO_MAX_DASHES];
  size_t count = uovo_dash_pattern(layer->dash, layer->ink, width, pattern);
  uovo_path_dash(path, clip_of(painter, frame, layer), pattern, count);
  uovo_stroke_path(painter->cr, path, width, painter->cancellable);
}

/* Two barbs that meet at (@x, @y) and point along the unit vector (@ux, @uy). */
static void add_arrowhead(UovoPath *path, double x, double y, double ux, double uy, double length)
{
  double back_x = x - length * ux;
  double back_y = y - length * uy;
  double spread = 0.5 * length;
  uovo_path_add_segment(path, back_x - spread * uy, back_y + spread * ux, x, y);
  uovo_path_add(path, back_x + spread * uy, back_y - spread * ux, UOVO_VERTEX_JOINED);
}

static void paint_line(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                       const UovoPoint *points, size_t count)
{
  g_auto(UovoPath) path = {0};
  uovo_path_add_line(&path, frame, clip_of(painter, frame, layer), points, count);
  uovo_path_thin(&path, uovo_stroke_pixel(painter->cr));
  g_auto(UovoPath) band = {0};
  if (frame->plot && frame->plot->x.time && uovo_path_split_band(&path, &band, frame->y.log)) {
    cairo_save(painter->cr);
    uovo_paint_set_ink(painter, layer->ink,
                       band_opacity * (layer->opacity > 0 ? layer->opacity : 1));
    uovo_stroke_append(painter->cr, &band);
    cairo_fill(painter->cr);
    cairo_restore(painter->cr);
  }
  stroke(painter, frame, layer, &path);
}

static void paint_fill(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                       const UovoPoint *points, size_t count)
{
  g_auto(UovoPath) path = {0};
  uovo_path_add_polygons(&path, frame, clip_of(painter, frame, layer), points, count);
  uovo_path_thin(&path, uovo_stroke_pixel(painter->cr));
  uovo_paint_set_ink(painter, layer->ink, layer->opacity > 0 ? layer->opacity : fill_opacity);
  uovo_stroke_append(painter->cr, &path);
  cairo_fill(painter->cr);
  if (layer->flags & UOVO_LAYER_OUTLINED) {
    uovo_paint_set_ink(painter, layer->ink, 1);
    stroke(painter, frame, layer, &path);
  }
}

/* Pixels for each unit of the axis, near @value. */
static double stretch(const UovoScale *scale, double value)
{
  double pixels = scale->pixels[1] - scale->pixels[0];
  if (scale->log)
    return pixels / (log(scale->range[1]) - log(scale->range[0])) / value;
  return pixels / (scale->range[1] - scale->range[0]);
}

static void paint_arrows(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                         const UovoPoint *points, size_t count)
{
  g_auto(UovoPath) path = {0};
  double half = 0.58 * painter->layout->em * size_of(layer);
  UovoBox near = uovo_box_grow(frame->box, half);

  for (size_t i = 0; i + 1 < count; i += 2) {
    double x = uovo_scale_to_pixel(&frame->x, points[i].x);
    double y = uovo_scale_to_pixel(&frame->y, points[i].y);
    double largest = fmax(fabs(points[i + 1].x), fabs(points[i + 1].y));
    double dx = points[i + 1].x / largest * stretch(&frame->x, points[i].x);
    double dy = points[i + 1].y / largest * stretch(&frame->y, points[i].y);
    double length = hypot(dx, dy);
    if (!uovo_box_contains(&near, x, y) || !isfinite(length) || length == 0)
      continue;
    dx /= length;
    dy /= length;
    uovo_path_add_segment(&path, x - half * dx, y - half * dy, x + half * dx, y + half * dy);
    add_arrowhead(&path, x + half * dx, y + half * dy, dx, dy, 0.55 * half);
  }
  uovo_stroke_path(painter->cr, &path, 0.85 * uovo_paint_width(painter, layer),
                   painter->cancellable);
}

void uovo_paint_trace_rule(UovoPath *path, const UovoFrame *frame, const UovoLayer *layer,
                           UovoPoint point)
{
  /* It is traced in pixels, where a steep power cannot overflow. */
  const UovoBox *box = &frame->box;
  const UovoFrame page = {.x = {{0, 1}, {0, 1}, false}, .y = {{0, 1}, {0, 1}, false}};
  double x = uovo_scale_to_pixel(&frame->x, point.x);
  double y = uovo_scale_to_pixel(&frame->y, point.y);
  UovoPoint ends[2] = {{box->x, y, 0}, {box->x + box->width, y, 0}};

  if (layer->kind == UOVO_LAYER_RULE_X) {
    ends[0] = (UovoPoint){x, box->y + box->height, 0};
    ends[1] = (UovoPoint){x, box->y, 0};
  } else if (layer->kind == UOVO_LAYER_GUIDE) {
    double slope = layer->slope * stretch(&frame->y, 1) / stretch(&frame->x, 1);
    ends[0].y += slope * (ends[0].x - x);
    ends[1].y += slope * (ends[1].x - x);
  }
  uovo_path_add_line(path, &page, *box, ends, 2);
}

static void paint_rules(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                        const UovoPoint *points, size_t count)
{
  g_auto(UovoPath) path = {0};
  for (size_t i = 0; i < count; i++)
    uovo_paint_trace_rule(&path, frame, layer, points[i]);
  stroke(painter, frame, layer, &path);
}

void uovo_paint_layer(const UovoPainter *painter, const UovoFrame *frame, const UovoLayer *layer,
                      const UovoPoint *points, size_t count)
{
  uovo_paint_enter(painter, frame, 0);
  uovo_paint_set_ink(painter, layer->ink, layer->opacity);
  switch (layer->kind) {
  case UOVO_LAYER_LINE:
    paint_line(painter, frame, layer, points, count);
    break;
  case UOVO_LAYER_FILL:
    paint_fill(painter, frame, layer, points, count);
    break;
  case UOVO_LAYER_ARROWS:
    paint_arrows(painter, frame, layer, points, count);
    break;
  case UOVO_LAYER_RULE_X:
  case UOVO_LAYER_RULE_Y:
  case UOVO_LAYER_GUIDE:
    paint_rules(painter, frame, layer, points, count);
    break;
  case UOVO_LAYER_MARKERS:
  case UOVO_LAYER_HANDLE:
  case UOVO_LAYER_TEXT:
    break;
  }
  cairo_restore(painter->cr);

  /* Markers are not clipped: one on the frame is drawn whole. */
  if (layer->kind == UOVO_LAYER_MARKERS || layer->kind == UOVO_LAYER_HANDLE ||
      (layer->kind == UOVO_LAYER_LINE && layer->marker != UOVO_MARKER_NONE))
    uovo_paint_markers(painter, frame, layer, points, count);
}
