/* What the views of quantities against the independent variable have in common: a figure in which
 * each run has a line for each quantity, in one plot or in a stack of them. */
#pragma once

#include "views/curve.h"

/* The options `time-scale` and `layout`. */
extern const UovoChoice uovo_history_time_scales[];
extern const UovoChoice uovo_history_layouts[];

#define UOVO_HISTORY_TIME_SCALE_OPTION                                                             \
  {                                                                                                \
    .key = "time-scale", .label = N_("Horizontal axis"), .kind = UOVO_OPTION_CHOICE,               \
    .fallback = "auto", .choices = uovo_history_time_scales                                        \
  }
#define UOVO_HISTORY_LAYOUT_OPTION                                                                 \
  {                                                                                                \
    .key = "layout", .label = N_("Plots"), .kind = UOVO_OPTION_CHOICE, .fallback = "auto",         \
    .choices = uovo_history_layouts                                                                \
  }

/* Set the fields up to `unlike`, then begin. */
typedef struct {
  const UovoViewRequest *request;
  const char *const *names; /* the label of each quantity; ends with NULL */
  const char *title;        /* of the y axis where they share it; NULL lists the names */
  bool log;
  bool log_time;
  double least_decades;
  bool unlike; /* they are best shown apart */

  UovoFigure *figure;
  size_t count;
  bool stacked;
} UovoHistory;

void uovo_history_begin(UovoHistory *history);
void uovo_history_clear(UovoHistory *history);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoHistory, uovo_history_clear)

UovoPlot *uovo_history_plot(const UovoHistory *history, size_t quantity);

/* Adds a run's curve of one quantity, along the run's uovo_curve_steps(). */
UovoLayer *uovo_history_add(const UovoHistory *history, size_t quantity, const UovoSceneRun *run,
                            const UovoCurve *curve, const UovoTrajectory *steps, GError **error);

/* Adds the notes on failed runs, and hands the figure over. */
UovoFigure *uovo_history_finish(UovoHistory *history);

/* Whether the steps of some run span so many decades that only a log axis shows them all. */
bool uovo_history_spans_decades(const UovoScene *scene);

/* Whether `time-scale` asks for a log axis, or leaves it open and the steps span many decades. */
bool uovo_history_has_log_time(const UovoViewRequest *request);

/* Splits an option such as "x, atan2(y, x)" into its formulas. NULL when it has none. */
GStrv uovo_history_read_formulas(const UovoViewRequest *request, const char *key);

/* If the @line of a finished run is empty, adds a note on why: the quantity is 0 throughout, which
 * a log axis cannot show, or else it is not @finite. */
void uovo_history_note_empty(const UovoHistory *history, size_t quantity, const UovoSceneRun *run,
                             const UovoLayer *line, bool finite);
