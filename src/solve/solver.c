#include "config.h"

#include "solve/solver.h"

#include "solve/mesh-history.h"
#include "solve/projection.h"
#include "solve/strategies.h"
#include "solve/watch.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_STEPS = 1000000000,
  FIRST_PARTIAL_MICROSECONDS = 30000,
  PARTIAL_MICROSECONDS = 100000,
  POINTS_BETWEEN_CLOCKS = 16,
};

/* The solver, with what methods and strategies need not see. */
typedef struct {
  UovoSolver solver;
  const UovoRunSpec *requested;
  UovoRunStatus status;
  char *message;
  GString *note;
  UovoTrajectory *trajectory;
  UovoMeshHistory *meshes;
  UovoWatch *watch;
  size_t n_points;
  double last_t;
  double *last_y; /* kept under `ends_only` */
  gint64 started;
  gint64 next_partial;
} Recorder;

static void clear_run(void *data)
{
  UovoRun *run = data;
  uovo_model_unref(run->model);
  uovo_trajectory_unref(run->trajectory);
  g_clear_pointer(&run->meshes, uovo_mesh_history_free);
  g_free(run->message);
  g_free(run->note);
  g_free(run->drift);
}

UovoRun *uovo_run_ref(UovoRun *run)
{
  return g_atomic_rc_box_acquire(run);
}

void uovo_run_unref(UovoRun *run)
{
  g_atomic_rc_box_release_full(run, clear_run);
}

/* The run as it stands. Takes @trajectory. */
static UovoRun *make_run(Recorder *recorder, UovoTrajectory *trajectory)
{
  UovoModel *model = recorder->solver.model;
  double covered =
      model->t1 != model->t0 ? (recorder->last_t - model->t0) / (model->t1 - model->t0) : 0;
  UovoRun *run = g_atomic_rc_box_new0(UovoRun);
  run->model = uovo_model_ref(model);
  run->spec = recorder->solver.spec;
  run->requested = *recorder->requested;
  run->status = recorder->status;
  run->note = recorder->note ? g_strdup(recorder->note->str) : NULL;
  run->progress = recorder->status == UOVO_RUN_DONE ? 1 : CLAMP(covered, 0, 1);
  run->statistics = recorder->solver.statistics;
  run->trajectory = trajectory;
  run->drift = g_new0(double, model->problem->n_invariants + 1);
  uovo_watch_read(recorder->watch, run->drift, &run->error);
  run->seconds = (double)(g_get_monotonic_time() - recorder->started) / G_USEC_PER_SEC;
  return run;
}

static void offer_partial(Recorder *recorder)
{
  UovoObserver *observer = recorder->solver.options.observer;
  if (!observer->partial || g_get_monotonic_time() < recorder->next_partial)
    return;
  g_autoptr(UovoRun) run = make_run(recorder, uovo_trajectory_snapshot(recorder->trajectory));
  observer->partial(observer, run);
  recorder->next_partial = g_get_monotonic_time() + PARTIAL_MICROSECONDS;
}

bool uovo_solver_should_stop(UovoSolver *solver)
{
  Recorder *recorder = (Recorder *)solver;
  if (recorder->status == UOVO_RUN_RUNNING && solver->options.cancellable &&
      g_cancellable_is_cancelled(solver->options.cancellable))
    recorder->status = UOVO_RUN_CANCELLED;
  return recorder->status != UOVO_RUN_RUNNING;
}

size_t uovo_solver_max_steps(const UovoSolver *solver)
{
  return solver->options.max_steps > 0 ? solver->options.max_steps : MAX_STEPS;
}

static bool admit_point(Recorder *recorder, double t, const double *y)
{
  UovoSolver *solver = &recorder->solver;
  const UovoProblem *problem = solver->model->problem;
  for (size_t i = 0; i < solver->model->n_states; i++)
    if (!isfinite(y[i])) {
      /* Translators: a state, then the independent variable and its value. */
      uovo_solver_fail(solver,
                       isnan(y[i]) ? _("%s is not a number at %s = %.9g.")
                                   : _("%s has outgrown the largest number at %s = %.9g."),
                       problem->states[i], problem->variable, t);
      return false;
    }
  if (recorder->n_points > uovo_solver_max_steps(solver)) {
    uovo_solver_fail(solver, _("The run stopped at %s = %.9g, at its limit of %zu steps."),
                     problem->variable, recorder->last_t, uovo_solver_max_steps(solver));
    return false;
  }
  return true;
}

bool uovo_solver_add_point(UovoSolver *solver, double t, const double *y, const double *gamma,
                           size_t n_terms)
{
  Recorder *recorder = (Recorder *)solver;
  if (!admit_point(recorder, t, y))
    return false;

  solver->statistics.steps = recorder->n_points++;
  recorder->last_t = t;
  if (solver->options.ends_only && recorder->n_points > 1)
    memcpy(recorder->last_y, y, solver->model->n_states * sizeof(double));
  else
    uovo_trajectory_append(recorder->trajectory, t, y, gamma, n_terms);
  uovo_watch_add(recorder->watch, t, y, gamma, n_terms);

  UovoObserver *observer = solver->options.observer;
  if (observer && observer->point)
    observer->point(observer, t, y, gamma, n_terms);
  if (observer && recorder->n_points % POINTS_BETWEEN_CLOCKS == 0)
    offer_partial(recorder);
  return !uovo_solver_should_stop(solver);
}

