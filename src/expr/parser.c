#include "config.h"

#include "expr/parser.h"

#include "expr/builtin.h"
#include "expr/derivative.h"
#include "expr/undefined.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  DEEPEST_NESTING = 256
};

/* After a failure `at` is at the end, so every loop stops and the first message stays. */
typedef struct {
  const UovoScope *scope;
  UovoPool *pool;
  const UovoToken *at;
  const UovoToken *end;
  unsigned depth;
  bool in_bars;
  UovoDiagnostic *error;
} Parser;

static UovoExpr parse_formula(Parser *parser);
static UovoExpr parse_signed(Parser *parser);
static UovoExpr parse_primary(Parser *parser);

static UovoExpr give_up(Parser *parser)
{
  parser->at = parser->end;
  return UOVO_EXPR_NONE;
}

#define FAIL(parser, place, ...)                                                                   \
  (uovo_diagnostic_set(&(parser)->error, place, __VA_ARGS__), give_up(parser))

static UovoTokenKind peek(const Parser *parser)
{
  return parser->at < parser->end ? parser->at->kind : UOVO_TOKEN_END;
}

static bool accept(Parser *parser, UovoTokenKind kind)
{
  bool found = peek(parser) == kind;
  parser->at += found;
  return found;
}

static bool at_bracket(const Parser *parser, char bracket)
{
  return peek(parser) == UOVO_TOKEN_OPEN && uovo_token_opens(parser->at, bracket);
}

/* Whether all that is left of the line is the "(2.1)" beside a printed equation. */
static bool at_label(const Parser *parser)
{
  const UovoToken *open = parser->at;
  return at_bracket(parser, '(') && open->spaced && open + 3 == parser->end &&
         open[1].kind == UOVO_TOKEN_NUMBER && parser->end->kind <= UOVO_TOKEN_NEWLINE;
}

static UovoPlace place_from(const Parser *parser, const UovoToken *first)
{
  return uovo_range_place((UovoRange){first, parser->at});
}

static UovoExpr refuse_token(Parser *parser)
{
  const UovoToken *token = parser->at;
  if (parser->error)
    return give_up(parser);
  if (token >= parser->end)
    return FAIL(parser, token[-1].place, _("A value is missing after “%s”"), token[-1].text);
  if (token->kind == UOVO_TOKEN_NUMBER)
    return FAIL(parser, token->place, _("An operator is missing before %s"), token->text);
  return FAIL(parser, token->place, _("“%s” is out of place here"), token->text);
}

/* Reads all of @range, and leaves the parser where it was. */
static UovoExpr parse_range(Parser *parser, UovoRange range)
{
  Parser inner = *parser;
  inner.at = range.first;
  inner.end = range.end;
  inner.in_bars = false;
  UovoExpr result = parse_formula(&inner);
  if (inner.at < inner.end && !uovo_token_refuse_decimal_comma(inner.at, &inner.error))
    refuse_token(&inner);
  parser->error = inner.error;
  return parser->error ? give_up(parser) : result;
}

/* For each input, its derivative by the independent variable. */
static GArray *list_slopes(const Parser *parser)
{
  GArray *slopes = g_array_new(FALSE, TRUE, sizeof(UovoExpr));
  GHashTable *symbols = parser->scope->symbols;
  g_autoptr(GList) all = symbols ? g_hash_table_get_values(symbols) : NULL;
  for (const GList *item = all; item; item = item->next) {
    const UovoSymbol *symbol = item->data;
    g_array_set_size(slopes, MAX(slopes->len, (guint)(symbol->input + symbol->order)));
    for (size_t k = 1; k <= symbol->order; k++)
      g_array_index(slopes, UovoExpr, symbol->input + k - 1) =
          k < symbol->order ? uovo_expr_leaf(parser->pool, UOVO_OP_INPUT, symbol->input + k)
                            : symbol->value;
  }
  return slopes;
}

static bool may_jump_in_time(UovoPool *pool, UovoExpr expr)
{
  g_auto(UovoWalk) walk = uovo_walk_new(pool, &expr, 1, UOVO_USES_TIME);
  for (size_t i = 0; i < walk.length; i++) {
    UovoNode node = uovo_expr_node(pool, walk.nodes[i]);
    if (uovo_op_can_jump(node.op) && !(node.uses & UOVO_USES_STATE))
      return true;
  }
  return false;
}

