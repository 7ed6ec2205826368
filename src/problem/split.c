#include "config.h"

#include "problem/split.h"

#include <glib/gi18n-lib.h>

/* The value of a chain a = b = … is read once for each name. */
enum {
  MOST_SHARED_TOKENS = 10000
};

static const struct {
  const char *word;
  UovoStatementKind kind;
} keywords[] = {
    {"invariant", UOVO_STATEMENT_INVARIANT},
    {"exact", UOVO_STATEMENT_EXACT},
    {"guess", UOVO_STATEMENT_GUESS},
    {"period", UOVO_STATEMENT_PERIOD},
};

static bool has(UovoRange range, UovoTokenKind kind)
{
  return uovo_range_find(range, kind) < range.end;
}

/* Python and MATLAB's symbolic equations are written with ==. */
static const UovoToken *find_equals(UovoRange range)
{
  const UovoToken *sign = uovo_range_find(range, UOVO_TOKEN_ASSIGN);
  return sign < range.end ? sign : uovo_range_find(range, UOVO_TOKEN_EQUAL);
}

/* Finds the two ends in [a, b], [a; b] or MATLAB's [0 10]. */
static bool find_ends(UovoRange range, UovoRange *left, UovoRange *right)
{
  const UovoToken *open = range.first;
  if (open >= range.end || open->kind != UOVO_TOKEN_OPEN || open + open->span + 1 != range.end)
    return false;
  UovoRange inside = uovo_token_inside(open);
  const UovoToken *mark = uovo_range_find(inside, UOVO_TOKEN_SEMICOLON);
  if (mark == inside.end)
    mark = uovo_range_find(inside, UOVO_TOKEN_COMMA);
  if (mark < inside.end) {
    *left = (UovoRange){inside.first, mark};
    *right = (UovoRange){mark + 1, inside.end};
    return true;
  }
  const UovoToken *start = inside.first + (inside.first->kind == UOVO_TOKEN_MINUS);
  *left = (UovoRange){inside.first, start + 1};
  *right = (UovoRange){start + 1, inside.end};
  return start->kind == UOVO_TOKEN_NUMBER && start[1].spaced &&
         (start[1].kind == UOVO_TOKEN_NUMBER ||
          (start[1].kind == UOVO_TOKEN_NAME && start->number == 0));
}

static bool add_bounds(GArray *list, UovoStatementKind kind, const UovoToken *name, UovoRange range,
                       UovoDiagnostic **error)
{
  UovoStatement statement = {
      .kind = kind, .place = uovo_range_place((UovoRange){name, range.end}), .name = name};
  if (find_ends(range, &statement.left, &statement.right)) {
    g_array_append_val(list, statement);
    return true;
  }
  uovo_diagnostic_set(error, uovo_range_place((UovoRange){range.first - 1, range.end}),
                      _("Give both ends in brackets, as in %s in [0, 10]"), name->text);
  return false;
}

/* Reads 0 <= t <= 10. */
static bool add_inequalities(GArray *list, UovoRange range)
{
  for (const UovoToken *t = range.first; t + 3 < range.end; t += t->span + 1) {
    if (t > range.first && uovo_token_starts_bounds(t)) {
      UovoStatement statement = {UOVO_STATEMENT_INTERVAL, uovo_range_place(range), t + 1,
                                 {range.first, t},        {t + 3, range.end},      false};
      g_array_append_val(list, statement);
      return true;
    }
  }
  return false;
}

static bool refuse_without_equals(UovoRange range, UovoDiagnostic **error)
{
  const char *const words[] = {"period", NULL};
  const char *meant = uovo_closest_word(range.first->text, words);
  if (meant && !g_str_equal(meant, range.first->text))
    uovo_diagnostic_set(error, range.first->place, _("“%s” is not a keyword. Did you mean “%s”?"),
                        range.first->text, meant);
  else
    uovo_diagnostic_set(error, uovo_range_place(range), _("This statement has no = sign"));
  return false;
}

/* Whether @range is x or x(...). */
static bool is_single_term(UovoRange range)
{
  const UovoToken *t = range.first;
  return t < range.end && t->kind == UOVO_TOKEN_NAME &&
         (t + 1 == range.end || (t[1].kind == UOVO_TOKEN_OPEN && t + 2 + t[1].span == range.end));
}

