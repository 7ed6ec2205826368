#include "plot/render.h"

#include "plot/paint.h"
#include "plot/stroke.h"

#include <math.h>

/* Axes are drawn as thin rectangles on whole device pixels, which are sharp and quick to fill. */
typedef struct {
  cairo_t *cr;
  double pixel;
  double thickness;
} Ruler;

static Ruler ruler_new(const UovoPainter *painter)
{
  double pixel = uovo_stroke_pixel(painter->cr);
  double thickness = fmax(1, round(0.55 * painter->layout->line_width / pixel)) * pixel;
  return (Ruler){painter->cr, pixel, thickness};
}

static double snap(const Ruler *ruler, double middle)
{
  return round((middle - ruler->thickness / 2) / ruler->pixel) * ruler->pixel;
}

/* A line at @place on one axis, which runs between @from and @to on the other. */
static void rule(const Ruler *ruler, bool vertical, double place, double from, double to)
{
  double start = snap(ruler, fmin(from, to));
  double length = snap(ruler, fmax(from, to)) - start + ruler->thickness;
  if (vertical)
    cairo_rectangle(ruler->cr, snap(ruler, place), start, ruler->thickness, length);
  else
    cairo_rectangle(ruler->cr, start, snap(ruler, place), length, ruler->thickness);
}

/* Lines at the ticks from @from to @to; those at minor ticks go only the fraction @minor. */
static void rule_ticks(const Ruler *ruler, const UovoTicks *ticks, const UovoScale *scale,
                       bool vertical, double from, double to, double minor)
{
  for (size_t i = 0; ticks->ticks && i < ticks->ticks->len; i++) {
    const UovoTick *tick = &g_array_index(ticks->ticks, UovoTick, i);
    if (tick->label || minor > 0)
      rule(ruler, vertical, uovo_scale_to_pixel(scale, tick->value), from,
           tick->label ? to : from + minor * (to - from));
  }
}

static void draw_grid(const UovoPainter *painter, const UovoPanel *panel)
{
  const UovoFrame *frame = &panel->frame;
  Ruler ruler = ruler_new(painter);
  rule_ticks(&ruler, &panel->x_ticks, &frame->x, true, frame->y.pixels[0], frame->y.pixels[1], 0);
  rule_ticks(&ruler, &panel->y_ticks, &frame->y, false, frame->x.pixels[0], frame->x.pixels[1], 0);
  uovo_paint_set_ink(painter, UOVO_INK(FAINT), 0.4);
  cairo_fill(painter->cr);
}

static void draw_axes(const UovoPainter *painter, const UovoPanel *panel)
{
  const UovoFrame *frame = &panel->frame;
  if (!panel->x_ticks.ticks && !panel->y_ticks.ticks)
    return;
  const double *x = frame->x.pixels;
  const double *y = frame->y.pixels;
  double length = 0.3 * painter->layout->em;
  Ruler ruler = ruler_new(painter);
  for (size_t end = 0; end < 2; end++) {
    rule(&ruler, true, x[end], y[0], y[1]);
    rule(&ruler, false, y[end], x[0], x[1]);
  }
  rule_ticks(&ruler, &panel->x_ticks, &frame->x, true, y[0], y[0] + length, 0.55);
  rule_ticks(&ruler, &panel->y_ticks, &frame->y, false, x[0], x[0] - length, 0.55);
  uovo_paint_set_ink(painter, UOVO_INK(MUTED), 1);
  cairo_fill(painter->cr);
}

static void draw_layers(const UovoPainter *painter, const UovoFrame *frame, bool handles)
{
  for (size_t i = 0; i < frame->plot->layers->len; i++) {
    const UovoLayer *layer = uovo_plot_layer(frame->plot, i);
    if (g_cancellable_is_cancelled(painter->cancellable))
      return;
    if ((layer->kind == UOVO_LAYER_HANDLE) == handles && !(layer->flags & UOVO_LAYER_FRAMES))
      uovo_paint_layer(painter, frame, layer, uovo_layer_points(layer), uovo_layer_length(layer));
  }
}

