/* Dense output from the values at neighbouring mesh points. It uses no f: on a stiff problem f
 * multiplies the small errors of those values by the stiffness, and a curve with such slopes would
 * swing far from the solution. */
#pragma once

#include "solve/multistep/rows.h"

typedef struct {
  size_t degree;
  size_t from; /* the point at which the interval starts */
  size_t points[UOVO_MAX_ROW_POINTS + 1];
  double weights[UOVO_MAX_USER_STAGES * UOVO_MAX_ROW_POINTS];
  size_t n_error_points; /* degree + 2, or 0 when the mesh has no point to spare */
  double error_weights[UOVO_MAX_ROW_POINTS + 1];
} UovoInterpolant;

/* The dense terms that suit a method of this order. */
size_t uovo_interpolant_degree(int order);

/* For [t[@from], t[@to]] on the mesh t[0..n]. A short mesh lowers the degree. */
void uovo_interpolant_init(UovoInterpolant *interpolant, const double *t, size_t n, size_t from,
                           size_t to, size_t degree);

/* From values y[point * m + i], the @n_terms dense terms of the interval, whose length is @h. */
void uovo_interpolant_terms(const UovoInterpolant *interpolant, size_t m, const double *y, double h,
                            size_t n_terms, double *gamma);

/* Raises each of @error[m] to an estimate of the error in the middle of the interval. */
void uovo_interpolant_bound_error(const UovoInterpolant *interpolant, size_t m, const double *y,
                                  double *error);
