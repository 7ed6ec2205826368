#include "analysis/sweep.h"

#include "analysis/parallel.h"
#include "analysis/slope.h"
#include "solve/methods.h"
#include "solve/multistep/block.h"
#include "solve/strategies.h"

#include <math.h>
#include <stdatomic.h>

enum {
  MAX_STEPS = 140000,
  MAX_BOUNDARY_STEPS = 12000,
  MAX_UNKNOWNS = 1000000, /* steps times states */
  ENOUGH_STEPS = 2000,    /* a series that is straight by then shows no more */
  ENOUGH_POINTS = 8,
  MAX_REPEATS = 20,
};

/* A run that takes more than either is the last of its series. */
static const double COSTLY_EVALUATIONS = 4e6; /* times states */
static const double COSTLY_SECONDS = 0.7;

static const double STEADY_SECONDS = 0.004;

typedef struct {
  atomic_bool closed;
  bool done[UOVO_SWEEP_MAX_LEVELS];
  bool last[UOVO_SWEEP_MAX_LEVELS]; /* nothing past this level is worth its cost */
  size_t steps[UOVO_SWEEP_MAX_LEVELS];
} Progress;

typedef struct {
  UovoWork parent;
  UovoSweep *sweep;
  UovoSeries *series;
  Progress *progress;
  size_t n_series;
} Work;

static size_t most_steps(const UovoModel *model)
{
  size_t m = model->n_states;
  return model->y0 ? MIN(MAX_STEPS, MAX_UNKNOWNS / m)
                   : MIN(MAX_BOUNDARY_STEPS, MAX_UNKNOWNS / (m * m) + 1);
}

/* Given fewer steps, a multistep method divides them or leaves them all to its starting procedure,
 * so the error is not that of its formula at this h. */
static size_t fewest_steps(const UovoRunSpec *spec)
{
  const UovoMethod *method = spec->method.method;
  if (!method->multistep)
    return 1;
  size_t fewest = method->multistep->min_intervals(&spec->method);
  bool in_blocks = method->family == UOVO_FAMILY_BOUNDARY_VALUE && !spec->global;
  return in_blocks ? MAX(fewest, uovo_block_shape(&spec->method, spec->block).least) : fewest;
}

/* Sets @spec for a level, and tells whether there is such a level. */
static bool set_level(const UovoModel *model, UovoSeries *series, size_t level, UovoRunSpec *spec)
{
  *spec = series->spec;
  switch (series->kind) {
  case UOVO_SWEEP_STEPS:
    spec->strategy = &uovo_strategy_fixed;
    spec->h = 0;
    spec->steps = (size_t)lround(3 * pow(G_SQRT2, (double)level));
    series->setting[level] = fabs(model->t1 - model->t0) / (double)spec->steps;
    return spec->steps <= most_steps(model);
  case UOVO_SWEEP_TOLERANCE:
    spec->rtol = series->setting[level] = pow(10, -2 - 0.5 * (double)level);
    spec->atol =
        series->spec.rtol > 0 ? spec->rtol * series->spec.atol / series->spec.rtol : spec->rtol;
    return spec->rtol > 0.5e-14;
  case UOVO_SWEEP_NODES:
    spec->method.arguments[0] = spec->method.arguments[1] + (int)level;
    series->setting[level] = spec->method.arguments[0];
    return spec->method.arguments[0] <= UOVO_MAX_STAGES;
  }
  g_assert_not_reached();
}

static double steady_seconds(UovoRun *first, const UovoRunSpec *spec,
                             const UovoSolveOptions *options)
{
  double least = first->seconds;
  double total = least;
  for (int repeat = 0; repeat < MAX_REPEATS && total < STEADY_SECONDS; repeat++) {
    g_autoptr(UovoRun) run = uovo_solve(first->model, spec, options);
    least = fmin(least, run->seconds);
    total += run->seconds;
  }
  return least;
}

