/* Iterates the stage equations: where to start, when to stop, and which iteration to use. */
#include "solve/arrays.h"
#include "solve/stages/private.h"

#include <float.h>
#include <math.h>

/* An iteration's error has the same sign in step after step, and so must be far below the random
 * error of rounding if the energy is not to drift. */
static const double ROUND_OFF = 0.02 * DBL_EPSILON;
/* Changes that stop falling below this are taken for noise in f. */
static const double NOISE_LIMIT = 1e-9;
/* A state counts as no smaller than this share of the largest. */
static const double SMALLEST_SHARE = 1e-6;

static const double BRISK_RATE = 0.1;
static const double WILD_CHANGE = 0.3;
/* Above this h |f_y| a polynomial may swing so far that its continuation leads to a false root. */
static const double STIFF_SPEED = 20;

static const double SLOW_RATE = 0.4;      /* of fixed-point iteration: a matrix then pays */
static const double QUICK_RATE = 0.08;    /* and when it pays no longer */
static const double STEERING_RATE = 0.04; /* from which on it pays to steer it */
static const double STALE_RATE = 1e-3;    /* of Newton's iteration: a new Jacobian then pays */

enum {
  MOST_ITERATIONS = 2000,
  MOST_NEWTON_STATES = 48, /* above it, one real factorisation beats several complex ones */
  CHEAP_STATES = 8,
  MOST_STRETCHES = 60,
};

typedef enum {
  PROGRESS_GOING,
  PROGRESS_CONVERGED,
  PROGRESS_FAILED,
} Progress;

/* Changes are kept squared: a root or a quotient here would hold up every iteration. */
typedef struct {
  double target;
  double noise_limit;
  size_t patience; /* iterations without a new best */
  size_t limit;
  size_t count;
  size_t since_best;
  double best;
  double last;
  double before_last;
  /* The last change that stood clear of round-off, and the one two iterations earlier. */
  double clear[2];
} Convergence;

static double square(double x)
{
  return x * x;
}

static double relative_tolerance(const UovoStages *stages)
{
  return MAX(stages->solver->spec.rtol, DBL_EPSILON);
}

/* Fills @sizes with each state's size over the step, and returns the largest. */
static double measure_states(const UovoStages *stages, double *sizes)
{
  size_t first = uovo_stages_first_row(stages);
  double largest = 0;
  for (size_t row = 0; row < stages->m; row++) {
    size_t i = stages->states[row];
    double slope =
        row < first ? stages->y[stages->states[first + row]] : stages->gamma[row * stages->terms];
    double start = fabs(stages->y[i]);
    double end = fabs(stages->y[i] + stages->h * slope);
    sizes[i] = MAX(start, end);
    largest = MAX(largest, sizes[i]);
  }
  return largest;
}

static void set_importance(UovoStages *stages)
{
  double *sizes = stages->change;
  double largest = measure_states(stages, sizes);
  double least = 1e-290;
  if (stages->share > 0) {
    double rtol = relative_tolerance(stages);
    double atol = stages->solver->spec.atol;
    for (size_t i = 0; i < stages->m; i++)
      sizes[i] = uovo_guarded_size(rtol, atol, sizes[i], largest);
  } else {
    least += MIN(SMALLEST_SHARE * largest, stages->harmless);
  }

  double h = fabs(stages->h);
  for (size_t row = 0; row < stages->m; row++)
    stages->importance[row] = h / (sizes[stages->states[row]] + least);
  for (size_t row = 0, n = uovo_stages_first_row(stages); row < n; row++)
    stages->importance[n + row] += h / 4 * stages->importance[row];
}

/* How many terms of the last polynomial still say something @reach half steps from its middle. */
static size_t trusted_terms(const UovoStages *stages, double reach)
{
  if (reach <= 1.01)
    return stages->s;
  double growth = reach + sqrt(reach * reach - 1);
  double power = 1;
  double least = INFINITY;
  double before = 0;
  size_t count = 1;
  for (size_t j = 0; j < stages->s; j++) {
    double size = 0;
    for (size_t row = uovo_stages_first_row(stages); row < stages->m; row++)
      size += stages->importance[row] * fabs(stages->last[row * stages->terms + j]);
    size *= power;
    least = MIN(least, size + before);
    if (size > 10 * least)
      break;
    count = j + 1;
    before = size;
    power *= growth;
  }
  return count;
}

