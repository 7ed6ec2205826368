#include "expr/program.h"

#include <math.h>
#include <string.h>

enum {
  /* Above this, the rounding errors of repeated products outweigh the time that pow() takes. */
  HIGHEST_EXPANDED_POWER = 16,
  /* Instructions that may change places. With more, their rows would outgrow the fastest cache. */
  SCHEDULED_TOGETHER = 256,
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
    bool changed = false;
    for (unsigned k = 0; k < uovo_ops[node.op].arity; k++) {
      x[k] = images[uovo_walk_find(&walk, node.operands[k])];
      changed |= x[k] != node.operands[k];
    }
    if (node.op == UOVO_OP_POW)
      images[i] = lower_power(pool, x[0], x[1]);
    else if (node.op == UOVO_OP_DIVIDE && is_power_of_root(pool, node.operands[1]))
      images[i] = multiply(pool, x[0], uovo_expr_binary(pool, UOVO_OP_DIVIDE, UOVO_EXPR_ONE, x[1]));
    else if (node.op == UOVO_OP_DIVIDE)
      images[i] = lower_quotient(pool, x[0], x[1]);
    else
      images[i] = changed ? uovo_expr_apply(pool, node.op, x[0], x[1], x[2]) : walk.nodes[i];
  }
  for (size_t i = 0; i < count; i++) {
    if (exprs[i] != UOVO_EXPR_ZERO)
      exprs[i] = images[uovo_walk_find(&walk, exprs[i])];
  }
}

/* A node on its way to becoming an instruction. */
typedef struct {
  UovoNode node;
  guint32 operands[4]; /* positions in the list of values */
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
      value->operands[k] = (guint32)uovo_walk_find(walk, value->node.operands[k]);
      values[value->operands[k]].readers++;
    }
  }
  return values;
}

static bool is_product(const Value *value)
{
  return value->node.op == UOVO_OP_MULTIPLY || value->node.op == UOVO_OP_TRIPLE;
}

/* The instruction that does @op on a product, its operand @k, and on @other; or UOVO_OP_END. A
 * difference of two products is left alone, as it must be exactly zero when they are equal. */
static UovoOp fused_op(UovoOp op, const Value *product, int k, const Value *other)
{
  bool triple = product->node.op == UOVO_OP_TRIPLE;
  if (op == UOVO_OP_MULTIPLY && !triple)
    return UOVO_OP_TRIPLE;
  if (op == UOVO_OP_ADD)
    return triple ? UOVO_OP_TRIPLE_ADD : UOVO_OP_MULTIPLY_ADD;
  if (op != UOVO_OP_SUBTRACT || is_product(other))
    return UOVO_OP_END;
  if (k == 1)
    return triple ? UOVO_OP_SUBTRACT_TRIPLE : UOVO_OP_SUBTRACT_PRODUCT;
  return triple ? UOVO_OP_END : UOVO_OP_MULTIPLY_SUBTRACT;
}

/* Merges a product into the one sum or product that reads it. */
static void fuse(Value *values, Value *reader)
{
  for (int k = 1; k >= 0 && reader->arity == 2; k--) {
    Value *product = &values[reader->operands[k]];
    guint32 other = reader->operands[1 - k];
    if (!is_product(product) || product->readers != 1 || product->has_row || !is_varying(product))
      continue;
    UovoOp op = fused_op(reader->node.op, product, k, &values[other]);
    if (op == UOVO_OP_END)
      continue;
    product->fused = true;
    reader->node.op = op;
    reader->arity = product->arity + 1;
    memcpy(reader->operands, product->operands, sizeof reader->operands);
    reader->operands[product->arity] = other;
  }
}

/* A stack of the rows whose values are no longer needed. */
typedef struct {
  guint32 *rows;
  size_t count;
} FreeRows;

