#include "expr/interval.h"

#include <glib.h>
#include <math.h>

static UovoInterval random_interval(GRand *random)
{
  if (g_rand_int_range(random, 0, 3) == 0) {
    double whole = g_rand_int_range(random, -3, 4);
    return (UovoInterval){whole, whole};
  }
  double low = g_rand_double_range(random, -5, 5);
  return (UovoInterval){low, low + pow(10, g_rand_double_range(random, -2, 1))};
}

static void assert_encloses(UovoOp op, GRand *random)
{
  UovoInterval operands[3] = {{0, 0}, {0, 0}, {0, 0}};
  for (unsigned k = 0; k < uovo_ops[op].arity; k++)
    operands[k] = random_interval(random);
  UovoInterval bounds = uovo_interval_apply(op, operands);
  for (int sample = 0; sample < 10; sample++) {
    double x[3];
    for (int k = 0; k < 3; k++)
      x[k] = operands[k].low + g_rand_double(random) * (operands[k].high - operands[k].low);
    double value = uovo_op_apply(op, x[0], x[1], x[2]);
    double slack = 1e-12 * (1 + fabs(value));
    if (isfinite(value) && !(bounds.low - slack <= value && value <= bounds.high + slack))
      g_error("%s of [%g, %g] and [%g, %g] can be %g, outside [%g, %g]", uovo_ops[op].name,
              operands[0].low, operands[0].high, operands[1].low, operands[1].high, value,
              bounds.low, bounds.high);
  }
}

static void test_bounds_hold(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int op = UOVO_OP_NEGATE; op <= UOVO_OP_LAST_FUNCTION; op++) {
    for (int i = 0; i < 2000; i++)
      assert_encloses((UovoOp)op, random);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/interval/bounds-hold", test_bounds_hold);
  return g_test_run();
}
