#include "expr/kernel.h"

#include "expr/cpu.h"

#include <glib.h>
#include <math.h>

static void call_function(const UovoKernelStep *step, size_t lanes)
{
  const UovoOpInfo *info = &uovo_ops[step->op];
  for (size_t i = 0; i < lanes; i++)
    step->target[i] = info->unary ? info->unary(step->a[i]) : info->binary(step->a[i], step->b[i]);
}

static void call_sin_cos(const UovoKernelStep *step, size_t lanes)
{
  for (size_t i = 0; i < lanes; i++) {
    /* Copied first: GCC 12 reads the argument again after storing the sine, maybe over it. */
    double angle = step->a[i];
    sincos(angle, &step->target[i], &step->b[i]);
  }
}

#if defined(__x86_64__) && defined(__GLIBC__)

#include <immintrin.h>

/* The four-lane functions of glibc's libmvec, under their names in the x86-64 vector ABI. */
typedef double Four __attribute__((vector_size(32), may_alias));
UOVO_TARGET_AVX2 Four four_sin(Four x) __asm__("_ZGVdN4v_sin");
UOVO_TARGET_AVX2 Four four_cos(Four x) __asm__("_ZGVdN4v_cos");
UOVO_TARGET_AVX2 Four four_exp(Four x) __asm__("_ZGVdN4v_exp");
UOVO_TARGET_AVX2 Four four_log(Four x) __asm__("_ZGVdN4v_log");
UOVO_TARGET_AVX2 Four four_pow(Four x, Four y) __asm__("_ZGVdN4vv_pow");

UOVO_TARGET_AVX2 static void call_vector_function(const UovoKernelStep *step, size_t lanes)
{
  Four *target = (void *)step->target;
  const Four *a = (const void *)step->a;
  const Four *b = (const void *)step->b;
  for (size_t i = 0; 4 * i < lanes; i++) {
    switch (step->op) {
    case UOVO_OP_SIN:
      target[i] = four_sin(a[i]);
      break;
    case UOVO_OP_COS:
      target[i] = four_cos(a[i]);
      break;
    case UOVO_OP_EXP:
      target[i] = four_exp(a[i]);
      break;
    case UOVO_OP_LOG:
      target[i] = four_log(a[i]);
      break;
    case UOVO_OP_POW:
      target[i] = four_pow(a[i], b[i]);
      break;
    default:
      call_function(step, lanes);
      return;
    }
  }
}

typedef guint64 FourBits __attribute__((vector_size(32)));

/* libmvec has no fast call for both. The angle is reduced by a multiple of pi/2, which is held in
 * three parts (Cody and Waite); on what is left, Taylor's series end below the rounding error. */
UOVO_TARGET_AVX2 static inline void four_sin_cos(Four x, Four *sine, Four *cosine)
{
  static const double half_pi[] = {0x1.921fb54442d18p0, 0x1.1a62633145c07p-54,
                                   -0x1.f1976b7ed8fbcp-110};
  /* 1/17!, 1/16!, down to 1/2!. */
  static const double terms[] = {1 / 355687428096000.,
                                 1 / 20922789888000.,
                                 1 / 1307674368000.,
                                 1 / 87178291200.,
                                 1 / 6227020800.,
                                 1 / 479001600.,
                                 1 / 39916800.,
                                 1 / 3628800.,
                                 1 / 362880.,
                                 1 / 40320.,
                                 1 / 5040.,
                                 1 / 720.,
                                 1 / 120.,
                                 1 / 24.,
                                 1 / 6.,
                                 1 / 2.};
  /* Adding this rounds to a whole number, and leaves that in the lowest bits. */
  const double shift = 0x1.8p52;
  Four shifted = x * M_2_PI + shift;
  Four quarters = shifted - shift;
  Four r = x;
  for (size_t i = 0; i < G_N_ELEMENTS(half_pi); i++)
    r = _mm256_fnmadd_pd(quarters, _mm256_set1_pd(half_pi[i]), r);
  Four square = r * r;
  Four odd = _mm256_set1_pd(terms[0]);
  Four even = _mm256_set1_pd(terms[1]);
  for (size_t i = 2; i < G_N_ELEMENTS(terms); i += 2) {
    odd = terms[i] - square * odd;
    even = terms[i + 1] - square * even;
  }
  Four s = r - r * square * odd;
  Four c = 1 - square * even;
  FourBits swaps = (FourBits)shifted << 63;
  FourBits sine_sign = (FourBits)shifted >> 1 << 63;
  *sine = (Four)((FourBits)_mm256_blendv_pd(s, c, (Four)swaps) ^ sine_sign);
  *cosine = (Four)((FourBits)_mm256_blendv_pd(c, s, (Four)swaps) ^ sine_sign ^ swaps);
}

UOVO_TARGET_AVX2 static void call_vector_sin_cos(const UovoKernelStep *step, size_t lanes)
{
  Four *sines = (void *)step->target;
  Four *cosines = (void *)step->b;
  for (size_t i = 0; 4 * i < lanes; i++) {
    Four x = ((const Four *)(const void *)step->a)[i];
    Four sine;
    Four cosine;
    four_sin_cos(x, &sine, &cosine);
    /* Lane by lane, so that a result never depends on the other points of the batch. */
    Four is_huge = (Four)(x * x > 1e18);
    if (_mm256_movemask_pd(is_huge)) {
      sine = _mm256_blendv_pd(sine, four_sin(x), is_huge);
      cosine = _mm256_blendv_pd(cosine, four_cos(x), is_huge);
    }
    sines[i] = sine;
    cosines[i] = cosine;
  }
}

