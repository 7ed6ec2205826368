/* The window of one document: the header bar, the sidebar and the board. */
#pragma once

#include "app/application.h"
#include "app/board.h"
#include "app/draft.h"

#define UOVO_TYPE_WINDOW (uovo_window_get_type())
G_DECLARE_FINAL_TYPE(UovoWindow, uovo_window, UOVO, WINDOW, AdwApplicationWindow)

UovoWindow *uovo_window_new(UovoApplication *application);

UovoWorkspace *uovo_window_get_workspace(UovoWindow *self);
UovoBoard *uovo_window_get_board(UovoWindow *self);

/* These replace the window's document without a question. When a file cannot be read, the window
 * says why and keeps what it had. */
bool uovo_window_open_file(UovoWindow *self, GFile *file);
void uovo_window_open_example(UovoWindow *self, const char *name);
void uovo_window_restore(UovoWindow *self, UovoDraft *draft); /* takes @draft */

/* Whether it shows an untouched example, so that nothing is lost by putting it to other use. */
bool uovo_window_is_spare(UovoWindow *self);

/* Brings the draft up to date now, rather than within a few seconds. */
void uovo_window_keep_draft(UovoWindow *self);

/* Commits what is typed in the entry with the focus. */
void uovo_window_flush(UovoWindow *self);
