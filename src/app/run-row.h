/* One run in the list: what it is, how it went and, when it is open, its form.
 *
 * Its buttons activate the "runs" actions of the list, with the run's index.
 */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_RUN_ROW (uovo_run_row_get_type())
G_DECLARE_FINAL_TYPE(UovoRunRow, uovo_run_row, UOVO, RUN_ROW, GtkBox)

UovoRunRow *uovo_run_row_new(UovoWorkspace *workspace, size_t index);

/* After a change of the document, and of the results. The run must exist. */
void uovo_run_row_update(UovoRunRow *self);
void uovo_run_row_update_outcome(UovoRunRow *self);

void uovo_run_row_set_open(UovoRunRow *self, bool open);

/* Of a row that is open. */
void uovo_run_row_edit_name(UovoRunRow *self);
