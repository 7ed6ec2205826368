#include "config.h"

#include "solve/whole/failure.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How much a failure tells about the problem. */
static int weight_of(UovoWholeStatus status, bool linear)
{
  if (status == UOVO_WHOLE_ILL_CONDITIONED)
    return 6;
  if (status == UOVO_WHOLE_SINGULAR)
    return linear ? 5 : 2;
  if (status == UOVO_WHOLE_INACCURATE || status == UOVO_WHOLE_UNSETTLED)
    return 4;
  return status == UOVO_WHOLE_DIVERGED ? 3 : status == UOVO_WHOLE_NOT_FINITE;
}

void uovo_failure_add(UovoFailure *failure, const UovoSearch *search, UovoWholeStatus status,
                      bool continued)
{
  bool linear = search->equations->model->problem->linear;
  if (continued)
    failure->strength = fmax(failure->strength, search->strength);
  if (weight_of(status, linear) > weight_of(failure->status, linear) ||
      (status == failure->status && !continued && search->error < failure->error))
    *failure =
        (UovoFailure){status, search->error, search->where, search->fault, failure->strength};
}

static char *describe_fault(const UovoFault *fault, const UovoProblem *problem, bool solvable)
{
  g_autofree char *place =
      fault->state < 0
          ? g_strdup(_("A boundary condition is not a number."))
          /* Translators: a state, then the independent variable and its value. */
          : g_strdup_printf(_("The equation for %s' is not a number at %s = %.9g."),
                            problem->states[fault->state], problem->variable, fault->t);
  return g_strjoin(" ", place,
                   problem->linear || solvable
                       ? _("If the problem is singular at an end, try gauss(s).")
                       : _("A “guess” may keep the search where it is one."),
                   NULL);
}

static const char *blame_method(UovoWholeStatus status)
{
  if (status == UOVO_WHOLE_DIVERGED)
    return _("The problem has a solution, but Newton's method found none of this method's "
             "equations near it. Try shorter steps, or a symmetric method such as gauss(3).");
  return _("The problem has a solution, but this method's equations are singular or nearly so. A "
           "method that is not symmetric can damp the growing modes; try gam(5) or gauss(3).");
}

static char *blame_problem(const UovoFailure *failure, const UovoProblem *problem)
{
  if (failure->status == UOVO_WHOLE_ILL_CONDITIONED)
    return g_strdup(_("The problem is singular or too ill conditioned: round-off alone would move "
                      "its solution by far more than the tolerance."));
  if (failure->status == UOVO_WHOLE_SINGULAR)
    return g_strdup(problem->linear
                        ? _("The problem is singular, as far as round-off can tell: it has no "
                            "solution, or infinitely many.")
                        : _("The linearised problem is singular wherever the search went. There "
                            "may be no solution, or infinitely many; or a “guess” may help."));
  const char *none = _("Newton's method found no solution. There may be none; if there is one, a "
                       "“guess” near it will help.");
  if (failure->strength == 0)
    return g_strdup(none);
  g_autofree char *end =
      g_strdup_printf(_("With the equations weakened by a factor of %.3g there is a solution, "
                        "which then turns back or becomes too ill conditioned to follow."),
                      1 / failure->strength);
  return g_strjoin(" ", none, end, NULL);
}

static char *describe(const UovoFailure *failure, const UovoModel *model, bool solvable)
{
  if (failure->status == UOVO_WHOLE_NOT_FINITE)
    return describe_fault(&failure->fault, model->problem, solvable);
  if (failure->status == UOVO_WHOLE_INACCURATE)
    return g_strdup_printf(
        /* Translators: a number, the independent variable and its value, and a sentence. */
        _("No mesh met the tolerance: the error stayed at about %.2g, near %s = %.6g. %s"),
        failure->error, model->problem->variable, failure->where,
        solvable
            ? _("The problem has a solution; try a symmetric method of high order, such as "
                "gauss(5).")
            : _("The tolerance may be too tight for the method, or the problem ill conditioned."));
  if (failure->status == UOVO_WHOLE_UNSETTLED)
    return g_strdup(_("The conditioning parameters did not settle on any mesh. The method may be "
                      "unsuited to the problem."));
  if (model->y0)
    return g_strdup(_("Newton's method found no solution of the equations of the whole interval. "
                      "If perturbations grow fast, use blocks; else try shorter steps."));
  return solvable ? g_strdup(blame_method(failure->status))
                  : blame_problem(failure, model->problem);
}

void uovo_failure_report(const UovoFailure *failure, UovoSolver *solver, bool solvable)
{
  g_autofree char *message = describe(failure, solver->model, solvable);
  uovo_solver_fail(solver, "%s", message);
}
