/* How the discrete solution answers changes in its conditions and its equations (Mazzia and
 * Trigiante). Everything here needs a system whose Newton matrix is factored. */
#pragma once

#include "solve/whole/system.h"

typedef enum {
  UOVO_MEAN_UPPER,       /* each interval counts with its larger end, so a missed layer shows */
  UOVO_MEAN_TRAPEZOIDAL, /* for meshes that follow the curve */
} UovoMeanRule;

/* The mean value on an interval by @rule. */
static inline double uovo_mean_of(UovoMeanRule rule, double left, double right)
{
  return rule == UOVO_MEAN_UPPER ? MAX(left, right) : (left + right) / 2;
}

/* Z is the change in the solution for a unit change in each condition. */
typedef struct {
  double kappa; /* the greatest |Z|, known as kappa1 */
  double gamma; /* its mean */

  double sigma; /* the largest ratio of the two for a single condition */
  double sigma_oscillatory;
  size_t worst; /* that condition */

  size_t length;   /* of the samples */
  size_t *nodes;   /* where in the system each is taken */
  double *size;    /* |Z| at each */
  double *columns; /* the same for each condition in turn, */
  double *means;   /* and their mean values */
} UovoResponse;

/* Samples Z at the mesh points. */
UovoResponse *uovo_response_new(const UovoSystem *system, UovoMeanRule rule);

/* Samples it at the inner stages too, which are as much part of the discrete solution. */
UovoResponse *uovo_response_new_staged(const UovoSystem *system);

/* The nodes of those samples, in the order of the interval. */
size_t *uovo_response_staged_nodes(const UovoSystem *system, size_t *length);

/* Sets @z, a vector of the system, to the change for a unit change in @condition. */
void uovo_response_column(const UovoSystem *system, size_t condition, double *z);

void uovo_response_free(UovoResponse *response);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoResponse, uovo_response_free)

/* Whether kappa and gamma differ by less than the fraction @slack. @before may be NULL. */
bool uovo_response_is_settled(const UovoResponse *response, const UovoResponse *before,
                              double slack);

/* An estimate of the norm of the Green's function, kappa2; or @with_conditions, of kappa. */
double uovo_response_norm(const UovoSystem *system, bool with_conditions);

/* The error with which the system finds a made-up solution that is as large as its own, and at
 * least @least; as a share of each state's greatest size. It overwrites `f`. */
double uovo_response_to_round_off(const UovoSystem *system, double least);

/* Whether the linearised problem itself is singular. Its matrix is then regular only by truncation
 * error, so Z grows on every finer mesh. @curve is the system's solution. */
bool uovo_response_is_singular(const UovoSystem *system, const UovoTrajectory *curve);
