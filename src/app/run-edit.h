/* Edits of a document's runs that keep their settings sound and their colours steady. */
#pragma once

#include "problem/document.h"
#include "solve/run-spec.h"

/* `auto` when the run names no method. False when what it names cannot be read. */
bool uovo_run_get_method(const UovoGroup *run, UovoMethodSpec *spec);

/* The run's name, or NULL when it only has a number. */
const char *uovo_run_given_name(const UovoGroup *run);

/* Drops the keys that the new method cannot use. @model may be NULL. */
void uovo_run_set_method(UovoGroup *run, const UovoMethodSpec *spec, const UovoModel *model);

/* Where another argument must follow, as s must when k falls below it, it does. */
void uovo_run_set_argument(UovoGroup *run, size_t argument, int value, const UovoModel *model);

/* A NULL @strategy leaves the choice to `auto`. */
void uovo_run_set_strategy(UovoGroup *run, const UovoStrategy *strategy);

/* Both add a run at the end, in a colour of its own. A new run steps as the last one does, for a
 * fair comparison. */
void uovo_runs_add(UovoDocument *document, const UovoMethod *method, const UovoModel *model);
void uovo_runs_duplicate(UovoDocument *document, size_t index);

void uovo_runs_remove(UovoDocument *document, size_t index);

/* A name that is empty or taken gets a number. Panes that show the run go on showing it. */
void uovo_runs_rename(UovoDocument *document, size_t index, const char *name);
