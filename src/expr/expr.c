#include "expr/expr.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  MOST_NODES = 2000000,
  MOST_VISITS = 12000000,
};

struct UovoPool {
  UovoNode *nodes;
  guint32 *marks; /* the last walk that met each node */
  UovoExpr *met;  /* the nodes that the present walk has met */
  size_t length;
  size_t capacity;
  UovoExpr *table; /* open addressing, with 2 * capacity slots */
  guint32 walks;
  size_t visits;
  bool exhausted;
};

static guint64 number_bits(const UovoNode *node)
{
  guint64 bits;
  memcpy(&bits, &node->number, sizeof bits);
  return bits;
}

static bool same_node(const UovoNode *a, const UovoNode *b)
{
  return a->op == b->op && a->index == b->index && number_bits(a) == number_bits(b) &&
         memcmp(a->operands, b->operands, sizeof a->operands) == 0;
}

static UovoExpr *find_slot(const UovoPool *pool, const UovoNode *node)
{
  const guint64 parts[] = {number_bits(node) ^ node->op ^
                               (guint64)(node->index | node->operands[2]) << 8,
                           (guint64)node->operands[0] << 32 | node->operands[1]};
  guint64 hash = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    hash = (hash ^ parts[i]) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 32;
  }
  size_t mask = 2 * pool->capacity - 1;
  size_t slot = hash & mask;
  while (pool->table[slot] && !same_node(&pool->nodes[pool->table[slot]], node))
    slot = (slot + 1) & mask;
  return &pool->table[slot];
}

static void reserve(UovoPool *pool, size_t capacity)
{
  pool->capacity = capacity;
  pool->nodes = g_renew(UovoNode, pool->nodes, capacity);
  pool->met = g_renew(UovoExpr, pool->met, capacity);
  g_free(pool->marks);
  pool->marks = g_new0(guint32, capacity);
  g_free(pool->table);
  pool->table = g_new0(UovoExpr, 2 * capacity);
  for (UovoExpr i = 1; i < pool->length; i++)
    *find_slot(pool, &pool->nodes[i]) = i;
}

static UovoExpr intern(UovoPool *pool, UovoNode node)
{
  if (pool->length == pool->capacity)
    reserve(pool, 2 * pool->capacity);
  UovoExpr *slot = find_slot(pool, &node);
  if (*slot)
    return *slot;
  pool->exhausted |= pool->length >= MOST_NODES;
  if (pool->exhausted)
    return UOVO_EXPR_NONE;
  pool->nodes[pool->length] = node;
  *slot = (UovoExpr)pool->length++;
  return *slot;
}

UovoPool *uovo_pool_new(void)
{
  UovoPool *pool = g_new0(UovoPool, 1);
  reserve(pool, 256);
  pool->nodes[pool->length++] = (UovoNode){.uses = UOVO_USES_NUMBER, .number = NAN};
  uovo_expr_number(pool, 0);
  uovo_expr_number(pool, 1);
  return pool;
}

UovoPool *uovo_pool_copy(const UovoPool *pool)
{
  UovoPool *copy = g_new0(UovoPool, 1);
  copy->length = pool->length;
  copy->capacity = pool->capacity;
  copy->nodes = g_new(UovoNode, pool->capacity);
  memcpy(copy->nodes, pool->nodes, pool->length * sizeof(UovoNode));
  copy->marks = g_new0(guint32, pool->capacity);
  copy->met = g_new(UovoExpr, pool->capacity);
  copy->table = g_memdup2(pool->table, 2 * pool->capacity * sizeof(UovoExpr));
  return copy;
}

void uovo_pool_free(UovoPool *pool)
{
  if (!pool)
    return;
  g_free(pool->nodes);
  g_free(pool->marks);
  g_free(pool->met);
  g_free(pool->table);
  g_free(pool);
}

size_t uovo_pool_size(const UovoPool *pool)
{
  return pool->length;
}

bool uovo_pool_exhausted(const UovoPool *pool)
{
  return pool->exhausted;
}

UovoNode uovo_expr_node(const UovoPool *pool, UovoExpr expr)
{
  return pool->nodes[expr];
}

bool uovo_expr_uses(const UovoPool *pool, UovoExpr expr, UovoUses kinds)
{
  return (pool->nodes[expr].uses & kinds) != 0;
}

bool uovo_expr_is_number(const UovoPool *pool, UovoExpr expr, double *number)
{
  *number = pool->nodes[expr].number;
  return pool->nodes[expr].op == UOVO_OP_NUMBER;
}

