/* Solving a run again, for the points that thinning dropped. */
#pragma once

#include "solve/run.h"

/* Tells @observer of every mesh point of @run, in order. False when it was cancelled. */
bool uovo_run_replay(const UovoRun *run, UovoObserver *observer, GCancellable *cancellable);
