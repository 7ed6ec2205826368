/* Parameters, named quantities and functions. */
#include "config.h"

#include "problem/system.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static bool is_formula_definition(const UovoStatement *statement)
{
  return statement->kind == UOVO_STATEMENT_QUANTITY || statement->kind == UOVO_STATEMENT_FUNCTION ||
         statement->kind == UOVO_STATEMENT_INVARIANT;
}

/* The least of 1, 2 and 5 times a power of ten that is not below @value. */
static double round_up(double value)
{
  double decade = pow(10, floor(log10(value)));
  double lead = value / decade;
  return decade * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

static void choose_range(UovoParameter *parameter)
{
  double size = CLAMP(fabs(parameter->value), 1e-300, 1e300);
  if (parameter->value > 0 && (size <= 0.01 || size >= 1000)) {
    double decade = floor(log10(size));
    parameter->min = pow(10, size < 1 ? decade - 3 : MAX(decade - 4, 0));
    parameter->max = pow(10, size < 1 ? MIN(decade + 4, 0) : decade + 3);
  } else if (parameter->value == 0) {
    parameter->min = -1;
    parameter->max = 1;
  } else {
    parameter->min = parameter->value < 0 ? -round_up(2 * size) : 0;
    parameter->max = parameter->value < 0 && size < 1 ? -parameter->min : round_up(2 * size);
  }
}

static bool declare_all(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  size_t count = uovo_outline_count(outline, UOVO_STATEMENT_PARAMETER);
  UovoParameter *parameters = UOVO_SYSTEM_NEW(system, UovoParameter, count);
  system->problem.parameters = parameters;
  system->defaults = UOVO_SYSTEM_NEW(system, double, count);
  for (size_t i = 0; i < outline->n_statements; i++) {
    const UovoStatement *statement = &outline->statements[i];
    bool is_parameter = statement->kind == UOVO_STATEMENT_PARAMETER;
    if (!is_parameter && !is_formula_definition(statement))
      continue;
    UovoRange arguments = uovo_statement_arguments(statement);
    if (statement->name->order > 0 ||
        (!arguments.first && statement->name + 1 != statement->left.end)) {
      uovo_diagnostic_set(error, uovo_range_place(statement->left),
                          _("An invariant needs a plain name, as in invariant L = x*y"));
      return false;
    }
    UovoSymbolKind kind = is_parameter      ? UOVO_SYMBOL_PARAMETER
                          : arguments.first ? UOVO_SYMBOL_FUNCTION
                                            : UOVO_SYMBOL_QUANTITY;
    UovoSymbol *symbol =
        uovo_system_declare(system, kind, statement->name->text, statement->name->place, error);
    if (!symbol)
      return false;
    symbol->arity = arguments.first ? (size_t)(arguments.end - arguments.first + 1) / 2 : 0;
    if (symbol->arity > UOVO_MOST_STATES + 1) {
      uovo_diagnostic_set(error, symbol->place, _("A function may have at most %d arguments"),
                          UOVO_MOST_STATES + 1);
      return false;
    }
    if (is_parameter) {
      size_t index = system->problem.n_parameters++;
      parameters[index].name = symbol->name;
      symbol->value = uovo_expr_leaf(system->pool, UOVO_OP_PARAMETER, index);
    }
  }
  return true;
}

static bool is_argument(UovoRange arguments, const UovoToken *end, const UovoToken *token)
{
  for (const UovoToken *t = arguments.first; t < end; t += 2) {
    if (t->text == token->text && t->order == token->order)
      return true;
  }
  return false;
}

/* Gives the bare name H a value, when the arguments of H(q, p) are states or time. */
static void bind_arguments(UovoSystem *system, UovoSymbol *function, UovoRange arguments)
{
  g_autofree UovoExpr *values = g_new0(UovoExpr, function->arity);
  UovoScope scope = uovo_system_scope(system);
  for (size_t i = 0; i < function->arity; i++) {
    const UovoToken *name = arguments.first + 2 * i;
    const UovoSymbol *symbol = uovo_system_lookup(system, name->text);
    if (!symbol || (symbol->kind != UOVO_SYMBOL_STATE && symbol->kind != UOVO_SYMBOL_VARIABLE))
      return;
    values[i] = uovo_parse_formula(&scope, (UovoRange){name, name + 1}, NULL);
    if (!values[i])
      return;
  }
  g_auto(UovoWalk) walk = uovo_walk_new(system->pool, &function->body, 1, UOVO_USES_VARYING);
  for (size_t i = 0; i < function->arity; i++)
    function->bypasses_argument |= uovo_walk_find(&walk, values[i]) < walk.length ||
                                   (uovo_expr_node(system->pool, values[i]).op == UOVO_OP_TIME &&
                                    uovo_expr_uses(system->pool, function->body, UOVO_USES_STATE));
  function->value = function->body;
  uovo_expr_substitute(system->pool, &function->value, 1, UOVO_OP_ARGUMENT, values);
}

static bool define(UovoSystem *system, const UovoStatement *statement, UovoDiagnostic **error)
{
  UovoSymbol *symbol = uovo_system_lookup(system, statement->name->text);
  UovoScope scope = uovo_system_scope(system);
  scope.arguments = uovo_statement_arguments(statement);
  for (const UovoToken *t = scope.arguments.first; t < scope.arguments.end; t += 2) {
    if (is_argument(scope.arguments, t, t)) {
      uovo_diagnostic_set(error, t->place, _("“%s” is in the list of arguments twice"), t->text);
      return false;
    }
  }
  symbol->body = uovo_parse_formula(&scope, statement->right, error);
  if (symbol->kind == UOVO_SYMBOL_QUANTITY)
    symbol->value = symbol->body;
  else if (symbol->body)
    bind_arguments(system, symbol, scope.arguments);
  return symbol->body != UOVO_EXPR_NONE;
}

typedef struct {
  const UovoStatement *statement;
  const UovoToken *next; /* the first token not yet looked at; NULL until it is begun */
  bool done;
} Definition;

/* The next definition that @definition needs and that is not done, or NULL. */
static Definition *next_needed(Definition *definition, GHashTable *by_name)
{
  const UovoStatement *statement = definition->statement;
  UovoRange arguments = uovo_statement_arguments(statement);
  if (!definition->next)
    definition->next = statement->right.first;
  for (; definition->next < statement->right.end; definition->next++) {
    Definition *needed = g_hash_table_lookup(by_name, definition->next->text);
    if (needed && !needed->done && !is_argument(arguments, arguments.end, definition->next))
      return needed;
  }
  return NULL;
}

/* Reads each definition after those that it uses, with a stack that any chain fits on. */
static bool define_all(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  g_autofree Definition *definitions = g_new0(Definition, outline->n_statements + 1);
  g_autoptr(GHashTable) by_name = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  for (size_t i = outline->n_statements; i-- > 0;) {
    if (!is_formula_definition(&outline->statements[i]))
      continue;
    definitions[i].statement = &outline->statements[i];
    g_hash_table_insert(by_name, (gpointer)outline->statements[i].name->text, &definitions[i]);
    g_ptr_array_add(stack, &definitions[i]);
  }
  while (stack->len > 0) {
    Definition *top = stack->pdata[stack->len - 1];
    Definition *needed = top->done ? NULL : next_needed(top, by_name);
    if (needed && needed->next) {
      uovo_diagnostic_set(error, top->next->place, _("“%s” is defined in terms of itself"),
                          top->next->text);
      return false;
    }
    if (needed) {
      g_ptr_array_add(stack, needed);
      continue;
    }
    if (!top->done && !define(system, top->statement, error))
      return false;
    top->done = true;
    g_ptr_array_remove_index(stack, stack->len - 1);
  }
  return true;
}

static bool read_number(UovoSystem *system, UovoRange range, double *number, UovoDiagnostic **error)
{
  UovoConstant constant = uovo_system_read_constant(system, range, error);
  if (!constant.expr)
    return false;
  if (!uovo_expr_is_number(system->pool, constant.expr, number))
    uovo_diagnostic_set(error, constant.place,
                        _("A slider's value and range cannot depend on other parameters"));
  else if (!isfinite(*number))
    uovo_diagnostic_set(error, constant.place, _("This is not a finite number"));
  else
    return true;
  return false;
}

static bool read_parameters(UovoSystem *system, const UovoOutline *outline, UovoDiagnostic **error)
{
  UovoParameter *parameters = (UovoParameter *)system->problem.parameters;
  size_t index = 0;
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_PARAMETER) {
    if (!read_number(system, statement->right, &system->defaults[index], error))
      return false;
    parameters[index].value = system->defaults[index];
    choose_range(&parameters[index++]);
  }
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_SLIDER) {
    const UovoSymbol *symbol = uovo_system_lookup(system, statement->name->text);
    if (!symbol || symbol->kind != UOVO_SYMBOL_PARAMETER) {
      uovo_diagnostic_set(error, statement->place, _("“%s” is not a parameter, so it has no range"),
                          statement->name->text);
      return false;
    }
    UovoParameter *parameter = &parameters[uovo_expr_node(system->pool, symbol->value).index];
    if (!read_number(system, statement->left, &parameter->min, error) ||
        !read_number(system, statement->right, &parameter->max, error))
      return false;
    if (parameter->min >= parameter->max) {
      uovo_diagnostic_set(error, statement->place,
                          _("A range goes from a smaller to a larger number"));
      return false;
    }
    parameter->has_range = true;
  }
  return true;
}

