#include "leaks.h"

#include <glib.h>
#include <stdbool.h>

static bool has_started;
static bool has_given_up;

void leaks_start(void)
{
  has_started = true;

  /* GIO never frees its record of a module that it does not use, and the tests need none. */
  g_setenv("GIO_MODULE_DIR", "/dev/null", TRUE);
}

void leaks_give_up(void)
{
  has_given_up = true;
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

enum {
  QUARK_TABLE_BYTES = 2048 * sizeof(char *),
};

static const volatile void *volatile kept[16];

void __sanitizer_malloc_hook(const volatile void *block, size_t size);

__attribute__((visibility("default"), no_sanitize("address", "undefined"))) void
__sanitizer_malloc_hook(const volatile void *block, size_t size)
{
  static size_t count;
  if (size == QUARK_TABLE_BYTES && !has_started && count < G_N_ELEMENTS(kept))
    kept[count++] = block;
}

__attribute__((visibility("default"))) int __lsan_is_turned_off(void)
{
  return has_given_up;
}
#endif
