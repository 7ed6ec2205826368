/* A method that tells coordinates from momenta has no stability function, so it is tried on the
 * harmonic oscillator instead. */
#include "config.h"

#include "analysis/method-card-private.h"

#include "analysis/probe.h"
#include "solve/strategies.h"

#include <math.h>

/* Whether the matrix of one step has no eigenvalue outside the unit circle. */
static bool is_stable(const UovoModel *oscillator, const UovoRunSpec *spec, double h)
{
  double columns[2][2] = {{1, 0}, {0, 1}};
  for (size_t j = 0; j < 2; j++) {
    g_autoptr(UovoModel) model = uovo_model_restart(oscillator, 0, h, columns[j]);
    g_autoptr(UovoRun) run = uovo_solve(model, spec, NULL);
    if (run->status != UOVO_RUN_DONE)
      return false;
    for (size_t i = 0; i < 2; i++)
      columns[j][i] = uovo_trajectory_y(run->trajectory, 1)[i];
  }
  double determinant = columns[0][0] * columns[1][1] - columns[0][1] * columns[1][0];
  return determinant <= 1 + 1e-9 && fabs(columns[0][0] + columns[1][1]) <= 1 + determinant + 1e-9;
}

double uovo_method_card_oscillator_limit(const UovoMethodSpec *method)
{
  g_autoptr(UovoProblem) problem =
      uovo_problem_parse("H(q, p) = (p^2 + q^2)/2\nq(0) = 1\np(0) = 0", NULL);
  g_autoptr(UovoModel) oscillator = uovo_model_new(problem, NULL, NULL);
  UovoRunSpec spec = uovo_probe_spec(oscillator, 1e-12, 1e-12);
  spec.method = *method;
  spec.strategy = &uovo_strategy_fixed;
  spec.steps = 1;

  double stable = 0;
  double unstable = 16;
  if (is_stable(oscillator, &spec, unstable))
    return NAN;
  while (unstable - stable > 1e-6) {
    double h = (stable + unstable) / 2;
    *(is_stable(oscillator, &spec, h) ? &stable : &unstable) = h;
  }
  return stable;
}
