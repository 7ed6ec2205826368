/* How the positions of a slider, from 0 to 1, stand for the values of a parameter. */
#pragma once

#include "problem/problem.h"

typedef struct {
  double min;
  double max;
  bool logarithmic;
} UovoSliderRange;

/* Logarithmic for a positive range of three decades or more, and for an unbounded parameter that is
 * tiny, huge, or named like epsilon. */
UovoSliderRange uovo_slider_range_for(const UovoParameter *parameter, double value);

/* A value outside the range is at its nearer end. */
double uovo_slider_range_position(const UovoSliderRange *range, double value);

/* The value at @position with no more digits than the slider can tell apart; the ends are exact. */
char *uovo_slider_range_text(const UovoSliderRange *range, double position);
