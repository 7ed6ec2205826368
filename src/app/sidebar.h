/* The left side of the window: the problem's text, its parameters, and the runs. */
#pragma once

#include "app/workspace.h"

#include <adwaita.h>

#define UOVO_TYPE_SIDEBAR (uovo_sidebar_get_type())
G_DECLARE_FINAL_TYPE(UovoSidebar, uovo_sidebar, UOVO, SIDEBAR, AdwBin)

GtkWidget *uovo_sidebar_new(UovoWorkspace *workspace);

/* For a document that was just loaded: back to the top, with the first run open and the editor as
 * tall as its text. */
void uovo_sidebar_rewind(UovoSidebar *self);

void uovo_sidebar_focus_editor(UovoSidebar *self);
void uovo_sidebar_go_to_error(UovoSidebar *self);
void uovo_sidebar_focus_parameters(UovoSidebar *self);
void uovo_sidebar_focus_runs(UovoSidebar *self);

/* Each opens a popover. */
void uovo_sidebar_add_run(UovoSidebar *self);
void uovo_sidebar_show_system(UovoSidebar *self);
