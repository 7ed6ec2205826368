#include "config.h"

#include "problem/statement.h"

#include "expr/builtin.h"
#include "problem/split.h"

#include <glib/gi18n-lib.h>

/* Sets of names, which the lexer has made unique pointers. */
typedef struct {
  UovoOutline *outline;
  GHashTable *assigned;  /* a = ... */
  GHashTable *leading;   /* a' ... at the start of a statement */
  GHashTable *functions; /* surely so, though they may have primes */
  GHashTable *primed;
} Names;

#define FOR_UNSORTED(statement, outline)                                                           \
  for (UovoStatement * (statement) = (outline)->statements;                                        \
       (statement) < (outline)->statements + (outline)->n_statements; (statement)++)               \
    if ((statement)->kind == UOVO_STATEMENT_CONDITION)

static bool is_in(GHashTable *set, const UovoToken *token)
{
  return token->kind == UOVO_TOKEN_NAME && g_hash_table_contains(set, token->text);
}

static void put_in(GHashTable *set, const UovoToken *token)
{
  g_hash_table_add(set, (gpointer)token->text);
}

UovoRange uovo_statement_tokens(const UovoStatement *statement)
{
  bool apart = statement->chained || statement->left.end + 1 != statement->right.first;
  return apart ? statement->left : (UovoRange){statement->left.first, statement->right.end};
}

static bool is_assignment(const UovoStatement *statement)
{
  const UovoToken *name = statement->name;
  return name->kind == UOVO_TOKEN_NAME && name->order == 0 && name + 1 == statement->left.end;
}

/* Whether the left side is a name with a list of names in brackets. */
static bool has_function_head(const UovoStatement *statement)
{
  const UovoToken *name = statement->name;
  if (name->kind != UOVO_TOKEN_NAME || name->order > 0 || !uovo_token_opens(name + 1, '(') ||
      name + 2 + name[1].span != statement->left.end || name[1].span % 2)
    return false;
  for (unsigned i = 1; i < name[1].span; i++) {
    if (name[1 + i].kind != (i % 2 ? UOVO_TOKEN_NAME : UOVO_TOKEN_COMMA))
      return false;
  }
  return true;
}

static bool mentions(UovoRange range, const char *text)
{
  for (const UovoToken *t = range.first; t < range.end; t++) {
    if (t->text == text)
      return true;
  }
  return false;
}

static bool is_constant(const Names *names, const UovoToken *token)
{
  double value;
  return is_in(names->assigned, token) || uovo_builtin_constant(token->text, &value);
}

/* V(q) = q^4 makes V'(q) a function's derivative, but y(a) = 1 is a condition on a state. */
static bool is_surely_function(const Names *names, const UovoStatement *statement)
{
  const UovoToken *argument = statement->name + 2;
  return has_function_head(statement) && !is_in(names->leading, statement->name) &&
         !is_constant(names, argument) && mentions(statement->right, argument->text) &&
         !mentions(statement->right, statement->name->text);
}

static void collect_names(Names *names)
{
  FOR_UNSORTED (statement, names->outline) {
    if (is_assignment(statement))
      put_in(names->assigned, statement->name);
    if (statement->name->order > 0)
      put_in(names->leading, statement->name);
  }
  FOR_UNSORTED (statement, names->outline) {
    if (is_surely_function(names, statement))
      put_in(names->functions, statement->name);
  }
  FOR_UNSORTED (statement, names->outline) {
    UovoRange range = uovo_statement_tokens(statement);
    for (const UovoToken *t = range.first; t < range.end; t++) {
      /* The a' of `b = a'` counts too, as `b` may turn out to be a state. */
      if (t->order > 0 && !is_in(names->functions, t))
        put_in(names->primed, t);
    }
  }
}

