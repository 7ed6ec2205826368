/* Reverse accumulation, so that the components of a gradient share their common factors. */
#include "expr/derivative.h"

#include <math.h>

/* The derivative of the root by one node: scale * factor where `guard` holds, and 0 elsewhere.
 * The scale is kept apart so that the 2 of a square and the 1/2 of a root cancel. The guard is
 * applied last so that a NaN in a branch that is not taken goes no further. */
typedef struct {
  double scale; /* 0 when nothing has reached the node */
  UovoExpr factor;
  UovoExpr guard;
} Adjoint;

typedef struct {
  UovoPool *pool;
  UovoWalk walk;
  Adjoint *adjoints;
} Sweep;

static UovoExpr add(UovoPool *pool, UovoExpr a, UovoExpr b)
{
  return uovo_expr_binary(pool, UOVO_OP_ADD, a, b);
}

static UovoExpr subtract(UovoPool *pool, UovoExpr a, UovoExpr b)
{
  return uovo_expr_binary(pool, UOVO_OP_SUBTRACT, a, b);
}

static UovoExpr multiply(UovoPool *pool, UovoExpr a, UovoExpr b)
{
  return uovo_expr_binary(pool, UOVO_OP_MULTIPLY, a, b);
}

static UovoExpr scaled(UovoPool *pool, double scale, UovoExpr a)
{
  return multiply(pool, uovo_expr_number(pool, scale), a);
}

static UovoExpr power(UovoPool *pool, UovoExpr a, double exponent)
{
  return uovo_expr_binary(pool, UOVO_OP_POW, a, uovo_expr_number(pool, exponent));
}

static UovoExpr reciprocal(UovoPool *pool, UovoExpr a)
{
  return uovo_expr_binary(pool, UOVO_OP_DIVIDE, UOVO_EXPR_ONE, a);
}

static UovoExpr is_zero(UovoPool *pool, UovoExpr a)
{
  return uovo_expr_binary(pool, UOVO_OP_EQUAL, a, UOVO_EXPR_ZERO);
}

static UovoExpr is_not_zero(UovoPool *pool, UovoExpr a)
{
  return uovo_expr_binary(pool, UOVO_OP_NOT_EQUAL, a, UOVO_EXPR_ZERO);
}

static Adjoint times(UovoPool *pool, Adjoint adjoint, UovoExpr factor)
{
  UovoNode node = uovo_expr_node(pool, factor);
  if (node.op == UOVO_OP_NEGATE) {
    adjoint.scale = -adjoint.scale;
    return times(pool, adjoint, node.operands[0]);
  }
  double number;
  for (int k = 0; k < 2 && node.op == UOVO_OP_MULTIPLY; k++) {
    if (uovo_expr_is_number(pool, node.operands[k], &number) && isnormal(adjoint.scale * number)) {
      adjoint.scale *= number;
      factor = node.operands[1 - k];
    }
  }
  if (uovo_expr_is_number(pool, factor, &number) &&
      (number == 0 || isnormal(adjoint.scale * number)))
    adjoint.scale *= number;
  else
    adjoint.factor = multiply(pool, adjoint.factor, factor);
  return adjoint;
}

static Adjoint times_number(UovoPool *pool, Adjoint adjoint, double number)
{
  return times(pool, adjoint, uovo_expr_number(pool, number));
}

static Adjoint only_if(UovoPool *pool, Adjoint adjoint, UovoExpr condition)
{
  adjoint.guard = multiply(pool, adjoint.guard, condition);
  return adjoint;
}

static UovoExpr to_expr(UovoPool *pool, Adjoint adjoint)
{
  if (adjoint.scale == 0)
    return UOVO_EXPR_ZERO;
  return uovo_expr_apply(pool, UOVO_OP_IF, adjoint.guard,
                         scaled(pool, adjoint.scale, adjoint.factor), UOVO_EXPR_ZERO);
}

