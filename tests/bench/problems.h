/* The benchmark's initial value problems: typed for Uovo, and compiled for its peers. */
#pragma once

#include <stddef.h>

enum {
  BENCH_MAX_STATES = 28
};

typedef struct {
  const char *name;
  char *(*text)(void);
  void (*rhs)(const double *y, double *f);
  void (*jacobian)(const double *y, double *by_columns); /* stiff problems only; starts as zeros */
  double atol_per_rtol;
  /* The solution at the end; NULL where rk8pd finds it at the limit of its precision. A stiff
   * problem's error is relative, and any other's absolute. */
  const double *solution;
} BenchProblem;

extern const BenchProblem bench_kepler;
extern const BenchProblem bench_henon_heiles;
extern const BenchProblem bench_double_pendulum;
extern const BenchProblem bench_pleiades;
extern const BenchProblem bench_hires;
extern const BenchProblem bench_rober;
extern const BenchProblem bench_vdpol;