/* x(0) = y(0) = 1 gives a statement for each left side. */
static bool add_sides(GArray *list, UovoStatement statement, UovoRange range,
                      UovoDiagnostic **error)
{
  guint first = list->len;
  for (const UovoToken *sign = find_equals(range); sign < range.end;
       sign = uovo_range_find(range, UOVO_TOKEN_ASSIGN)) {
    statement.name = range.first;
    statement.left = (UovoRange){range.first, sign};
    if (sign == range.first) {
      uovo_diagnostic_set(error, sign->place, _("Something is missing before the = sign"));
      return false;
    }
    if (list->len > first && !is_single_term(statement.left)) {
      uovo_diagnostic_set(error, sign->place,
                          _("This is a second = sign. Give each statement its own line, or "
                            "write == to compare"));
      return false;
    }
    g_array_append_val(list, statement);
    range.first = sign + 1;
  }
  if ((gint64)(list->len - first - 1) * (range.end - range.first) > MOST_SHARED_TOKENS) {
    uovo_diagnostic_set(error, statement.place,
                        _("Too many names share this value; give it a name of its own"));
    return false;
  }
  for (guint i = first; i < list->len; i++) {
    g_array_index(list, UovoStatement, i).right = range;
    g_array_index(list, UovoStatement, i).chained = list->len > first + 1;
  }
  return true;
}

static UovoStatementKind read_keyword(UovoRange *range)
{
  const UovoToken *t = range->first;
  for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
    bool is_period = keywords[i].kind == UOVO_STATEMENT_PERIOD;
    if (t->order == 0 && g_ascii_strcasecmp(t->text, keywords[i].word) == 0 &&
        (is_period ? !has(*range, UOVO_TOKEN_ASSIGN) && !has(*range, UOVO_TOKEN_IN)
                   : t + 1 < range->end && t[1].kind == UOVO_TOKEN_NAME)) {
      range->first++;
      return keywords[i].kind;
    }
  }
  return UOVO_STATEMENT_CONDITION;
}

static bool is_assigned_pair(const UovoToken *name, UovoRange range)
{
  UovoRange ends[2];
  return find_ends((UovoRange){name + 2, range.end}, &ends[0], &ends[1]) &&
         (uovo_token_opens(name + 2, '[') || g_str_has_suffix(name->text, "span"));
}

/* t = [0, 1] is an interval, but y0 = [0, 1] is a program's initial vector. */
static bool add_assigned_pair(GArray *list, const UovoToken *name, UovoRange range,
                              UovoDiagnostic **error)
{
  if (g_utf8_strlen(name->text, -1) == 1 || g_str_has_suffix(name->text, "span"))
    return add_bounds(list, UOVO_STATEMENT_INTERVAL, name, (UovoRange){name + 2, range.end}, error);
  uovo_diagnostic_set(error, uovo_range_place(range),
                      _("There are no vectors; give each component its own name"));
  return false;
}

static bool add_statement(GArray *list, UovoRange range, UovoDiagnostic **error)
{
  UovoStatement statement = {.place = uovo_range_place(range), .name = range.first};
  statement.kind = read_keyword(&range);
  if (statement.kind == UOVO_STATEMENT_PERIOD) {
    statement.right = range;
    g_array_append_val(list, statement);
    return true;
  }
  const UovoToken *name = range.first;
  const UovoToken *in = uovo_range_find(range, UOVO_TOKEN_IN);
  bool named = name->kind == UOVO_TOKEN_NAME && name->order == 0 && name + 1 < range.end &&
               statement.kind == UOVO_STATEMENT_CONDITION;
  bool assigned = named && name[1].kind == UOVO_TOKEN_ASSIGN;
  if (named && in == name + 1)
    return add_bounds(list, UOVO_STATEMENT_INTERVAL, name, (UovoRange){in + 1, range.end}, error);
  if (assigned && in < range.end)
    return add_sides(list, statement, (UovoRange){name, in}, error) &&
           add_bounds(list, UOVO_STATEMENT_SLIDER, name, (UovoRange){in + 1, range.end}, error);
  if (assigned && is_assigned_pair(name, range))
    return add_assigned_pair(list, name, range, error);
  if (find_equals(range) < range.end)
    return add_sides(list, statement, range, error);
  return add_inequalities(list, range) || refuse_without_equals(range, error);
}

