#include "config.h"

#include "solve/controller.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static const double MIN_RTOL = 2 * DBL_EPSILON;
static const double MIN_ATOL = 1e-290;
static const double VISIBLE_ERROR = 1e-4;
static const double LOWEST_AIM = 0.02; /* as a share of the tolerance */
static const double HIGHEST_POWER = 33;
static const double MAX_GROWTH = 5;
static const double MAX_SHRINKAGE = 0.1;
static const double FAILURE_SHRINKAGE = 0.4;
static const double LANDING_STRETCH = 1.05;
static const double MIN_STEP_ULPS = 8;
static const double SWITCH_ULPS = 4;
static const double APPROACH = 0.99; /* the share that a step takes of the way to a crossing */

enum {
  MAX_TRIES = 400,
  STEPS_BETWEEN_REVIEWS = 1 << 18,
  MOST_CRAWLS = 4,
  MOST_CHATTERS = 100,
  MOST_CHATTERING_STEPS = 1000000,
  CHATTER_SPACING = 100, /* in steps of the length that crosses */
  /* The fewest steps in a run. Forcing may hide a pulse that longer steps would never sample. */
  MIN_STEPS = 10,
  MIN_FORCED_STEPS = 50,
};

typedef struct {
  double t;
  bool is_switch;
} Stop;

double uovo_dense_error_weight(double rtol)
{
  return CLAMP(rtol / VISIBLE_ERROR, MIN_RTOL, 1);
}

/* Steps along a jump are dear, and do not recover. */
static size_t steps_between_reviews(const UovoModel *model)
{
  return model->problem->smooth ? STEPS_BETWEEN_REVIEWS : STEPS_BETWEEN_REVIEWS / 32;
}

bool uovo_controller_start(UovoController *controller, UovoSolver *solver)
{
  const UovoModel *model = solver->model;
  *controller = (UovoController){
      .error = g_new0(double, model->n_states),
      .periods = 1,
      .next_review = steps_between_reviews(model),
      .reviewed_at = model->t0,
      .crossings = uovo_crossings_new(solver),
  };
  uovo_pulses_find(&controller->pulses, model);
  return uovo_march_start(&controller->march, solver, model->t0);
}

void uovo_controller_clear(UovoController *controller)
{
  uovo_march_clear(&controller->march);
  g_clear_pointer(&controller->error, g_free);
  g_clear_pointer(&controller->room, g_free);
  g_clear_pointer(&controller->crossings, uovo_crossings_free);
  uovo_pulses_clear(&controller->pulses);
}

static double min_step(const UovoController *controller)
{
  double intervals = (double)controller->stepper->n_intervals;
  return intervals * MIN_STEP_ULPS * DBL_EPSILON * fabs(controller->march.t) + MIN_ATOL;
}

/* At the start. It compiles no program that the stepper will not use. */
static double largest_slope(const UovoModel *model, const UovoStepper *stepper)
{
  UovoFunction function = stepper->uses_forces ? UOVO_FUNCTION_FORCES : UOVO_FUNCTION_RHS;
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, function, 1);
  const double *f = uovo_evaluator_at(evaluator, model->t0, model->y0);
  double slope = 0;
  for (size_t i = 0; i < evaluator->n_outputs; i++) {
    slope = fmax(slope, fabs(f[i]));
    if (stepper->uses_forces)
      slope = fmax(slope, fabs(model->y0[model->problem->momenta[i]]));
  }
  return slope;
}

/* A hundredth of the time in which the states would change by their own size. */
static double first_step(UovoController *controller)
{
  UovoSolver *solver = controller->march.solver;
  const UovoModel *model = solver->model;
  if (solver->spec.h > 0)
    return solver->spec.h * (double)controller->stepper->n_intervals;

  double slope = largest_slope(model, controller->stepper);
  solver->statistics.f_evals++;
  double size = 0;
  for (size_t i = 0; i < model->n_states; i++)
    size = fmax(size, fabs(model->y0[i]));
  double cautious = 1e-3 * controller->max_h;
  double h = size > 0 && slope > 0 && isfinite(slope) ? 0.01 * size / slope : cautious;
  return fmax(fmin(h, 100 * cautious), 100 * min_step(controller));
}

