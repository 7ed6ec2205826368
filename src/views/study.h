/* The sweeps behind the views of order and of cost: kept in the memo, and drawn as they go. */
#pragma once

#include "analysis/sweep.h"
#include "views/view.h"

extern const UovoChoice uovo_study_measures[]; /* for the option `measure` */

typedef struct {
  const UovoYardstick *yardstick;
  bool end_only;
  /* One series for each run of the scene, and then one over k for each, which is empty unless the
   * run is an HBVM. */
  const UovoSeries *series;
  const UovoSeries *over_nodes;
  bool complete;
} UovoStudy;

typedef enum {
  UOVO_STUDY_ORDER, /* equal steps, and nodes */
  UOVO_STUDY_COST,  /* each run's own strategy, timed */
} UovoStudyKind;

typedef UovoFigure *(*UovoStudyDraw)(const UovoViewRequest *request, const UovoStudy *study);

/* Reads the options `until` and `measure`, and draws the study. */
UovoFigure *uovo_study_build(const UovoViewRequest *request, UovoStudyKind kind, UovoStudyDraw draw,
                             GError **error);

/* Whether the drift of the first invariant is measured; and its label, "Error in H". */
bool uovo_study_has_energy(const UovoStudy *study);
char *uovo_study_energy_label(const UovoStudy *study);
const char *uovo_study_error_label(const UovoStudy *study);

/* A line with markers in the run's ink. Values of 0 are shown at @least. */
UovoLayer *uovo_study_add_series(UovoPlot *plot, const UovoSceneRun *run, const char *label,
                                 size_t length, const double *x, const double *y, double least);
