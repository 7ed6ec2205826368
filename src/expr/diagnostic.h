/* A message about a place in the user's text. */
#pragma once

#include <glib.h>

/* Lines and columns count from 1, columns in characters; line 0 means no place. */
typedef struct {
  int line;
  int column;
  int end_line;
  int end_column; /* just past the last character */
} UovoPlace;

typedef struct {
  UovoPlace place;
  char *message;        /* plain text, translated */
  char *undefined_name; /* set when making this name a parameter would mend the error */
} UovoDiagnostic;

UovoDiagnostic *uovo_diagnostic_new(UovoPlace place, const char *format, ...) G_GNUC_PRINTF(2, 3);
void uovo_diagnostic_free(UovoDiagnostic *diagnostic);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoDiagnostic, uovo_diagnostic_free)

/* An array that owns its UovoDiagnostic items, any of which may be NULL. */
GPtrArray *uovo_diagnostics_new(void);

/* Like g_set_error(), except that the first error stays: does nothing if @error is NULL or set. */
void uovo_diagnostic_set(UovoDiagnostic **error, UovoPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Returns "FILE:LINE:COLUMN: message", or "FILE: message" where there is no place. */
char *uovo_diagnostic_format(const UovoDiagnostic *diagnostic, const char *file);

/* The candidate that @word is most likely a slip for, or NULL. @candidates ends with NULL. */
const char *uovo_closest_word(const char *word, const char *const *candidates);

/* Bad input that has no place in the text. */
#define UOVO_ERROR (uovo_error_quark())
GQuark uovo_error_quark(void);

typedef enum {
  UOVO_ERROR_INVALID,     /* the input makes no sense */
  UOVO_ERROR_UNSUPPORTED, /* it makes sense, but not for this problem or method */
  UOVO_ERROR_LIMIT,       /* it is past a limit of docs/limits.md */
} UovoErrorCode;
