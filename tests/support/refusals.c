#include "refusals.h"

#include "problem/model.h"

#include <string.h>

void fixture_assert_message(const FixtureRefusal *expected, const UovoDiagnostic *diagnostic)
{
  if (!diagnostic)
    g_error("Nothing is said of: %.200s", expected->text);
  if (diagnostic->place.line != expected->line || diagnostic->place.column != expected->column ||
      !strstr(diagnostic->message, expected->words))
    g_error("Expected %d:%d: %s; got %s, for: %.200s", expected->line, expected->column,
            expected->words, uovo_diagnostic_format(diagnostic, ""), expected->text);
}

UovoDiagnostic *fixture_fault(const char *mathematics)
{
  UovoDiagnostic *error = NULL;
  g_autoptr(UovoProblem) problem = uovo_problem_parse(mathematics, &error);
  uovo_model_unref(problem ? uovo_model_new(problem, NULL, &error) : NULL);
  return error;
}
