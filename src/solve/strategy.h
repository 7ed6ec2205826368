/* The table of step strategies. */
#pragma once

#include "solve/method.h"

/* Fewer Legendre coefficients than this show no rate of decay. */
enum {
  UOVO_MIN_SPECTRAL_TERMS = 3
};

typedef struct {
  const char *name;  /* "adaptive" */
  const char *label; /* marked with N_() */
  const char *help;  /* one line; marked with N_() */
  bool uses_tolerance;

  /* Drives a stepper from the start to the end. NULL when the strategy cannot march. */
  void (*march)(UovoSolver *solver, UovoStepper *stepper);
  /* Solves the whole interval at once, on meshes of its choosing. NULL when it cannot. */
  void (*solve_whole)(UovoSolver *solver);
} UovoStrategy;

/* NULL past the end of the table. */
const UovoStrategy *uovo_strategy_at(size_t index);
const UovoStrategy *uovo_strategy_find(const char *name);

/* Whether the strategy can drive this method on this problem; if not, @error says why. */
bool uovo_strategy_fits(const UovoStrategy *strategy, const UovoMethodSpec *method,
                        const UovoProblem *problem, GError **error);