static UovoExpr parse_bracket(Parser *parser)
{
  const UovoToken *open = parser->at;
  parser->at = open + open->span + 1;
  UovoExpr result = parse_range(parser, uovo_token_inside(open));
  g_autoptr(GArray) slopes = open->primes ? list_slopes(parser) : NULL;
  for (unsigned i = 0; slopes && i < open->primes && !parser->error; i++) {
    if (parser->scope->samples || parser->scope->arguments.first ||
        uovo_expr_uses(parser->pool, result, UOVO_USES_UNKNOWN))
      return FAIL(parser, place_from(parser, open),
                  _("Write this derivative out, as p*y'' + p'*y' for (p*y')'"));
    /* Differentiating would drop the jump, and so keep y' continuous in place of k*y'. */
    if (may_jump_in_time(parser->pool, result))
      return FAIL(parser, place_from(parser, open),
                  _("A term in this bracket may jump; make the bracket a state of its own, as in "
                    "y' = q/k and q' = 0 for (k*y')' = 0"));
    UovoExpr along = uovo_expr_derivative_along(
        parser->pool, result, (const UovoExpr *)(void *)slopes->data, slopes->len);
    result = uovo_expr_binary(parser->pool, UOVO_OP_ADD, along,
                              uovo_expr_derivative(parser->pool, result, UOVO_OP_TIME));
  }
  return result;
}

static const UovoSymbol *find_symbol(const Parser *parser, const UovoToken *name)
{
  GHashTable *symbols = parser->scope->symbols;
  return symbols ? g_hash_table_lookup(symbols, name->text) : NULL;
}

static UovoExpr find_argument(const Parser *parser, const UovoToken *name)
{
  UovoRange arguments = parser->scope->arguments;
  for (const UovoToken *t = arguments.first; t < arguments.end; t += 2) {
    if (t->text == name->text && t->order == name->order)
      return uovo_expr_leaf(parser->pool, UOVO_OP_ARGUMENT, (size_t)(t - arguments.first) / 2);
  }
  return UOVO_EXPR_NONE;
}

static bool at_function(const Parser *parser)
{
  if (peek(parser) != UOVO_TOKEN_NAME || find_argument(parser, parser->at))
    return false;
  const UovoSymbol *symbol = find_symbol(parser, parser->at);
  UovoBuiltin builtin;
  return symbol ? symbol->kind == UOVO_SYMBOL_FUNCTION
                : uovo_builtin_find(parser->at->text, &builtin);
}

/* Whether a factor follows without a sign, as in 2x. */
static bool at_factor(const Parser *parser)
{
  UovoTokenKind kind = peek(parser);
  return kind == UOVO_TOKEN_NAME || kind == UOVO_TOKEN_OPEN ||
         (kind == UOVO_TOKEN_BAR && !parser->in_bars);
}

/* Whether @range is numbers and commas alone, without spaces. */
static bool is_tight_list(UovoRange range)
{
  for (const UovoToken *t = range.first; t < range.end; t++) {
    if (t->spaced || (t->kind != UOVO_TOKEN_NUMBER && t->kind != UOVO_TOKEN_COMMA))
      return false;
  }
  return true;
}

/* Whether what follows a bare argument could be part of it, as in cos 2t, cos 2*t and cos t/2. It
 * is not in sin x cos x, nor in √2*x, where the root sign has no bar. */
static bool may_extend_argument(Parser ahead, const UovoToken *function)
{
  bool is_root = uovo_token_is(function, "sqrt") || uovo_token_is(function, "cbrt");
  if (accept(&ahead, UOVO_TOKEN_TIMES))
    return !is_root && !at_function(&ahead);
  return peek(&ahead) == UOVO_TOKEN_POWER || (peek(&ahead) == UOVO_TOKEN_DIVIDE && !is_root) ||
         (at_factor(&ahead) && !at_function(&ahead));
}

