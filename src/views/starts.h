/* The starting points that a view offers as handles: start 0 is the problem's own, and start i + 1
 * is the scene's orbit i. A start's number is its handle. */
#pragma once

#include "views/view.h"

typedef struct {
  double t;
  const double *y;
} UovoStart;

/* None unless the scene has an initial value problem. */
size_t uovo_start_count(const UovoScene *scene);
UovoStart uovo_start_at(const UovoScene *scene, size_t index);

/* The settings of @run for an orbit over another interval: a number of steps becomes a length. */
UovoRunSpec uovo_start_spec(const UovoScene *scene, const UovoSceneRun *run);

/* The start that a gesture begins from: the one that is dragged, or the problem's own. False when
 * the gesture has nothing to do with starts. */
bool uovo_start_of_gesture(const UovoScene *scene, const UovoGesture *gesture, UovoStart *start);

/* The gesture's x and y, without the digits that the pointer cannot resolve. */
void uovo_gesture_place(const UovoGesture *gesture, double place[2]);

/* Adds an orbit at @start for a click, moves a start there for a drag, or removes one. */
bool uovo_start_edit(const UovoScene *scene, const UovoGesture *gesture, UovoStart start,
                     UovoDocument *document, UovoGroup *pane);
