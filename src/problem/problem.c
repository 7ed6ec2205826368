#include "config.h"

#include "problem/system.h"

#include "expr/builtin.h"
#include "expr/derivative.h"
#include "expr/program.h"

#include <glib/gi18n-lib.h>

static UovoSystem *system_new(UovoPool *pool)
{
  UovoSystem *system = g_atomic_rc_box_new0(UovoSystem);
  system->pool = pool;
  system->symbols = g_hash_table_new(g_str_hash, g_str_equal);
  system->memory = g_ptr_array_new_with_free_func(g_free);
  system->constants = g_array_new(FALSE, TRUE, sizeof(UovoConstant));
  g_array_set_size(system->constants, UOVO_CONSTANT_VALUES);
  return system;
}

static void system_clear(gpointer data)
{
  UovoSystem *system = data;
  for (int i = 0; i < UOVO_N_FUNCTIONS; i++)
    uovo_program_unref(system->programs[i]);
  uovo_program_unref(system->constants_program);
  uovo_walk_clear(&system->rhs_in_time);
  g_array_unref(system->constants);
  g_hash_table_unref(system->symbols);
  g_ptr_array_unref(system->memory);
  uovo_pool_free(system->pool);
}

UovoProblem *uovo_problem_ref(UovoProblem *problem)
{
  return g_atomic_rc_box_acquire(problem);
}

void uovo_problem_unref(UovoProblem *problem)
{
  if (problem)
    g_atomic_rc_box_release_full(problem, system_clear);
}

void *uovo_system_keep(UovoSystem *system, void *memory)
{
  g_ptr_array_add(system->memory, memory);
  return memory;
}

UovoSymbol *uovo_system_lookup(const UovoSystem *system, const char *name)
{
  return g_hash_table_lookup(system->symbols, name);
}

UovoScope uovo_system_scope(const UovoSystem *system)
{
  return (UovoScope){.pool = system->pool, .symbols = system->symbols};
}

static UovoSymbol *add_symbol(UovoSystem *system, UovoSymbol symbol)
{
  symbol.name = uovo_system_keep(system, g_strdup(symbol.name));
  UovoSymbol *kept = uovo_system_keep(system, g_memdup2(&symbol, sizeof symbol));
  g_hash_table_insert(system->symbols, (gpointer)kept->name, kept);
  return kept;
}

UovoSymbol *uovo_system_declare(UovoSystem *system, UovoSymbolKind kind, const char *name,
                                UovoPlace place, UovoDiagnostic **error)
{
  const UovoSymbol *earlier = uovo_system_lookup(system, name);
  if (!earlier)
    return add_symbol(system, (UovoSymbol){.kind = kind, .name = name, .place = place});
  if (earlier->kind == UOVO_SYMBOL_VARIABLE)
    uovo_diagnostic_set(
        error, place, _("“%s” is the independent variable, so it cannot be defined as well"), name);
  else
    uovo_diagnostic_set(error, place, _("“%s” is already defined on line %d"), name,
                        earlier->place.line);
  return NULL;
}

UovoConstant uovo_system_read_constant(UovoSystem *system, UovoRange range, UovoDiagnostic **error)
{
  UovoScope scope = uovo_system_scope(system);
  UovoConstant constant = {uovo_parse_formula(&scope, range, error), uovo_range_place(range)};
  if (uovo_expr_uses(system->pool, constant.expr, UOVO_USES_VARYING)) {
    uovo_diagnostic_set(error, constant.place,
                        _("This must be a constant, so it cannot depend on “%s” or the states"),
                        system->problem.variable);
    constant.expr = UOVO_EXPR_NONE;
  }
  return constant;
}

UovoProblem *uovo_problem_parse(const char *text, UovoDiagnostic **error)
{
  static bool (*const steps[])(UovoSystem *, const UovoOutline *, UovoDiagnostic **) = {
      uovo_system_declare_states, uovo_system_read_definitions, uovo_system_read_equations,
      uovo_system_read_interval,  uovo_system_read_conditions,  uovo_system_read_recurrence,
      uovo_system_read_extras,
  };
  g_autoptr(UovoOutline) outline = uovo_outline_new(text, error);
  if (!outline)
    return NULL;
  UovoSystem *system = system_new(uovo_pool_new());
  g_autoptr(UovoProblem) problem = &system->problem;
  for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
    g_autoptr(UovoDiagnostic) fault = NULL;
    bool ok = steps[i](system, outline, &fault);
    /* Once the pool is exhausted, any other complaint is a side effect of that. */
    if (uovo_refuse_growth(system->pool, fault ? fault->place : outline->statements[0].place,
                           error))
      return NULL;
    if (!ok) {
      if (error && !*error)
        *error = g_steal_pointer(&fault);
      return NULL;
    }
  }
  uovo_system_find_structure(system);
  uovo_system_compile(system);
  if (uovo_refuse_growth(system->pool, outline->statements[0].place, error))
    return NULL;
  return g_steal_pointer(&problem);
}

static const size_t *double_indices(UovoSystem *system, const size_t *indices, size_t n)
{
  size_t *both = UOVO_SYSTEM_NEW(system, size_t, 2 * n);
  for (size_t i = 0; i < n; i++) {
    both[i] = indices[i];
    both[n + i] = 2 * n + indices[i];
  }
  return both;
}

