#include "plot/range.h"

#include "plot/scale.h"

#include <math.h>

static const double largest = 1e300;
static const double margin = 0.05;
static const double wide_margin = 0.25;

typedef struct {
  double low;
  double high;
  double floor; /* values must lie above it: 0 on a log axis */
} Extent;

static Extent extent_new(const UovoAxis *axis)
{
  return (Extent){HUGE_VAL, -HUGE_VAL, axis->log ? 0 : -HUGE_VAL};
}

static inline void extend(Extent *extent, double value)
{
  if (value > extent->floor && value < HUGE_VAL) {
    extent->low = MIN(extent->low, value);
    extent->high = MAX(extent->high, value);
  }
}

static bool is_empty(const Extent *extent)
{
  return extent->low > extent->high;
}

/* Layers that are kept out of the range count after all where there is nothing else. */
static bool counts(const UovoLayer *layer, bool last_resort)
{
  if (layer->kind == UOVO_LAYER_GUIDE)
    return false;
  return last_resort || !(layer->kind == UOVO_LAYER_ARROWS || (layer->flags & UOVO_LAYER_NO_RANGE));
}

static size_t point_stride(const UovoLayer *layer)
{
  return layer->kind == UOVO_LAYER_ARROWS ? 2 : 1;
}

static size_t counted_length(const UovoLayer *layer)
{
  size_t length = uovo_layer_length(layer);
  return layer->range_length > 0 ? MIN(layer->range_length, length) : length;
}

static void extend_x(Extent *extent, const UovoPlot *plot, bool last_resort)
{
  for (size_t l = 0; l < plot->layers->len; l++) {
    const UovoLayer *layer = uovo_plot_layer(plot, l);
    if (!counts(layer, last_resort))
      continue;
    const UovoPoint *points = uovo_layer_points(layer);
    size_t length = plot->x.time ? uovo_layer_length(layer) : counted_length(layer);
    for (size_t i = 0, stride = point_stride(layer); i < length; i += stride)
      extend(extent, points[i].x);
  }
}

static void extend_y(Extent *extent, const UovoPlot *plot, const double x[2], bool last_resort)
{
  for (size_t l = 0; l < plot->layers->len; l++) {
    const UovoLayer *layer = uovo_plot_layer(plot, l);
    if (!counts(layer, last_resort))
      continue;
    const UovoPoint *points = uovo_layer_points(layer);
    size_t length = last_resort ? uovo_layer_length(layer) : counted_length(layer);
    bool joined = layer->kind == UOVO_LAYER_LINE && plot->x.fixed;
    for (size_t i = 0, stride = point_stride(layer); i < length; i += stride) {
      /* A line that leaves the plot counts up to its first point outside. */
      double left = points[i].x;
      double right = points[i].x;
      if (joined) {
        double before = points[i > 0 ? i - 1 : i].x;
        double after = points[i + 1 < length ? i + 1 : i].x;
        left = fmin(left, fmin(before, after));
        right = fmax(right, fmax(before, after));
      }
      if (!(right < x[0] || left > x[1]))
        extend(extent, points[i].y);
    }
  }
}

static bool take_fixed(const UovoAxis *axis, double range[2])
{
  UovoScale scale = {.range = {axis->range[0], axis->range[1]}, .log = axis->log};
  range[0] = axis->range[0];
  range[1] = axis->range[1];
  return axis->fixed && uovo_scale_is_sound(&scale);
}

static void settle_log(const UovoAxis *axis, Extent extent, double padding, double range[2])
{
  double low = is_empty(&extent) ? 0 : fmin(fmax(log10(extent.low), -299), 299);
  double high = is_empty(&extent) ? 0 : fmin(fmax(log10(extent.high), -299), 299);
  high = fmax(fmax(high, log10(axis->least_top)), low + axis->least_decades);
  double extra = high - low < 1e-6 ? 1 : padding * (high - low);
  range[0] = fmax(pow(10, low - extra), 1 / largest);
  range[1] = fmin(pow(10, high + extra), largest);
}

static void settle(const UovoAxis *axis, Extent extent, double range[2])
{
  double padding = axis->time ? 0 : axis->roomy ? wide_margin : margin;
  if (axis->log) {
    settle_log(axis, extent, padding, range);
    return;
  }

  if (is_empty(&extent))
    extent = (Extent){0, 1, extent.floor};
  if (axis->with_zero)
    extend(&extent, 0);
  double low = CLAMP(extent.low, -largest, largest);
  double high = CLAMP(extent.high, -largest, largest);
  double size = fmax(fabs(low), fabs(high));

  double extra = fmax(padding * (high - low), 2e-14 * size - (high - low));
  if (high - low < 1 / largest * 10)
    extra = size < 1e-290 ? 1 : size / 10;
  range[0] = axis->with_zero && !axis->roomy && low == 0 && high > 0 ? 0 : low - extra;
  range[1] = high + extra;
}

void uovo_range_find_x(UovoPlot *const *plots, size_t count, double range[2])
{
  const UovoAxis *axis = &plots[0]->x;
  if (take_fixed(axis, range))
    return;
  Extent extent = extent_new(axis);
  for (int last_resort = 0; last_resort < 2 && is_empty(&extent); last_resort++)
    for (size_t i = 0; i < count; i++)
      extend_x(&extent, plots[i], last_resort);
  settle(axis, extent, range);
}

void uovo_range_find_y(const UovoPlot *plot, const double x_range[2], double range[2])
{
  if (take_fixed(&plot->y, range))
    return;
  /* Rounding in the range must not lose the points at its very ends. */
  const double x[2] = {x_range[0] - 1e-13 * fabs(x_range[0]),
                       x_range[1] + 1e-13 * fabs(x_range[1])};
  Extent extent = extent_new(&plot->y);
  for (int last_resort = 0; last_resort < 2 && is_empty(&extent); last_resort++)
    extend_y(&extent, plot, x, last_resort);
  settle(&plot->y, extent, range);
}
