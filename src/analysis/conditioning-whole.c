/* The parameters that come from the Newton matrix of a whole interval: those of a run that was
 * solved so, and, on meshes fine enough, those of a boundary value problem itself. */
#include "config.h"

#include "analysis/conditioning-private.h"
#include "analysis/perturbations.h"
#include "solve/methods.h"
#include "solve/whole/mesh.h"
#include "solve/whole/monitor.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  STAGES = 3,
  MONITOR_STEPS = 400,
  MAX_PASSES = 16,
  MOST_NUMBERS = 1 << 24, /* of Phi */
};

static const double SETTLED = 0.005;
static const double NOISE = 1e-12;
/* The Green's function peaks at every point, so it needs short steps everywhere: this many, divided
 * by the square of the number of states. */
static const double EVEN_STEPS = 16000;

/* NULL when the matrix cannot be factored. @curve may be NULL for a linear problem. */
static UovoSystem *linearise(const UovoEquations *equations, const GArray *mesh,
                             const UovoTrajectory *curve)
{
  g_autoptr(UovoSystem) system = uovo_system_new(equations, mesh);
  if (curve)
    uovo_system_sample(system, curve, system->y);
  return uovo_system_factor(system) == UOVO_WHOLE_OK ? g_steal_pointer(&system) : NULL;
}

static UovoConditioning *report_singular(void)
{
  return uovo_conditioning_new_unknown(_("The linearised problem is singular, or its coefficients "
                                         "are not numbers."));
}

static UovoConditioning *report_boundary(const UovoSystem *system, const UovoResponse *response,
                                         size_t condition)
{
  UovoConditioning *result = uovo_conditioning_new();
  result->t_end = system->t[system->n];
  result->complete = true;
  result->kappa1 = response->kappa;
  result->kappa2 = uovo_response_norm(system, false);
  result->kappa = fmax(uovo_response_norm(system, true), fmax(result->kappa1, result->kappa2));
  result->gamma = response->gamma;
  result->sigma = response->sigma;
  result->sigma_oscillatory = response->sigma_oscillatory;
  result->worst_condition = condition;
  const double *size = response->columns + condition * response->length;
  for (size_t i = 0; i < response->length; i++) {
    UovoSample sample = {system->t[response->nodes[i]], size[i]};
    g_array_append_val(result->worst, sample);
    result->worst_kappa = fmax(result->worst_kappa, size[i]);
  }
  result->worst_gamma = response->means[condition];
  return result;
}

static UovoConditioning *report_initial(const UovoSystem *system, const UovoConditioning *problem)
{
  size_t m = system->m;
  size_t length = system->n_nodes * m;
  if (length * m > MOST_NUMBERS)
    return uovo_conditioning_new_unknown(_("The mesh is too large to follow all perturbations."));
  g_autofree double *phi = g_new0(double, length *(m + 1));
  double *z = phi + length * m;
  for (size_t column = 0; column < m; column++) {
    uovo_response_column(system, column, z);
    for (size_t i = 0; i < length; i++)
      phi[i * m + column] = z[i];
  }
  g_autoptr(UovoPerturbations) perturbations =
      uovo_perturbations_new(m, system->t[0], NOISE, UOVO_MEAN_UPPER, problem);
  size_t count = 0;
  g_autofree size_t *nodes = uovo_response_staged_nodes(system, &count);
  for (size_t i = 1; i < count; i++)
    if (!uovo_perturbations_add(perturbations, system->t[nodes[i]], phi + nodes[i] * m * m))
      break;
  UovoConditioning *result = uovo_perturbations_report(perturbations, true);
  uovo_conditioning_close(result, system->equations->model, UOVO_CUT_BY_OVERFLOW, NULL);
  return result;
}

