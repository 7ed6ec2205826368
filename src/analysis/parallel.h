/* Spreads independent pieces of work over the cores. */
#pragma once

#include <gio/gio.h>

/* Embed it first in a struct that holds the inputs and the results. */
typedef struct UovoWork UovoWork;
struct UovoWork {
  /* Does piece @index, on any thread. */
  void (*perform)(UovoWork *work, size_t index);
  /* Called for each finished piece, never on two threads at once. May be NULL. */
  void (*finished)(UovoWork *work, size_t index);
};

/* Starts pieces 0 to @count - 1 in order and returns when they are done. Once @cancellable is
 * cancelled it starts no more. */
void uovo_parallel_for(UovoWork *work, size_t count, GCancellable *cancellable);