/* Reads "(a, b)", or the x of "sin x". Returns NULL unless there are @least to @most of them. */
static GArray *parse_arguments(Parser *parser, const UovoToken *name, size_t least, size_t most)
{
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(UovoExpr));
  UovoRange inside = {0};
  if (peek(parser) == UOVO_TOKEN_OPEN) {
    inside = uovo_token_inside(parser->at);
    parser->at = inside.end + 1;
    for (UovoRange rest = inside; rest.first <= rest.end && !parser->error;) {
      const UovoToken *comma = uovo_range_find(rest, UOVO_TOKEN_COMMA);
      UovoExpr argument = parse_range(parser, (UovoRange){rest.first, comma});
      g_array_append_val(arguments, argument);
      rest.first = comma + 1;
    }
  } else {
    bool simple = peek(parser) == UOVO_TOKEN_NUMBER ||
                  (peek(parser) == UOVO_TOKEN_NAME && !at_function(parser)) ||
                  (peek(parser) == UOVO_TOKEN_BAR && !parser->in_bars);
    UovoExpr argument = simple ? parse_primary(parser) : UOVO_EXPR_NONE;
    g_array_append_val(arguments, argument);
    if (!simple || may_extend_argument(*parser, name))
      FAIL(parser, name->place, _("Put the argument of “%s” in brackets"), name->text);
  }
  /* max(x, 0,5) has a fitting number of arguments, but only max(1,2,3) is likely to be meant. */
  bool suspect = arguments->len > most || (arguments->len > least && !is_tight_list(inside));
  for (const UovoToken *t = inside.first; suspect && t < inside.end; t += t->span + 1)
    uovo_token_refuse_decimal_comma(t, &parser->error);
  if (arguments->len < least || arguments->len > most)
    FAIL(parser, place_from(parser, name),
         ngettext("“%s” takes %zu argument, not %u", "“%s” takes %zu arguments, not %u", least),
         name->text, least, arguments->len);
  return parser->error ? NULL : g_steal_pointer(&arguments);
}

/* The 2 of sin^2(x), or 1. */
static UovoExpr parse_function_power(Parser *parser, const UovoToken *name)
{
  if (!accept(parser, UOVO_TOKEN_POWER))
    return UOVO_EXPR_ONE;
  bool simple = peek(parser) == UOVO_TOKEN_NUMBER || peek(parser) == UOVO_TOKEN_OPEN;
  UovoExpr exponent = simple ? parse_primary(parser) : UOVO_EXPR_NONE;
  double number;
  if (!uovo_expr_is_number(parser->pool, exponent, &number) || !(number > 0))
    return FAIL(parser, place_from(parser, name),
                _("This could be an inverse or a power; write asin(x) or 1/sin(x), for example"));
  return exponent;
}

static UovoExpr parse_builtin(Parser *parser, const UovoToken *name, UovoBuiltin builtin)
{
  UovoPool *pool = parser->pool;
  UovoExpr exponent = parse_function_power(parser, name);
  size_t arity = uovo_builtin_arity(builtin);
  bool folds = builtin.op == UOVO_OP_MIN || builtin.op == UOVO_OP_MAX;
  /* NumPy's heaviside() takes its value at 0 as well. */
  size_t most = folds ? G_MAXSIZE : arity + (builtin.op == UOVO_OP_HEAVISIDE);
  g_autoptr(GArray) arguments = parse_arguments(parser, name, arity, most);
  if (!arguments)
    return give_up(parser);
  const UovoExpr *x = &g_array_index(arguments, UovoExpr, 0);
  double order;
  if ((builtin.op == UOVO_OP_BESSELJ || builtin.op == UOVO_OP_BESSELY) && arity == 2 &&
      uovo_expr_is_number(pool, x[0], &order) && order != floor(order))
    return FAIL(parser, place_from(parser, name),
                _("The order of a Bessel function must be a whole number"));
  UovoExpr result = uovo_builtin_apply(builtin, pool, x);
  for (size_t i = arity; i < arguments->len; i++)
    result = folds ? uovo_expr_binary(pool, builtin.op, result, x[i])
                   : uovo_expr_apply(pool, UOVO_OP_IF, x[0], result, x[i]);
  return uovo_expr_binary(pool, UOVO_OP_POW, result, exponent);
}

