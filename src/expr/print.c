#include "expr/print.h"

#include "expr/number.h"

#include <math.h>

typedef enum {
  BINDS_LOOSEST,
  BINDS_COMPARISON,
  BINDS_SUM,
  BINDS_PRODUCT,
  BINDS_POWER,
  BINDS_TIGHTEST,
} Binding;

/* What is still to be written: a piece of text, or else a formula. */
typedef struct {
  const char *text;
  UovoExpr expr;
  Binding least; /* it needs brackets if it binds less than this */
} Piece;

static Binding binding_of(UovoNode node)
{
  switch (node.op) {
  case UOVO_OP_NUMBER:
    return signbit(node.number) && isfinite(node.number) ? BINDS_SUM : BINDS_TIGHTEST;
  case UOVO_OP_NEGATE:
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
    return BINDS_SUM;
  case UOVO_OP_MULTIPLY:
  case UOVO_OP_DIVIDE:
    return BINDS_PRODUCT;
  case UOVO_OP_LESS:
  case UOVO_OP_LESS_EQUAL:
  case UOVO_OP_EQUAL:
  case UOVO_OP_NOT_EQUAL:
    return BINDS_COMPARISON;
  case UOVO_OP_POW:
    return BINDS_POWER;
  default:
    return BINDS_TIGHTEST;
  }
}

static void print_number(GString *text, double number)
{
  if (!isfinite(number)) {
    g_string_append(text, isnan(number) ? "(0/0)" : number > 0 ? "(1/0)" : "(-1/0)");
    return;
  }
  g_autofree char *digits = uovo_number_to_text(number);
  g_string_append(text, digits);
}

static void push_text(GArray *stack, const char *text)
{
  Piece piece = {.text = text};
  g_array_append_val(stack, piece);
}

static void push_expr(GArray *stack, UovoExpr expr, Binding least)
{
  Piece piece = {NULL, expr, least};
  g_array_append_val(stack, piece);
}

/* The pool sorts the operands of + and *. This puts them as people do: 2*x, but x + 2, and the
 * longer part of a chain first, where it needs no brackets. */
static bool reads_better_swapped(const UovoPool *pool, UovoNode node)
{
  UovoNode a = uovo_expr_node(pool, node.operands[0]);
  UovoNode b = uovo_expr_node(pool, node.operands[1]);
  if (node.op != UOVO_OP_ADD && node.op != UOVO_OP_MULTIPLY)
    return false;
  if (binding_of(a) == binding_of(node) || binding_of(b) == binding_of(node))
    return binding_of(a) != binding_of(node);
  return node.op == UOVO_OP_MULTIPLY && b.op == UOVO_OP_NUMBER;
}

/* Pieces go on the stack last first. */
static void push_parts(const UovoPool *pool, GArray *stack, UovoNode node)
{
  Binding binding = binding_of(node);
  if (node.op == UOVO_OP_NEGATE) {
    push_expr(stack, node.operands[0], BINDS_PRODUCT);
    push_text(stack, "-");
  } else if (binding == BINDS_TIGHTEST) {
    push_text(stack, ")");
    for (unsigned k = uovo_ops[node.op].arity; k-- > 0;) {
      push_expr(stack, node.operands[k], BINDS_LOOSEST);
      push_text(stack, k ? ", " : "(");
    }
    push_text(stack, uovo_ops[node.op].name);
  } else {
    bool swap = reads_better_swapped(pool, node);
    bool chains = binding == BINDS_SUM || binding == BINDS_PRODUCT;
    push_expr(stack, node.operands[!swap], binding + 1);
    push_text(stack, node.op == UOVO_OP_POW ? "^" : uovo_ops[node.op].name);
    push_expr(stack, node.operands[swap], chains ? binding : binding + 1);
  }
}

void uovo_expr_print(const UovoPool *pool, UovoExpr expr, GHashTable *names, size_t most_bytes,
                     GString *text)
{
  size_t limit = text->len + most_bytes;
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Piece));
  push_expr(stack, expr, BINDS_LOOSEST);
  while (stack->len > 0 && text->len < limit) {
    Piece piece = g_array_index(stack, Piece, stack->len - 1);
    g_array_set_size(stack, stack->len - 1);
    UovoNode node = uovo_expr_node(pool, piece.expr);
    if (!piece.text && (piece.expr != expr || uovo_ops[node.op].arity == 0))
      piece.text = g_hash_table_lookup(names, GUINT_TO_POINTER(piece.expr));
    if (piece.text) {
      g_string_append(text, piece.text);
      continue;
    }
    if (binding_of(node) < piece.least) {
      g_string_append_c(text, '(');
      push_text(stack, ")");
    }
    if (uovo_ops[node.op].arity == 0)
      print_number(text, node.number);
    else
      push_parts(pool, stack, node);
  }
  if (stack->len > 0)
    g_string_append(text, "…");
}
