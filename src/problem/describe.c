/* A problem as it was understood. */
#include "problem/system.h"

#include "expr/print.h"

enum {
  LONGEST_FORMULA = 2000
};

static void name_formula(GHashTable *names, UovoExpr expr, const char *name)
{
  g_hash_table_insert(names, GUINT_TO_POINTER(expr), (gpointer)name);
}

static void describe_recurrence(const UovoSystem *system, const UovoPool *pool, GHashTable *names,
                                GString *text)
{
  const UovoProblem *problem = &system->problem;
  size_t order = problem->recurrence_order;
  for (size_t l = order + 1; l-- > 0;) {
    if (system->recurrence[l] == UOVO_EXPR_ZERO)
      continue;
    g_string_append(text, text->len ? " + " : "");
    if (system->recurrence[l] != UOVO_EXPR_ONE) {
      g_string_append_c(text, '(');
      uovo_expr_print(pool, system->recurrence[l], names, LONGEST_FORMULA, text);
      g_string_append(text, ")*");
    }
    g_string_append_printf(text, "%s[%s", problem->states[0], problem->variable);
    if (l > 0)
      g_string_append_printf(text, "+%zu", l);
    g_string_append_c(text, ']');
  }
  g_string_append(text, " = ");
  uovo_expr_print(pool, system->recurrence[order + 1], names, LONGEST_FORMULA, text);
}

char *uovo_problem_describe(UovoProblem *problem)
{
  const UovoSystem *system = uovo_system_of(problem);
  g_autoptr(UovoPool) pool = uovo_pool_copy(system->pool);
  g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
  for (size_t i = 0; i < problem->n_quantities; i++)
    name_formula(names, uovo_system_lookup(system, problem->quantities[i])->value,
                 problem->quantities[i]);
  if (!uovo_system_lookup(system, "pi"))
    name_formula(names, uovo_expr_number(pool, G_PI), "pi");
  name_formula(names, uovo_expr_leaf(pool, UOVO_OP_TIME, 0), problem->variable);
  for (size_t i = 0; i < problem->n_parameters; i++)
    name_formula(names, uovo_expr_leaf(pool, UOVO_OP_PARAMETER, i), problem->parameters[i].name);
  for (size_t i = 0; i < problem->n_states; i++)
    name_formula(names, uovo_expr_leaf(pool, UOVO_OP_INPUT, i), problem->states[i]);

  GString *text = g_string_new(NULL);
  if (system->recurrence)
    describe_recurrence(system, pool, names, text);
  for (size_t i = 0; system->rhs && i < problem->n_states; i++) {
    const char *state = problem->states[i];
    bool primed = g_str_has_suffix(state, "'");
    g_string_append(text, i > 0 ? "\n" : "");
    /* The state x' has the derivative x'', but "x' = x'" would say nothing. */
    if (primed || (i + 1 < problem->n_states && g_str_has_suffix(problem->states[i + 1], "'")))
      g_string_append_printf(text, "(%s)' = ", state);
    else
      g_string_append_printf(text, "%s' = ", state);
    uovo_expr_print(pool, system->rhs[i], names, LONGEST_FORMULA, text);
  }
  return g_string_free(text, FALSE);
}
