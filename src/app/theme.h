/* The desktop's style, in the renderer's terms. */
#pragma once

#include "plot/theme.h"

#include <gtk/gtk.h>

/* Light or dark, with or without high contrast. */
UovoTheme uovo_app_theme(void);

/* Calls @changed whenever uovo_app_theme() changes, for as long as @widget lives. */
void uovo_app_theme_watch(GtkWidget *widget, void (*changed)(GtkWidget *widget));

GdkRGBA uovo_app_theme_rgba(UovoTheme theme, UovoInk ink);
