#include "expr/diagnostic.h"

#include <string.h>

G_DEFINE_QUARK(uovo_error, uovo_error)

static G_GNUC_PRINTF(2, 0) UovoDiagnostic *create(UovoPlace place, const char *format, va_list args)
{
  g_autofree char *message = g_strdup_vprintf(format, args);
  UovoDiagnostic *diagnostic = g_new0(UovoDiagnostic, 1);
  diagnostic->place = place;
  diagnostic->message = g_utf8_make_valid(message, -1);
  return diagnostic;
}

UovoDiagnostic *uovo_diagnostic_new(UovoPlace place, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  UovoDiagnostic *diagnostic = create(place, format, args);
  va_end(args);
  return diagnostic;
}

void uovo_diagnostic_set(UovoDiagnostic **error, UovoPlace place, const char *format, ...)
{
  if (!error || *error)
    return;
  va_list args;
  va_start(args, format);
  *error = create(place, format, args);
  va_end(args);
}

void uovo_diagnostic_free(UovoDiagnostic *diagnostic)
{
  if (!diagnostic)
    return;
  g_free(diagnostic->message);
  g_free(diagnostic->undefined_name);
  g_free(diagnostic);
}

GPtrArray *uovo_diagnostics_new(void)
{
  return g_ptr_array_new_with_free_func((GDestroyNotify)uovo_diagnostic_free);
}

char *uovo_diagnostic_format(const UovoDiagnostic *diagnostic, const char *file)
{
  if (diagnostic->place.line == 0)
    return g_strdup_printf("%s: %s", file, diagnostic->message);
  return g_strdup_printf("%s:%d:%d: %s", file, diagnostic->place.line, diagnostic->place.column,
                         diagnostic->message);
}

enum {
  LONGEST_WORD = 40
};

/* Edits that turn @a into @b, where swapping two neighbours is one edit and case is free. */
static size_t edit_distance(const char *a, size_t n, const char *b, size_t m)
{
  size_t d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
  for (size_t i = 0; i <= n; i++) {
    for (size_t j = 0; j <= m; j++) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      size_t change = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
      size_t gap = MIN(d[i - 1][j], d[i][j - 1]) + 1;
      d[i][j] = MIN(gap, d[i - 1][j - 1] + change);
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[n][m];
}

const char *uovo_closest_word(const char *word, const char *const *candidates)
{
  size_t n = strlen(word);
  if (n > LONGEST_WORD)
    return NULL;
  /* Any two short names are one edit apart, so those may differ in case only. */
  size_t best = (n < 3 ? 0 : n < 6 ? 1 : 2) + 1;
  const char *closest = NULL;
  for (; *candidates; candidates++) {
    size_t m = strlen(*candidates);
    size_t distance = m > LONGEST_WORD ? best : edit_distance(word, n, *candidates, m);
    if (distance < best) {
      best = distance;
      closest = *candidates;
    }
  }
  return closest;
}
