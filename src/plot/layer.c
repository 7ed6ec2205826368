#include "plot/layer.h"

#include <math.h>

void uovo_layer_append_timed(UovoLayer *layer, double x, double y, double t)
{
  UovoPoint point = {x, y, t};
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
