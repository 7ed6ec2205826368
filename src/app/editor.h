/* The problem's text, with its error shown in place. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_EDITOR (uovo_editor_get_type())
G_DECLARE_FINAL_TYPE(UovoEditor, uovo_editor, UOVO, EDITOR, GtkBox)

GtkWidget *uovo_editor_new(UovoWorkspace *workspace);

/* Puts the cursor at the start. */
void uovo_editor_rewind(UovoEditor *self);
