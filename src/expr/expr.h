/* Formulas as a graph in which equal subformulas are one node.
 *
 * A formula is an index into a pool, and its operands always have smaller indices. So every pass
 * is a loop over a sorted list, and none recurses, however long a sum is.
 */
#pragma once

#include "expr/op.h"

#include <glib.h>

typedef guint32 UovoExpr;

/* Every pool starts with these. UOVO_EXPR_NONE is a NaN that stands for "no formula". */
enum {
  UOVO_EXPR_NONE,
  UOVO_EXPR_ZERO,
  UOVO_EXPR_ONE,
};

/* A set of kinds of leaf. */
typedef enum {
  UOVO_USES_NUMBER = 1 << UOVO_OP_NUMBER,
  UOVO_USES_TIME = 1 << UOVO_OP_TIME,
  UOVO_USES_INPUT = 1 << UOVO_OP_INPUT,
  UOVO_USES_PARAMETER = 1 << UOVO_OP_PARAMETER,
  UOVO_USES_ARGUMENT = 1 << UOVO_OP_ARGUMENT,
  UOVO_USES_UNKNOWN = 1 << UOVO_OP_UNKNOWN,
  UOVO_USES_SAMPLE = 1 << UOVO_OP_SAMPLE,
  UOVO_USES_STATE = UOVO_USES_INPUT | UOVO_USES_UNKNOWN | UOVO_USES_SAMPLE,
  UOVO_USES_VARYING = UOVO_USES_STATE | UOVO_USES_TIME | UOVO_USES_ARGUMENT,
  UOVO_USES_ANY = UOVO_USES_VARYING | UOVO_USES_NUMBER | UOVO_USES_PARAMETER,
} UovoUses;

typedef struct {
  UovoOp op;
  UovoUses uses; /* the kinds of leaf under it */
  UovoExpr operands[3];
  guint32 index; /* of a leaf other than a number */
  double number;
} UovoNode;

typedef struct UovoPool UovoPool;

UovoPool *uovo_pool_new(void);
UovoPool *uovo_pool_copy(const UovoPool *pool);
void uovo_pool_free(UovoPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoPool, uovo_pool_free)

/* The number of nodes. */
size_t uovo_pool_size(const UovoPool *pool);

/* Whether the formulas have outgrown the limits on size or work. From then on every operation
 * returns at once, with a result that is safe to use but means nothing. */
bool uovo_pool_exhausted(const UovoPool *pool);

UovoNode uovo_expr_node(const UovoPool *pool, UovoExpr expr);
bool uovo_expr_uses(const UovoPool *pool, UovoExpr expr, UovoUses kinds);
bool uovo_expr_is_number(const UovoPool *pool, UovoExpr expr, double *number);

UovoExpr uovo_expr_number(UovoPool *pool, double number);
UovoExpr uovo_expr_leaf(UovoPool *pool, UovoOp kind, size_t index);

/* These simplify only where the value stays the same for all operands, NaN and infinity included:
 * x*1 is x, but x*0, x - x, x/x and sqrt(x)^2 stay as they are. */
UovoExpr uovo_expr_apply(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b, UovoExpr c);
UovoExpr uovo_expr_unary(UovoPool *pool, UovoOp op, UovoExpr a);
UovoExpr uovo_expr_binary(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b);

/* The nodes under some formulas, operands first. */
typedef struct {
  size_t length;
  UovoExpr *nodes;
  /* In a walk over much of the pool, one more than the position of each formula up to the last
   * node, or 0. Otherwise NULL. */
  guint32 *places;
} UovoWalk;

/* Lists the nodes under @roots that use one of @kinds. */
UovoWalk uovo_walk_new(UovoPool *pool, const UovoExpr *roots, size_t n_roots, UovoUses kinds);
void uovo_walk_clear(UovoWalk *walk);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoWalk, uovo_walk_clear)

/* The position of @expr in the list, or its length when it is not there. */
size_t uovo_walk_find(const UovoWalk *walk, UovoExpr expr);

/* In each of @exprs, puts table[i] for leaf i of one @kind, unless that is UOVO_EXPR_NONE. */
void uovo_expr_substitute(UovoPool *pool, UovoExpr *exprs, size_t count, UovoOp kind,
                          const UovoExpr *table);

/* The indices (guint32) of the leaves of one @kind in @expr. */
GArray *uovo_expr_leaves(UovoPool *pool, UovoExpr expr, UovoOp kind);

/* The value of a formula of numbers and parameters; any other leaf counts as NaN. */
double uovo_expr_value(UovoPool *pool, UovoExpr expr, const double *parameters);
