/* Fields for the words of the lesson's present step, which change the document as they are typed
 * in. Its buttons use the actions lesson.add, lesson.update and lesson.remove. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_STEP_EDITOR (uovo_step_editor_get_type())
G_DECLARE_FINAL_TYPE(UovoStepEditor, uovo_step_editor, UOVO, STEP_EDITOR, GtkBox)

GtkWidget *uovo_step_editor_new(UovoWorkspace *workspace);
