/* A stretch of a problem on which errors can be measured at a bounded cost, and its true solution.
 * Immutable, so threads may share it. */
#pragma once

#include "solve/run.h"

typedef enum {
  UOVO_STRETCH_WHOLE,  /* the problem's interval, or the one that was asked for */
  UOVO_STRETCH_PERIOD, /* one period */
  UOVO_STRETCH_START,  /* the rest is too long, or too sensitive to have a true solution */
} UovoStretch;

typedef struct {
  UovoModel *model; /* on the stretch */
  UovoStretch stretch;
  UovoRun *reference;  /* NULL where `exact` holds to the end */
  double size;         /* the largest modulus of a state */
  double noise;        /* errors below this are those of the truth, or round-off */
  double energy_noise; /* the round-off of the first invariant */
} UovoYardstick;

/* @until ends the stretch, or is NaN to have it chosen. NULL with @error set when the true solution
 * cannot be found, or when cancelled. */
UovoYardstick *uovo_yardstick_new(UovoModel *model, double until, GCancellable *cancellable,
                                  GError **error);
void uovo_yardstick_free(UovoYardstick *yardstick);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoYardstick, uovo_yardstick_free)

/* The largest error in any state of @trajectory, over its mesh points or at its last. */
double uovo_yardstick_error(const UovoYardstick *yardstick, const UovoTrajectory *trajectory,
                            bool end_only);
