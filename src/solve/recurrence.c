/* Forward recursion follows the fastest growing solution, however little of it rounding lets in.
 * Miller's algorithm shuts that solution out by trading conditions at the start for zeros at the
 * end; Olver's moves the end out until the terms that are wanted no longer feel it. */
#include "config.h"

#include "solve/recurrence.h"

#include "solve/methods.h"
#include "solve/recurrence-sequence.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MOST_EXTRA_TERMS = 1 << 18,
  MOST_PROBING_TERMS = 1 << 11,
};

/* Conditions that agree this well differ by the rounding of their formulas alone. */
static const double SAME_CONDITION = 1e-12;

static size_t order_of(const UovoModel *model)
{
  return model->problem->recurrence_order;
}

static gint64 first_index(const UovoModel *model)
{
  gint64 first = (gint64)fmin(model->t0, model->t1);

  return model->n_terms > 0 ? MIN(first, model->terms[0].index) : first;
}

/* Far enough for the interval, for every condition, and for one equation. */
static gint64 last_index(const UovoModel *model)
{
  gint64 last =
      MAX((gint64)fmax(model->t0, model->t1), first_index(model) + (gint64)order_of(model));

  return model->n_terms > 0 ? MAX(last, model->terms[model->n_terms - 1].index) : last;
}

static double term(const UovoSequence *sequence, gint64 index)
{
  return sequence->y[index - sequence->first];
}

static bool has_starting_values(const UovoModel *model)
{
  size_t k = order_of(model);

  return model->n_terms >= k && model->terms[k - 1].index - model->terms[0].index < (gint64)k;
}

/* k conditions that are not neighbours make a boundary value problem as they stand. */
static bool has_boundary_values(const UovoModel *model)
{
  return model->n_terms >= order_of(model) && !has_starting_values(model);
}

static void fail_for(UovoSolver *solver, const UovoSequence *sequence)
{
  const char *name = solver->model->problem->states[0];
  double index = (double)sequence->fault;

  if (sequence->status == UOVO_SEQUENCE_TOO_LONG)
    uovo_solver_fail(solver,
                     _("The recurrence has too many terms to compute; the limit is %d, and "
                       "less above order 5."),
                     UOVO_MAX_SEQUENCE_LENGTH);
  else if (sequence->status == UOVO_SEQUENCE_NOT_FINITE)
    /* Translators: a term of a sequence, such as y[3]. */
    uovo_solver_fail(solver, _("A coefficient of the equation for %s[%.0f] is not a number."), name,
                     index);
  else
    /* Translators: a term of a sequence, such as y[3]. */
    uovo_solver_fail(solver, _("The recurrence and its conditions do not determine %s[%.0f]."),
                     name, index);
}

/* Records the terms of the interval, as far as they are known. */
static void report(UovoSolver *solver, const UovoSequence *sequence)
{
  gint64 from = (gint64)solver->model->t0;
  gint64 to = (gint64)solver->model->t1;
  gint64 direction = to < from ? -1 : 1;
  bool whole = sequence->status == UOVO_SEQUENCE_OK;

  for (gint64 n = from; n != to + direction && sequence->length > 0; n += direction) {
    double y = term(sequence, n);
    if ((!whole && isnan(y)) || !uovo_solver_add_point(solver, (double)n, &y, NULL, 0))
      break;
  }
  if (!whole)
    fail_for(solver, sequence);
}

/* With zeros that end at @last, or as soon after it as the kept conditions leave room for them. */
static UovoSequence *solve_to(UovoSolver *solver, size_t kept, gint64 last)
{
  const UovoModel *model = solver->model;

  if (kept > 0)
    last = MAX(last, model->terms[kept - 1].index + (gint64)(order_of(model) - kept));
  UovoSequence *sequence = uovo_sequence_solve(model, kept, first_index(model), last);
  solver->statistics.f_evals += sequence->evaluations;
  solver->statistics.factorisations++;
  return sequence;
}

/* Each term is judged beside its neighbours, since it may itself be zero by chance. */
static bool agree(const UovoSequence *a, const UovoSequence *b, size_t count, double tolerance)
{
  if (a == NULL || a->status != UOVO_SEQUENCE_OK || b->status != UOVO_SEQUENCE_OK)
    return false;
  for (size_t i = 0; i < count; i++) {
    double size = fabs(b->y[i]) + fabs(b->y[i + 1]) + DBL_MIN / DBL_EPSILON;
    if (!isfinite(size) || !(fabs(a->y[i] - b->y[i]) <= tolerance * size))
      return false;
  }
  return true;
}

/* Doubles the extra terms until the wanted ones settle. NULL when they never do. */
static UovoSequence *solve_far(UovoSolver *solver, size_t kept, double tolerance, gint64 most)
{
  const UovoModel *model = solver->model;
  size_t count = (size_t)(last_index(model) - first_index(model) + 1);
  g_autoptr(UovoSequence) nearer = NULL;

  /* An odd stride more each time, lest a periodic solution seem to have settled. */
  for (gint64 extra = (gint64)order_of(model) + 1; extra <= most; extra = 2 * extra + 1) {
    UovoSequence *further = solve_to(solver, kept, last_index(model) + extra);
    bool hopeless =
        further->status == UOVO_SEQUENCE_NOT_FINITE || further->status == UOVO_SEQUENCE_TOO_LONG;
    if (hopeless || agree(nearer, further, count, tolerance))
      return further;
    g_clear_pointer(&nearer, uovo_sequence_free);
    nearer = further;
    if (uovo_solver_should_stop(solver))
      break;
  }
  return NULL;
}

