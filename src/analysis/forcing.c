#include "analysis/forcing.h"

#include "analysis/bracket.h"

#include <math.h>

enum {
  N_SAMPLES = 16,
  N_TRIALS = 1400, /* of periods, evenly in the logarithm over six decades */
};

typedef struct {
  UovoScalarFunction parent;
  UovoEvaluator *f;
  double times[N_SAMPLES];
  double *unshifted;
} Mismatch;

/* A sum of moduli, whose minima are sharp and so can be found to full precision. */
static double mismatch_at(UovoScalarFunction *function, double shift)
{
  Mismatch *self = (Mismatch *)function;
  for (size_t lane = 0; lane < N_SAMPLES; lane++)
    self->f->t[lane] = self->times[lane] + shift;
  uovo_evaluator_run(self->f);
  double sum = 0;
  for (size_t i = 0; i < self->f->n_outputs * N_SAMPLES; i++)
    sum += isfinite(self->unshifted[i]) ? fabs(self->f->out[i] - self->unshifted[i]) : 0;
  return sum;
}

double uovo_forcing_period(const UovoModel *model)
{
  if (model->problem->autonomous || !model->y0)
    return 0;
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, N_SAMPLES);
  Mismatch mismatch = {.parent = {mismatch_at}, .f = f};
  double span = fabs(model->t1 - model->t0);
  for (size_t lane = 0; lane < N_SAMPLES; lane++) {
    /* Scattered times, and states off the start, where a parametric forcing might vanish. */
    double scatter = fmod(G_SQRT2 * (double)((lane + 1) * (lane + 1)), 1);
    f->t[lane] = mismatch.times[lane] = fmin(model->t0, model->t1) + scatter * span;
    for (size_t i = 0; i < model->n_states; i++)
      f->in[i * f->stride + lane] = model->y0[i] + 0.1 * scatter * (1 + fabs(model->y0[i]));
  }
  uovo_evaluator_run(f);
  g_autofree double *unshifted = g_memdup2(f->out, f->n_outputs * N_SAMPLES * sizeof(double));
  mismatch.unshifted = unshifted;

  double ratio = pow(1e6, 1.0 / N_TRIALS);
  double shift = 1e-6 * span;
  double largest = 0;
  double before = 0;
  double here = 0;
  for (int trial = 0; trial <= N_TRIALS + 2; trial++) {
    double next = mismatch_at(&mismatch.parent, shift * ratio);
    largest = fmax(largest, next);
    if (here < before && here <= next && here < 0.5 * largest) {
      double period = uovo_bracket_minimum(&mismatch.parent, shift / ratio, shift * ratio);
      /* A forcing that jumps matches over a whole range of shifts, but not of their multiples. */
      if (mismatch_at(&mismatch.parent, period) < 1e-7 * largest &&
          mismatch_at(&mismatch.parent, 9973 * period) < 1e-3 * largest)
        return period;
    }
    before = here;
    here = next;
    shift *= ratio;
  }
  return 0;
}
