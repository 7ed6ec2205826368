#include "config.h"

#include "expr/lexer.h"

#include "expr/characters.h"
#include "expr/notation.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_BYTES = 4 << 20,
  LONGEST_NAME = 200,
  FIRST_TOKENS = 4096,
};

typedef struct {
  const UovoCharacter *at;
  UovoToken *tokens; /* not a GArray, whose every append is a call */
  size_t n_tokens;
  size_t capacity;
  GStringChunk *texts;
  GString *scratch;
  bool spaced;
  UovoDiagnostic **error;
} Lexer;

/* The commonest come first, but longer spellings come before their beginnings. */
static const struct {
  const char *text;
  UovoTokenKind kind;
} symbols[] = {
    {"(", UOVO_TOKEN_OPEN},
    {")", UOVO_TOKEN_CLOSE},
    {"-", UOVO_TOKEN_MINUS},
    {"+", UOVO_TOKEN_PLUS},
    {"**", UOVO_TOKEN_POWER},
    {"*", UOVO_TOKEN_TIMES},
    {"^", UOVO_TOKEN_POWER},
    {"/", UOVO_TOKEN_DIVIDE},
    {"\n", UOVO_TOKEN_NEWLINE},
    {"==", UOVO_TOKEN_EQUAL},
    {"=", UOVO_TOKEN_ASSIGN},
    {",", UOVO_TOKEN_COMMA},
    {"[", UOVO_TOKEN_OPEN},
    {"]", UOVO_TOKEN_CLOSE},
    {".^", UOVO_TOKEN_POWER},
    {".*", UOVO_TOKEN_TIMES},
    {"./", UOVO_TOKEN_DIVIDE},
    {"<=", UOVO_TOKEN_LESS_EQUAL},
    {">=", UOVO_TOKEN_GREATER_EQUAL},
    {"<", UOVO_TOKEN_LESS},
    {">", UOVO_TOKEN_GREATER},
    {"!=", UOVO_TOKEN_NOT_EQUAL},
    {"~=", UOVO_TOKEN_NOT_EQUAL},
    {":=", UOVO_TOKEN_ASSIGN},
    {"&&", UOVO_TOKEN_AND},
    {"||", UOVO_TOKEN_OR},
    {"&", UOVO_TOKEN_AND},
    {"|", UOVO_TOKEN_BAR},
    {"{", UOVO_TOKEN_OPEN},
    {"}", UOVO_TOKEN_CLOSE},
    {";", UOVO_TOKEN_SEMICOLON},
};

static bool is_digit(gunichar code)
{
  return code >= '0' && code <= '9';
}

static bool is_letter(gunichar code)
{
  return code == '_' || (code < 0x80 ? g_ascii_isalpha(code) : g_unichar_isalpha(code));
}

static bool looking_at(const Lexer *lexer, const char *text)
{
  for (size_t i = 0; text[i]; i++) {
    if (lexer->at[i].code != (gunichar)text[i])
      return false;
  }
  return true;
}

static bool skip(Lexer *lexer, const char *text)
{
  bool found = looking_at(lexer, text);
  if (found)
    lexer->at += strlen(text);
  return found;
}

static UovoPlace place_of(const UovoCharacter *first, const UovoCharacter *last)
{
  return (UovoPlace){first->line, first->column, last->line, last->column + 1};
}

static UovoToken *last_token(const Lexer *lexer)
{
  return lexer->n_tokens > 0 ? &lexer->tokens[lexer->n_tokens - 1] : NULL;
}

/* Adds a token for the characters from @first to the present one. @text outlives the tokens. */
static UovoToken *add(Lexer *lexer, UovoTokenKind kind, const UovoCharacter *first,
                      const char *text)
{
  const UovoCharacter *last = lexer->at > first ? lexer->at - 1 : first;
  if (lexer->n_tokens == lexer->capacity) {
    lexer->capacity *= 2;
    lexer->tokens = g_renew(UovoToken, lexer->tokens, lexer->capacity);
  }
  lexer->tokens[lexer->n_tokens++] = (UovoToken){.kind = kind,
                                                 .spaced = lexer->spaced,
                                                 .place = place_of(first, last),
                                                 .start = first->start,
                                                 .end = last->end,
                                                 .text = text};
  lexer->spaced = false;
  return last_token(lexer);
}

