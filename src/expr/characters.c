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
  GArray *list;
  UovoCharacter current;
} Writer;

static void put(Writer *writer, gunichar code)
{
  writer->current.code = code;
  g_array_append_val(writer->list, writer->current);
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

static bool is_raised(gunichar code)
{
  return code >= 0x80 && g_utf8_strchr("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˣʸᵗᵏᵃᵇᵐᵖ", -1, code);
}

UovoCharacter *uovo_characters_new(const char *text)
{
  guint size = (guint)strlen(text) + UOVO_LOOKAHEAD;
  Writer writer = {g_array_sized_new(FALSE, FALSE, sizeof(UovoCharacter), size), {0, 1, 1, 0, 0}};
  bool raised = false;
  for (const char *p = text; *p; p = g_utf8_next_char(p)) {
    gunichar code = g_utf8_get_char(p);
    const char *next = g_utf8_next_char(p);
    writer.current.end = (unsigned)(next - text);
    if (!raised && is_raised(code)) {
      put_text(&writer, "^(");
      raised = true;
    }
    bool ends_line = code == '\n' || (code == '\r' && *next != '\n');
    if (code >= 0x80)
      put_typeset(&writer, code);
    else
      put(&writer, ends_line ? '\n' : g_ascii_isspace(*p) || *p == '\v' ? ' ' : code);
    if (raised && !is_raised(g_utf8_get_char(next))) {
      put(&writer, ')');
      raised = false;
    }
    writer.current.start = writer.current.end;
    writer.current.line += ends_line;
    writer.current.column = ends_line ? 1 : writer.current.column + 1;
  }
  for (int i = 0; i < UOVO_LOOKAHEAD; i++)
    put(&writer, 0);
  return (UovoCharacter *)(void *)g_array_free(writer.list, FALSE);
}
