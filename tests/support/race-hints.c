/* Tells ThreadSanitizer of the orderings that GLib guarantees. GLib is not instrumented and locks
 * with futexes, so the sanitizer cannot see them. tests/meson.build links these with --wrap. */
#include <glib.h>

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>

#define WRAP(name) extern __typeof__(name) __real_##name, __wrap_##name
WRAP(g_mutex_lock);
WRAP(g_mutex_unlock);
WRAP(g_once_init_enter);
WRAP(g_once_init_leave);
WRAP(g_idle_add_full);
WRAP(g_thread_pool_new);
WRAP(g_thread_pool_push);
WRAP(g_atomic_rc_box_release_full);

void __wrap_g_mutex_lock(GMutex *mutex)
{
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

void __wrap_g_mutex_unlock(GMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

gboolean __wrap_g_once_init_enter(volatile void *location)
{
  gboolean first = __real_g_once_init_enter(location);
  __tsan_acquire((void *)location);
  return first;
}

void __wrap_g_once_init_leave(volatile void *location, gsize result)
{
  __tsan_release((void *)location);
  __real_g_once_init_leave(location, result);
}

typedef struct {
  GSourceFunc function;
  gpointer data;
  GDestroyNotify notify;
} Idle;

static gboolean dispatch_idle(gpointer data)
{
  const Idle *idle = data;
  __tsan_acquire(data);
  return idle->function(idle->data);
}

static void free_idle(gpointer data)
{
  g_autofree Idle *idle = data;
  __tsan_acquire(data);
  if (idle->notify)
    idle->notify(idle->data);
}

guint __wrap_g_idle_add_full(gint priority, GSourceFunc function, gpointer data,
                             GDestroyNotify notify)
{
  Idle *idle = g_memdup2(&(Idle){function, data, notify}, sizeof *idle);
  __tsan_release(idle);
  return __real_g_idle_add_full(priority, dispatch_idle, idle, free_idle);
}

/* The pool's own data is the real function: no pool here has data. */
static void run_task(gpointer task, gpointer function)
{
  __tsan_acquire(task);
  ((GFunc)function)(task, NULL);
}

GThreadPool *__wrap_g_thread_pool_new(GFunc function, gpointer data, gint max_threads,
                                      gboolean exclusive, GError **error)
{
  g_assert_null(data);
  return __real_g_thread_pool_new(run_task, (gpointer)function, max_threads, exclusive, error);
}

gboolean __wrap_g_thread_pool_push(GThreadPool *pool, gpointer task, GError **error)
{
  __tsan_release(task);
  return __real_g_thread_pool_push(pool, task, error);
}

static _Thread_local GDestroyNotify pending_clear;

static void clear_box(gpointer box)
{
  __tsan_acquire(box);
  if (pending_clear)
    pending_clear(box);
}

void __wrap_g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear)
{
  __tsan_release(box);
  pending_clear = clear;
  __real_g_atomic_rc_box_release_full(box, clear_box);
}
#endif
