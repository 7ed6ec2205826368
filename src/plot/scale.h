/* Between the values of an axis and pixels. */
#pragma once

#include <stdbool.h>

typedef struct {
  double x;
  double y;
  double width;
  double height;
} UovoBox;

/* A plain value. */
typedef struct {
  double range[2];  /* what is shown, rising */
  double pixels[2]; /* where those two ends lie; for y, the first is the larger */
  bool log;
} UovoScale;

double uovo_scale_to_pixel(const UovoScale *scale, double value);
double uovo_scale_to_value(const UovoScale *scale, double pixel);

/* Whether doubles can tell enough places in the range apart, without overflow. */
bool uovo_scale_is_sound(const UovoScale *scale);

/* The scale after dragging the picture by @pixels, or magnifying it by @factor about @pixel. It
 * stays as it is where the new one would not be sound. */
UovoScale uovo_scale_pan(const UovoScale *scale, double pixels);
UovoScale uovo_scale_zoom(const UovoScale *scale, double pixel, double factor);

/* The significant digits of @value that one pixel resolves. */
int uovo_scale_digits(const UovoScale *scale, double value);
