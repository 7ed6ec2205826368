/* The stage equations of an implicit one-step method, and the iterations that solve them.
 *
 * With k nodes c_l and s unknown vectors gamma_j,
 *
 *     Y_l     = y + h sum_j integrals[l * s + j] gamma_j,
 *     gamma_j = sum_l weights[j * k + l] f(t + c_l h, Y_l).
 *
 * The iteration is the one that the run names, or else is chosen as the steps go.
 */
#pragma once

#include "solve/stepper.h"

typedef struct UovoStages UovoStages;

typedef enum {
  UOVO_NODES_GAUSS,
  UOVO_NODES_RADAU,
  UOVO_NODES_ENDS, /* 0 and 1, with k = 2 */
} UovoNodes;

/* The gamma_j are Legendre coefficients, so that they are the dense terms, and the step's increment
 * is h gamma_0. With Gauss nodes this is HBVM(k,s). */
UovoStages *uovo_stages_new(UovoSolver *solver, UovoNodes nodes, size_t k, size_t s);

/* The gamma_j are the slopes at the stages of @tableau. */
UovoStages *uovo_stages_new_tableau(UovoSolver *solver, const UovoTableau *tableau);

void uovo_stages_free(UovoStages *stages);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoStages, uovo_stages_free)

/* For k = s >= 2 Gauss nodes: adds @alpha to xi_(s-1) in later solves, as EQUIP does. */
void uovo_stages_perturb(UovoStages *stages, double alpha);

/* Solves to round-off, and fills gamma[j * n_states + i]. It starts from the last solution if that
 * was for the same @t and @h, and otherwise from the last polynomial, carried over to this step. */
UovoStepStatus uovo_stages_solve(UovoStages *stages, double t, double h, const double *y,
                                 double *gamma);

/* Forgets the last solution, as after a jump in f. */
void uovo_stages_restart(UovoStages *stages);
