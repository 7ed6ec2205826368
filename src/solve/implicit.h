/* The stepper of implicit methods whose unknowns are Legendre coefficients. */
#pragma once

#include "solve/stages.h"

typedef enum {
  UOVO_ESTIMATE_HALVES,    /* leaves it to the strategy's two half steps */
  UOVO_ESTIMATE_COMPANION, /* against an HBVM with one term more */
  UOVO_ESTIMATE_DEFECT,    /* of the whole polynomial */
} UovoEstimate;

UovoStepper *uovo_implicit_new(UovoSolver *solver, UovoNodes nodes, size_t k, size_t s,
                               UovoEstimate estimate);

/* The stage solver behind @stepper; NULL if it is of another kind, or wrapped. */
UovoStages *uovo_implicit_stages(UovoStepper *stepper);

/* The same method in Runge-Kutta form. */
void uovo_implicit_tableau(UovoNodes nodes, size_t k, size_t s, UovoTableau *tableau);
