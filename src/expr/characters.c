#include "expr/characters.h"

#include <stdbool.h>
#include <string.h>

static const struct {
  const char *typeset; /* any one of these characters */
  const char *plain;
} spellings[] = {
    {"−‐‑‒–—―﹣⁻₋", "-"},
    {"·⋅∙•×∗⨯⁎✕", "*"},
    {"÷∕⁄", "/"},
    {"′’‘´ʹʼ‛\u0307˙", "'"},
    {"″”“ʺ\u0308¨", "''"},
    {"‴\u20db", "'''"},
    {"⁗", "''''"},
    {"ˆ", "^"},
    {"≤⩽≦", "<="},
    {"≥⩾≧", ">="},
    {"≠", "!="},
    {"≔", "="},
    {"∈∊", " in "},
    {"√", " sqrt "},
    {"∛", " cbrt "},
    {"π𝜋", " pi "},
    {"∂", "d"},
    {"∧", "&"},
    {"∨", " or "},
    {"∣", "|"},
    {"½", "(1/2)"},
    {"⅓", "(1/3)"},
    {"⅔", "(2/3)"},
    {"¼", "(1/4)"},
    {"¾", "(3/4)"},
    {"\xc2\x85\u2028\u2029", "\n"},
    {"\u2062", " "},
    {"\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u00ad", ""},
};

typedef struct {
  UovoCharacter *list; /* not a GArray, whose every append is a call */
  size_t length;
  size_t capacity;
  UovoCharacter current;
} Writer;

static inline void put(Writer *writer, gunichar code)
{
  if (writer->length == writer->capacity) {
    writer->capacity *= 2;
    writer->list = g_renew(UovoCharacter, writer->list, writer->capacity);
  }
  const UovoCharacter *at = &writer->current;
  writer->list[writer->length++] = (UovoCharacter){code, at->line, at->column, at->start, at->end};
}

static void put_text(Writer *writer, const char *text)
{
  for (; *text; text++)
    put(writer, (gunichar)*text);
}

static bool put_spelling(Writer *writer, gunichar code)
{
  for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
    if (g_utf8_strchr(spellings[i].typeset, -1, code)) {
      put_text(writer, spellings[i].plain);
      return true;
    }
  }
  return false;
}

/* Unicode's compatibility forms cover subscripts, italic and wide letters, ligatures and spaces. */
static void put_typeset(Writer *writer, gunichar code)
{
  if (put_spelling(writer, code))
    return;
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
  size_t count = g_unichar_fully_decompose(code, TRUE, parts, G_N_ELEMENTS(parts));
  for (size_t i = 0; i < count; i++) {
    if (parts[i] < 0x80 || !put_spelling(writer, parts[i]))
      put(writer, g_unichar_isspace(parts[i]) ? ' ' : parts[i]);
  }
}

static bool is_lowered(gunichar code)
{
  return (code >= 0x2080 && code <= 0x209c) || (code >= 0x1d62 && code <= 0x1d6a) || code == 0x2c7c;
}

static bool is_raised_letter(gunichar code)
{
  gunichar plain;
  return g_unichar_type(code) == G_UNICODE_MODIFIER_LETTER && !is_lowered(code) &&
         g_unichar_fully_decompose(code, TRUE, &plain, 1) == 1 && g_unichar_isalpha(plain) &&
         g_unichar_type(plain) != G_UNICODE_MODIFIER_LETTER;
}

static bool is_raised(gunichar code)
{
  return code >= 0x80 && (g_utf8_strchr("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", -1, code) || is_raised_letter(code));
}

/* The 4 of y⁽⁴⁾ when @text is at the raised bracket, or 0. */
static unsigned raised_order(const char *text)
{
  static const char *const orders[] = {"⁽¹⁾", "⁽²⁾", "⁽³⁾", "⁽⁴⁾", "⁽⁵⁾",
                                       "⁽⁶⁾", "⁽⁷⁾", "⁽⁸⁾", "⁽⁹⁾"};
  for (unsigned i = 0; i < G_N_ELEMENTS(orders); i++) {
    if (strncmp(text, orders[i], strlen(orders[i])) == 0)
      return i + 1;
  }
  return 0;
}

static bool follows_digit(const Writer *writer)
{
  size_t length = writer->length;
  while (length > 0 && writer->list[length - 1].code == ' ')
    length--;
  return length > 0 && writer->list[length - 1].code >= '0' && writer->list[length - 1].code <= '9';
}

/* What @code becomes depends on its neighbours: x₁x₂ and eᵏᵗ hold products, and 1½ or 1 ½ is left
 * for the lexer to refuse. */
static void put_among(Writer *writer, gunichar previous, gunichar code, gunichar next)
{
  if (is_raised(code) && !is_raised(previous))
    put_text(writer, "^(");
  if (g_utf8_strchr("½⅓⅔¼¾", -1, code) && follows_digit(writer))
    put(writer, code);
  else
    put_typeset(writer, code);
  if (is_raised(code) && !is_raised(next))
    put(writer, ')');
  else if (is_raised_letter(code) ||
           (is_lowered(code) && !is_lowered(next) && g_unichar_isalpha(next)))
    put(writer, ' ');
}

/* Copies printable ASCII, which is nearly all of any text. Returns where that ends. */
static const char *put_plain(Writer *writer, const char *text)
{
  Writer own = *writer; /* a copy stays in registers */
  for (; *text >= ' ' && *text <= '~'; text++) {
    own.current.end++;
    put(&own, (gunichar)*text);
    own.current.start++;
    own.current.column++;
  }
  *writer = own;
  return text;
}

UovoCharacter *uovo_characters_new(const char *text)
{
  size_t size = strlen(text) + UOVO_LOOKAHEAD;
  Writer writer = {g_new(UovoCharacter, size), 0, size, {0, 1, 1, 0, 0}};
  gunichar previous = 0;
  for (const char *p = text, *next; *p; p = next) {
    next = put_plain(&writer, p);
    if (next > p) {
      previous = (gunichar)next[-1];
      continue;
    }
    gunichar code = g_utf8_get_char(p);
    unsigned order = code == 0x207d && !is_raised(previous) ? raised_order(p) : 0;
    int columns = order ? 3 : 1;
    next = order ? g_utf8_offset_to_pointer(p, columns) : g_utf8_next_char(p);
    writer.current.end = (unsigned)(next - text);
    bool ends_line = code == '\n' || (code == '\r' && *next != '\n');
    for (unsigned i = 0; i < order; i++)
      put(&writer, '\'');
    if (code < 0x80)
      put(&writer, ends_line ? '\n' : g_ascii_isspace(*p) || *p == '\v' ? ' ' : code);
    else if (!order)
      put_among(&writer, previous, code, g_utf8_get_char(next));
    previous = order ? '\'' : code;
    writer.current.start = writer.current.end;
    writer.current.line += ends_line;
    writer.current.column = ends_line ? 1 : writer.current.column + columns;
  }
  for (int i = 0; i < UOVO_LOOKAHEAD; i++)
    put(&writer, 0);
  return writer.list;
}
