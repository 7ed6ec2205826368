/* The message for a name that means nothing. */
#pragma once

#include "expr/parser.h"

void uovo_refuse_undefined(const UovoScope *scope, const UovoToken *name, UovoDiagnostic **error);