static void start_cold(UovoStages *stages)
{
  memset(stages->gamma, 0, stages->m * stages->terms * sizeof(double));
}

static void start_warm(UovoStages *stages)
{
  double offset = (stages->t - stages->last_t) / stages->last_h;
  double ratio = stages->h / stages->last_h;
  if (!stages->legendre || stages->s == 1 || (offset == 0 && ratio == 1)) {
    memcpy(stages->gamma, stages->last, stages->m * stages->terms * sizeof(double));
  } else {
    double reach = MAX(fabs(2 * (offset + ratio) - 1), fabs(2 * offset - 1));
    stages->kernels.carry(stages, offset, ratio, trusted_terms(stages, reach));
  }
}

static Convergence expect(const UovoStages *stages, bool exactly)
{
  bool impatient = stages->adapts || (stages->iteration == UOVO_ITERATION_FIXED_POINT &&
                                      stages->solver->spec.iteration == UOVO_ITERATION_AUTO);
  double target = MAX(ROUND_OFF, stages->share * relative_tolerance(stages));
  Convergence convergence = {
      .target = square(target),
      .noise_limit = square(stages->share > 0 ? MAX(100 * target, 1e-13) : NOISE_LIMIT),
      .patience = (impatient ? 4 : 10) + stages->s / 2,
      .limit = impatient ? 40 + 4 * stages->s : MOST_ITERATIONS,
      .best = INFINITY,
  };
  if (stages->iteration == UOVO_ITERATION_NEWTON) {
    convergence.patience = exactly ? 12 : 3;
    convergence.limit = exactly ? 100 : stages->share > 0 ? 16 : 60;
  }
  return convergence;
}

/* Judges an iteration by the square of its latest relative @change. The rate of contraction is
 * taken over one iteration and over two, because changes that pass between coordinates and momenta
 * fall by large and small factors in turn. */
static Progress judge(Convergence *convergence, double change)
{
  double last = convergence->last;
  double before =
      convergence->count == 1 ? last * last / (change + DBL_MIN) : convergence->before_last;
  if (last > square(1000 * DBL_EPSILON)) {
    convergence->clear[0] = change;
    convergence->clear[1] = before;
  }
  convergence->before_last = last;
  convergence->last = change;
  convergence->count++;
  /* What remains is at most twice the change times the rate. */
  double room = convergence->target / 4;
  if (change <= convergence->target ||
      (change * change < room * last && change * change * change < room * room * before))
    return PROGRESS_CONVERGED;

  if (change < convergence->best) {
    convergence->best = change;
    convergence->since_best = 0;
    /* What is left of a change of an ulp or two cannot be told from rounding. */
    if (change < square(2 * DBL_EPSILON) && convergence->count > 2 &&
        convergence->clear[0] <= square(square(BRISK_RATE)) * convergence->clear[1])
      return PROGRESS_CONVERGED;
    return convergence->count < convergence->limit ? PROGRESS_GOING : PROGRESS_FAILED;
  }
  convergence->since_best++;
  if (change < square(8 * DBL_EPSILON) || (change < square(1e-13) && convergence->since_best > 2))
    return PROGRESS_CONVERGED;
  if (convergence->since_best < convergence->patience && change < square(1e12) * convergence->best)
    return PROGRESS_GOING;
  bool noise = change < convergence->noise_limit && change < square(10) * convergence->best;
  return noise ? PROGRESS_CONVERGED : PROGRESS_FAILED;
}

static void set_times(const UovoStages *stages, UovoEvaluator *evaluator)
{
  if (evaluator && !stages->solver->model->problem->autonomous)
    for (size_t l = 0; l < stages->lanes; l++)
      evaluator->t[l] = stages->t + stages->nodes[l] * stages->h;
}

static void prepare_evaluators(UovoStages *stages)
{
  if (!stages->rhs &&
      (stages->sweep == UOVO_SWEEP_TOGETHER || stages->iteration != UOVO_ITERATION_FIXED_POINT))
    stages->rhs = uovo_model_evaluator(stages->solver->model, UOVO_FUNCTION_RHS, stages->lanes);
  set_times(stages, stages->rhs);
  set_times(stages, stages->velocities);
  set_times(stages, stages->forces);
}

