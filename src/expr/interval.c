#include "expr/interval.h"

#include <glib.h>
#include <math.h>

static const UovoInterval everything = {-HUGE_VAL, HUGE_VAL};

static UovoInterval between(double a, double b)
{
  return isnan(a) || isnan(b) ? everything : (UovoInterval){MIN(a, b), MAX(a, b)};
}

static UovoInterval hull(UovoInterval a, UovoInterval b)
{
  return (UovoInterval){MIN(a.low, b.low), MAX(a.high, b.high)};
}

static bool holds_zero(UovoInterval x)
{
  return x.low <= 0 && x.high >= 0;
}

static UovoInterval magnitude(UovoInterval x)
{
  UovoInterval result = between(fabs(x.low), fabs(x.high));
  return (UovoInterval){holds_zero(x) ? 0 : result.low, result.high};
}

/* For an operation that is monotone in each operand. */
static UovoInterval corners(UovoOp op, UovoInterval a, UovoInterval b)
{
  return hull(between(uovo_op_apply(op, a.low, b.low, 0), uovo_op_apply(op, a.high, b.low, 0)),
              between(uovo_op_apply(op, a.low, b.high, 0), uovo_op_apply(op, a.high, b.high, 0)));
}

static UovoInterval monotone(UovoOp op, UovoInterval x, double least, double most)
{
  return between(uovo_op_apply(op, CLAMP(x.low, least, most), 0, 0),
                 uovo_op_apply(op, CLAMP(x.high, least, most), 0, 0));
}

/* Whether @x holds @offset plus some multiple of @period. */
static bool meets(UovoInterval x, double offset, double period)
{
  return ceil((x.low - offset) / period) <= floor((x.high - offset) / period);
}

static UovoInterval wave(UovoOp op, UovoInterval x, double crest)
{
  UovoInterval ends = monotone(op, x, -HUGE_VAL, HUGE_VAL);
  return (UovoInterval){meets(x, crest + G_PI, 2 * G_PI) ? -1 : ends.low,
                        meets(x, crest, 2 * G_PI) ? 1 : ends.high};
}

static UovoInterval power(UovoInterval a, UovoInterval b)
{
  if (b.low != b.high || b.low != floor(b.low))
    return a.low < 0 && b.low != b.high
               ? everything
               : corners(UOVO_OP_POW, (UovoInterval){MAX(a.low, 0), MAX(a.high, 0)}, b);
  if (fmod(b.low, 2) == 0)
    return corners(UOVO_OP_POW, magnitude(a), b);
  return b.low < 0 && holds_zero(a) ? everything : corners(UOVO_OP_POW, a, b);
}

static UovoInterval leftover(UovoOp op, UovoInterval a, UovoInterval b)
{
  double size = magnitude(b).high;
  UovoOp rounding = op == UOVO_OP_MOD    ? UOVO_OP_FLOOR
                    : op == UOVO_OP_FMOD ? UOVO_OP_TRUNC
                                         : UOVO_OP_RINT;
  UovoInterval turns = holds_zero(b)
                           ? everything
                           : monotone(rounding, corners(UOVO_OP_DIVIDE, a, b), -HUGE_VAL, HUGE_VAL);
  return turns.low == turns.high ? corners(op, a, b) : (UovoInterval){-size, size};
}

/* A Bessel function of the first kind has a slope of at most 1. */
static UovoInterval bessel(UovoInterval order, UovoInterval x)
{
  double middle = uovo_op_apply(UOVO_OP_BESSELJ, order.low, x.low, 0);
  double width = x.high - x.low;
  return order.low == order.high ? between(middle - width, middle + width) : everything;
}

UovoInterval uovo_interval_apply(UovoOp op, const UovoInterval operands[3])
{
  UovoInterval a = operands[0];
  UovoInterval b = operands[1];
  UovoInterval c = operands[2];
  if (a.low == a.high && b.low == b.high && c.low == c.high) {
    double value = uovo_op_apply(op, a.low, b.low, c.low);
    return (UovoInterval){value, value};
  }
  switch (op) {
  case UOVO_OP_ADD:
  case UOVO_OP_SUBTRACT:
  case UOVO_OP_MULTIPLY:
  case UOVO_OP_LESS:
  case UOVO_OP_LESS_EQUAL:
  case UOVO_OP_MIN:
  case UOVO_OP_MAX:
    return corners(op, a, b);
  case UOVO_OP_DIVIDE:
    return holds_zero(b) ? everything : corners(op, a, b);
  case UOVO_OP_EQUAL:
  case UOVO_OP_NOT_EQUAL:
    return a.high < b.low || b.high < a.low ? corners(op, a, b) : (UovoInterval){0, 1};
  case UOVO_OP_IF:
    return !holds_zero(a) ? b : a.low == a.high ? c : hull(b, c);
  case UOVO_OP_POW:
    return power(a, b);
  case UOVO_OP_ABS:
  case UOVO_OP_COSH:
    return monotone(op, magnitude(a), 0, HUGE_VAL);
  case UOVO_OP_HYPOT:
    return corners(op, magnitude(a), magnitude(b));
  case UOVO_OP_COPYSIGN:
    return corners(op, magnitude(a), b);
  case UOVO_OP_SIN:
    return wave(op, a, G_PI_2);
  case UOVO_OP_COS:
    return wave(op, a, 0);
  case UOVO_OP_TAN:
    return meets(a, G_PI_2, G_PI) ? everything : monotone(op, a, -HUGE_VAL, HUGE_VAL);
  case UOVO_OP_ATAN2:
    return holds_zero(a) && b.low <= 0 ? (UovoInterval){-G_PI, G_PI} : corners(op, a, b);
  case UOVO_OP_SQRT:
  case UOVO_OP_LOG:
  case UOVO_OP_LOG2:
  case UOVO_OP_LOG10:
    return monotone(op, a, 0, HUGE_VAL);
  case UOVO_OP_ASIN:
  case UOVO_OP_ACOS:
  case UOVO_OP_ATANH:
    return monotone(op, a, -1, 1);
  case UOVO_OP_MOD:
  case UOVO_OP_FMOD:
  case UOVO_OP_REMAINDER:
    return leftover(op, a, b);
  case UOVO_OP_BESSELJ:
    return bessel(a, b);
  case UOVO_OP_GAMMA:
  case UOVO_OP_LGAMMA:
    return a.low > 1.5 ? monotone(op, a, 0, HUGE_VAL) : everything;
  case UOVO_OP_POLYGAMMA:
  case UOVO_OP_BESSELY:
    return everything;
  default:
    return monotone(op, a, -HUGE_VAL, HUGE_VAL);
  }
}
