/* Solved scenes and their figures, from a document's text. Each fails the test on bad input. */
#pragma once

#include "views/view.h"

UovoScene *fixture_scene(const char *document);

/* @options is a pane group on one line, "x = q1 | equal = true", or NULL. */
UovoFigure *fixture_figure(UovoScene *scene, const char *view, const char *options);
