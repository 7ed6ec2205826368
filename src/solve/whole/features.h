/* Narrow features that show in the equations before anything is solved. An error estimate cannot
 * see what falls between the points of both its meshes, and finds a turning point only slowly. */
#pragma once

#include "solve/whole/equations.h"

typedef struct {
  double t;
  double step; /* that resolves it */
} UovoFeature;

/* An array of UovoFeature, in the order of the interval. */
GArray *uovo_features_find(const UovoEquations *equations);

/* Adds the points of @features to @mesh, and returns the steps that are then wanted: those that it
 * had, and shorter ones at the features. */
double *uovo_features_insert(const GArray *features, GArray *mesh);