UovoExpr uovo_expr_number(UovoPool *pool, double number)
{
  return intern(pool, (UovoNode){.uses = UOVO_USES_NUMBER, .number = number});
}

UovoExpr uovo_expr_leaf(UovoPool *pool, UovoOp kind, size_t index)
{
  return intern(pool, (UovoNode){.op = kind, .uses = 1U << kind, .index = (guint32)index});
}

static bool is_negation(const UovoPool *pool, UovoExpr expr)
{
  return pool->nodes[expr].op == UOVO_OP_NEGATE;
}

static UovoExpr negate(UovoPool *pool, UovoExpr expr)
{
  return uovo_expr_unary(pool, UOVO_OP_NEGATE, expr);
}

static UovoExpr simplify_sum(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b)
{
  bool adding = op == UOVO_OP_ADD;
  if (b == UOVO_EXPR_ZERO)
    return a;
  if (adding && a == UOVO_EXPR_ZERO)
    return b;
  if (is_negation(pool, b))
    return uovo_expr_binary(pool, adding ? UOVO_OP_SUBTRACT : UOVO_OP_ADD, a, negate(pool, b));
  if (adding && is_negation(pool, a))
    return uovo_expr_binary(pool, UOVO_OP_SUBTRACT, b, negate(pool, a));
  return UOVO_EXPR_NONE;
}

/* Signs move outwards, where a sum can absorb them. */
static UovoExpr simplify_product(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b)
{
  double number;
  if (b == UOVO_EXPR_ONE)
    return a;
  if (op == UOVO_OP_MULTIPLY && a == UOVO_EXPR_ONE)
    return b;
  if (is_negation(pool, a) || (uovo_expr_is_number(pool, a, &number) && number < 0))
    return negate(pool, uovo_expr_binary(pool, op, negate(pool, a), b));
  if (is_negation(pool, b) || (uovo_expr_is_number(pool, b, &number) && number < 0))
    return negate(pool, uovo_expr_binary(pool, op, a, negate(pool, b)));
  return UOVO_EXPR_NONE;
}

static UovoExpr simplify(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b, UovoExpr c)
{
  double number;
  switch (op) {
  case UOVO_OP_NEGATE:
    return is_negation(pool, a) ? pool->nodes[a].operands[0] : UOVO_EXPR_NONE;
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
    return simplify_sum(pool, op, a, b);
  case UOVO_OP_MULTIPLY:
  case UOVO_OP_DIVIDE:
    return simplify_product(pool, op, a, b);
  case UOVO_OP_POW:
    return b == UOVO_EXPR_ONE ? a : b == UOVO_EXPR_ZERO ? UOVO_EXPR_ONE : UOVO_EXPR_NONE;
  case UOVO_OP_IF:
    if (uovo_expr_is_number(pool, a, &number) && !isnan(number))
      return number != 0 ? b : c;
    return UOVO_EXPR_NONE;
  default:
    return UOVO_EXPR_NONE;
  }
}

UovoExpr uovo_expr_apply(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b, UovoExpr c)
{
  if (pool->exhausted)
    return UOVO_EXPR_NONE;
  if ((op == UOVO_OP_ADD || op == UOVO_OP_MULTIPLY) && a > b)
    return uovo_expr_apply(pool, op, b, a, c);
  const UovoNode *nodes = pool->nodes;
  UovoUses uses = nodes[a].uses | nodes[b].uses | nodes[c].uses;
  if (uses == UOVO_USES_NUMBER)
    return uovo_expr_number(pool,
                            uovo_op_apply(op, nodes[a].number, nodes[b].number, nodes[c].number));
  UovoExpr simpler = simplify(pool, op, a, b, c);
  return simpler ? simpler : intern(pool, (UovoNode){op, uses, {a, b, c}, 0, 0});
}

UovoExpr uovo_expr_unary(UovoPool *pool, UovoOp op, UovoExpr a)
{
  return uovo_expr_apply(pool, op, a, UOVO_EXPR_NONE, UOVO_EXPR_NONE);
}

UovoExpr uovo_expr_binary(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b)
{
  return uovo_expr_apply(pool, op, a, b, UOVO_EXPR_NONE);
}

static int compare_exprs(const void *a, const void *b)
{
  UovoExpr x = *(const UovoExpr *)a;
  UovoExpr y = *(const UovoExpr *)b;
  return (x > y) - (x < y);
}

static void visit(UovoPool *pool, size_t *n_met, UovoExpr expr, UovoUses kinds)
{
  if (pool->marks[expr] == pool->walks || !(pool->nodes[expr].uses & kinds))
    return;
  pool->marks[expr] = pool->walks;
  pool->met[(*n_met)++] = expr;
}

