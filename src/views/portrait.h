/* What the phase portrait and the slope field share: the runs and the further orbits in a plane,
 * their handles, and the gestures on them. */
#pragma once

#include "views/curve.h"

/* What an axis shows, where it is not a state. */
enum {
  UOVO_AXIS_QUANTITY = -1,
  UOVO_AXIS_TIME = -2,
  UOVO_AXIS_RATE = -3, /* the derivative of the only state */
};

typedef struct {
  UovoCurve curve;
  int axes[2];         /* the index of a state, or one of the above */
  UovoEvaluator *rate; /* for UOVO_AXIS_RATE */
} UovoPortrait;

/* @x and @y are formulas, and must outlive the portrait; @y is NULL for UOVO_AXIS_RATE. */
void uovo_portrait_init(UovoPortrait *portrait, const UovoModel *model, const char *x,
                        const char *y, bool wrap_x, bool wrap_y);
void uovo_portrait_clear(UovoPortrait *portrait);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoPortrait, uovo_portrait_clear)

/* A plot being drawn, and the ranges that it will show. */
typedef struct {
  const UovoViewRequest *request;
  UovoPlot *plot;
  double x_range[2];
  double y_range[2];
} UovoCanvas;

/* Draws the scene's runs in the figure's first plot. They alone settle the axes. */
bool uovo_canvas_begin(UovoCanvas *canvas, const UovoViewRequest *request, UovoFigure *figure,
                       const UovoCurve *curve, GError **error);

/* Adds a curve that is smooth on the canvas and leaves the axes alone. NULL as for any curve. */
UovoLayer *uovo_canvas_add_curve(const UovoCanvas *canvas, const UovoCurve *curve,
                                 const UovoTrajectory *trajectory, UovoInk ink, GError **error);

/* Moves the layers from @first on behind the others. */
void uovo_canvas_send_back(const UovoCanvas *canvas, size_t first);

/* Solves and draws the scene's further orbits with every run: forwards, and perhaps backwards, for
 * @reach times the length of the problem's interval. */
bool uovo_canvas_add_orbits(const UovoCanvas *canvas, const UovoCurve *curve, double reach,
                            bool backwards, GError **error);

/* For the first @count starts, if the portrait's axes can place them. */
void uovo_portrait_add_handles(const UovoPortrait *portrait, const UovoCanvas *canvas,
                               size_t count);

bool uovo_portrait_react(const UovoPortrait *portrait, const UovoScene *scene,
                         const UovoGesture *gesture, UovoDocument *document, UovoGroup *pane);
