/* What the axes of a plot show. */
#pragma once

#include "plot/figure.h"

/* The fixed or automatic x range of @count plots that share it. Always sound for a scale. */
void uovo_range_find_x(UovoPlot *const *plots, size_t count, double range[2]);

/* The y range; an automatic one covers what lies within @x_range. */
void uovo_range_find_y(const UovoPlot *plot, const double x_range[2], double range[2]);
