/* The methods that fit a problem, by family, as the content of a popover. */
#pragma once

#include "solve/method.h"

#include <gtk/gtk.h>

/* A choice closes the popover, and activates @action with the method's name. @problem and @current
 * may be NULL. */
GtkWidget *uovo_method_picker_new(const UovoProblem *problem, const UovoMethod *current,
                                  const char *action);