void uovo_controller_use(UovoController *controller, UovoStepper *stepper, UovoAttempt attempt,
                         double safety, size_t room)
{
  const UovoModel *model = controller->march.solver->model;
  double fewest = model->problem->autonomous ? MIN_STEPS : MIN_FORCED_STEPS;
  controller->max_h =
      fabs(model->t1 - model->t0) / fmax(fewest / (double)stepper->n_intervals, MIN_STEPS / 2.0);
  controller->rtol = fmax(controller->march.solver->spec.rtol, MIN_RTOL);
  controller->atol = fmax(controller->march.solver->spec.atol, MIN_ATOL);
  controller->stepper = stepper;
  controller->attempt = attempt;
  controller->safety = safety;
  controller->log_safety = log(safety);
  controller->room = g_renew(double, controller->room, room);
  controller->last_h = 0;
  if (controller->h == 0)
    controller->h = first_step(controller);
  else if (stepper->functions->restart)
    stepper->functions->restart(stepper);
}

/* The next time to land on. Stops too close to be told apart count as one. */
static Stop next_stop(UovoController *controller)
{
  const UovoModel *model = controller->march.solver->model;
  double direction = model->t1 > model->t0 ? 1 : -1;
  double near = 4 * min_step(controller);
  double beyond = direction * controller->march.t + near;
  Stop stop = {model->t1, false};

  /* Periods are counted from t0, where they must be told apart too. */
  if (model->period > 4 * near &&
      model->period > 16 * MIN_STEP_ULPS * DBL_EPSILON * fabs(model->t0)) {
    while (direction * model->t0 + controller->periods * model->period <= beyond)
      controller->periods++;
    double t = model->t0 + direction * controller->periods * model->period;
    if (direction * (stop.t - t) > 4 * MIN_STEP_ULPS * DBL_EPSILON * fabs(t))
      stop.t = t;
  }
  for (; controller->next_switch < model->n_switches; controller->next_switch++) {
    double t = model->switches[controller->next_switch];
    if (direction * t > beyond) {
      if (direction * (stop.t - t) >= 0)
        stop = (Stop){t, true};
      break;
    }
    controller->on_switch = true;
  }
  return stop;
}

/* Steps keep this far from a switch, so that f is only seen from their own side of it. */
static double switch_margin(double t, double h)
{
  return copysign(fmin(SWITCH_ULPS * DBL_EPSILON * fmax(fabs(t), fabs(h)), fabs(h) / 4), h);
}

static void fail_for_sliding(UovoController *controller)
{
  UovoSolver *solver = controller->march.solver;
  uovo_solver_fail(
      solver,
      _("At %s = %.9g the solution is caught on a jump in the equations, which push it "
        "back from both sides. Smooth the jump, as with tanh, or use fixed steps of "
        "an explicit method."),
      solver->model->problem->variable, controller->march.t);
}

static void fail_for_step_size(UovoController *controller, UovoStepStatus status, double h)
{
  UovoMarch *march = &controller->march;
  const UovoProblem *problem = march->solver->model->problem;
  int runaway = uovo_march_runaway(march);
  if (runaway >= 0)
    uovo_solver_fail(march->solver,
                     /* Translators: a variable and its value, then a state and its value. */
                     _("The solution blows up near %s = %.9g: %s has reached %.3g, and the step "
                       "has shrunk to h = %.3g."),
                     problem->variable, march->t, problem->states[runaway], march->y[runaway], h);
  else if (controller->crossings && status == UOVO_STEP_NO_CONVERGENCE)
    fail_for_sliding(controller);
  else if (status != UOVO_STEP_OK)
    uovo_march_fail(march, status, h);
  else
    uovo_solver_fail(march->solver,
                     _("The step has shrunk to h = %.3g at %s = %.9g without meeting the "
                       "tolerance. The solution probably blows up or has a singularity there."),
                     h, problem->variable, march->t);
}

