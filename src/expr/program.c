#include "expr/program.h"

#include <math.h>

/* Above this, the rounding errors of repeated products outweigh the time that pow() takes. */
enum {
  HIGHEST_EXPANDED_POWER = 16
};

static UovoExpr multiply(UovoPool *pool, UovoExpr a, UovoExpr b)
{
  return uovo_expr_binary(pool, UOVO_OP_MULTIPLY, a, b);
}

static UovoExpr whole_power(UovoPool *pool, UovoExpr base, unsigned exponent)
{
  if (exponent < 2)
    return exponent ? base : UOVO_EXPR_ONE;
  UovoNode node = uovo_expr_node(pool, base);
  if (exponent % 2 && node.op == UOVO_OP_SQRT)
    return multiply(pool, whole_power(pool, node.operands[0], exponent / 2), base);
  if (exponent % 2)
    return multiply(pool, whole_power(pool, base, exponent - 1), base);
  /* (a - b)^2 and (b - a)^2 become one node, so two bodies share their distance. */
  if (node.op == UOVO_OP_SUBTRACT && node.operands[0] > node.operands[1])
    base = uovo_expr_binary(pool, UOVO_OP_SUBTRACT, node.operands[1], node.operands[0]);
  UovoExpr half = whole_power(pool, base, exponent / 2);
  return multiply(pool, half, half);
}

static UovoExpr lower_power(UovoPool *pool, UovoExpr base, UovoExpr exponent)
{
  double number;
  if (!uovo_expr_is_number(pool, exponent, &number) || !(fabs(number) <= HIGHEST_EXPANDED_POWER) ||
      2 * number != floor(2 * number))
    return uovo_expr_binary(pool, UOVO_OP_POW, base, exponent);
  unsigned halves = (unsigned)fabs(2 * number);
  UovoExpr result = halves % 2
                        ? whole_power(pool, uovo_expr_unary(pool, UOVO_OP_SQRT, base), halves)
                        : whole_power(pool, base, halves / 2);
  return number < 0 ? uovo_expr_binary(pool, UOVO_OP_DIVIDE, UOVO_EXPR_ONE, result) : result;
}

/* Division by a power of two is a product, exactly. */
static UovoExpr lower_quotient(UovoPool *pool, UovoExpr a, UovoExpr b)
{
  double number;
  int exponent;
  if (uovo_expr_is_number(pool, b, &number) && frexp(number, &exponent) == 0.5 &&
      isnormal(1 / number))
    return multiply(pool, a, uovo_expr_number(pool, 1 / number));
  return uovo_expr_binary(pool, UOVO_OP_DIVIDE, a, b);
}

/* Such as the r^3 of gravity, which divides every component of a force. It is rounded already, so
 * a shared reciprocal costs just one more rounding; other quotients are left as they are. */
static bool is_power_of_root(const UovoPool *pool, UovoExpr expr)
{
  UovoNode node = uovo_expr_node(pool, expr);
  double exponent;
  return node.op == UOVO_OP_POW && uovo_expr_is_number(pool, node.operands[1], &exponent) &&
         exponent > 1 &&
         (exponent != floor(exponent) || uovo_expr_node(pool, node.operands[0]).op == UOVO_OP_SQRT);
}

/* Rewrites @exprs with cheaper operations. */
static void lower(UovoPool *pool, UovoExpr *exprs, size_t count)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, exprs, count, UOVO_USES_ANY);
  g_autofree UovoExpr *images = g_new0(UovoExpr, walk.length + 1);
  for (size_t i = 0; i < walk.length; i++) {
    UovoNode node = uovo_expr_node(pool, walk.nodes[i]);
    UovoExpr x[3] = {0};
    for (unsigned k = 0; k < uovo_ops[node.op].arity; k++)
      x[k] = images[uovo_walk_find(&walk, node.operands[k])];
    if (uovo_ops[node.op].arity == 0)
      images[i] = walk.nodes[i];
    else if (node.op == UOVO_OP_POW)
      images[i] = lower_power(pool, x[0], x[1]);
    else if (node.op == UOVO_OP_DIVIDE && is_power_of_root(pool, node.operands[1]))
      images[i] = multiply(pool, x[0], uovo_expr_binary(pool, UOVO_OP_DIVIDE, UOVO_EXPR_ONE, x[1]));
    else if (node.op == UOVO_OP_DIVIDE)
      images[i] = lower_quotient(pool, x[0], x[1]);
    else
      images[i] = uovo_expr_apply(pool, node.op, x[0], x[1], x[2]);
  }
  for (size_t i = 0; i < count; i++) {
    if (exprs[i] != UOVO_EXPR_ZERO)
      exprs[i] = images[uovo_walk_find(&walk, exprs[i])];
  }
}

