/* The strategies for a whole interval: what each tries in turn. */
#include "config.h"

#include "solve/whole.h"

#include "solve/methods.h"
#include "solve/strategies.h"
#include "solve/whole/failure.h"
#include "solve/whole/features.h"
#include "solve/whole/guess.h"
#include "solve/whole/mesh.h"
#include "solve/whole/search.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  FIRST_INTERVALS = 25,
  FIRST_COLLOCATION_INTERVALS = 9,
  MAX_INTERVALS = 100000,
  MAX_HIGH_ORDER_INTERVALS = 20000, /* for boundary value problems, from order 4 on */
  MAX_FIRST_TRY_INTERVALS = 1000,   /* of `auto`, before it turns to continuation */
  MAX_UNGUIDED_INTERVALS = 3000,    /* of other methods, before `auto` is asked for the way */
  AUTO_STAGES = 5,
  MANY_STAGES = 14, /* for solutions that swing hundreds of times */
  MOST_STATES_FOR_MANY_STAGES = 8,
  MAX_MANY_STAGE_INTERVALS = 4000,
};

static const double MARCHING_TOLERANCE = 1e-8;

typedef enum {
  START_WARM,  /* from the options' guess */
  START_COLD,  /* from the problem's guess, from lines near 0, or from a marched solution */
  START_OTHER, /* from lines near 1, for equations that are singular at 0 */
  START_PILOT, /* from the solution of `auto`; or from marching with the run's own method */
} Start;

typedef struct {
  UovoMeshRule rule;
  Start start;
  bool continued;
  unsigned limit; /* of intervals; 0 for the general one */
  int stages;     /* of the Gauss method that `auto` takes for it; else 0 */
} Attempt;

typedef struct {
  UovoSolver *solver;
  UovoSearch search;
  GArray *given;           /* the mesh of fixed steps */
  UovoTrajectory *marched; /* of a nonlinear initial value problem */
  GArray *features;
  UovoRun *pilot; /* once it is needed */
  size_t limit;
  UovoFailure failure;
} Job;

