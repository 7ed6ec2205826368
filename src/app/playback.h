/* How the timeline moves through a scene. */
#pragma once

#include "views/scene.h"

/* The run whose mesh the timeline steps along: the first that has points. NULL if there is none. */
UovoRun *uovo_playback_run(const UovoScene *scene);

/* How much of the independent variable to play in a second, above 0: a few seconds to a period,
 * whether it is given or only seen in the solution, and otherwise some more to the whole. */
double uovo_playback_speed(const UovoScene *scene);

/* The mesh point @count steps on from @time, or back for a negative count; it stops at the ends.
 * For a thinned run it solves again, so it belongs on a worker. */
double uovo_playback_step(UovoRun *run, double time, int count, GCancellable *cancellable);
