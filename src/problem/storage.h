/* Documents from and to files, in the encodings and formats that users bring. */
#pragma once

#include "problem/document.h"
#include "problem/replacement.h"

/* Reads a file's bytes, whatever their encoding and line ends. A @file_name that ends in ".ode" is
 * imported from XPPAUT's format. @warnings, if not NULL, gains UovoDiagnostic items. */
UovoDocument *uovo_document_read(GBytes *bytes, const char *file_name, GPtrArray *warnings,
                                 UovoDiagnostic **error);
UovoDocument *uovo_document_read_stream(GInputStream *stream, const char *file_name,
                                        GPtrArray *warnings, UovoDiagnostic **error);
UovoDocument *uovo_document_load(GFile *file, GPtrArray *warnings, UovoDiagnostic **error);

/* Whether the name is that of a foreign format, which saving must not write over. */
bool uovo_file_is_imported(const char *file_name);

bool uovo_document_save(const UovoDocument *document, GFile *file, GError **error);
