/* The language on one page. */
#pragma once

#include <gtk/gtk.h>

/* Opens it beside @parent, which stays in use, or raises it if it is open already. */
void uovo_reference_show(GtkWindow *parent);
