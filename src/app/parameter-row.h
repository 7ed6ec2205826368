/* The name, the slider and the entry of one parameter. */
#pragma once

#include "app/workspace.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_PARAMETER_ROW (uovo_parameter_row_get_type())
G_DECLARE_FINAL_TYPE(UovoParameterRow, uovo_parameter_row, UOVO, PARAMETER_ROW, GtkBox)

/* Its name joins @names and its entry @values, so that the sliders of a list line up. */
UovoParameterRow *uovo_parameter_row_new(UovoWorkspace *workspace, GtkSizeGroup *names,
                                         GtkSizeGroup *values);

void uovo_parameter_row_show(UovoParameterRow *self, const UovoParameter *parameter, double value);
