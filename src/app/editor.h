/* The problem's text, with its error shown in place. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_EDITOR (uovo_editor_get_type())
G_DECLARE_FINAL_TYPE(UovoEditor, uovo_editor, UOVO, EDITOR, GtkBox)

GtkWidget *uovo_editor_new(UovoWorkspace *workspace);

/* The height that would show all the text and leave a line free. */
int uovo_editor_measure_text(UovoEditor *self);

/* Takes the keyboard, and puts the cursor on the error if there is one. */
void uovo_editor_go_to_error(UovoEditor *self);

/* Puts the cursor at the start. */
void uovo_editor_rewind(UovoEditor *self);