static UovoExpr parse_call(Parser *parser, const UovoToken *name, const UovoSymbol *function)
{
  if (peek(parser) != UOVO_TOKEN_OPEN && function->value && name->order == 0)
    return function->value;
  if (name->order > 0 && function->arity != 1)
    return FAIL(parser, name->place, _("“%s” has several arguments, so it cannot take a prime"),
                name->text);
  if (name->order > 0 && function->bypasses_argument)
    return FAIL(parser, name->place,
                _("“%s” uses a state or a named quantity that does not follow its argument; "
                  "write the derivative out"),
                name->text);
  g_autoptr(GArray) arguments = parse_arguments(parser, name, function->arity, function->arity);
  if (!arguments)
    return give_up(parser);
  UovoExpr result = function->body;
  for (unsigned i = 0; i < name->order; i++)
    result = uovo_expr_derivative(parser->pool, result, UOVO_OP_ARGUMENT);
  uovo_expr_substitute(parser->pool, &result, 1, UOVO_OP_ARGUMENT,
                       &g_array_index(arguments, UovoExpr, 0));
  return result;
}

static UovoExpr parse_sample(Parser *parser, const UovoToken *name, UovoExpr value)
{
  GArray *samples = parser->scope->samples;
  UovoSample sample = {.name = name, .value = value, .point = parse_bracket(parser)};
  sample.place = place_from(parser, name);
  g_array_append_val(samples, sample);
  return uovo_expr_leaf(parser->pool, UOVO_OP_SAMPLE, samples->len - 1);
}

static bool is_of_kind(const Parser *parser, const UovoToken *token, UovoSymbolKind kind)
{
  const UovoSymbol *symbol = token->kind == UOVO_TOKEN_NAME ? find_symbol(parser, token) : NULL;
  return symbol && symbol->kind == kind;
}

static bool at_variable_in_brackets(const Parser *parser)
{
  return peek(parser) == UOVO_TOKEN_OPEN && parser->at->span == 2 &&
         is_of_kind(parser, parser->at + 1, UOVO_SYMBOL_VARIABLE);
}

void uovo_refuse_arguments(const UovoToken *name, UovoDiagnostic **error)
{
  uovo_diagnostic_set(
      error, uovo_range_place((UovoRange){name, name + name[1].span + 2}),
      _("“%s” is defined without arguments. If this is a product, write * before the "
        "bracket"),
      name->text);
}

static UovoExpr refuse_arguments(Parser *parser, const UovoToken *name)
{
  uovo_refuse_arguments(name, &parser->error);
  return give_up(parser);
}

/* Whether the bracket after a name opens with the variable and holds no state, as in y(t - 1). */
static bool is_delay(const Parser *parser, UovoRange inside)
{
  for (const UovoToken *t = inside.first + 1; t < inside.end; t++) {
    if (is_of_kind(parser, t, UOVO_SYMBOL_STATE))
      return false;
  }
  return is_of_kind(parser, inside.first, UOVO_SYMBOL_VARIABLE);
}

/* What follows the name of something that varies: y(t) and y[n] are y, y(0) is a sample, and
 * y(1 - y) a product. */
static UovoExpr parse_varying(Parser *parser, const UovoToken *name, UovoExpr value)
{
  if (at_bracket(parser, '[') && parser->at->span == 2 && parser->at[1].kind == UOVO_TOKEN_NUMBER)
    return FAIL(parser, name->place, _("There are no vectors; give each component its own name"));
  if (peek(parser) != UOVO_TOKEN_OPEN || (at_label(parser) && !parser->scope->samples))
    return value;
  if (parser->scope->samples)
    return parse_sample(parser, name, value);
  UovoRange inside = uovo_token_inside(parser->at);
  const UovoToken *sole = parser->at->span == 2 ? inside.first : NULL;
  if (at_variable_in_brackets(parser)) {
    parser->at = inside.end + 1;
    UovoExpr argument = find_argument(parser, sole);
    if (argument && !uovo_expr_uses(parser->pool, value, UOVO_USES_STATE))
      uovo_expr_substitute(parser->pool, &value, 1, UOVO_OP_TIME, &argument);
    return value;
  }
  UovoPlace place = uovo_range_place((UovoRange){name, inside.end + 1});
  if (is_delay(parser, inside))
    return FAIL(parser, place,
                _("Delays are not supported. If this is a product, write * after “%s”"),
                name->text);
  if (sole && (sole->kind == UOVO_TOKEN_NUMBER || is_of_kind(parser, sole, UOVO_SYMBOL_PARAMETER)))
    return FAIL(parser, place,
                _("The value of “%s” at one point belongs in a condition. If this is a product, "
                  "write * before the bracket"),
                name->text);
  return sole && is_of_kind(parser, name, UOVO_SYMBOL_QUANTITY) ? refuse_arguments(parser, name)
                                                                : value;
}

