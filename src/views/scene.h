/* All that the views draw from, at one moment: a model, its runs and its orbits. Immutable. */
#pragma once

#include "problem/document.h"
#include "solve/run.h"
#include "views/memo.h"

typedef struct {
  char *name;   /* the group's name, or else the method's label */
  char *label;  /* for legends: the method, and what tells it from the other runs */
  size_t style; /* which colour and dash it has, everywhere */
  size_t group; /* which of the document's runs it is */
  UovoRunSpec spec;
  UovoRun *run; /* NULL before its first points, then partial, then final */
} UovoSceneRun;

typedef struct {
  UovoModel *model;
  size_t n_runs; /* the visible ones whose settings are sound */
  UovoSceneRun *runs;
  size_t n_orbits;
  double *orbits; /* further starts, from `[orbit]` groups: t, then the states, for each */
  bool complete;  /* every run has ended */
  UovoMemo *memo;
} UovoScene;

enum {
  UOVO_MAX_RUNS = 64,
};

/* The document's runs, not yet solved, with an empty memo. @faults gains an item for each run of
 * the document: a UovoDiagnostic when its settings are unsound, else NULL. A document without runs
 * has the one run `auto`. Whoever makes a scene may fill it in until it is shared. */
UovoScene *uovo_scene_new(const UovoDocument *document, UovoModel *model, GPtrArray *faults);
UovoScene *uovo_scene_copy(const UovoScene *scene);
UovoScene *uovo_scene_ref(UovoScene *scene);
void uovo_scene_unref(UovoScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoScene, uovo_scene_unref)

/* Like uovo_scene_new(), but it fails on the first unsound setting. */
UovoScene *uovo_scene_read(const UovoDocument *document, UovoModel *model, UovoDiagnostic **error);

/* Solves the runs to the end, on all cores, with these @options (or NULL) for each. */
void uovo_scene_complete(UovoScene *scene, const UovoSolveOptions *options);

/* The colour and dash of the document's run @index: its `colour` key, or else its place. */
size_t uovo_run_style(const UovoDocument *document, size_t index);

/* Adds an `[orbit]` group to the document, and drops those of an earlier problem. The scene's orbit
 * i is the document's group i. */
void uovo_orbit_add(UovoDocument *document, const UovoModel *model, double t, const double *y);
void uovo_orbit_move(UovoGroup *orbit, const UovoModel *model, double t, const double *y);
