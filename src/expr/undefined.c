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

static bool is_listed(const GPtrArray *names, const char *word)
{
  return g_strv_contains((const char *const *)names->pdata, word);
}

/* Finds mu for μ, and the reverse. */
static const char *in_other_alphabet(const char *word, const GPtrArray *names)
{
  static const char *const letters[][2] = {
      {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon"}, {"ε", "eps"},
      {"ζ", "zeta"},  {"η", "eta"},  {"θ", "theta"}, {"κ", "kappa"}, {"λ", "lambda"},  {"μ", "mu"},
      {"ν", "nu"},    {"ξ", "xi"},   {"ρ", "rho"},   {"σ", "sigma"}, {"τ", "tau"},     {"φ", "phi"},
      {"χ", "chi"},   {"ψ", "psi"},  {"ω", "omega"}, {"Ω", "Omega"}};
  for (size_t i = 0; i < G_N_ELEMENTS(letters); i++) {
    for (int k = 0; k < 2; k++) {
      if (g_str_equal(word, letters[i][k]) && is_listed(names, letters[i][1 - k]))
        return letters[i][1 - k];
    }
  }
  return NULL;
}

/* Text copied from a PDF loses its layout: y² arrives as y2, and sin x as sinx. */
static char *with_layout(const char *word, const GPtrArray *names)
{
  for (const char *rest = word + 1; *rest; rest++) {
    g_autofree char *head = g_strndup(word, (size_t)(rest - word));
    UovoBuiltin builtin;
    if (*rest >= '2' && *rest <= '9' && !rest[1] && is_listed(names, head))
      return g_strdup_printf("%s^%s", head, rest);
    if (uovo_builtin_find(head, &builtin) && uovo_builtin_arity(builtin) == 1 &&
        is_listed(names, rest))
      return g_strdup_printf("%s(%s)", head, rest);
  }
  return NULL;
}

static char *guess_meaning(const char *word, const GPtrArray *names)
{
  const char *other = in_other_alphabet(word, names);
  other = other ? other : but_for_underscores(word, names);
  char *meant = other ? g_strdup(other) : as_product(word, names);
  meant = meant ? meant : with_layout(word, names);
  return meant ? meant : g_strdup(uovo_closest_word(word, (const char *const *)names->pdata));
}

void uovo_refuse_undefined(const UovoScope *scope, const UovoToken *name, UovoDiagnostic **error)
{
  if (!error || *error)
    return;
  bool called = name[1].kind == UOVO_TOKEN_OPEN;
  g_autoptr(GPtrArray) names = list_names(scope, called);
  g_autofree char *meant = guess_meaning(name->text, names);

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
