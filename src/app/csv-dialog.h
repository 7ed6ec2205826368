/* Asks for a run and a file, and writes the run's mesh points there as CSV. */
#pragma once

#include "app/workspace.h"

#include <adwaita.h>

#define UOVO_TYPE_CSV_DIALOG (uovo_csv_dialog_get_type())
G_DECLARE_FINAL_TYPE(UovoCsvDialog, uovo_csv_dialog, UOVO, CSV_DIALOG, AdwWindow)

void uovo_csv_dialog_show(GtkWidget *owner, UovoWorkspace *workspace);
