#include "problem/branches.h"

#include "expr/derivative.h"
#include "expr/program.h"
#include "problem/system.h"

/* UOVO_EXPR_NONE for a smooth operation. */
static UovoExpr branch_of(UovoPool *pool, UovoExpr expr)
{
  UovoNode node = uovo_expr_node(pool, expr);
  UovoExpr a = node.operands[0];
  UovoExpr b = node.operands[1];
  switch (node.op) {
  case UOVO_OP_LESS:
  case UOVO_OP_LESS_EQUAL:
  case UOVO_OP_SIGN:
  case UOVO_OP_HEAVISIDE:
  case UOVO_OP_FLOOR:
  case UOVO_OP_CEIL:
  case UOVO_OP_ROUND:
  case UOVO_OP_RINT:
  case UOVO_OP_TRUNC:
    return expr;
  case UOVO_OP_MIN:
  case UOVO_OP_MAX:
    return uovo_expr_binary(pool, UOVO_OP_LESS, a, b);
  case UOVO_OP_ABS:
  case UOVO_OP_COPYSIGN:
    return uovo_expr_binary(pool, UOVO_OP_LESS, node.op == UOVO_OP_ABS ? a : b, UOVO_EXPR_ZERO);
  case UOVO_OP_MOD:
  case UOVO_OP_FMOD:
  case UOVO_OP_REMAINDER: {
    UovoExpr multiple = uovo_expr_binary(pool, UOVO_OP_SUBTRACT, a, expr);
    return uovo_expr_unary(pool, UOVO_OP_RINT, uovo_expr_binary(pool, UOVO_OP_DIVIDE, multiple, b));
  }
  default:
    return UOVO_EXPR_NONE;
  }
}

/* The quantity whose value decides on which side of a jump @expr is, or UOVO_EXPR_NONE. */
static UovoExpr trigger_of(UovoPool *pool, UovoExpr expr)
{
  UovoNode node = uovo_expr_node(pool, expr);
  UovoExpr a = node.operands[0];
  UovoExpr b = node.operands[1];
  if (!uovo_op_can_jump(node.op))
    return UOVO_EXPR_NONE;
  switch (node.op) {
  case UOVO_OP_LESS:
  case UOVO_OP_LESS_EQUAL:
    return uovo_expr_binary(pool, UOVO_OP_SUBTRACT, a, b);
  case UOVO_OP_COPYSIGN:
    return b;
  case UOVO_OP_MOD:
  case UOVO_OP_FMOD:
  case UOVO_OP_REMAINDER:
    return uovo_expr_binary(pool, UOVO_OP_DIVIDE, a, b);
  default:
    return a;
  }
}

UovoProgram *uovo_branches_compile_jumps(UovoProblem *problem)
{
  if (problem->smooth)
    return NULL;
  size_t m = problem->n_states;
  const UovoSystem *system = uovo_system_of(problem);
  g_autoptr(UovoPool) pool = uovo_pool_copy(system->pool);
  g_auto(UovoWalk) walk = uovo_walk_new(pool, system->rhs, m, UOVO_USES_INPUT);
  g_autoptr(GArray) outputs = g_array_new(false, false, sizeof(UovoExpr));
  g_autofree UovoExpr *row = g_new(UovoExpr, m + 2);
  for (size_t i = 0; i < walk.length; i++) {
    UovoExpr trigger = trigger_of(pool, walk.nodes[i]);
    if (trigger == UOVO_EXPR_NONE)
      continue;
    row[0] = branch_of(pool, walk.nodes[i]);
    row[1] = uovo_expr_derivative(pool, trigger, UOVO_OP_TIME);
    uovo_expr_gradient(pool, trigger, UOVO_OP_INPUT, m, row + 2);
    g_array_append_vals(outputs, row, (guint)(m + 2));
  }
  if (outputs->len == 0)
    return NULL;
  return uovo_program_new(pool, &g_array_index(outputs, UovoExpr, 0), outputs->len, m);
}

UovoProgram *uovo_branches_compile(UovoProblem *problem)
{
  if (problem->smooth)
    return NULL;
  /* A copy, because other threads may be reading the problem. */
  const UovoSystem *system = uovo_system_of(problem);
  g_autoptr(UovoPool) pool = uovo_pool_copy(system->pool);
  g_auto(UovoWalk) walk = uovo_walk_new(pool, system->rhs, problem->n_states, UOVO_USES_INPUT);
  g_autofree UovoExpr *branches = g_new(UovoExpr, walk.length + 1);
  size_t count = 0;
  for (size_t i = 0; i < walk.length; i++) {
    branches[count] = branch_of(pool, walk.nodes[i]);
    count += branches[count] != UOVO_EXPR_NONE;
  }
  return count > 0 ? uovo_program_new(pool, branches, count, problem->n_states) : NULL;
}