UovoConditioning *uovo_conditioning_of_whole(const UovoRun *run,
                                             const UovoConditioningOptions *options)
{
  if (run->status != UOVO_RUN_DONE)
    return uovo_conditioning_new_unknown(_("The run found no solution."));
  if (uovo_trajectory_is_thinned(run->trajectory))
    return uovo_conditioning_new_unknown(_("The run has too many steps to keep its mesh."));
  UovoStatistics statistics = {0};
  g_autoptr(UovoEquations) equations =
      uovo_equations_new(run->model, &run->spec.method, &statistics, options->cancellable);
  g_autoptr(GArray) mesh = uovo_mesh_of_curve(run->trajectory);
  if (mesh->len - 1 > uovo_equations_capacity(equations))
    return uovo_conditioning_new_unknown(_("The mesh is too large to follow all perturbations."));
  g_autoptr(UovoSystem) system = linearise(equations, mesh, run->trajectory);
  if (!system)
    return report_singular();
  if (run->model->y0)
    return report_initial(system, options->problem);
  g_autoptr(UovoResponse) response = uovo_response_new_staged(system);
  return report_boundary(system, response,
                         options->problem ? options->problem->worst_condition : response->worst);
}

/* Refines @mesh, which it takes, until the parameters settle. */
static UovoConditioning *converge(const UovoEquations *equations, GArray *first,
                                  const UovoTrajectory *curve)
{
  g_autoptr(GArray) mesh = first;
  g_autoptr(UovoResponse) response = NULL;
  g_autoptr(UovoSystem) system = NULL;
  double span = fabs(equations->model->t1 - equations->model->t0);
  double even = span / fmax(EVEN_STEPS / (double)(equations->m * equations->m), 100);
  for (int pass = 0; pass < MAX_PASSES; pass++) {
    g_autofree double *steps = uovo_steps_new(mesh);
    uovo_steps_follow(steps, mesh, pass == 0 ? 0.5 : 1);
    uovo_monitor_ends(equations, curve, mesh, steps);
    for (size_t i = 0; i < mesh->len; i++)
      steps[i] = fmin(steps[i], even);
    if (system)
      uovo_monitor_conditioning(system, response, MONITOR_STEPS, steps);
    g_autoptr(GArray) old = mesh;
    mesh = uovo_mesh_fit(old, steps, equations, uovo_equations_capacity(equations) / 8);

    g_clear_pointer(&system, uovo_system_free);
    system = linearise(equations, mesh, curve);
    if (!system)
      return report_singular();
    g_autoptr(UovoResponse) before = response;
    response = uovo_response_new(system, UOVO_MEAN_TRAPEZOIDAL);
    if (uovo_response_is_settled(response, before, SETTLED))
      return report_boundary(system, response, response->worst);
  }
  UovoConditioning *result = report_boundary(system, response, response->worst);
  result->complete = false;
  result->message =
      g_strdup(_("The figures did not settle on any mesh, so they show only a size."));
  return result;
}

UovoConditioning *uovo_conditioning_of_boundary(UovoModel *model,
                                                const UovoConditioningOptions *options)
{
  UovoRunSpec spec;
  uovo_run_spec_read(&spec, NULL, model, NULL);
  UovoSolveOptions solving = {.cancellable = options->cancellable};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &solving);
  bool solved = run->status == UOVO_RUN_DONE;
  /* A linear problem has its parameters without a solution, and they may tell why there is none. */
  if (!solved && !model->problem->linear)
    return uovo_conditioning_new_unknown(run->message);

  UovoStatistics statistics = {0};
  UovoMethodSpec method = {.method = &uovo_method_gauss, .arguments = {STAGES}};
  g_autoptr(UovoEquations) equations =
      uovo_equations_new(model, &method, &statistics, options->cancellable);
  GArray *mesh = solved ? uovo_mesh_of_curve(run->trajectory) : uovo_mesh_even(model, 1);
  uovo_mesh_adopt(mesh, model);
  UovoConditioning *result =
      converge(equations, mesh, model->problem->linear ? NULL : run->trajectory);
  if (!solved && result->complete) {
    result->complete = false;
    result->message = g_strdup(_("No solution was found, so the figures show only a size."));
  }
  return result;
}
