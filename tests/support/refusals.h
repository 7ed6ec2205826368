/* Bad input, and what must be said of it. */
#pragma once

#include "expr/diagnostic.h"

typedef struct {
  const char *text;
  int line;
  int column;
  const char *words; /* a part of the message */
} FixtureRefusal;

void fixture_assert_message(const FixtureRefusal *expected, const UovoDiagnostic *diagnostic);

/* Why @mathematics gives no model, or NULL. */
UovoDiagnostic *fixture_fault(const char *mathematics);
