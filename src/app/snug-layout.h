/* For a widget whose only child is a scrolled window. It asks for the height that the content needs
 * at its width, which a scrolled window does not work out for wrapped text. */
#pragma once

#include <gtk/gtk.h>

GtkLayoutManager *uovo_snug_layout_new(void);
