/* What moves with the timeline. The layout lists the stretches of each line along which time runs
 * one way, so a frame costs a few binary searches however long the runs are. */
#include "plot/paint.h"
#include "plot/render.h"
#include "plot/stroke.h"

#include <math.h>

enum {
  TAIL_POINTS = 600, /* a longer tail is shortened, since skipping points would draw chords */
  TAIL_SHADES = 6,
};

static double time_of(const UovoFrame *frame, const UovoPoint *point)
{
  return frame->plot->x.time ? point->x : point->t;
}

static void find_stretches(UovoLayout *layout, const UovoFrame *frame, const UovoLayer *layer)
{
  const UovoPoint *points = uovo_layer_points(layer);
  size_t length = uovo_layer_length(layer);
  for (size_t first = 0; first + 1 < length;) {
    bool rises = time_of(frame, &points[first + 1]) >= time_of(frame, &points[first]);
    size_t last = first;
    for (; last + 1 < length; last++) {
      double step = time_of(frame, &points[last + 1]) - time_of(frame, &points[last]);
      if (!(rises ? step >= 0 : step <= 0))
        break;
    }
    if (last > first) {
      UovoStretch stretch = {frame, layer, first, last};
      g_array_append_val(layout->stretches, stretch);
    }
    first = MAX(last, first + 1);
  }
}

void uovo_layout_find_stretches(UovoLayout *layout)
{
  for (size_t p = 0; p < layout->n_panels; p++) {
    const UovoFrame *frame = &layout->panels[p].frame;
    for (size_t l = 0; l < frame->plot->layers->len; l++) {
      const UovoLayer *layer = uovo_plot_layer(frame->plot, l);
      if (layer->kind == UOVO_LAYER_LINE &&
          !(layer->flags & (UOVO_LAYER_BACKDROP | UOVO_LAYER_FRAMES)))
        find_stretches(layout, frame, layer);
    }
  }
}

bool uovo_layout_has_time(const UovoLayout *layout)
{
  bool timed = layout->stretches->len > 0;
  for (size_t p = 0; p < layout->n_panels; p++) {
    const UovoPlot *plot = layout->panels[p].frame.plot;
    timed |= plot->x.time;
    for (size_t l = 0; l < plot->layers->len; l++)
      timed |= (uovo_plot_layer(plot, l)->flags & UOVO_LAYER_FRAMES) != 0;
  }
  return timed;
}

/* Where the stretch is at time @t, as a point's index and a fraction; at an end beyond the ends. */
static double locate(const UovoStretch *stretch, double t)
{
  const UovoPoint *points = uovo_layer_points(stretch->layer);
  size_t low = stretch->first;
  size_t high = stretch->last;
  bool rises = time_of(stretch->frame, &points[high]) >= time_of(stretch->frame, &points[low]);
  while (high - low > 1) {
    size_t middle = low + (high - low) / 2;
    *((time_of(stretch->frame, &points[middle]) <= t) == rises ? &low : &high) = middle;
  }
  double from = time_of(stretch->frame, &points[low]);
  double fraction = (t - from) / (time_of(stretch->frame, &points[high]) - from);
  return (double)low + fmin(fmax(fraction, 0), 1);
}

/* Between two points, straight on the page as the line is. */
static double blend(const UovoScale *scale, double from, double to, double fraction)
{
  if (fraction == 0)
    return from;
  return scale->log ? from * pow(to / from, fraction) : from + fraction * (to - from);
}

static UovoPoint point_at(const UovoStretch *stretch, double place)
{
  size_t index = (size_t)place;
  const UovoPoint *from = &uovo_layer_points(stretch->layer)[index];
  const UovoPoint *to = index < stretch->last ? from + 1 : from;
  double fraction = place - (double)index;
  return (UovoPoint){blend(&stretch->frame->x, from->x, to->x, fraction),
                     blend(&stretch->frame->y, from->y, to->y, fraction), from->t};
}

static void draw_tail_part(const UovoPainter *painter, const UovoStretch *stretch, double from,
                           double to, double strength)
{
  UovoPoint part[TAIL_POINTS / TAIL_SHADES + 4];
  size_t count = 0;
  part[count++] = point_at(stretch, from);
  for (size_t i = (size_t)from + 1; (double)i < to; i++)
    part[count++] = uovo_layer_points(stretch->layer)[i];
  part[count++] = point_at(stretch, to);

  g_auto(UovoPath) path = {0};
  double width = uovo_paint_width(painter, stretch->layer) * (1.2 + 1.3 * strength);
  uovo_path_add_line(&path, stretch->frame, uovo_box_grow(stretch->frame->box, width), part, count);
  uovo_path_thin(&path, 3);
  uovo_stroke_append(painter->cr, &path);
  uovo_paint_set_ink(painter, stretch->layer->ink, 0.15 + 0.75 * strength);
  cairo_set_line_width(painter->cr, width);
  cairo_stroke(painter->cr);
}

