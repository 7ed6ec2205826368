/* Meshes of a whole interval: arrays of double from t0 to t1. */
#pragma once

#include "solve/whole/equations.h"

static inline const double *uovo_mesh_points(const GArray *mesh)
{
  return (const double *)(const void *)mesh->data;
}

/* Copies points[0..@n]. */
GArray *uovo_mesh_new(const double *points, size_t n);
GArray *uovo_mesh_even(const UovoModel *model, size_t n);
GArray *uovo_mesh_of_curve(const UovoTrajectory *curve);

/* Cuts every interval in two. */
void uovo_mesh_halve(GArray *mesh);

/* Stretches the mesh to the model's interval, and adds the times at which f jumps. */
void uovo_mesh_adopt(GArray *mesh, const UovoModel *model);

/* The step that is wanted at each point of a mesh. It starts out unbounded. */
double *uovo_steps_new(const GArray *mesh);

/* Asks for steps of at most @step at both ends of the interval that ends at point @i. */
static inline void uovo_steps_limit(double *steps, size_t i, double step)
{
  steps[i - 1] = MIN(steps[i - 1], step);
  steps[i] = MIN(steps[i], step);
}

/* Asks for @factor times the present steps. */
void uovo_steps_follow(double *steps, const GArray *mesh, double factor);

/* The mesh that has the @steps wanted at the points of @mesh, or shorter ones: they change only as
 * fast as the method allows, and @steps is lowered to show that. It keeps the times at which f
 * jumps. If it would have more than about @limit intervals, all steps are lengthened alike. */
GArray *uovo_mesh_fit(const GArray *mesh, double *steps, const UovoEquations *equations,
                      size_t limit);
