/* GTK lays a line out and colours it in one go, which takes minutes for the lines that programs
 * write. So the editor shows only the start of such a line. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

enum {
  UOVO_LONGEST_SHOWN_LINE = 4000, /* in characters */
};

/* Hides the ends of long lines, and tells whether there are any. @text is what @buffer holds. */
bool uovo_long_lines_hide(GtkTextBuffer *buffer, const char *text);
