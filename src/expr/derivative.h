/* Symbolic differentiation. */
#pragma once

#include "expr/expr.h"

/* Sets gradient[i] to the derivative of @expr by leaf i of one @kind, for each i below @count.
 * Jumps contribute nothing, and neither does the branch of an if(), min() or max() not taken. */
void uovo_expr_gradient(UovoPool *pool, UovoExpr expr, UovoOp kind, size_t count,
                        UovoExpr *gradient);

/* The derivative by leaf 0 of one @kind: by time, or by a function's only argument. */
UovoExpr uovo_expr_derivative(UovoPool *pool, UovoExpr expr, UovoOp kind);

/* The derivative along a direction in which each input i below @count moves by slopes[i]. */
UovoExpr uovo_expr_derivative_along(UovoPool *pool, UovoExpr expr, const UovoExpr *slopes,
                                    size_t count);
