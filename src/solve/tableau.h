/* What the coefficients of a Runge-Kutta method say about it. */
#pragma once

#include "solve/method.h"

enum {
  UOVO_MAX_CHECKED_ORDER = 10
};

/* By Butcher's order conditions, to about seven digits, and up to UOVO_MAX_CHECKED_ORDER. */
int uovo_tableau_order(const UovoTableau *tableau);

bool uovo_tableau_is_explicit(const UovoTableau *tableau);
