#include "formulas.h"

#include "expr/parser.h"
#include "expr/print.h"
#include "expr/program.h"

#include <math.h>

static const struct {
  const char *name;
  UovoSymbolKind kind;
  UovoOp leaf;
  size_t index;
} variables[] = {{"x", UOVO_SYMBOL_STATE, UOVO_OP_INPUT, 0},
                 {"y", UOVO_SYMBOL_STATE, UOVO_OP_INPUT, 1},
                 {"t", UOVO_SYMBOL_VARIABLE, UOVO_OP_TIME, 0},
                 {"a", UOVO_SYMBOL_PARAMETER, UOVO_OP_PARAMETER, 0}};

enum {
  N_VARIABLES = G_N_ELEMENTS(variables),
  DEPTH = 4,
};

static UovoExpr leaf_of(UovoPool *pool, size_t variable)
{
  return uovo_expr_leaf(pool, variables[variable].leaf, variables[variable].index);
}

UovoExpr fixture_parse(UovoPool *pool, const char *formula)
{
  UovoSymbol symbols[N_VARIABLES];
  g_autoptr(GHashTable) table = g_hash_table_new(g_str_hash, g_str_equal);
  for (size_t i = 0; i < N_VARIABLES; i++) {
    symbols[i] = (UovoSymbol){
        .kind = variables[i].kind, .name = variables[i].name, .value = leaf_of(pool, i)};
    g_hash_table_insert(table, (gpointer)symbols[i].name, &symbols[i]);
  }
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoExpr expr = uovo_parse_text(&(UovoScope){.pool = pool, .symbols = table}, formula, &error);
  if (error)
    g_error("%s", uovo_diagnostic_format(error, formula));
  return expr;
}

char *fixture_print(UovoPool *pool, UovoExpr expr)
{
  g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
  for (size_t i = 0; i < N_VARIABLES; i++)
    g_hash_table_insert(names, GUINT_TO_POINTER(leaf_of(pool, i)), (gpointer)variables[i].name);
  GString *text = g_string_new(NULL);
  uovo_expr_print(pool, expr, names, G_MAXINT, text);
  return g_string_free(text, FALSE);
}

double fixture_evaluate(UovoPool *pool, UovoExpr expr, FixturePoint point)
{
  g_autoptr(UovoProgram) program = uovo_program_new(pool, &expr, 1, 2);
  g_autoptr(UovoEvaluator) evaluator = uovo_evaluator_new(program, &point.a, 1);
  return uovo_evaluator_at(evaluator, point.t, (double[]){point.x, point.y})[0];
}

typedef struct {
  GRand *random;
  const FixturePoint *points;
  size_t count;
} Writer;

static void write_formula(const Writer *writer, int depth, GString *text, double *values);

/* One of the halves from @least/2 to @most/2, or with a @step of 2 the whole numbers among them. */
static void write_number(const Writer *writer, int least, int most, int step, GString *text,
                         double *values)
{
  int halves = g_rand_int_range(writer->random, least / step, most / step + 1) * step;
  g_string_append_printf(text, "(%d/2)", halves);
  for (size_t i = 0; i < writer->count; i++)
    values[i] = halves / 2.0;
}

static void write_leaf(const Writer *writer, GString *text, double *values)
{
  size_t choice = (size_t)g_rand_int_range(writer->random, 0, 7);
  if (choice == 6) {
    write_number(writer, -4, 6, 1, text, values);
    return;
  }
  g_string_append(text, variables[choice % N_VARIABLES].name);
  for (size_t i = 0; i < writer->count; i++) {
    FixturePoint p = writer->points[i];
    values[i] = (double[]){p.x, p.y, p.t, p.a}[choice % N_VARIABLES];
  }
}

/* Whether @op is far from its poles, jumps and kinks, in each operand that is @free to vary. */
static bool is_tame(UovoOp op, const double x[3], const bool free[3])
{
  const double step = 1e-3;
  double value = uovo_op_apply(op, x[0], x[1], x[2]);
  for (unsigned k = 0; k < uovo_ops[op].arity; k++) {
    double d[3] = {0};
    d[k] = free[k] ? step : 0;
    double up = uovo_op_apply(op, x[0] + d[0], x[1] + d[1], x[2] + d[2]);
    double down = uovo_op_apply(op, x[0] - d[0], x[1] - d[1], x[2] - d[2]);
    if (!(fabs(up - down) < 20 * step && fabs(up + down - 2 * value) < 20 * step * step))
      return false;
  }
  return fabs(value) < 50;
}

static bool write_operation(const Writer *writer, UovoOp op, int depth, GString *text,
                            double *values)
{
  bool infix = (int)op < UOVO_OP_FIRST_FUNCTION;
  double operands[3][FIXTURE_MOST_POINTS] = {{0}};
  bool free[3] = {false};
  g_string_append_printf(text, "%s(%s", infix ? "" : uovo_ops[op].name,
                         op == UOVO_OP_NEGATE ? "-" : "");
  for (unsigned k = 0; k < uovo_ops[op].arity; k++) {
    g_string_append(text, k == 0 ? "" : infix ? uovo_ops[op].name : ", ");
    if (k == 0 && op >= UOVO_OP_POLYGAMMA && op <= UOVO_OP_BESSELY) {
      write_number(writer, 0, 4, 2, text, operands[k]);
    } else if (k == 0 && op == UOVO_OP_IF) {
      if (!write_operation(writer, UOVO_OP_LESS, 1, text, operands[k]))
        return false;
    } else if (k == 1 && op == UOVO_OP_POW && g_rand_boolean(writer->random)) {
      write_number(writer, -7, 9, 1, text, operands[k]);
    } else {
      write_formula(writer, depth - 1, text, operands[k]);
      free[k] = true;
    }
  }
  g_string_append_c(text, ')');
  for (size_t i = 0; i < writer->count; i++) {
    const double x[3] = {operands[0][i], operands[1][i], operands[2][i]};
    if (!is_tame(op, x, free))
      return false;
    values[i] = uovo_op_apply(op, x[0], x[1], x[2]);
  }
  return true;
}

static void write_formula(const Writer *writer, int depth, GString *text, double *values)
{
  size_t start = text->len;
  while (depth > 0 && g_rand_int_range(writer->random, 0, 6) > 0) {
    /* Mostly arithmetic and powers, which are what the simplifier and the compiler rewrite. */
    int kind = g_rand_int_range(writer->random, 0, 8);
    int last = kind < 5 ? UOVO_OP_DIVIDE : UOVO_OP_LAST_FUNCTION;
    int op = kind == 0 ? UOVO_OP_POW : g_rand_int_range(writer->random, UOVO_OP_NEGATE, last + 1);
    if (write_operation(writer, (UovoOp)op, depth, text, values))
      return;
    g_string_truncate(text, start);
  }
  write_leaf(writer, text, values);
}

char *fixture_random_formula(GRand *random, const FixturePoint *points, size_t count,
                             double *values)
{
  g_assert_cmpuint(count, <=, FIXTURE_MOST_POINTS);
  GString *text = g_string_new(NULL);
  write_formula(&(Writer){random, points, count}, DEPTH, text, values);
  return g_string_free(text, FALSE);
}

void fixture_assert_near(const char *what, double value, double expected, double tolerance)
{
  if (!(fabs(value - expected) <= tolerance * (1 + fabs(expected))))
    g_error("%s: %.17g, not %.17g", what, value, expected);
}
