#include "plot/layer.h"

#include <math.h>

enum {
  LONG_LAYER = 4096,
};

/* realloc() copies while it holds its arena's lock. The window's thread, which frees the last
 * figure into that arena, would wait for as long as a long layer takes. */
static void make_room(UovoLayer *layer)
{
  GArray *points = g_array_sized_new(FALSE, FALSE, sizeof(UovoPoint), 2 * layer->points->len);
  g_array_append_vals(points, layer->points->data, layer->points->len);
  g_array_unref(layer->points);
  layer->points = points;
}

void uovo_layer_append_timed(UovoLayer *layer, double x, double y, double t)
{
  UovoPoint point = {x, y, t};
  guint length = layer->points->len;
  if (length >= LONG_LAYER && (length & (length - 1)) == 0)
    make_room(layer);
  g_array_append_val(layer->points, point);
}

void uovo_layer_append(UovoLayer *layer, double x, double y)
{
  uovo_layer_append_timed(layer, x, y, (double)NAN);
}

void uovo_layer_break(UovoLayer *layer)
{
  size_t length = uovo_layer_length(layer);
  if (length > 0 && !isnan(uovo_layer_points(layer)[length - 1].x))
    uovo_layer_append(layer, (double)NAN, (double)NAN);
}

void uovo_layer_append_box(UovoLayer *layer, double x0, double y0, double x1, double y1)
{
  uovo_layer_break(layer);
  uovo_layer_append(layer, x0, y0);
  uovo_layer_append(layer, x1, y0);
  uovo_layer_append(layer, x1, y1);
  uovo_layer_append(layer, x0, y1);
  uovo_layer_break(layer);
}

void uovo_layer_append_arrow(UovoLayer *layer, double x, double y, double dx, double dy)
{
  uovo_layer_append(layer, x, y);
  uovo_layer_append(layer, dx, dy);
}
