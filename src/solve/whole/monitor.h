/* Monitor functions: they lower the steps that are wanted at the points of a system's mesh. */
#pragma once

#include "solve/whole/newton.h"
#include "solve/whole/response.h"

/* Spreads about @count steps by the changes in |Z|, so that kappa and gamma come out right. */
void uovo_monitor_conditioning(const UovoSystem *system, const UovoResponse *response, size_t count,
                               double *steps);

/* Whether Z is large all over, as it is when a symmetric method steps across a layer. */
bool uovo_response_is_flat(const UovoResponse *response);

/* Asks for steps that resolve the modes which die away from either end. @curve may be NULL for a
 * linear problem. */
void uovo_monitor_ends(const UovoEquations *equations, const UovoTrajectory *curve,
                       const GArray *mesh, double *steps);

/* Errors in units of the tolerance. */
typedef struct {
  double error; /* the largest, at mesh points and between them */
  double where;
  double *local; /* local[i] arises on the interval that ends at point i */
} UovoEstimate;

/* Compares @curve, the solution of @system, with @finer, the solution on the halved mesh. */
UovoEstimate *uovo_estimate_new(UovoSystem *system, const UovoTrajectory *curve,
                                const UovoTrajectory *finer, UovoTolerance tolerance);
void uovo_estimate_free(UovoEstimate *estimate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoEstimate, uovo_estimate_free)

/* Asks for the steps that even out the local errors and meet the tolerance. Each stays between
 * @least and @most times the present one. */
void uovo_monitor_error(const UovoSystem *system, const UovoEstimate *estimate, double least,
                        double most, double *steps);