static void take(Lexer *lexer)
{
  gunichar code = (lexer->at++)->code;
  if (code < 0x80)
    g_string_append_c(lexer->scratch, (char)code);
  else
    g_string_append_unichar(lexer->scratch, code);
}

static void take_digits(Lexer *lexer)
{
  while (is_digit(lexer->at->code))
    take(lexer);
}

static bool read_number(Lexer *lexer)
{
  const UovoCharacter *first = lexer->at;
  g_string_truncate(lexer->scratch, 0);
  take_digits(lexer);
  if (looking_at(lexer, ".") && !looking_at(lexer, "..")) {
    take(lexer);
    take_digits(lexer);
  }
  const UovoCharacter *e = lexer->at;
  size_t signs = e[1].code == '+' || e[1].code == '-';
  if ((e->code == 'e' || e->code == 'E') && is_digit(e[1 + signs].code)) {
    while (!is_digit(lexer->at->code))
      take(lexer);
    take_digits(lexer);
  }
  UovoToken *token = add(lexer, UOVO_TOKEN_NUMBER, first,
                         g_string_chunk_insert(lexer->texts, lexer->scratch->str));
  token->number = g_ascii_strtod(token->text, NULL);
  if (isinf(token->number))
    uovo_diagnostic_set(lexer->error, token->place, _("This number is too large"));
  return !isinf(token->number);
}

static void skip_module(Lexer *lexer)
{
  static const char *const modules[] = {"np.",    "numpy.",   "math.",  "Math.", "sp.",
                                        "scipy.", "special.", "sympy.", "jnp."};
  for (size_t i = 0; i < G_N_ELEMENTS(modules); i++) {
    if (looking_at(lexer, modules[i]) && is_letter(lexer->at[strlen(modules[i])].code))
      skip(lexer, modules[i]);
  }
}

/* The number of characters between the braces of _{12}, or 0. */
static size_t braced_subscript_length(const UovoCharacter *at)
{
  if (at[0].code != '_' || at[1].code != '{')
    return 0;
  size_t length = 0;
  while (g_unichar_isalnum(at[2 + length].code))
    length++;
  return at[2 + length].code == '}' ? length : 0;
}

/* A dot over a letter comes before the subscript, as in ẋ₁; in y'1 too the digit is the name's. */
static bool read_name(Lexer *lexer)
{
  const UovoCharacter *first = lexer->at;
  g_string_truncate(lexer->scratch, 0);
  skip_module(lexer);
  unsigned order = 0;
  for (;;) {
    gunichar code = lexer->at->code;
    if (code == '\'' || code == '`' || code == '"') {
      order += code == '"' ? 2 : 1;
      lexer->at++;
    } else if (braced_subscript_length(lexer->at) > 0) {
      const UovoCharacter *close = lexer->at + 2 + braced_subscript_length(lexer->at);
      take(lexer);
      for (lexer->at++; lexer->at < close;)
        take(lexer);
      lexer->at++;
    } else if (is_digit(code) || code == '_' ||
               (order == 0 && (is_letter(code) || g_unichar_ismark(code)))) {
      take(lexer);
    } else if (code == ' ' && lexer->at[1].code == '\'') {
      lexer->at++;
    } else {
      break;
    }
  }
  if (lexer->scratch->len > LONGEST_NAME || order > UOVO_HIGHEST_ORDER) {
    uovo_diagnostic_set(lexer->error, place_of(first, lexer->at - 1),
                        _("A name may have at most %d letters and %d primes"), LONGEST_NAME,
                        UOVO_HIGHEST_ORDER);
    return false;
  }
  const char *name = lexer->scratch->str;
  g_autofree char *composed =
      g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFC);
  UovoToken *token = add(lexer, UOVO_TOKEN_NAME, first,
                         g_string_chunk_insert_const(lexer->texts, composed ? composed : name));
  token->order = order;
  if (uovo_token_is(token, "in"))
    token->kind = UOVO_TOKEN_IN;
  else if (uovo_token_is(token, "and"))
    token->kind = UOVO_TOKEN_AND;
  else if (uovo_token_is(token, "or"))
    token->kind = UOVO_TOKEN_OR;
  return true;
}