/* The first condition that the sequence misses by more than the relative @tolerance, or NULL. */
static const UovoTerm *missed_condition(const UovoModel *model, const UovoSequence *sequence,
                                        double tolerance)
{
  for (size_t i = 0; i < model->n_terms; i++) {
    const UovoTerm *given = &model->terms[i];
    double size = fabs(given->value != 0 ? given->value : model->terms[0].value);
    if (!(fabs(term(sequence, given->index) - given->value) <= tolerance * size))
      return given;
  }
  return NULL;
}

/* Whether the first @kept conditions, and slow growth, give the others back. */
static bool implies_the_rest(UovoSolver *solver, size_t kept)
{
  g_autoptr(UovoSequence) sequence = solve_far(solver, kept, SAME_CONDITION, MOST_PROBING_TERMS);

  return sequence != NULL && sequence->status == UOVO_SEQUENCE_OK &&
         missed_condition(solver->model, sequence, SAME_CONDITION) == NULL;
}

/* How many conditions stay at the start: the fewest that imply the rest, else all but one. */
static size_t choose_split(UovoSolver *solver)
{
  size_t most = MIN(solver->model->n_terms, order_of(solver->model) - 1);

  if (has_boundary_values(solver->model))
    return order_of(solver->model);
  for (size_t kept = 0; kept < most; kept++)
    if (implies_the_rest(solver, kept))
      return kept;
  return most;
}

static void report_with_zeros(UovoSolver *solver, const UovoSequence *sequence)
{
  const UovoModel *model = solver->model;
  const UovoTerm *missed =
      sequence->status == UOVO_SEQUENCE_OK ? missed_condition(model, sequence, 1e-3) : NULL;

  if (missed != NULL)
    uovo_solver_note(solver,
                     /* Translators: a term such as y[1], the value found, and the one given. */
                     _("This is not the solution that the conditions ask for: it has %s[%.0f] = "
                       "%.7g instead of %.7g."),
                     model->problem->states[0], (double)missed->index,
                     term(sequence, missed->index), missed->value);
  report(solver, sequence);
}

static void solve_forward(UovoSolver *solver)
{
  const UovoModel *model = solver->model;

  if (!has_starting_values(model)) {
    uovo_solver_fail(solver,
                     ngettext("Forward recursion needs %zu starting value. Give it, or use "
                              "Miller's or Olver's algorithm.",
                              "Forward recursion needs %zu starting values in a row. Give them, or "
                              "use Miller's or Olver's algorithm.",
                              order_of(model)),
                     order_of(model));
    return;
  }
  g_autoptr(UovoSequence) sequence =
      uovo_sequence_recur(model, first_index(model), last_index(model));
  solver->statistics.f_evals += sequence->evaluations;
  report(solver, sequence);
}

static void solve_miller(UovoSolver *solver)
{
  g_autoptr(UovoSequence) sequence =
      solve_to(solver, choose_split(solver), last_index(solver->model));

  report_with_zeros(solver, sequence);
}

static void solve_olver(UovoSolver *solver)
{
  if (has_boundary_values(solver->model)) {
    solve_miller(solver);
    return;
  }

  double tolerance = fmax(solver->spec.rtol, 64 * DBL_EPSILON);
  g_autoptr(UovoSequence) sequence =
      solve_far(solver, choose_split(solver), tolerance, MOST_EXTRA_TERMS);
  if (sequence == NULL) {
    uovo_solver_fail(solver, _("The terms do not settle however far out the zero is put: no "
                               "solution of the recurrence grows more slowly than the others."));
    return;
  }
  if (sequence->status == UOVO_SEQUENCE_OK)
    /* Translators: a term of a sequence, such as y[26]. */
    uovo_solver_note(solver, _("The terms settled with %s[%.0f] = 0."),
                     solver->model->problem->states[0],
                     (double)sequence->first + (double)sequence->length - 1);
  report_with_zeros(solver, sequence);
}

static const UovoMethod *choose_method(UovoSolver *solver)
{
  const UovoModel *model = solver->model;

  if (has_boundary_values(model)) {
    uovo_solver_note(solver, _("Chose Miller's algorithm: the conditions are not neighbours, so "
                               "all terms are solved for at once."));
    return &uovo_method_miller;
  }
  if (!has_starting_values(model)) {
    uovo_solver_note(solver, _("Chose Olver's algorithm: with too few starting values, it finds "
                               "the solution that grows most slowly."));
    return &uovo_method_olver;
  }
  if (implies_the_rest(solver, choose_split(solver))) {
    uovo_solver_note(solver, _("Chose Olver's algorithm: the starting values belong to a slowly "
                               "growing solution, which forward recursion would lose."));
    return &uovo_method_olver;
  }
  uovo_solver_note(solver, _("Chose forward recursion."));
  return &uovo_method_forward;
}

void uovo_recurrence_solve_auto(UovoSolver *solver)
{
  uovo_method_spec_init(&solver->spec.method, choose_method(solver));
  solver->spec.method.method->solve(solver);
}

const UovoMethod uovo_method_forward = {
    .name = "forward",
    .label = N_("Forward recursion"),
    .help = N_("Each term from those before it; loses a solution that others outgrow"),
    .family = UOVO_FAMILY_RECURRENCE,
    .solve = solve_forward,
};

const UovoMethod uovo_method_miller = {
    .name = "miller",
    .label = N_("Miller"),
    .help = N_("Trades the last starting value for a zero at the end of the interval"),
    .family = UOVO_FAMILY_RECURRENCE,
    .solve = solve_miller,
};

const UovoMethod uovo_method_olver = {
    .name = "olver",
    .label = N_("Olver"),
    .help = N_("Miller's algorithm with the zero moved out until the terms meet the tolerance"),
    .family = UOVO_FAMILY_RECURRENCE,
    .solve = solve_olver,
};
