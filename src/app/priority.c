#include "app/priority.h"

#include <glib.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* By default glibc comes to keep blocks of up to 32 MB in its arenas. A painter that grows such an
 * array then holds the arena's lock while it copies, and the main thread waits for it. The
 * limits still let each frame reuse the last one's pixels, which saves a page fault for every 4 kB.
 */
void uovo_priority_init(void)
{
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 12 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

/* Only Linux has a priority for each thread; there the process's id names its main thread. */
void uovo_priority_lower(G_GNUC_UNUSED UovoPriority priority)
{
#ifdef __linux__
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, (id_t)getpid()) + (int)priority);
#endif
}
