#include "solve/whole/room.h"

#include <glib.h>
#include <sys/mman.h>

enum {
  HUGE_PAGE = 1 << 21
};

void *uovo_room_new(size_t count, size_t size)
{
  char *room = g_malloc_n(count, size);
#ifdef MADV_HUGEPAGE
  size_t skipped = -(guintptr)room % HUGE_PAGE;
  if (count * size >= skipped + HUGE_PAGE)
    madvise(room + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
  return room;
}
