/* The keys of the application, and the page that lists them. */
#pragma once

#include <gtk/gtk.h>

void uovo_shortcuts_install(GtkApplication *application);
void uovo_shortcuts_show(GtkWindow *parent);
