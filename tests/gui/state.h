/* What a window holds, for tests to check. */
#pragma once

#include "app/window.h"

UovoDocument *state_document(UovoWindow *window);
bool state_is_modified(UovoWindow *window);

/* The text in the editor, once it is checked to be the document's. */
const char *state_text(UovoWindow *window);

size_t state_n_runs(UovoWindow *window);
const char *state_run_key(UovoWindow *window, size_t run, const char *key);

/* Waits until the run is solved, and returns its first state at the end of the interval. */
double state_end(UovoWindow *window, size_t run);

char *state_read_file(const char *path);
