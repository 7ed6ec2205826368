/* Round places on an axis, and their numbers. */
#pragma once

#include "plot/scale.h"

#include <glib.h>

typedef struct {
  double value;
  char *label; /* NULL for a minor tick */
} UovoTick;

typedef struct {
  GArray *ticks; /* of UovoTick, rising */
  char *offset;  /* where the range is too narrow for its size: "− 1.5", for the axis label */
} UovoTicks;

/* Replaces @ticks, which start as zeros, by ones whose numbers are at least @spacing pixels apart.
 */
void uovo_ticks_choose(UovoTicks *ticks, const UovoScale *scale, double spacing, bool integer);
void uovo_ticks_clear(UovoTicks *ticks);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoTicks, uovo_ticks_clear)
