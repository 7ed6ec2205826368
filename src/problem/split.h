/* Cuts tokens into statements, and each statement into its sides. */
#pragma once

#include "problem/statement.h"

/* Returns an array of UovoStatement. Those with no keyword and an = sign are left as
 * UOVO_STATEMENT_CONDITION, and all ranges as UOVO_STATEMENT_INTERVAL unless they follow a value:
 * telling more takes the rest of the text. */
GArray *uovo_split_statements(const UovoTokens *tokens, UovoDiagnostic **error);
