/* Reads formulas. The names must be known first, as a(x) is a call or a product by what `a` is. */
#pragma once

#include "expr/expr.h"
#include "expr/lexer.h"

typedef enum {
  UOVO_SYMBOL_VARIABLE, /* the independent one */
  UOVO_SYMBOL_PARAMETER,
  UOVO_SYMBOL_QUANTITY,
  UOVO_SYMBOL_FUNCTION,
  UOVO_SYMBOL_STATE,
  UOVO_SYMBOL_SEQUENCE,
} UovoSymbolKind;

typedef struct {
  UovoSymbolKind kind;
  /* Of a function: an argument is named after a state or the variable, on which the body depends in
   * other ways too: through a named quantity, or through the states. */
  bool bypasses_argument;
  const char *name;
  UovoPlace place;
  /* What the bare name stands for. A function has this only when its arguments are names of the
   * problem, as those of H(q, p) are. For a state it is the highest derivative. */
  UovoExpr value;
  UovoExpr body; /* of a function */
  size_t arity;  /* of a function */
  size_t order;  /* of a state: its derivatives below this are inputs, from `input` on */
  size_t input;
} UovoSymbol;

/* A mention of y'(0) or y[n + 1]. The formula gets a UOVO_OP_SAMPLE leaf with its index. */
typedef struct {
  const UovoToken *name;
  UovoExpr value;
  UovoExpr point;
  UovoPlace place;
} UovoSample;

typedef struct {
  UovoPool *pool;
  GHashTable *symbols; /* from names to UovoSymbol; may be NULL */
  UovoRange arguments; /* "u, v" inside the definition of g(u, v) */
  GArray *samples;     /* of UovoSample; NULL where states may not be taken at a point */
} UovoScope;

/* Returns UOVO_EXPR_NONE on failure. An empty @range must have a token before it. */
UovoExpr uovo_parse_formula(const UovoScope *scope, UovoRange range, UovoDiagnostic **error);

/* Reads all of @text as one formula. */
UovoExpr uovo_parse_text(const UovoScope *scope, const char *text, UovoDiagnostic **error);

/* Sets @error to say that @name takes no bracket, though one follows it. */
void uovo_refuse_arguments(const UovoToken *name, UovoDiagnostic **error);

/* Sets @error and returns true if the pool is exhausted. */
bool uovo_refuse_growth(const UovoPool *pool, UovoPlace place, UovoDiagnostic **error);