static bool refuse_misspelt_keyword(const UovoSystem *system, const UovoStatement *statement,
                                    UovoDiagnostic **error)
{
  const char *const keywords[] = {"invariant", "exact", "guess", NULL};
  const UovoToken *word = statement->name;
  if (word->kind != UOVO_TOKEN_NAME || word[1].kind != UOVO_TOKEN_NAME ||
      uovo_system_lookup(system, word->text))
    return false;
  const char *meant = uovo_closest_word(word->text, keywords);
  if (meant)
    uovo_diagnostic_set(error, word->place, _("“%s” is not a keyword. Did you mean “%s”?"),
                        word->text, meant);
  return meant != NULL;
}

static bool refuse_stray_condition(const UovoSystem *system, const UovoStatement *statement,
                                   UovoDiagnostic **error)
{
  const UovoToken *name = statement->name;
  if (name->kind != UOVO_TOKEN_NAME || uovo_system_lookup(system, name->text) ||
      name[1].kind != UOVO_TOKEN_OPEN || name + 4 != statement->left.end ||
      name[2].kind != UOVO_TOKEN_NUMBER)
    return false;
  const char *meant = uovo_closest_word(name->text, system->problem.states);
  if (meant)
    uovo_diagnostic_set(error, name->place, _("“%s” has no equation. Did you mean “%s”?"),
                        name->text, meant);
  else
    uovo_diagnostic_set(error, name->place, _("“%s” has a condition but no equation"), name->text);
  return true;
}

/* This comes before any formula is read, where such a name would only be called undefined. */
static bool check_subjects(const UovoSystem *system, const UovoOutline *outline,
                           UovoDiagnostic **error)
{
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_CONDITION) {
    if (refuse_misspelt_keyword(system, statement, error) ||
        refuse_stray_condition(system, statement, error))
      return false;
  }
  return true;
}

bool uovo_system_read_definitions(UovoSystem *system, const UovoOutline *outline,
                                  UovoDiagnostic **error)
{
  return declare_all(system, outline, error) && check_subjects(system, outline, error) &&
         define_all(system, outline, error) && read_parameters(system, outline, error);
}
