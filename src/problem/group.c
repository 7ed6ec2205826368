#include "problem/group-private.h"

#include <math.h>
#include <string.h>

typedef struct {
  char *key;
  char *value;
  char *comments;
  char *line; /* as it was read, or NULL */
  UovoPlace place;
} Entry;

struct UovoGroup {
  char *kind;
  char *name;
  char *comments;
  UovoPlace place;
  GArray *entries;
};

static void entry_clear(gpointer data)
{
  Entry *entry = data;
  g_free(entry->key);
  g_free(entry->value);
  g_free(entry->comments);
  g_free(entry->line);
}

static Entry *entry_at(const UovoGroup *group, size_t index)
{
  return &g_array_index(group->entries, Entry, index);
}

static Entry *find(const UovoGroup *group, const char *key)
{
  for (size_t i = 0; group && key && i < group->entries->len; i++)
    if (g_ascii_strcasecmp(entry_at(group, i)->key, key) == 0)
      return entry_at(group, i);
  return NULL;
}

UovoGroup *uovo_group_new(const char *kind, const char *name)
{
  UovoGroup *group = g_new0(UovoGroup, 1);
  group->kind = g_strdup(kind);
  group->entries = g_array_new(FALSE, TRUE, sizeof(Entry));
  g_array_set_clear_func(group->entries, entry_clear);
  uovo_group_rename(group, name);
  return group;
}

UovoGroup *uovo_group_copy_as(const UovoGroup *group, const char *kind, const char *name)
{
  UovoGroup *copy = uovo_group_new(kind, name);
  uovo_group_set_origin(copy, group->place, group->comments);
  for (size_t i = 0; i < group->entries->len; i++) {
    const Entry *entry = entry_at(group, i);
    uovo_group_add_read(copy, entry->key, entry->value, entry->place, entry->comments, entry->line);
  }
  return copy;
}

UovoGroup *uovo_group_copy(const UovoGroup *group)
{
  return uovo_group_copy_as(group, group->kind, group->name);
}

void uovo_group_free(UovoGroup *group)
{
  if (!group)
    return;
  g_free(group->kind);
  g_free(group->name);
  g_free(group->comments);
  g_array_unref(group->entries);
  g_free(group);
}

const char *uovo_group_kind(const UovoGroup *group)
{
  return group->kind;
}

const char *uovo_group_name(const UovoGroup *group)
{
  return group->name;
}

char *uovo_heading_find_end(char *text)
{
  for (char *end = strchr(text, ']'); end; end = strchr(end + 1, ']')) {
    char after = end[1 + strspn(end + 1, " \t")];
    if (after == '\0' || after == '#')
      return end;
  }
  return NULL;
}

void uovo_group_rename(UovoGroup *group, const char *name)
{
  /* A heading is one line, and a ] before a # would end it. */
  char *clean = g_strstrip(g_strdelimit(g_strdup(name ? name : ""), "\n\r\t", ' '));
  for (char *end = clean; (end = uovo_heading_find_end(end)) && end[1];)
    *end = ')';
  g_free(group->name);
  group->name = clean;
}

size_t uovo_group_n_keys(const UovoGroup *group)
{
  return group ? group->entries->len : 0;
}

const char *uovo_group_key(const UovoGroup *group, size_t index)
{
  return entry_at(group, index)->key;
}

const char *uovo_group_get(const UovoGroup *group, const char *key)
{
  const Entry *entry = find(group, key);
  return entry ? entry->value : NULL;
}

bool uovo_group_get_bool(const UovoGroup *group, const char *key, bool fallback)
{
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
  const char *value = uovo_group_get(group, key);
  for (size_t i = 0; value && i < G_N_ELEMENTS(words); i++)
    if (g_ascii_strcasecmp(value, words[i]) == 0)
      return i % 2 == 1;
  return fallback;
}

double uovo_group_get_double(const UovoGroup *group, const char *key, double fallback)
{
  uovo_group_get_doubles(group, key, &fallback, 1);
  return fallback;
}

