/* The order that a sequence of errors shows. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* error = exp(intercept) h^slope, from point `first` to point `last`. */
typedef struct {
  size_t first;
  size_t last;
  double slope;
  double intercept;
} UovoSlope;

/* Fits the stretch with the shortest steps that is straight on log-log axes and stays well above
 * @noise. @h falls; errors may be NaN. False when the errors show no order. */
bool uovo_slope_fit(size_t count, const double *h, const double *errors, double noise,
                    UovoSlope *fit);
