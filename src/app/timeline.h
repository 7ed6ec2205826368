/* The controls that move the workspace's time: play, pause, single steps and a scale. */
#pragma once

#include "app/sheet.h"

#define UOVO_TYPE_TIMELINE (uovo_timeline_get_type())
G_DECLARE_FINAL_TYPE(UovoTimeline, uovo_timeline, UOVO, TIMELINE, GtkBox)

void uovo_timeline_bind(UovoTimeline *self, UovoWorkspace *workspace);
void uovo_timeline_toggle_play(UovoTimeline *self);
bool uovo_timeline_is_playing(UovoTimeline *self);

/* How much of the independent variable the markers' tails cover at the chosen speed, with the sign
 * of the problem's direction. */
double uovo_timeline_get_tail(UovoTimeline *self);

/* Frames for a few seconds of playing, from where the timeline stands. */
UovoFilm uovo_timeline_suggest_film(UovoTimeline *self);
