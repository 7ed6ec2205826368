/* A short, cheap look at a problem's solution, from which instruments take their defaults. */
#pragma once

#include "solve/run.h"

/* The settings of `auto` at a tolerance. */
UovoRunSpec uovo_probe_spec(const UovoModel *model, double rtol, double atol);

/* As much of the solution of an initial value problem as @max_steps accurate steps reach. */
UovoTrajectory *uovo_probe_solve(UovoModel *model, size_t max_steps, GCancellable *cancellable);

/* The least and the greatest value of a state at the mesh points; false without points. */
bool uovo_probe_range(const UovoTrajectory *trajectory, size_t state, double range[2]);
