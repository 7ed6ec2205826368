/* Which instructions the numerical kernels may use. */
#pragma once

#include <stdbool.h>

/* UOVO_TARGET_AVX2 marks a function that may be called only when uovo_cpu_use_avx2(). */
#ifdef __x86_64__
#define UOVO_TARGET_AVX2 __attribute__((target("avx2,fma")))
#else
#define UOVO_TARGET_AVX2
#endif

/* Whether this processor has AVX2 and FMA, and the environment does not have UOVO_PORTABLE=1.
 * It reads the environment each time, so ask when setting up, not in a loop. */
bool uovo_cpu_use_avx2(void);
