/* A method's card as a widget: its properties, and its coefficients or its tableau. */
#pragma once

#include "solve/method.h"

#include <gtk/gtk.h>

/* It scrolls by itself when it must, and fills in once the card has been worked out. */
GtkWidget *uovo_method_card_view_new(const UovoMethodSpec *spec);
