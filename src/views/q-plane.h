/* Draws linear stability in the plane of q = h lambda. */
#pragma once

#include "analysis/stability.h"
#include "views/view.h"

/* A rectangle around the origin, symmetric about the real axis. */
typedef struct {
  double left;
  double right;
  double top;
} UovoQWindow;

/* The run's settings, with the choice of `auto` put in once it is known. */
const UovoRunSpec *uovo_q_plane_spec(const UovoSceneRun *run);

void uovo_q_window_include(UovoQWindow *window, double complex q);
/* Takes in the edge of the region where that is bounded, and else the part near the origin. */
void uovo_q_window_include_region(UovoQWindow *window, const UovoStability *stability);
/* Takes in the poles and zeros of a one-step method. */
void uovo_q_window_include_star(UovoQWindow *window, const UovoStability *stability);

/* Adds the figure's first plot, with equal scales. It shows the user's zoom, or else @window. */
UovoPlot *uovo_q_plane_add_plot(UovoFigure *figure, const UovoViewRequest *request,
                                UovoQWindow window);

/* These fill what the first plot shows, so call them once the figure has its plots and notes. */
void uovo_q_plane_add_region(UovoFigure *figure, const UovoViewRequest *request,
                             const UovoStability *stability, UovoInk ink, const char *label);
/* Where |R(q)| > |exp(q)|, with the poles and zeros of R. */
void uovo_q_plane_add_star(UovoFigure *figure, const UovoViewRequest *request,
                           const UovoStability *stability, UovoInk ink);

/* The real and the imaginary axis. */
void uovo_q_plane_add_axes(UovoPlot *plot);
