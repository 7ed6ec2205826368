/* The operations that formulas are made of, and what each gives for plain numbers. */
#pragma once

#include <stdbool.h>

typedef enum {
  /* Leaves */
  UOVO_OP_NUMBER,
  UOVO_OP_TIME,
  UOVO_OP_INPUT,
  UOVO_OP_PARAMETER,
  UOVO_OP_ARGUMENT, /* of a function that the user defines */
  UOVO_OP_UNKNOWN,  /* a highest derivative, until its equation is solved */
  UOVO_OP_SAMPLE,   /* a value at one point: y(0), y[n + 1] */

  /* Operators */
  UOVO_OP_NEGATE,
  UOVO_OP_ADD,
  UOVO_OP_SUBTRACT,
  UOVO_OP_MULTIPLY,
  UOVO_OP_DIVIDE,
  UOVO_OP_LESS,
  UOVO_OP_LESS_EQUAL,
  UOVO_OP_EQUAL,
  UOVO_OP_NOT_EQUAL,

  /* Functions */
  UOVO_OP_POW,
  UOVO_OP_IF,
  UOVO_OP_SQRT,
  UOVO_OP_CBRT,
  UOVO_OP_HYPOT,
  UOVO_OP_EXP,
  UOVO_OP_EXP2,
  UOVO_OP_EXPM1,
  UOVO_OP_LOG,
  UOVO_OP_LOG2,
  UOVO_OP_LOG10,
  UOVO_OP_LOG1P,
  UOVO_OP_SIN,
  UOVO_OP_COS,
  UOVO_OP_TAN,
  UOVO_OP_ASIN,
  UOVO_OP_ACOS,
  UOVO_OP_ATAN,
  UOVO_OP_ATAN2,
  UOVO_OP_SINH,
  UOVO_OP_COSH,
  UOVO_OP_TANH,
  UOVO_OP_ASINH,
  UOVO_OP_ACOSH,
  UOVO_OP_ATANH,
  UOVO_OP_ERF,
  UOVO_OP_ERFC,
  UOVO_OP_GAMMA,
  UOVO_OP_LGAMMA,
  UOVO_OP_POLYGAMMA,
  UOVO_OP_BESSELJ,
  UOVO_OP_BESSELY,
  UOVO_OP_ABS,
  UOVO_OP_SIGN,
  UOVO_OP_HEAVISIDE,
  UOVO_OP_MIN,
  UOVO_OP_MAX,
  UOVO_OP_FLOOR,
  UOVO_OP_CEIL,
  UOVO_OP_ROUND,
  UOVO_OP_RINT,
  UOVO_OP_TRUNC,
  UOVO_OP_MOD,
  UOVO_OP_FMOD,
  UOVO_OP_REMAINDER,
  UOVO_OP_COPYSIGN,

  /* Only in compiled programs */
  UOVO_OP_COPY,
  UOVO_OP_MULTIPLY_ADD,      /* a * b + c */
  UOVO_OP_MULTIPLY_SUBTRACT, /* a * b - c */
  UOVO_OP_SUBTRACT_PRODUCT,  /* c - a * b */
  UOVO_OP_TRIPLE,            /* a * b * c */
  UOVO_OP_TRIPLE_ADD,        /* a * b * c + d */
  UOVO_OP_SUBTRACT_TRIPLE,   /* d - a * b * c */
  UOVO_OP_SIN_COS,           /* sin(a), and cos(a) into the row b */
  UOVO_OP_END,
} UovoOp;

enum {
  UOVO_OP_FIRST_FUNCTION = UOVO_OP_POW,
  UOVO_OP_LAST_FUNCTION = UOVO_OP_COPYSIGN,
};

typedef struct {
  const char *name;
  unsigned arity;
  double (*unary)(double); /* for the functions of one and two arguments */
  double (*binary)(double, double);
} UovoOpInfo;

extern const UovoOpInfo uovo_ops[UOVO_OP_END + 1];

/* The value of an operator or a function. Arguments past its arity are ignored. */
double uovo_op_apply(UovoOp op, double a, double b, double c);

/* Whether it jumps or has a kink between two branches. An if() does so through its condition. */
static inline bool uovo_op_can_switch(UovoOp op)
{
  return op == UOVO_OP_LESS || op == UOVO_OP_LESS_EQUAL ||
         (op >= UOVO_OP_ABS && op <= UOVO_OP_COPYSIGN);
}

static inline bool uovo_op_can_jump(UovoOp op)
{
  return uovo_op_can_switch(op) && op != UOVO_OP_ABS && op != UOVO_OP_MIN && op != UOVO_OP_MAX;
}

/* Unlike fmin() and fmax(), these let a NaN through, so that a run reports it. */
static inline double uovo_op_min(double a, double b)
{
  return a < b || __builtin_isnan(a) ? a : b;
}

static inline double uovo_op_max(double a, double b)
{
  return a > b || __builtin_isnan(a) ? a : b;
}

static inline double uovo_op_if(double condition, double yes, double no)
{
  double chosen = condition != 0 ? yes : no;
  return __builtin_isnan(condition) ? condition : chosen;
}
