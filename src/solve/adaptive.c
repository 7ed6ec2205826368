/* Steps chosen from an estimate of the local error: the method's own, or two half steps. */
#include "config.h"

#include "solve/controller.h"
#include "solve/legendre.h"
#include "solve/strategies.h"
#include "solve/whole.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* As in Brugnano and Trigiante's Kepler experiment. */
static const double SAFETY = 0.7;

/* The larger of the two, or NaN if either is. */
static double worse(double a, double b)
{
  return b > a || isnan(b) ? b : a;
}

static UovoStepStatus attempt_estimated(UovoController *controller, double t, double h,
                                        UovoErrorMeasure *measure)
{
  UovoStepper *stepper = controller->stepper;
  const double *y = controller->march.y;
  UovoStepStatus status = stepper->functions->step(stepper, t, h, y);
  if (status == UOVO_STEP_OK)
    status = stepper->functions->estimate(stepper, t, h, y, controller->error);
  if (status != UOVO_STEP_OK)
    return status;

  const double *increment = stepper->increments + (stepper->n_intervals - 1) * stepper->n_states;
  measure->power = stepper->error_order + 1;
  double largest = 0;
  for (size_t i = 0; stepper->guards_small && i < stepper->n_states; i++)
    largest = MAX(largest, uovo_controller_size(controller, i, increment[i]));
  for (size_t i = 0; i < stepper->n_states; i++) {
    double size = uovo_controller_size(controller, i, increment[i]);
    double scale = stepper->guards_small
                       ? controller->rtol *
                             uovo_guarded_size(controller->rtol, controller->atol, size, largest)
                       : uovo_controller_scale(controller, i, increment[i]);
    measure->ratio = worse(measure->ratio, fabs(controller->error[i]) / scale);
  }
  return UOVO_STEP_OK;
}

/* Fills @fine with the increments at the 2n points of two half steps. */
static UovoStepStatus take_halves(UovoController *controller, double t, double h, double *fine)
{
  UovoStepper *stepper = controller->stepper;
  UovoMarch *march = &controller->march;
  size_t m = stepper->n_states;
  size_t count = stepper->n_intervals * m;

  UovoStepStatus status = stepper->functions->step(stepper, t, h / 2, march->y);
  if (status != UOVO_STEP_OK)
    return status;
  memcpy(fine, stepper->increments, count * sizeof(double));

  const double *middle = fine + count - m;
  for (size_t i = 0; i < m; i++)
    march->scratch[i] = march->y[i] + middle[i];
  status = stepper->functions->step(stepper, t + h / 2, h / 2, march->scratch);
  for (size_t at = 0; at < count; at += m)
    for (size_t i = 0; i < m; i++)
      fine[count + at + i] = middle[i] + stepper->increments[at + i];
  return status;
}

/* The single step stands, since it alone is the method's. The half steps judge its mesh points, and
 * also the middle of its curve. `room` starts with the integrals of P_j over [0, 1/2]. */
static UovoStepStatus attempt_doubled(UovoController *controller, double t, double h,
                                      UovoErrorMeasure *measure)
{
  UovoStepper *stepper = controller->stepper;
  size_t m = stepper->n_states;
  size_t n_terms = stepper->n_terms;
  double *fine = controller->room + n_terms;
  UovoStepStatus status = take_halves(controller, t, h, fine);
  if (status == UOVO_STEP_OK)
    status = stepper->functions->step(stepper, t, h, controller->march.y);
  if (status != UOVO_STEP_OK)
    return status;

  double interval = h / (double)stepper->n_intervals;
  double at_points = 0;
  double between = 0;
  for (size_t point = 0; point < stepper->n_intervals; point++)
    for (size_t i = 0; i < m; i++) {
      double start = point > 0 ? stepper->increments[(point - 1) * m + i] : 0;
      double end = stepper->increments[point * m + i];
      double middle = (start + end) / 2;
      for (size_t j = 1; j < n_terms; j += 2)
        middle += interval * controller->room[j] * stepper->gamma[(point * n_terms + j) * m + i];
      double scale = uovo_controller_scale(controller, i, end);
      at_points = worse(at_points, fabs(end - fine[(2 * point + 1) * m + i]) / scale);
      between = worse(between, fabs(middle - fine[2 * point * m + i]) / scale);
    }
  at_points /= 1 - ldexp(1, -stepper->error_order);
  measure->ratio = worse(at_points, between * uovo_dense_error_weight(controller->rtol));
  measure->power = stepper->error_order + 1;
  return UOVO_STEP_OK;
}

void uovo_controller_use_estimate(UovoController *controller, UovoStepper *stepper)
{
  if (stepper->functions->estimate) {
    uovo_controller_use(controller, stepper, attempt_estimated, SAFETY, 0);
    return;
  }
  uovo_controller_use(controller, stepper, attempt_doubled, SAFETY,
                      stepper->n_terms + 2 * stepper->n_intervals * stepper->n_states);
  g_autofree long double *integrals = g_new(long double, stepper->n_terms);
  uovo_legendre_integrals(stepper->n_terms, 0.5L, integrals);
  for (size_t j = 0; j < stepper->n_terms; j++)
    controller->room[j] = (double)integrals[j];
}

static void march_adaptive(UovoSolver *solver, UovoStepper *stepper)
{
  g_auto(UovoController) controller = {0};
  if (!uovo_controller_start(&controller, solver))
    return;
  uovo_controller_use_estimate(&controller, stepper);
  while (uovo_controller_advance(&controller))
    continue;
}

const UovoStrategy uovo_strategy_adaptive = {
    .name = "adaptive",
    .label = N_("Adaptive"),
    .help = N_("Steps that keep an estimate of the local error within the tolerance"),
    .uses_tolerance = true,
    .march = march_adaptive,
    .solve_whole = uovo_whole_solve_adaptive,
};
