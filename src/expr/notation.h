/* Ways to write a derivative other than with primes. */
#pragma once

#include "expr/lexer.h"

/* Makes each dx/dt, diff(x, t) or dxdt one token like x', unless the text gives those names a
 * meaning of their own. Brackets need not be matched yet. */
void uovo_tokens_merge_derivatives(UovoTokens *tokens);