/* What to write instead of a character of another language, or NULL. */
static const char *advice_for(const Lexer *lexer)
{
  static const struct {
    const char *characters;
    const char *advice;
  } table[] = {
      {"'\"`", N_("A prime must follow a name, as in x'")},
      {"%", N_("Write mod(a, b) for a remainder, or # to start a comment")},
      {"!", N_("Write gamma(n + 1) for the factorial of n")},
      {"\\$", N_("LaTeX is not read; write the formula as plain text")},
      {"@", N_("Write a function as f(t, y) = …, or the equation itself as y' = …")},
      {"?", N_("Write if(condition, a, b) for a choice")},
      {"∞", N_("Put a large number in place of ∞")},
      {"°", N_("Angles are in radians: write 30*pi/180 for 30°")},
      {"½⅓⅔¼¾", N_("This could be a sum or a product; write + or * before the fraction")},
  };
  gunichar code = lexer->at->code;
  const UovoToken *last = last_token(lexer);
  if (code == '\'' && last && last->text[0] == ']')
    return _("There are no vectors; give each component its own name");
  if ((code == ':' || looking_at(lexer, "..")) && last && last->kind == UOVO_TOKEN_NUMBER)
    return _("Write an interval as t in [0, 10]");
  for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
    if (g_utf8_strchr(table[i].characters, -1, code))
      return _(table[i].advice);
  }
  return NULL;
}

static void refuse_character(const Lexer *lexer)
{
  gunichar code = lexer->at->code;
  UovoPlace place = place_of(lexer->at, lexer->at);
  char text[8] = {0};
  g_unichar_to_utf8(code, text);
  const char *advice = advice_for(lexer);
  if (advice)
    uovo_diagnostic_set(lexer->error, place, "%s", advice);
  else if (g_unichar_isgraph(code))
    uovo_diagnostic_set(lexer->error, place, _("“%s” has no meaning here"), text);
  else
    uovo_diagnostic_set(lexer->error, place,
                        _("The invisible character U+%04X has no meaning here"), code);
}

/* MATLAB's and C's comments count only where no formula could go on. */
static bool skip_comment(Lexer *lexer)
{
  const UovoToken *last = last_token(lexer);
  bool between = !last || last->kind == UOVO_TOKEN_NEWLINE || last->kind == UOVO_TOKEN_SEMICOLON;
  if (!looking_at(lexer, "#") && !(between && (looking_at(lexer, "%") || looking_at(lexer, "//"))))
    return false;
  while (lexer->at->code && lexer->at->code != '\n')
    lexer->at++;
  return true;
}

/* Skips a mark that joins two lines, or the full stop after a displayed formula. */
static bool skip_line_end_mark(Lexer *lexer)
{
  const UovoCharacter *first = lexer->at;
  bool joins = skip(lexer, "...") || skip(lexer, "\\");
  if (!joins && !skip(lexer, "."))
    return false;
  while (skip(lexer, " ") || skip_comment(lexer))
    continue;
  if (lexer->at->code && lexer->at->code != '\n') {
    lexer->at = first;
    return false;
  }
  if (joins)
    skip(lexer, "\n");
  return true;
}

static bool read_token(Lexer *lexer)
{
  const UovoCharacter *first = lexer->at;
  if (is_digit(first->code) || (first->code == '.' && is_digit(first[1].code)))
    return read_number(lexer);
  if (is_letter(first->code))
    return read_name(lexer);
  if (skip(lexer, " ") || skip_comment(lexer) || skip_line_end_mark(lexer)) {
    lexer->spaced = true;
    return true;
  }
  for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
    if (first->code == (gunichar)symbols[i].text[0] && skip(lexer, symbols[i].text)) {
      UovoToken *token = add(lexer, symbols[i].kind, first, symbols[i].text);
      while (token->text[0] == ')' && token->primes < UOVO_HIGHEST_ORDER && skip(lexer, "'"))
        token->primes++;
      return true;
    }
  }
  refuse_character(lexer);
  return false;
}

static bool is_operator(const UovoToken *token)
{
  return token->kind >= UOVO_TOKEN_PLUS || token->kind == UOVO_TOKEN_ASSIGN ||
         token->kind == UOVO_TOKEN_IN;
}

/* Whether the line that starts at @token opens with a statement of its own. */
static bool is_whole_statement(const UovoToken *token)
{
  if (token->kind == UOVO_TOKEN_NAME && token[1].kind == UOVO_TOKEN_IN)
    return true;
  for (int depth = 0; token->kind > (depth > 0 ? UOVO_TOKEN_NEWLINE : UOVO_TOKEN_COMMA); token++) {
    depth += (token->kind == UOVO_TOKEN_OPEN) - (token->kind == UOVO_TOKEN_CLOSE);
    if (token->kind == UOVO_TOKEN_ASSIGN)
      return true;
  }
  return false;
}

