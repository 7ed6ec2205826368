/* The settings of one run, read from the keys of a `[run]` group. A plain value. */
#pragma once

#include "problem/group.h"
#include "solve/strategy.h"

typedef enum {
  UOVO_ITERATION_AUTO,
  UOVO_ITERATION_FIXED_POINT,
  UOVO_ITERATION_BLENDED,
  UOVO_ITERATION_NEWTON,
  UOVO_N_ITERATIONS,
} UovoIteration;

typedef struct {
  UovoMethodSpec method;
  const UovoStrategy *strategy; /* NULL only when `auto` is left to choose, and for recurrences */
  double h;                     /* the length of a mesh interval, above 0; or 0 */
  size_t steps;                 /* or their number; or 0 */
  double rtol;
  double atol;
  UovoIteration iteration;
  size_t block;    /* intervals in a block; 0 for the method's own choice */
  bool global;     /* block = global */
  guint64 project; /* bit i: project onto invariant i after each step */
} UovoRunSpec;

/* A NULL or empty @group gives `auto`. `hidden` and `colour` are accepted, and left to the views.
 * The error has the place of the key at fault. */
bool uovo_run_spec_read(UovoRunSpec *spec, const UovoGroup *group, const UovoModel *model,
                        UovoDiagnostic **error);

/* The keys that uovo_run_spec_read() reads. NULL past the end. */
typedef struct {
  const char *name;
  const char *placeholder; /* "SPEC", for --help */
  const char *help;        /* marked with N_() */
} UovoRunKey;
const UovoRunKey *uovo_run_key_at(size_t index);

const char *uovo_iteration_name(UovoIteration iteration);  /* "fixed-point" */
const char *uovo_iteration_label(UovoIteration iteration); /* translated */
