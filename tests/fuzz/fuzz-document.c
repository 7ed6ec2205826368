/* Any bytes give a message, or else a document that comes back unchanged from saving. */
#include "fuzz.h"

#include "problem/storage.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoDocument) document = uovo_document_read(bytes, "a.uovo", warnings, &error);
  g_assert_true(!document != !error);
  if (!document)
    return 0;
  g_autoptr(UovoDocument) copy = uovo_document_copy(document);
  g_autofree char *saved = uovo_document_to_text(copy);
  g_assert_true(g_utf8_validate(saved, -1, NULL));
  g_autoptr(UovoDocument) again = uovo_document_parse(saved, NULL);
  g_assert_nonnull(again);
  /* A comment beside the first heading moves above it, and so to the end of the mathematics. */
  g_assert_true(
      g_str_has_prefix(uovo_document_mathematics(again), uovo_document_mathematics(document)));
  g_autofree char *saved_again = uovo_document_to_text(again);
  g_assert_cmpstr(saved_again, ==, saved);
  return 0;
}
