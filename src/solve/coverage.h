/* Remembers which cells a curve has crossed, in the planes of pairs of states. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct UovoCoverage UovoCoverage;

/* Each state's range, from @low to @high, is cut into @cells. */
UovoCoverage *uovo_coverage_new(size_t n_states, const double *low, const double *high,
                                size_t cells);
void uovo_coverage_free(UovoCoverage *coverage);

/* Marks the cells along a straight line, and tells whether any was new or out of range. */
bool uovo_coverage_add(UovoCoverage *coverage, const double *from, const double *to);
