/* The truth that errors are measured against: `exact`, or else a run at a very tight tolerance. */
#pragma once

#include "solve/run.h"

/* Solves @model as accurately as is practical, with dense output that is as good as its mesh
 * points. Never NULL; look at its status. It takes time: views keep it, see views/truth.h. */
UovoRun *uovo_reference_solve(UovoModel *model, GCancellable *cancellable);

/* Whether the run was too long for that, so that between its mesh points it has about 7 digits. */
bool uovo_reference_is_blunt(const UovoRun *reference);

/* Whether `exact` gives every state, so that no reference run is needed. */
bool uovo_reference_is_exact(const UovoModel *model);

/* The first pole of `exact` in an initial value problem, or NaN. The solution ends there, whatever
 * the formula gives beyond. */
double uovo_reference_pole(const UovoModel *model);
