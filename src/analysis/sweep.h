/* Series of ever more accurate runs, from which order and cost are read. */
#pragma once

#include "analysis/yardstick.h"

enum {
  UOVO_SWEEP_MAX_LEVELS = 32,
};

typedef enum {
  UOVO_SWEEP_STEPS,     /* equal steps, ever more of them */
  UOVO_SWEEP_TOLERANCE, /* the run's own strategy, at ever tighter tolerances */
  UOVO_SWEEP_NODES,     /* an HBVM on the run's own steps, with ever more nodes k */
} UovoSweepKind;

/* Each array has one entry for each level. Errors are NaN where the run failed or was unstable, or
 * where the steps are too few for the method. */
typedef struct {
  UovoSweepKind kind;
  UovoRunSpec spec;
  size_t length;
  double setting[UOVO_SWEEP_MAX_LEVELS]; /* h, the tolerance, or k */
  double error[UOVO_SWEEP_MAX_LEVELS];
  double energy_error[UOVO_SWEEP_MAX_LEVELS]; /* the drift of the first invariant */
  double evaluations[UOVO_SWEEP_MAX_LEVELS];
  double seconds[UOVO_SWEEP_MAX_LEVELS];
} UovoSeries;

/* Embed it first in a struct of your own to hear of progress. */
typedef struct UovoSweep UovoSweep;
struct UovoSweep {
  const UovoYardstick *yardstick;
  bool end_only; /* measure errors at the end of the stretch */
  bool timed;    /* repeat short runs, for steadier times */
  GCancellable *cancellable;
  /* Some series has grown. They may all be read during the call. May be NULL. */
  void (*progress)(UovoSweep *sweep);
};

/* Fills @series, whose `kind` and `spec` are set, on all cores. Each ends when it reaches
 * round-off, has shown its order, or has become costly. */
void uovo_sweep_run(UovoSweep *sweep, UovoSeries *series, size_t n_series);
