/* Looks into figures. Each fails the test when what it seeks is not there. */
#pragma once

#include "plot/layout.h"
#include "views/view.h"

/* The first layer of this kind, in plot @plot, whose label begins with @label; for NULL, any. */
const UovoLayer *figure_layer(const UovoFigure *figure, size_t plot, UovoLayerKind kind,
                              const char *label);

/* The last point of @layer that is not a gap. */
UovoPoint layer_end(const UovoLayer *layer);

/* The frame of the first plot at 800 by 600. */
UovoFrame figure_frame(UovoFigure *figure);

/* Of the figure's description for screen readers. */
void assert_figure_says(const UovoFigure *figure, const char *words);

/* The message with which a view refuses @options. */
char *fixture_refusal(UovoScene *scene, const char *view, const char *options);
