/* `auto`: a high-order HBVM while nothing is stiff, and Radau IIA while something is. */
#include "config.h"

#include "solve/controller.h"
#include "solve/hbvm.h"
#include "solve/implicit.h"
#include "solve/methods.h"
#include "solve/modes.h"
#include "solve/recurrence.h"
#include "solve/strategies.h"
#include "solve/whole.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Local errors add up, so the HBVM works below the tolerance, which costs little at its order. It
 * also goes far enough down that its quadrature conserves any smooth H to round-off. */
static const double TIGHTENING = 1e-2;
static const double LOOSEST_RTOL = 1e-10;
static const double TIGHTEST_RTOL = 1e-14;

/* Looser steps on a stiff problem save little, and may land on the wrong side of a pole. */
static const double LOOSEST_STIFF_RTOL = 1e-6;
static const double HIGH_ORDER_RTOL = 1e-7; /* from which on Radau IIA takes more stages */

/* The problem is stiff when a mode decays by this many e-folds within one step, and the rest of the
 * interval holds many such steps. It is so no longer when a step resolves every mode. */
static const double STIFF_DECAY = 4;
static const double STEPS_WORTH_A_CHANGE = 20;
static const double RESOLVED_SPEED = 0.3;

enum {
  SPECTRAL_TERMS = 8,
  SPECTRAL_NODES = 12,
  MOST_EXACT_NODES = 24,
  FIXED_TERMS = 3,
  FIRST_PATIENCE = 2,
  MOST_PATIENCE = 64,
};

typedef enum {
  GENTLE,
  STIFF,
  N_REGIMES,
} Regime;

typedef struct {
  UovoSolver *solver;
  UovoRunSpec asked;
  UovoController controller;
  Regime regime;
  UovoStepper *steppers[N_REGIMES];
  const UovoStrategy *gentle_strategy;

  size_t signs;    /* consecutive steps that suggest the other regime */
  size_t patience; /* how many of them it takes to look at the eigenvalues */
  UovoEvaluator *jacobian;

  size_t n_stretches; /* that were stiff */
  double stiff_from;  /* the first of them */
  double stiff_to;
  double decay_time; /* of the fastest mode at its start */
} Chooser;

static bool conserves_energy(const UovoProblem *problem)
{
  return problem->has_energy && problem->autonomous && (problem->hamiltonian || problem->separable);
}

static void set_method(UovoMethodSpec *spec, const UovoMethod *method, size_t first, size_t second)
{
  *spec = (UovoMethodSpec){.method = method, .arguments = {(int)first, (int)second}};
}

static void set_hbvm(UovoMethodSpec *spec, const UovoProblem *problem, size_t k, size_t s)
{
  size_t exact = uovo_hbvm_exact_nodes(problem, s);
  set_method(spec, &uovo_method_hbvm, exact <= MOST_EXACT_NODES ? MAX(k, exact) : k, s);
}

static void choose_spec(const Chooser *chooser, Regime regime, UovoRunSpec *spec)
{
  const UovoProblem *problem = chooser->solver->model->problem;
  *spec = chooser->asked;
  double tolerance = spec->rtol > 0 ? spec->rtol : spec->atol;
  double tighter;
  if (regime == STIFF) {
    tighter = LOOSEST_STIFF_RTOL;
    set_method(&spec->method, &uovo_method_radau, tolerance > HIGH_ORDER_RTOL ? 5 : 7, 0);
    spec->strategy = &uovo_strategy_adaptive;
  } else {
    tighter = CLAMP(TIGHTENING * tolerance, TIGHTEST_RTOL, LOOSEST_RTOL);
    set_hbvm(&spec->method, problem, SPECTRAL_NODES, SPECTRAL_TERMS);
    spec->strategy = chooser->gentle_strategy;
  }
  spec->rtol *= MIN(tighter / tolerance, 1);
  spec->atol *= MIN(tighter / tolerance, 1);
}

