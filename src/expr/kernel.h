/* The inner loop of the evaluator, in one version for each processor and common row length. */
#pragma once

#include "expr/op.h"

#include <stddef.h>

/* An instruction whose rows are in memory. The target may be one of the operands. */
typedef struct {
  UovoOp op;
  double *target;
  const double *a;
  double *b; /* written by UOVO_OP_SIN_COS alone */
  const double *c;
  const double *d;
} UovoKernelStep;

/* Runs @steps up to UOVO_OP_END, on rows of @stride numbers of which @lanes matter. */
typedef void (*UovoKernel)(const UovoKernelStep *steps, size_t stride, size_t lanes);

UovoKernel uovo_kernel_choose(size_t stride);