static bool is_joining_word(const UovoToken *token)
{
  return token->kind == UOVO_TOKEN_AND || uovo_token_is(token, "with") ||
         uovo_token_is(token, "for");
}

/* Whether the tokens after a comma or a joining word are a statement of their own. */
static bool starts_statement(const UovoToken *token)
{
  bool may_be_interval = token[-1].kind == UOVO_TOKEN_NAME;
  if (token->kind == UOVO_TOKEN_ASSIGN || token->kind == UOVO_TOKEN_IN)
    return false;
  for (; token->kind > UOVO_TOKEN_COMMA && !is_joining_word(token); token += token->span + 1) {
    if (token->kind == UOVO_TOKEN_ASSIGN || token->kind == UOVO_TOKEN_IN ||
        (may_be_interval && uovo_token_starts_bounds(token)))
      return true;
  }
  return false;
}

static UovoRange without_brackets(UovoRange range)
{
  bool wrapped = range.first < range.end && range.first->kind == UOVO_TOKEN_OPEN &&
                 range.first->primes == 0 && range.first + range.first->span + 1 == range.end;
  return wrapped ? uovo_token_inside(range.first) : range;
}

/* Reads a, b = 1, 2 or (x(0), y(0)) = (1, 0), which is all of the line from @first on. Returns the
 * token after it, or NULL if it is something else. */
static const UovoToken *add_lists(GArray *list, const UovoToken *first)
{
  UovoRange line = {first, first};
  while (line.end->kind > UOVO_TOKEN_SEMICOLON)
    line.end += line.end->span + 1;
  const UovoToken *sign = uovo_range_find(line, UOVO_TOKEN_ASSIGN);
  if (sign == line.end)
    return NULL;
  UovoRange names = without_brackets((UovoRange){first, sign});
  UovoRange values = without_brackets((UovoRange){sign + 1, line.end});
  if (!has(names, UOVO_TOKEN_COMMA) || has(values, UOVO_TOKEN_ASSIGN))
    return NULL;
  guint before = list->len;
  while (names.first <= names.end && values.first <= values.end) {
    UovoStatement statement = {.kind = UOVO_STATEMENT_CONDITION,
                               .name = names.first,
                               .left = {names.first, uovo_range_find(names, UOVO_TOKEN_COMMA)},
                               .right = {values.first, uovo_range_find(values, UOVO_TOKEN_COMMA)}};
    if (!is_single_term(statement.left))
      break;
    statement.place = uovo_range_place(statement.left);
    g_array_append_val(list, statement);
    names.first = statement.left.end + 1;
    values.first = statement.right.end + 1;
  }
  if (names.first > names.end && values.first > values.end)
    return line.end;
  g_array_set_size(list, before);
  return NULL;
}

GArray *uovo_split_statements(const UovoTokens *tokens, UovoDiagnostic **error)
{
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(UovoStatement));
  const UovoToken *first = tokens->tokens;
  for (const UovoToken *t = first;; t += t->span + 1) {
    bool starts_line = t == tokens->tokens || (t == first && t[-1].kind < UOVO_TOKEN_COMMA);
    const UovoToken *after_lists = starts_line ? add_lists(list, t) : NULL;
    if (after_lists)
      first = t = after_lists;
    if (t->kind > UOVO_TOKEN_COMMA && !(is_joining_word(t) && starts_statement(t + 1)))
      continue;
    if (t > first && t->kind == UOVO_TOKEN_COMMA && !starts_statement(t + 1) &&
        uovo_token_refuse_decimal_comma(t, error))
      return NULL;
    if (t > first && !add_statement(list, (UovoRange){first, t}, error))
      return NULL;
    if (t->kind == UOVO_TOKEN_END)
      return g_steal_pointer(&list);
    first = t + 1;
  }
}
