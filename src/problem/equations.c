/* From equations of any order, or a Hamiltonian, to a first-order system. */
#include "config.h"

#include "problem/system.h"

#include "expr/algebra.h"
#include "expr/derivative.h"

#include <glib/gi18n-lib.h>

/* An unknown function, while equations are matched to unknowns. */
typedef struct {
  const UovoToken *highest; /* the first mention of its highest derivative */
  const UovoStatement *equation;
} Unknown;

/* The y' of (x*y')' makes the equation one of order 2. */
static unsigned order_of(const UovoToken *name)
{
  return name->order + name->primes;
}

static bool add_state(UovoSystem *system, const UovoToken *name, size_t order, size_t unknown,
                      GPtrArray *names, UovoDiagnostic **error)
{
  if (names->len + order > UOVO_MOST_STATES) {
    uovo_diagnostic_set(error, name->place, _("A problem may have at most %d states"),
                        UOVO_MOST_STATES);
    return false;
  }
  UovoSymbol *symbol =
      uovo_system_declare(system, UOVO_SYMBOL_STATE, name->text, name->place, error);
  if (!symbol)
    return false;
  symbol->order = order;
  symbol->input = names->len;
  symbol->value = uovo_expr_leaf(system->pool, UOVO_OP_UNKNOWN, unknown);
  for (size_t k = 0; k < order; k++)
    g_ptr_array_add(names, uovo_system_keep(system, uovo_name_with_primes(name->text, k)));
  return true;
}

static GHashTable *find_unknowns(const UovoOutline *outline)
{
  GHashTable *unknowns = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  UOVO_FOR_STATEMENTS (equation, outline, UOVO_STATEMENT_EQUATION) {
    UovoRange range = uovo_statement_tokens(equation);
    for (const UovoToken *t = range.first; t < range.end; t++) {
      if (t->order == 0 || !g_hash_table_contains(outline->states, t->text))
        continue;
      Unknown *unknown = g_hash_table_lookup(unknowns, t->text);
      if (!unknown) {
        unknown = g_new0(Unknown, 1);
        g_hash_table_insert(unknowns, (gpointer)t->text, unknown);
      }
      if (!unknown->highest || order_of(t) > order_of(unknown->highest))
        unknown->highest = t;
    }
  }
  return unknowns;
}

/* The first unknown without an equation whose highest derivative is in @equation. With @sole,
 * only if there is no other such. */
static Unknown *find_free(GHashTable *unknowns, const UovoStatement *equation, bool sole)
{
  Unknown *found = NULL;
  UovoRange range = uovo_statement_tokens(equation);
  for (const UovoToken *t = range.first; t < range.end; t++) {
    Unknown *unknown = t->order > 0 ? g_hash_table_lookup(unknowns, t->text) : NULL;
    if (!unknown || unknown->equation || order_of(t) < order_of(unknown->highest))
      continue;
    if (found && found != unknown)
      return sole ? NULL : found;
    found = unknown;
  }
  return found;
}

static bool refuse_surplus_equation(const UovoStatement *equation, const UovoOutline *outline,
                                    UovoDiagnostic **error)
{
  const UovoToken *t = equation->left.first;
  while (t->order == 0 || !g_hash_table_contains(outline->states, t->text))
    t++;
  uovo_diagnostic_set(error, equation->place, _("“%s” already has an equation"), t->text);
  return false;
}

static bool declare_from_equations(UovoSystem *system, const UovoOutline *outline, GPtrArray *names,
                                   UovoDiagnostic **error)
{
  g_autoptr(GHashTable) unknowns = find_unknowns(outline);
  g_autoptr(GHashTable) matches = g_hash_table_new(NULL, NULL);
  for (int sole = 1; sole >= 0; sole--) {
    UOVO_FOR_STATEMENTS (equation, outline, UOVO_STATEMENT_EQUATION) {
      Unknown *unknown =
          g_hash_table_contains(matches, equation) ? NULL : find_free(unknowns, equation, sole);
      if (unknown) {
        unknown->equation = equation;
        g_hash_table_insert(matches, (gpointer)equation, unknown);
      }
    }
  }
  size_t count = 0;
  UOVO_FOR_STATEMENTS (equation, outline, UOVO_STATEMENT_EQUATION) {
    const Unknown *unknown = g_hash_table_lookup(matches, equation);
    if (!unknown)
      return refuse_surplus_equation(equation, outline, error);
    const Unknown *left_over = find_free(unknowns, equation, false);
    if (left_over) {
      uovo_diagnostic_set(error, left_over->highest->place, _("“%s” has no equation of its own"),
                          left_over->highest->text);
      return false;
    }
    if (!add_state(system, unknown->highest, order_of(unknown->highest), count++, names, error))
      return false;
  }
  return true;
}

