/* A sample of a run's line, in its colour and dash. */
#pragma once

#include <gtk/gtk.h>

#define UOVO_TYPE_SWATCH (uovo_swatch_get_type())
G_DECLARE_FINAL_TYPE(UovoSwatch, uovo_swatch, UOVO, SWATCH, GtkWidget)

GtkWidget *uovo_swatch_new(void);
void uovo_swatch_set_style(UovoSwatch *self, size_t style);
