/* Solving a model with one method, and what comes of it. */
#pragma once

#include "solve/run-spec.h"
#include "solve/trajectory.h"

#include <gio/gio.h>

typedef enum {
  UOVO_RUN_RUNNING, /* a partial result */
  UOVO_RUN_DONE,
  UOVO_RUN_CANCELLED,
  UOVO_RUN_FAILED,
} UovoRunStatus;

typedef struct {
  size_t steps; /* mesh intervals */
  size_t rejected;
  size_t f_evals; /* points at which f was evaluated */
  size_t jacobians;
  size_t factorisations;
  size_t iterations;
} UovoStatistics;

/* What a solver of the whole interval adds: see solve/mesh-history.h. */
typedef struct UovoMeshHistory UovoMeshHistory;

/* Immutable once it is handed out. */
typedef struct {
  UovoModel *model;
  UovoRunSpec spec;      /* as it ran, with `auto`'s last choice put in */
  UovoRunSpec requested; /* as it was passed in: solving it again repeats the run exactly */
  UovoRunStatus status;
  char *message; /* where and why it failed, or NULL */
  char *note;    /* what `auto` picked and why, or another remark; or NULL */
  double progress;
  double seconds;
  UovoStatistics statistics;
  UovoTrajectory *trajectory; /* never NULL; what there is of it after a failure */
  double *drift;              /* for each invariant, max |I - I0| over all mesh points */
  /* With `exact`, the largest |y - exact| over mesh points and states; else with `period`, the
   * largest |y - y0| over the states at the last whole period; else NaN. In a boundary value
   * problem, whose derivatives are huge in a layer, each difference is divided by 1 + |exact|. */
  double error;
  UovoMeshHistory *meshes; /* NULL after marching */
} UovoRun;

UovoRun *uovo_run_ref(UovoRun *run);
void uovo_run_unref(UovoRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoRun, uovo_run_unref)

/* Hears from a run, on its thread. Embed it first in a struct of your own. Each may be NULL. */
typedef struct UovoObserver UovoObserver;
struct UovoObserver {
  /* Every mesh point, the start included, with the dense terms of the interval that ends there. */
  void (*point)(UovoObserver *observer, double t, const double *y, const double *gamma,
                size_t n_terms);
  /* A few times a second: the run so far. Take a reference to keep it. */
  void (*partial)(UovoObserver *observer, UovoRun *run);
};

/* All zeros is the plain case. */
typedef struct {
  GCancellable *cancellable;
  UovoObserver *observer;
  const UovoTrajectory *guess; /* for a boundary value problem: a nearby solution */
  const double *mesh;          /* solve on mesh[0..mesh_intervals], whatever the strategy */
  size_t mesh_intervals;
  size_t max_steps; /* fail past this many; 0 for the general limit */
  bool ends_only;   /* keep the first and last point alone, and allocate nothing per step */
} UovoSolveOptions;

/* Never NULL: a run that cannot start or finish is FAILED, and says why. @options may be NULL. */
UovoRun *uovo_solve(UovoModel *model, const UovoRunSpec *spec, const UovoSolveOptions *options);

/* The true steps of @run that cover [@from, @to], solved again if they were thinned away. NULL when
 * cancelled, or when so many steps would be thinned again. */
UovoTrajectory *uovo_run_detail(UovoRun *run, double from, double to, GCancellable *cancellable);
