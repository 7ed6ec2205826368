/* The continuous parameters of an initial value problem: Phi follows a tight run as that goes. */
#include "config.h"

#include "analysis/conditioning-private.h"
#include "analysis/variational.h"

#include <glib/gi18n-lib.h>
#include <lapacke.h>
#include <math.h>

enum {
  WINDOW_POINTS = 1024,
  FIRST_PARTIAL_MICROSECONDS = 60000,
  PARTIAL_MICROSECONDS = 200000,
};

static const double BUDGET = 5e9; /* multiplications */
static const double FEWEST_STEPS = 20;
static const double NOISE = 1e-12;
static const double RELATIVE_TOLERANCE = 1e-10;
static const double ABSOLUTE_TOLERANCE = 1e-13; /* for initial values of size 1 */
static const double EIGENVALUE_SPACING = 1.01;

typedef struct {
  UovoObserver observer;
  const UovoModel *model;
  const UovoConditioningOptions *options;
  GCancellable *stop;     /* ends the run */
  UovoTrajectory *window; /* its latest points */
  UovoPerturbations *perturbations;
  UovoVariational *variational;
  UovoEvaluator *jacobian; /* for the eigenvalues, or NULL */
  GArray *eigenvalue_ratio;
  double next_eigenvalues; /* the time since t0 at which they are due */
  double work;
  UovoCut cut;
  gint64 next_partial;
} Follower;

static void note_eigenvalues(Follower *follower)
{
  size_t m = follower->model->n_states;
  double t = uovo_variational_time(follower->variational);
  double age = fabs(t - follower->model->t0);
  g_autofree double *matrix = g_new0(double, m *(m + 3));
  double *y = matrix + m * m;
  double *real = y + m;
  if (!uovo_trajectory_at(follower->window, t, y))
    return;
  follower->next_eigenvalues = EIGENVALUE_SPACING * age;
  follower->work += 20 * (double)(m * m * m);
  uovo_evaluator_map(follower->jacobian, 1, &t, y, matrix);
  if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', (int)m, matrix, (int)m, real, real + m, NULL, 1,
                    NULL, 1) != 0)
    return;
  double radius = 0;
  for (size_t i = 0; i < m; i++)
    radius = fmax(radius, hypot(real[i], real[m + i]));
  /* Real parts that are 0, as a conservation law makes one, are left out. */
  double largest = NAN;
  double least = NAN;
  for (size_t i = 0; i < m; i++)
    if (fabs(real[i]) > 1e-14 * radius) {
      largest = fmax(largest, fabs(real[i]));
      least = fmin(least, fabs(real[i]));
    }
  UovoSample sample = {t, largest / least};
  g_array_append_val(follower->eigenvalue_ratio, sample);
}

static UovoConditioning *report(const Follower *follower, bool last)
{
  UovoConditioning *result = uovo_perturbations_report(follower->perturbations, last);
  g_array_append_vals(result->eigenvalue_ratio, follower->eigenvalue_ratio->data,
                      follower->eigenvalue_ratio->len);
  return result;
}

static void offer_partial(Follower *follower)
{
  if (!follower->options->partial || g_get_monotonic_time() < follower->next_partial)
    return;
  g_autoptr(UovoConditioning) so_far = report(follower, false);
  follower->options->partial(follower->options, so_far);
  follower->next_partial = g_get_monotonic_time() + PARTIAL_MICROSECONDS;
}

/* False when the work must end. */
static bool take_step(Follower *follower)
{
  const UovoConditioningOptions *options = follower->options;
  follower->work += uovo_variational_step_work(follower->model->n_states);
  UovoVariationalStatus status = uovo_variational_step(follower->variational, follower->window);
  double age = fabs(uovo_variational_time(follower->variational) - follower->model->t0);
  if (follower->jacobian && age > follower->next_eigenvalues)
    note_eigenvalues(follower);
  offer_partial(follower);

  if (status != UOVO_VARIATIONAL_OK)
    follower->cut =
        status == UOVO_VARIATIONAL_OVERFLOW ? UOVO_CUT_BY_OVERFLOW : UOVO_CUT_BY_JACOBIAN;
  else if (follower->work + uovo_perturbations_work(follower->perturbations) >
           BUDGET * uovo_conditioning_effort(options))
    follower->cut = UOVO_CUT_BY_BUDGET;
  else
    return !g_cancellable_is_cancelled(options->cancellable);
  return false;
}

static void follow_point(UovoObserver *observer, double t, const double *y, const double *gamma,
                         size_t n_terms)
{
  Follower *follower = (Follower *)observer;
  uovo_trajectory_append(follower->window, t, y, gamma, n_terms);
  while (uovo_variational_time(follower->variational) != t &&
         !g_cancellable_is_cancelled(follower->stop))
    if (!take_step(follower))
      g_cancellable_cancel(follower->stop);
  if (uovo_trajectory_length(follower->window) == WINDOW_POINTS) {
    uovo_trajectory_unref(follower->window);
    follower->window = uovo_trajectory_new(follower->model->n_states);
    uovo_trajectory_append(follower->window, t, y, NULL, 0);
  }
}

static UovoRunSpec tight_spec(const UovoModel *model)
{
  UovoRunSpec spec;
  uovo_run_spec_read(&spec, NULL, model, NULL);
  double size = 0;
  for (size_t i = 0; i < model->n_states; i++)
    size = fmax(size, fabs(model->y0[i]));
  spec.rtol = RELATIVE_TOLERANCE;
  spec.atol = ABSOLUTE_TOLERANCE * (size > 0 ? fmin(size, 1) : 1);
  return spec;
}

UovoConditioning *uovo_conditioning_of_initial(UovoModel *model,
                                               const UovoConditioningOptions *options)
{
  size_t m = model->n_states;
  if (FEWEST_STEPS * uovo_variational_step_work(m) > BUDGET * uovo_conditioning_effort(options))
    return uovo_conditioning_new_unknown(_("There are too many states to follow all their "
                                           "perturbations."));

  g_autoptr(GCancellable) stop = g_cancellable_new();
  g_autoptr(UovoPerturbations) perturbations =
      uovo_perturbations_new(m, model->t0, NOISE, UOVO_MEAN_TRAPEZOIDAL, NULL);
  g_autoptr(UovoVariational) variational = uovo_variational_new(model, perturbations);
  g_autoptr(UovoEvaluator) jacobian =
      options->eigenvalue_ratio ? uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1) : NULL;
  g_autoptr(GArray) eigenvalue_ratio = g_array_new(false, false, sizeof(UovoSample));
  Follower follower = {
      .observer.point = follow_point,
      .model = model,
      .options = options,
      .stop = stop,
      .window = uovo_trajectory_new(m),
      .perturbations = perturbations,
      .variational = variational,
      .jacobian = jacobian,
      .eigenvalue_ratio = eigenvalue_ratio,
      .cut = UOVO_CUT_BY_SOLUTION,
      .next_partial = g_get_monotonic_time() + FIRST_PARTIAL_MICROSECONDS,
  };
  UovoRunSpec spec = tight_spec(model);
  UovoSolveOptions solving = {
      .cancellable = stop, .observer = &follower.observer, .ends_only = true};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &solving);
  uovo_trajectory_unref(follower.window);

  UovoConditioning *result = report(&follower, !g_cancellable_is_cancelled(options->cancellable));
  uovo_conditioning_close(result, model, follower.cut, run->message);
  return result;
}