/* Whether the line that starts at @first opens with an operator, other than the sign of an interval
 * such as -1 <= t <= 1. */
static bool continues_formula(const UovoToken *first)
{
  if (first->kind != UOVO_TOKEN_MINUS && first->kind != UOVO_TOKEN_PLUS)
    return is_operator(first);
  int depth = 0;
  for (const UovoToken *t = first; t->kind > UOVO_TOKEN_COMMA; t++) {
    depth += (t->kind == UOVO_TOKEN_OPEN) - (t->kind == UOVO_TOKEN_CLOSE);
    if (depth == 0 && uovo_token_starts_bounds(t))
      return false;
  }
  return true;
}

/* Drops the line ends inside statements. Two lines that each have their = sign are never joined, so
 * that an unfinished line is reported where it is. */
static void join_lines(UovoToken *tokens)
{
  UovoToken *out = tokens;
  UovoToken *in = tokens;
  int depth = 0;
  bool has_sign = false;
  for (; in->kind != UOVO_TOKEN_END; in++) {
    depth += (in->kind == UOVO_TOKEN_OPEN) - (in->kind == UOVO_TOKEN_CLOSE);
    if (in->kind == UOVO_TOKEN_NEWLINE) {
      if (out == tokens || in[1].kind == UOVO_TOKEN_NEWLINE)
        continue;
      bool unfinished = depth > 0 || is_operator(out - 1) || in[1].kind == UOVO_TOKEN_ASSIGN;
      if (is_whole_statement(in + 1) ? unfinished && !has_sign
                                     : unfinished || continues_formula(in + 1)) {
        in[1].spaced = true;
        continue;
      }
      depth = 0;
    }
    if (in->kind == UOVO_TOKEN_ASSIGN || in->kind == UOVO_TOKEN_IN)
      has_sign = true;
    else if (in->kind <= UOVO_TOKEN_COMMA && depth == 0)
      has_sign = false;
    *out++ = *in;
  }
  *out = *in;
}

static bool match_brackets(UovoToken *tokens, UovoDiagnostic **error)
{
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  for (UovoToken *t = tokens;; t++) {
    UovoToken *open = stack->len ? stack->pdata[stack->len - 1] : NULL;
    if (t->kind == UOVO_TOKEN_OPEN) {
      g_ptr_array_add(stack, t);
    } else if (t->kind == UOVO_TOKEN_CLOSE) {
      const char *pair = strchr("()[]{}", t->text[0]) - 1;
      if (!open || open->text[0] != *pair) {
        uovo_diagnostic_set(error, t->place, _("This “%s” has no “%c” to close"), t->text, *pair);
        return false;
      }
      open->span = (unsigned)(t - open);
      g_ptr_array_remove_index(stack, stack->len - 1);
    } else if (open && t->kind <= UOVO_TOKEN_NEWLINE) {
      uovo_diagnostic_set(error, open->place, _("This “%s” is never closed"), open->text);
      return false;
    } else if (t->kind == UOVO_TOKEN_END) {
      return true;
    }
  }
}

/* Moves each prime from its closing bracket to the opening one, and to the names inside. */
static bool spread_primes(UovoToken *tokens, UovoDiagnostic **error)
{
  unsigned around = 0;
  for (UovoToken *t = tokens; t->kind != UOVO_TOKEN_END; t++) {
    if (t->kind == UOVO_TOKEN_OPEN) {
      t->primes = t[t->span].primes += t->primes;
      around += t->primes;
      if (t->primes > 0 && t > tokens &&
          (uovo_token_ends_value(t - 1) || t[-1].kind == UOVO_TOKEN_POWER)) {
        uovo_diagnostic_set(error, uovo_range_place((UovoRange){t - 1, t + t->span + 1}),
                            _("It is not clear what this prime applies to; write f'(x), or "
                              "a*(x*y')'"));
        return false;
      }
    } else if (t->kind == UOVO_TOKEN_CLOSE) {
      around -= t->primes;
    } else {
      t->primes = around;
    }
  }
  return true;
}

