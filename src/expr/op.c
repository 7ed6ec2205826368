#include "expr/op.h"

#include <glib.h>
#include <math.h>

/* Time grows with a Bessel function's order, and with how far below zero a polygamma starts. */
enum {
  HIGHEST_BESSEL_ORDER = 1000,
  HIGHEST_POLYGAMMA_ORDER = 20,
  LOWEST_POLYGAMMA_ARGUMENT = -200,
};

static double sign(double x)
{
  return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double heaviside(double x)
{
  return x >= 0 ? 1 : x < 0 ? 0 : x;
}

/* The result has the sign of @b. */
static double modulo(double a, double b)
{
  double r = fmod(a, b);
  return r != 0 && (r < 0) != (b < 0) ? r + b : r;
}

/* lgamma() itself writes to a global variable. */
static double log_gamma(double x)
{
  int ignored_sign;
  return lgamma_r(x, &ignored_sign);
}

static bool is_order(double n, double highest)
{
  return fabs(n) <= highest && n == floor(n);
}

static double bessel_j(double n, double x)
{
  return is_order(n, HIGHEST_BESSEL_ORDER) ? jn((int)n, x) : (double)NAN;
}

static double bessel_y(double n, double x)
{
  return is_order(n, HIGHEST_BESSEL_ORDER) ? yn((int)n, x) : (double)NAN;
}

/* Derivative n + 1 of lgamma: recurrence up to a large x, then the asymptotic series
 * (Abramowitz and Stegun, 6.4.6 and 6.4.11). */
static double polygamma(double n, double x)
{
  static const double bernoulli[] = {1. / 6, -1. / 30, 1. / 42, -1. / 30, 5. / 66, -691. / 2730};
  if (n < 0 || !is_order(n, HIGHEST_POLYGAMMA_ORDER) || !(x > LOWEST_POLYGAMMA_ARGUMENT))
    return NAN;
  double factorial = tgamma(n + 1);
  double sum = 0;
  while (x < 20 + 2 * n) {
    sum += factorial / pow(x, n + 1);
    x += 1;
  }
  sum += (n == 0 ? -log(x) : tgamma(n) / pow(x, n)) + factorial / (2 * pow(x, n + 1));
  for (size_t i = 0; i < G_N_ELEMENTS(bernoulli); i++) {
    double k = 2 * (double)(i + 1);
    sum += bernoulli[i] * tgamma(k + n) / (tgamma(k + 1) * pow(x, k + n));
  }
  return fmod(n, 2) == 0 ? -sum : sum;
}

const UovoOpInfo uovo_ops[UOVO_OP_END + 1] = {
    [UOVO_OP_NEGATE] = {"-", 1, NULL, NULL},
    [UOVO_OP_ADD] = {" + ", 2, NULL, NULL},
    [UOVO_OP_SUBTRACT] = {" - ", 2, NULL, NULL},
    [UOVO_OP_MULTIPLY] = {"*", 2, NULL, NULL},
    [UOVO_OP_DIVIDE] = {"/", 2, NULL, NULL},
    [UOVO_OP_LESS] = {" < ", 2, NULL, NULL},
    [UOVO_OP_LESS_EQUAL] = {" <= ", 2, NULL, NULL},
    [UOVO_OP_EQUAL] = {" == ", 2, NULL, NULL},
    [UOVO_OP_NOT_EQUAL] = {" != ", 2, NULL, NULL},
    [UOVO_OP_IF] = {"if", 3, NULL, NULL},
    [UOVO_OP_POW] = {"pow", 2, NULL, pow},
    [UOVO_OP_HYPOT] = {"hypot", 2, NULL, hypot},
    [UOVO_OP_ATAN2] = {"atan2", 2, NULL, atan2},
    [UOVO_OP_POLYGAMMA] = {"polygamma", 2, NULL, polygamma},
    [UOVO_OP_BESSELJ] = {"besselj", 2, NULL, bessel_j},
    [UOVO_OP_BESSELY] = {"bessely", 2, NULL, bessel_y},
    [UOVO_OP_MIN] = {"min", 2, NULL, uovo_op_min},
    [UOVO_OP_MAX] = {"max", 2, NULL, uovo_op_max},
    [UOVO_OP_MOD] = {"mod", 2, NULL, modulo},
    [UOVO_OP_FMOD] = {"fmod", 2, NULL, fmod},
    [UOVO_OP_REMAINDER] = {"remainder", 2, NULL, remainder},
    [UOVO_OP_COPYSIGN] = {"copysign", 2, NULL, copysign},
    [UOVO_OP_SQRT] = {"sqrt", 1, sqrt, NULL},
    [UOVO_OP_CBRT] = {"cbrt", 1, cbrt, NULL},
    [UOVO_OP_EXP] = {"exp", 1, exp, NULL},
    [UOVO_OP_EXP2] = {"exp2", 1, exp2, NULL},
    [UOVO_OP_EXPM1] = {"expm1", 1, expm1, NULL},
    [UOVO_OP_LOG] = {"log", 1, log, NULL},
    [UOVO_OP_LOG2] = {"log2", 1, log2, NULL},
    [UOVO_OP_LOG10] = {"log10", 1, log10, NULL},
    [UOVO_OP_LOG1P] = {"log1p", 1, log1p, NULL},
    [UOVO_OP_SIN] = {"sin", 1, sin, NULL},
    [UOVO_OP_COS] = {"cos", 1, cos, NULL},
    [UOVO_OP_TAN] = {"tan", 1, tan, NULL},
    [UOVO_OP_ASIN] = {"asin", 1, asin, NULL},
    [UOVO_OP_ACOS] = {"acos", 1, acos, NULL},
    [UOVO_OP_ATAN] = {"atan", 1, atan, NULL},
    [UOVO_OP_SINH] = {"sinh", 1, sinh, NULL},
    [UOVO_OP_COSH] = {"cosh", 1, cosh, NULL},
    [UOVO_OP_TANH] = {"tanh", 1, tanh, NULL},
    [UOVO_OP_ASINH] = {"asinh", 1, asinh, NULL},
    [UOVO_OP_ACOSH] = {"acosh", 1, acosh, NULL},
    [UOVO_OP_ATANH] = {"atanh", 1, atanh, NULL},
    [UOVO_OP_ERF] = {"erf", 1, erf, NULL},
    [UOVO_OP_ERFC] = {"erfc", 1, erfc, NULL},
    [UOVO_OP_GAMMA] = {"gamma", 1, tgamma, NULL},
    [UOVO_OP_LGAMMA] = {"lgamma", 1, log_gamma, NULL},
    [UOVO_OP_ABS] = {"abs", 1, fabs, NULL},
    [UOVO_OP_SIGN] = {"sign", 1, sign, NULL},
    [UOVO_OP_HEAVISIDE] = {"heaviside", 1, heaviside, NULL},
    [UOVO_OP_FLOOR] = {"floor", 1, floor, NULL},
    [UOVO_OP_CEIL] = {"ceil", 1, ceil, NULL},
    [UOVO_OP_ROUND] = {"round", 1, round, NULL},
    [UOVO_OP_RINT] = {"rint", 1, rint, NULL},
    [UOVO_OP_TRUNC] = {"trunc", 1, trunc, NULL},
};

double uovo_op_apply(UovoOp op, double a, double b, double c)
{
  switch (op) {
  case UOVO_OP_NEGATE:
    return -a;
  case UOVO_OP_ADD:
    return a + b;
  case UOVO_OP_SUBTRACT:
    return a - b;
  case UOVO_OP_MULTIPLY:
    return a * b;
  case UOVO_OP_DIVIDE:
    return a / b;
  case UOVO_OP_LESS:
    return a < b;
  case UOVO_OP_LESS_EQUAL:
    return a <= b;
  case UOVO_OP_EQUAL:
    return a == b;
  case UOVO_OP_NOT_EQUAL:
    return a != b;
  case UOVO_OP_IF:
    return uovo_op_if(a, b, c);
  default:
    return uovo_ops[op].unary ? uovo_ops[op].unary(a) : uovo_ops[op].binary(a, b);
  }
}
