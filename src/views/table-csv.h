/* A run's data as CSV: the independent variable, the states and the invariants. */
#pragma once

#include "solve/run.h"

/* Writes one row for every mesh point, solving again if the run was thinned. After a failure the
 * old file is as it was. A NULL @file stands for standard output. */
bool uovo_run_write_csv(UovoRun *run, GFile *file, GCancellable *cancellable, GError **error);