/* The x of the first y'(x), or the n of the first y[n + 1]. */
static const char *guess_variable(const Names *names)
{
  const UovoToken *sequence = names->outline->sequence;
  for (const UovoToken *t = names->outline->tokens->tokens; t->kind != UOVO_TOKEN_END; t++) {
    bool indexed = sequence && t->text == sequence->text && uovo_token_opens(t + 1, '[');
    bool derivative = t->order > 0 && is_in(names->primed, t);
    if ((indexed || (derivative && uovo_token_opens(t + 1, '(') && t[1].span == 2)) &&
        t[2].kind == UOVO_TOKEN_NAME && !is_constant(names, t + 2) && !is_in(names->primed, t + 2))
      return t[2].text;
    if (derivative && t[1].kind != UOVO_TOKEN_OPEN)
      break;
  }
  return g_string_chunk_insert_const(names->outline->tokens->texts, sequence ? "n" : "t");
}

/* MATLAB's tspan and SciPy's t_span are the interval of t. */
static const char *name_of_variable(const UovoOutline *outline, const char *name)
{
  if (!g_ascii_isalpha(name[0]) ||
      !(g_str_equal(name + 1, "span") || g_str_equal(name + 1, "_span")))
    return name;
  return g_string_chunk_insert_const(outline->tokens->texts, (const char[]){name[0], '\0'});
}

static bool find_variable(Names *names, UovoDiagnostic **error)
{
  UovoOutline *outline = names->outline;
  for (size_t i = 0; i < outline->n_statements; i++) {
    UovoStatement *statement = &outline->statements[i];
    if (statement->kind != UOVO_STATEMENT_INTERVAL)
      continue;
    if (is_in(names->assigned, statement->name)) {
      statement->kind = UOVO_STATEMENT_SLIDER;
    } else if (outline->variable) {
      uovo_diagnostic_set(error, statement->place,
                          _("The interval of “%s” is already given. For a slider, write "
                            "a = 1 in [0, 2]"),
                          outline->variable);
      return false;
    } else {
      outline->variable = name_of_variable(outline, statement->name->text);
    }
  }
  for (const UovoToken *t = outline->tokens->tokens; t->kind != UOVO_TOKEN_END; t++) {
    if (!outline->variable)
      outline->variable = t->variable;
    if (t->variable && t->variable != outline->variable && !is_in(names->functions, t)) {
      uovo_diagnostic_set(error, t->place,
                          _("This is a derivative by “%s”, but the independent variable is “%s”"),
                          t->variable, outline->variable);
      return false;
    }
  }
  if (!outline->variable)
    outline->variable = guess_variable(names);
  return true;
}

/* y'(0) is taken at a point; y'(t) and y'(1 - y) are not. */
static bool is_at_point(const Names *names, const UovoToken *name)
{
  if (!uovo_token_opens(name + 1, '('))
    return false;
  UovoRange inside = uovo_token_inside(name + 1);
  for (const UovoToken *t = inside.first; t < inside.end; t++) {
    if (t->text == names->outline->variable || is_in(names->primed, t))
      return false;
  }
  return true;
}

static bool is_equation(const Names *names, const UovoStatement *statement)
{
  if ((is_assignment(statement) || has_function_head(statement)) &&
      !is_in(names->primed, statement->name))
    return false;
  UovoRange range = uovo_statement_tokens(statement);
  bool found = false;
  for (const UovoToken *t = range.first; t < range.end; t++) {
    if (t->order > 0 && is_in(names->primed, t) && !is_at_point(names, t)) {
      put_in(names->outline->states, t);
      found = true;
    }
  }
  return found;
}

static void find_sequence(const Names *names)
{
  FOR_UNSORTED (statement, names->outline) {
    for (const UovoToken *t = statement->left.first; t < statement->left.end; t++) {
      if (t->kind == UOVO_TOKEN_NAME && uovo_token_opens(t + 1, '[') && !is_constant(names, t)) {
        names->outline->sequence = t;
        put_in(names->outline->states, t);
        return;
      }
    }
  }
}

static void find_hamiltonian(UovoOutline *outline)
{
  FOR_UNSORTED (statement, outline) {
    if (!uovo_token_is(statement->name, "H") || !has_function_head(statement))
      continue;
    outline->hamiltonian = statement;
    UovoRange arguments = uovo_token_inside(statement->name + 1);
    for (const UovoToken *t = arguments.first; t < arguments.end; t += 2) {
      if (t->text != outline->variable)
        put_in(outline->states, t);
    }
    return;
  }
}

