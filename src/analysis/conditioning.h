/* The conditioning parameters of a problem, and of a run of it, in the infinity norm.
 *
 * A perturbation eta of the initial or boundary values changes the solution by z(t). Kappa is the
 * greatest size of z, gamma its mean size, and the stiffness ratio sigma the largest quotient of
 * the two over all eta (Brugnano and Trigiante). Sigma is therefore not kappa / gamma.
 */
#pragma once

#include "solve/run.h"

/* The parameters of an initial value problem over [t0, t]. */
typedef struct {
  double t;
  double kappa;
  double gamma;
  double sigma;
  double sigma_oscillatory;
} UovoConditioningPoint;

typedef struct {
  double t;
  double value;
} UovoSample;

/* Figures that are unknown, or that do not apply, are NaN. */
typedef struct {
  double t_end;  /* the figures hold for [t0, t_end] */
  bool complete; /* t_end is the end of the problem's interval */
  char *message; /* a sentence on why it is not, or NULL */

  double kappa;
  double gamma; /* of a boundary value problem: gamma1 */
  double sigma;
  double sigma_oscillatory; /* T int |z'| / int |z|, which is |lambda| T for y' = lambda y */
  double kappa1;            /* of a boundary value problem: the part due to its conditions, */
  double kappa2;            /* and the part due to its Green's function */

  /* The perturbation that gives sigma, which is then worst_kappa / worst_gamma. */
  size_t worst_condition;  /* of a boundary value problem: the one that it changes */
  double *worst_direction; /* of an initial value problem: eta; else NULL */
  double worst_kappa;
  double worst_gamma;
  GArray *worst; /* of UovoSample: |z(t)|, thinned to its envelope */

  GArray *growth;           /* of UovoConditioningPoint; empty for a boundary value problem */
  GArray *eigenvalue_ratio; /* of UovoSample: max |Re lambda| / min |Re lambda|, when asked for */
} UovoConditioning;

/* With empty curves and unknown figures. */
UovoConditioning *uovo_conditioning_new(void);
void uovo_conditioning_free(UovoConditioning *conditioning);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoConditioning, uovo_conditioning_free)

/* All zeros is the plain case. To hear of partial results, embed it first in a struct. */
typedef struct UovoConditioningOptions UovoConditioningOptions;
struct UovoConditioningOptions {
  GCancellable *cancellable;
  double effort; /* scales the budget of work, which is worth a few seconds; 0 means 1 */
  bool eigenvalue_ratio;
  /* For a run: the problem's own result, whose worst perturbation is then reported in place of the
   * run's, so that the two curves compare. May be NULL. */
  const UovoConditioning *problem;
  /* A few times a second, the result so far. May be NULL. */
  void (*partial)(const UovoConditioningOptions *options, const UovoConditioning *so_far);
};

/* Those of the problem itself, which is no recurrence. NULL only when cancelled. @options may be
 * NULL. */
UovoConditioning *uovo_conditioning_continuous(UovoModel *model,
                                               const UovoConditioningOptions *options);

/* Those of a run that has ended, from its own method on its own mesh. NULL as above. */
UovoConditioning *uovo_conditioning_discrete(const UovoRun *run,
                                             const UovoConditioningOptions *options);

typedef enum {
  UOVO_VERDICT_UNKNOWN,
  UOVO_VERDICT_NOT_STIFF,
  UOVO_VERDICT_STIFF,
  UOVO_VERDICT_OSCILLATORY,
  UOVO_VERDICT_ILL_CONDITIONED,
} UovoVerdict;

UovoVerdict uovo_conditioning_verdict(const UovoConditioning *conditioning);
const char *uovo_verdict_name(UovoVerdict verdict); /* "not stiff", for machines; NULL if unknown */

/* The sigma from which a problem of this kind counts as stiff. */
double uovo_conditioning_threshold(UovoProblemKind kind);

/* A figure to three digits, as plain text: "599", "2.14×10⁶". */
char *uovo_conditioning_format(double value);

/* The verdict with the figures that decide it, translated: "Stiff: σ = 599 is above 50." */
char *uovo_conditioning_explain(const UovoConditioning *conditioning);

typedef enum {
  UOVO_REPRESENTATION_UNKNOWN,
  UOVO_REPRESENTATION_GOOD,
  UOVO_REPRESENTATION_POOR,
} UovoRepresentation;

/* Whether the run represents the problem well, as far as both results reach. */
UovoRepresentation uovo_conditioning_compare(const UovoConditioning *continuous,
                                             const UovoConditioning *discrete);

/* The same in words, translated, with the figure that decides: "not well represented (γ is 500
 * times too large)". */
char *uovo_conditioning_explain_run(const UovoConditioning *continuous,
                                    const UovoConditioning *discrete);