static UovoExpr parse_symbol(Parser *parser, const UovoToken *name, const UovoSymbol *symbol)
{
  if (symbol->kind == UOVO_SYMBOL_FUNCTION &&
      !(parser->scope->samples && symbol->arity > 1 && symbol->value && at_bracket(parser, '(') &&
        parser->at->span == 2))
    return parse_call(parser, name, symbol);
  if (name->order > symbol->order) {
    g_autofree char *derivative = uovo_name_with_primes(name->text, name->order);
    return FAIL(parser, name->place, _("No equation gives %s"), derivative);
  }
  if (symbol->kind == UOVO_SYMBOL_SEQUENCE) {
    if (parser->scope->samples && peek(parser) == UOVO_TOKEN_OPEN)
      return parse_sample(parser, name, symbol->value);
    if (parser->scope->samples)
      return FAIL(parser, name->place, _("“%s” needs an index, as in %s[n]"), name->text,
                  name->text);
  }
  UovoExpr value = symbol->value;
  if (name->order < symbol->order)
    value = uovo_expr_leaf(parser->pool, UOVO_OP_INPUT, symbol->input + name->order);
  if (symbol->kind == UOVO_SYMBOL_VARIABLE)
    return value;
  if (uovo_expr_uses(parser->pool, value, UOVO_USES_STATE | UOVO_USES_TIME))
    return parse_varying(parser, name, value);
  return at_variable_in_brackets(parser) ? refuse_arguments(parser, name) : value;
}

static UovoExpr parse_name(Parser *parser)
{
  const UovoToken *name = parser->at++;
  UovoExpr argument = find_argument(parser, name);
  if (argument) {
    /* The q(t) of H(q, p) = q(t)^2 is q, not a product. */
    if (at_variable_in_brackets(parser))
      parser->at += 3;
    return argument;
  }
  const UovoSymbol *symbol = find_symbol(parser, name);
  if (symbol)
    return parse_symbol(parser, name, symbol);
  double number;
  if (name->order == 0 && uovo_builtin_constant(name->text, &number))
    return uovo_expr_number(parser->pool, number);
  /* Without brackets, gamma and y0 are parameters that the user has yet to define. */
  UovoBuiltin builtin;
  if (name->order == 0 && uovo_builtin_find(name->text, &builtin) &&
      (peek(parser) == UOVO_TOKEN_OPEN ||
       (builtin.op != UOVO_OP_GAMMA && builtin.op != UOVO_OP_BESSELJ &&
        builtin.op != UOVO_OP_BESSELY)))
    return parse_builtin(parser, name, builtin);
  uovo_refuse_undefined(parser->scope, name, &parser->error);
  return give_up(parser);
}

static UovoExpr parse_bars(Parser *parser)
{
  const UovoToken *bar = parser->at++;
  bool outer = parser->in_bars;
  parser->in_bars = true;
  UovoExpr inside = parse_formula(parser);
  parser->in_bars = outer;
  if (!accept(parser, UOVO_TOKEN_BAR))
    return FAIL(parser, bar->place,
                _("This “|” opens an absolute value that is never closed. For a choice of "
                  "conditions, write “or”"));
  return uovo_expr_unary(parser->pool, UOVO_OP_ABS, inside);
}

static UovoExpr parse_primary(Parser *parser)
{
  switch (peek(parser)) {
  case UOVO_TOKEN_NUMBER:
    return uovo_expr_number(parser->pool, (parser->at++)->number);
  case UOVO_TOKEN_NAME:
    return parse_name(parser);
  case UOVO_TOKEN_OPEN:
    return parse_bracket(parser);
  case UOVO_TOKEN_BAR:
    return parse_bars(parser);
  default:
    return refuse_token(parser);
  }
}