/* Gives up early on a run that could not end within the limit on steps, unless they are growing. */
static bool review_progress(UovoController *controller)
{
  UovoSolver *solver = controller->march.solver;
  double t = controller->march.t;
  double h = (t - controller->reviewed_at) / (double)steps_between_reviews(solver->model);
  double needed = (solver->model->t1 - t) / h;
  controller->reviewed_at = t;
  controller->next_review = solver->statistics.steps + steps_between_reviews(solver->model);
  if (needed <= (double)uovo_solver_max_steps(solver) || fabs(h) > 2 * controller->crawl) {
    controller->crawl = fabs(h);
    controller->n_crawls = 0;
  } else {
    controller->n_crawls++;
  }
  if (controller->n_crawls < MOST_CRAWLS)
    return true;
  uovo_solver_fail(solver,
                   _("The steps stay near h = %.3g at %s = %.9g, so the run would need %.2g more. "
                     "The problem may be too stiff for this method, the tolerance too tight for "
                     "its order, or the solution may slide along a jump."),
                   h, solver->model->problem->variable, t, needed);
  return false;
}

/* The factor by which the step could grow and still keep the safety margin. */
static double ideal_growth(const UovoController *controller, UovoErrorMeasure measure)
{
  if (isnan(measure.ratio))
    return 0;
  /* At a very high order the usual margin would aim below round-off, and the steps would wither. */
  double power = MIN(measure.power, HIGHEST_POWER);
  double aim = MAX(power * controller->log_safety, log(LOWEST_AIM));
  return exp((aim - log(measure.ratio + DBL_MIN)) / power);
}

/* After an accepted step of length @h. Where the ideal step is falling, the fall is taken to go on
 * (Gustafsson's predictive control), which spares most rejections on the way into a fast phase. */
static void choose_next(UovoController *controller, double h, double growth, bool retried)
{
  const UovoStepper *stepper = controller->stepper;
  double ideal = h * growth;
  double trend = controller->last_h > 0 && growth < 2 ? ideal / controller->last_ideal : 1;
  controller->last_h = growth < MAX_GROWTH ? h : 0;
  controller->last_ideal = ideal;
  if (trend < controller->safety + 0.15)
    growth *= MAX(trend, 0.5);

  if (stepper->max_growth > 0)
    growth = MIN(growth, stepper->max_growth);
  if (growth < stepper->keep_growth && growth * stepper->keep_growth > 1.1)
    growth = 1;
  controller->h = h * MIN(growth, retried ? 1 : MAX_GROWTH);
}

/* One try of a step. */
typedef struct {
  double h;
  UovoStepStatus status;
  bool stands;
  bool crosses; /* a jump or kink that matters */
  bool jumps;
  double growth; /* of the next try */
} Trial;

/* A step may cross only when it is so short that the error cannot matter, or cannot be shorter. The
 * steps before it stop just short of the crossing. */
static void judge_crossings(UovoController *controller, double t, double h, Trial *trial)
{
  const UovoStepper *stepper = controller->stepper;
  const double *increment = stepper->increments + (stepper->n_intervals - 1) * stepper->n_states;
  double *scales = controller->error;
  for (size_t i = 0; i < stepper->n_states; i++)
    scales[i] = uovo_controller_scale(controller, i, increment[i]);
  UovoCrossingError error =
      uovo_crossings_measure(controller->crossings, stepper, t, h, controller->march.y, scales);

  double ratio = error.of_jumps + error.of_kinks;
  double shortest = 2 * min_step(controller) / fabs(h);
  trial->crosses = ratio > 0 && controller->resume_h > 0;
  trial->jumps = error.of_jumps > error.of_kinks;
  if (ratio > 0 && shortest > 0.5) {
    trial->stands = true;
  } else if (ratio > 1) {
    double harmless = 0.4 / MAX(error.of_jumps, sqrt(error.of_kinks));
    double growth = MAX(APPROACH * error.first, MAX(harmless, shortest));
    trial->growth = trial->stands ? growth : MIN(growth, MAX(trial->growth, MAX_SHRINKAGE));
    trial->stands = false;
    controller->resume_h = MAX(controller->resume_h, fabs(h));
  }
}

