#include "expr/builtin.h"

#include <string.h>

/* Further names, from math.h, NumPy, MATLAB and the blackboard. */
static const UovoBuiltin aliases[] = {
    {"ln", UOVO_OP_LOG, UOVO_BUILTIN_PLAIN},
    {"power", UOVO_OP_POW, UOVO_BUILTIN_PLAIN},
    {"fabs", UOVO_OP_ABS, UOVO_BUILTIN_PLAIN},
    {"sgn", UOVO_OP_SIGN, UOVO_BUILTIN_PLAIN},
    {"heav", UOVO_OP_HEAVISIDE, UOVO_BUILTIN_PLAIN},
    {"fmin", UOVO_OP_MIN, UOVO_BUILTIN_PLAIN},
    {"fmax", UOVO_OP_MAX, UOVO_BUILTIN_PLAIN},
    {"minimum", UOVO_OP_MIN, UOVO_BUILTIN_PLAIN},
    {"maximum", UOVO_OP_MAX, UOVO_BUILTIN_PLAIN},
    {"where", UOVO_OP_IF, UOVO_BUILTIN_PLAIN},
    {"arcsin", UOVO_OP_ASIN, UOVO_BUILTIN_PLAIN},
    {"arccos", UOVO_OP_ACOS, UOVO_BUILTIN_PLAIN},
    {"arctan", UOVO_OP_ATAN, UOVO_BUILTIN_PLAIN},
    {"arctan2", UOVO_OP_ATAN2, UOVO_BUILTIN_PLAIN},
    {"arcsinh", UOVO_OP_ASINH, UOVO_BUILTIN_PLAIN},
    {"arccosh", UOVO_OP_ACOSH, UOVO_BUILTIN_PLAIN},
    {"arctanh", UOVO_OP_ATANH, UOVO_BUILTIN_PLAIN},
    {"tgamma", UOVO_OP_GAMMA, UOVO_BUILTIN_PLAIN},
    {"nearbyint", UOVO_OP_RINT, UOVO_BUILTIN_PLAIN},
    {"jn", UOVO_OP_BESSELJ, UOVO_BUILTIN_PLAIN},
    {"yn", UOVO_OP_BESSELY, UOVO_BUILTIN_PLAIN},
    {"j0", UOVO_OP_BESSELJ, UOVO_BUILTIN_ORDER_0},
    {"j1", UOVO_OP_BESSELJ, UOVO_BUILTIN_ORDER_1},
    {"y0", UOVO_OP_BESSELY, UOVO_BUILTIN_ORDER_0},
    {"y1", UOVO_OP_BESSELY, UOVO_BUILTIN_ORDER_1},
    {"digamma", UOVO_OP_POLYGAMMA, UOVO_BUILTIN_ORDER_0},
    {"sec", UOVO_OP_COS, UOVO_BUILTIN_RECIPROCAL},
    {"csc", UOVO_OP_SIN, UOVO_BUILTIN_RECIPROCAL},
    {"cot", UOVO_OP_TAN, UOVO_BUILTIN_RECIPROCAL},
    {"sech", UOVO_OP_COSH, UOVO_BUILTIN_RECIPROCAL},
    {"csch", UOVO_OP_SINH, UOVO_BUILTIN_RECIPROCAL},
    {"coth", UOVO_OP_TANH, UOVO_BUILTIN_RECIPROCAL},
    {"lround", UOVO_OP_ROUND, UOVO_BUILTIN_PLAIN},
    {"lrint", UOVO_OP_RINT, UOVO_BUILTIN_PLAIN},
    {"exp10", UOVO_OP_POW, UOVO_BUILTIN_OF_TEN},
    {"fma", UOVO_OP_MULTIPLY, UOVO_BUILTIN_PLUS_THIRD},
    {"ldexp", UOVO_OP_MULTIPLY, UOVO_BUILTIN_SCALED},
    {"scalbn", UOVO_OP_MULTIPLY, UOVO_BUILTIN_SCALED},
    {"fdim", UOVO_OP_SUBTRACT, UOVO_BUILTIN_POSITIVE_PART},
};

