#include "config.h"

#include "analysis/yardstick.h"

#include "analysis/probe.h"
#include "analysis/reference.h"
#include "solve/arrays.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  PROBE_STEPS = 400,
  MAX_COMPARED_POINTS = 3000,
};

/* The reference is about this much more accurate than the probe. */
static const double REFERENCE_GAIN = 1e-6;

/* Past this error, relative to the solution, the probe has lost the orbit. */
static const double LOST = 1e-4;

typedef struct {
  const UovoYardstick *yardstick;
  UovoEvaluator *exact;
  double *y;
} Truth;

static Truth truth_of(const UovoYardstick *yardstick)
{
  const UovoModel *model = yardstick->model;
  return (Truth){yardstick,
                 yardstick->reference ? NULL : uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1),
                 g_new0(double, model->n_states)};
}

static void truth_clear(Truth *truth)
{
  g_clear_pointer(&truth->exact, uovo_evaluator_free);
  g_free(truth->y);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Truth, truth_clear)

/* NULL where it is not known. */
static const double *truth_at(const Truth *truth, double t)
{
  const UovoModel *model = truth->yardstick->model;
  if (!truth->yardstick->reference)
    return uovo_evaluator_at(truth->exact, t, NULL);
  if (truth->yardstick->stretch == UOVO_STRETCH_PERIOD && t == model->t1)
    return model->y0;
  return uovo_trajectory_at(truth->yardstick->reference->trajectory, t, truth->y) ? truth->y : NULL;
}

static double error_at(const Truth *truth, const UovoTrajectory *trajectory, size_t point)
{
  const double *y = uovo_trajectory_y(trajectory, point);
  const double *wanted = truth_at(truth, uovo_trajectory_t(trajectory, point));
  double error = 0;
  for (size_t i = 0; wanted && i < truth->yardstick->model->n_states; i++)
    error = fmax(error, fabs(y[i] - wanted[i]));
  return error;
}

double uovo_yardstick_error(const UovoYardstick *yardstick, const UovoTrajectory *trajectory,
                            bool end_only)
{
  g_auto(Truth) truth = truth_of(yardstick);
  size_t length = uovo_trajectory_length(trajectory);
  double error = error_at(&truth, trajectory, length - 1);
  /* The points next to the ends are all taken, since layers lie there. */
  size_t stride = length / MAX_COMPARED_POINTS + 1;
  for (size_t point = 0; !end_only && point < length;) {
    error = fmax(error, error_at(&truth, trajectory, point));
    point += point < 32 || point + 32 + stride > length ? 1 : stride;
  }
  return error;
}

/* Ends the stretch at a round time a little before @t. */
static void shorten(UovoYardstick *yardstick, double t)
{
  g_autoptr(UovoModel) model = yardstick->model;
  double length = 0.9 * (t - model->t0);
  double unit = pow(10, floor(log10(fabs(length))));
  yardstick->model = uovo_model_until(model, model->t0 + trunc(length / unit) * unit);
  yardstick->stretch = UOVO_STRETCH_START;
}

/* Past a pole the formula is no solution, and where it is not a number no error would show. */
static bool exact_holds(const UovoModel *model)
{
  if (!uovo_reference_is_exact(model) || !isnan(uovo_reference_pole(model)))
    return false;
  g_autoptr(UovoEvaluator) exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1);
  return uovo_all_finite(uovo_evaluator_at(exact, model->t1, NULL), model->n_states);
}

static bool find_reference(UovoYardstick *yardstick, GCancellable *cancellable, GError **error)
{
  if (exact_holds(yardstick->model))
    return true;
  yardstick->reference = uovo_reference_solve(yardstick->model, cancellable);
  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return false;
  if (yardstick->reference->status == UOVO_RUN_DONE)
    return true;
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
              /* Translators: %s is a sentence that says why. */
              _("There is no true solution to measure errors against. %s"),
              yardstick->reference->message);
  return false;
}

static void find_sizes(UovoYardstick *yardstick)
{
  const UovoModel *model = yardstick->model;
  g_auto(Truth) truth = truth_of(yardstick);
  g_autoptr(UovoEvaluator) invariants = NULL;
  g_autoptr(UovoEvaluator) gradients = NULL;
  if (model->problem->n_invariants > 0) {
    invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 1);
    gradients = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANT_GRADIENTS, 1);
  }
  for (int sample = 0; sample <= 256; sample++) {
    double t = model->t0 + (model->t1 - model->t0) * sample / 256;
    const double *y = truth_at(&truth, t);
    double energy = y && invariants ? fabs(uovo_evaluator_at(invariants, t, y)[0]) : 0;
    const double *gradient = y && gradients ? uovo_evaluator_at(gradients, t, y) : NULL;
    for (size_t i = 0; y && i < model->n_states; i++) {
      yardstick->size = fmax(yardstick->size, fabs(y[i]));
      energy += gradient ? fabs(gradient[i] * y[i]) : 0;
    }
    yardstick->energy_noise = fmax(yardstick->energy_noise, 4 * DBL_EPSILON * energy);
  }
  yardstick->noise = 8 * DBL_EPSILON * yardstick->size;
}

/* How far the probe strays tells how accurate the reference is, and where chaos takes over. */
static void weigh_reference(UovoYardstick *yardstick, const UovoTrajectory *probe, bool may_shorten)
{
  g_auto(Truth) truth = truth_of(yardstick);
  for (size_t point = 0; point < uovo_trajectory_length(probe); point++) {
    double error = error_at(&truth, probe, point);
    if (may_shorten && point > 0 && error > LOST * yardstick->size) {
      shorten(yardstick, uovo_trajectory_t(probe, point));
      return;
    }
    yardstick->noise = fmax(yardstick->noise, REFERENCE_GAIN * error);
  }
}

UovoYardstick *uovo_yardstick_new(UovoModel *model, double until, GCancellable *cancellable,
                                  GError **error)
{
  g_autoptr(UovoYardstick) yardstick = g_new0(UovoYardstick, 1);
  double span = model->t1 - model->t0;
  bool free_end = model->y0 && isnan(until);
  if (free_end && model->period > 0 && model->period <= fabs(span)) {
    until = model->t0 + copysign(model->period, span);
    yardstick->stretch = UOVO_STRETCH_PERIOD;
    free_end = false;
  }
  yardstick->model =
      model->y0 && !isnan(until) ? uovo_model_until(model, until) : uovo_model_ref(model);

  g_autoptr(UovoTrajectory) probe =
      model->y0 ? uovo_probe_solve(yardstick->model, PROBE_STEPS, cancellable) : NULL;
  size_t length = probe ? uovo_trajectory_length(probe) : 0;
  if (free_end && length > 1 && uovo_trajectory_t(probe, length - 1) != model->t1)
    shorten(yardstick, uovo_trajectory_t(probe, length - 1));
  if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
      !find_reference(yardstick, cancellable, error))
    return NULL;
  find_sizes(yardstick);
  if (probe && yardstick->reference)
    weigh_reference(yardstick, probe, free_end);
  return g_steal_pointer(&yardstick);
}

void uovo_yardstick_free(UovoYardstick *yardstick)
{
  if (!yardstick)
    return;
  uovo_model_unref(yardstick->model);
  g_clear_pointer(&yardstick->reference, uovo_run_unref);
  g_free(yardstick);
}
