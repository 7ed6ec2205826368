/* Integrates Phi' = f_y Phi, Phi(t0) = I, along a given solution, with steps of its own. */
#pragma once

#include "analysis/perturbations.h"

typedef struct UovoVariational UovoVariational;

typedef enum {
  UOVO_VARIATIONAL_OK,
  UOVO_VARIATIONAL_OVERFLOW,
  UOVO_VARIATIONAL_NOT_FINITE, /* the Jacobian is not a number */
} UovoVariationalStatus;

/* The samples go to @perturbations. Both arguments must outlive the result. */
UovoVariational *uovo_variational_new(const UovoModel *model, UovoPerturbations *perturbations);
void uovo_variational_free(UovoVariational *variational);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoVariational, uovo_variational_free)

/* The time that Phi has reached. */
double uovo_variational_time(const UovoVariational *variational);

/* The multiplications that one step takes, roughly. */
double uovo_variational_step_work(size_t n_states);

/* Tries one step within the last interval of @solution. */
UovoVariationalStatus uovo_variational_step(UovoVariational *variational,
                                            const UovoTrajectory *solution);
