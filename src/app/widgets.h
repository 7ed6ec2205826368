/* Small things that the window and its sidebar do to many widgets, and to the text in them. */
#pragma once

#include "expr/diagnostic.h"

#include <gtk/gtk.h>
#include <stdbool.h>

/* The name that screen readers speak. */
void uovo_widget_set_label(GtkWidget *widget, const char *label);

/* Only when it differs, since GTK asks the X server for the pointer each time. */
void uovo_widget_set_tooltip(GtkWidget *widget, const char *text);

void uovo_widget_set_class(GtkWidget *widget, const char *css_class, bool present);

/* Like gtk_widget_set_visible(), but a widget that hides gives up the focus first. */
void uovo_widget_set_shown(GtkWidget *widget, bool shown);

/* Takes the focus away if it is in @widget, as GTK wants before a widget is removed. */
void uovo_widget_release_focus(GtkWidget *widget);

/* Scrolls the nearest scrolled window to @widget, once that has its place. */
void uovo_widget_scroll_into_view(GtkWidget *widget);

/* Lets the wheel scroll the sidebar, rather than change the value that passes under the pointer. */
void uovo_widget_ignore_wheel(GtkWidget *widget);

/* Shows @text, or hides the label when there is none. */
void uovo_label_show_text(GtkLabel *label, const char *text);

/* Makes the entry just wide enough for so many characters. */
void uovo_entry_set_chars(GtkEntry *entry, int chars);

/* For a create-popup function: fills the button's popover, which it makes if need be. */
void uovo_menu_button_set_content(GtkMenuButton *button, GtkWidget *content);

/* For a create-popup function: gives the button the menu @id of ui/menus.ui, once. */
void uovo_menu_button_load_menu(GtkMenuButton *button, const char *id);

/* "Line 3: message", or the message alone where there is no place. */
char *uovo_diagnostic_describe(const UovoDiagnostic *diagnostic);

/* For the user's own words in a menu or on a button, where an underscore marks a mnemonic. */
char *uovo_mnemonic_escape(const char *text);

/* At most so many @characters, and then an ellipsis. */
char *uovo_text_shorten(const char *text, glong characters);
