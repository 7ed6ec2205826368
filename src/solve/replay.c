#include "solve/replay.h"

#include "solve/trajectory-private.h"

#include <math.h>

enum {
  MAX_DETAIL_STEPS = 20000000,
  /* A window that holds more than this share of the run shows nothing that thinning dropped. */
  WIDEST_WINDOW = 4,
};

/* Passes on the points of a run that is solved again, and ends it at a time. */
typedef struct {
  UovoObserver observer;
  UovoObserver *listener;
  GCancellable *cancellable; /* the caller's */
  GCancellable *stop;
  double until;
  double direction;
  bool arrived;
} Relay;

static void relay_point(UovoObserver *observer, double t, const double *y, const double *gamma,
                        size_t n_terms)
{
  Relay *relay = (Relay *)observer;
  if (relay->arrived)
    return;
  relay->listener->point(relay->listener, t, y, gamma, n_terms);
  relay->arrived = (t - relay->until) * relay->direction >= 0;
  if (relay->arrived || g_cancellable_is_cancelled(relay->cancellable))
    g_cancellable_cancel(relay->stop);
}

static double direction_of(const UovoModel *model)
{
  return model->t1 < model->t0 ? -1 : 1;
}

static bool solve_until(UovoModel *model, const UovoRunSpec *spec, double until,
                        UovoObserver *listener, GCancellable *cancellable)
{
  g_autoptr(GCancellable) stop = g_cancellable_new();
  Relay relay = {{.point = relay_point}, listener, cancellable, stop, until,
                 direction_of(model),    false};
  UovoSolveOptions options = {.cancellable = stop, .observer = &relay.observer, .ends_only = true};
  uovo_run_unref(uovo_solve(model, spec, &options));
  return relay.arrived;
}

bool uovo_run_replay(const UovoRun *run, UovoObserver *observer, GCancellable *cancellable)
{
  size_t length = uovo_trajectory_length(run->trajectory);
  if (uovo_trajectory_is_thinned(run->trajectory))
    return solve_until(run->model, &run->requested, uovo_trajectory_t(run->trajectory, length - 1),
                       observer, cancellable);
  size_t piece = 0;
  for (size_t i = 0; i < length && !g_cancellable_is_cancelled(cancellable); i++) {
    UovoMeshPoint point = uovo_trajectory_point(run->trajectory, i, &piece);
    observer->point(observer, point.t, point.y, point.gamma, point.n_terms);
  }
  return !g_cancellable_is_cancelled(cancellable);
}

/* Keeps the points from the first one of a window on. */
typedef struct {
  UovoObserver observer;
  UovoTrajectory *points;
  double from;
  double direction;
} Window;

static void window_point(UovoObserver *observer, double t, const double *y, const double *gamma,
                         size_t n_terms)
{
  Window *window = (Window *)observer;
  if ((t - window->from) * window->direction >= 0)
    uovo_trajectory_append(window->points, t, y, gamma, n_terms);
}

static UovoTrajectory *solve_window(UovoModel *model, const UovoRunSpec *spec, UovoModel *part,
                                    GCancellable *cancellable)
{
  g_autoptr(UovoTrajectory) points = uovo_trajectory_new(model->n_states);
  uovo_trajectory_allow_thinning(points, part);
  Window window = {{.point = window_point}, points, part->t0, direction_of(model)};
  return solve_until(model, spec, part->t1, &window.observer, cancellable)
             ? g_steal_pointer(&points)
             : NULL;
}

/* Any mesh point is a checkpoint of a one-step method on equal steps. Gives NULL when the steps
 * from there do not meet @end, as in a chaotic system, where the lost round-off grows. */
static UovoTrajectory *resume(const UovoRun *run, UovoModel *part, const UovoMeshPoint *end,
                              GCancellable *cancellable)
{
  UovoRunSpec spec = run->spec;
  if (spec.strategy != uovo_strategy_find("fixed") || !spec.method.method->stepper_new ||
      spec.method.method->multistep || end->h == 0)
    return NULL;
  spec.h = 0;
  spec.steps = (size_t)llround((part->t1 - part->t0) / end->h);
  g_autoptr(UovoTrajectory) points =
      spec.steps > 0 ? solve_window(part, &spec, part, cancellable) : NULL;
  if (!points)
    return NULL;
  const double *y = uovo_trajectory_y(points, uovo_trajectory_length(points) - 1);
  double size = 0;
  double miss = 0;
  for (size_t i = 0; i < part->n_states; i++) {
    size = MAX(size, fabs(end->y[i]));
    miss = MAX(miss, fabs(y[i] - end->y[i]));
  }
  return miss <= 1e-8 * size ? g_steal_pointer(&points) : NULL;
}

/* About how many steps lie between two kept points; or 0 when none of them was dropped. */
static double count_steps(const UovoTrajectory *kept, size_t first, size_t last)
{
  size_t piece = 0;
  UovoMeshPoint before = uovo_trajectory_point(kept, first, &piece);
  double steps = 0;
  bool dropped = false;
  for (size_t i = first + 1; i <= last; i++) {
    UovoMeshPoint point = uovo_trajectory_point(kept, i, &piece);
    steps += (point.t - before.t) / (fabs(before.h) > fabs(point.h) ? before.h : point.h);
    dropped |= point.link != UOVO_LINK_STEP;
    before = point;
  }
  return dropped ? steps : 0;
}

UovoTrajectory *uovo_run_detail(UovoRun *run, double from, double to, GCancellable *cancellable)
{
  UovoTrajectory *kept = run->trajectory;
  if (!uovo_trajectory_is_thinned(kept))
    return uovo_trajectory_ref(kept);
  size_t first = MIN(uovo_trajectory_locate(kept, from), uovo_trajectory_locate(kept, to));
  size_t last = MAX(uovo_trajectory_locate(kept, from), uovo_trajectory_locate(kept, to));
  first -= first > 0;
  double steps = count_steps(kept, first, last);
  if (steps == 0)
    return uovo_trajectory_ref(kept);

  size_t piece = 0;
  UovoMeshPoint start = uovo_trajectory_point(kept, first, &piece);
  UovoMeshPoint end = uovo_trajectory_point(kept, last, &piece);
  if (steps > MAX_DETAIL_STEPS ||
      fabs(end.t - start.t) * WIDEST_WINDOW > fabs(run->model->t1 - run->model->t0))
    return NULL;
  g_autoptr(UovoModel) part = uovo_model_restart(run->model, start.t, end.t, start.y);
  UovoTrajectory *points = resume(run, part, &end, cancellable);
  /* Other runs carry more state than a point from step to step, so they go from the start. */
  return points ? points : solve_window(run->model, &run->requested, part, cancellable);
}
