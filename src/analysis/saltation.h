/* Where the states set off a jump of f, a perturbed solution meets it a little sooner or later. So
 * a perturbation z jumps too, which f_y does not show. On the surface g(t, y) = 0 it gains
 *
 *     (f after - f before) (g_y z)/(g_t + g_y (f before)).
 */
#pragma once

#include "problem/model.h"
#include "solve/trajectory.h"

typedef struct UovoSaltation UovoSaltation;

/* NULL when f has no such jumps. @model must outlive the result. */
UovoSaltation *uovo_saltation_new(const UovoModel *model);
void uovo_saltation_free(UovoSaltation *self);

/* Carries the fundamental matrix @phi, by rows, over the jumps in the last interval of @solution.
 * Adaptive steps cross a jump with a very short one, so the place within it does not matter. */
void uovo_saltation_apply(UovoSaltation *self, const UovoTrajectory *solution, double *phi);
