/* Joins continued lines, and expands arrays as text. */
#include "config.h"

#include "problem/model.h"
#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_BYTES = 4 << 20, /* after expansion */
  LARGEST_INDEX = 1000000000,
  BYTES_FOR_A_LINE = 16, /* so that an array of empty lines has its cost too */
};

typedef struct {
  UovoXpp *xpp;
  const char *rest;
  int number;
  size_t bytes;
} Reader;

typedef struct {
  gint64 first;
  gint64 last;
} Range;

static bool is_comment(const char *text)
{
  char first = text[strspn(text, " \t")];
  return first == '#' || first == '"';
}

/* Appends the next line of the file up to any backslash, and returns whether there was one. */
static bool append_part(Reader *reader, GString *text)
{
  const char *part = reader->rest;
  size_t length = strcspn(part, "\n");
  size_t kept = strcspn(part, "\\\n");
  reader->rest += length + (part[length] != '\0');
  reader->number++;
  g_string_append_len(text, part, (gssize)kept);
  if (kept == length)
    return false;
  UovoPlace place = {reader->number, 1, reader->number, 2};
  if (is_comment(text->str) && *reader->rest && !is_comment(reader->rest))
    uovo_xpp_warn(reader->xpp, place,
                  _("The \\ in this comment makes XPPAUT take the next line as a comment too"));
  else if (!is_comment(text->str) && kept + 1 + strspn(part + kept + 1, " \t") < length)
    uovo_xpp_warn(reader->xpp, place, _("XPPAUT drops what follows the \\ on this line"));
  return true;
}

static UovoXppLine *keep(Reader *reader, UovoXppLine line)
{
  UovoXppLine *kept = g_memdup2(&line, sizeof line);
  g_ptr_array_add(reader->xpp->lines, kept);
  return kept;
}

static const UovoXppLine *next_line(Reader *reader)
{
  UovoXppLine line = {.number = reader->number + 1,
                      .length =
                          (int)g_utf8_strlen(reader->rest, (gssize)strcspn(reader->rest, "\n"))};
  /* Bytes are columns only as far as the text is ASCII. */
  for (const char *c = reader->rest; *c && *c != '\n' && *c != '\\' && (guchar)*c < 0x80; c++)
    line.verbatim++;
  GString *text = g_string_new(NULL);
  while (append_part(reader, text) && text->len < MOST_BYTES)
    continue;
  if (!is_comment(text->str))
    g_string_truncate(text, strcspn(text->str, "#"));
  line.text = g_strchomp(g_string_free(text, FALSE));
  return keep(reader, line);
}

/* Reads "[1..3]" at @open. */
static bool read_range(const char *open, Range *range)
{
  char *dots;
  char *close;
  range->first = g_ascii_strtoll(open + 1, &dots, 10);
  if (dots == open + 1 || dots[0] != '.' || dots[1] != '.')
    return false;
  range->last = g_ascii_strtoll(dots + 2, &close, 10);
  return close > dots + 2 && *close == ']' && fabs((double)range->first) <= LARGEST_INDEX &&
         fabs((double)range->last) <= LARGEST_INDEX;
}

static bool find_range(const char *text, Range *range)
{
  for (const char *open = strchr(text, '['); open; open = strchr(open + 1, '[')) {
    if (read_range(open, range))
      return true;
  }
  return false;
}

static bool evaluate_index(const char *open, const char *close, gint64 j, double *index)
{
  Range range;
  *index = (double)j;
  if (read_range(open, &range) || (close == open + 2 && g_ascii_tolower(open[1]) == 'j'))
    return true;
  g_autoptr(GString) formula = g_string_new(NULL);
  for (const char *c = open + 1; c < close; c++) {
    if (g_ascii_tolower(*c) == 'j')
      g_string_append_printf(formula, "(%" G_GINT64_FORMAT ")", j);
    else
      g_string_append_c(formula, *c);
  }
  return uovo_number_parse(formula->str, index, NULL) && fabs(*index) <= LARGEST_INDEX;
}

static bool spend(Reader *reader, const UovoXppLine *line)
{
  reader->bytes += strlen(line->text) + BYTES_FOR_A_LINE;
  if (reader->bytes > MOST_BYTES)
    uovo_diagnostic_set(&reader->xpp->error, uovo_xpp_whole(line),
                        _("With its arrays expanded, the text is longer than %d MB"),
                        MOST_BYTES >> 20);
  return !reader->xpp->error;
}

static void read_element(Reader *reader, const UovoXppLine *pattern, gint64 j)
{
  if (!spend(reader, pattern))
    return;
  g_autoptr(GString) text = g_string_new(NULL);
  const char *rest = pattern->text;
  for (const char *open; (open = strchr(rest, '['));) {
    const char *close = open + strcspn(open, "]");
    double index;
    if (!*close || !evaluate_index(open, close, j, &index)) {
      uovo_diagnostic_set(&reader->xpp->error, uovo_xpp_place(pattern, open, close),
                          _("An index is a formula of j and numbers in brackets, such as [j+1]"));
      return;
    }
    g_string_append_len(text, rest, open - rest);
    g_string_append_printf(text, "%d", (int)index);
    rest = close + 1;
  }
  g_string_append(text, rest);
  UovoXppLine line = *pattern;
  line.verbatim = MIN(line.verbatim, strcspn(pattern->text, "["));
  line.text = g_string_free(g_steal_pointer(&text), FALSE);
  uovo_xpp_read_statement(reader->xpp, keep(reader, line));
}

static void read_array(Reader *reader, const UovoXppLine *const *patterns, size_t count,
                       Range range)
{
  gint64 step = range.first <= range.last ? 1 : -1;
  for (gint64 j = range.first; count > 0 && j != range.last + step; j += step) {
    for (size_t i = 0; i < count; i++) {
      if (reader->xpp->error || reader->xpp->done)
        return;
      read_element(reader, patterns[i], j);
    }
  }
}

static bool marks_block(const UovoXppLine *line)
{
  return line->text[strspn(line->text, " \t")] == '%';
}

static void read_block(Reader *reader, const UovoXppLine *head)
{
  Range range;
  if (!find_range(head->text, &range)) {
    uovo_diagnostic_set(&reader->xpp->error, uovo_xpp_whole(head),
                        _("A block opens with a range, as in %s"), "%[1..3]");
    return;
  }
  g_autoptr(GPtrArray) patterns = g_ptr_array_new();
  while (*reader->rest) {
    const UovoXppLine *line = next_line(reader);
    if (marks_block(line)) {
      read_array(reader, (const UovoXppLine *const *)patterns->pdata, patterns->len, range);
      return;
    }
    if (!spend(reader, line))
      return;
    if (*line->text && !is_comment(line->text))
      g_ptr_array_add(patterns, (gpointer)line);
  }
  uovo_diagnostic_set(&reader->xpp->error, uovo_xpp_whole(head), _("This “%s” is never closed"),
                      "%");
}

void uovo_xpp_read_lines(UovoXpp *xpp, const char *text)
{
  Reader reader = {.xpp = xpp, .rest = text};
  while (*reader.rest && !xpp->error && !xpp->done) {
    const UovoXppLine *line = next_line(&reader);
    Range range;
    if (marks_block(line))
      read_block(&reader, line);
    else if (!is_comment(line->text) && find_range(line->text, &range))
      read_array(&reader, &line, 1, range);
    else if (spend(&reader, line))
      uovo_xpp_read_statement(xpp, line);
  }
}
