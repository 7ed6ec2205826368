#include "expr/algebra.h"

#include <math.h>

enum {
  HIGHEST_DEGREE = 10000
};

typedef struct {
  UovoExpr coefficient;
  UovoExpr rest;
} Affine;

/* The same operation on parts of its operands, in which a zero means that there is no such part. */
static UovoExpr combine(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b)
{
  if (a == UOVO_EXPR_ZERO && op == UOVO_OP_SUBTRACT)
    return combine(pool, UOVO_OP_NEGATE, b, UOVO_EXPR_NONE);
  if ((a == UOVO_EXPR_ZERO && op != UOVO_OP_ADD) || (b == UOVO_EXPR_ZERO && op == UOVO_OP_MULTIPLY))
    return UOVO_EXPR_ZERO;
  return uovo_expr_binary(pool, op, a, b);
}

static bool split_node(UovoPool *pool, UovoOp op, const Affine x[3], Affine *result)
{
  bool in_first = x[0].coefficient != UOVO_EXPR_ZERO;
  bool in_second = x[1].coefficient != UOVO_EXPR_ZERO;
  switch (op) {
  case UOVO_OP_NEGATE:
    result->coefficient = combine(pool, op, x[0].coefficient, UOVO_EXPR_NONE);
    break;
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
    result->coefficient = combine(pool, op, x[0].coefficient, x[1].coefficient);
    break;
  case UOVO_OP_MULTIPLY:
  case UOVO_OP_DIVIDE:
    if (in_second && (in_first || op == UOVO_OP_DIVIDE))
      return false;
    result->coefficient = in_first ? combine(pool, op, x[0].coefficient, x[1].rest)
                                   : combine(pool, op, x[0].rest, x[1].coefficient);
    break;
  case UOVO_OP_IF:
    result->coefficient = uovo_expr_apply(pool, op, x[0].rest, x[1].coefficient, x[2].coefficient);
    result->rest = uovo_expr_apply(pool, op, x[0].rest, x[1].rest, x[2].rest);
    return !in_first;
  default:
    return false;
  }
  result->rest = combine(pool, op, x[0].rest, x[1].rest);
  return true;
}

bool uovo_expr_split(UovoPool *pool, UovoExpr expr, UovoExpr leaf, UovoExpr *coefficient,
                     UovoExpr *rest)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, &expr, 1, uovo_expr_node(pool, leaf).uses);
  g_autofree Affine *parts = g_new0(Affine, walk.length + 1);
  Affine last = {UOVO_EXPR_ZERO, expr};
  for (size_t i = 0; i < walk.length; i++) {
    UovoNode node = uovo_expr_node(pool, walk.nodes[i]);
    Affine x[3];
    bool touched = false;
    for (int k = 0; k < 3; k++) {
      size_t j = uovo_walk_find(&walk, node.operands[k]);
      x[k] = j < walk.length ? parts[j] : (Affine){UOVO_EXPR_ZERO, node.operands[k]};
      touched |= x[k].coefficient != UOVO_EXPR_ZERO || x[k].rest != node.operands[k];
    }
    if (walk.nodes[i] == leaf)
      last = (Affine){UOVO_EXPR_ONE, UOVO_EXPR_ZERO};
    else if (!touched)
      last = (Affine){UOVO_EXPR_ZERO, walk.nodes[i]};
    else if (!split_node(pool, node.op, x, &last))
      return false;
    parts[i] = last;
  }
  *coefficient = last.coefficient;
  *rest = last.rest;
  return true;
}

static double degree_of(const UovoPool *pool, UovoNode node, const double d[3])
{
  double exponent;
  switch (node.op) {
  case UOVO_OP_NEGATE:
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
    return MAX(d[0], d[1]);
  case UOVO_OP_MULTIPLY:
    return d[0] + d[1];
  case UOVO_OP_DIVIDE:
    return d[1] == 0 ? d[0] : HUGE_VAL;
  case UOVO_OP_IF:
    return d[0] == 0 ? MAX(d[1], d[2]) : HUGE_VAL;
  case UOVO_OP_POW:
    if (uovo_expr_is_number(pool, node.operands[1], &exponent) && exponent > 0 &&
        exponent == floor(exponent))
      return d[0] * exponent;
    return HUGE_VAL;
  default:
    return uovo_ops[node.op].arity == 0 ? 1 : HUGE_VAL;
  }
}

