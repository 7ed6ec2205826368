/* Small things that the views with experiments of their own have in common. */
#pragma once

#include "views/view.h"

/* Reads an option that is a constant formula. @value stays as it is when the option is not set. */
bool uovo_instrument_number(const UovoViewRequest *request, const char *key, double *value,
                            GError **error);

/* The same for the option `until`, which must lie past the start. */
bool uovo_instrument_until(const UovoViewRequest *request, double *until, GError **error);

/* What such a view shows when no run is visible. */
UovoFigure *uovo_instrument_without_runs(void);