/* A node on its way to becoming an instruction. Operands are positions in the list of values. */
typedef struct {
  UovoNode node;
  unsigned arity;
  guint32 readers; /* that have not yet been emitted */
  guint32 row;
  bool has_row;
  bool temporary; /* its row is free again after the last reader */
  bool fused;     /* into its one reader, or emitted with its partner */
  guint32 wave;   /* the last sine or cosine of it, or 0 */
} Value;

static bool is_varying(const Value *value)
{
  return (value->node.uses & UOVO_USES_VARYING) != 0;
}

static Value *list_values(const UovoPool *pool, const UovoWalk *walk)
{
  Value *values = g_new0(Value, walk->length + 1);
  for (size_t i = 0; i < walk->length; i++) {
    Value *value = &values[i];
    value->node = uovo_expr_node(pool, walk->nodes[i]);
    value->arity = uovo_ops[value->node.op].arity;
    for (unsigned k = 0; k < value->arity; k++) {
      value->node.operands[k] = (guint32)uovo_walk_find(walk, value->node.operands[k]);
      values[value->node.operands[k]].readers++;
    }
  }
  return values;
}

/* Merges a product into the sum that reads it. A difference of two products is left alone, as it
 * must be exactly zero when they are equal. */
static void fuse(Value *values, Value *sum)
{
  UovoOp op = sum->node.op;
  if (op != UOVO_OP_ADD && op != UOVO_OP_SUBTRACT)
    return;
  for (int k = 1; k >= 0; k--) {
    Value *product = &values[sum->node.operands[k]];
    guint32 other = sum->node.operands[1 - k];
    if (product->node.op != UOVO_OP_MULTIPLY || product->readers != 1 || product->has_row ||
        !is_varying(product) ||
        (op == UOVO_OP_SUBTRACT && values[other].node.op == UOVO_OP_MULTIPLY))
      continue;
    product->fused = true;
    sum->arity = 3;
    sum->node.operands[0] = product->node.operands[0];
    sum->node.operands[1] = product->node.operands[1];
    sum->node.operands[2] = other;
    sum->node.op = op == UOVO_OP_ADD ? UOVO_OP_MULTIPLY_ADD
                   : k == 0          ? UOVO_OP_MULTIPLY_SUBTRACT
                                     : UOVO_OP_SUBTRACT_PRODUCT;
    return;
  }
}

static void emit(UovoProgram *program, Value *values, Value *value, GArray *free_rows)
{
  const UovoNode *node = &value->node;
  UovoInstruction instruction = {.op = node->op};
  for (unsigned k = 0; k < value->arity; k++) {
    Value *operand = &values[node->operands[k]];
    instruction.operands[k] = operand->row;
    if (--operand->readers == 0 && operand->temporary)
      g_array_append_val(free_rows, operand->row);
  }
  value->temporary = !value->has_row && is_varying(value);
  if (value->temporary && free_rows->len > 0) {
    value->row = g_array_index(free_rows, guint32, free_rows->len - 1);
    g_array_set_size(free_rows, free_rows->len - 1);
  } else if (!value->has_row) {
    value->row = (guint32)program->n_rows++;
  }
  instruction.target = value->row;
  if (value->arity > 0) {
    g_array_append_val(is_varying(value) ? program->body : program->setup, instruction);
  } else if (!is_varying(value)) {
    UovoPreset preset = {value->row, node->op == UOVO_OP_PARAMETER ? (int)node->index : -1,
                         node->number};
    g_array_append_val(program->presets, preset);
  }
}

static bool is_wave(const Value *value)
{
  return (value->node.op == UOVO_OP_SIN || value->node.op == UOVO_OP_COS) && is_varying(value);
}