/* The state that @momentum belongs to by its name (q1 for p1, x for px or p_x), or NULL. */
static const UovoSymbol *coordinate_of(const UovoSystem *system, const char *momentum)
{
  if (momentum[0] != 'p')
    return NULL;
  g_autofree char *with_q = g_strconcat("q", momentum + 1, NULL);
  const char *const names[] = {with_q, momentum[1] ? momentum + 1 + (momentum[1] == '_') : "x"};
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
    const UovoSymbol *symbol = uovo_system_lookup(system, names[i]);
    if (symbol && symbol->kind == UOVO_SYMBOL_STATE)
      return symbol;
  }
  return NULL;
}

/* Books also write H(p, q) and H(q1, p1, q2, p2), which by position would be other problems. */
static bool check_pairing(const UovoSystem *system, const GPtrArray *names, UovoDiagnostic **error)
{
  for (guint i = 0; i < names->len; i++) {
    const UovoSymbol *momentum = uovo_system_lookup(system, names->pdata[i]);
    const UovoSymbol *coordinate = coordinate_of(system, momentum->name);
    if (coordinate && coordinate->input + names->len / 2 != i) {
      uovo_diagnostic_set(error, momentum->place,
                          _("“%s” is not in the place of the momentum of “%s”. H takes all the "
                            "coordinates, then their momenta in the same order"),
                          momentum->name, coordinate->name);
      return false;
    }
  }
  return true;
}

static bool declare_from_hamiltonian(UovoSystem *system, const UovoOutline *outline,
                                     GPtrArray *names, UovoDiagnostic **error)
{
  UovoRange arguments = uovo_statement_arguments(outline->hamiltonian);
  bool primes = false;
  for (const UovoToken *t = arguments.first; t < arguments.end; t += 2) {
    primes |= t->order > 0;
    if (!primes && t->text != outline->variable &&
        !add_state(system, t, 1, names->len, names, error))
      return false;
  }
  if (primes || names->len == 0 || names->len % 2) {
    uovo_diagnostic_set(error, uovo_range_place(outline->hamiltonian->left),
                        _("H takes the coordinates and then as many momenta, as in H(q, p)"));
    return false;
  }
  return check_pairing(system, names, error);
}

static bool refuse_no_equation(const UovoOutline *outline, UovoDiagnostic **error)
{
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_QUANTITY) {
    if (uovo_token_is(statement->name, "H")) {
      uovo_diagnostic_set(error, statement->name->place,
                          _("H takes the coordinates and then as many momenta, as in H(q, p)"));
      return false;
    }
  }
  UovoPlace place = outline->n_statements ? outline->statements[0].place : (UovoPlace){1, 1, 1, 1};
  uovo_diagnostic_set(error, place,
                      _("There is no equation. Write one such as x' = -x, a Hamiltonian "
                        "H(q, p) = …, or a recurrence y[n+1] = 2*y[n]"));
  return false;
}

bool uovo_system_declare_states(UovoSystem *system, const UovoOutline *outline,
                                UovoDiagnostic **error)
{
  UovoSymbol *variable =
      uovo_system_declare(system, UOVO_SYMBOL_VARIABLE, outline->variable, (UovoPlace){0}, error);
  variable->value = uovo_expr_leaf(system->pool, UOVO_OP_TIME, 0);
  system->problem.variable = variable->name;
  if (g_hash_table_size(outline->states) == 0 && !outline->hamiltonian)
    return refuse_no_equation(outline, error);

  g_autoptr(GPtrArray) names = g_ptr_array_new();
  if (outline->sequence) {
    UovoSymbol *symbol = uovo_system_declare(system, UOVO_SYMBOL_SEQUENCE, outline->sequence->text,
                                             outline->sequence->place, error);
    if (!symbol)
      return false;
    symbol->value = uovo_expr_leaf(system->pool, UOVO_OP_INPUT, 0);
    g_ptr_array_add(names, (gpointer)symbol->name);
  } else if (outline->hamiltonian ? !declare_from_hamiltonian(system, outline, names, error)
                                  : !declare_from_equations(system, outline, names, error)) {
    return false;
  }
  system->problem.n_states = names->len;
  g_ptr_array_add(names, NULL);
  system->problem.states = uovo_system_keep(system, g_ptr_array_steal(names, NULL));
  return true;
}

