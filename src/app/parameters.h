/* The sliders of the problem's parameters. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_PARAMETERS (uovo_parameters_get_type())
G_DECLARE_FINAL_TYPE(UovoParameters, uovo_parameters, UOVO, PARAMETERS, GtkBox)

/* It never has more than @most sliders: a search finds the parameters past those. */
GtkWidget *uovo_parameters_new(UovoWorkspace *workspace, guint columns, guint most);
