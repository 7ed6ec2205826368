/* The words of the lesson's present step, with the buttons that walk it and an editor for its
 * author. It hides itself while the document has no steps. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_LESSON_BAR (uovo_lesson_bar_get_type())
G_DECLARE_FINAL_TYPE(UovoLessonBar, uovo_lesson_bar, UOVO, LESSON_BAR, GtkBox)

void uovo_lesson_bar_bind(UovoLessonBar *self, UovoWorkspace *workspace);
void uovo_lesson_bar_set_presenting(UovoLessonBar *self, bool presenting);

void uovo_lesson_bar_next(UovoLessonBar *self);
void uovo_lesson_bar_previous(UovoLessonBar *self);

/* Records the present state as the last step, and asks for its words. */
void uovo_lesson_bar_add_step(UovoLessonBar *self);
