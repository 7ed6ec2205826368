/* The passes by which a solver of the whole interval came to its mesh. */
#pragma once

#include "solve/run.h"

typedef enum {
  UOVO_MONITOR_CONDITIONING,
  UOVO_MONITOR_ERROR,
  UOVO_MONITOR_BOTH,
} UovoMonitor;

/* Figures that the pass did not compute are NaN. */
typedef struct {
  GArray *mesh;          /* of double */
  UovoTrajectory *curve; /* NULL when no solution was found on the mesh */
  UovoMonitor monitor;
  double *steps;   /* what the monitor asked for at each point; NULL without a curve */
  double strength; /* below 1 while continuation weakens the equations */
  double error;    /* the estimate, to be held against the relative tolerance, if one is heeded */
  double kappa;
  double gamma;
} UovoMeshPass;

UovoMeshHistory *uovo_mesh_history_new(void);
void uovo_mesh_history_free(UovoMeshHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoMeshHistory, uovo_mesh_history_free)

/* Takes the arrays and the curve of @pass. */
void uovo_mesh_history_add(UovoMeshHistory *history, const UovoMeshPass *pass);

/* Forgets the passes from @length on. */
void uovo_mesh_history_truncate(UovoMeshHistory *history, size_t length);

/* The last pass of a run that is done has its mesh. Fixed steps take no passes. */
size_t uovo_mesh_history_length(const UovoMeshHistory *history);
const UovoMeshPass *uovo_mesh_history_pass(const UovoMeshHistory *history, size_t index);
