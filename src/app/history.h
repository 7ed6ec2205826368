/* The states that a document has been in, for undo and redo. */
#pragma once

#include "problem/document.h"

typedef struct UovoHistory UovoHistory;

/* Starts from @document, which counts as saved. */
UovoHistory *uovo_history_new(const UovoDocument *document);
void uovo_history_free(UovoHistory *history);

/* Records @document, and tells whether it differs from the present state. States that follow each
 * other closely with the same @gesture become one; NULL never does. */
bool uovo_history_record(UovoHistory *history, const UovoDocument *document, const char *gesture);

/* Puts @document in place of the present state, for a change that the user did not make. */
void uovo_history_amend(UovoHistory *history, const UovoDocument *document);

bool uovo_history_can_undo(const UovoHistory *history);
bool uovo_history_can_redo(const UovoHistory *history);

/* Each returns a copy of the state that it moves to. */
UovoDocument *uovo_history_undo(UovoHistory *history);
UovoDocument *uovo_history_redo(UovoHistory *history);

bool uovo_history_is_modified(const UovoHistory *history);
void uovo_history_set_modified(UovoHistory *history, bool modified);