static bool solve_equations(UovoSystem *system, const UovoOutline *outline, UovoExpr *highest,
                            UovoDiagnostic **error)
{
  UovoScope scope = uovo_system_scope(system);
  g_autofree UovoEquation *equations = g_new0(UovoEquation, system->problem.n_states);
  g_autofree UovoPlace *places = g_new0(UovoPlace, system->problem.n_states);
  size_t count = 0;
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_EQUATION) {
    UovoExpr left = uovo_parse_formula(&scope, statement->left, error);
    UovoExpr right = left ? uovo_parse_formula(&scope, statement->right, error) : left;
    if (!right)
      return false;
    equations[count] = (UovoEquation){left, right, count};
    places[count++] = statement->place;
  }
  size_t culprit = 0;
  UovoSolveResult result =
      uovo_expr_solve(system->pool, equations, count, UOVO_OP_UNKNOWN, highest, &culprit);
  if (uovo_refuse_growth(system->pool, places[culprit], error))
    return false;
  if (result == UOVO_SOLVE_NONLINEAR)
    uovo_diagnostic_set(error, places[culprit],
                        _("An equation must be linear in its highest derivative; solve for it"));
  if (result == UOVO_SOLVE_REDUNDANT)
    uovo_diagnostic_set(error, places[culprit],
                        _("The highest derivative drops out of this equation"));
  return result == UOVO_SOLVED;
}

static bool apply_hamilton(UovoSystem *system, const UovoOutline *outline, UovoExpr *highest,
                           UovoDiagnostic **error)
{
  UovoPool *pool = system->pool;
  UovoExpr energy = uovo_system_lookup(system, "H")->value;
  if (uovo_expr_uses(pool, energy, UOVO_USES_UNKNOWN)) {
    uovo_diagnostic_set(error, outline->hamiltonian->place,
                        _("H must be written in coordinates and momenta, without derivatives"));
    return false;
  }
  size_t n = system->problem.n_states / 2;
  g_autofree UovoExpr *gradient = g_new0(UovoExpr, 2 * n);
  uovo_expr_gradient(pool, energy, UOVO_OP_INPUT, 2 * n, gradient);
  for (size_t i = 0; i < n; i++) {
    highest[i] = gradient[n + i];
    highest[n + i] = gradient[i] == UOVO_EXPR_ZERO
                         ? UOVO_EXPR_ZERO
                         : uovo_expr_unary(pool, UOVO_OP_NEGATE, gradient[i]);
  }
  system->problem.hamiltonian = true;
  return true;
}

/* From here on a highest derivative, wherever it is written, means its equation's right side. */
static void replace_unknowns(UovoSystem *system, const UovoExpr *highest)
{
  g_autoptr(GList) symbols = g_hash_table_get_values(system->symbols);
  g_autofree UovoExpr *exprs = g_new0(UovoExpr, 2 * (size_t)g_hash_table_size(system->symbols));
  size_t count = 0;
  for (const GList *item = symbols; item; item = item->next) {
    const UovoSymbol *symbol = item->data;
    exprs[count++] = symbol->value;
    exprs[count++] = symbol->body;
  }
  uovo_expr_substitute(system->pool, exprs, count, UOVO_OP_UNKNOWN, highest);
  count = 0;
  for (const GList *item = symbols; item; item = item->next) {
    UovoSymbol *symbol = item->data;
    symbol->value = exprs[count++];
    symbol->body = exprs[count++];
    for (size_t k = 1; k <= symbol->order; k++)
      system->rhs[symbol->input + k - 1] =
          k < symbol->order ? uovo_expr_leaf(system->pool, UOVO_OP_INPUT, symbol->input + k)
                            : symbol->value;
  }
}

bool uovo_system_read_equations(UovoSystem *system, const UovoOutline *outline,
                                UovoDiagnostic **error)
{
  if (outline->sequence)
    return true;
  g_autofree UovoExpr *highest = g_new0(UovoExpr, system->problem.n_states);
  if (outline->hamiltonian ? !apply_hamilton(system, outline, highest, error)
                           : !solve_equations(system, outline, highest, error))
    return false;
  system->rhs = UOVO_SYSTEM_NEW(system, UovoExpr, system->problem.n_states);
  replace_unknowns(system, highest);
  return true;
}
