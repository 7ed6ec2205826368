/* Linear and polynomial structure in formulas. */
#pragma once

#include "expr/expr.h"

/* Writes @expr as coefficient * leaf + rest, where neither holds @leaf. False if it is not of that
 * form. The coefficient is UOVO_EXPR_ZERO when the leaf is absent. */
bool uovo_expr_split(UovoPool *pool, UovoExpr expr, UovoExpr leaf, UovoExpr *coefficient,
                     UovoExpr *rest);

/* The highest degree of @exprs as polynomials in the leaves of one @kind, or -1. */
int uovo_expr_degree(UovoPool *pool, const UovoExpr *exprs, size_t count, UovoOp kind);

typedef struct {
  UovoExpr left;
  UovoExpr right;
  size_t preferred; /* the unknown to solve it for, if there is a choice */
} UovoEquation;

typedef enum {
  UOVO_SOLVED,
  UOVO_SOLVE_NONLINEAR,
  UOVO_SOLVE_REDUNDANT, /* the other equations leave it no unknown */
} UovoSolveResult;

/* Solves @count equations for leaves 0 to @count - 1 of one @kind, by elimination. On failure
 * @culprit is the equation at fault. */
UovoSolveResult uovo_expr_solve(UovoPool *pool, const UovoEquation *equations, size_t count,
                                UovoOp kind, UovoExpr *solutions, size_t *culprit);
