/* The right side of the window: the lesson bar, the panes, the timeline and the table of results.
 * It holds no state of its own that a document would keep: all of that is in the workspace.
 */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_BOARD (uovo_board_get_type())
G_DECLARE_FINAL_TYPE(UovoBoard, uovo_board, UOVO, BOARD, GtkWidget)

GtkWidget *uovo_board_new(UovoWorkspace *workspace);

/* Large type and thick lines, and nothing but the plots and the lesson's text. */
void uovo_board_set_presenting(UovoBoard *self, bool presenting);

/* Each of these acts on all the panes together. The exports open a dialog. */
void uovo_board_export(UovoBoard *self);
void uovo_board_copy(UovoBoard *self);
void uovo_board_export_csv(UovoBoard *self);

/* These do nothing where they make no sense, so they need no guard. */
void uovo_board_add_pane(UovoBoard *self);
void uovo_board_toggle_play(UovoBoard *self);
void uovo_board_lesson_next(UovoBoard *self);
void uovo_board_lesson_previous(UovoBoard *self);
void uovo_board_lesson_add_step(UovoBoard *self);

/* Whether a pane has yet to show the present scene. */
bool uovo_board_is_busy(UovoBoard *self);

/* Stops the slow views, also those that were asked for after the workspace was stopped. */
void uovo_board_stop(UovoBoard *self);