static Adjoint sum(UovoPool *pool, Adjoint a, Adjoint b)
{
  if (a.scale == 0 || b.scale == 0)
    return a.scale == 0 ? b : a;
  if (a.guard != b.guard) {
    bool always = a.guard == UOVO_EXPR_ONE || b.guard == UOVO_EXPR_ONE;
    return (Adjoint){1, add(pool, to_expr(pool, a), to_expr(pool, b)),
                     always ? UOVO_EXPR_ONE
                            : uovo_expr_binary(pool, UOVO_OP_MAX, a.guard, b.guard)};
  }
  if (a.factor == b.factor)
    return (Adjoint){a.scale + b.scale, a.factor, a.guard};
  double common = fabs(a.scale) == fabs(b.scale) ? a.scale : 1;
  UovoExpr first = scaled(pool, a.scale / common, a.factor);
  return (Adjoint){common, add(pool, first, scaled(pool, b.scale / common, b.factor)), a.guard};
}

static bool varies(const Sweep *sweep, UovoExpr expr)
{
  return uovo_walk_find(&sweep->walk, expr) < sweep->walk.length;
}

/* Adds adjoint * factor to the adjoint of @operand. */
static void pass(Sweep *sweep, UovoExpr operand, Adjoint adjoint, UovoExpr factor)
{
  size_t i = uovo_walk_find(&sweep->walk, operand);
  if (i < sweep->walk.length)
    sweep->adjoints[i] = sum(sweep->pool, sweep->adjoints[i], times(sweep->pool, adjoint, factor));
}

/* Sees @expr as base^exponent, through a square root too. Returns false if it is no power. */
static bool as_power(const UovoPool *pool, UovoExpr expr, UovoExpr *base, double *exponent)
{
  *base = expr;
  *exponent = 1;
  UovoNode node = uovo_expr_node(pool, expr);
  double number;
  if (node.op == UOVO_OP_POW && uovo_expr_is_number(pool, node.operands[1], &number)) {
    *base = node.operands[0];
    *exponent = number;
    node = uovo_expr_node(pool, *base);
  }
  if (node.op == UOVO_OP_SQRT) {
    *base = node.operands[0];
    *exponent /= 2;
  }
  return *base != expr;
}

static void pass_quotient(Sweep *sweep, UovoExpr self, UovoExpr a, UovoExpr b, Adjoint adjoint)
{
  UovoPool *pool = sweep->pool;
  UovoExpr base;
  double exponent;
  bool is_power = as_power(pool, b, &base, &exponent);
  UovoExpr inverse = is_power ? power(pool, base, -exponent) : reciprocal(pool, b);
  pass(sweep, a, adjoint, inverse);
  if (!varies(sweep, b))
    return;
  adjoint = times_number(pool, adjoint, -exponent);
  if (is_power)
    pass(sweep, base, times(pool, adjoint, a), power(pool, base, -exponent - 1));
  else
    pass(sweep, b, times(pool, adjoint, self), inverse);
}

static void pass_power(Sweep *sweep, UovoExpr self, UovoExpr a, UovoExpr b, Adjoint adjoint)
{
  UovoPool *pool = sweep->pool;
  UovoExpr base;
  double exponent;
  if (as_power(pool, self, &base, &exponent)) {
    pass(sweep, base, times_number(pool, adjoint, exponent), power(pool, base, exponent - 1));
    return;
  }
  /* The comparisons keep both derivatives finite at a = 0. */
  if (varies(sweep, a))
    pass(sweep, a, times(pool, adjoint, b),
         uovo_expr_binary(pool, UOVO_OP_POW, a, subtract(pool, b, is_not_zero(pool, b))));
  if (varies(sweep, b))
    pass(sweep, b, times(pool, adjoint, self),
         uovo_expr_unary(pool, UOVO_OP_LOG, add(pool, a, is_zero(pool, a))));
}

static UovoExpr one_minus_square(UovoPool *pool, UovoExpr x)
{
  return multiply(pool, subtract(pool, UOVO_EXPR_ONE, x), add(pool, UOVO_EXPR_ONE, x));
}

static UovoExpr one_plus_square(UovoPool *pool, UovoExpr x)
{
  return add(pool, UOVO_EXPR_ONE, power(pool, x, 2));
}