static bool enter(Chooser *chooser, Regime regime)
{
  UovoSolver *solver = chooser->solver;
  choose_spec(chooser, regime, &solver->spec);
  if (!chooser->steppers[regime])
    chooser->steppers[regime] = uovo_solver_new_stepper(solver);
  UovoStepper *stepper = chooser->steppers[regime];
  if (!stepper)
    return false;

  if (solver->spec.strategy != &uovo_strategy_spectral ||
      !uovo_controller_use_spectrum(&chooser->controller, stepper)) {
    solver->spec.strategy = &uovo_strategy_adaptive;
    uovo_controller_use_estimate(&chooser->controller, stepper);
  }
  if (regime == GENTLE)
    chooser->gentle_strategy = solver->spec.strategy;
  chooser->regime = regime;
  return true;
}

static bool find_modes(Chooser *chooser, UovoModes *modes)
{
  const UovoModel *model = chooser->solver->model;
  const UovoMarch *march = &chooser->controller.march;
  if (!chooser->jacobian)
    chooser->jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1);
  chooser->solver->statistics.jacobians++;
  return uovo_modes_find(model, uovo_evaluator_at(chooser->jacobian, march->t, march->y), modes);
}

/* The iteration tells the speed of the fastest mode for nothing, but not whether that decays. */
static bool suspects_change(Chooser *chooser)
{
  const UovoStages *stages = uovo_implicit_stages(chooser->steppers[chooser->regime]);
  bool sign = !stages || (chooser->regime == GENTLE ? uovo_stages_speed(stages) > STIFF_DECAY
                                                    : uovo_stages_speed(stages) < RESOLVED_SPEED);
  chooser->signs = sign ? chooser->signs + 1 : 0;
  return chooser->signs >= chooser->patience;
}

static bool review(Chooser *chooser)
{
  if (!suspects_change(chooser))
    return true;
  double t = chooser->controller.march.t;
  double h = chooser->controller.h;
  double left = fabs(chooser->solver->model->t1 - t);
  UovoModes modes;
  bool changes =
      find_modes(chooser, &modes) &&
      (chooser->regime == STIFF ? h * modes.speed < RESOLVED_SPEED
                                : h * modes.decay > STIFF_DECAY &&
                                      left * modes.decay > STEPS_WORTH_A_CHANGE * STIFF_DECAY);
  chooser->signs = 0;
  if (!changes) {
    chooser->patience = MIN(2 * chooser->patience, MOST_PATIENCE);
    return true;
  }

  chooser->patience = FIRST_PATIENCE;
  if (chooser->regime == GENTLE && chooser->n_stretches++ == 0) {
    chooser->stiff_from = t;
    chooser->decay_time = 1 / modes.decay;
  } else if (chooser->n_stretches == 1) {
    chooser->stiff_to = t;
  }
  return enter(chooser, chooser->regime == GENTLE ? STIFF : GENTLE);
}

/* "HBVM(12,8) with spectral steps and fixed-point iteration" */
static char *describe(const Chooser *chooser, Regime regime)
{
  UovoRunSpec spec;
  choose_spec(chooser, regime, &spec);
  const UovoStages *stages = uovo_implicit_stages(chooser->steppers[regime]);
  UovoIteration iteration = stages ? uovo_stages_usual_iteration(stages) : spec.iteration;
  g_autofree char *label = uovo_method_spec_label(&spec.method);
  /* Translators: a method, then the untranslated names of a step strategy and an iteration. */
  return g_strdup_printf(_("%s with %s steps and %s iteration"), label, spec.strategy->name,
                         iteration == UOVO_ITERATION_NEWTON ? "Newton"
                                                            : uovo_iteration_name(iteration));
}

