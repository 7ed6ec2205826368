#include "expr/cpu.h"

#include <glib.h>

bool uovo_cpu_use_avx2(void)
{
#ifdef __x86_64__
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
         g_strcmp0(g_getenv("UOVO_PORTABLE"), "1") != 0;
#else
  return false;
#endif
}
