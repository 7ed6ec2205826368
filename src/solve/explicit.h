/* The stepper of explicit Runge-Kutta methods. */
#pragma once

#include "solve/stepper.h"

/* Everything is a combination of the stages' slopes. */
typedef struct {
  size_t stages;
  size_t n_terms;
  double a[UOVO_MAX_USER_STAGES][UOVO_MAX_USER_STAGES];
  double c[UOVO_MAX_USER_STAGES];
  double dense[UOVO_MAX_USER_STAGES][UOVO_MAX_USER_STAGES]; /* of gamma_j; row 0 is b */
  double error[UOVO_MAX_USER_STAGES];                       /* of an embedded estimate */
  int error_order;                                          /* 0 without one */
} UovoExplicitScheme;

/* With a straight line for dense output, and no estimate. */
void uovo_explicit_scheme_init(UovoExplicitScheme *scheme, const UovoTableau *tableau);

UovoStepper *uovo_explicit_new(UovoSolver *solver, const UovoExplicitScheme *scheme);
