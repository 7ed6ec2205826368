/* A copy of unsaved work in the user's state folder, which outlives a crash or a kill.
 *
 * Whoever has a draft holds a lock on it, and the system drops locks when a process ends. So a
 * draft without a lock is an orphan, however many windows and instances there are.
 */
#pragma once

#include "problem/document.h"

typedef struct UovoDraft UovoDraft;

/* Touches no file until it is written. */
UovoDraft *uovo_draft_new(void);

/* Lets go of the draft, and leaves what was written for the next start. */
void uovo_draft_free(UovoDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoDraft, uovo_draft_free)

/* @file is where the document came from, and @etag its state at that time; either may be NULL.
 * @title is for uovo_draft_summary(). */
bool uovo_draft_write(UovoDraft *draft, const UovoDocument *document, GFile *file, const char *etag,
                      const char *title, GError **error);

/* Deletes what was written. The draft can be written again. */
void uovo_draft_discard(UovoDraft *draft);

/* Takes hold of all orphans that this version can read, and leaves the others alone. */
GPtrArray *uovo_draft_claim_orphans(void);

/* Of an orphan: its title and time for the user, its document, and its file and etag or NULL. */
const char *uovo_draft_summary(const UovoDraft *draft);
UovoDocument *uovo_draft_steal_document(UovoDraft *draft);
GFile *uovo_draft_file(const UovoDraft *draft);
const char *uovo_draft_etag(const UovoDraft *draft);
