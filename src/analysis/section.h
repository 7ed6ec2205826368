/* Poincaré sections: where an orbit crosses a surface, or where it is once in every period. */
#pragma once

#include "solve/run.h"

typedef enum {
  UOVO_CROSSING_DOWN = -1,
  UOVO_CROSSING_BOTH = 0,
  UOVO_CROSSING_UP = 1, /* the surface's function rises with the independent variable */
} UovoCrossingDirection;

typedef struct {
  UovoProgram *surface; /* its one output is 0 on the section; NULL for a stroboscopic section */
  UovoCrossingDirection direction;
  double period; /* a stroboscopic section is taken at origin + n period */
  double origin;
  size_t max_points;
  size_t max_steps;
} UovoSection;

/* Hears from a long section. Embed it first in a struct of your own. */
typedef struct UovoSectionWatcher UovoSectionWatcher;
struct UovoSectionWatcher {
  /* A few times a second, on the solving thread: the points so far, which are still growing. */
  void (*progress)(UovoSectionWatcher *watcher, const UovoTrajectory *points);
};

/* Solves @model, without keeping its trajectory, and returns the points of the section as one. They
 * lie on the dense output, and have the direction of each crossing as one more state. If the orbit
 * fails or meets a limit, @message, which may be NULL, says so. NULL when cancelled. @watcher may
 * be NULL. */
UovoTrajectory *uovo_section_solve(const UovoSection *section, UovoModel *model,
                                   const UovoRunSpec *spec, UovoSectionWatcher *watcher,
                                   GCancellable *cancellable, char **message);

/* Completes a start on the section: given the two states @held of @y, it moves the others onto the
 * surface and, where they are enough, to the energy of the model's own start. False when no such
 * point crosses in the section's direction. */
bool uovo_section_lift(const UovoSection *section, const UovoModel *model, const size_t held[2],
                       double *y);
