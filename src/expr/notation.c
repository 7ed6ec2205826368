#include "expr/notation.h"

#include <math.h>
#include <string.h>

static bool is_plain_name(const UovoToken *token)
{
  return token->kind == UOVO_TOKEN_NAME && token->order == 0;
}

static bool is_name_in_brackets(const UovoToken *open)
{
  return uovo_token_opens(open, '(') && is_plain_name(open + 1) && open[2].kind == UOVO_TOKEN_CLOSE;
}

static bool starts_name(const char *text)
{
  return *text == '_' || g_unichar_isalpha(g_utf8_get_char(text));
}

/* Makes @result stand for all of @range, and returns the last token of that. */
static const UovoToken *make_derivative(GStringChunk *texts, const char *name, const char *variable,
                                        unsigned order, UovoRange range, UovoToken *result)
{
  if (!starts_name(name) || (variable && !starts_name(variable)) || order == 0)
    return NULL;
  result->text = g_string_chunk_insert_const(texts, name);
  result->variable = variable ? g_string_chunk_insert_const(texts, variable) : NULL;
  result->order = order;
  result->place = uovo_range_place(range);
  result->end = range.end[-1].end;
  return range.end - 1;
}

/* 0 unless @token is a number that can be an order. */
static unsigned order_of(const UovoToken *token)
{
  bool fits = token->kind == UOVO_TOKEN_NUMBER && token->number <= UOVO_HIGHEST_ORDER &&
              token->number == floor(token->number);
  return fits ? (unsigned)token->number : 0;
}

/* Reads the 2 of d^2x, d²x or dt^2, and moves @token past it. */
static unsigned read_order(const UovoToken **token)
{
  const UovoToken *t = *token;
  if (t->kind != UOVO_TOKEN_POWER)
    return 1;
  bool bracket = t[1].kind == UOVO_TOKEN_OPEN;
  const UovoToken *number = t + 1 + bracket;
  if (!order_of(number) || (bracket && number[1].kind != UOVO_TOKEN_CLOSE))
    return 0;
  *token = number + 1 + bracket;
  return order_of(number);
}

/* Reads dx/dt, dx(t)/dt, d^2x/dt^2, d2x/dt2, d/dt x or d/dt(x) into @result. Returns its last
 * token. */
static const UovoToken *read_leibniz(GStringChunk *texts, const UovoToken *first, UovoToken *result)
{
  const UovoToken *t = first + 1;
  const char *name = first->text + 1;
  bool digit = g_ascii_isdigit(*name);
  unsigned order = digit ? (unsigned)(*name++ - '0') : *name ? 1 : read_order(&t);
  if (!*name && t->kind == UOVO_TOKEN_NAME && t->order == 0)
    name = (t++)->text;
  if (is_name_in_brackets(t)) {
    name = *name ? name : t[1].text;
    t += 3;
  }
  if (t->kind != UOVO_TOKEN_DIVIDE || t[1].kind != UOVO_TOKEN_NAME || t[1].text[0] != 'd' ||
      t[1].order > 0 || order == 0)
    return NULL;
  g_autofree char *variable = g_strdup(t[1].text + 1);
  t += 2;
  size_t length = strlen(variable);
  if (digit && length > 1 && variable[length - 1] == first->text[1])
    variable[length - 1] = '\0';
  else if (read_order(&t) != order)
    return NULL;
  if (!*name) {
    bool bracket = t->kind == UOVO_TOKEN_OPEN;
    if (t[bracket].kind != UOVO_TOKEN_NAME || t[bracket].order > 0 ||
        (bracket && t[2].kind != UOVO_TOKEN_CLOSE))
      return NULL;
    name = t[bracket].text;
    t += bracket ? 3 : 1;
  }
  return make_derivative(texts, name, variable, order, (UovoRange){first, t}, result);
}

/* Reads the d/dx of d/dx(x*y'), and makes @result the bracket, with a prime. */
static const UovoToken *read_operator(GStringChunk *texts, const UovoToken *first,
                                      UovoToken *result)
{
  if (!uovo_token_is(first, "d") || first[1].kind != UOVO_TOKEN_DIVIDE ||
      !is_plain_name(first + 2) || first[2].text[0] != 'd' || !starts_name(first[2].text + 1) ||
      first[3].kind != UOVO_TOKEN_OPEN)
    return NULL;
  *result = first[3];
  result->primes = 1;
  result->variable = g_string_chunk_insert_const(texts, first[2].text + 1);
  result->place = uovo_range_place((UovoRange){first, first + 4});
  result->start = first->start;
  return first + 3;
}

/* Reads diff(y), diff(y, t), diff(y(t), t, 2) and the like, from MATLAB, Maple and SymPy. */
static const UovoToken *read_diff(GStringChunk *texts, const UovoToken *first, UovoToken *result)
{
  if (!uovo_token_is(first, "diff") || !uovo_token_opens(first + 1, '(') ||
      !is_plain_name(first + 2))
    return NULL;
  const UovoToken *t = first + 3;
  const char *variable = NULL;
  if (is_name_in_brackets(t)) {
    variable = t[1].text;
    t += 3;
  }
  if (t->kind == UOVO_TOKEN_COMMA && is_plain_name(t + 1)) {
    variable = t[1].text;
    t += 2;
  }
  unsigned order = 1;
  if (t->kind == UOVO_TOKEN_COMMA && t[1].kind == UOVO_TOKEN_NUMBER) {
    order = order_of(t + 1);
    t += 2;
  }
  if (t->kind != UOVO_TOKEN_CLOSE)
    return NULL;
  return make_derivative(texts, first[2].text, variable, order, (UovoRange){first, t + 1}, result);
}

