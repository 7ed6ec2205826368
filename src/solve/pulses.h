/* Smooth pulses in the forcing that are so narrow that steps could pass over them unawares. */
#pragma once

#include "problem/model.h"

/* All zeros is none. */
typedef struct {
  GArray *times; /* from t0 towards t1 */
  guint next;
  double shortest_step;
} UovoPulses;

/* Samples f at the initial states along the interval, so it finds pulses down to about 1/10,000 of
 * its length. */
void uovo_pulses_find(UovoPulses *pulses, const UovoModel *model);
void uovo_pulses_clear(UovoPulses *pulses);

/* The longest step from @t that cannot miss one. Calls must follow the direction of the run. */
double uovo_pulses_longest_step(UovoPulses *pulses, double t);
