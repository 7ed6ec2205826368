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

void uovo_layer_append_many(UovoLayer *layer, size_t count, const double *x, const double *y,
                            const double *t)
{
  size_t first = uovo_layer_length(layer);
  g_array_set_size(layer->points, (guint)(first + count));
  for (size_t i = 0; i < count; i++)
    g_array_index(layer->points, UovoPoint, first + i) =
        (UovoPoint){x[i], y[i], t ? t[i] : (double)NAN};
}

void uovo_layer_break(UovoLayer *layer)
{
  size_t length = uovo_layer_length(layer);
  if (length > 0 && !isnan(uovo_layer_points(layer)[length - 1].x))
    uovo_layer_append(layer, (double)NAN, (double)NAN);
}

void uovo_layer_append_band(UovoLayer *layer, size_t count, const double *x, const double *low,
                            const double *high)
{
  uovo_layer_break(layer);
  uovo_layer_append_many(layer, count, x, low, NULL);
  for (size_t i = count; i-- > 0;)
    uovo_layer_append(layer, x[i], high[i]);
  uovo_layer_break(layer);
}

void uovo_layer_append_box(UovoLayer *layer, double x0, double y0, double x1, double y1)
{
  uovo_layer_append_band(layer, 2, (double[]){x0, x1}, (double[]){y0, y0}, (double[]){y1, y1});
}

void uovo_layer_append_arrow(UovoLayer *layer, double x, double y, double dx, double dy)
{
  uovo_layer_append(layer, x, y);
  uovo_layer_append(layer, dx, dy);
}