static bool has_names(UovoRange range)
{
  for (const UovoToken *t = range.first; t < range.end; t++) {
    if (t->kind == UOVO_TOKEN_NAME)
      return true;
  }
  return false;
}

static void sort_definitions(UovoOutline *outline)
{
  g_autoptr(GHashTable) ranged = g_hash_table_new(NULL, NULL);
  UOVO_FOR_STATEMENTS (statement, outline, UOVO_STATEMENT_SLIDER)
    put_in(ranged, statement->name);
  FOR_UNSORTED (statement, outline) {
    if (is_in(outline->states, statement->name))
      continue;
    if (has_function_head(statement))
      statement->kind = UOVO_STATEMENT_FUNCTION;
    else if (is_assignment(statement))
      statement->kind = is_in(ranged, statement->name) || !has_names(statement->right)
                            ? UOVO_STATEMENT_PARAMETER
                            : UOVO_STATEMENT_QUANTITY;
  }
}

/* `period = 2*pi` is the period, unless formulas use the name. */
static void find_assigned_period(UovoOutline *outline)
{
  size_t uses = 0;
  for (const UovoToken *t = outline->tokens->tokens; t->kind != UOVO_TOKEN_END; t++)
    uses += uovo_token_is(t, "period");
  FOR_UNSORTED (statement, outline) {
    if (uses == 1 && is_assignment(statement) && uovo_token_is(statement->name, "period"))
      statement->kind = UOVO_STATEMENT_PERIOD;
  }
}

UovoOutline *uovo_outline_new(const char *text, UovoDiagnostic **error)
{
  g_autoptr(UovoOutline) outline = g_new0(UovoOutline, 1);
  outline->states = g_hash_table_new(NULL, NULL);
  outline->tokens = uovo_tokens_new(text, error);
  GArray *list = outline->tokens ? uovo_split_statements(outline->tokens, error) : NULL;
  if (!list)
    return NULL;
  outline->n_statements = list->len;
  g_array_set_size(list, list->len + 1); /* so that the pointer is never NULL */
  outline->statements = (UovoStatement *)(void *)g_array_free(list, FALSE);
  find_assigned_period(outline);

  g_autoptr(GHashTable) assigned = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) leading = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) functions = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) primed = g_hash_table_new(NULL, NULL);
  Names names = {outline, assigned, leading, functions, primed};
  collect_names(&names);
  if (g_hash_table_size(primed) == 0)
    find_sequence(&names);
  if (!find_variable(&names, error))
    return NULL;
  FOR_UNSORTED (statement, outline) {
    if (is_equation(&names, statement))
      statement->kind = UOVO_STATEMENT_EQUATION;
  }
  if (g_hash_table_size(outline->states) == 0)
    find_hamiltonian(outline);
  sort_definitions(outline);
  return g_steal_pointer(&outline);
}

void uovo_outline_free(UovoOutline *outline)
{
  if (!outline)
    return;
  uovo_tokens_free(outline->tokens);
  g_free(outline->statements);
  g_hash_table_unref(outline->states);
  g_free(outline);
}

const UovoStatement *uovo_outline_next(const UovoOutline *outline, UovoStatementKind kind,
                                       const UovoStatement *previous)
{
  const UovoStatement *end = outline->statements + outline->n_statements;
  for (const UovoStatement *s = previous ? previous + 1 : outline->statements; s < end; s++) {
    if (s->kind == kind)
      return s;
  }
  return NULL;
}

size_t uovo_outline_count(const UovoOutline *outline, UovoStatementKind kind)
{
  size_t count = 0;
  UOVO_FOR_STATEMENTS (statement, outline, kind)
    count++;
  return count;
}

UovoRange uovo_statement_arguments(const UovoStatement *statement)
{
  bool may_have =
      statement->kind == UOVO_STATEMENT_FUNCTION || statement->kind == UOVO_STATEMENT_INVARIANT;
  return may_have && has_function_head(statement) ? uovo_token_inside(statement->name + 1)
                                                  : (UovoRange){0};
}
