/* Where Newton's method starts on a boundary value problem. */
#pragma once

#include "solve/whole/equations.h"

/* The problem's `guess`. States without one follow straight lines that meet the conditions, and
 * that stay as near to @level as those allow; and arch over those lines by @level. */
UovoTrajectory *uovo_guess_new(const UovoEquations *equations, double level);
