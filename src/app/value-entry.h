/* An entry for a value that is kept in the document.
 *
 * Signals:
 *   commit (const char *text)  the user pressed Enter, left the entry, or paused in typing
 */
#pragma once

#include <gtk/gtk.h>

#define UOVO_TYPE_VALUE_ENTRY (uovo_value_entry_get_type())
G_DECLARE_FINAL_TYPE(UovoValueEntry, uovo_value_entry, UOVO, VALUE_ENTRY, GtkEntry)

/* Shows what the document holds; NULL is empty. What the user typed stays as it is when the value
 * has not changed, or has changed because of it. */
void uovo_value_entry_set_value(UovoValueEntry *self, const char *value);

/* Commits now, if anything was typed. */
void uovo_value_entry_flush(UovoValueEntry *self);
