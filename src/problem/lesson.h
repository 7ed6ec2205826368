/* The lesson in a document: steps that each say something and set parameters, runs and panes. */
#pragma once

#include "problem/document.h"

/* A step's own group has the keys `title`, `text` and `try`. */
#define UOVO_GROUP_STEP "step"

/* Puts the step's mathematics, parameters, runs, panes and orbits in place of the document's. */
void uovo_lesson_apply(UovoDocument *document, size_t step);

/* Adds the document's present state as the last step, and returns that step's own group. */
UovoGroup *uovo_lesson_record(UovoDocument *document);

/* Replaces what a step sets by the document's present state, and keeps its words. */
void uovo_lesson_update(UovoDocument *document, size_t step);
void uovo_lesson_remove(UovoDocument *document, size_t step);

/* The step that was applied last, or -1. */
int uovo_lesson_current(const UovoDocument *document);

/* The group of that step, or NULL. */
UovoGroup *uovo_lesson_current_step(const UovoDocument *document);
