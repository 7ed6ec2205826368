#include "analysis/reference.h"

#include "analysis/bracket.h"

#include "solve/methods.h"
#include "solve/strategies.h"

#include <math.h>

enum {
  MAX_STEPS = 2000000,
  DENSE_STAGES = 16,
  MAX_DENSE_NUMBERS = 6000000,
  POLE_SAMPLES = 1000,
  MAX_PEAKS = 40,
};

static UovoRun *solve_to(UovoModel *model, double rtol, double atol, GCancellable *cancellable)
{
  UovoRunSpec spec;
  uovo_run_spec_read(&spec, NULL, model, NULL);
  spec.rtol = rtol;
  spec.atol = atol;
  return uovo_solve(model, &spec,
                    &(UovoSolveOptions){.cancellable = cancellable, .max_steps = MAX_STEPS});
}

/* Between its mesh points a run is only as accurate as the eye needs: about half the digits. The
 * same steps with polynomials of twice the degree have all of them. Radau IIA suits stiff
 * stretches and others alike. */
static UovoRun *sharpen(UovoRun *run, GCancellable *cancellable)
{
  size_t length = uovo_trajectory_length(run->trajectory);
  if (run->status != UOVO_RUN_DONE || !run->model->y0 ||
      uovo_trajectory_is_thinned(run->trajectory) ||
      length * run->model->n_states * DENSE_STAGES > MAX_DENSE_NUMBERS)
    return uovo_run_ref(run);

  g_autofree double *mesh = g_new(double, length);
  for (size_t point = 0; point < length; point++)
    mesh[point] = uovo_trajectory_t(run->trajectory, point);
  UovoRunSpec spec = run->requested;
  spec.method = (UovoMethodSpec){.method = &uovo_method_radau, .arguments = {DENSE_STAGES}};
  spec.strategy = &uovo_strategy_fixed;
  UovoSolveOptions options = {
      .cancellable = cancellable, .mesh = mesh, .mesh_intervals = length - 1};
  g_autoptr(UovoRun) sharp = uovo_solve(run->model, &spec, &options);
  bool worse = sharp->status == UOVO_RUN_FAILED || uovo_trajectory_is_thinned(sharp->trajectory);
  return uovo_run_ref(worse ? run : sharp);
}

UovoRun *uovo_reference_solve(UovoModel *model, GCancellable *cancellable)
{
  /* Round-off in the linear systems of a whole interval allows less than marching does. */
  bool whole = model->problem->kind == UOVO_PROBLEM_BOUNDARY;
  double rtol = whole ? 1e-11 : 1e-13;
  double atol = whole ? 1e-11 : 1e-15;
  g_autoptr(UovoRun) tight = solve_to(model, rtol, atol, cancellable);
  if (tight->status != UOVO_RUN_FAILED)
    return sharpen(tight, cancellable);

  g_autoptr(UovoRun) looser = solve_to(model, 1e3 * rtol, 1e3 * atol, cancellable);
  return looser->status == UOVO_RUN_FAILED ? g_steal_pointer(&tight) : sharpen(looser, cancellable);
}

typedef struct {
  UovoScalarFunction parent;
  UovoEvaluator *exact;
  size_t n_states;
} Depth;

/* Minus the size of the exact solution. */
static double depth_at(UovoScalarFunction *function, double t)
{
  const Depth *depth = (Depth *)function;
  const double *y = uovo_evaluator_at(depth->exact, t, NULL);
  double size = 0;
  for (size_t i = 0; i < depth->n_states; i++)
    size = fmax(size, fabs(y[i]));
  return -size;
}

double uovo_reference_pole(const UovoModel *model)
{
  if (!model->y0 || !uovo_model_has_exact(model))
    return NAN;
  g_autoptr(UovoEvaluator) exact = uovo_model_evaluator(model, UOVO_FUNCTION_EXACT, 1);
  Depth depth = {{depth_at}, exact, model->n_states};
  double h = (model->t1 - model->t0) / POLE_SAMPLES;
  double before = depth_at(&depth.parent, model->t0);
  double here = depth_at(&depth.parent, model->t0 + h);
  for (int i = 1, peaks = 0; i < POLE_SAMPLES && peaks < MAX_PEAKS; i++) {
    double t = model->t0 + i * h;
    double after = depth_at(&depth.parent, t + h);
    if (here < before && here <= after) {
      /* The top of a peak is flat, however narrow the peak is; a pole still climbs. */
      double top = uovo_bracket_minimum(&depth.parent, t - h, t + h);
      double aside = fmax(1e-9 * fabs(h), 1e-13 * fabs(top));
      double nearer = depth_at(&depth.parent, top - copysign(aside, h));
      double further = depth_at(&depth.parent, top - copysign(1000 * aside, h));
      if (nearer < 3 * further && further < 3 * before)
        return top;
      peaks++;
    }
    before = here;
    here = after;
  }
  return NAN;
}

bool uovo_reference_is_blunt(const UovoRun *reference)
{
  return reference->model->y0 && reference->spec.strategy != &uovo_strategy_fixed;
}

bool uovo_reference_is_exact(const UovoModel *model)
{
  bool exact = uovo_model_has_exact(model);
  for (size_t i = 0; exact && i < model->n_states; i++)
    exact = model->problem->has_exact[i];
  return exact;
}
