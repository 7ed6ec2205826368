/* Any .ode file gives a message, or else a document that is still a problem after saving. */
#include "fuzz.h"

#include "problem/problem.h"
#include "problem/storage.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoDocument) document = uovo_document_read(bytes, "a.ode", warnings, &error);
  g_assert_true(!document != !error);
  if (!document)
    return 0;
  g_autofree char *saved = uovo_document_to_text(document);
  g_assert_true(g_utf8_validate(saved, -1, NULL));
  g_autoptr(UovoDocument) again = uovo_document_parse(saved, NULL);
  g_assert_nonnull(again);
  g_autoptr(UovoProblem) problem = uovo_problem_parse(uovo_document_mathematics(again), NULL);
  g_assert_nonnull(problem);
  g_assert_cmpint(problem->kind, ==, UOVO_PROBLEM_INITIAL);
  g_assert_false(problem->has_energy);
  return 0;
}
