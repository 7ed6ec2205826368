/* Keeps the orbits that views solve, for as long as the scene's memo lasts.
 *
 * Dragging a start asks for a new orbit at every move, so unlike the memo itself the cache has a
 * budget, and forgets the orbits that have gone unused for longest. Any thread may use it.
 */
#pragma once

#include "views/scene.h"

/* Names the orbit of kind @kind that @run takes from (@t, @y). */
char *uovo_orbit_cache_key(const UovoScene *scene, const char *kind, const UovoSceneRun *run,
                           double t, const double *y);

/* A new reference, or NULL. @remark, which may be NULL, gets a copy of the one that was stored. */
UovoTrajectory *uovo_orbit_cache_find(const UovoScene *scene, const char *key, char **remark);
void uovo_orbit_cache_store(const UovoScene *scene, const char *key, UovoTrajectory *trajectory,
                            const char *remark);
