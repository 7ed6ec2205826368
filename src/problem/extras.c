/* What a problem says about its solution: invariants, `exact`, `guess` and `period`. */
#include "config.h"

#include "problem/system.h"

#include "expr/derivative.h"

#include <glib/gi18n-lib.h>

static bool varies(const UovoSystem *system, const UovoSymbol *symbol)
{
  return uovo_expr_uses(system->pool, symbol->value, UOVO_USES_VARYING);
}

static bool list_invariants(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  UovoProblem *problem = &system->problem;
  size_t most = uovo_outline_count(outline, UOVO_STATEMENT_INVARIANT) + 1;
  const char **names = UOVO_SYSTEM_NEW(system, const char *, most);
  system->invariants = UOVO_SYSTEM_NEW(system, UovoExpr, most);
  problem->invariants = names;

  const UovoSymbol *energy = uovo_system_lookup(system, "H");
  problem->has_energy =
      problem->hamiltonian ||
      (energy && system->rhs && uovo_expr_uses(system->pool, energy->value, UOVO_USES_INPUT) &&
       energy->kind != UOVO_SYMBOL_STATE);
  if (problem->has_energy) {
    names[0] = energy->name;
    system->invariants[problem->n_invariants++] = energy->value;
  }
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_INVARIANT) {
    const UovoSymbol *symbol = uovo_system_lookup(system, statement->name->text);
    if (!uovo_expr_uses(system->pool, symbol->value, UOVO_USES_INPUT)) {
      uovo_diagnostic_set(error, statement->place, _("An invariant must depend on the states"));
      return false;
    }
    if (problem->n_invariants == UOVO_MOST_STATES) {
      uovo_diagnostic_set(error, statement->place, _("A problem may have at most %d invariants"),
                          UOVO_MOST_STATES);
      return false;
    }
    if (symbol != energy || !problem->has_energy) {
      names[problem->n_invariants] = symbol->name;
      system->invariants[problem->n_invariants++] = symbol->value;
    }
  }
  return true;
}

static void list_quantities(UovoSystem *system, const UovoOutline *outline)
{
  const char **names =
      UOVO_SYSTEM_NEW(system, const char *, uovo_outline_count(outline, UOVO_STATEMENT_QUANTITY));
  system->problem.quantities = names;
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_QUANTITY) {
    const UovoSymbol *symbol = uovo_system_lookup(system, statement->name->text);
    if (varies(system, symbol) && !(system->problem.has_energy && g_str_equal(symbol->name, "H")))
      names[system->problem.n_quantities++] = symbol->name;
  }
}

/* The state that `exact y`, `exact y'(t)` or `exact y[n]` speaks of, or -1. */
static int read_subject(const UovoSystem *system, const UovoOutline *outline,
                        const UovoStatement *statement, UovoDiagnostic **error)
{
  const UovoToken *name = statement->name;
  g_autofree char *primed = uovo_name_with_primes(name->text, name->order);
  int state = uovo_problem_find_state(&system->problem, primed);
  const char *meant = state < 0 ? uovo_closest_word(primed, system->problem.states) : NULL;
  if (meant) {
    uovo_diagnostic_set(error, name->place, _("“%s” is not a state. Did you mean “%s”?"), primed,
                        meant);
  } else if (state < 0) {
    uovo_diagnostic_set(error, name->place, _("“%s” is not a state"), primed);
  } else if (name + 1 != statement->left.end &&
             (name + 4 != statement->left.end || name[1].kind != UOVO_TOKEN_OPEN ||
              name[2].text != outline->variable)) {
    uovo_diagnostic_set(error, uovo_range_place(statement->left),
                        _("Only the state's name goes before the = sign"));
    return -1;
  }
  return state;
}

/* Where x' = v, a formula for x gives one for v. */
static void differentiate_known(UovoSystem *system, UovoExpr *formulas)
{
  for (size_t first = 0; system->rhs && first < system->problem.n_states; first++) {
    for (size_t i = first; formulas[i];) {
      UovoNode slope = uovo_expr_node(system->pool, system->rhs[i]);
      if (slope.op != UOVO_OP_INPUT || formulas[slope.index])
        break;
      formulas[slope.index] = uovo_expr_derivative(system->pool, formulas[i], UOVO_OP_TIME);
      i = slope.index;
    }
  }
}

static bool read_known(UovoSystem *system, const UovoOutline *outline, UovoStatementKind kind,
                       UovoExpr **result, const bool **given, UovoDiagnostic **error)
{
  size_t m = system->problem.n_states;
  UovoExpr *formulas = UOVO_SYSTEM_NEW(system, UovoExpr, m);
  UovoScope scope = uovo_system_scope(system);
  UOVO_FOR_STATEMENTS (statement, outline, kind) {
    int state = read_subject(system, outline, statement, error);
    UovoExpr formula =
        state < 0 ? UOVO_EXPR_NONE : uovo_parse_formula(&scope, statement->right, error);
    if (!formula)
      return false;
    if (formulas[state]) {
      uovo_diagnostic_set(error, statement->place, _("This is given twice"));
      return false;
    }
    if (uovo_expr_uses(system->pool, formula, UOVO_USES_STATE)) {
      uovo_diagnostic_set(error, uovo_range_place(statement->right),
                          _("This may depend on “%s” and the parameters, but not on the states"),
                          system->problem.variable);
      return false;
    }
    formulas[state] = formula;
    *result = formulas;
  }
  differentiate_known(system, formulas);
  bool *flags = UOVO_SYSTEM_NEW(system, bool, m);
  for (size_t i = 0; i < m; i++)
    flags[i] = formulas[i] != UOVO_EXPR_NONE;
  *given = flags;
  return true;
}

static bool read_period(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_PERIOD) {
    if (system->has_period) {
      uovo_diagnostic_set(error, statement->place, _("This is given twice"));
      return false;
    }
    UovoConstant period = uovo_system_read_constant(system, statement->right, error);
    if (!period.expr)
      return false;
    g_array_index(system->constants, UovoConstant, UOVO_CONSTANT_PERIOD) = period;
    system->has_period = true;
  }
  return true;
}

bool uovo_system_read_extras(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  UovoProblem *problem = &system->problem;
  if (!list_invariants(system, outline, error))
    return false;
  list_quantities(system, outline);
  return read_known(system, outline, UOVO_STATEMENT_EXACT, &system->exact, &problem->has_exact,
                    error) &&
         read_known(system, outline, UOVO_STATEMENT_GUESS, &system->guess, &problem->has_guess,
                    error) &&
         read_period(system, outline, error);
}