static void explain(const Chooser *chooser)
{
  UovoSolver *solver = chooser->solver;
  const UovoProblem *problem = solver->model->problem;
  g_autofree char *gentle = describe(chooser, GENTLE);
  if (chooser->n_stretches == 0) {
    /* Translators: %s is a method with its settings. */
    uovo_solver_note(solver,
                     conserves_energy(problem)
                         ? _("The problem is Hamiltonian, so an energy-preserving method was "
                             "chosen: %s.")
                         : _("No stiffness showed, so a method of high order was chosen: %s."),
                     gentle);
    return;
  }

  g_autofree char *stiff = describe(chooser, STIFF);
  /* Translators: the independent variable and its value, then a length of time. */
  uovo_solver_note(solver,
                   _("The problem turns stiff at %s = %.3g, where a mode dies out within %.2g, "
                     "well inside one step."),
                   problem->variable, chooser->stiff_from, chooser->decay_time);
  if (chooser->n_stretches > 1)
    uovo_solver_note(solver,
                     g_dngettext(GETTEXT_PACKAGE, "It is stiff in %zu stretch.",
                                 "It is stiff in %zu stretches.", chooser->n_stretches),
                     chooser->n_stretches);
  else if (chooser->regime == GENTLE)
    uovo_solver_note(solver, _("The stiffness ends at %s = %.3g."), problem->variable,
                     chooser->stiff_to);
  /* Translators: each %s is a method with its settings. */
  uovo_solver_note(solver, _("Chosen where it is stiff: %s. Elsewhere: %s."), stiff, gentle);
}

static void march(UovoSolver *solver)
{
  Chooser chooser = {
      .solver = solver,
      .asked = solver->spec,
      .gentle_strategy = solver->spec.strategy ? solver->spec.strategy : &uovo_strategy_spectral,
      .patience = FIRST_PATIENCE,
  };
  bool watches = !conserves_energy(solver->model->problem);
  if (uovo_controller_start(&chooser.controller, solver) && enter(&chooser, GENTLE)) {
    while (uovo_controller_advance(&chooser.controller) && (!watches || review(&chooser)))
      continue;
    if (solver->statistics.steps > 0)
      explain(&chooser);
  }
  solver->spec.rtol = chooser.asked.rtol;
  solver->spec.atol = chooser.asked.atol;

  uovo_controller_clear(&chooser.controller);
  uovo_stepper_free(chooser.steppers[GENTLE]);
  uovo_stepper_free(chooser.steppers[STIFF]);
  g_clear_pointer(&chooser.jacobian, uovo_evaluator_free);
}

/* Given steps cannot shrink, so the method must be safe for whatever they meet. */
static void solve_on_given_steps(UovoSolver *solver)
{
  const UovoProblem *problem = solver->model->problem;
  UovoMethodSpec *method = &solver->spec.method;
  if (conserves_energy(problem))
    set_hbvm(method, problem, SPECTRAL_NODES, FIXED_TERMS);
  else
    set_method(method, &uovo_method_radau, FIXED_TERMS, 0);

  g_autofree char *label = uovo_method_spec_label(method);
  uovo_solver_note(solver,
                   conserves_energy(problem)
                       ? _("The steps are given and the problem is Hamiltonian, so %s was chosen, "
                           "which conserves the energy.")
                       : _("The steps are given, so %s was chosen, which is stable with any step "
                           "whether or not the problem is stiff."),
                   label);
  uovo_solver_dispatch(solver);
}

static void solve(UovoSolver *solver)
{
  const UovoRunSpec *spec = &solver->spec;
  UovoProblemKind kind = solver->model->problem->kind;
  if (kind == UOVO_PROBLEM_RECURRENCE)
    uovo_recurrence_solve_auto(solver);
  else if (kind == UOVO_PROBLEM_BOUNDARY || spec->global ||
           (spec->strategy && !spec->strategy->march))
    uovo_whole_solve_auto(solver);
  else if (uovo_solver_adapts(solver))
    march(solver);
  else
    solve_on_given_steps(solver);
}

const UovoMethod uovo_method_auto = {
    .name = "auto",
    .label = N_("Automatic"),
    .help = N_("Picks the method and its steps, watches for stiffness, and says what it chose"),
    .family = UOVO_FAMILY_AUTOMATIC,
    .solve = solve,
};
