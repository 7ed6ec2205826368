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

#include "solve/legendre.h"
#include "solve/stepper.h"

typedef struct UovoStages UovoStages;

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

/* Lets the next solve start from the @n_terms <= s dense terms of another method. */
void uovo_stages_suggest(UovoStages *stages, double t, double h, const double *gamma,
                         size_t n_terms);

/* Stops each iteration once its error is below this @share of the run's tolerance, instead of at
 * round-off. Heeded only where steps adapt. */
void uovo_stages_relax(UovoStages *stages, double share);

/* Tells a step controller what the iteration would like of the next step. */
void uovo_stages_advise(const UovoStages *stages, UovoStepper *stepper);

/* After a solve: about h times the largest eigenvalue of f_y. */
double uovo_stages_speed(const UovoStages *stages);

/* The iteration that has solved most steps. */
UovoIteration uovo_stages_usual_iteration(const UovoStages *stages);

/* After a solve from @y: how far the polynomial strays from the solution, in each state, judged by
 * how badly it meets the equations between its nodes. It is O(h^(s+1)), and holds for stiff states
 * too. */
UovoStepStatus uovo_stages_defect(UovoStages *stages, const double *y, double *error);

/* The Legendre coefficients of f along the last solution: up to four more than the method keeps. */
typedef struct {
  size_t n_terms;
  double sizes[UOVO_MAX_STAGES + 4]; /* of h gamma_j, in units of the tolerance */
  double noise;                      /* what round-off alone would give */
} UovoSpectrum;

/* @scales holds the error that each state may have. */
void uovo_stages_spectrum(UovoStages *stages, const double *scales, UovoSpectrum *spectrum);

/* Forgets the last solution, as after a jump in f. */
void uovo_stages_restart(UovoStages *stages);
