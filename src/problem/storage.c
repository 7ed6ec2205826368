#include "config.h"

#include "problem/storage.h"

#include "problem/encoding.h"
#include "problem/xpp.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
  MAX_MEGABYTES = 16,
};
static const size_t max_bytes = (size_t)MAX_MEGABYTES << 20;

bool uovo_file_is_imported(const char *file_name)
{
  const char *extension = file_name ? strrchr(file_name, '.') : NULL;
  return extension && g_ascii_strcasecmp(extension, ".ode") == 0;
}

UovoDocument *uovo_document_read(GBytes *bytes, const char *file_name, GPtrArray *warnings,
                                 UovoDiagnostic **error)
{
  if (g_bytes_get_size(bytes) > max_bytes) {
    uovo_diagnostic_set(error, (UovoPlace){0}, _("A document may have at most %d MB"),
                        MAX_MEGABYTES);
    return NULL;
  }
  bool imported = uovo_file_is_imported(file_name);
  g_autofree char *text = uovo_text_decode(bytes, imported, warnings, error);
  if (!text)
    return NULL;
  return imported ? uovo_xpp_import(text, warnings, error) : uovo_document_parse(text, error);
}

UovoDocument *uovo_document_read_stream(GInputStream *stream, const char *file_name,
                                        GPtrArray *warnings, UovoDiagnostic **error)
{
  g_autoptr(GError) failure = NULL;
  g_autoptr(GByteArray) contents = g_byte_array_new();
  /* Reading stops just past the limit, so that an endless stream is refused too. */
  while (contents->len <= max_bytes) {
    guint8 buffer[16384];
    gssize count = g_input_stream_read(stream, buffer, sizeof buffer, NULL, &failure);
    if (count < 0) {
      uovo_diagnostic_set(error, (UovoPlace){0}, "%s", failure->message);
      return NULL;
    }
    if (count == 0)
      break;
    g_byte_array_append(contents, buffer, (guint)count);
  }
  g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&contents));
  return uovo_document_read(bytes, file_name, warnings, error);
}

UovoDocument *uovo_document_load(GFile *file, GPtrArray *warnings, UovoDiagnostic **error)
{
  g_autoptr(GError) failure = NULL;
  g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, &failure);
  if (!stream) {
    uovo_diagnostic_set(error, (UovoPlace){0}, "%s", failure->message);
    return NULL;
  }
  g_autofree char *name = g_file_get_basename(file);
  return uovo_document_read_stream(G_INPUT_STREAM(stream), name, warnings, error);
}

bool uovo_document_save(const UovoDocument *document, GFile *file, GError **error)
{
  char *text = uovo_document_to_text(document);
  g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
  return uovo_file_replace(file, bytes, error);
}
