/* Writing a file all or nothing: after a failure the old file is as it was. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

typedef struct UovoReplacement UovoReplacement;

/* A NULL @file stands for standard output. */
UovoReplacement *uovo_replacement_begin(GFile *file, GError **error);
bool uovo_replacement_write(UovoReplacement *replacement, const char *data, size_t size,
                            GError **error);
bool uovo_replacement_commit(UovoReplacement *replacement, GError **error);

/* Drops what was written, unless it was committed. */
void uovo_replacement_free(UovoReplacement *replacement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoReplacement, uovo_replacement_free)

/* The same in one call. */
bool uovo_file_replace(GFile *file, GBytes *bytes, GError **error);
