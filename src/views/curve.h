/* Draws runs: the curve of any formulas along a trajectory, and what to say when a run stops. */
#pragma once

#include "views/view.h"

enum {
  UOVO_CURVE_MAX_FORMULAS = 3,
};

/* What to draw. Zeros are the plain case. */
typedef struct UovoCurve UovoCurve;
struct UovoCurve {
  /* x and y, in the problem's names: {"t", "q1"}, {"q1", "q2"}. A third needs `place`. */
  const char *formulas[UOVO_CURVE_MAX_FORMULAS];
  /* Turns the formulas' values into x and y, in values[0] and values[1]: a projection, a wrapped
   * angle, a difference. Embed the curve first in a struct of your own. May be NULL. */
  void (*place)(const UovoCurve *curve, double t, double values[UOVO_CURVE_MAX_FORMULAS]);
  double wraps[2]; /* the period of x or y where `place` wraps it: the line breaks there */
  bool mesh_only;  /* join the mesh points, without dense output */
  bool unchecked;  /* draw even the polynomials that swing: see chords.h */
  bool marks;      /* also mark the mesh points, where there are few enough to tell apart */
  bool sizes;      /* draw |y|, with hollow marks where y is negative */
  bool unzoomed;   /* the plot is not the first, so the pane's zoom does not apply to it */
};

/* Adds the timed line of @trajectory to @plot, whose axes must already be log or linear. It is
 * smooth at the pane's size and zoom, and bounded in size for any number of steps. NULL when a
 * formula is bad or the request was cancelled. @label is a label, so quote user text. */
UovoLayer *uovo_curve_add(UovoPlot *plot, const UovoViewRequest *request, const UovoCurve *curve,
                          const UovoModel *model, const UovoTrajectory *trajectory, UovoInk ink,
                          const char *label, GError **error);

/* Whether the curve's x is simply the independent variable. */
bool uovo_curve_is_graph(const UovoCurve *curve, const UovoModel *model);

/* The run's label for legends and notes. That of `auto` also names the method that it ended with.
 */
char *uovo_curve_run_label(const UovoSceneRun *run);

/* The label of @method, that of @run, for views to which the run's steps do not matter. It is the
 * run's own where different methods would share one: the user's, and @with_block also those whose
 * block is set. */
char *uovo_curve_method_label(const UovoSceneRun *run, const UovoMethodSpec *method,
                              bool with_block);

/* Adds the curve of a run of the scene, in its ink and under its label; the line is empty while the
 * run has no points. Zooming into a thinned run along the independent variable brings its true
 * steps back. A run that failed ends in a cross. */
UovoLayer *uovo_curve_add_run(UovoPlot *plot, const UovoViewRequest *request,
                              const UovoCurve *curve, const UovoSceneRun *run, GError **error);

/* The trajectory to draw against the independent variable: the run's own, or its true steps within
 * the zoom where those were thinned away. NULL while it has no points. */
UovoTrajectory *uovo_curve_steps(const UovoViewRequest *request, const UovoSceneRun *run);

/* Keeps the last instants of a blow-up out of the automatic range: they would flatten the rest. */
void uovo_curve_hide_blow_up(const UovoPlot *plot, UovoLayer *line);

/* From the step in which the line's `range_length` ends, joins its mesh points with straight lines.
 * Equal steps have lost the solution there, and their polynomials swing across the whole plot. */
void uovo_curve_join_wild_steps(UovoLayer *line, const UovoTrajectory *trajectory);

/* Puts a cross at the end of @line if its run failed. */
void uovo_curve_mark_failure(UovoPlot *plot, UovoLayer *line, const UovoSceneRun *run);

/* Call it after the curves are in. If some lines grow far beyond the others, it keeps them out of
 * the automatic range, so that they leave the plot instead of flattening the rest. */
void uovo_curve_tame(UovoPlot *plot);

/* The same for errors, which rightly differ by many powers of ten: none below @harmless counts as
 * having grown. */
void uovo_curve_tame_above(UovoPlot *plot, double harmless);

/* Adds a note for each run that failed or was stopped, with where and why. */
void uovo_curve_note_failures(UovoFigure *figure, const UovoScene *scene);

/* A plot against the independent variable, which is labelled and marked as time. */
UovoPlot *uovo_curve_add_time_plot(UovoFigure *figure, const UovoModel *model, const char *y_label);
