#include "solve/room.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *uovo_room_new(size_t count, size_t size)
{
#ifdef MADV_HUGEPAGE
  /* GLib allocates with malloc(), so g_free() takes these blocks too. */
  size_t rounded = (count * size + UOVO_HUGE_PAGE - 1) / UOVO_HUGE_PAGE * UOVO_HUGE_PAGE;
  void *room = count * size >= UOVO_HUGE_PAGE / 2 ? aligned_alloc(UOVO_HUGE_PAGE, rounded) : NULL;
  if (room) {
    madvise(room, rounded, MADV_HUGEPAGE);
    return room;
  }
#endif
  return g_malloc_n(count, size);
}

void *uovo_room_new0(size_t count, size_t size)
{
  return memset(uovo_room_new(count, size), 0, count * size);
}