static void job_clear(Job *job)
{
  uovo_search_clear(&job->search);
  g_clear_pointer(&job->search.equations, uovo_equations_free);
  g_clear_pointer(&job->search.history, uovo_mesh_history_free);
  g_clear_pointer(&job->given, g_array_unref);
  g_clear_pointer(&job->marched, uovo_trajectory_unref);
  g_clear_pointer(&job->features, g_array_unref);
  g_clear_pointer(&job->pilot, uovo_run_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

/* Newton's method finds a nonlinear trajectory only from close by. */
static bool march_guess(Job *job)
{
  UovoSolver *solver = job->solver;
  UovoRunSpec spec;
  uovo_run_spec_read(&spec, NULL, solver->model, NULL);
  spec.atol *= MARCHING_TOLERANCE / spec.rtol;
  spec.rtol = MARCHING_TOLERANCE;
  UovoSolveOptions options = {.cancellable = solver->options.cancellable,
                              .max_steps = MAX_INTERVALS};
  g_autoptr(UovoRun) run = uovo_solve(solver->model, &spec, &options);
  solver->statistics.f_evals += run->statistics.f_evals;
  if (run->status == UOVO_RUN_FAILED)
    uovo_solver_fail(solver, _("Marching found no guess for the whole interval. %s"), run->message);
  job->marched = uovo_trajectory_ref(run->trajectory);
  return !uovo_solver_should_stop(solver);
}

/* Takes up the method that the solver's spec holds now. */
static void adopt_method(Job *job)
{
  UovoSolver *solver = job->solver;
  g_clear_pointer(&job->search.equations, uovo_equations_free);
  UovoEquations *equations = uovo_equations_new(solver->model, &solver->spec.method,
                                                &solver->statistics, solver->options.cancellable);
  job->search.equations = equations;
  job->limit =
      equations->order >= 4 && !solver->model->y0 ? MAX_HIGH_ORDER_INTERVALS : MAX_INTERVALS;
  job->limit = MIN(job->limit, uovo_equations_capacity(equations) / 3);
  job->limit = MAX(MIN(job->limit, uovo_solver_max_steps(solver)), FIRST_INTERVALS);
}

static bool job_init(Job *job, UovoSolver *solver)
{
  const UovoRunSpec *spec = &solver->spec;
  const UovoModel *model = solver->model;
  const UovoMethod *method = spec->method.method;
  job->solver = solver;
  if (!method->tableau && !method->multistep) {
    uovo_solver_fail(solver, _("“%s” cannot solve the whole interval at once."), method->name);
    return false;
  }
  if (spec->project) {
    uovo_solver_fail(solver, _("A run that solves the whole interval at once cannot project."));
    return false;
  }

  double relative = fmax(spec->rtol > 0 ? spec->rtol : spec->atol * 1e-6, DBL_EPSILON);
  job->search = (UovoSearch){
      .tolerance = {relative, spec->atol > 0 ? spec->atol : relative * 1e-6},
      .history = uovo_mesh_history_new(),
  };
  adopt_method(job);
  if (uovo_solver_adapts(solver) &&
      uovo_equations_capacity(job->search.equations) < FIRST_INTERVALS) {
    uovo_solver_fail(solver, _("The equations of the whole interval are too many to solve at once. "
                               "Choose a method with fewer stages, or a few fixed steps."));
    return false;
  }
  job->search.features = job->features = uovo_features_find(job->search.equations);
  return !model->y0 || model->problem->linear || march_guess(job);
}

/* Whether the pilot run found a solution. It is made the first time that this is asked. */
static bool follow_pilot(Job *job)
{
  UovoSolver *solver = job->solver;
  if (!job->pilot) {
    UovoRunSpec spec = solver->spec;
    UovoSolveOptions options = {.cancellable = solver->options.cancellable,
                                .guess = solver->options.guess};
    if (solver->model->y0) {
      spec.global = false;
      spec.strategy = &uovo_strategy_fixed;
      options.mesh = uovo_mesh_points(job->given);
      options.mesh_intervals = job->given->len - 1;
    } else {
      uovo_run_spec_read(&spec, NULL, solver->model, NULL);
    }
    job->pilot = uovo_solve(solver->model, &spec, &options);
    solver->statistics.f_evals += job->pilot->statistics.f_evals;
  }
  job->search.regular = job->pilot->status == UOVO_RUN_DONE;
  return job->search.regular;
}

static bool applies(Job *job, const Attempt *attempt)
{
  const UovoSolver *solver = job->solver;
  const UovoModel *model = solver->model;
  const UovoTrajectory *guess = solver->options.guess;
  UovoWholeStatus status = job->failure.status;
  if (attempt->start == START_PILOT)
    return (!model->y0 || (job->given && job->marched && solver->spec.global &&
                           solver->spec.method.method->stepper_new)) &&
           follow_pilot(job);
  if (status == UOVO_WHOLE_ILL_CONDITIONED)
    return false;
  if (attempt->stages == MANY_STAGES)
    return status == UOVO_WHOLE_INACCURATE && model->problem->linear &&
           model->n_states <= MOST_STATES_FOR_MANY_STAGES;
  bool plain = attempt->start == START_COLD && !attempt->continued;
  if (model->y0)
    return plain;
  if (model->problem->linear)
    return attempt->start == START_COLD && (plain || status != UOVO_WHOLE_NOT_FINITE);
  return attempt->start != START_WARM || (guess && uovo_trajectory_length(guess) > 1 &&
                                          uovo_trajectory_n_states(guess) == model->n_states);
}

static UovoTrajectory *first_curve(const Job *job, Start start)
{
  if (start == START_PILOT)
    return uovo_trajectory_ref(job->pilot->trajectory);
  if (job->marched)
    return uovo_trajectory_ref(job->marched);
  if (job->solver->model->problem->linear)
    return NULL;
  if (start == START_WARM)
    return uovo_trajectory_snapshot(job->solver->options.guess);
  return uovo_guess_new(job->search.equations, start == START_OTHER);
}

static GArray *first_mesh(const Job *job, const Attempt *attempt)
{
  if (job->given)
    return g_array_copy(job->given);
  const UovoModel *model = job->solver->model;
  bool inherits = job->marched || attempt->start == START_PILOT ||
                  (attempt->start == START_WARM && attempt->rule == UOVO_MESH_BY_ERROR);
  bool collocates = job->search.equations->node_stages && attempt->rule == UOVO_MESH_BY_ERROR;
  GArray *mesh =
      inherits ? uovo_mesh_of_curve(job->search.curve)
               : uovo_mesh_even(model, collocates ? FIRST_COLLOCATION_INTERVALS : FIRST_INTERVALS);
  uovo_mesh_adopt(mesh, model);
  return mesh;
}

static bool try_attempt(Job *job, const Attempt *attempt)
{
  UovoSearch *search = &job->search;
  int *stages = &job->solver->spec.method.arguments[0];
  if (attempt->stages > 0 && attempt->stages != *stages) {
    *stages = attempt->stages;
    adopt_method(job);
  }
  search->rule = attempt->rule;
  search->limit = attempt->limit > 0 ? MIN(attempt->limit, job->limit) : job->limit;
  uovo_search_set_curve(search, first_curve(job, attempt->start));
  uovo_search_set_mesh(search, first_mesh(job, attempt));
  uovo_mesh_history_truncate(search->history, 0);
  UovoWholeStatus status =
      attempt->continued ? uovo_search_continue(search) : uovo_search_run(search);
  uovo_failure_add(&job->failure, search, status, attempt->continued);
  return status == UOVO_WHOLE_OK;
}

static void deliver(Job *job)
{
  const UovoTrajectory *curve = job->search.curve;
  for (size_t i = 0; i < uovo_trajectory_length(curve); i++) {
    size_t n_terms = 0;
    const double *gamma = uovo_trajectory_gamma(curve, i, &n_terms);
    if (!uovo_solver_add_point(job->solver, uovo_trajectory_t(curve, i),
                               uovo_trajectory_y(curve, i), gamma, n_terms))
      return;
  }
}

/* Makes the attempts in turn, and returns the one that succeeded; or NULL, with the run ended. */
static const Attempt *solve(Job *job, const Attempt *attempts, size_t count)
{
  const Attempt *found = NULL;
  for (size_t i = 0; i < count && !found && !uovo_solver_should_stop(job->solver); i++)
    if (applies(job, &attempts[i]) && try_attempt(job, &attempts[i]))
      found = &attempts[i];
  uovo_solver_set_meshes(job->solver, g_steal_pointer(&job->search.history));
  if (found)
    deliver(job);
  else if (job->pilot && job->pilot->message && !job->solver->model->y0)
    uovo_solver_fail(job->solver, "%s", job->pilot->message);
  else
    uovo_failure_report(&job->failure, job->solver, job->search.regular);
  return found;
}

static void solve_by_rule(Job *job, UovoMeshRule rule)
{
  bool boundary = !job->solver->model->y0;
  unsigned limit = boundary ? MAX_UNGUIDED_INTERVALS : 0;
  /* Where conditioning leads nowhere, the error alone may. */
  const Attempt attempts[] = {
      {rule, START_WARM, .limit = limit},
      {rule, START_COLD, .limit = limit},
      {rule, .start = START_PILOT},
      {UOVO_MESH_BY_ERROR, .start = boundary ? START_PILOT : START_COLD},
  };
  const Attempt *found = solve(job, attempts, G_N_ELEMENTS(attempts) - (rule != UOVO_MESH_HYBRID));
  if (found && found->start == START_PILOT && boundary)
    uovo_solver_note(job->solver, _("The search started from the solution that “auto” found."));
  if (found && found->rule != rule)
    uovo_solver_note(job->solver, _("Conditioning led to no solution, so the error estimate alone "
                                    "chose the mesh."));
}

static GArray *lay_out_steps(const Job *job)
{
  UovoSolver *solver = job->solver;
  const UovoEquations *equations = job->search.equations;
  const UovoRunSpec *spec = &solver->spec;
  double span = fabs(solver->model->t1 - solver->model->t0);
  double count = solver->options.mesh ? (double)solver->options.mesh_intervals
                 : spec->h > 0        ? fmax(ceil(span / spec->h * (1 - 1e-9)), 1)
                                      : (double)MAX(spec->steps, 1);
  size_t limit = MIN(uovo_equations_capacity(equations), uovo_solver_max_steps(solver));
  if (count > (double)limit)
    uovo_solver_fail(
        solver, _("The mesh would have %.3g intervals, and at most %zu can be solved at once."),
        count, limit);
  else if (count < (double)equations->min_intervals)
    uovo_solver_fail(solver, _("This method needs at least %zu steps."), equations->min_intervals);
  else if (solver->options.mesh)
    return uovo_mesh_new(solver->options.mesh, solver->options.mesh_intervals);
  else if (span / count < 2 * DBL_EPSILON * fmax(fabs(solver->model->t0), fabs(solver->model->t1)))
    uovo_solver_fail(solver, _("The step h = %.3g is too short to change %s."), span / count,
                     solver->model->problem->variable);
  else
    return uovo_mesh_even(solver->model, (size_t)count);
  return NULL;
}

void uovo_whole_solve_fixed(UovoSolver *solver)
{
  g_auto(Job) job = {0};
  if (!job_init(&job, solver))
    return;
  job.given = lay_out_steps(&job);
  if (job.given)
    solve_by_rule(&job, UOVO_MESH_GIVEN);
}

void uovo_whole_solve_adaptive(UovoSolver *solver)
{
  g_auto(Job) job = {0};
  if (job_init(&job, solver))
    solve_by_rule(&job, UOVO_MESH_BY_ERROR);
}

static void solve_hybrid(UovoSolver *solver)
{
  g_auto(Job) job = {0};
  if (job_init(&job, solver))
    solve_by_rule(&job, UOVO_MESH_HYBRID);
}

static void solve_by_conditioning(UovoSolver *solver)
{
  g_auto(Job) job = {0};
  if (!job_init(&job, solver))
    return;
  solve_by_rule(&job, UOVO_MESH_BY_CONDITIONING);
  if (uovo_solver_should_stop(solver))
    return;
  if (isnan(job.search.error))
    uovo_solver_note(solver, _("This mesh heeds no tolerance, and its error is unknown."));
  else
    uovo_solver_note(solver,
                     _("This mesh heeds no tolerance. The error of the curve, at and between its "
                       "points, is about %.2g."),
                     job.search.error);
}

static void explain_choice(UovoSolver *solver, const UovoTrajectory *curve, const Attempt *found)
{
  g_autofree char *label = uovo_method_spec_label(&solver->spec.method);
  uovo_solver_note(solver,
                   _("Chose %s on the whole interval: it is symmetric, so it treats growing and "
                     "decaying modes alike."),
                   label);
  g_autoptr(GArray) mesh = uovo_mesh_of_curve(curve);
  const double *t = uovo_mesh_points(mesh);
  size_t finest = 1;
  double longest = 0;
  for (size_t i = 1; i < mesh->len; i++) {
    longest = fmax(longest, fabs(t[i] - t[i - 1]));
    finest = fabs(t[i] - t[i - 1]) < fabs(t[finest] - t[finest - 1]) ? i : finest;
  }
  double shortest = fabs(t[finest] - t[finest - 1]);
  /* Rounded to the scale of the interval, a layer at 1e-9 reads as being at 0. */
  double unit = exp10(floor(log10(fabs(t[mesh->len - 1] - t[0]))) - 3);
  if (longest > 20 * shortest)
    /* Translators: the independent variable and its value, then a length. */
    uovo_solver_note(
        solver, _("The problem has fast modes near %s = %.6g, where the steps shrink to %.1e."),
        solver->model->problem->variable, round(t[finest] / unit) * unit + 0.0, shortest);
  if (found->rule == UOVO_MESH_HYBRID)
    uovo_solver_note(solver, _("The error estimate alone found no mesh, so conditioning led it."));
  if (found->stages == MANY_STAGES)
    uovo_solver_note(solver, _("A lower order needed too many points, as it does where the "
                               "solution swings very often."));
  if (found->continued)
    uovo_solver_note(solver, _("A direct search failed, so the solution was followed by "
                               "continuation from a weaker form of the equations."));
}

void uovo_whole_solve_auto(UovoSolver *solver)
{
  static const Attempt attempts[] = {
      {UOVO_MESH_BY_ERROR, START_WARM, false, MAX_FIRST_TRY_INTERVALS, AUTO_STAGES},
      {UOVO_MESH_BY_ERROR, START_COLD, false, MAX_FIRST_TRY_INTERVALS, AUTO_STAGES},
      {UOVO_MESH_BY_ERROR, START_COLD, false, MAX_MANY_STAGE_INTERVALS, MANY_STAGES},
      {UOVO_MESH_BY_ERROR, START_COLD, true, 0, AUTO_STAGES},
      {UOVO_MESH_BY_ERROR, START_OTHER, false, MAX_FIRST_TRY_INTERVALS, AUTO_STAGES},
      {UOVO_MESH_BY_ERROR, START_OTHER, true, 0, AUTO_STAGES},
      {UOVO_MESH_HYBRID, START_COLD, false, 0, AUTO_STAGES},
  };
  UovoRunSpec *spec = &solver->spec;
  spec->method = (UovoMethodSpec){.method = &uovo_method_gauss, .arguments = {AUTO_STAGES}};
  spec->iteration = UOVO_ITERATION_NEWTON;
  const UovoStrategy *asked = solver->options.mesh ? &uovo_strategy_fixed : spec->strategy;
  if (asked && asked != &uovo_strategy_adaptive) {
    g_autofree char *label = uovo_method_spec_label(&spec->method);
    uovo_solver_note(solver, _("Chose %s, which is symmetric and of high order."), label);
    asked->solve_whole(solver);
    return;
  }

  g_auto(Job) job = {0};
  spec->strategy = &uovo_strategy_adaptive;
  const Attempt *found =
      job_init(&job, solver) ? solve(&job, attempts, G_N_ELEMENTS(attempts)) : NULL;
  if (!found)
    return;
  if (found->rule == UOVO_MESH_HYBRID)
    spec->strategy = &uovo_strategy_hybrid;
  explain_choice(solver, job.search.curve, found);
}

const UovoStrategy uovo_strategy_conditioning = {
    .name = "conditioning",
    .label = N_("Conditioning"),
    .help = N_("Moves the mesh of the whole interval until it represents the problem well"),
    .solve_whole = solve_by_conditioning,
};

const UovoStrategy uovo_strategy_hybrid = {
    .name = "hybrid",
    .label = N_("Hybrid"),
    .help = N_("Finds the layers by conditioning, then refines the whole mesh to the tolerance"),
    .uses_tolerance = true,
    .solve_whole = solve_hybrid,
};
