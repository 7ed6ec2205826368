/* Cuts text into tokens, and reads what word processors, PDFs, Python and MATLAB put in it. */
#pragma once

#include "expr/diagnostic.h"

#include <stdbool.h>

enum {
  UOVO_HIGHEST_ORDER = 20
};

typedef enum {
  UOVO_TOKEN_END, /* of the text */
  UOVO_TOKEN_NEWLINE,
  UOVO_TOKEN_SEMICOLON,
  UOVO_TOKEN_COMMA,
  UOVO_TOKEN_ASSIGN,
  UOVO_TOKEN_IN,
  UOVO_TOKEN_NUMBER,
  UOVO_TOKEN_NAME,
  UOVO_TOKEN_OPEN,
  UOVO_TOKEN_CLOSE,
  UOVO_TOKEN_BAR,
  UOVO_TOKEN_PLUS,
  UOVO_TOKEN_MINUS,
  UOVO_TOKEN_TIMES,
  UOVO_TOKEN_DIVIDE,
  UOVO_TOKEN_POWER,
  UOVO_TOKEN_LESS,
  UOVO_TOKEN_LESS_EQUAL,
  UOVO_TOKEN_GREATER,
  UOVO_TOKEN_GREATER_EQUAL,
  UOVO_TOKEN_EQUAL,
  UOVO_TOKEN_NOT_EQUAL,
  UOVO_TOKEN_AND,
  UOVO_TOKEN_OR,
} UovoTokenKind;

typedef struct {
  UovoTokenKind kind;
  bool spaced;     /* a space comes before it */
  unsigned order;  /* of the derivative, for a name: 2 for x'', ẍ and d^2x/dt^2 */
  unsigned primes; /* on a bracket, as in (x*y')'; for a name, on all the brackets around it */
  unsigned span;   /* from an opening bracket to its partner, in tokens */
  UovoPlace place;
  unsigned start; /* bytes of the text */
  unsigned end;
  const char *text;     /* in its plain spelling; equal names are one pointer */
  const char *variable; /* the t of dx/dt, or NULL */
  double number;
} UovoToken;

typedef struct {
  UovoToken *tokens; /* brackets are balanced, and UOVO_TOKEN_END comes last */
  GStringChunk *texts;
} UovoTokens;

/* A line that goes on after an operator or inside a bracket gives no UOVO_TOKEN_NEWLINE. */
UovoTokens *uovo_tokens_new(const char *text, UovoDiagnostic **error);
void uovo_tokens_free(UovoTokens *tokens);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoTokens, uovo_tokens_free)

/* The tokens from `first` to just before `end`. */
typedef struct {
  const UovoToken *first;
  const UovoToken *end;
} UovoRange;

UovoPlace uovo_range_place(UovoRange range);

/* The first token of @kind outside brackets, or range.end. */
const UovoToken *uovo_range_find(UovoRange range, UovoTokenKind kind);

/* What stands between the bracket @open and its partner. */
UovoRange uovo_token_inside(const UovoToken *open);

/* Whether @token is the name @word, without primes. */
bool uovo_token_is(const UovoToken *token, const char *word);
bool uovo_token_ends_value(const UovoToken *token);
bool uovo_token_opens(const UovoToken *token, char bracket);
/* Whether @token is the first sign of 0 <= t <= 10. */
bool uovo_token_starts_bounds(const UovoToken *token);

/* @name followed by @order primes. */
char *uovo_name_with_primes(const char *name, size_t order);

/* Sets @error and returns true if @comma stands between digits, as in 0,5. */
bool uovo_token_refuse_decimal_comma(const UovoToken *comma, UovoDiagnostic **error);