/* The sine and the cosine of one angle become one instruction, as they share most of their work. */
static void emit_partner(UovoProgram *program, Value *values, const Value *first, GArray *free_rows)
{
  Value *second = &values[values[first->node.operands[0]].wave];
  if (second == first)
    return;
  emit(program, values, second, free_rows);
  second->fused = true;
  g_array_set_size(program->body, program->body->len - 1);
  UovoInstruction *both = &g_array_index(program->body, UovoInstruction, program->body->len - 1);
  bool sine_first = first->node.op == UOVO_OP_SIN;
  both->op = UOVO_OP_SIN_COS;
  both->target = sine_first ? first->row : second->row;
  both->operands[1] = sine_first ? second->row : first->row;
}

static void emit_all(UovoProgram *program, Value *values, size_t count)
{
  for (guint32 i = 0; i < count; i++) {
    fuse(values, &values[i]);
    if (is_wave(&values[i]))
      values[values[i].node.operands[0]].wave = i;
  }
  g_autoptr(GArray) free_rows = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (size_t i = 0; i < count; i++) {
    if (values[i].fused)
      continue;
    emit(program, values, &values[i], free_rows);
    if (is_wave(&values[i]))
      emit_partner(program, values, &values[i], free_rows);
  }
}

static void generate(UovoProgram *program, UovoPool *pool, const UovoExpr *outputs)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, outputs, program->n_outputs, UOVO_USES_ANY);
  g_autofree Value *values = list_values(pool, &walk);
  for (size_t i = 0; i < walk.length; i++) {
    const UovoNode *node = &values[i].node;
    values[i].has_row = node->op == UOVO_OP_TIME || node->op == UOVO_OP_INPUT;
    values[i].row = node->op == UOVO_OP_INPUT ? 1 + node->index : 0;
  }

  /* An output is computed in its own row, unless it is an input or repeats another output. */
  g_autoptr(GArray) copies = g_array_new(FALSE, FALSE, sizeof(UovoInstruction));
  for (size_t i = 0; i < program->n_outputs; i++) {
    if (outputs[i] == UOVO_EXPR_ZERO)
      continue;
    Value *value = &values[uovo_walk_find(&walk, outputs[i])];
    UovoInstruction copy = {UOVO_OP_COPY, (guint32)(1 + program->n_inputs + i), {value->row}};
    if (value->has_row)
      g_array_append_val(is_varying(value) ? program->body : copies, copy);
    else
      value->row = copy.target;
    value->has_row = true;
  }
  g_autoptr(GArray) last = g_array_copy(program->body);
  g_array_set_size(program->body, 0);

  emit_all(program, values, walk.length);
  g_array_append_vals(program->setup, copies->data, copies->len);
  g_array_append_vals(program->body, last->data, last->len);
}

UovoProgram *uovo_program_new(UovoPool *pool, const UovoExpr *outputs, size_t n_outputs,
                              size_t n_inputs)
{
  g_autofree UovoExpr *lowered = g_memdup2(outputs, n_outputs * sizeof *outputs);
  lower(pool, lowered, n_outputs);
  g_autoptr(UovoProgram) program = g_atomic_rc_box_new0(UovoProgram);
  program->n_inputs = n_inputs;
  program->n_outputs = n_outputs;
  program->n_rows = 1 + n_inputs + n_outputs;
  program->presets = g_array_new(FALSE, FALSE, sizeof(UovoPreset));
  program->setup = g_array_new(FALSE, FALSE, sizeof(UovoInstruction));
  program->body = g_array_new(FALSE, FALSE, sizeof(UovoInstruction));
  generate(program, pool, lowered);
  return uovo_pool_exhausted(pool) ? NULL : g_steal_pointer(&program);
}

UovoProgram *uovo_program_ref(UovoProgram *program)
{
  return g_atomic_rc_box_acquire(program);
}

static void clear_program(gpointer data)
{
  UovoProgram *program = data;
  g_array_unref(program->presets);
  g_array_unref(program->setup);
  g_array_unref(program->body);
}

void uovo_program_unref(UovoProgram *program)
{
  if (program)
    g_atomic_rc_box_release_full(program, clear_program);
}
