/* A button that shows one of a few choices, and a menu of them that is made when it is opened.
 *
 * Signals:
 *   opening                  the moment to call uovo_choice_button_add() for each choice
 *   chosen (const char *id)
 */
#pragma once

#include <adwaita.h>

#define UOVO_TYPE_CHOICE_BUTTON (uovo_choice_button_get_type())
G_DECLARE_FINAL_TYPE(UovoChoiceButton, uovo_choice_button, UOVO, CHOICE_BUTTON, AdwBin)

void uovo_choice_button_add(UovoChoiceButton *self, const char *id, const char *label);
void uovo_choice_button_show(UovoChoiceButton *self, const char *id, const char *label);