bool uovo_group_get_doubles(const UovoGroup *group, const char *key, double *values, size_t count)
{
  const char *text = uovo_group_get(group, key);
  if (!text || count == 0)
    return false;
  g_autofree double *read = g_new(double, count);
  for (size_t i = 0; i < count; i++) {
    char *end = NULL;
    read[i] = g_ascii_strtod(text, &end);
    if (end == text || !isfinite(read[i]))
      return false;
    end += strspn(end, " \t");
    if (*end != (i + 1 < count ? ',' : '\0'))
      return false;
    text = end + 1;
  }
  memcpy(values, read, count * sizeof *values);
  return true;
}

void uovo_group_set(UovoGroup *group, const char *key, const char *value)
{
  Entry *entry = find(group, key);
  if (!entry) {
    if (value)
      uovo_group_add_read(group, key, value, (UovoPlace){0}, NULL, NULL);
  } else if (!value) {
    g_array_remove_index(group->entries, (guint)(entry - entry_at(group, 0)));
  } else if (strcmp(entry->value, value) != 0) {
    char *copy = g_strdup(value);
    g_free(entry->value);
    entry->value = copy;
    entry->place = (UovoPlace){0};
    g_clear_pointer(&entry->line, g_free);
  }
}

void uovo_group_set_double(UovoGroup *group, const char *key, double value)
{
  uovo_group_set_doubles(group, key, &value, 1);
}

void uovo_group_set_doubles(UovoGroup *group, const char *key, const double *values, size_t count)
{
  g_autoptr(GString) text = g_string_new(NULL);
  for (size_t i = 0; i < count; i++) {
    g_autofree char *number = uovo_number_to_text(values[i]);
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", number);
  }
  uovo_group_set(group, key, text->str);
}

bool uovo_group_equal(const UovoGroup *a, const UovoGroup *b)
{
  if (uovo_group_n_keys(a) != uovo_group_n_keys(b))
    return false;
  for (size_t i = 0; i < uovo_group_n_keys(a); i++)
    if (g_strcmp0(entry_at(a, i)->value, uovo_group_get(b, entry_at(a, i)->key)) != 0)
      return false;
  return true;
}

UovoPlace uovo_group_place(const UovoGroup *group, const char *key)
{
  const Entry *entry = find(group, key);
  return entry ? entry->place : group ? group->place : (UovoPlace){0};
}

void uovo_group_set_origin(UovoGroup *group, UovoPlace place, const char *comments)
{
  group->place = place;
  g_free(group->comments);
  group->comments = g_strdup(comments);
}

void uovo_group_add_read(UovoGroup *group, const char *key, const char *value, UovoPlace place,
                         const char *comments, const char *line)
{
  Entry entry = {g_strdup(key), g_strdup(value), g_strdup(comments), g_strdup(line), place};
  g_array_append_val(group->entries, entry);
}

/* The key-file escapes, and one for a # that would otherwise start a comment. */
static void write_value(const char *value, GString *text)
{
  for (const char *c = value; *c; c++) {
    bool at_edge = c == value || c[1] == '\0';
    if (*c == '\n')
      g_string_append(text, "\\n");
    else if (*c == '\r')
      g_string_append(text, "\\r");
    else if (*c == '\t')
      g_string_append(text, "\\t");
    else if (*c == ' ' && at_edge)
      g_string_append(text, "\\s");
    else if (*c == '\\' || (*c == '#' && (c == value || c[-1] == ' ')))
      g_string_append_printf(text, "\\%c", *c);
    else
      g_string_append_c(text, *c);
  }
}

void uovo_group_write(const UovoGroup *group, GString *text)
{
  g_string_append_printf(text, "%s[%s%s%s]\n", group->comments ? group->comments : "", group->kind,
                         *group->name ? " " : "", group->name);
  for (size_t i = 0; i < group->entries->len; i++) {
    const Entry *entry = entry_at(group, i);
    g_string_append(text, entry->comments ? entry->comments : "");
    if (entry->line) {
      g_string_append(text, entry->line);
    } else {
      g_string_append_printf(text, "%s =%s", entry->key, *entry->value ? " " : "");
      write_value(entry->value, text);
    }
    g_string_append_c(text, '\n');
  }
}
