/* Reads a document's text. GKeyFile would lose the places of values, the order of comments and
 * groups of the same name, all of which messages and saving need. */
#include "config.h"

#include "problem/document-private.h"
#include "problem/group-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MAX_GROUPS = 5000,
  MAX_KEYS = 1000, /* in a group */
};

typedef struct {
  UovoDocument *document;
  GString *mathematics;
  GString *comments; /* waiting for the heading or key that they stand above */
  UovoGroup *group;  /* NULL while in the mathematics */
  int line_number;
  UovoDiagnostic **error;
} Reader;

/* The text between a heading's brackets, or NULL. A heading opens with a word, which tells it from
 * an interval such as [a, b] on a line of its own. */
static char *heading_text(const char *line, size_t length)
{
  size_t indent = strspn(line, " \t");
  if (indent >= length || line[indent] != '[')
    return NULL;
  g_autofree char *text = g_strstrip(g_strndup(line + indent + 1, length - indent - 1));
  char *end = uovo_heading_find_end(text);
  if (!end || !g_ascii_isalpha(text[0]))
    return NULL;
  size_t word = strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.");
  if (!strchr(" \t]", text[word]))
    return NULL;
  *end = '\0';
  bool is_run = word == 3 && g_ascii_strncasecmp(text, UOVO_GROUP_RUN, word) == 0;
  bool of_step = g_ascii_strncasecmp(text, "step-", strlen("step-")) == 0;
  if (strchr(text, ',') && !is_run && !of_step)
    return NULL;
  return g_steal_pointer(&text);
}

bool uovo_line_is_heading(const char *line, size_t length)
{
  g_autofree char *text = heading_text(line, length);
  return text != NULL;
}

static UovoPlace place_in(const Reader *reader, const char *line, const char *from, const char *to)
{
  return (UovoPlace){reader->line_number, (int)g_utf8_pointer_to_offset(line, from) + 1,
                     reader->line_number, (int)g_utf8_pointer_to_offset(line, to) + 1};
}

static UovoPlace whole_line(const Reader *reader, const char *line)
{
  return place_in(reader, line, line + strspn(line, " \t"), line + strlen(line));
}

static void read_heading(Reader *reader, const char *line, const char *text)
{
  if (reader->document->groups->len >= MAX_GROUPS) {
    uovo_diagnostic_set(reader->error, whole_line(reader, line),
                        _("A document may have at most %d groups"), MAX_GROUPS);
    return;
  }
  size_t word = strcspn(text, " \t");
  g_autofree char *kind = g_strndup(text, word);
  const char *remark = strchr(strstr(line, text) + strlen(text), '#');
  if (remark)
    g_string_append_printf(reader->comments, "%s\n", remark);
  reader->group = uovo_group_new(kind, text + word);
  uovo_group_set_origin(reader->group, whole_line(reader, line), reader->comments->str);
  g_string_truncate(reader->comments, 0);
  g_ptr_array_add(reader->document->groups, reader->group);
}

/* An unknown escape stays as it was typed. */
static char *unescape(const char *from, const char *to)
{
  static const char codes[] = "nrts\\#";
  static const char meanings[] = "\n\r\t \\#";
  GString *value = g_string_new(NULL);
  for (const char *c = from; c < to; c++) {
    const char *code = *c == '\\' && c + 1 < to ? strchr(codes, c[1]) : NULL;
    if (code) {
      g_string_append_c(value, meanings[code - codes]);
      c++;
    } else {
      g_string_append_c(value, *c);
    }
  }
  return g_string_free(value, FALSE);
}

/* Where a value ends: before a comment, which needs a space in front, and before any spaces. */
static const char *value_end(const char *value)
{
  const char *end = value;
  while (*end && !(*end == '#' && strchr(" \t", end[-1])))
    end++;
  while (end > value && strchr(" \t", end[-1]))
    end--;
  return end;
}

