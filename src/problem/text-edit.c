/* Changes one value in the user's text. */
#include "problem/problem.h"

#include "problem/statement.h"

static void append_source(GString *result, const char *text, UovoRange range)
{
  if (range.first < range.end)
    g_string_append_len(result, text + range.first->start, range.end[-1].end - range.first->start);
}

/* A chain such as a = b = 1 is written out, so that the other names keep their value. Its
 * slider's range is the first name's, and stays with it. */
static char *replace_value(const char *text, const UovoOutline *outline,
                           const UovoStatement *target, const char *value)
{
  const UovoToken *after = target->right.end;
  const UovoToken *last = after->kind == UOVO_TOKEN_IN ? after + 1 + after[1].span : after - 1;
  GString *result = NULL;
  for (size_t i = 0; i < outline->n_statements; i++) {
    const UovoStatement *statement = &outline->statements[i];
    if (statement->right.first != target->right.first)
      continue;
    bool is_first = !result;
    if (result)
      g_string_append(result, ", ");
    else
      result = g_string_new_len(text, target->chained ? statement->left.first->start
                                                      : target->right.first->start);
    if (target->chained) {
      append_source(result, text, statement->left);
      g_string_append(result, " = ");
    }
    if (statement == target)
      g_string_append(result, value);
    else
      append_source(result, text, statement->right);
    if (is_first)
      g_string_append_len(result, text + after[-1].end, last->end - after[-1].end);
  }
  g_string_append(result, text + last->end);
  return g_string_free(result, FALSE);
}

static char *set_value(const char *text, UovoStatementKind kind, const char *name,
                       const char *value)
{
  g_autoptr(UovoOutline) outline = uovo_outline_new(text, NULL);
  if (!outline)
    return NULL;
  UOVO_FOR_STATEMENTS (statement, outline, kind) {
    const UovoToken *first = statement->name;
    g_autofree char *primed = uovo_name_with_primes(first->text, first->order);
    const UovoToken *after =
        first[1].kind == UOVO_TOKEN_OPEN ? first + 2 + first[1].span : first + 1;
    if (g_str_equal(primed, name) && after == statement->left.end &&
        statement->right.first < statement->right.end)
      return replace_value(text, outline, statement, value);
  }
  return NULL;
}

char *uovo_text_set_parameter(const char *text, const char *name, const char *value)
{
  /* A value such as pi/4 makes the name a constant, which must still be open to change. */
  char *result = set_value(text, UOVO_STATEMENT_PARAMETER, name, value);
  return result ? result : set_value(text, UOVO_STATEMENT_QUANTITY, name, value);
}

char *uovo_text_set_initial_value(const char *text, const char *state, const char *value)
{
  return set_value(text, UOVO_STATEMENT_CONDITION, state, value);
}
