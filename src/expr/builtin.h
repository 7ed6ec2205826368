/* The constants and functions that every formula knows. */
#pragma once

#include "expr/expr.h"

typedef enum {
  UOVO_BUILTIN_PLAIN,
  UOVO_BUILTIN_RECIPROCAL,    /* 1/op(x) */
  UOVO_BUILTIN_ORDER_0,       /* op(0, x) */
  UOVO_BUILTIN_ORDER_1,       /* op(1, x) */
  UOVO_BUILTIN_POSITIVE_PART, /* max(op(a, b), 0) */
  UOVO_BUILTIN_OF_TEN,        /* op(10, x) */
  UOVO_BUILTIN_PLUS_THIRD,    /* op(a, b) + c */
  UOVO_BUILTIN_SCALED,        /* op(a, 2^b) */
} UovoBuiltinForm;

typedef struct {
  const char *name;
  UovoOp op;
  UovoBuiltinForm form;
} UovoBuiltin;

/* Functions match in any case. */
bool uovo_builtin_find(const char *name, UovoBuiltin *builtin);
bool uovo_builtin_constant(const char *name, double *value);
size_t uovo_builtin_arity(UovoBuiltin builtin);
UovoExpr uovo_builtin_apply(UovoBuiltin builtin, UovoPool *pool, const UovoExpr *arguments);

/* Adds the names of all constants and functions, as static strings. */
void uovo_builtin_list(GPtrArray *names);
