#include "app/playback.h"

#include <math.h>

enum {
  SECONDS_A_PERIOD = 3,
  SECONDS_FOR_ALL = 8,
  MAX_POINTS_SEEN = 20000,
  MIN_PEAKS = 3,
  MIN_POINTS_A_PERIOD = 6, /* a quicker wobble is the method's, not the problem's */
};

UovoRun *uovo_playback_run(const UovoScene *scene)
{
  for (size_t i = 0; i < scene->n_runs; i++) {
    UovoRun *run = scene->runs[i].run;
    if (run && uovo_trajectory_length(run->trajectory) > 0)
      return run;
  }
  return NULL;
}

/* The mean time between peaks of the first state, early in the run; or 0. */
static double observe_period(const UovoTrajectory *trajectory)
{
  size_t length = MIN(uovo_trajectory_length(trajectory), MAX_POINTS_SEEN);
  size_t peaks = 0;
  size_t first = 0;
  size_t last = 0;
  for (size_t i = 1; i + 1 < length; i++) {
    double y = *uovo_trajectory_y(trajectory, i);
    if (y > *uovo_trajectory_y(trajectory, i - 1) && y > *uovo_trajectory_y(trajectory, i + 1)) {
      first = peaks++ == 0 ? i : first;
      last = i;
    }
  }
  if (peaks < MIN_PEAKS || last - first < (peaks - 1) * MIN_POINTS_A_PERIOD)
    return 0;
  double span = uovo_trajectory_t(trajectory, last) - uovo_trajectory_t(trajectory, first);
  return fabs(span) / (double)(peaks - 1);
}

double uovo_playback_speed(const UovoScene *scene)
{
  const UovoModel *model = scene->model;
  const UovoRun *run = uovo_playback_run(scene);
  double speed = fabs(model->t1 - model->t0) / SECONDS_FOR_ALL;
  double period = fabs(model->period);
  if (period == 0 && run && model->problem->kind == UOVO_PROBLEM_INITIAL)
    period = observe_period(run->trajectory);
  return period > 0 ? fmin(speed, period / SECONDS_A_PERIOD) : speed;
}

static double neighbour(const UovoTrajectory *trajectory, double time, bool onward)
{
  size_t point = uovo_trajectory_locate(trajectory, time);
  size_t last = uovo_trajectory_length(trajectory) - 1;
  double direction = uovo_trajectory_t(trajectory, last) - uovo_trajectory_t(trajectory, 0);
  double ahead = (uovo_trajectory_t(trajectory, point) - time) * copysign(1, direction);
  if (onward && ahead == 0 && point < last)
    point++;
  else if (!onward && ahead >= 0 && point > 0)
    point--;
  return uovo_trajectory_t(trajectory, point);
}

double uovo_playback_step(UovoRun *run, double time, int count, GCancellable *cancellable)
{
  for (int i = 0; i < abs(count) && !g_cancellable_is_cancelled(cancellable); i++) {
    double kept = neighbour(run->trajectory, time, count > 0);
    g_autoptr(UovoTrajectory) detail = NULL;
    if (uovo_trajectory_is_thinned(run->trajectory) && kept != time)
      detail = count > 0 ? uovo_run_detail(run, time, kept, cancellable)
                         : uovo_run_detail(run, kept, time, cancellable);
    time = detail && uovo_trajectory_length(detail) > 0 ? neighbour(detail, time, count > 0) : kept;
  }
  return time;
}