static void add_variational_equations(UovoSystem *system, const UovoSystem *base)
{
  UovoPool *pool = system->pool;
  size_t m = base->problem.n_states;
  const char **states = UOVO_SYSTEM_NEW(system, const char *, 2 * m);
  system->problem.states = states;
  system->rhs = UOVO_SYSTEM_NEW(system, UovoExpr, 2 * m);
  g_autofree UovoExpr *direction = g_new(UovoExpr, m);
  for (size_t i = 0; i < m; i++)
    direction[i] = uovo_expr_leaf(pool, UOVO_OP_INPUT, m + i);
  for (size_t i = 0; i < m; i++) {
    states[i] = uovo_system_keep(system, g_strdup(base->problem.states[i]));
    states[m + i] = uovo_system_keep(system, g_strconcat("δ", states[i], NULL));
    system->rhs[i] = base->rhs[i];
    system->rhs[m + i] = uovo_expr_derivative_along(pool, base->rhs[i], direction, m);
  }
}

UovoProblem *uovo_system_linearise(const UovoSystem *base)
{
  if (!base->rhs)
    return NULL;
  UovoSystem *system = system_new(uovo_pool_copy(base->pool));
  g_autoptr(UovoProblem) problem = &system->problem;
  g_autoptr(GList) symbols = g_hash_table_get_values(base->symbols);
  for (const GList *item = symbols; item; item = item->next)
    add_symbol(system, *(const UovoSymbol *)item->data);

  const UovoProblem *from = &base->problem;
  UovoParameter *parameters = UOVO_SYSTEM_NEW(system, UovoParameter, from->n_parameters);
  for (size_t i = 0; i < from->n_parameters; i++) {
    parameters[i] = from->parameters[i];
    parameters[i].name = uovo_system_lookup(system, parameters[i].name)->name;
  }
  const bool *never = UOVO_SYSTEM_NEW(system, bool, 2 * from->n_states);
  const char **no_names = UOVO_SYSTEM_NEW(system, const char *, 0);
  *problem = (UovoProblem){.variable = uovo_system_lookup(system, from->variable)->name,
                           .n_states = 2 * from->n_states,
                           .has_exact = never,
                           .has_guess = never,
                           .n_parameters = from->n_parameters,
                           .parameters = parameters,
                           .invariants = no_names,
                           .quantities = no_names,
                           .energy_degree = -1,
                           .autonomous = from->autonomous,
                           .smooth = from->smooth,
                           .linear = from->linear,
                           .n_pairs = 2 * from->n_pairs,
                           .coordinates = double_indices(system, from->coordinates, from->n_pairs),
                           .momenta = double_indices(system, from->momenta, from->n_pairs),
                           .separable = from->separable,
                           .second_order = from->second_order};
  add_variational_equations(system, base);
  uovo_system_compile(system);
  return uovo_pool_exhausted(system->pool) ? NULL : g_steal_pointer(&problem);
}

UovoProgram *uovo_problem_compile(UovoProblem *problem, const char *const *formulas, GError **error)
{
  /* A copy, because other threads may be reading the problem. */
  UovoScope scope = uovo_system_scope(uovo_system_of(problem));
  g_autoptr(UovoPool) pool = uovo_pool_copy(scope.pool);
  scope.pool = pool;
  g_autoptr(UovoDiagnostic) diagnostic = NULL;
  g_autoptr(GArray) outputs = g_array_sized_new(FALSE, FALSE, sizeof(UovoExpr), 1);
  for (; *formulas && !diagnostic; formulas++) {
    int state = uovo_problem_find_state(problem, *formulas);
    UovoExpr output = state >= 0 ? uovo_expr_leaf(pool, UOVO_OP_INPUT, (size_t)state)
                                 : uovo_parse_text(&scope, *formulas, &diagnostic);
    g_array_append_val(outputs, output);
  }
  UovoProgram *program = diagnostic ? NULL
                                    : uovo_program_new(pool, &g_array_index(outputs, UovoExpr, 0),
                                                       outputs->len, problem->n_states);
  uovo_refuse_growth(pool, (UovoPlace){0}, &diagnostic);
  if (diagnostic)
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_INVALID, diagnostic->message);
  return program;
}

int uovo_problem_find_parameter(const UovoProblem *problem, const char *name)
{
  for (size_t i = 0; i < problem->n_parameters; i++) {
    if (g_str_equal(problem->parameters[i].name, name))
      return (int)i;
  }
  return -1;
}

int uovo_problem_find_state(const UovoProblem *problem, const char *name)
{
  for (size_t i = 0; i < problem->n_states; i++) {
    if (g_str_equal(problem->states[i], name))
      return (int)i;
  }
  return -1;
}

static gpointer list_words(G_GNUC_UNUSED gpointer data)
{
  static const char *const keywords[] = {"in",     "invariant", "exact", "guess",
                                         "period", "and",       "or"};
  GPtrArray *words = g_ptr_array_new();
  for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
    g_ptr_array_add(words, (gpointer)keywords[i]);
  uovo_builtin_list(words);
  g_ptr_array_add(words, NULL);
  return g_ptr_array_free(words, FALSE);
}

const char *const *uovo_language_words(void)
{
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, list_words, NULL);
}
