#include "plot/scale.h"

#include <float.h>
#include <glib.h>
#include <math.h>

static double straighten(const UovoScale *scale, double value)
{
  return scale->log ? log(value) : value;
}

double uovo_scale_to_pixel(const UovoScale *scale, double value)
{
  double low = straighten(scale, scale->range[0]);
  double fraction = (straighten(scale, value) - low) / (straighten(scale, scale->range[1]) - low);
  return scale->pixels[0] + fraction * (scale->pixels[1] - scale->pixels[0]);
}

double uovo_scale_to_value(const UovoScale *scale, double pixel)
{
  double low = straighten(scale, scale->range[0]);
  double fraction = (pixel - scale->pixels[0]) / (scale->pixels[1] - scale->pixels[0]);
  double value = low + fraction * (straighten(scale, scale->range[1]) - low);
  return scale->log ? exp(value) : value;
}

bool uovo_scale_is_sound(const UovoScale *scale)
{
  double size = fmax(fabs(scale->range[0]), fabs(scale->range[1]));
  double span = scale->range[1] - scale->range[0];
  if (scale->log)
    return scale->range[0] >= 1e-305 && size <= 1e305 && span >= 1e-10 * size;
  return size <= 1e305 && span >= fmax(16 * DBL_EPSILON * size, 1e-300);
}

static UovoScale show_pixels(const UovoScale *scale, double from, double to)
{
  UovoScale moved = *scale;
  moved.range[0] = uovo_scale_to_value(scale, from);
  moved.range[1] = uovo_scale_to_value(scale, to);
  return uovo_scale_is_sound(&moved) ? moved : *scale;
}

UovoScale uovo_scale_pan(const UovoScale *scale, double pixels)
{
  return show_pixels(scale, scale->pixels[0] - pixels, scale->pixels[1] - pixels);
}

UovoScale uovo_scale_zoom(const UovoScale *scale, double pixel, double factor)
{
  return show_pixels(scale, pixel + (scale->pixels[0] - pixel) / factor,
                     pixel + (scale->pixels[1] - pixel) / factor);
}

int uovo_scale_digits(const UovoScale *scale, double value)
{
  double span = straighten(scale, scale->range[1]) - straighten(scale, scale->range[0]);
  double pixel = span / fabs(scale->pixels[1] - scale->pixels[0]);
  double digits = ceil(log10((scale->log ? 1 : fabs(value)) / pixel)) + 1;
  return (int)fmin(fmax(digits, 3), 17);
}