/* The names that are states, or are defined as quantities, functions or their arguments. */
static GHashTable *find_defined(const UovoToken *tokens)
{
  GHashTable *defined = g_hash_table_new(NULL, NULL);
  for (const UovoToken *t = tokens; t->kind != UOVO_TOKEN_END; t++) {
    if (t->kind != UOVO_TOKEN_NAME)
      continue;
    bool starts = t == tokens || t[-1].kind <= UOVO_TOKEN_COMMA;
    const UovoToken *after = t + 1;
    if (starts && uovo_token_opens(after, '(')) {
      while (is_plain_name(after + 1) && after[2].kind == UOVO_TOKEN_COMMA)
        after += 2;
      if (is_plain_name(after + 1) && after[2].kind == UOVO_TOKEN_CLOSE &&
          !uovo_token_is(t, "diff"))
        after += 3;
    }
    bool argument = t > tokens && (starts || t[-1].kind == UOVO_TOKEN_OPEN) &&
                    (t[1].kind == UOVO_TOKEN_COMMA || t[1].kind == UOVO_TOKEN_CLOSE);
    if (t->order > 0 || argument || (starts && after->kind == UOVO_TOKEN_ASSIGN))
      g_hash_table_add(defined, (gpointer)t->text);
  }
  return defined;
}

/* Reads the dxdt, dx_dt, xdot or x_dot of a program, where x is one of @conditioned. */
static void read_identifier(GStringChunk *texts, GHashTable *conditioned, UovoToken *token)
{
  const char *text = token->text;
  size_t length = strlen(text);
  if (length < 4)
    return;
  bool dot = g_str_has_suffix(text, "dot");
  if (!dot && (text[0] != 'd' || text[length - 2] != 'd'))
    return;
  g_autofree char *name = g_strndup(text + !dot, length - 3);
  if (length > 4 && name[length - 4] == '_')
    name[length - 4] = '\0';
  if (g_hash_table_contains(conditioned, name))
    make_derivative(texts, name, dot ? NULL : text + length - 1, 1, (UovoRange){token, token + 1},
                    token);
}

/* Such names are derivatives only in a text that has no others. */
static void read_identifiers(UovoTokens *tokens)
{
  g_autoptr(GHashTable) conditioned = g_hash_table_new(g_str_hash, g_str_equal);
  for (const UovoToken *t = tokens->tokens; t->kind != UOVO_TOKEN_END; t++) {
    if (t->order > 0 || (uovo_token_is(t, "H") && uovo_token_opens(t + 1, '(')))
      return;
    if (is_plain_name(t) && uovo_token_opens(t + 1, '('))
      g_hash_table_add(conditioned, (gpointer)t->text);
  }
  for (UovoToken *t = tokens->tokens; t->kind != UOVO_TOKEN_END; t++) {
    if (is_plain_name(t))
      read_identifier(tokens->texts, conditioned, t);
  }
}

/* A problem with a constant d may still have d²x/dt², and d/dt x on the left of an equation. */
static bool may_be_derivative(const UovoToken *token, GHashTable *defined, bool after_equals)
{
  if (!is_plain_name(token) || token->text[0] != 'd')
    return false;
  bool quotient = token[1].kind == UOVO_TOKEN_DIVIDE || token[1].kind == UOVO_TOKEN_OPEN;
  return !g_hash_table_contains(defined, token->text) ||
         (!token->text[1] && !(after_equals && quotient));
}

void uovo_tokens_merge_derivatives(UovoTokens *tokens)
{
  g_autoptr(GHashTable) defined = find_defined(tokens->tokens);
  UovoToken *out = tokens->tokens;
  bool after_equals = false;
  for (const UovoToken *in = out;; in++) {
    UovoToken token = *in;
    after_equals =
        token.kind == UOVO_TOKEN_ASSIGN || (after_equals && token.kind > UOVO_TOKEN_COMMA);
    if (may_be_derivative(in, defined, after_equals)) {
      const UovoToken *last = read_leibniz(tokens->texts, in, &token);
      last = last ? last : read_diff(tokens->texts, in, &token);
      last = last ? last : read_operator(tokens->texts, in, &token);
      in = last ? last : in;
    }
    if (token.kind == UOVO_TOKEN_OPEN && token.variable && out > tokens->tokens &&
        uovo_token_ends_value(out - 1)) {
      *out++ = (UovoToken){.kind = UOVO_TOKEN_TIMES,
                           .text = "*",
                           .place = token.place,
                           .start = token.start,
                           .end = token.start};
    }
    *out++ = token;
    if (token.kind == UOVO_TOKEN_END)
      break;
  }
  read_identifiers(tokens);
}
