/* Formulas as text of the language. */
#pragma once

#include "expr/expr.h"

/* Appends @expr to @text. @names maps formulas (as GUINT_TO_POINTER) to names, and must name every
 * leaf but the numbers. @expr itself is spelt out even if it has a name, unless it is a leaf.
 * After about @most_bytes the rest becomes an ellipsis. */
void uovo_expr_print(const UovoPool *pool, UovoExpr expr, GHashTable *names, size_t most_bytes,
                     GString *text);
