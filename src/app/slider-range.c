#include "app/slider-range.h"

#include "problem/group.h"

#include <float.h>
#include <math.h>

static const double WIDE_RATIO = 999;
static const double SMALL = 0.01;
static const double LARGE = 1000;
static const double DECADES_AROUND = 2;
static const double FEWEST_STOPS = 200;

static bool is_epsilon(const char *name)
{
  static const char *const names[] = {"eps", "epsilon", "ε", "ϵ", NULL};
  return g_strv_contains(names, name);
}

UovoSliderRange uovo_slider_range_for(const UovoParameter *parameter, double value)
{
  bool by_decades = value < SMALL || value >= LARGE || is_epsilon(parameter->name);

  if (!parameter->has_range && value > 1e-300 && value < 1e300 && by_decades) {
    double decade = round(log10(value));
    return (UovoSliderRange){pow(10, decade - DECADES_AROUND), pow(10, decade + DECADES_AROUND),
                             true};
  }

  UovoSliderRange range = {fmin(parameter->min, parameter->max),
                           fmax(parameter->min, parameter->max), false};
  range.logarithmic = (range.min > 0 && range.max >= WIDE_RATIO * range.min) ||
                      (range.max < 0 && range.min <= WIDE_RATIO * range.max);
  return range;
}

static double stretch(const UovoSliderRange *range, double value)
{
  return range->logarithmic ? log(fabs(value)) : value / 2; /* halves cannot overflow */
}

double uovo_slider_range_position(const UovoSliderRange *range, double value)
{
  if (!(value > range->min))
    return 0;
  if (value >= range->max)
    return 1;
  double start = stretch(range, range->min);
  return (stretch(range, value) - start) / (stretch(range, range->max) - start);
}

static double round_to_digits(double value, int digits)
{
  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_snprintf(format, sizeof format, "%%.%dg", CLAMP(digits, 1, DBL_DECIMAL_DIG));
  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
}

static double value_at(const UovoSliderRange *range, double position)
{
  double mean = (1 - position) * stretch(range, range->min) + position * stretch(range, range->max);
  if (range->logarithmic)
    return round_to_digits(copysign(exp(mean), range->min), 2);

  double last_place = floor(log10(range->max / FEWEST_STOPS - range->min / FEWEST_STOPS));
  double unit = pow(10, last_place);
  double value = round(2 * mean / unit) * unit;
  if (value == 0 || !isfinite(value))
    return 0;
  return round_to_digits(value, (int)(floor(log10(fabs(value))) - last_place) + 2);
}

char *uovo_slider_range_text(const UovoSliderRange *range, double position)
{
  double value = position <= 0   ? range->min
                 : position >= 1 ? range->max
                                 : value_at(range, position);
  return uovo_number_to_text(CLAMP(value, range->min, range->max));
}
