#include "analysis/parallel.h"

#include <stdatomic.h>

typedef struct {
  UovoWork *work;
  size_t count;
  GCancellable *cancellable;
  atomic_size_t next;
  GMutex finishing;
} Queue;

static gpointer drain(gpointer data)
{
  Queue *queue = data;
  while (!g_cancellable_is_cancelled(queue->cancellable)) {
    size_t index = atomic_fetch_add(&queue->next, 1);
    if (index >= queue->count)
      break;
    queue->work->perform(queue->work, index);
    if (queue->work->finished) {
      g_mutex_lock(&queue->finishing);
      queue->work->finished(queue->work, index);
      g_mutex_unlock(&queue->finishing);
    }
  }
  return NULL;
}

void uovo_parallel_for(UovoWork *work, size_t count, GCancellable *cancellable)
{
  Queue queue = {.work = work, .count = count, .cancellable = cancellable};
  g_mutex_init(&queue.finishing);
  g_autoptr(GPtrArray) helpers = g_ptr_array_new();
  size_t threads = MIN(count, g_get_num_processors());
  for (size_t i = 1; i < threads; i++)
    g_ptr_array_add(helpers, g_thread_new("uovo-work", drain, &queue));
  drain(&queue);
  for (guint i = 0; i < helpers->len; i++)
    g_thread_join(helpers->pdata[i]);
  g_mutex_clear(&queue.finishing);
}
