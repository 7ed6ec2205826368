#include "solve/whole/search.h"

#include "solve/methods.h"
#include "solve/whole/features.h"
#include "solve/whole/mesh.h"
#include "solve/whole/monitor.h"

#include <math.h>

enum {
  CONDITIONING_STEPS = 50, /* that the monitor spreads; grading adds to them */
  MAX_CONDITIONING_PASSES = 30,
  MAX_ERROR_PASSES = 30,
  MAX_FAILURES = 2, /* meshes without a solution that are halved and tried again */
  MAX_STALLS = 4,
  WORTH_COARSENING = 150, /* intervals */
};

static const double SETTLED = 0.05;
static const double ACCEPTED = 0.5;    /* of the tolerance */
static const double TRUSTWORTHY = 0.1; /* a solution with a larger error is no guide */
static const double NEGLIGIBLE_ROUND_OFF = 1e-10;
static const double SWAMPING_ROUND_OFF = 0.01; /* less shows in the error estimate */
static const double ROUND_OFF_GROWTH = 1e4;
static const UovoTolerance TO_ROUND_OFF = {1e-11, 1e-11};

/* A mesh and what was found on it. */
typedef struct {
  UovoSystem *system;
  UovoTrajectory *curve;
  UovoTrajectory *finer; /* the solution on the halved mesh */
  UovoSystem *check;     /* and its system */
  UovoEstimate *estimate;
  UovoResponse *response;
} Pass;

