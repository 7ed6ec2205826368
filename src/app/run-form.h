/* The controls of one run: its method, the method's arguments, and its steps. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_RUN_FORM (uovo_run_form_get_type())
G_DECLARE_FINAL_TYPE(UovoRunForm, uovo_run_form, UOVO, RUN_FORM, GtkBox)

/* For the document's run @index. Its row calls uovo_run_form_update() after each change. */
UovoRunForm *uovo_run_form_new(UovoWorkspace *workspace, size_t index);
void uovo_run_form_update(UovoRunForm *self);

/* Puts the cursor in the run's name. */
void uovo_run_form_edit_name(UovoRunForm *self);