static Trial try_step(UovoController *controller, double h, bool to_switch)
{
  double t = controller->march.t;
  double before = controller->on_switch ? switch_margin(t, h) : 0;
  double inner = h - before - (to_switch ? switch_margin(t + h, h) : 0);
  UovoErrorMeasure measure = {0};
  Trial trial = {.h = fabs(h), .growth = FAILURE_SHRINKAGE};
  trial.status = controller->attempt(controller, t + before, inner, &measure);
  if (trial.status != UOVO_STEP_OK)
    return trial;

  double growth = ideal_growth(controller, measure);
  trial.stands = measure.ratio <= 1;
  trial.growth = MAX(growth, MAX_SHRINKAGE);
  if (controller->crossings)
    judge_crossings(controller, t + before, inner, &trial);
  return trial;
}

/* Starts afresh beyond a crossing. False when the run ends, because it only crosses to and fro. */
static bool resume(UovoController *controller, const Trial *trial)
{
  const UovoMarch *march = &controller->march;
  UovoStepper *stepper = controller->stepper;
  bool chatters =
      trial->jumps && fabs(march->t - controller->jumped_at) < CHATTER_SPACING * trial->h;
  controller->n_chatters = chatters ? controller->n_chatters + 1 : 0;
  controller->jumped_at = march->t;
  if (controller->n_chatters > MOST_CHATTERS &&
      fabs(march->solver->model->t1 - march->t) > MOST_CHATTERING_STEPS * trial->h) {
    fail_for_sliding(controller);
    return false;
  }

  controller->h = chatters ? 4 * trial->h : controller->resume_h;
  controller->resume_h = chatters ? controller->h : 0;
  controller->last_h = 0;
  if (stepper->functions->restart)
    stepper->functions->restart(stepper);
  return true;
}

static bool move_on(UovoController *controller, const Trial *trial, double end)
{
  UovoSolver *solver = controller->march.solver;
  controller->on_switch = false;
  return uovo_march_accept(&controller->march, controller->stepper, end, NULL) &&
         end != solver->model->t1 && (!trial->crosses || resume(controller, trial)) &&
         (solver->statistics.steps < controller->next_review || review_progress(controller));
}

bool uovo_controller_advance(UovoController *controller)
{
  UovoMarch *march = &controller->march;
  UovoSolver *solver = march->solver;
  UovoStepper *stepper = controller->stepper;
  Stop stop = next_stop(controller);
  double left = stop.t - march->t;
  double shortest = min_step(controller);
  double longest = uovo_pulses_longest_step(&controller->pulses, march->t);
  longest = MIN(longest, controller->max_h);
  if (controller->on_switch && stepper->functions->restart)
    stepper->functions->restart(stepper);

  for (int tries = 0;; tries++) {
    double wanted = MAX(MIN(controller->h, longest), shortest);
    bool lands = wanted * (tries == 0 ? LANDING_STRETCH : 1) >= fabs(left);
    double end = lands ? stop.t : march->t + copysign(MIN(wanted, fabs(left) / 2), left);
    /* An exact difference of two times, so that t gathers no rounding error. */
    double h = end - march->t;

    Trial trial = try_step(controller, h, lands && stop.is_switch);
    if (trial.stands) {
      choose_next(controller, trial.h, trial.growth, tries > 0);
      if (trial.h < wanted / MAX_GROWTH && trial.growth > MAX_GROWTH)
        controller->h = wanted;
      return move_on(controller, &trial, end);
    }

    solver->statistics.rejected++;
    controller->h = trial.h * trial.growth;
    if (wanted <= shortest || tries == MAX_TRIES)
      fail_for_step_size(controller, trial.status, h);
    if (uovo_solver_should_stop(solver))
      return false;
  }
}