/* Books write y²(t) for y(t)², which must not be taken for a product with t. */
static void parse_late_argument(Parser *parser, const UovoToken *name, UovoExpr base)
{
  bool is_state = is_of_kind(parser, name, UOVO_SYMBOL_STATE);
  bool is_function = is_of_kind(parser, name, UOVO_SYMBOL_FUNCTION);
  if (!at_bracket(parser, '(') || (!is_state && find_argument(parser, name)))
    return;
  bool varies = is_state || (is_of_kind(parser, name, UOVO_SYMBOL_QUANTITY) &&
                             uovo_expr_uses(parser->pool, base, UOVO_USES_VARYING));
  if (varies && at_variable_in_brackets(parser))
    parser->at += 3;
  else if (is_function || (varies && parser->at->span == 2 &&
                           parser->at[1].kind == UOVO_TOKEN_NUMBER && !at_label(parser)))
    FAIL(parser, uovo_range_place((UovoRange){name, parser->at + parser->at->span + 1}),
         _("Write the power after the bracket, as in f(x)^2, or * before it for a product"));
}

static UovoExpr parse_power(Parser *parser)
{
  const UovoToken *start = parser->at;
  UovoExpr base = parse_primary(parser);
  if (!accept(parser, UOVO_TOKEN_POWER))
    return base;
  const UovoToken *first = parser->at;
  UovoExpr exponent = parse_signed(parser);
  if (first == start + 2)
    parse_late_argument(parser, start, base);
  if (parser->error)
    return UOVO_EXPR_NONE;
  double number;
  bool constant = uovo_expr_is_number(parser->pool, base, &number);
  /* x^2y is plainly a product, but e^2t and x^-2y may not be. */
  if (at_factor(parser) && !parser->at->spaced && parser->at[-1].kind != UOVO_TOKEN_CLOSE &&
      (constant || first->kind == UOVO_TOKEN_MINUS))
    return FAIL(parser, uovo_range_place((UovoRange){first - 1, parser->at + 1}),
                _("It is not clear where this exponent ends; put it in brackets"));
  if (constant && number == G_E)
    return uovo_expr_unary(parser->pool, UOVO_OP_EXP, exponent);
  return uovo_expr_binary(parser->pool, UOVO_OP_POW, base, exponent);
}

/* Every cycle of the grammar passes through here, so this is where nesting is counted. */
static UovoExpr parse_signed(Parser *parser)
{
  if (parser->depth >= DEEPEST_NESTING)
    return FAIL(parser, parser->at[-1].place, _("The formula is nested more than %d deep"),
                DEEPEST_NESTING);
  bool negative = false;
  while (peek(parser) == UOVO_TOKEN_MINUS || peek(parser) == UOVO_TOKEN_PLUS)
    negative ^= (parser->at++)->kind == UOVO_TOKEN_MINUS;
  parser->depth++;
  UovoExpr result = parse_power(parser);
  parser->depth--;
  return negative ? uovo_expr_unary(parser->pool, UOVO_OP_NEGATE, result) : result;
}

static UovoExpr parse_product(Parser *parser)
{
  UovoExpr result = parse_signed(parser);
  for (const UovoToken *slash = NULL;;) {
    const UovoToken *sign = parser->at;
    if (accept(parser, UOVO_TOKEN_DIVIDE))
      slash = sign;
    else if (accept(parser, UOVO_TOKEN_TIMES))
      slash = NULL;
    else if (!at_factor(parser))
      return result;
    else if (at_label(parser))
      return FAIL(parser, uovo_range_place((UovoRange){sign, parser->end}),
                  _("If this is the equation's number, remove it. If it is a factor, write * "
                    "before it"));
    else if (slash)
      return FAIL(parser, uovo_range_place((UovoRange){slash - 1, sign + 1}),
                  _("This reads two ways, like 1/2x; write (1/2)*x or 1/(2*x)"));
    result = uovo_expr_binary(parser->pool, slash ? UOVO_OP_DIVIDE : UOVO_OP_MULTIPLY, result,
                              parse_signed(parser));
  }
}

static UovoExpr parse_sum(Parser *parser)
{
  UovoExpr result = parse_product(parser);
  while (peek(parser) == UOVO_TOKEN_PLUS || peek(parser) == UOVO_TOKEN_MINUS) {
    UovoOp op = (parser->at++)->kind == UOVO_TOKEN_PLUS ? UOVO_OP_ADD : UOVO_OP_SUBTRACT;
    result = uovo_expr_binary(parser->pool, op, result, parse_product(parser));
  }
  return result;
}

