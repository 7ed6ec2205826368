/* Controls for a view's options, made from its table.
 *
 * Signals:
 *   chosen (const char *key, const char *value)  a NULL value is the view's own choice
 */
#pragma once

#include "views/view.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_PANE_OPTIONS (uovo_pane_options_get_type())
G_DECLARE_FINAL_TYPE(UovoPaneOptions, uovo_pane_options, UOVO, PANE_OPTIONS, GtkBox)

/* The controls start from @settings. Each is named "option-" and its key. */
GtkWidget *uovo_pane_options_new(const UovoView *view, const UovoScene *scene,
                                 const UovoGroup *settings);
