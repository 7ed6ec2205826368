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

#if defined(__x86_64__) && defined(__GLIBC__)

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

#else
#define call_vector_function call_function
#endif

#define FOR_EACH_LANE(op, formula)                                                                 \
  case op:                                                                                         \
    _Pragma("omp simd") for (size_t i = 0; i < stride; i++) target[i] = (formula);                 \
    break

/* Inlined with a constant @stride, each loop becomes a few vector instructions. */
static inline __attribute__((always_inline)) void run(const UovoKernelStep *step, size_t stride,
                                                      size_t lanes, bool avx2)
{
  for (;; step++) {
    double *target = step->target;
    const double *a = step->a;
    const double *b = step->b;
    const double *c = step->c;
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
      FOR_EACH_LANE(UOVO_OP_SQRT, sqrt(a[i]));
      FOR_EACH_LANE(UOVO_OP_ABS, fabs(a[i]));
      FOR_EACH_LANE(UOVO_OP_LESS, a[i] < b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_LESS_EQUAL, a[i] <= b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_EQUAL, a[i] == b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_NOT_EQUAL, a[i] != b[i] ? 1.0 : 0.0);
      FOR_EACH_LANE(UOVO_OP_IF, uovo_op_if(a[i], b[i], c[i]));
      /* NOLINTEND(bugprone-branch-clone) */
    case UOVO_OP_END:
      return;
    default:
      if (avx2 && stride > 1)
        call_vector_function(step, lanes);
      else
        call_function(step, lanes);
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
