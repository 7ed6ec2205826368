#include "config.h"

#include "solve/march.h"

#include "solve/arrays.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double RUNAWAY_FACTOR = 1e5;
static const double NEAR_OVERFLOW = 1e30;

bool uovo_march_start(UovoMarch *march, UovoSolver *solver, double t)
{
  size_t m = solver->model->n_states;
  *march = (UovoMarch){
      .solver = solver,
      .t = t,
      .y = g_memdup2(solver->model->y0, m * sizeof(double)),
      .scratch = g_new0(double, m),
  };
  uovo_solver_allow_thinning(solver);
  return uovo_solver_add_point(solver, t, march->y, NULL, 0);
}

void uovo_march_clear(UovoMarch *march)
{
  g_clear_pointer(&march->y, g_free);
  g_clear_pointer(&march->scratch, g_free);
}

/* Knuth's two-sum, which loses nothing even when the increment is the larger term. */
static void add_compensated(size_t m, const double *increment, double *y, double *remainder)
{
  for (size_t i = 0; i < m; i++) {
    double term = increment[i] + remainder[i];
    double sum = y[i] + term;
    double taken = sum - y[i];
    remainder[i] = (y[i] - (sum - taken)) + (term - taken);
    y[i] = sum;
  }
}

bool uovo_march_accept(UovoMarch *march, UovoStepper *stepper, double end, const double *inner)
{
  UovoSolver *solver = march->solver;
  size_t m = stepper->n_states;
  size_t n_terms = stepper->n_terms;
  const double *increment = stepper->increments;
  const double *gamma = stepper->gamma;

  for (size_t point = 0; point + 1 < stepper->n_intervals; point++) {
    double t = inner ? inner[point] : march->t + stepper->fractions[point] * (end - march->t);
    for (size_t i = 0; i < m; i++)
      march->scratch[i] = march->y[i] + (increment[i] + solver->remainder[i]);
    if (!uovo_solver_add_point(solver, t, march->scratch, gamma, n_terms))
      return false;
    increment += m;
    gamma += n_terms * m;
  }

  add_compensated(m, increment, march->y, solver->remainder);
  march->t = end;
  solver->culprit = -1;
  if (!uovo_solver_add_point(solver, end, march->y, gamma, n_terms))
    return false;
  if (stepper->functions->accept)
    stepper->functions->accept(stepper);
  return true;
}

int uovo_march_runaway(const UovoMarch *march)
{
  const UovoModel *model = march->solver->model;
  double start = 0;
  size_t largest = 0;
  for (size_t i = 0; i < model->n_states; i++) {
    start = fmax(start, fabs(model->y0[i]));
    if (fabs(march->y[i]) > fabs(march->y[largest]))
      largest = i;
  }
  return fabs(march->y[largest]) > RUNAWAY_FACTOR * (start > 0 ? start : 1) ? (int)largest : -1;
}

static void fail_not_finite(UovoMarch *march, double h)
{
  UovoSolver *solver = march->solver;
  const UovoProblem *problem = solver->model->problem;
  size_t m = solver->model->n_states;
  int runaway = uovo_march_runaway(march);
  if (runaway >= 0 && fabs(march->y[runaway]) > NEAR_OVERFLOW) {
    uovo_solver_fail(solver,
                     /* Translators: a state and its value, then a variable and its value. */
                     _("%s has grown to %.3g at %s = %.9g, and the next step (h = %.3g) overflows. "
                       "The solution blows up, or the method is unstable with this step."),
                     problem->states[runaway], march->y[runaway], problem->variable, march->t, h);
    return;
  }

  g_autoptr(UovoEvaluator) rhs = uovo_model_evaluator(solver->model, UOVO_FUNCTION_RHS, 1);
  const double *f = uovo_evaluator_at(rhs, march->t, march->y);
  int state = (int)uovo_first_not_finite(f, m);
  if (state >= 0) {
    /* Translators: a state, then the independent variable and its value. */
    uovo_solver_fail(solver, _("The equation for %s' is not a number at %s = %.9g."),
                     problem->states[state], problem->variable, march->t);
    return;
  }

  /* Where the method has not said which equation failed, an Euler step most likely shows it. */
  for (size_t i = 0; i < m; i++)
    march->scratch[i] = march->y[i] + h * f[i];
  f = uovo_evaluator_at(rhs, march->t + h, march->scratch);
  state = solver->culprit >= 0 ? solver->culprit : (int)uovo_first_not_finite(f, m);
  if (state >= 0)
    uovo_solver_fail(solver,
                     /* Translators: a state, then the independent variable and its value. */
                     _("The equation for %s' is not a number within the step from %s = %.9g "
                       "(h = %.3g)."),
                     problem->states[state], problem->variable, march->t, h);
  else
    uovo_solver_fail(solver,
                     _("An equation is not a number within the step from %s = %.9g (h = %.3g)."),
                     problem->variable, march->t, h);
}

void uovo_march_fail(UovoMarch *march, UovoStepStatus status, double h)
{
  UovoSolver *solver = march->solver;
  const char *variable = solver->model->problem->variable;
  if (status == UOVO_STEP_NOT_FINITE)
    fail_not_finite(march, h);
  else if (status == UOVO_STEP_SINGULAR)
    uovo_solver_fail(solver,
                     _("No convergence at %s = %.9g: the method's equations are singular with the "
                       "step h = %.3g."),
                     variable, march->t, h);
  else if (solver->spec.iteration == UOVO_ITERATION_FIXED_POINT)
    uovo_solver_fail(solver,
                     _("No convergence at %s = %.9g: the step h = %.3g is too long for fixed-point "
                       "iteration. Try a shorter step, or Newton's iteration."),
                     variable, march->t, h);
  else
    uovo_solver_fail(solver,
                     _("No convergence at %s = %.9g: no solution of the method's equations was "
                       "found with the step h = %.3g."),
                     variable, march->t, h);
}
