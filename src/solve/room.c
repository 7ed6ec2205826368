#include "solve/room.h"

#include <glib.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
  /* Freed pages that wait for the next call, as a fresh one must first be cleared. */
  MOST_SPARES = 4
};

static GMutex spares_lock;
static void *spares[MOST_SPARES];
static size_t n_spares;

static void *make_huge(void *room, G_GNUC_UNUSED size_t bytes)
{
#ifdef MADV_HUGEPAGE
  madvise(room, bytes, MADV_HUGEPAGE);
#endif
  return room;
}

void *uovo_room_new(size_t count, size_t size)
{
  /* GLib allocates with malloc(), so g_free() takes these blocks too. */
  size_t rounded = (count * size + UOVO_HUGE_PAGE - 1) / UOVO_HUGE_PAGE * UOVO_HUGE_PAGE;
  void *room = count * size >= UOVO_HUGE_PAGE / 2 ? aligned_alloc(UOVO_HUGE_PAGE, rounded) : NULL;
  return room ? make_huge(room, rounded) : g_malloc_n(count, size);
}

void *uovo_room_new0(size_t count, size_t size)
{
  return memset(uovo_room_new(count, size), 0, count * size);
}

void *uovo_page_new(void)
{
  g_mutex_lock(&spares_lock);
  void *spare = n_spares > 0 ? spares[--n_spares] : NULL;
  g_mutex_unlock(&spares_lock);
  if (spare)
    return spare;

  /* Twice the size holds an aligned page; the rest is given back. */
  size_t size = UOVO_HUGE_PAGE;
  char *both = mmap(NULL, 2 * size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (both == MAP_FAILED)
    g_error("Failed to allocate %zu bytes", size);
  size_t before = -(guintptr)both % size;
  if (before > 0)
    munmap(both, before);
  munmap(both + before + size, size - before);
  return make_huge(both + before, size);
}

void uovo_page_free(void *page)
{
  g_mutex_lock(&spares_lock);
  bool spared = n_spares < MOST_SPARES;
  if (spared)
    spares[n_spares++] = page;
  g_mutex_unlock(&spares_lock);
  if (!spared)
    munmap(page, UOVO_HUGE_PAGE);
}
