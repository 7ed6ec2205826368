/* Measures the drift of the invariants and the error of a run, from every one of its points. */
#pragma once

#include "problem/model.h"

typedef struct UovoWatch UovoWatch;

UovoWatch *uovo_watch_new(const UovoModel *model);
void uovo_watch_free(UovoWatch *watch);

/* The next mesh point, with the dense terms of the interval that ends there. */
void uovo_watch_add(UovoWatch *watch, double t, const double *y, const double *gamma,
                    size_t n_terms);

/* The figures so far, as UovoRun defines them. @drift has room for each invariant. */
void uovo_watch_read(UovoWatch *watch, double *drift, double *error);
