/* Bounds on the value of an operation, from bounds on its operands. */
#pragma once

#include "expr/op.h"

typedef struct {
  double low;
  double high;
} UovoInterval;

/* The bounds hold up to rounding, and ignore operands outside the operation's domain. Where little
 * is known about an operation they are infinite. */
UovoInterval uovo_interval_apply(UovoOp op, const UovoInterval operands[3]);
