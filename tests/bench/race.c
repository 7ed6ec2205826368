#include "race.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

enum {
  MIN_ROUNDS = 5,
  MAX_ROUNDS = 201,
  /* Tolerances fall from 1e-5 to 1e-15 by quarters of a digit. */
  STEPS_PER_DIGIT = 4,
  FIRST_DIGITS = 5,
  LAST_DIGITS = 15,
  /* An error can be small by luck, so it must hold at this many tolerances in a row. */
  HITS_IN_A_ROW = 3,
};

double thread_seconds(void)
{
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void racer_tune(Racer *racer, double error)
{
  double chosen = 0;
  double least = INFINITY;
  int hits = 0;
  for (int step = FIRST_DIGITS * STEPS_PER_DIGIT;
       step <= LAST_DIGITS * STEPS_PER_DIGIT && hits < HITS_IN_A_ROW; step++) {
    racer->tolerance = pow(10, -(double)step / STEPS_PER_DIGIT);
    double found = racer->run(racer).error;
    hits = found <= error ? hits + 1 : 0;
    if (hits == 1 || (hits == 0 && found < least))
      chosen = racer->tolerance;
    least = fmin(least, found);
  }
  racer->tolerance = chosen;
}

static int by_time(const void *a, const void *b)
{
  double difference = ((const Sample *)a)->seconds - ((const Sample *)b)->seconds;
  return (difference > 0) - (difference < 0);
}

void race(const Racer *racers, size_t count, double seconds, Sample *medians)
{
  g_autofree Sample *samples = g_new(Sample, (count * MAX_ROUNDS));
  size_t rounds = 0;
  for (double spent = 0; rounds < MIN_ROUNDS || (spent < seconds && rounds < MAX_ROUNDS); rounds++)
    for (size_t i = 0; i < count; i++) {
      samples[i * MAX_ROUNDS + rounds] = racers[i].run(&racers[i]);
      spent += samples[i * MAX_ROUNDS + rounds].seconds;
    }
  for (size_t i = 0; i < count; i++) {
    qsort(samples + i * MAX_ROUNDS, rounds, sizeof(Sample), by_time);
    medians[i] = samples[i * MAX_ROUNDS + rounds / 2];
  }
}

static char *error_text(double error)
{
  return isnan(error)   ? g_strdup("–")
         : isinf(error) ? g_strdup("fails")
                        : g_strdup_printf("%.1e", error);
}

void report(const char *work, Sample ours, const char *peer, Sample theirs, const char *target,
            bool met)
{
  g_autofree char *our_error = error_text(ours.error);
  g_autofree char *their_error = error_text(theirs.error);
  printf("| %s | %.2f (%.2f) | %s | %s | %.2f | %s | %.2f | %s | %s |\n", work, 1e3 * ours.seconds,
         1e3 * ours.reading, our_error, peer, 1e3 * theirs.seconds, their_error,
         theirs.seconds / ours.seconds, target ? target : "–",
         !target ? ""
         : met   ? "met"
                 : "**missed**");
}