/* Reading the marks in order beats sorting a long list. */
static void list_marked(const UovoPool *pool, UovoWalk *walk)
{
  walk->places = g_new(guint32, pool->length);
  guint32 count = 0;
  for (UovoExpr expr = 0; count < walk->length; expr++) {
    bool marked = pool->marks[expr] == pool->walks;
    walk->nodes[count] = expr;
    count += marked;
    walk->places[expr] = count * marked;
  }
}

UovoWalk uovo_walk_new(UovoPool *pool, const UovoExpr *roots, size_t n_roots, UovoUses kinds)
{
  size_t count = 0;
  pool->walks++;
  for (size_t i = 0; i < n_roots && !pool->exhausted; i++)
    visit(pool, &count, roots[i], kinds);
  for (size_t i = 0; i < count; i++) {
    const UovoNode *node = &pool->nodes[pool->met[i]];
    for (unsigned k = 0; k < uovo_ops[node->op].arity; k++)
      visit(pool, &count, node->operands[k], kinds);
  }
  pool->visits += count;
  pool->exhausted |= pool->visits > MOST_VISITS;

  UovoWalk walk = {count, g_memdup2(pool->met, count * sizeof(UovoExpr)), NULL};
  if (count > pool->length / 64)
    list_marked(pool, &walk);
  else if (count > 1)
    qsort(walk.nodes, count, sizeof(UovoExpr), compare_exprs);
  return walk;
}

void uovo_walk_clear(UovoWalk *walk)
{
  g_clear_pointer(&walk->nodes, g_free);
  g_clear_pointer(&walk->places, g_free);
}

size_t uovo_walk_find(const UovoWalk *walk, UovoExpr expr)
{
  if (walk->places) {
    guint32 place = expr <= walk->nodes[walk->length - 1] ? walk->places[expr] : 0;
    return place > 0 ? place - 1 : walk->length;
  }
  /* Unlike bsearch(), this has no branch to mispredict. */
  size_t first = 0;
  for (size_t count = walk->length; count > 1; count -= count / 2)
    first += walk->nodes[first + count / 2] <= expr ? count / 2 : 0;
  return walk->length > 0 && walk->nodes[first] == expr ? first : walk->length;
}

static UovoExpr image_of(const UovoWalk *walk, const UovoExpr *images, UovoExpr expr)
{
  size_t position = expr ? uovo_walk_find(walk, expr) : walk->length;
  return position < walk->length ? images[position] : expr;
}

void uovo_expr_substitute(UovoPool *pool, UovoExpr *exprs, size_t count, UovoOp kind,
                          const UovoExpr *table)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, exprs, count, 1U << kind);
  g_autofree UovoExpr *images = g_new0(UovoExpr, walk.length + 1);
  for (size_t i = 0; i < walk.length; i++) {
    UovoNode node = pool->nodes[walk.nodes[i]];
    if (node.op == kind)
      images[i] = table[node.index] ? table[node.index] : walk.nodes[i];
    else
      images[i] = uovo_expr_apply(pool, node.op, image_of(&walk, images, node.operands[0]),
                                  image_of(&walk, images, node.operands[1]),
                                  image_of(&walk, images, node.operands[2]));
  }
  for (size_t i = 0; i < count; i++)
    exprs[i] = image_of(&walk, images, exprs[i]);
}

GArray *uovo_expr_leaves(UovoPool *pool, UovoExpr expr, UovoOp kind)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, &expr, 1, 1U << kind);
  GArray *indices = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (size_t i = 0; i < walk.length; i++) {
    if (pool->nodes[walk.nodes[i]].op == kind)
      g_array_append_val(indices, pool->nodes[walk.nodes[i]].index);
  }
  return indices;
}

double uovo_expr_value(UovoPool *pool, UovoExpr expr, const double *parameters)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, &expr, 1, UOVO_USES_ANY);
  g_autofree double *values = g_new0(double, walk.length + 1);
  double value = NAN;
  for (size_t i = 0; i < walk.length; i++) {
    const UovoNode *node = &pool->nodes[walk.nodes[i]];
    double x[3] = {0};
    for (unsigned k = 0; k < uovo_ops[node->op].arity; k++)
      x[k] = values[uovo_walk_find(&walk, node->operands[k])];
    if (uovo_ops[node->op].arity > 0)
      value = uovo_op_apply(node->op, x[0], x[1], x[2]);
    else if (node->op == UOVO_OP_PARAMETER)
      value = parameters[node->index];
    else
      value = node->op == UOVO_OP_NUMBER ? node->number : (double)NAN;
    values[i] = value;
  }
  return value;
}
