/* The settings of a run that are seldom changed: its name, and the keys that its form leaves out.
 */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_RUN_DETAILS (uovo_run_details_get_type())
G_DECLARE_FINAL_TYPE(UovoRunDetails, uovo_run_details, UOVO, RUN_DETAILS, GtkGrid)

/* Grabbing its focus puts the cursor in the name. */
UovoRunDetails *uovo_run_details_new(UovoWorkspace *workspace, size_t index);

/* @elsewhere ends with NULL: the keys that the form shows itself. */
void uovo_run_details_update(UovoRunDetails *self, const UovoRunSpec *spec,
                             const char *const *elsewhere);

/* The help of a run key, translated; NULL for a key that is not one. */
const char *uovo_run_key_help(const char *key);

/* What the window calls a key: a word is translated, and a symbol such as h is itself. */
const char *uovo_run_key_label(const char *key);
