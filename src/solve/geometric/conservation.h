/* Whether the equations really conserve what a method is asked to keep. An energy that is only
 * there to be watched, as beside a damped oscillator, must not be forced to stay in silence. */
#pragma once

#include "problem/model.h"

typedef struct {
  UovoEvaluator *f;
  UovoEvaluator *invariants;
  UovoEvaluator *gradients;
} UovoConservation;

void uovo_conservation_init(UovoConservation *conservation, const UovoModel *model);
void uovo_conservation_clear(UovoConservation *conservation);

/* Whether invariant @index is constant along the solution through (@t, @y). @h is a step length. */
bool uovo_conservation_holds(UovoConservation *conservation, size_t index, double t, double h,
                             const double *y);