int uovo_expr_degree(UovoPool *pool, const UovoExpr *exprs, size_t count, UovoOp kind)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, exprs, count, 1U << kind);
  g_autofree double *degrees = g_new0(double, walk.length + 1);
  double highest = 0;
  for (size_t i = 0; i < walk.length; i++) {
    UovoNode node = uovo_expr_node(pool, walk.nodes[i]);
    double d[3];
    for (int k = 0; k < 3; k++)
      d[k] = degrees[uovo_walk_find(&walk, node.operands[k])];
    degrees[i] = degree_of(pool, node, d);
    if (degrees[i] > HIGHEST_DEGREE)
      return -1;
    highest = MAX(highest, degrees[i]);
  }
  return (int)highest;
}

static UovoSolveResult solve_for(UovoPool *pool, const UovoExpr sides[2], UovoExpr leaf,
                                 UovoExpr *solution)
{
  Affine left;
  Affine right;
  if (!uovo_expr_split(pool, sides[0], leaf, &left.coefficient, &left.rest) ||
      !uovo_expr_split(pool, sides[1], leaf, &right.coefficient, &right.rest))
    return UOVO_SOLVE_NONLINEAR;
  UovoExpr coefficient = combine(pool, UOVO_OP_SUBTRACT, left.coefficient, right.coefficient);
  double number;
  if (uovo_expr_is_number(pool, coefficient, &number) && number == 0)
    return UOVO_SOLVE_REDUNDANT;
  *solution = uovo_expr_binary(pool, UOVO_OP_DIVIDE,
                               combine(pool, UOVO_OP_SUBTRACT, right.rest, left.rest), coefficient);
  return UOVO_SOLVED;
}

static GArray *unknowns_of(UovoPool *pool, const UovoExpr sides[2], UovoOp kind)
{
  return uovo_expr_leaves(pool, uovo_expr_binary(pool, UOVO_OP_SUBTRACT, sides[0], sides[1]), kind);
}

/* Solves one equation for one unknown. The solutions so far hold only unsolved unknowns. */
static UovoSolveResult eliminate(UovoPool *pool, const UovoEquation *equation, size_t count,
                                 UovoOp kind, UovoExpr *solutions)
{
  UovoExpr sides[2] = {equation->left, equation->right};
  uovo_expr_substitute(pool, sides, 2, kind, solutions);
  g_autoptr(GArray) unknowns = unknowns_of(pool, sides, kind);
  guint32 preferred = (guint32)equation->preferred;
  if (preferred < count)
    g_array_prepend_val(unknowns, preferred);
  UovoSolveResult worst = UOVO_SOLVE_REDUNDANT;
  for (guint i = 0; i < unknowns->len; i++) {
    guint32 index = g_array_index(unknowns, guint32, i);
    UovoSolveResult result =
        solve_for(pool, sides, uovo_expr_leaf(pool, kind, index), &solutions[index]);
    if (result == UOVO_SOLVED) {
      uovo_expr_substitute(pool, solutions, count, kind, solutions);
      return result;
    }
    if (result == UOVO_SOLVE_NONLINEAR)
      worst = result;
  }
  return worst;
}

UovoSolveResult uovo_expr_solve(UovoPool *pool, const UovoEquation *equations, size_t count,
                                UovoOp kind, UovoExpr *solutions, size_t *culprit)
{
  g_autofree bool *coupled = g_new0(bool, count + 1);
  for (size_t i = 0; i < count; i++) {
    const UovoExpr sides[2] = {equations[i].left, equations[i].right};
    g_autoptr(GArray) unknowns = unknowns_of(pool, sides, kind);
    coupled[i] = unknowns->len > 1;
    solutions[i] = UOVO_EXPR_NONE;
  }
  /* Equations with one unknown go first, as others may be nonlinear in what they give. */
  for (size_t turn = 0; turn < 2 * count; turn++) {
    *culprit = turn % count;
    if (coupled[*culprit] != (turn >= count))
      continue;
    UovoSolveResult result = eliminate(pool, &equations[*culprit], count, kind, solutions);
    if (result != UOVO_SOLVED)
      return result;
  }
  return UOVO_SOLVED;
}
