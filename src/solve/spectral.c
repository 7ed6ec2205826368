/* Steps chosen from the decay of the Legendre coefficients of f, which need no second solve.
 *
 * A step of HBVM(k,s) drops the coefficients from gamma_s on. Its error is about h gamma_s rho_s,
 * where rho_j are the coefficients of the variational equation's solution. Either those decay as
 * the gamma_j do, and the error is h gamma_2s; or they belong to a faster mode, exp(speed c), which
 * the solution hardly shows. The larger of the two errors counts.
 */
#include "config.h"

#include "solve/controller.h"
#include "solve/implicit.h"
#include "solve/strategies.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double SAFETY = 0.8;

static double whole_power(double base, size_t exponent)
{
  double power = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1)
      power *= base;
    base *= base;
  }
  return power;
}

/* Symmetry can make every other coefficient vanish, so each also answers for the one before. */
static double envelope(const UovoSpectrum *spectrum, size_t j, double decay)
{
  return MAX(spectrum->sizes[j], decay * spectrum->sizes[j - 1]);
}

/* The factor from one coefficient to the next, at their tail. */
static double tail_decay(const UovoSpectrum *spectrum, size_t last)
{
  const double *sizes = spectrum->sizes;
  size_t span = last >= 5 ? 4 : 2;
  double tail = sizes[last] + sizes[last - 1];
  double head = sizes[last - span] + (last > span ? sizes[last - span - 1] : 0);
  double decay = last > span ? sqrt(tail / head) : sqrt(sizes[last] / head);
  if (span == 4)
    decay = MAX(sqrt(decay), 0.7 * sqrt(tail / (sizes[last - 2] + sizes[last - 3])));
  return decay < 1 ? decay : 1;
}

/* About coefficient s of exp(speed c). */
static double mode_coefficient(size_t s, double speed)
{
  double power = sqrt((double)(2 * s + 1));
  double divisor = 1;
  for (size_t j = 1; j <= s; j++) {
    power *= speed;
    divisor *= (double)(s + j);
  }
  return power < divisor ? power / divisor : 1;
}

static double error_ratio(const UovoSpectrum *spectrum, size_t s, double speed, double dense_weight)
{
  /* Coefficients that have sunk into round-off say nothing about the decay. */
  size_t last = spectrum->n_terms - 1;
  while (last > 2 && spectrum->sizes[last] + spectrum->sizes[last - 1] <= 8 * spectrum->noise)
    last--;
  double decay = tail_decay(spectrum, last);
  double tail = envelope(spectrum, last, decay);

  double dropped = s <= last ? envelope(spectrum, s, decay) : tail * whole_power(decay, s - last);
  double own =
      2 * s <= last ? envelope(spectrum, 2 * s, decay) : tail * whole_power(decay, 2 * s - last);
  if (last + 1 < spectrum->n_terms)
    own = MIN(own, 0.01 * spectrum->noise);
  double between = dense_weight / (double)(2 * s + 1);
  double mode = mode_coefficient(s, speed);
  return MAX(own, dropped * MAX(mode, between));
}

static UovoStepStatus attempt(UovoController *controller, double t, double h,
                              UovoErrorMeasure *measure)
{
  UovoStepper *stepper = controller->stepper;
  UovoStepStatus status = stepper->functions->step(stepper, t, h, controller->march.y);
  if (status != UOVO_STEP_OK)
    return status;

  double *scales = controller->error;
  for (size_t i = 0; i < stepper->n_states; i++)
    scales[i] = uovo_controller_scale(controller, i, stepper->increments[i]);
  UovoSpectrum spectrum;
  UovoStages *stages = uovo_implicit_stages(stepper);
  uovo_stages_spectrum(stages, scales, &spectrum);
  measure->ratio = error_ratio(&spectrum, stepper->n_terms, uovo_stages_speed(stages),
                               uovo_dense_error_weight(controller->rtol));
  measure->power = (double)(2 * stepper->n_terms + 1);
  return UOVO_STEP_OK;
}

bool uovo_controller_use_spectrum(UovoController *controller, UovoStepper *stepper)
{
  if (!uovo_implicit_stages(stepper))
    return false;
  uovo_controller_use(controller, stepper, attempt, SAFETY, 0);
  return true;
}

static void march_spectral(UovoSolver *solver, UovoStepper *stepper)
{
  g_auto(UovoController) controller = {0};
  if (!uovo_controller_start(&controller, solver))
    return;
  if (!uovo_controller_use_spectrum(&controller, stepper)) {
    uovo_solver_note(solver,
                     _("The steps are adaptive instead: spectral steps allow no projection."));
    uovo_controller_use_estimate(&controller, stepper);
  }
  while (uovo_controller_advance(&controller))
    continue;
}

const UovoStrategy uovo_strategy_spectral = {
    .name = "spectral",
    .label = N_("Spectral"),
    .help = N_("Steps from the decay of the Legendre coefficients; fastest with a high order"),
    .uses_tolerance = true,
    .march = march_spectral,
};
