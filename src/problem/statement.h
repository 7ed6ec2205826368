/* Finds the statements of a text and tells their kinds apart, without reading any formula. */
#pragma once

#include "expr/lexer.h"

typedef enum {
  UOVO_STATEMENT_EQUATION,
  UOVO_STATEMENT_CONDITION, /* or the rule of a recurrence */
  UOVO_STATEMENT_PARAMETER,
  UOVO_STATEMENT_QUANTITY,
  UOVO_STATEMENT_FUNCTION,
  UOVO_STATEMENT_INVARIANT,
  UOVO_STATEMENT_INTERVAL,
  UOVO_STATEMENT_SLIDER, /* a parameter's range */
  UOVO_STATEMENT_EXACT,
  UOVO_STATEMENT_GUESS,
  UOVO_STATEMENT_PERIOD,
} UovoStatementKind;

typedef struct {
  UovoStatementKind kind;
  UovoPlace place;
  const UovoToken *name; /* the first token, after any keyword */
  UovoRange left;        /* the two sides of the = sign, or the two ends of an interval */
  UovoRange right;
  bool chained; /* it shares its right side with others, as in x(0) = y(0) = 1 */
} UovoStatement;

typedef struct {
  UovoTokens *tokens;
  UovoStatement *statements;
  size_t n_statements;
  const char *variable;
  GHashTable *states;               /* the names of the unknowns */
  const UovoStatement *hamiltonian; /* NULL where there are equations */
  const UovoToken *sequence;        /* the first mention of a recurrence's unknown, or NULL */
} UovoOutline;

UovoOutline *uovo_outline_new(const char *text, UovoDiagnostic **error);
void uovo_outline_free(UovoOutline *outline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoOutline, uovo_outline_free)

/* The first statement of @kind that comes after @previous (which may be NULL), or NULL. */
const UovoStatement *uovo_outline_next(const UovoOutline *outline, UovoStatementKind kind,
                                       const UovoStatement *previous);
size_t uovo_outline_count(const UovoOutline *outline, UovoStatementKind kind);

#define UOVO_FOR_STATEMENTS(statement, outline, kind)                                              \
  for (const UovoStatement *(statement) = uovo_outline_next(outline, kind, NULL); (statement);     \
       (statement) = uovo_outline_next(outline, kind, statement))

/* Both sides of a statement, or only the left where the right does not follow it directly. */
UovoRange uovo_statement_tokens(const UovoStatement *statement);

/* The "u, v" of g(u, v) = ...; empty for other kinds of statement. */
UovoRange uovo_statement_arguments(const UovoStatement *statement);
