/* Finds the structure that methods can use, however the problem was typed. */
#include "problem/system.h"

#include "expr/algebra.h"

typedef struct {
  size_t count;
  size_t *coordinates;
  size_t *momenta;
} Pairs;

static GArray *inputs_of(const UovoSystem *system, size_t state)
{
  return uovo_expr_leaves(system->pool, system->rhs[state], UOVO_OP_INPUT);
}

static bool is_own_slope(const UovoSystem *system, size_t state)
{
  return uovo_expr_node(system->pool, system->rhs[state]).op == UOVO_OP_INPUT;
}

/* Pairs x with v where x' = v, and then where x' depends on v alone, as in x' = p/m. */
static bool pair_by_slopes(const UovoSystem *system, Pairs *pairs)
{
  size_t m = system->problem.n_states;
  g_autofree bool *taken = g_new0(bool, m);
  size_t count = 0;
  for (int strict = 1; strict >= 0; strict--) {
    for (size_t i = 0; i < m; i++) {
      if (taken[i] || (strict && !is_own_slope(system, i)))
        continue;
      g_autoptr(GArray) inputs = inputs_of(system, i);
      size_t j = inputs->len == 1 ? g_array_index(inputs, guint32, 0) : i;
      if (j == i || taken[j])
        continue;
      taken[i] = taken[j] = true;
      pairs->coordinates[count] = i;
      pairs->momenta[count++] = j;
    }
  }
  return count == pairs->count;
}

static void pair_by_halves(Pairs *pairs)
{
  for (size_t i = 0; i < pairs->count; i++) {
    pairs->coordinates[i] = i;
    pairs->momenta[i] = pairs->count + i;
  }
}

static bool is_separable(const UovoSystem *system, const Pairs *pairs)
{
  g_autofree bool *is_momentum = g_new0(bool, system->problem.n_states);
  for (size_t i = 0; i < pairs->count; i++)
    is_momentum[pairs->momenta[i]] = true;
  for (size_t i = 0; i < system->problem.n_states; i++) {
    g_autoptr(GArray) inputs = inputs_of(system, i);
    for (guint k = 0; k < inputs->len; k++) {
      if (is_momentum[g_array_index(inputs, guint32, k)] == is_momentum[i])
        return false;
    }
  }
  return true;
}

static void find_pairs(UovoSystem *system)
{
  UovoProblem *problem = &system->problem;
  size_t n = problem->n_states / 2;
  Pairs pairs = {n, UOVO_SYSTEM_NEW(system, size_t, n), UOVO_SYSTEM_NEW(system, size_t, n)};
  bool by_slopes = !problem->hamiltonian && pair_by_slopes(system, &pairs);
  if (!by_slopes)
    pair_by_halves(&pairs);
  problem->separable = is_separable(system, &pairs);
  /* Any two states make a pair, as in the symplectic Euler method for Lotka and Volterra. */
  if (!by_slopes && !problem->separable && !problem->hamiltonian && n > 1)
    return;
  problem->n_pairs = n;
  problem->coordinates = pairs.coordinates;
  problem->momenta = pairs.momenta;
  problem->second_order = true;
  for (size_t i = 0; i < n; i++) {
    problem->second_order &= system->rhs[pairs.coordinates[i]] ==
                             uovo_expr_leaf(system->pool, UOVO_OP_INPUT, pairs.momenta[i]);
  }
}

static bool is_affine(const UovoSystem *system, const UovoExpr *exprs)
{
  int degree = uovo_expr_degree(system->pool, exprs, system->problem.n_states, UOVO_OP_INPUT);
  return degree == 0 || degree == 1;
}

static bool is_smooth(const UovoSystem *system)
{
  g_auto(UovoWalk) walk =
      uovo_walk_new(system->pool, system->rhs, system->problem.n_states, UOVO_USES_INPUT);
  for (size_t i = 0; i < walk.length; i++) {
    if (uovo_op_can_switch(uovo_expr_node(system->pool, walk.nodes[i]).op))
      return false;
  }
  return true;
}

void uovo_system_find_structure(UovoSystem *system)
{
  UovoProblem *problem = &system->problem;
  const UovoExpr *formulas = system->rhs ? system->rhs : system->recurrence;
  size_t count = system->rhs ? problem->n_states : problem->recurrence_order + 2;
  problem->autonomous = true;
  for (size_t i = 0; i < count; i++)
    problem->autonomous &= !uovo_expr_uses(system->pool, formulas[i], UOVO_USES_TIME);
  problem->smooth = !system->rhs || is_smooth(system);
  problem->linear =
      !system->rhs || (is_affine(system, system->rhs) &&
                       (!system->conditions || is_affine(system, system->conditions)));
  problem->energy_degree =
      problem->has_energy ? uovo_expr_degree(system->pool, system->invariants, 1, UOVO_OP_INPUT)
                          : -1;
  if (system->rhs && problem->n_states % 2 == 0)
    find_pairs(system);
}