/* Adds the correction to gamma, and returns its squared size. */
static double apply_change(UovoStages *stages)
{
  double squares = 0;
  for (size_t row = 0; row < stages->m; row++) {
    double importance = stages->importance[row];
#pragma omp simd reduction(+ : squares)
    for (size_t at = row * stages->terms; at < (row + 1) * stages->terms; at++) {
      double relative = importance * stages->change[at];
      stages->gamma[at] += stages->change[at];
      squares += relative * relative;
    }
  }
  return squares;
}

/* NaN from f is told from an iteration that has run away, and laid at its equation's door. */
static UovoStepStatus diagnose(UovoStages *stages, const Convergence *convergence)
{
  if (convergence->since_best > 0 || convergence->last > 1e60)
    return UOVO_STEP_NO_CONVERGENCE;
  bool split = stages->iteration == UOVO_ITERATION_FIXED_POINT && stages->n_pairs > 0;
  const UovoEvaluator *evaluator = split ? stages->forces : stages->rhs;
  int at = (int)uovo_first_not_finite(evaluator->out, evaluator->n_outputs * stages->lanes);
  if (at < 0)
    return UOVO_STEP_NO_CONVERGENCE;
  size_t output = (size_t)at / stages->lanes;
  stages->solver->culprit = (int)(split ? stages->states[stages->n_pairs + output] : output);
  return UOVO_STEP_NOT_FINITE;
}

/* Iterates from gamma as it stands. From a @cold start the states' sizes over the step are unknown,
 * so the first iteration only finds them. */
static UovoStepStatus iterate(UovoStages *stages, bool cold, bool exactly)
{
  UovoStatistics *statistics = &stages->solver->statistics;
  Convergence convergence = expect(stages, exactly);
  Progress progress = PROGRESS_GOING;
  prepare_evaluators(stages);
  if (cold)
    memset(stages->importance, 0, stages->m * sizeof(double));
  else
    set_importance(stages);

  while (progress == PROGRESS_GOING) {
    double squares = 0;
    statistics->iterations++;
    statistics->f_evals += stages->k;
    if (stages->steered) {
      squares = stages->kernels.steered_sweep(stages, uovo_stage_matrix_slopes(stages->matrix));
    } else if (stages->iteration == UOVO_ITERATION_FIXED_POINT) {
      squares = stages->kernels.sweep(stages);
    } else {
      stages->kernels.residual(stages);
      if (uovo_solver_should_stop(stages->solver) ||
          !(exactly ? uovo_stage_matrix_correct_exactly
                    : uovo_stage_matrix_correct)(stages->matrix))
        return exactly ? UOVO_STEP_NO_CONVERGENCE : UOVO_STEP_SINGULAR;
      squares = apply_change(stages);
    }
    if (!isfinite(squares))
      return diagnose(stages, &convergence);
    /* Sizes from a wild guess would make any later change look small. */
    if (cold || exactly || squares > square(WILD_CHANGE))
      set_importance(stages);
    if (!cold)
      progress = judge(&convergence, squares);
    cold = false;
  }
  if (convergence.clear[1] > 0)
    stages->rate = sqrt(sqrt(convergence.clear[0] / convergence.clear[1]));
  return progress == PROGRESS_CONVERGED ? UOVO_STEP_OK : UOVO_STEP_NO_CONVERGENCE;
}

/* After second-order sweeps: the terms of the coordinates are those of the momenta, integrated. */
static void integrate_momenta(UovoStages *stages)
{
  size_t n = uovo_stages_first_row(stages);
  size_t terms = stages->terms;
  double *restrict gamma = stages->gamma;
  double h = stages->h;
  stages->kernels.mix(stages, n, gamma + n * terms, stages->coupling, gamma);
  for (size_t at = 0; at < n * terms; at++)
    gamma[at] *= h;
  for (size_t row = 0; row < n; row++) {
    size_t p = stages->states[n + row];
    gamma[row * terms] = stages->y[p] + (stages->solver->remainder[p] + gamma[row * terms]);
  }
}

static bool has_constant_jacobian(const UovoStages *stages)
{
  const UovoProblem *problem = stages->solver->model->problem;
  return problem->linear && problem->autonomous;
}

static UovoStepStatus attempt(UovoStages *stages, bool cold, bool refresh)
{
  if (cold)
    start_cold(stages);
  else
    start_warm(stages);
  if (stages->steered || (refresh && stages->iteration != UOVO_ITERATION_FIXED_POINT)) {
    uovo_stage_matrix_refresh(stages->matrix);
    stages->rate = 0;
  }
  return iterate(stages, cold, false);
}

