#include "config.h"

#include "problem/xpp/import.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_WARNINGS = 100
};

static void free_line(gpointer data)
{
  UovoXppLine *line = data;
  g_free(line->text);
  g_free(line);
}

static void free_item(gpointer data)
{
  UovoXppItem *item = data;
  g_free(item->name);
  g_free(item->spelling);
  g_strfreev(item->arguments);
  g_free(item);
}

static void free_option(gpointer data)
{
  UovoXppOption *option = data;
  g_free(option->value);
  g_free(option);
}

UovoXpp *uovo_xpp_new(void)
{
  UovoXpp *xpp = g_new0(UovoXpp, 1);
  xpp->lines = g_ptr_array_new_with_free_func(free_line);
  xpp->items = g_ptr_array_new_with_free_func(free_item);
  xpp->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  xpp->columns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  xpp->options = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_option);
  xpp->warnings = uovo_diagnostics_new();
  return xpp;
}

void uovo_xpp_free(UovoXpp *xpp)
{
  g_ptr_array_unref(xpp->lines);
  g_ptr_array_unref(xpp->items);
  g_hash_table_unref(xpp->names);
  g_hash_table_unref(xpp->columns);
  g_hash_table_unref(xpp->options);
  g_clear_pointer(&xpp->warnings, g_ptr_array_unref);
  uovo_diagnostic_free(xpp->error);
  g_free(xpp);
}

UovoPlace uovo_xpp_whole(const UovoXppLine *line)
{
  return (UovoPlace){line->number, 1, line->number, line->length + 1};
}

UovoPlace uovo_xpp_place(const UovoXppLine *line, const char *from, const char *to)
{
  if ((size_t)(to - line->text) > line->verbatim)
    return uovo_xpp_whole(line);
  return (UovoPlace){line->number, (int)(from - line->text) + 1, line->number,
                     (int)(to - line->text) + 1};
}

void uovo_xpp_warn(UovoXpp *xpp, UovoPlace place, const char *format, ...)
{
  GPtrArray *warnings = xpp->warnings;
  if (warnings->len >= MOST_WARNINGS)
    return;
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  for (guint i = 0; i < warnings->len; i++) {
    const UovoDiagnostic *earlier = warnings->pdata[i];
    if (earlier->place.line == place.line && g_str_equal(earlier->message, message))
      return;
  }
  g_ptr_array_add(warnings, uovo_diagnostic_new(place, "%s", message));
}

void uovo_xpp_refuse_feature(UovoXpp *xpp, UovoPlace place, const char *feature)
{
  /* Translators: %s is a feature of XPPAUT, such as “delays (delay)”. */
  uovo_diagnostic_set(&xpp->error, place, _("Uovo does not support %s"), feature);
}

void uovo_xpp_refuse_undefined(UovoXpp *xpp, UovoPlace place, const char *name)
{
  g_autoptr(GPtrArray) known = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  for (guint i = 0; i < xpp->items->len; i++) {
    const UovoXppItem *item = xpp->items->pdata[i];
    if (item->kind >= UOVO_XPP_PARAMETER && item->kind != UOVO_XPP_AUX)
      g_ptr_array_add(known, item->name);
  }
  const char *meant = uovo_closest_word(name, (const char *const *)known->pdata);
  if (uovo_xpp_find(xpp->columns, name))
    uovo_diagnostic_set(&xpp->error, place, _("“%s” is an aux column, which formulas cannot use"),
                        name);
  else if (meant)
    uovo_diagnostic_set(&xpp->error, place, _("“%s” is not defined. Did you mean “%s”?"), name,
                        meant);
  else
    uovo_diagnostic_set(&xpp->error, place, _("“%s” is not defined"), name);
}

UovoXppItem *uovo_xpp_find(GHashTable *table, const char *name)
{
  g_autofree char *key = g_ascii_strdown(name, -1);
  return g_hash_table_lookup(table, key);
}

UovoXppItem *uovo_xpp_add(UovoXpp *xpp, UovoXppKind kind, char *name, UovoPlace place)
{
  UovoXppItem *item = g_new0(UovoXppItem, 1);
  item->kind = kind;
  item->index = xpp->items->len;
  item->name = name;
  item->place = place;
  g_ptr_array_add(xpp->items, item);
  if (kind < UOVO_XPP_PARAMETER)
    return item;
  GHashTable *table = kind == UOVO_XPP_AUX ? xpp->columns : xpp->names;
  const UovoXppItem *earlier = uovo_xpp_find(table, name);
  if (earlier)
    uovo_diagnostic_set(&xpp->error, place,
                        _("“%s” is already defined on line %d; XPPAUT ignores the case of names"),
                        name, earlier->place.line);
  else if (g_ascii_strcasecmp(name, "t") == 0 || g_ascii_strcasecmp(name, "pi") == 0)
    uovo_diagnostic_set(&xpp->error, place,
                        _("“%s” has a meaning already, so it cannot be defined"), name);
  g_hash_table_insert(table, g_ascii_strdown(name, -1), item);
  return item;
}

size_t uovo_xpp_name_length(const char *text)
{
  size_t length = 0;
  while (g_ascii_isalpha(text[length]) || text[length] == '_' ||
         (length > 0 && g_ascii_isdigit(text[length])))
    length++;
  return length;
}

bool uovo_xpp_begins_one_of(const char *word, const char *spellings)
{
  g_auto(GStrv) list = g_strsplit(spellings, " ", -1);
  for (size_t i = 0; list[i]; i++) {
    if (g_str_has_prefix(list[i], word))
      return true;
  }
  return false;
}

double uovo_xpp_leading_number(UovoXpp *xpp, const char *text, UovoPlace place)
{
  char *end;
  double value = g_ascii_strtod(text, &end);
  if (!isfinite(value)) {
    uovo_diagnostic_set(&xpp->error, place, _("This is not a finite number"));
    return 0;
  }
  if (!*text) {
    uovo_xpp_warn(xpp, place, _("No number follows the = sign directly, so XPPAUT reads 0"));
  } else if (*end) {
    g_autofree char *number = uovo_number_to_text(value);
    uovo_xpp_warn(xpp, place, _("XPPAUT takes only a plain number here, so “%.40s” is read as %s"),
                  text, number);
  }
  return value;
}

char *uovo_xpp_spell(const UovoXpp *xpp, const char *name)
{
  static const char *const reserved[] = {"in",   "and",   "or",        "period", "for",
                                         "with", "floor", "heaviside", NULL};
  GString *spelling = g_string_new(NULL);
  for (const char *c = name; *c; c++) {
    if (g_ascii_isalnum(*c) || *c == '_')
      g_string_append_c(spelling, *c);
    else if (g_ascii_isalnum(c[1]))
      g_string_append_c(spelling, '_');
  }
  if (!uovo_xpp_name_length(spelling->str))
    g_string_prepend_c(spelling, '_');
  while (g_strv_contains(reserved, spelling->str) ||
         (!g_str_equal(spelling->str, name) &&
          (uovo_xpp_find(xpp->names, spelling->str) || uovo_xpp_find(xpp->columns, spelling->str))))
    g_string_append_c(spelling, '_');
  return g_string_free(spelling, FALSE);
}
