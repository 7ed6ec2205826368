/* Level curves and regions of a function sampled on a grid, as true vectors. */
#pragma once

#include "plot/layer.h"

/* values[j * nx + i] stands at x[0] + i (x[1] - x[0]) / (nx - 1), and likewise in y. */
typedef struct {
  size_t nx;
  size_t ny;
  double x[2];
  double y[2];
  const double *values;
} UovoGrid;

/* Appends to a line the curves on which the function equals @level, joined into long pieces.
 * Branches that cross are drawn crossing. Cells with a value that is not finite are left out, and
 * so are changes of sign through a pole. */
void uovo_layer_append_contour(UovoLayer *layer, const UovoGrid *grid, double level);

/* Appends to a fill the region in which the function is below @level; NaN is outside. The edge is
 * smooth for a continuous function, and stepped for one that only says yes or no. */
void uovo_layer_append_region(UovoLayer *layer, const UovoGrid *grid, double level);