static void make_matrix(UovoStages *stages)
{
  bool large = stages->m > MOST_NEWTON_STATES && stages->s > 2 && stages->legendre;
  if (!stages->matrix)
    stages->matrix =
        uovo_stage_matrix_new(stages, large ? UOVO_ITERATION_BLENDED : UOVO_ITERATION_NEWTON);
}

static void take_up_matrix(UovoStages *stages)
{
  make_matrix(stages);
  stages->iteration = uovo_stage_matrix_iteration(stages->matrix);
  stages->steered = false;
}

/* Steering halves the sweeps of a small system. One with structure gains as much from that. */
static void choose_steering(UovoStages *stages)
{
  stages->steered = stages->sweep == UOVO_SWEEP_TOGETHER && stages->m <= CHEAP_STATES &&
                    uovo_stages_speed(stages) * stages->radius > STEERING_RATE;
  if (stages->steered)
    make_matrix(stages);
}

/* Whether the iteration was changed, in the light of the last step. */
static bool reconsider(UovoStages *stages)
{
  if (stages->iteration == UOVO_ITERATION_FIXED_POINT) {
    if (stages->rate < SLOW_RATE) {
      choose_steering(stages);
      return false;
    }
    take_up_matrix(stages);
  } else {
    if (uovo_stage_matrix_speed(stages->matrix) * stages->radius > QUICK_RATE)
      return false;
    stages->iteration = UOVO_ITERATION_FIXED_POINT;
    stages->rate = QUICK_RATE;
  }
  return true;
}

/* Follows the root from a step of length 0 to the whole step, with Newton's method proper. Where
 * the equations have several roots, this one is the method's. */
static bool stretch_step(UovoStages *stages)
{
  size_t bytes = stages->m * stages->terms * sizeof(double);
  double h = stages->h;
  double reached = 0;
  double gain = 1.0 / 1024;
  uovo_stages_restart(stages);
  for (int i = 0; i < MOST_STRETCHES && reached < 1 && gain > 0.01 * reached; i++) {
    double next = MIN(reached + gain, 1);
    /* The stages keep their values, which is the safe guess for a stiff state. */
    for (size_t at = 0; at < stages->m * stages->terms; at++)
      stages->gamma[at] = reached > 0 ? stages->last[at] * reached / next : 0;
    stages->h = next * h;
    if (iterate(stages, reached == 0, true) == UOVO_STEP_OK) {
      memcpy(stages->last, stages->gamma, bytes);
      reached = next;
      gain *= 3;
    } else {
      gain /= 8;
    }
  }
  stages->h = h;
  return reached == 1;
}

static bool is_guess_risky(const UovoStages *stages)
{
  return !stages->adapts && stages->iteration != UOVO_ITERATION_FIXED_POINT &&
         stages->t != stages->last_t && uovo_stage_matrix_speed(stages->matrix) > STIFF_SPEED;
}

/* Tries ever dearer ways. Where steps adapt, a shorter step is soon the cheapest. */
static UovoStepStatus solve_somehow(UovoStages *stages)
{
  UovoIteration asked = stages->solver->spec.iteration;
  bool cold = stages->last_h == 0;
  bool changed = asked == UOVO_ITERATION_AUTO && !cold && reconsider(stages);
  bool refresh = cold || changed || (stages->rate > STALE_RATE && !has_constant_jacobian(stages));
  cold = cold || is_guess_risky(stages);
  UovoStepStatus status = attempt(stages, cold, refresh);
  if (status == UOVO_STEP_OK)
    return status;

  if (asked == UOVO_ITERATION_AUTO && stages->iteration == UOVO_ITERATION_FIXED_POINT) {
    take_up_matrix(stages);
    status = attempt(stages, cold, true);
  } else if (!refresh && stages->iteration != UOVO_ITERATION_FIXED_POINT) {
    status = attempt(stages, cold, true);
  }
  if (status == UOVO_STEP_OK)
    return status;
  if (stages->adapts) {
    /* At a singular start, as of y'/t, f_y varies just as much within a step of any length. */
    bool starts = stages->solver->statistics.steps == 0 && stages->m <= CHEAP_STATES;
    if (!starts || status != UOVO_STEP_NO_CONVERGENCE || stages->iteration != UOVO_ITERATION_NEWTON)
      return status;
    start_cold(stages);
    return iterate(stages, true, true);
  }

  if (!cold)
    status = attempt(stages, true, true);
  if (status == UOVO_STEP_OK || (asked != UOVO_ITERATION_AUTO && asked != UOVO_ITERATION_NEWTON))
    return status;
  UovoStepStatus exactly = UOVO_STEP_OK;
  if (!stretch_step(stages)) {
    start_cold(stages);
    exactly = iterate(stages, true, true);
  }
  if (exactly == UOVO_STEP_OK)
    uovo_stage_matrix_refresh(stages->matrix);
  stages->rate = 1;
  return status == UOVO_STEP_SINGULAR && exactly != UOVO_STEP_OK ? status : exactly;
}

