/* Memory for the arrays that grow with the mesh. */
#pragma once

#include <stddef.h>

enum {
  UOVO_HUGE_PAGE = 1 << 21,
};

/* Like g_malloc_n(). A large block is put on huge pages where the system has them: touching its
 * small pages for the first time would cost as much as solving on them. */
void *uovo_room_new(size_t count, size_t size);
void *uovo_room_new0(size_t count, size_t size);

/* One huge page, straight from the system, which gets it back when it is freed. malloc() would keep
 * such blocks, with holes between them, and a long run would then take ever more memory. */
void *uovo_page_new(void);
void uovo_page_free(void *page);