static void pass_clear(Pass *pass)
{
  g_clear_pointer(&pass->system, uovo_system_free);
  g_clear_pointer(&pass->check, uovo_system_free);
  g_clear_pointer(&pass->curve, uovo_trajectory_unref);
  g_clear_pointer(&pass->finer, uovo_trajectory_unref);
  g_clear_pointer(&pass->estimate, uovo_estimate_free);
  g_clear_pointer(&pass->response, uovo_response_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pass, pass_clear)

void uovo_search_set_mesh(UovoSearch *search, GArray *mesh)
{
  g_clear_pointer(&search->mesh, g_array_unref);
  search->mesh = mesh;
}

void uovo_search_set_curve(UovoSearch *search, UovoTrajectory *curve)
{
  g_clear_pointer(&search->curve, uovo_trajectory_unref);
  search->curve = curve;
}

void uovo_search_clear(UovoSearch *search)
{
  uovo_search_set_mesh(search, NULL);
  uovo_search_set_curve(search, NULL);
}

static bool is_linear(const UovoSearch *search)
{
  return search->equations->model->problem->linear;
}

/* Below this size, a state's absolute tolerance counts. */
static double least_size(const UovoSearch *search)
{
  return fmin(search->tolerance.absolute / search->tolerance.relative, 1);
}

static UovoWholeStatus solve_on(UovoSearch *search, const GArray *mesh, const UovoTrajectory *start,
                                Pass *pass)
{
  pass->system = uovo_system_new(search->equations, mesh);
  if (start && !is_linear(search))
    uovo_system_sample(pass->system, start, pass->system->y);
  UovoTolerance tolerance = search->tolerance;
  if (search->rule == UOVO_MESH_GIVEN) {
    tolerance = TO_ROUND_OFF;
    tolerance.absolute *= least_size(search);
  }
  UovoWholeStatus status = uovo_newton_solve(pass->system, tolerance);
  search->fault = pass->system->fault;
  if (status == UOVO_WHOLE_OK)
    pass->curve = uovo_system_curve(pass->system);
  return status;
}

static UovoWholeStatus estimate_error(UovoSearch *search, Pass *pass)
{
  g_autoptr(GArray) halved = g_array_copy(search->mesh);
  g_auto(Pass) check = {0};
  uovo_mesh_halve(halved);
  UovoWholeStatus status = solve_on(search, halved, pass->curve, &check);
  if (status != UOVO_WHOLE_OK)
    return status;
  pass->finer = g_steal_pointer(&check.curve);
  pass->check = g_steal_pointer(&check.system);
  /* Conditioning heeds no tolerance, so its error is measured as a run's own is. */
  bool plain = search->rule == UOVO_MESH_BY_CONDITIONING;
  UovoTolerance unit = {.relative = search->equations->model->y0 ? 0 : 1, .absolute = 1};
  pass->estimate =
      uovo_estimate_new(pass->system, pass->curve, pass->finer, plain ? unit : search->tolerance);
  search->error = pass->estimate->error * (plain ? 1 : search->tolerance.relative);
  search->where = pass->estimate->where;
  return status;
}

/* Takes @steps. */
static void record(UovoSearch *search, const Pass *pass, double *steps)
{
  UovoMonitor monitor = search->rule == UOVO_MESH_BY_ERROR ? UOVO_MONITOR_ERROR
                        : search->rule == UOVO_MESH_HYBRID ? UOVO_MONITOR_BOTH
                                                           : UOVO_MONITOR_CONDITIONING;
  UovoMeshPass entry = {
      .mesh = g_array_copy(search->mesh),
      .curve = steps ? uovo_trajectory_ref(pass->curve) : NULL,
      .monitor = monitor,
      .strength = search->equations->strength,
      .error = pass->estimate && monitor != UOVO_MONITOR_CONDITIONING ? search->error : (double)NAN,
      .kappa = pass->response ? pass->response->kappa : (double)NAN,
      .gamma = pass->response ? pass->response->gamma : (double)NAN,
  };
  entry.steps = steps;
  uovo_mesh_history_add(search->history, &entry);
}

static void scale_steps(UovoSearch *search, double factor)
{
  g_autofree double *steps = uovo_steps_new(search->mesh);
  uovo_steps_follow(steps, search->mesh, factor);
  uovo_search_set_mesh(search,
                       uovo_mesh_fit(search->mesh, steps, search->equations, search->limit));
}

/* After a mesh without a solution: whether a finer one is now ready to be tried. */
static bool retry(UovoSearch *search, const Pass *pass, UovoWholeStatus status, int *failures)
{
  record(search, pass, NULL);
  /* Continuation does better to take a shorter stride, and an initial value problem is known to
   * have a solution. */
  const UovoEquations *equations = search->equations;
  int allowed = equations->strength < 1 ? 1 : equations->model->y0 ? 8 : MAX_FAILURES;
  if (status == UOVO_WHOLE_CANCELLED || status == UOVO_WHOLE_NOT_FINITE || ++*failures > allowed ||
      2 * (size_t)search->mesh->len > search->limit)
    return false;
  scale_steps(search, 0.5);
  return true;
}

/* Two meshes can agree on a wrong curve when the problem is far worse conditioned than its discrete
 * forms: they pin a layer that is free to slide, or lose a mode that should be there. Round-off
 * then does great harm to other solutions, or far more on the finer mesh. */
static bool is_well_posed(const UovoSearch *search, const Pass *pass)
{
  double fine = uovo_response_to_round_off(pass->check, least_size(search));

  return fine < NEGLIGIBLE_ROUND_OFF ||
         (fine < SWAMPING_ROUND_OFF &&
          fine < ROUND_OFF_GROWTH * uovo_response_to_round_off(pass->system, least_size(search)));
}

static UovoWholeStatus conclude(UovoSearch *search, const Pass *pass)
{
  if (!search->equations->model->y0 && search->equations->strength == 1) {
    if (!search->regular && uovo_response_is_singular(pass->system, pass->curve))
      return UOVO_WHOLE_SINGULAR;
    if (pass->finer && !is_well_posed(search, pass))
      return UOVO_WHOLE_ILL_CONDITIONED;
  }
  uovo_search_set_curve(search, uovo_trajectory_ref(pass->curve));
  return UOVO_WHOLE_OK;
}

static UovoWholeStatus solve_given(UovoSearch *search)
{
  g_auto(Pass) pass = {0};
  UovoWholeStatus status = solve_on(search, search->mesh, search->curve, &pass);
  return status == UOVO_WHOLE_OK ? conclude(search, &pass) : status;
}

/* Moves the mesh until kappa and gamma stay as they are. The @last stage of a search also estimates
 * the error, and makes the solution the result. */
static UovoWholeStatus settle(UovoSearch *search, bool last)
{
  g_autoptr(UovoResponse) before = NULL;
  int failures = 0;
  for (int i = 0; i < MAX_CONDITIONING_PASSES; i++) {
    g_auto(Pass) pass = {0};
    UovoWholeStatus status = solve_on(search, search->mesh, search->curve, &pass);
    if (status != UOVO_WHOLE_OK) {
      if (retry(search, &pass, status, &failures))
        continue;
      return status;
    }
    pass.response = uovo_response_new(pass.system, UOVO_MEAN_UPPER);
    /* A missed layer can look settled. A Z that really is flat stays so however far one zooms. */
    bool settled = uovo_response_is_settled(pass.response, before, SETTLED) &&
                   (!uovo_response_is_flat(pass.response) || i >= MAX_CONDITIONING_PASSES / 2);
    if (settled && last && estimate_error(search, &pass) == UOVO_WHOLE_CANCELLED)
      return UOVO_WHOLE_CANCELLED;

    double *steps = uovo_steps_new(search->mesh);
    size_t count = (size_t)CONDITIONING_STEPS << (failures + i / 8);
    uovo_monitor_conditioning(pass.system, pass.response, count, steps);
    g_autoptr(GArray) next = uovo_mesh_fit(search->mesh, steps, search->equations, search->limit);
    record(search, &pass, steps);
    if (settled)
      return last ? conclude(search, &pass) : UOVO_WHOLE_OK;
    uovo_search_set_mesh(search, g_steal_pointer(&next));
    g_clear_pointer(&before, uovo_response_free);
    before = g_steal_pointer(&pass.response);
  }
  return UOVO_WHOLE_UNSETTLED;
}

/* The first stage of `hybrid` uses the trapezoidal rule, which is cheap and cannot be misled. */
static UovoWholeStatus settle_cheaply(UovoSearch *search)
{
  UovoEquations *own = search->equations;
  UovoMethodSpec method = {.method = &uovo_method_gam, .arguments = {1}};
  g_autoptr(UovoEquations) trapezoidal =
      uovo_equations_new(own->model, &method, own->statistics, own->cancellable);
  trapezoidal->strength = own->strength;
  search->equations = trapezoidal;
  search->rule = UOVO_MESH_BY_CONDITIONING;
  UovoWholeStatus status = settle(search, false);
  search->equations = own;
  search->rule = UOVO_MESH_HYBRID;
  return status == UOVO_WHOLE_UNSETTLED ? UOVO_WHOLE_OK : status;
}

/* How a search by the error is going. */
typedef struct {
  double least_error;
  int stalls; /* passes since that was last halved */
} Progress;

static GArray *propose_mesh(UovoSearch *search, Pass *pass, const Progress *progress)
{
  bool trusted = search->error < TRUSTWORTHY;
  double *steps = uovo_steps_new(search->mesh);
  /* Once moving points has stopped helping, they are only added, so that the search ends. */
  double most = progress->stalls < 2 ? 4 : trusted ? 0.7 : 1;
  uovo_monitor_error(pass->system, pass->estimate, trusted ? 1.0 / 16 : 1.0 / 8, most, steps);
  if (search->rule == UOVO_MESH_HYBRID) {
    pass->response = uovo_response_new(pass->system, UOVO_MEAN_UPPER);
    uovo_monitor_conditioning(pass->system, pass->response, CONDITIONING_STEPS, steps);
  }
  uovo_monitor_ends(search->equations, trusted ? pass->finer : search->curve, search->mesh, steps);
  size_t limit = MIN(search->limit, (trusted ? 8 : 2) * (size_t)search->mesh->len + 50);
  GArray *next = uovo_mesh_fit(search->mesh, steps, search->equations, limit);
  record(search, pass, steps);
  return next;
}

/* False when more passes would not help. */
static bool note_progress(Progress *progress, const UovoSearch *search, double error)
{
  progress->stalls = error < progress->least_error / 2 ? 0 : progress->stalls + 1;
  progress->least_error = fmin(progress->least_error, error);
  if (search->mesh->len > search->limit && progress->stalls > 0)
    return false;
  return search->error > TRUSTWORTHY || progress->stalls <= 2 * MAX_STALLS;
}

static UovoWholeStatus refine(UovoSearch *search);

/* Tries @mesh, which is far smaller than the one that has just met the tolerance. */
static void coarsen(UovoSearch *search, GArray *mesh)
{
  g_auto(UovoSearch) trial = *search;
  trial.mesh = g_array_ref(mesh);
  trial.curve = uovo_trajectory_ref(search->curve);
  trial.limit = search->mesh->len / 2;
  size_t passes = uovo_mesh_history_length(search->history);
  if (refine(&trial) != UOVO_WHOLE_OK) {
    uovo_mesh_history_truncate(search->history, passes);
    return;
  }
  uovo_search_set_mesh(search, g_steal_pointer(&trial.mesh));
  uovo_search_set_curve(search, g_steal_pointer(&trial.curve));
  search->error = trial.error;
}

static UovoWholeStatus refine(UovoSearch *search)
{
  Progress progress = {.least_error = HUGE_VAL};
  int failures = 0;
  for (int i = 0; i < MAX_ERROR_PASSES; i++) {
    g_auto(Pass) pass = {0};
    UovoWholeStatus status = solve_on(search, search->mesh, search->curve, &pass);
    if (status == UOVO_WHOLE_OK)
      status = estimate_error(search, &pass);
    if (status != UOVO_WHOLE_OK) {
      if (retry(search, &pass, status, &failures))
        continue;
      return status;
    }
    bool hopeful = note_progress(&progress, search, pass.estimate->error);
    bool accepted = pass.estimate->error <= ACCEPTED;
    if (accepted)
      progress.stalls = 0;
    g_autoptr(GArray) next = propose_mesh(search, &pass, &progress);
    if (accepted) {
      status = conclude(search, &pass);
      if (status == UOVO_WHOLE_OK && search->mesh->len > MAX(WORTH_COARSENING, 2 * next->len))
        coarsen(search, next);
      return status;
    }
    if (!hopeful)
      break;
    /* Marching has given an initial value problem a better guess than a coarse mesh can. */
    if (search->error < TRUSTWORTHY && !search->equations->model->y0)
      uovo_search_set_curve(search, g_steal_pointer(&pass.finer));
    uovo_search_set_mesh(search, g_steal_pointer(&next));
  }
  return UOVO_WHOLE_INACCURATE;
}

/* Gives the mesh the form that the method needs, and resolves the layers that are plain to see. */
static void prepare_mesh(UovoSearch *search)
{
  g_autofree double *steps = uovo_features_insert(search->features, search->mesh);
  uovo_monitor_ends(search->equations, search->curve, search->mesh, steps);
  uovo_search_set_mesh(search,
                       uovo_mesh_fit(search->mesh, steps, search->equations, search->limit));
}

UovoWholeStatus uovo_search_run(UovoSearch *search)
{
  search->error = NAN;
  if (search->rule == UOVO_MESH_GIVEN)
    return solve_given(search);
  /* Conditioning finds the layers by itself, and is meant to be seen doing so. */
  if (search->rule != UOVO_MESH_BY_ERROR) {
    scale_steps(search, 1);
    if (search->rule == UOVO_MESH_BY_CONDITIONING)
      return settle(search, true);
    UovoWholeStatus status = settle_cheaply(search);
    if (status != UOVO_WHOLE_OK)
      return status;
  }
  prepare_mesh(search);
  return refine(search);
}
