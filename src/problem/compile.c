/* The programs of a problem. */
#include "problem/system.h"

#include "expr/derivative.h"
#include "expr/program.h"

/* Most of the time of reading goes into derivatives, which many runs never use, so they wait until
 * they are asked for. But it is reading that must refuse a problem that outgrows the pool. Up to
 * this many nodes times formulas that cannot happen: a node adds a few dozen more at most. */
enum {
  MOST_DEFERRED = 40000
};

static UovoProgram *compile_formulas(UovoPool *pool, const UovoExpr *formulas, size_t count,
                                     size_t n_inputs)
{
  return formulas && count > 0 ? uovo_program_new(pool, formulas, count, n_inputs) : NULL;
}

static UovoProgram *compile_gradients(UovoPool *pool, const UovoExpr *formulas, size_t count,
                                      size_t n_inputs)
{
  if (!formulas || count == 0)
    return NULL;
  g_autofree UovoExpr *matrix = g_new(UovoExpr, count * n_inputs);
  for (size_t i = 0; i < count; i++)
    uovo_expr_gradient(pool, formulas[i], UOVO_OP_INPUT, n_inputs, matrix + i * n_inputs);
  return uovo_program_new(pool, matrix, count * n_inputs, n_inputs);
}

static UovoProgram *compile_half(const UovoSystem *system, UovoPool *pool, const size_t *states)
{
  size_t n = system->problem.n_pairs;
  g_autofree UovoExpr *half = g_new(UovoExpr, n);
  for (size_t i = 0; i < n; i++)
    half[i] = system->rhs[states[i]];
  return compile_formulas(pool, half, n, 2 * n);
}

static UovoProgram *compile(const UovoSystem *system, UovoPool *pool, UovoFunction function)
{
  const UovoProblem *problem = &system->problem;
  size_t m = problem->n_states;
  switch (function) {
  case UOVO_FUNCTION_RHS:
    return compile_formulas(pool, system->rhs, m, m);
  case UOVO_FUNCTION_JACOBIAN:
    return compile_gradients(pool, system->rhs, m, m);
  case UOVO_FUNCTION_VELOCITIES:
    return compile_half(system, pool, problem->coordinates);
  case UOVO_FUNCTION_FORCES:
    return compile_half(system, pool, problem->momenta);
  case UOVO_FUNCTION_INVARIANTS:
    return compile_formulas(pool, system->invariants, problem->n_invariants, m);
  case UOVO_FUNCTION_INVARIANT_GRADIENTS:
    return compile_gradients(pool, system->invariants, problem->n_invariants, m);
  case UOVO_FUNCTION_EXACT:
    return compile_formulas(pool, system->exact, m, 0);
  case UOVO_FUNCTION_GUESS:
    return compile_formulas(pool, system->guess, m, 0);
  case UOVO_FUNCTION_CONDITIONS:
    return compile_formulas(pool, system->conditions, m, 2 * m);
  case UOVO_FUNCTION_CONDITION_JACOBIAN:
    return compile_gradients(pool, system->conditions, m, 2 * m);
  default:
    return compile_formulas(pool, system->recurrence, problem->recurrence_order + 2, 0);
  }
}

void uovo_system_compile(UovoSystem *system)
{
  const UovoProblem *problem = &system->problem;
  UovoPool *pool = system->pool;
  g_autofree UovoExpr *constants = g_new(UovoExpr, system->constants->len);
  for (guint i = 0; i < system->constants->len; i++)
    constants[i] = g_array_index(system->constants, UovoConstant, i).expr;
  system->constants_program = compile_formulas(pool, constants, system->constants->len, 0);
  if (system->rhs && !problem->autonomous)
    system->rhs_in_time = uovo_walk_new(pool, system->rhs, problem->n_states, UOVO_USES_ANY);

  if (uovo_pool_size(pool) * MAX(problem->n_states, problem->n_invariants) <= MOST_DEFERRED)
    return;
  for (int function = 0; function < UOVO_N_FUNCTIONS; function++) {
    system->programs[function] = compile(system, pool, (UovoFunction)function);
    system->compiled[function] = true;
  }
}

UovoProgram *uovo_problem_program(UovoProblem *problem, UovoFunction function)
{
  UovoSystem *system = uovo_system_of(problem);
  if (g_once_init_enter(&system->compiled[function])) {
    /* A copy, because other threads may be reading the problem. */
    g_autoptr(UovoPool) pool = uovo_pool_copy(system->pool);
    system->programs[function] = compile(system, pool, function);
    g_once_init_leave(&system->compiled[function], true);
  }
  return system->programs[function];
}