/* The derivative of @self, a function of the one argument @x. */
static UovoExpr slope(UovoPool *pool, UovoOp op, UovoExpr self, UovoExpr x)
{
  switch (op) {
  case UOVO_OP_NEGATE:
    return uovo_expr_number(pool, -1);
  case UOVO_OP_CBRT:
    return scaled(pool, 1. / 3, power(pool, self, -2));
  case UOVO_OP_EXP:
    return self;
  case UOVO_OP_EXP2:
    return scaled(pool, G_LN2, self);
  case UOVO_OP_EXPM1:
    return uovo_expr_unary(pool, UOVO_OP_EXP, x);
  case UOVO_OP_LOG:
    return reciprocal(pool, x);
  case UOVO_OP_LOG2:
    return scaled(pool, 1 / G_LN2, reciprocal(pool, x));
  case UOVO_OP_LOG10:
    return scaled(pool, 1 / G_LN10, reciprocal(pool, x));
  case UOVO_OP_LOG1P:
    return reciprocal(pool, add(pool, UOVO_EXPR_ONE, x));
  case UOVO_OP_SIN:
    return uovo_expr_unary(pool, UOVO_OP_COS, x);
  case UOVO_OP_COS:
    return scaled(pool, -1, uovo_expr_unary(pool, UOVO_OP_SIN, x));
  case UOVO_OP_TAN:
    return one_plus_square(pool, self);
  case UOVO_OP_ASIN:
  case UOVO_OP_ACOS:
    return scaled(pool, op == UOVO_OP_ASIN ? 1 : -1, power(pool, one_minus_square(pool, x), -0.5));
  case UOVO_OP_ATAN:
    return reciprocal(pool, one_plus_square(pool, x));
  case UOVO_OP_SINH:
    return uovo_expr_unary(pool, UOVO_OP_COSH, x);
  case UOVO_OP_COSH:
    return uovo_expr_unary(pool, UOVO_OP_SINH, x);
  case UOVO_OP_TANH:
    return one_minus_square(pool, self);
  case UOVO_OP_ASINH:
    return power(pool, one_plus_square(pool, x), -0.5);
  case UOVO_OP_ACOSH:
    return power(pool, scaled(pool, -1, one_minus_square(pool, x)), -0.5);
  case UOVO_OP_ATANH:
    return reciprocal(pool, one_minus_square(pool, x));
  case UOVO_OP_ERF:
  case UOVO_OP_ERFC:
    return scaled(pool, op == UOVO_OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI,
                  uovo_expr_unary(pool, UOVO_OP_EXP, scaled(pool, -1, power(pool, x, 2))));
  case UOVO_OP_GAMMA:
    return multiply(pool, self, slope(pool, UOVO_OP_LGAMMA, self, x));
  case UOVO_OP_LGAMMA:
    return uovo_expr_binary(pool, UOVO_OP_POLYGAMMA, UOVO_EXPR_ZERO, x);
  case UOVO_OP_ABS:
    return uovo_expr_unary(pool, UOVO_OP_SIGN, x);
  default:
    return UOVO_EXPR_ZERO;
  }
}

static void pass_choice(Sweep *sweep, UovoExpr condition, UovoExpr yes, UovoExpr no,
                        Adjoint adjoint)
{
  UovoPool *pool = sweep->pool;
  pass(sweep, yes, only_if(pool, adjoint, is_not_zero(pool, condition)), UOVO_EXPR_ONE);
  pass(sweep, no, only_if(pool, adjoint, is_zero(pool, condition)), UOVO_EXPR_ONE);
}

static void pass_special(Sweep *sweep, UovoOp op, UovoExpr self, UovoExpr a, UovoExpr b,
                         Adjoint adjoint)
{
  UovoPool *pool = sweep->pool;
  switch (op) {
  case UOVO_OP_HYPOT:
    adjoint = times(pool, adjoint, reciprocal(pool, add(pool, self, is_zero(pool, self))));
    pass(sweep, a, adjoint, a);
    pass(sweep, b, adjoint, b);
    break;
  case UOVO_OP_ATAN2:
    adjoint =
        times(pool, adjoint, reciprocal(pool, add(pool, power(pool, a, 2), power(pool, b, 2))));
    pass(sweep, a, adjoint, b);
    pass(sweep, b, times_number(pool, adjoint, -1), a);
    break;
  case UOVO_OP_POLYGAMMA:
    pass(sweep, b, adjoint, uovo_expr_binary(pool, op, add(pool, a, UOVO_EXPR_ONE), b));
    break;
  case UOVO_OP_BESSELJ:
  case UOVO_OP_BESSELY:
    pass(sweep, b, times_number(pool, adjoint, 0.5),
         subtract(pool, uovo_expr_binary(pool, op, subtract(pool, a, UOVO_EXPR_ONE), b),
                  uovo_expr_binary(pool, op, add(pool, a, UOVO_EXPR_ONE), b)));
    break;
  case UOVO_OP_MOD:
  case UOVO_OP_FMOD:
  case UOVO_OP_REMAINDER:
    pass(sweep, a, adjoint, UOVO_EXPR_ONE);
    pass(sweep, b, adjoint,
         uovo_expr_unary(pool, UOVO_OP_ROUND,
                         uovo_expr_binary(pool, UOVO_OP_DIVIDE, subtract(pool, self, a), b)));
    break;
  case UOVO_OP_COPYSIGN:
    pass(sweep, a, times(pool, adjoint, uovo_expr_unary(pool, UOVO_OP_SIGN, a)),
         uovo_expr_binary(pool, op, UOVO_EXPR_ONE, b));
    break;
  default:
    if (uovo_ops[op].arity == 1)
      pass(sweep, a, adjoint, slope(pool, op, self, a));
  }
}

