/* A page of help in two columns, in a window that leaves the document's window in use. */
#pragma once

#include <gtk/gtk.h>

typedef struct UovoHelpPage UovoHelpPage;

/* Raises the window of that @title if @parent has one, or else makes it and calls @fill. */
void uovo_help_window_show(GtkWindow *parent, const char *title, void (*fill)(UovoHelpPage *page));

void uovo_help_page_add_heading(UovoHelpPage *page, const char *heading);

/* Without a @meaning, @term takes both columns. */
void uovo_help_page_add(UovoHelpPage *page, GtkWidget *term, const char *meaning);