static void read_key(Reader *reader, const char *line)
{
  const char *equals = strchr(line, '=');
  g_autofree char *key = equals ? g_strstrip(g_strndup(line, (size_t)(equals - line))) : NULL;
  if (!key || !*key) {
    uovo_diagnostic_set(reader->error, whole_line(reader, line),
                        _("Expected “key = value” here. The mathematics belongs above the first "
                          "[group]"));
    return;
  }
  if (uovo_group_get(reader->group, key)) {
    uovo_diagnostic_set(reader->error, whole_line(reader, line),
                        _("The key “%s” is given twice in this group"), key);
    return;
  }
  if (uovo_group_n_keys(reader->group) >= MAX_KEYS) {
    uovo_diagnostic_set(reader->error, whole_line(reader, line),
                        _("A group may have at most %d keys"), MAX_KEYS);
    return;
  }
  const char *from = equals + 1 + strspn(equals + 1, " \t");
  const char *to = value_end(from);
  g_autofree char *value = unescape(from, to);
  uovo_group_add_read(reader->group, key, value, place_in(reader, line, from, to),
                      reader->comments->str, line);
  g_string_truncate(reader->comments, 0);
}

static void read_line(Reader *reader, const char *line)
{
  g_autofree char *heading = heading_text(line, strlen(line));
  if (heading) {
    read_heading(reader, line, heading);
    return;
  }
  if (!reader->group) {
    const char *bare = line + strspn(line, "\\");
    bool escaped = bare != line && uovo_line_is_heading(bare, strlen(bare));
    g_string_append_printf(reader->mathematics, "%s%s", reader->line_number > 1 ? "\n" : "",
                           line + escaped);
    return;
  }
  char first = line[strspn(line, " \t")];
  if (first == '#')
    g_string_append_printf(reader->comments, "%s\n", line);
  else if (first != '\0')
    read_key(reader, line);
}

/* Puts in the `[document]` group where there is none, and refuses a format that is not ours. */
static bool settle_header(UovoDocument *document, const UovoGroup *fallback, UovoDiagnostic **error)
{
  const UovoGroup *header = uovo_document_header(document);
  if (!header)
    g_ptr_array_insert(document->groups, 0, uovo_group_copy(fallback));
  const char *text = uovo_group_get(header, "format");
  double format = text ? uovo_group_get_double(header, "format", 0) : 1;
  if (format < 1 || format != floor(format)) {
    uovo_diagnostic_set(error, uovo_group_place(header, "format"),
                        _("The format must be a whole number such as 1, not “%s”"), text);
    return false;
  }
  if (format > UOVO_DOCUMENT_FORMAT) {
    uovo_diagnostic_set(error, uovo_group_place(header, "format"),
                        _("This document has format %s and needs a newer Uovo; this one reads "
                          "format %d"),
                        text, UOVO_DOCUMENT_FORMAT);
    return false;
  }
  return true;
}

UovoDocument *uovo_document_parse(const char *text, UovoDiagnostic **error)
{
  g_autoptr(UovoDocument) document = uovo_document_new("");
  g_autoptr(UovoGroup) fallback_header = g_ptr_array_steal_index(document->groups, 0);
  g_autoptr(GString) mathematics = g_string_new(NULL);
  g_autoptr(GString) comments = g_string_new(NULL);
  g_autoptr(UovoDiagnostic) fault = NULL;
  Reader reader = {document, mathematics, comments, .error = &fault};

  for (const char *rest = text; rest && !fault;) {
    size_t length = strcspn(rest, "\n");
    g_autofree char *line = g_strndup(rest, length);
    reader.line_number++;
    read_line(&reader, line);
    rest = rest[length] ? rest + length + 1 : NULL;
  }

  /* A newer format may be the reason why a line did not read, so it is reported first. */
  if (!settle_header(document, fallback_header, error))
    return NULL;
  if (fault) {
    uovo_diagnostic_set(error, fault->place, "%s", fault->message);
    return NULL;
  }
  uovo_document_set_mathematics(document, mathematics->str);
  if (comments->len > 0)
    document->closing_comments = g_strdup(comments->str);
  return g_steal_pointer(&document);
}
