/* The conditioning parameters of a scene, kept in its memo, for the views that draw them. */
#pragma once

#include "analysis/conditioning.h"
#include "views/view.h"

typedef struct {
  const UovoConditioning *problem;
  bool working;                                /* `problem` is a partial result */
  const UovoConditioning *runs[UOVO_MAX_RUNS]; /* NULL where not known yet */
} UovoConditioningSet;

typedef struct {
  UovoFigure *(*draw)(const UovoViewRequest *request, const UovoConditioningSet *set);
  bool with_runs;
  bool with_eigenvalues;
} UovoConditioningDrawing;

/* Computes what the memo lacks, with a partial figure whenever there is more to see. */
UovoFigure *uovo_conditioning_build(const UovoViewRequest *request,
                                    const UovoConditioningDrawing *drawing, GError **error);

/* A figure that says why the problem has no parameters, or NULL if it has them. */
UovoFigure *uovo_conditioning_excuse(const UovoConditioningSet *set);

/* Adds the verdict as a note, and one for each run on whether it represents the problem well. */
void uovo_conditioning_note(UovoFigure *figure, const UovoScene *scene,
                            const UovoConditioningSet *set);

/* A plot against the independent variable, with room for a layer at @from or @to to stand clear of
 * the frame. */
UovoPlot *uovo_conditioning_add_plot(UovoFigure *figure, const UovoModel *model, double from,
                                     double to, const char *y_label);

/* Adds the level from which a problem is stiff, with its name at @x. */
void uovo_conditioning_add_threshold(UovoPlot *plot, const UovoModel *model, double x);

/* Adds a line through @samples, an array of UovoSample. */
UovoLayer *uovo_conditioning_add_samples(UovoPlot *plot, const GArray *samples, UovoInk ink,
                                         const char *label);

/* Adds what each run makes of the worst perturbation, without letting one that explodes set the
 * range. */
void uovo_conditioning_add_perturbations(UovoPlot *plot, const UovoScene *scene,
                                         const UovoConditioningSet *set);
