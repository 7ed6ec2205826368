#include "solve/geometric/conservation.h"

#include <float.h>
#include <math.h>

void uovo_conservation_init(UovoConservation *conservation, const UovoModel *model)
{
  conservation->f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  conservation->invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 1);
  conservation->gradients = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANT_GRADIENTS, 1);
}

void uovo_conservation_clear(UovoConservation *conservation)
{
  g_clear_pointer(&conservation->f, uovo_evaluator_free);
  g_clear_pointer(&conservation->invariants, uovo_evaluator_free);
  g_clear_pointer(&conservation->gradients, uovo_evaluator_free);
}

bool uovo_conservation_holds(UovoConservation *conservation, size_t index, double t, double h,
                             const double *y)
{
  size_t m = conservation->f->n_outputs;
  double dt = copysign(fmax(1e-4 * fabs(h), 4 * DBL_EPSILON * fabs(t)), h);
  double later = uovo_evaluator_at(conservation->invariants, t + dt, y)[index];
  double earlier = uovo_evaluator_at(conservation->invariants, t - dt, y)[index];
  const double *f = uovo_evaluator_at(conservation->f, t, y);
  const double *gradient = uovo_evaluator_at(conservation->gradients, t, y) + index * m;
  double rate = (later - earlier) / (2 * dt);
  /* Each term has the invariant's units, so the states' units do not matter. */
  double size = fabs(later);
  double flux = 0;
  double rounding_of_time = 4 * DBL_EPSILON * fabs(t / dt * rate);
  for (size_t i = 0; i < m; i++) {
    rate += gradient[i] * f[i];
    flux += fabs(gradient[i] * f[i]);
    size += fabs(gradient[i] * y[i]);
  }
  return fabs(rate) <= 1e-7 * flux + 1e-10 * size / fabs(h) + rounding_of_time;
}
