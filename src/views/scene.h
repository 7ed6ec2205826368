/* All that the views draw from, at one moment: a model, its runs and its orbits. Immutable. */
#pragma once

#include "problem/document.h"
#include "solve/run.h"

typedef struct {
  char *name;   /* the group's name, or else the method's label */
  char *label;  /* for legends: the method, and what tells it from the other runs */
  size_t style; /* which colour and dash it has, everywhere */
  UovoRunSpec spec;
  UovoRun *run; /* NULL before its first points, then partial, then final */
} UovoSceneRun;

/* Keeps what views compute, so that panning, or a second pane, does not compute it again. It lasts
 * as long as the model and the runs' settings do. */
typedef struct UovoMemo UovoMemo;

typedef struct {
  UovoModel *model;
  size_t n_runs; /* the visible ones whose settings are sound */
  UovoSceneRun *runs;
  size_t n_orbits;
  double *orbits; /* further starts, from `[orbit]` groups: t, then the states, for each */
  bool complete;  /* every run has ended */
  UovoMemo *memo;
} UovoScene;

UovoScene *uovo_scene_ref(UovoScene *scene);
void uovo_scene_unref(UovoScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoScene, uovo_scene_unref)

/* Reads the document's runs and solves them to the end, on all cores. Fails on a bad setting. */
UovoScene *uovo_scene_solve(const UovoDocument *document, UovoModel *model,
                            GCancellable *cancellable, UovoDiagnostic **error);

/* Adds an `[orbit]` group to the document. The scene's orbit i is the document's group i. */
void uovo_orbit_add(UovoDocument *document, const UovoModel *model, double t, const double *y);
void uovo_orbit_move(UovoGroup *orbit, const UovoModel *model, double t, const double *y);

/* Embed it first in a result that is to be kept. */
typedef struct UovoMemoItem UovoMemoItem;
struct UovoMemoItem {
  void (*free)(UovoMemoItem *item);
};

/* Items belong to the memo and stay valid as long as the scene does. Storing under a key that is
 * taken frees @item and returns the one that is there. Both may be called on any thread. */
const UovoMemoItem *uovo_memo_find(UovoMemo *memo, const char *key);
const UovoMemoItem *uovo_memo_store(UovoMemo *memo, const char *key, UovoMemoItem *item);
