/* Times solvers against each other. */
#pragma once

#include "problems.h"
#include "solve/run.h"

typedef struct {
  double seconds; /* of processor time */
  double reading; /* the part of them that Uovo spent on the text */
  double error;   /* infinite after a failure */
  double drift;
} Sample;

/* A problem that is ready for any solver. */
typedef struct {
  const BenchProblem *problem;
  char *text;
  UovoModel *model;
  double solution[BENCH_MAX_STATES];
} Course;

typedef struct Racer Racer;
struct Racer {
  Sample (*run)(const Racer *racer);
  const Course *course;
  double tolerance;
  const char *text; /* for Uovo, when there is no course */
  const char *keys; /* for Uovo */
  bool keeps_steps; /* for Uovo, even on a course */
};

void course_init(Course *course, const BenchProblem *problem);
void course_clear(Course *course);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Course, course_clear)

/* Uovo starts from the text. On a course, each solver keeps only its last point. */
Sample run_uovo(const Racer *racer);
Sample run_rk8pd(const Racer *racer);
Sample run_cvode(const Racer *racer);

double thread_seconds(void);

/* Gives @racer the loosest tolerance from which on it keeps within @error, or its best. */
void racer_tune(Racer *racer, double error);

/* Runs the @count racers in turn for about @seconds, and gives each one's median. */
void race(const Racer *racers, size_t count, double seconds, Sample *medians);

/* A row of the table. A miss is a @met that is false; @target may be NULL. */
void report(const char *work, Sample ours, const char *peer, Sample theirs, const char *target,
            bool met);

/* The rows whose peers are other programs. */
void bench_cash(void);
void bench_xppaut(void);

/* A table of its own, of sizes instead of times. */
void bench_svg(void);

/* Draws the work-precision figure into docs/. */
void bench_chart(void);