static void emit(UovoProgram *program, Value *values, Value *value, FreeRows *free_rows)
{
  const UovoNode *node = &value->node;
  UovoInstruction instruction = {.op = node->op};
  for (unsigned k = 0; k < value->arity; k++) {
    Value *operand = &values[value->operands[k]];
    instruction.operands[k] = operand->row;
    if (--operand->readers == 0 && operand->temporary)
      free_rows->rows[free_rows->count++] = operand->row;
  }
  value->temporary = !value->has_row && is_varying(value);
  if (value->temporary && free_rows->count > 0)
    value->row = free_rows->rows[--free_rows->count];
  else if (!value->has_row)
    value->row = (guint32)program->n_rows++;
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
static void emit_partner(UovoProgram *program, Value *values, const Value *first,
                         FreeRows *free_rows)
{
  Value *second = &values[values[first->operands[0]].wave];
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

/* Sorts @order by keys[order[i]], which are below @n_keys. Equal ones keep their order. */
static void sort_by(guint32 *order, size_t count, const guint32 *keys, size_t n_keys)
{
  g_autofree guint32 *starts = g_new0(guint32, n_keys + 1);
  g_autofree guint32 *unsorted = g_memdup2(order, count * sizeof *order);
  for (size_t i = 0; i < count; i++)
    starts[keys[i] + 1]++;
  for (size_t key = 1; key < n_keys; key++)
    starts[key] += starts[key - 1];
  for (size_t i = 0; i < count; i++)
    order[starts[keys[unsorted[i]]]++] = unsorted[i];
}

/* The order in which to emit the values. An instruction that reads the one before it must wait for
 * it, so they go in rounds of those that are ready. Within a round, like operations go together,
 * and share one dispatch. */
static guint32 *schedule(const Value *values, size_t count)
{
  guint32 *order = g_new0(guint32, count + 1);
  g_autofree guint32 *rounds = g_new0(guint32, count + 1);
  g_autofree guint32 *ops = g_new0(guint32, count + 1);
  guint32 earliest = 0;
  guint32 latest = 0;
  size_t scheduled = 0;
  for (guint32 i = 0; i < count; i++) {
    const Value *value = &values[i];
    order[i] = i;
    if (value->fused || value->arity == 0 || !is_varying(value))
      continue;
    if (scheduled++ % SCHEDULED_TOGETHER == 0)
      earliest = latest + 1;
    rounds[i] = earliest;
    for (unsigned k = 0; k < value->arity; k++)
      rounds[i] = MAX(rounds[i], rounds[value->operands[k]] + 1);
    latest = MAX(latest, rounds[i]);
    /* The first of two waves must stay first, as it emits its partner. */
    ops[i] = is_wave(value) ? UOVO_OP_SIN : value->node.op;
  }
  sort_by(order, count, ops, UOVO_OP_END);
  sort_by(order, count, rounds, latest + 1);
  return order;
}

static void emit_all(UovoProgram *program, Value *values, size_t count)
{
  for (guint32 i = 0; i < count; i++) {
    fuse(values, &values[i]);
    if (is_wave(&values[i]))
      values[values[i].operands[0]].wave = i;
  }
  g_autofree guint32 *rows = g_new(guint32, count + 1);
  FreeRows free_rows = {rows, 0};
  g_autofree guint32 *order = schedule(values, count);
  for (size_t i = 0; i < count; i++) {
    Value *value = &values[order[i]];
    if (value->fused)
      continue;
    emit(program, values, value, &free_rows);
    if (is_wave(value))
      emit_partner(program, values, value, &free_rows);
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
  g_autoptr(GArray) setup_copies = g_array_new(FALSE, FALSE, sizeof(UovoInstruction));
  g_autoptr(GArray) body_copies = g_array_new(FALSE, FALSE, sizeof(UovoInstruction));
  for (size_t i = 0; i < program->n_outputs; i++) {
    if (outputs[i] == UOVO_EXPR_ZERO)
      continue;
    Value *value = &values[uovo_walk_find(&walk, outputs[i])];
    UovoInstruction copy = {UOVO_OP_COPY, (guint32)(1 + program->n_inputs + i), {value->row}};
    if (value->has_row)
      g_array_append_val(is_varying(value) ? body_copies : setup_copies, copy);
    else
      value->row = copy.target;
    value->has_row = true;
  }

  emit_all(program, values, walk.length);
  g_array_append_vals(program->setup, setup_copies->data, setup_copies->len);
  g_array_append_vals(program->body, body_copies->data, body_copies->len);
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