static bool check_text(const char *text, UovoDiagnostic **error)
{
  if (strlen(text) > MOST_BYTES) {
    uovo_diagnostic_set(error, (UovoPlace){1, 1, 1, 2}, _("The text is longer than %d MB"),
                        MOST_BYTES >> 20);
    return false;
  }
  if (!g_utf8_validate(text, -1, NULL)) {
    uovo_diagnostic_set(error, (UovoPlace){1, 1, 1, 2}, _("The text is not valid UTF-8"));
    return false;
  }
  return true;
}

UovoTokens *uovo_tokens_new(const char *text, UovoDiagnostic **error)
{
  if (!check_text(text, error))
    return NULL;
  g_autofree UovoCharacter *characters = uovo_characters_new(text);
  g_autoptr(GString) scratch = g_string_new(NULL);
  g_autoptr(UovoTokens) result = g_new0(UovoTokens, 1);
  result->texts = g_string_chunk_new(1024);
  size_t capacity = MIN(strlen(text), FIRST_TOKENS) + 1;
  Lexer lexer = {.at = characters,
                 .tokens = g_new(UovoToken, capacity),
                 .capacity = capacity,
                 .texts = result->texts,
                 .scratch = scratch,
                 .error = error};
  bool ok = true;
  while (ok && lexer.at->code)
    ok = read_token(&lexer);
  add(&lexer, UOVO_TOKEN_END, lexer.at, "");
  result->tokens = lexer.tokens;
  if (!ok)
    return NULL;
  join_lines(result->tokens);
  uovo_tokens_merge_derivatives(result);
  ok = match_brackets(result->tokens, error) && spread_primes(result->tokens, error);
  return ok ? g_steal_pointer(&result) : NULL;
}

void uovo_tokens_free(UovoTokens *tokens)
{
  if (!tokens)
    return;
  g_free(tokens->tokens);
  g_string_chunk_free(tokens->texts);
  g_free(tokens);
}

UovoPlace uovo_range_place(UovoRange range)
{
  UovoPlace place = range.first->place;
  if (range.end > range.first) {
    place.end_line = range.end[-1].place.end_line;
    place.end_column = range.end[-1].place.end_column;
  }
  return place;
}

const UovoToken *uovo_range_find(UovoRange range, UovoTokenKind kind)
{
  for (const UovoToken *t = range.first; t < range.end; t += t->span + 1) {
    if (t->kind == kind)
      return t;
  }
  return range.end;
}

UovoRange uovo_token_inside(const UovoToken *open)
{
  return (UovoRange){open + 1, open + open->span};
}

bool uovo_token_is(const UovoToken *token, const char *word)
{
  return token->kind == UOVO_TOKEN_NAME && token->order == 0 && token->text[0] == word[0] &&
         g_str_equal(token->text, word);
}

bool uovo_token_ends_value(const UovoToken *token)
{
  return token->kind == UOVO_TOKEN_NAME || token->kind == UOVO_TOKEN_NUMBER ||
         token->kind == UOVO_TOKEN_CLOSE;
}

bool uovo_token_opens(const UovoToken *token, char bracket)
{
  return token->kind == UOVO_TOKEN_OPEN && token->text[0] == bracket;
}

static bool is_less(const UovoToken *token)
{
  return token->kind == UOVO_TOKEN_LESS || token->kind == UOVO_TOKEN_LESS_EQUAL;
}

bool uovo_token_starts_bounds(const UovoToken *token)
{
  return is_less(token) && token[1].kind == UOVO_TOKEN_NAME && is_less(token + 2);
}

char *uovo_name_with_primes(const char *name, size_t order)
{
  g_autofree char *primes = g_strnfill(order, '\'');
  return g_strconcat(name, primes, NULL);
}

bool uovo_token_refuse_decimal_comma(const UovoToken *comma, UovoDiagnostic **error)
{
  if (comma->kind != UOVO_TOKEN_COMMA || comma->spaced || comma[-1].kind != UOVO_TOKEN_NUMBER ||
      comma[1].kind != UOVO_TOKEN_NUMBER || comma[1].spaced || strpbrk(comma[-1].text, ".eE") ||
      strchr(comma[1].text, '.'))
    return false;
  uovo_diagnostic_set(error, uovo_range_place((UovoRange){comma - 1, comma + 2}),
                      _("Decimals take a point, not a comma: write %s.%s"), comma[-1].text,
                      comma[1].text);
  return true;
}
