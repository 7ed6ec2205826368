/* The document's runs, of which one at a time is open for editing. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_RUN_LIST (uovo_run_list_get_type())
G_DECLARE_FINAL_TYPE(UovoRunList, uovo_run_list, UOVO, RUN_LIST, GtkBox)

GtkWidget *uovo_run_list_new(UovoWorkspace *workspace);

/* An index past the last run closes them all. */
void uovo_run_list_open(UovoRunList *self, size_t index);

/* Opens the picker that adds a run. */
void uovo_run_list_offer_methods(UovoRunList *self);
