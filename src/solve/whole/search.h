/* The search for a mesh, and for the solution on it. */
#pragma once

#include "solve/mesh-history.h"
#include "solve/whole/newton.h"

typedef enum {
  UOVO_MESH_GIVEN,
  UOVO_MESH_BY_ERROR,
  UOVO_MESH_BY_CONDITIONING,
  UOVO_MESH_HYBRID,
} UovoMeshRule;

typedef struct {
  UovoEquations *equations;
  UovoMeshRule rule;
  UovoTolerance tolerance;
  size_t limit; /* of intervals */
  UovoMeshHistory *history;
  const GArray *features; /* of UovoFeature: what every first mesh resolves */
  bool regular;           /* the problem is known not to be singular */

  /* Where it starts; after a success, the result. The curve may start as NULL for 0. */
  GArray *mesh;
  UovoTrajectory *curve;

  /* The last estimate, or NaN. It is to be held against the relative tolerance; by conditioning
   * alone, against the `error` of a run. */
  double error;
  double where; /* it was largest */
  UovoFault fault;
  double strength; /* the greatest at which continuation found a solution, or 0 */
} UovoSearch;

/* These take the new value. */
void uovo_search_set_mesh(UovoSearch *search, GArray *mesh);
void uovo_search_set_curve(UovoSearch *search, UovoTrajectory *curve);

/* Frees the mesh and the curve. */
void uovo_search_clear(UovoSearch *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoSearch, uovo_search_clear)

/* Solves and moves the mesh in turn, by the search's rule. */
UovoWholeStatus uovo_search_run(UovoSearch *search);

/* The same by continuation: from weak equations, each solution starts the search for a stronger. */
UovoWholeStatus uovo_search_continue(UovoSearch *search);