static void pass_node(Sweep *sweep, UovoExpr self, UovoNode node, Adjoint adjoint)
{
  UovoPool *pool = sweep->pool;
  UovoExpr a = node.operands[0];
  UovoExpr b = node.operands[1];
  switch (node.op) {
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
    pass(sweep, a, adjoint, UOVO_EXPR_ONE);
    pass(sweep, b, adjoint, uovo_expr_number(pool, node.op == UOVO_OP_ADD ? 1 : -1));
    break;
  case UOVO_OP_MULTIPLY:
    pass(sweep, a, adjoint, b);
    pass(sweep, b, adjoint, a);
    break;
  case UOVO_OP_DIVIDE:
    pass_quotient(sweep, self, a, b, adjoint);
    break;
  case UOVO_OP_POW:
  case UOVO_OP_SQRT:
    pass_power(sweep, self, a, b, adjoint);
    break;
  case UOVO_OP_IF:
    pass_choice(sweep, a, b, node.operands[2], adjoint);
    break;
  case UOVO_OP_MIN:
    pass_choice(sweep, uovo_expr_binary(pool, UOVO_OP_LESS, a, b), a, b, adjoint);
    break;
  case UOVO_OP_MAX:
    pass_choice(sweep, uovo_expr_binary(pool, UOVO_OP_LESS, b, a), a, b, adjoint);
    break;
  default:
    pass_special(sweep, node.op, self, a, b, adjoint);
  }
}

void uovo_expr_gradient(UovoPool *pool, UovoExpr expr, UovoOp kind, size_t count,
                        UovoExpr *gradient)
{
  for (size_t i = 0; i < count; i++)
    gradient[i] = UOVO_EXPR_ZERO;
  g_auto(UovoWalk) walk = uovo_walk_new(pool, &expr, 1, 1U << kind);
  g_autofree Adjoint *adjoints = g_new0(Adjoint, walk.length + 1);
  Sweep sweep = {pool, walk, adjoints};
  pass(&sweep, expr, (Adjoint){1, UOVO_EXPR_ONE, UOVO_EXPR_ONE}, UOVO_EXPR_ONE);
  for (size_t i = walk.length; i-- > 0 && !uovo_pool_exhausted(pool);) {
    UovoNode node = uovo_expr_node(pool, walk.nodes[i]);
    if (node.op == kind && node.index < count)
      gradient[node.index] = to_expr(pool, adjoints[i]);
    else if (adjoints[i].scale != 0)
      pass_node(&sweep, walk.nodes[i], node, adjoints[i]);
  }
}

UovoExpr uovo_expr_derivative(UovoPool *pool, UovoExpr expr, UovoOp kind)
{
  UovoExpr derivative;
  uovo_expr_gradient(pool, expr, kind, 1, &derivative);
  return derivative;
}

UovoExpr uovo_expr_derivative_along(UovoPool *pool, UovoExpr expr, const UovoExpr *slopes,
                                    size_t count)
{
  g_autofree UovoExpr *gradient = g_new(UovoExpr, count);
  uovo_expr_gradient(pool, expr, UOVO_OP_INPUT, count, gradient);
  UovoExpr result = UOVO_EXPR_ZERO;
  for (size_t i = 0; i < count; i++) {
    if (gradient[i] != UOVO_EXPR_ZERO)
      result = add(pool, result, multiply(pool, gradient[i], slopes[i]));
  }
  return result;
}