#else
#define call_vector_sin_cos call_sin_cos
#define call_vector_function call_function
#endif

/* Runs all the steps in a row that have this operation. */
#define FOR_EACH_LANE(operation, formula)                                                          \
  case operation:                                                                                  \
    do {                                                                                           \
      double *target = step->target;                                                               \
      const double *a = step->a;                                                                   \
      G_GNUC_UNUSED const double *b = step->b;                                                     \
      G_GNUC_UNUSED const double *c = step->c;                                                     \
      G_GNUC_UNUSED const double *d = step->d;                                                     \
      _Pragma("omp simd") for (size_t i = 0; i < stride; i++) target[i] = (formula);               \
    } while ((++step)->op == (operation));                                                         \
    break

/* Inlined with a constant @stride, each loop becomes a few vector instructions. */
static inline __attribute__((always_inline)) void run(const UovoKernelStep *step, size_t stride,
                                                      size_t lanes, bool avx2)
{
  for (;;) {
    switch (step->op) {
      /* NOLINTBEGIN(bugprone-branch-clone): the check cannot see into OpenMP loops. */
      FOR_EACH_LANE(UOVO_OP_COPY, a[i]);
      FOR_EACH_LANE(UOVO_OP_NEGATE, -a[i]);
      FOR_EACH_LANE(UOVO_OP_ADD, a[i] + b[i]);
      FOR_EACH_LANE(UOVO_OP_SUBTRACT, a[i] - b[i]);
      FOR_EACH_LANE(UOVO_OP_MULTIPLY, a[i] * b[i]);
      FOR_EACH_LANE(UOVO_OP_DIVIDE, a[i] / b[i]);
      FOR_EACH_LANE(UOVO_OP_MULTIPLY_ADD, a[i] * b[i] + c[i]);
      FOR_EACH_LANE(UOVO_OP_MULTIPLY_SUBTRACT, a[i] * b[i] - c[i]);
      FOR_EACH_LANE(UOVO_OP_SUBTRACT_PRODUCT, c[i] - a[i] * b[i]);
      FOR_EACH_LANE(UOVO_OP_TRIPLE, a[i] * b[i] * c[i]);
      FOR_EACH_LANE(UOVO_OP_TRIPLE_ADD, a[i] * b[i] * c[i] + d[i]);
      FOR_EACH_LANE(UOVO_OP_SUBTRACT_TRIPLE, d[i] - a[i] * b[i] * c[i]);
      FOR_EACH_LANE(UOVO_OP_SQRT, sqrt(a[i]));
      FOR_EACH_LANE(UOVO_OP_ABS, fabs(a[i]));
      FOR_EACH_LANE(UOVO_OP_LESS, a[i] < b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_LESS_EQUAL, a[i] <= b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_EQUAL, a[i] == b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_NOT_EQUAL, a[i] != b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_IF, uovo_op_if(a[i], b[i], c[i]));
      /* NOLINTEND(bugprone-branch-clone) */
    case UOVO_OP_SIN_COS:
      if (avx2 && stride > 1)
        call_vector_sin_cos(step++, lanes);
      else
        call_sin_cos(step++, lanes);
      break;
    case UOVO_OP_END:
      return;
    default:
      if (avx2 && stride > 1)
        call_vector_function(step++, lanes);
      else
        call_function(step++, lanes);
    }
  }
}

#define DEFINE_KERNEL(name, attributes, length, avx2)                                              \
  attributes static void name(const UovoKernelStep *steps, G_GNUC_UNUSED size_t stride,            \
                              size_t lanes)                                                        \
  {                                                                                                \
    run(steps, length, lanes, avx2);                                                               \
  }

DEFINE_KERNEL(run_portable_1, , 1, false)
DEFINE_KERNEL(run_portable, , stride / 4 * 4, false)
DEFINE_KERNEL(run_avx2_1, UOVO_TARGET_AVX2, 1, true)
DEFINE_KERNEL(run_avx2_4, UOVO_TARGET_AVX2, 4, true)
DEFINE_KERNEL(run_avx2_8, UOVO_TARGET_AVX2, 8, true)
DEFINE_KERNEL(run_avx2_12, UOVO_TARGET_AVX2, 12, true)
DEFINE_KERNEL(run_avx2_16, UOVO_TARGET_AVX2, 16, true)
DEFINE_KERNEL(run_avx2, UOVO_TARGET_AVX2, stride / 4 * 4, true)

UovoKernel uovo_kernel_choose(size_t stride)
{
  static const UovoKernel fixed[] = {run_avx2_1, run_avx2_4, run_avx2_8, run_avx2_12, run_avx2_16};
  if (!uovo_cpu_use_avx2())
    return stride == 1 ? run_portable_1 : run_portable;
  return stride / 4 < G_N_ELEMENTS(fixed) ? fixed[stride / 4] : run_avx2;
}