/* A sample is the layer itself, painted in a tiny plot whose axes run from 0 to 1. */
static void draw_sample(const UovoPainter *painter, UovoBox box, const UovoLayer *layer)
{
  static const UovoPoint line[] = {{0, 0.5, 0}, {1, 0.5, 0}};
  static const UovoPoint patch[] = {{0.1, 0.2, 0}, {0.9, 0.2, 0}, {0.9, 0.8, 0}, {0.1, 0.8, 0}};
  static const UovoPoint middle[] = {{0.5, 0.5, 0}, {1, 0, 0}};
  const UovoFrame frame = {.box = box,
                           .x = {{0, 1}, {box.x, box.x + box.width}, false},
                           .y = {{0, 1}, {box.y + box.height, box.y}, false}};
  UovoLayer sample = *layer;

  if (layer->kind == UOVO_LAYER_FILL) {
    uovo_paint_layer(painter, &frame, &sample, patch, G_N_ELEMENTS(patch));
  } else if (layer->kind == UOVO_LAYER_LINE) {
    sample.marker = UOVO_MARKER_NONE;
    uovo_paint_layer(painter, &frame, &sample, line, G_N_ELEMENTS(line));
    if (layer->marker != UOVO_MARKER_NONE)
      uovo_paint_markers(painter, &frame, layer, middle, 1);
  } else {
    if (layer->marker == UOVO_MARKER_SPECK)
      sample.marker = UOVO_MARKER_DOT;
    uovo_paint_layer(painter, &frame, &sample, middle, layer->kind == UOVO_LAYER_ARROWS ? 2 : 1);
  }
}

/* An entry shows the first layer of each kind that has its label. */
static void draw_swatch(const UovoPainter *painter, const UovoSwatch *swatch)
{
  if (!swatch->label) {
    draw_sample(painter, swatch->box, &(UovoLayer){.kind = UOVO_LAYER_LINE, .ink = swatch->ink});
    return;
  }
  unsigned kinds = 0;
  for (size_t p = 0; p < painter->layout->n_panels; p++) {
    const UovoPlot *plot = painter->layout->panels[p].frame.plot;
    for (size_t l = 0; !plot->no_legend && l < plot->layers->len; l++) {
      const UovoLayer *layer = uovo_plot_layer(plot, l);
      if (uovo_layer_is_in_legend(layer) && !(kinds & 1U << layer->kind) &&
          g_str_equal(layer->label, swatch->label)) {
        kinds |= 1U << layer->kind;
        draw_sample(painter, swatch->box, layer);
      }
    }
  }
}

bool uovo_layout_draw(const UovoLayout *layout, cairo_t *cr, GCancellable *cancellable)
{
  const UovoPainter painter = {cr, layout, cancellable};
  g_autoptr(UovoTypesetter) typesetter = uovo_typesetter_new(layout->theme);
  cairo_save(cr);
  cairo_new_path(cr);
  if (!(layout->theme & UOVO_THEME_TRANSPARENT)) {
    uovo_paint_set_ink(&painter, UOVO_INK(BACKGROUND), 1);
    cairo_rectangle(cr, 0, 0, layout->width, layout->height);
    cairo_fill(cr);
  }

  for (size_t i = 0; i < layout->n_panels; i++) {
    const UovoPanel *panel = &layout->panels[i];
    draw_grid(&painter, panel);
    draw_axes(&painter, panel);
    draw_layers(&painter, &panel->frame, false);
    if (!(layout->theme & UOVO_THEME_BARE))
      uovo_paint_annotations(&painter, typesetter, &panel->frame);
    draw_layers(&painter, &panel->frame, true);
  }
  for (size_t i = 0; i < layout->swatches->len; i++)
    draw_swatch(&painter, &g_array_index(layout->swatches, UovoSwatch, i));
  for (size_t i = 0; i < layout->texts->len; i++)
    uovo_typesetter_draw(typesetter, cr, &g_array_index(layout->texts, UovoText, i));
  if (layout->message.label) {
    if (layout->n_panels > 0)
      uovo_paint_backing(&painter, uovo_box_grow(layout->message.box, 0.4 * layout->em));
    uovo_typesetter_draw(typesetter, cr, &layout->message);
  }
  cairo_restore(cr);
  return !g_cancellable_is_cancelled(cancellable);
}

cairo_surface_t *uovo_layout_render(const UovoLayout *layout, double scale,
                                    GCancellable *cancellable)
{
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)ceil(layout->width * scale), (int)ceil(layout->height * scale));
  cairo_surface_set_device_scale(surface, scale, scale);
  cairo_t *cr = cairo_create(surface);
  bool finished = uovo_layout_draw(layout, cr, cancellable);
  cairo_destroy(cr);
  cairo_surface_flush(surface);
  if (!finished)
    g_clear_pointer(&surface, cairo_surface_destroy);
  return surface;
}
