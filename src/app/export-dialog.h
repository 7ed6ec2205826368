/* Takes plots out of the window, always in the colours for white paper. @source is the widget that
 * shows them now, and gives the size to start from. @pane may be UOVO_ALL_PANES. */
#pragma once

#include "app/sheet.h"

#include <adwaita.h>

#define UOVO_TYPE_EXPORT_DIALOG (uovo_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(UovoExportDialog, uovo_export_dialog, UOVO, EXPORT_DIALOG, AdwWindow)

/* Asks for a format, a size and a file, with a preview. */
void uovo_export_dialog_show(GtkWidget *source, UovoWorkspace *workspace, int pane);

/* The same for numbered PNG frames of the timeline, starting from the settings in @film. */
void uovo_export_dialog_show_film(GtkWidget *source, UovoWorkspace *workspace,
                                  const UovoFilm *film);

void uovo_export_to_clipboard(GtkWidget *source, UovoWorkspace *workspace, int pane);

/* Tells the user that @file was written. */
void uovo_export_announce(GtkWidget *owner, GFile *file);
