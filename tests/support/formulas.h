/* Formulas in the inputs x and y, the time t and the parameter a. */
#pragma once

#include "expr/expr.h"

typedef struct {
  double x;
  double y;
  double t;
  double a;
} FixturePoint;

/* Fails the test on bad input. */
UovoExpr fixture_parse(UovoPool *pool, const char *formula);
char *fixture_print(UovoPool *pool, UovoExpr expr);

/* The value at @point, through the compiler. */
double fixture_evaluate(UovoPool *pool, UovoExpr expr, FixturePoint point);

enum {
  FIXTURE_MOST_POINTS = 17
};

/* A random formula that may use any operation, and is smooth and of moderate size and slope at all
 * @points. Its @values there are worked out as it is written, without parser or compiler. */
char *fixture_random_formula(GRand *random, const FixturePoint *points, size_t count,
                             double *values);

/* Fails the test, naming @what, unless the two agree to @tolerance, absolute or relative. */
void fixture_assert_near(const char *what, double value, double expected, double tolerance);
