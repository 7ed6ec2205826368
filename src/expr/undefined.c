#include "config.h"

#include "expr/undefined.h"

#include "expr/builtin.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static GPtrArray *list_names(const UovoScope *scope, bool with_builtins)
{
  GPtrArray *names = g_ptr_array_new_null_terminated(8, NULL, TRUE);
  for (const UovoToken *t = scope->arguments.first; t < scope->arguments.end; t += 2)
    g_ptr_array_add(names, (gpointer)t->text);
  g_autoptr(GList) keys = scope->symbols ? g_hash_table_get_keys(scope->symbols) : NULL;
  keys = g_list_sort(keys, (GCompareFunc)strcmp);
  for (const GList *key = keys; key; key = key->next)
    g_ptr_array_add(names, key->data);
  if (with_builtins)
    uovo_builtin_list(names);
  else
    g_ptr_array_add(names, (gpointer) "pi");
  return names;
}

/* Spells "xy" as "x*y" if it is a row of known names. */
static char *as_product(const char *word, const GPtrArray *names)
{
  g_autoptr(GString) product = g_string_new(NULL);
  while (*word) {
    size_t longest = 0;
    for (guint i = 0; i < names->len; i++) {
      if (g_str_has_prefix(word, names->pdata[i]))
        longest = MAX(longest, strlen(names->pdata[i]));
    }
    if (longest == 0)
      return NULL;
    g_string_append_printf(product, "%s%.*s", product->len ? "*" : "", (int)longest, word);
    word += longest;
  }
  return g_strdup(product->str);
}

/* Finds x1 for x_1, and the reverse. */
static const char *but_for_underscores(const char *word, const GPtrArray *names)
{
  for (guint i = 0; i < names->len; i++) {
    const char *a = word;
    const char *b = names->pdata[i];
    while (*a == '_' || *b == '_' || (*a && *a == *b)) {
      bool same = *a == *b;
      const char *next = a + (same || *a == '_');
      b += same || *b == '_';
      a = next;
    }
    if (!*a && !*b)
      return names->pdata[i];
  }
  return NULL;
}

void uovo_refuse_undefined(const UovoScope *scope, const UovoToken *name, UovoDiagnostic **error)
{
  if (!error || *error)
    return;
  bool called = name[1].kind == UOVO_TOKEN_OPEN;
  g_autoptr(GPtrArray) names = list_names(scope, called);
  g_autofree char *product = as_product(name->text, names);
  const char *meant = product ? product : but_for_underscores(name->text, names);
  if (!meant)
    meant = uovo_closest_word(name->text, (const char *const *)names->pdata);

  if (meant)
    uovo_diagnostic_set(error, name->place, _("“%s” is not defined. Did you mean “%s”?"),
                        name->text, meant);
  else if (scope->symbols && !called && (uovo_token_is(name, "x") || uovo_token_is(name, "t")))
    uovo_diagnostic_set(error, name->place,
                        _("“%s” is not defined. If it is the independent variable, give its "
                          "interval: %s in [0, 1]"),
                        name->text, name->text);
  else
    uovo_diagnostic_set(error, name->place, _("“%s” is not defined"), name->text);

  UovoBuiltin builtin;
  if (*error && name->order == 0 && !(called && meant && uovo_builtin_find(meant, &builtin)))
    (*error)->undefined_name = g_strdup(name->text);
}
