#include "config.h"

#include "problem/encoding.h"

#include <glib/gi18n-lib.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
  const char *mark;
  size_t length;
  const char *encoding;
} ByteOrderMark;

/* UTF-32 comes first, as its little-endian mark begins with that of UTF-16. */
static const ByteOrderMark marks[] = {
    {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
    {"\xfe\xff", 2, "UTF-16BE"},     {"\xef\xbb\xbf", 3, "UTF-8"},
};

/* What a mark declares, or what zero bytes between mostly ASCII characters show; else NULL. */
static const char *wide_or_marked(const char *data, size_t size, size_t *skip)
{
  for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
    if (size >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0) {
      *skip = marks[i].length;
      return marks[i].encoding;
    }
  }
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < size; i++)
    zeros[i % 2] += data[i] == '\0';
  if (zeros[1] > size / 4 && zeros[0] < zeros[1] / 8 + 1)
    return "UTF-16LE";
  if (zeros[0] > size / 4 && zeros[1] < zeros[0] / 8 + 1)
    return "UTF-16BE";
  return NULL;
}

/* Also drops the Ctrl+Z with which DOS editors end a file. */
static void unify_line_ends(char *text)
{
  char *to = text;
  for (const char *c = text; *c; c++) {
    if (*c != '\r')
      *to++ = *c;
    else if (c[1] != '\n' && !(c[1] == '\r' && c[2] == '\n'))
      *to++ = '\n';
  }
  if (to > text && to[-1] == '\x1a')
    to--;
  *to = '\0';
}

/* Each byte on its own, so that the five that the code page lacks do not fail the whole file. */
static char *from_legacy(const char *data, size_t size)
{
  g_autoptr(GPtrArray) upper_half = g_ptr_array_new_with_free_func(g_free);
  for (unsigned code = 0x80; code <= 0xff; code++) {
    char byte = (char)code;
    char *character = g_convert(&byte, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    g_ptr_array_add(upper_half, character ? character : g_strdup("\xef\xbf\xbd"));
  }
  GString *text = g_string_sized_new(size);
  for (size_t i = 0; i < size; i++) {
    guchar code = (guchar)data[i];
    if (code < 0x80)
      g_string_append_c(text, data[i]);
    else
      g_string_append(text, upper_half->pdata[code - 0x80]);
  }
  return g_string_free(text, FALSE);
}

/* The first accented letter in a formula. In another code page it may be a different letter, such
 * as Greek pi, so it cannot be trusted; comments and the groups' words can. */
static bool find_doubtful_letter(const char *text, UovoPlace *place)
{
  int line = 1;
  int column = 1;
  bool in_comment = false;
  for (const char *c = text; *c && !(column == 1 && *c == '['); c = g_utf8_next_char(c)) {
    gunichar character = g_utf8_get_char(c);
    in_comment = in_comment || character == '#';
    if (!in_comment && character >= 0xc0 && g_unichar_isalpha(character)) {
      *place = (UovoPlace){line, column, line, column + 1};
      return true;
    }
    column++;
    if (character == '\n') {
      line++;
      column = 1;
      in_comment = false;
    }
  }
  return false;
}

char *uovo_text_decode(GBytes *bytes, bool ascii_names, GPtrArray *warnings, UovoDiagnostic **error)
{
  size_t size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  if (size == 0)
    return g_strdup("");

  size_t skip = 0;
  const char *encoding = wide_or_marked(data, size, &skip);
  bool legacy = !encoding && !memchr(data, 0, size) && !g_utf8_validate_len(data, size, NULL);
  g_autofree char *text = NULL;
  if (legacy) {
    text = from_legacy(data, size);
  } else {
    gsize length = 0;
    text = g_convert(data + skip, (gssize)(size - skip), "UTF-8", encoding ? encoding : "UTF-8",
                     NULL, &length, NULL);
    if (!text || !g_utf8_validate_len(text, length, NULL)) {
      uovo_diagnostic_set(error, (UovoPlace){0},
                          _("This is not a text file, or its encoding is damaged"));
      return NULL;
    }
  }
  unify_line_ends(text);

  UovoPlace place = {0};
  if (legacy && !ascii_names && find_doubtful_letter(text, &place)) {
    uovo_diagnostic_set(error, place,
                        _("The file is not in Unicode, so it is unclear which letter this is. "
                          "Save the file as UTF-8"));
    return NULL;
  }
  if (legacy && warnings)
    g_ptr_array_add(warnings, uovo_diagnostic_new(place, _("The file is not in Unicode, and was "
                                                           "read as Windows-1252")));
  return g_steal_pointer(&text);
}