/* Y1(x) and J0(x) are far more often the user's own names than Bessel functions. */
static bool matches(const char *name, const char *known)
{
  return known[1] && !known[2] && g_ascii_isdigit(known[1]) ? g_str_equal(name, known)
                                                            : g_ascii_strcasecmp(name, known) == 0;
}

bool uovo_builtin_find(const char *name, UovoBuiltin *builtin)
{
  for (int op = UOVO_OP_FIRST_FUNCTION; op <= UOVO_OP_LAST_FUNCTION; op++) {
    if (matches(name, uovo_ops[op].name)) {
      *builtin = (UovoBuiltin){uovo_ops[op].name, (UovoOp)op, UOVO_BUILTIN_PLAIN};
      return true;
    }
  }
  for (size_t i = 0; i < G_N_ELEMENTS(aliases); i++) {
    if (matches(name, aliases[i].name)) {
      *builtin = aliases[i];
      return true;
    }
  }
  return false;
}

bool uovo_builtin_constant(const char *name, double *value)
{
  bool is_pi = g_ascii_strcasecmp(name, "pi") == 0;
  *value = is_pi ? G_PI : G_E;
  return is_pi || g_str_equal(name, "e");
}

size_t uovo_builtin_arity(UovoBuiltin builtin)
{
  switch (builtin.form) {
  case UOVO_BUILTIN_ORDER_0:
  case UOVO_BUILTIN_ORDER_1:
  case UOVO_BUILTIN_OF_TEN:
    return 1;
  case UOVO_BUILTIN_PLUS_THIRD:
    return 3;
  default:
    return uovo_ops[builtin.op].arity;
  }
}

UovoExpr uovo_builtin_apply(UovoBuiltin builtin, UovoPool *pool, const UovoExpr *arguments)
{
  UovoOp op = builtin.op;
  UovoExpr x[3] = {0};
  memcpy(x, arguments, uovo_builtin_arity(builtin) * sizeof *x);
  switch (builtin.form) {
  case UOVO_BUILTIN_RECIPROCAL:
    return uovo_expr_binary(pool, UOVO_OP_DIVIDE, UOVO_EXPR_ONE, uovo_expr_unary(pool, op, x[0]));
  case UOVO_BUILTIN_ORDER_0:
    return uovo_expr_binary(pool, op, UOVO_EXPR_ZERO, x[0]);
  case UOVO_BUILTIN_ORDER_1:
    return uovo_expr_binary(pool, op, UOVO_EXPR_ONE, x[0]);
  case UOVO_BUILTIN_POSITIVE_PART:
    return uovo_expr_binary(pool, UOVO_OP_MAX, uovo_expr_binary(pool, op, x[0], x[1]),
                            UOVO_EXPR_ZERO);
  case UOVO_BUILTIN_OF_TEN:
    return uovo_expr_binary(pool, op, uovo_expr_number(pool, 10), x[0]);
  case UOVO_BUILTIN_PLUS_THIRD:
    return uovo_expr_binary(pool, UOVO_OP_ADD, uovo_expr_binary(pool, op, x[0], x[1]), x[2]);
  case UOVO_BUILTIN_SCALED:
    return uovo_expr_binary(pool, op, x[0], uovo_expr_unary(pool, UOVO_OP_EXP2, x[1]));
  default:
    return uovo_expr_apply(pool, op, x[0], x[1], x[2]);
  }
}

void uovo_builtin_list(GPtrArray *names)
{
  g_ptr_array_add(names, (gpointer) "pi");
  g_ptr_array_add(names, (gpointer) "e");
  for (int op = UOVO_OP_FIRST_FUNCTION; op <= UOVO_OP_LAST_FUNCTION; op++)
    g_ptr_array_add(names, (gpointer)uovo_ops[op].name);
  for (size_t i = 0; i < G_N_ELEMENTS(aliases); i++)
    g_ptr_array_add(names, (gpointer)aliases[i].name);
}
