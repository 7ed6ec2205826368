/* A `.uovo` file: the mathematics, kept verbatim, and then groups. docs/format.md lists them.
 *
 * A document is plain data for one thread. Groups and keys that this version does not know stay
 * in it, and are saved again.
 */
#pragma once

#include "problem/group.h"

#include <gio/gio.h>

#define UOVO_DOCUMENT_FORMAT 1

#define UOVO_GROUP_DOCUMENT "document"
#define UOVO_GROUP_RUN "run"
#define UOVO_GROUP_PANE "pane"
#define UOVO_GROUP_ORBIT "orbit"

typedef struct UovoDocument UovoDocument;

UovoDocument *uovo_document_new(const char *mathematics);

/* Reads UTF-8 text. It does not judge the mathematics, so a file with a slip in it still opens. */
UovoDocument *uovo_document_parse(const char *text, UovoDiagnostic **error);
UovoDocument *uovo_document_copy(const UovoDocument *document);
void uovo_document_free(UovoDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoDocument, uovo_document_free)

char *uovo_document_to_text(const UovoDocument *document);

/* Lines of the mathematics are lines of the file, so places in it need no translating. */
const char *uovo_document_mathematics(const UovoDocument *document);
void uovo_document_set_mathematics(UovoDocument *document, const char *mathematics);

/* The `[document]` group: `title`, `topic`, `summary`, `layout`. It is always there. */
UovoGroup *uovo_document_header(const UovoDocument *document);

/* The groups of one kind, in the order of the file. uovo_document_group() is NULL past the end. */
size_t uovo_document_count(const UovoDocument *document, const char *kind);
UovoGroup *uovo_document_group(const UovoDocument *document, const char *kind, size_t index);

/* Takes @group, puts it after the last of its kind, and returns it. A name that is empty or taken
 * gets a number. */
UovoGroup *uovo_document_add(UovoDocument *document, UovoGroup *group);
void uovo_document_remove(UovoDocument *document, UovoGroup *group);
void uovo_document_remove_all(UovoDocument *document, const char *kind);