static void perform(UovoWork *parent, size_t index)
{
  Work *work = (Work *)parent;
  const UovoYardstick *yardstick = work->sweep->yardstick;
  UovoModel *model = yardstick->model;
  UovoSeries *series = &work->series[index % work->n_series];
  Progress *progress = &work->progress[index % work->n_series];
  size_t level = index / work->n_series;
  series->error[level] = series->energy_error[level] = NAN;
  progress->last[level] = true;
  UovoRunSpec spec;
  if (atomic_load(&progress->closed) || !set_level(model, series, level, &spec))
    return;
  if (series->kind == UOVO_SWEEP_STEPS && spec.steps < fewest_steps(&spec)) {
    progress->last[level] = false;
    return;
  }

  UovoSolveOptions options = {.cancellable = work->sweep->cancellable,
                              .max_steps = most_steps(model)};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  progress->steps[level] = run->statistics.steps;
  series->evaluations[level] = (double)run->statistics.f_evals;
  progress->last[level] = run->seconds > COSTLY_SECONDS ||
                          run->statistics.steps >= options.max_steps ||
                          series->evaluations[level] * (double)model->n_states > COSTLY_EVALUATIONS;
  if (run->status != UOVO_RUN_DONE)
    return;
  double error = uovo_yardstick_error(yardstick, run->trajectory, work->sweep->end_only);
  if (error > 3 * yardstick->size && yardstick->size > 0)
    return;
  series->error[level] = error;
  if (model->problem->n_invariants > 0)
    series->energy_error[level] = run->drift[0];
  series->seconds[level] = work->sweep->timed ? steady_seconds(run, &spec, &options) : run->seconds;
}

/* Whether the errors have reached @noise, or are small and no longer fall. */
static bool has_levelled(const double *errors, size_t length, double noise)
{
  if (length < 3)
    return false;
  const double *last = errors + length - 3;
  bool at_noise = last[1] <= 2 * noise && last[2] <= 2 * noise;
  return at_noise || (last[2] < 1e4 * noise && last[2] > 0.8 * last[0]);
}

static bool is_complete(const UovoYardstick *yardstick, const UovoSeries *series,
                        const Progress *progress)
{
  size_t length = series->length;
  if (progress->last[length - 1])
    return true;
  if (series->kind == UOVO_SWEEP_NODES)
    return has_levelled(series->energy_error, length, yardstick->energy_noise);
  if (has_levelled(series->error, length, yardstick->noise))
    return true;
  UovoSlope fit;
  return series->kind == UOVO_SWEEP_STEPS && progress->steps[length - 1] >= ENOUGH_STEPS &&
         uovo_slope_fit(length, series->setting, series->error, yardstick->noise, &fit) &&
         fit.last == length - 1 && fit.last - fit.first + 1 >= ENOUGH_POINTS;
}

/* A series grows in order, so that what it holds does not depend on which thread was first. */
static void finished(UovoWork *parent, size_t index)
{
  Work *work = (Work *)parent;
  UovoSeries *series = &work->series[index % work->n_series];
  Progress *progress = &work->progress[index % work->n_series];
  progress->done[index / work->n_series] = true;
  size_t before = series->length;
  while (!atomic_load(&progress->closed) && series->length < UOVO_SWEEP_MAX_LEVELS &&
         progress->done[series->length]) {
    series->length++;
    atomic_store(&progress->closed, is_complete(work->sweep->yardstick, series, progress));
  }
  if (series->length > before && work->sweep->progress)
    work->sweep->progress(work->sweep);
}

/* `auto` takes no equal steps, so the method that it settles on stands in for it. */
static void resolve_auto(const UovoSweep *sweep, UovoRunSpec *spec)
{
  UovoModel *model = sweep->yardstick->model;
  UovoSolveOptions options = {
      .cancellable = sweep->cancellable, .max_steps = most_steps(model), .ends_only = true};
  g_autoptr(UovoRun) run = uovo_solve(model, spec, &options);
  spec->method = run->spec.method;
}

void uovo_sweep_run(UovoSweep *sweep, UovoSeries *series, size_t n_series)
{
  for (size_t i = 0; i < n_series; i++)
    if (series[i].kind == UOVO_SWEEP_STEPS && series[i].spec.method.method == &uovo_method_auto)
      resolve_auto(sweep, &series[i].spec);
  g_autofree Progress *progress = g_new0(Progress, n_series);
  Work work = {{perform, finished}, sweep, series, progress, n_series};
  uovo_parallel_for(&work.parent, n_series * UOVO_SWEEP_MAX_LEVELS, sweep->cancellable);
}
