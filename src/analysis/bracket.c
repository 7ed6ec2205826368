#include "analysis/bracket.h"

#include <math.h>

enum {
  MAX_ROOT_ITERATIONS = 120,
  GOLDEN_SECTIONS = 76, /* 0.618^76 is the precision of a double */
};

/* Regula falsi with the Illinois rule, and a bisection now and then to bound the worst case. */
double uovo_bracket_root(UovoScalarFunction *function, double a, double value_a, double b,
                         double value_b, double tolerance)
{
  if (value_a == 0 || value_b == 0)
    return value_a == 0 ? a : b;

  double weight_a = value_a;
  for (int i = 1; i <= MAX_ROOT_ITERATIONS && fabs(b - a) > tolerance; i++) {
    double x = i % 6 == 0 ? (a + b) / 2 : b - value_b * (b - a) / (value_b - weight_a);
    double value = function->at(function, x);
    if (value == 0)
      return x;
    if (!isfinite(value))
      return NAN;
    if ((value < 0) != (value_b < 0)) {
      a = b;
      weight_a = value_a = value_b;
    } else {
      weight_a /= 2;
    }
    b = x;
    value_b = value;
  }

  return fabs(value_a) < fabs(value_b) ? a : b;
}

double uovo_bracket_minimum(UovoScalarFunction *function, double a, double b)
{
  const double golden = (sqrt(5) - 1) / 2;
  double left = b - golden * (b - a);
  double right = a + golden * (b - a);
  double value_left = function->at(function, left);
  double value_right = function->at(function, right);
  for (int i = 0; i < GOLDEN_SECTIONS; i++) {
    if (value_left < value_right) {
      b = right;
      right = left;
      value_right = value_left;
      left = b - golden * (b - a);
      value_left = function->at(function, left);
    } else {
      a = left;
      left = right;
      value_left = value_right;
      right = a + golden * (b - a);
      value_right = function->at(function, right);
    }
  }
  return value_left < value_right ? left : right;
}
