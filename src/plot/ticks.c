#include "plot/ticks.h"

#include "plot/label.h"

#include <math.h>

enum {
  MAX_DIGITS = 6, /* numbers that need more are shown as differences from an offset */
};

static void tick_clear(gpointer data)
{
  UovoTick *tick = data;
  g_free(tick->label);
}

/* Takes @label. */
static void add(UovoTicks *ticks, double value, char *label)
{
  UovoTick tick = {.value = value};
  tick.label = label;
  g_array_append_val(ticks->ticks, tick);
}

static int decade_of(double value)
{
  return (int)floor(log10(value) + 1e-9);
}

/* The smallest of 1, 2 and 5 times a power of ten that is at least @least. */
static double round_step(double least)
{
  double power = pow(10, decade_of(least));
  double leading = least / power - 1e-9;
  return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

/* All numbers on an axis have the same form: with powers of ten, or with equally many decimals. */
static char *format_tick(double value, double step, double size)
{
  if (fabs(value) < step / 2)
    return g_strdup("0");

  char format[16];
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  const char *sign = value < 0 ? "−" : "";
  int power = size < 1e-3 || size > 2e5 ? decade_of(fabs(value)) : 0;
  g_snprintf(format, sizeof format, "%%.%df", MAX(0, power - decade_of(step)));
  g_ascii_formatd(text, sizeof text, power == 0 ? format : "%.7g", fabs(value) / pow(10, power));
  if (power == 0)
    return g_strconcat(sign, text, NULL);
  return g_strdup_printf("%s$%s×10^{%d}$", sign, text, power);
}

/* The number in the range that has the fewest digits. */
static double roundest(const double range[2])
{
  for (int power = decade_of(fmax(fabs(range[0]), fabs(range[1])));; power--) {
    double unit = pow(10, power);
    double candidate = ceil(range[0] / unit) * unit;
    if (candidate <= range[1] || unit < (range[1] - range[0]) / 10)
      return candidate;
  }
}

static void choose_linear(UovoTicks *ticks, const UovoScale *scale, double intervals, bool integer)
{
  const double *range = scale->range;
  double step = round_step((range[1] - range[0]) / intervals);
  /* One number alone gives no scale. */
  if (floor(range[1] / step) - ceil(range[0] / step) < 1 && intervals >= 1.5)
    step = round_step(step / 2.6);
  if (integer)
    step = fmax(step, 1);

  double offset = 0;
  if (decade_of(fmax(fabs(range[0]), fabs(range[1]))) - decade_of(step) >= MAX_DIGITS) {
    offset = roundest(range);
    g_autofree char *number = uovo_label_number(fabs(offset), 15);
    ticks->offset = g_strdup_printf("%s %s", offset > 0 ? "−" : "+", number);
  }

  double low = range[0] - offset;
  double high = range[1] - offset;
  gint64 last = (gint64)floor(high / step + 1e-9);
  for (gint64 i = (gint64)ceil(low / step - 1e-9); i <= last; i++)
    add(ticks, offset + (double)i * step,
        format_tick((double)i * step, step, fmax(fabs(low), fabs(high))));
}

static bool shows(const UovoScale *scale, double value)
{
  return value >= scale->range[0] * (1 - 1e-9) && value <= scale->range[1] * (1 + 1e-9);
}

static int decade_stride(double least)
{
  return least > 2 && least <= 4 ? (int)ceil(least) : (int)round_step(fmax(least, 1));
}

static char *format_log_tick(int digit, int power, bool plain)
{
  if (plain)
    return uovo_label_number(digit * pow(10, power), 1);
  return digit == 1 ? g_strdup_printf("$10^{%d}$", power)
                    : g_strdup_printf("$%d×10^{%d}$", digit, power);
}

static void choose_log(UovoTicks *ticks, const UovoScale *scale, double pixels, double spacing)
{
  double decades = log10(scale->range[1]) - log10(scale->range[0]);
  double decade_pixels = pixels / decades;
  int stride = decade_stride(spacing / decade_pixels);
  bool between = decades < 2.3 && decade_pixels * log10(2) >= 0.6 * spacing;
  bool plain = between && scale->range[0] > 5e-4 && scale->range[1] < 1e5;

  for (int power = decade_of(scale->range[0]); power <= decade_of(scale->range[1]); power++)
    for (int digit = 1; digit <= (stride == 1 && decade_pixels >= 36 ? 9 : 1); digit++) {
      double value = digit * pow(10, power);
      bool major = digit == 1 ? power % stride == 0 : between && (digit == 2 || digit == 5);
      if (shows(scale, value) && (major || decade_pixels >= 5))
        add(ticks, value, major ? format_log_tick(digit, power, plain) : NULL);
    }
}

void uovo_ticks_choose(UovoTicks *ticks, const UovoScale *scale, double spacing, bool integer)
{
  double pixels = fmax(fabs(scale->pixels[1] - scale->pixels[0]), 1);
  uovo_ticks_clear(ticks);
  ticks->ticks = g_array_new(FALSE, FALSE, sizeof(UovoTick));
  g_array_set_clear_func(ticks->ticks, tick_clear);

  if (scale->log && scale->range[1] > 6 * scale->range[0])
    choose_log(ticks, scale, pixels, spacing);
  else if (scale->log)
    choose_linear(ticks, scale, pixels / spacing * sqrt(scale->range[0] / scale->range[1]),
                  integer);
  else
    choose_linear(ticks, scale, pixels / spacing, integer);
}

void uovo_ticks_clear(UovoTicks *ticks)
{
  g_clear_pointer(&ticks->ticks, g_array_unref);
  g_clear_pointer(&ticks->offset, g_free);
}
