#include "problem/document-private.h"

#include "problem/group-private.h"

#include <string.h>

static void free_group(gpointer group)
{
  uovo_group_free(group);
}

static bool has_kind(const UovoGroup *group, const char *kind)
{
  return g_ascii_strcasecmp(uovo_group_kind(group), kind) == 0;
}

UovoDocument *uovo_document_new(const char *mathematics)
{
  UovoDocument *document = g_new0(UovoDocument, 1);
  document->mathematics = g_strdup(mathematics);
  document->groups = g_ptr_array_new_with_free_func(free_group);
  UovoGroup *header = uovo_group_new(UOVO_GROUP_DOCUMENT, "");
  uovo_group_set(header, "format", G_STRINGIFY(UOVO_DOCUMENT_FORMAT));
  g_ptr_array_add(document->groups, header);
  return document;
}

UovoDocument *uovo_document_copy(const UovoDocument *document)
{
  UovoDocument *copy = uovo_document_new(document->mathematics);
  copy->closing_comments = g_strdup(document->closing_comments);
  g_ptr_array_set_size(copy->groups, 0);
  for (guint i = 0; i < document->groups->len; i++)
    g_ptr_array_add(copy->groups, uovo_group_copy(document->groups->pdata[i]));
  return copy;
}

void uovo_document_free(UovoDocument *document)
{
  if (!document)
    return;
  g_free(document->mathematics);
  g_free(document->closing_comments);
  g_ptr_array_unref(document->groups);
  g_free(document);
}

/* A line of the mathematics that looks like a heading gains a backslash, which reading removes. */
static void write_mathematics(const char *mathematics, GString *text)
{
  for (const char *line = mathematics;;) {
    size_t length = strcspn(line, "\n");
    size_t backslashes = strspn(line, "\\");
    if (uovo_line_is_heading(line + backslashes, length - backslashes))
      g_string_append_c(text, '\\');
    g_string_append_len(text, line, (gssize)length);
    g_string_append_c(text, '\n');
    if (line[length] == '\0')
      break;
    line += length + 1;
  }
}

char *uovo_document_to_text(const UovoDocument *document)
{
  GString *text = g_string_new(NULL);
  write_mathematics(document->mathematics, text);
  for (guint i = 0; i < document->groups->len; i++) {
    if (i > 0)
      g_string_append_c(text, '\n');
    uovo_group_write(document->groups->pdata[i], text);
  }
  if (document->closing_comments)
    g_string_append(text, document->closing_comments);
  return g_string_free(text, FALSE);
}

const char *uovo_document_mathematics(const UovoDocument *document)
{
  return document->mathematics;
}

void uovo_document_set_mathematics(UovoDocument *document, const char *mathematics)
{
  char *copy = g_strdup(mathematics);
  g_free(document->mathematics);
  document->mathematics = copy;
}

UovoGroup *uovo_document_header(const UovoDocument *document)
{
  return uovo_document_group(document, UOVO_GROUP_DOCUMENT, 0);
}

size_t uovo_document_count(const UovoDocument *document, const char *kind)
{
  size_t count = 0;
  for (guint i = 0; i < document->groups->len; i++)
    count += has_kind(document->groups->pdata[i], kind);
  return count;
}

UovoGroup *uovo_document_group(const UovoDocument *document, const char *kind, size_t index)
{
  for (guint i = 0; i < document->groups->len; i++)
    if (has_kind(document->groups->pdata[i], kind) && index-- == 0)
      return document->groups->pdata[i];
  return NULL;
}

static bool is_taken(const UovoDocument *document, const char *kind, const char *name)
{
  for (guint i = 0; i < document->groups->len; i++) {
    const UovoGroup *group = document->groups->pdata[i];
    if (strcmp(uovo_group_name(group), name) == 0 && has_kind(group, kind))
      return true;
  }
  return false;
}

static void make_name_unique(const UovoDocument *document, UovoGroup *group)
{
  const char *kind = uovo_group_kind(group);
  const char *name = uovo_group_name(group);
  if (*name && !is_taken(document, kind, name))
    return;
  for (size_t number = *name ? 2 : uovo_document_count(document, kind) + 1;; number++) {
    g_autofree char *numbered = g_strchug(g_strdup_printf("%s %zu", name, number));
    if (!is_taken(document, kind, numbered)) {
      uovo_group_rename(group, numbered);
      return;
    }
  }
}

UovoGroup *uovo_document_add(UovoDocument *document, UovoGroup *group)
{
  make_name_unique(document, group);
  int position = -1;
  for (guint i = 0; i < document->groups->len; i++)
    if (has_kind(document->groups->pdata[i], uovo_group_kind(group)))
      position = (int)i + 1;
  g_ptr_array_insert(document->groups, position, group);
  return group;
}

void uovo_document_remove(UovoDocument *document, UovoGroup *group)
{
  g_return_if_fail(group != uovo_document_header(document));
  g_ptr_array_remove(document->groups, group);
}

void uovo_document_remove_all(UovoDocument *document, const char *kind)
{
  for (UovoGroup *group; (group = uovo_document_group(document, kind, 0));)
    g_ptr_array_remove(document->groups, group);
}
