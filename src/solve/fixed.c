/* Steps of one length, or on a given mesh. */
#include "config.h"

#include "solve/march.h"
#include "solve/strategies.h"
#include "solve/whole.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* An interval within this fraction of a step of a whole number of steps gets equal ones. */
static const double WHOLE_SLACK = 1e-7;

typedef struct {
  const double *given; /* or NULL for steps of h */
  size_t n;
  double t0;
  double t1;
  double h;
  bool short_end;
} Mesh;

static bool lay_out(Mesh *mesh, UovoSolver *solver)
{
  const UovoModel *model = solver->model;
  const UovoRunSpec *spec = &solver->spec;
  *mesh = (Mesh){solver->options.mesh, solver->options.mesh_intervals, model->t0, model->t1, 0, 0};
  if (mesh->given)
    return true;

  double span = model->t1 - model->t0;
  double count = spec->h > 0 ? fabs(span) / spec->h : (double)MAX(spec->steps, 1);
  mesh->short_end = count < 0.5 || fabs(count - round(count)) > WHOLE_SLACK + 4e-16 * count;
  count = mesh->short_end ? fmax(ceil(count), 1) : round(count);
  mesh->h = mesh->short_end ? copysign(spec->h, span) : span / count;
  if (count > (double)uovo_solver_max_steps(solver)) {
    uovo_solver_fail(solver, _("The run would take %.3g steps, and the limit is %zu."), count,
                     uovo_solver_max_steps(solver));
    return false;
  }
  if (fabs(mesh->h) < 2 * DBL_EPSILON * fmax(fabs(model->t0), fabs(model->t1))) {
    uovo_solver_fail(solver, _("The step h = %.3g is too short to change %s."), mesh->h,
                     model->problem->variable);
    return false;
  }
  mesh->n = (size_t)count;
  return true;
}

/* Multiplied out, so that no rounding accumulates. */
static double mesh_time(const Mesh *mesh, size_t point)
{
  if (mesh->given)
    return mesh->given[point];
  return point == mesh->n ? mesh->t1 : mesh->t0 + (double)point * mesh->h;
}

/* Gives the stepper the fractions of its intervals from @first on, and returns their length. */
static double fit_step(const Mesh *mesh, size_t first, UovoStepper *stepper)
{
  size_t count = stepper->n_intervals;
  if (!mesh->given && !(mesh->short_end && first + count == mesh->n))
    return (double)count * mesh->h;

  double start = mesh_time(mesh, first);
  double h = mesh_time(mesh, first + count) - start;
  for (size_t i = 0; i < count; i++)
    stepper->fractions[i] = (mesh_time(mesh, first + i + 1) - start) / h;
  return h;
}

static void march_fixed(UovoSolver *solver, UovoStepper *stepper)
{
  Mesh mesh;
  g_auto(UovoMarch) march = {0};
  if (!lay_out(&mesh, solver) || !uovo_march_start(&march, solver, mesh_time(&mesh, 0)))
    return;

  for (size_t done = 0; done < mesh.n;) {
    if (stepper->functions->plan && !stepper->functions->plan(stepper, mesh.n - done))
      return;
    size_t next = done + stepper->n_intervals;
    g_assert(next <= mesh.n);

    double h = fit_step(&mesh, done, stepper);
    UovoStepStatus status = stepper->functions->step(stepper, march.t, h, march.y);
    if (status != UOVO_STEP_OK) {
      uovo_march_fail(&march, status, h / (double)stepper->n_intervals);
      return;
    }
    if (!uovo_march_accept(&march, stepper, mesh_time(&mesh, next),
                           mesh.given ? mesh.given + done + 1 : NULL))
      return;
    done = next;
  }
}

const UovoStrategy uovo_strategy_fixed = {
    .name = "fixed",
    .label = N_("Fixed"),
    .help = N_("Steps of one length, given by h or by their number"),
    .march = march_fixed,
    .solve_whole = uovo_whole_solve_fixed,
};