/* After a failure with @status: small states may carry the rounding errors of large ones. */
static UovoStepStatus solve_with_noise(UovoStages *stages, UovoStepStatus status)
{
  double harmless = stages->harmless;
  double largest = 0;
  for (size_t i = 0; i < stages->m; i++)
    largest = MAX(largest, fabs(stages->y[i]));
  if (stages->share > 0 || SMALLEST_SHARE * largest <= harmless)
    return status;
  stages->harmless = HUGE_VAL;
  status = solve_somehow(stages);
  if (status != UOVO_STEP_OK)
    stages->harmless = harmless;
  return status;
}

UovoStepStatus uovo_stages_solve(UovoStages *stages, double t, double h, const double *y,
                                 double *gamma)
{
  stages->t = t;
  stages->h = h;
  stages->y = y;
  UovoStepStatus status = solve_somehow(stages);
  if (status != UOVO_STEP_OK)
    status = solve_with_noise(stages, status);
  if (status != UOVO_STEP_OK) {
    /* A polynomial that reaches too far may itself be the cause. */
    if (fabs(h) < fabs(stages->last_h) / 10)
      uovo_stages_restart(stages);
    return status;
  }

  stages->n_solved[stages->iteration]++;
  if (uovo_stages_first_row(stages) > 0)
    integrate_momenta(stages);
  size_t m = stages->m;
  size_t s = stages->s;
  for (size_t row = 0; row < m; row++) {
    const double *from = stages->gamma + row * stages->terms;
    double *to = gamma + stages->states[row];
    for (size_t j = 0; j < s; j++)
      to[j * m] = from[j];
  }
  memcpy(stages->last, stages->gamma, m * stages->terms * sizeof(double));
  stages->last_t = t;
  stages->last_h = h;
  return UOVO_STEP_OK;
}

void uovo_stages_suggest(UovoStages *stages, double t, double h, const double *gamma,
                         size_t n_terms)
{
  for (size_t row = 0; row < stages->m; row++)
    for (size_t j = 0; j < stages->s; j++)
      stages->last[row * stages->terms + j] =
          j < n_terms ? gamma[j * stages->m + stages->states[row]] : 0;
  if (stages->last_h == 0 && stages->matrix)
    stages->rate = 1;
  stages->last_t = t;
  stages->last_h = h;
}

void uovo_stages_relax(UovoStages *stages, double share)
{
  stages->share = stages->adapts ? share : 0;
}

void uovo_stages_advise(const UovoStages *stages, UovoStepper *stepper)
{
  UovoIteration asked = stages->solver->spec.iteration;
  bool limited = asked == UOVO_ITERATION_FIXED_POINT || stages->iteration == UOVO_ITERATION_NEWTON;
  bool reusable = stages->iteration != UOVO_ITERATION_FIXED_POINT && stages->m > CHEAP_STATES &&
                  (stages->rate <= STALE_RATE || has_constant_jacobian(stages));
  stepper->max_growth = limited && stages->rate > 0.05 ? MAX(SLOW_RATE / stages->rate, 0.7) : 0;
  stepper->keep_growth = reusable ? 1.3 : 0;
}

UovoIteration uovo_stages_usual_iteration(const UovoStages *stages)
{
  UovoIteration usual = stages->iteration;
  for (UovoIteration iteration = 0; iteration < UOVO_N_ITERATIONS; iteration++)
    if (stages->n_solved[iteration] > stages->n_solved[usual])
      usual = iteration;
  return usual;
}

void uovo_stages_restart(UovoStages *stages)
{
  stages->last_h = 0;
}