void uovo_solver_allow_thinning(UovoSolver *solver)
{
  if (!solver->options.ends_only)
    uovo_trajectory_allow_thinning(((Recorder *)solver)->trajectory, solver->model);
}

void uovo_solver_fail(UovoSolver *solver, const char *format, ...)
{
  Recorder *recorder = (Recorder *)solver;
  if (uovo_solver_should_stop(solver))
    return;
  va_list arguments;
  va_start(arguments, format);
  recorder->message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  recorder->status = UOVO_RUN_FAILED;
}

void uovo_solver_note(UovoSolver *solver, const char *format, ...)
{
  Recorder *recorder = (Recorder *)solver;
  if (recorder->note)
    g_string_append_c(recorder->note, ' ');
  else
    recorder->note = g_string_new(NULL);
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(recorder->note, format, arguments);
  va_end(arguments);
}

void uovo_solver_set_meshes(UovoSolver *solver, UovoMeshHistory *meshes)
{
  Recorder *recorder = (Recorder *)solver;
  g_clear_pointer(&recorder->meshes, uovo_mesh_history_free);
  recorder->meshes = meshes;
}

bool uovo_solver_adapts(const UovoSolver *solver)
{
  return !solver->options.mesh && solver->spec.strategy != &uovo_strategy_fixed;
}

UovoStepper *uovo_solver_new_stepper(UovoSolver *solver)
{
  UovoStepper *stepper = solver->spec.method.method->stepper_new(solver);
  if (!stepper || !solver->spec.project)
    return stepper;
  if (stepper->n_intervals == 1)
    return uovo_projection_new(solver, stepper);
  uovo_stepper_free(stepper);
  uovo_solver_fail(solver, _("A method that works in blocks cannot project after each step."));
  return NULL;
}

static bool check_fit(UovoSolver *solver, const UovoStrategy *strategy)
{
  const UovoMethodSpec *method = &solver->spec.method;
  const UovoProblem *problem = solver->model->problem;
  g_autoptr(GError) error = NULL;
  if (uovo_method_fits(method->method, problem, &error) &&
      (method->method->solve || uovo_strategy_fits(strategy, method, problem, &error)))
    return true;
  uovo_solver_fail(solver, "%s", error->message);
  return false;
}

void uovo_solver_dispatch(UovoSolver *solver)
{
  const UovoRunSpec *spec = &solver->spec;
  const UovoMethod *method = spec->method.method;
  const UovoStrategy *asked = spec->strategy ? spec->strategy : &uovo_strategy_adaptive;
  const UovoStrategy *strategy = solver->options.mesh ? &uovo_strategy_fixed : asked;
  if (!check_fit(solver, strategy))
    return;

  if (method->solve) {
    method->solve(solver);
  } else if (solver->model->problem->kind == UOVO_PROBLEM_INITIAL && !spec->global &&
             asked->march && method->stepper_new) {
    g_autoptr(UovoStepper) stepper = uovo_solver_new_stepper(solver);
    if (stepper)
      strategy->march(solver, stepper);
  } else if (strategy->solve_whole) {
    strategy->solve_whole(solver);
  } else {
    uovo_solver_fail(solver, _("These steps cannot be used on the whole interval at once"));
  }
}

UovoRun *uovo_solve(UovoModel *model, const UovoRunSpec *spec, const UovoSolveOptions *options)
{
  g_autofree double *remainder = g_new0(double, model->n_states);
  g_autofree double *last_y = g_new0(double, model->n_states);
  Recorder recorder = {
      .solver = {.model = model, .spec = *spec, .remainder = remainder, .culprit = -1},
      .requested = spec,
      .started = g_get_monotonic_time(),
      .trajectory = uovo_trajectory_new(model->n_states),
      .watch = uovo_watch_new(model),
      .last_t = model->t0,
      .last_y = last_y,
  };
  recorder.next_partial = recorder.started + FIRST_PARTIAL_MICROSECONDS;
  if (options)
    recorder.solver.options = *options;

  if (spec->method.method->order && uovo_method_spec_order(&spec->method) == 0)
    uovo_solver_note(
        &recorder.solver,
        _("The formula is not consistent: shorter steps will not bring it to the solution."));
  if (!uovo_solver_should_stop(&recorder.solver))
    uovo_solver_dispatch(&recorder.solver);
  if (recorder.status == UOVO_RUN_RUNNING)
    recorder.status = UOVO_RUN_DONE;
  if (recorder.solver.options.ends_only && recorder.n_points > 1)
    uovo_trajectory_append(recorder.trajectory, recorder.last_t, last_y, NULL, 0);

  UovoRun *run = make_run(&recorder, recorder.trajectory);
  run->message = recorder.message;
  run->meshes = recorder.meshes;
  uovo_watch_free(recorder.watch);
  if (recorder.note)
    g_string_free(recorder.note, true);
  return run;
}
