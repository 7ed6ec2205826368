#include "solve/geometric/conservation.h"

#include "solve/arrays.h"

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
  double dt = 1e-4 * h;
  double later = uovo_evaluator_at(conservation->invariants, t + dt, y)[index];
  double earlier = uovo_evaluator_at(conservation->invariants, t - dt, y)[index];
  const double *f = uovo_evaluator_at(conservation->f, t, y);
  const double *gradient = uovo_evaluator_at(conservation->gradients, t, y) + index * m;
  double rate = (later - earlier) / (2 * dt);
  for (size_t i = 0; i < m; i++)
    rate += gradient[i] * f[i];
  double size = uovo_euclidean_length(gradient, m) * uovo_euclidean_length(f, m);
  return fabs(rate) <= 1e-7 * size + 1e-10 * fabs(later / h);
}