static UovoExpr compare(UovoPool *pool, UovoTokenKind relation, UovoExpr a, UovoExpr b)
{
  switch (relation) {
  case UOVO_TOKEN_LESS:
    return uovo_expr_binary(pool, UOVO_OP_LESS, a, b);
  case UOVO_TOKEN_LESS_EQUAL:
    return uovo_expr_binary(pool, UOVO_OP_LESS_EQUAL, a, b);
  case UOVO_TOKEN_GREATER:
    return uovo_expr_binary(pool, UOVO_OP_LESS, b, a);
  case UOVO_TOKEN_GREATER_EQUAL:
    return uovo_expr_binary(pool, UOVO_OP_LESS_EQUAL, b, a);
  case UOVO_TOKEN_EQUAL:
    return uovo_expr_binary(pool, UOVO_OP_EQUAL, a, b);
  default:
    return uovo_expr_binary(pool, UOVO_OP_NOT_EQUAL, a, b);
  }
}

/* As on the blackboard, a < t < b means that both hold. */
static UovoExpr parse_comparison(Parser *parser)
{
  UovoExpr left = parse_sum(parser);
  UovoExpr all = UOVO_EXPR_NONE;
  while (peek(parser) >= UOVO_TOKEN_LESS && peek(parser) <= UOVO_TOKEN_NOT_EQUAL) {
    UovoTokenKind relation = (parser->at++)->kind;
    UovoExpr right = parse_sum(parser);
    UovoExpr holds = compare(parser->pool, relation, left, right);
    all = all ? uovo_expr_binary(parser->pool, UOVO_OP_MULTIPLY, all, holds) : holds;
    left = right;
  }
  return all ? all : left;
}

static UovoExpr connect(UovoPool *pool, UovoOp op, UovoExpr a, UovoExpr b)
{
  a = compare(pool, UOVO_TOKEN_NOT_EQUAL, a, UOVO_EXPR_ZERO);
  return uovo_expr_binary(pool, op, a, compare(pool, UOVO_TOKEN_NOT_EQUAL, b, UOVO_EXPR_ZERO));
}

static UovoExpr parse_conjunction(Parser *parser)
{
  UovoExpr result = parse_comparison(parser);
  while (accept(parser, UOVO_TOKEN_AND))
    result = connect(parser->pool, UOVO_OP_MULTIPLY, result, parse_comparison(parser));
  return result;
}

static UovoExpr parse_formula(Parser *parser)
{
  UovoExpr result = parse_conjunction(parser);
  while (accept(parser, UOVO_TOKEN_OR))
    result = connect(parser->pool, UOVO_OP_MAX, result, parse_conjunction(parser));
  return result;
}

bool uovo_refuse_growth(const UovoPool *pool, UovoPlace place, UovoDiagnostic **error)
{
  if (uovo_pool_exhausted(pool))
    uovo_diagnostic_set(error, place,
                        _("The formulas grow too large when their functions are expanded and "
                          "their derivatives taken"));
  return uovo_pool_exhausted(pool);
}

UovoExpr uovo_parse_formula(const UovoScope *scope, UovoRange range, UovoDiagnostic **error)
{
  Parser parser = {.scope = scope, .pool = scope->pool, .at = range.end, .end = range.end};
  UovoExpr result = parse_range(&parser, range);
  if (uovo_refuse_growth(scope->pool, uovo_range_place(range), error))
    result = UOVO_EXPR_NONE;
  if (error && !*error)
    *error = g_steal_pointer(&parser.error);
  uovo_diagnostic_free(parser.error);
  return result;
}

UovoExpr uovo_parse_text(const UovoScope *scope, const char *text, UovoDiagnostic **error)
{
  g_autoptr(UovoTokens) tokens = uovo_tokens_new(text, error);
  if (!tokens)
    return UOVO_EXPR_NONE;
  UovoRange range = {tokens->tokens, tokens->tokens};
  while (range.end->kind != UOVO_TOKEN_END)
    range.end++;
  while (range.end > range.first && range.end[-1].kind <= UOVO_TOKEN_SEMICOLON)
    range.end--;
  if (range.first == range.end) {
    uovo_diagnostic_set(error, range.first->place, _("The formula is empty"));
    return UOVO_EXPR_NONE;
  }
  return uovo_parse_formula(scope, range, error);
}