static void draw_tail(const UovoPainter *painter, const UovoStretch *stretch, double t, double tail)
{
  double head = locate(stretch, t);
  double end = CLAMP(locate(stretch, t - tail), head - TAIL_POINTS, head + TAIL_POINTS);
  uovo_paint_enter(painter, stretch->frame, 0);
  cairo_set_line_join(painter->cr, CAIRO_LINE_JOIN_BEVEL);
  for (int shade = 0; shade < TAIL_SHADES && end != head; shade++) {
    double a = end + (head - end) * shade / TAIL_SHADES;
    double b = end + (head - end) * (shade + 1) / TAIL_SHADES;
    draw_tail_part(painter, stretch, fmax(fmin(a, b), 0), fmax(a, b), (shade + 1.0) / TAIL_SHADES);
  }
  cairo_restore(painter->cr);
}

static bool covers(const UovoStretch *stretch, double t)
{
  const UovoPoint *points = uovo_layer_points(stretch->layer);
  double first = time_of(stretch->frame, &points[stretch->first]);
  double last = time_of(stretch->frame, &points[stretch->last]);
  return t >= MIN(first, last) && t <= MAX(first, last);
}

static void draw_head(const UovoPainter *painter, const UovoStretch *stretch, double t)
{
  UovoPoint point = point_at(stretch, locate(stretch, t));
  double x = uovo_scale_to_pixel(&stretch->frame->x, point.x);
  double y = uovo_scale_to_pixel(&stretch->frame->y, point.y);
  UovoBox box = uovo_box_grow(stretch->frame->box, 0.5);
  double radius = (stretch->frame->plot->x.time ? 1.2 : 2.4) + 1.5 * painter->layout->line_width;
  if (uovo_box_contains(&box, x, y))
    uovo_paint_bead(painter, stretch->layer->ink, x, y, radius);
}

static void draw_cursor(const UovoPainter *painter, const UovoFrame *frame, double t)
{
  const UovoLayer cursor = {.kind = UOVO_LAYER_RULE_X, .ink = UOVO_INK(FOREGROUND), .opacity = 0.6};
  uovo_paint_layer(painter, frame, &cursor, &(UovoPoint){t, 0, t}, 1);
}

static void draw_nearest_frame(const UovoPainter *painter, const UovoFrame *frame,
                               const UovoLayer *layer, double t)
{
  const UovoPoint *points = uovo_layer_points(layer);
  size_t length = uovo_layer_length(layer);
  size_t first = 0;
  double nearest = HUGE_VAL;
  for (size_t i = 0; i < length; i++)
    if (fabs(points[i].t - t) < nearest) {
      nearest = fabs(points[i].t - t);
      first = i;
    }
  size_t end = first;
  while (end < length && (points[end].t == points[first].t || isnan(points[end].t)))
    end++;
  if (end > first)
    uovo_paint_layer(painter, frame, layer, points + first, end - first);
}

void uovo_layout_draw_time(const UovoLayout *layout, cairo_t *cr, double t, double tail)
{
  const UovoPainter painter = {cr, layout, NULL};
  cairo_save(cr);
  cairo_new_path(cr);
  for (size_t p = 0; p < layout->n_panels; p++) {
    const UovoFrame *frame = &layout->panels[p].frame;
    if (frame->plot->x.time)
      draw_cursor(&painter, frame, t);
    for (size_t l = 0; l < frame->plot->layers->len; l++)
      if (uovo_plot_layer(frame->plot, l)->flags & UOVO_LAYER_FRAMES)
        draw_nearest_frame(&painter, frame, uovo_plot_layer(frame->plot, l), t);
  }

  for (int heads = 0; heads < 2; heads++)
    for (size_t i = 0; i < layout->stretches->len; i++) {
      const UovoStretch *stretch = &g_array_index(layout->stretches, UovoStretch, i);
      if (covers(stretch, t) && heads)
        draw_head(&painter, stretch, t);
      else if (covers(stretch, t) && !stretch->frame->plot->x.time && isfinite(tail))
        draw_tail(&painter, stretch, t, tail);
    }
  cairo_restore(cr);
}
