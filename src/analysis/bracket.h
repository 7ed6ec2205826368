/* Roots and minima of a function of one variable, inside an interval that holds one. */
#pragma once

/* Embed it first in a struct that holds what the function needs. */
typedef struct UovoScalarFunction UovoScalarFunction;
struct UovoScalarFunction {
  double (*at)(UovoScalarFunction *function, double x);
};

/* The root, to within @tolerance, between @a and @b, where the function has values of opposite
 * sign. It may be a pole or a jump instead, so look at the value there. */
double uovo_bracket_root(UovoScalarFunction *function, double a, double value_a, double b,
                         double value_b, double tolerance);

/* The place of a local minimum between @a and @b, as closely as doubles allow. */
double uovo_bracket_minimum(UovoScalarFunction *function, double a, double b);
