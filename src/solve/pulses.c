#include "solve/pulses.h"

#include <math.h>

enum {
  SAMPLES = 4096,
  LANES = 16,
  STENCIL = 4,   /* the order of the differences, which hides a smooth background */
  QUIET_AT = 32, /* samples from its peak; anything wider meets the nodes of ordinary steps */
};

static const double CONTRAST = 1000;
static const double NOISE = 1e-12;

/* Fills @roughness[p], for the samples that have STENCIL before them. */
static void measure_roughness(const UovoModel *model, double spacing, double *roughness)
{
  size_t m = model->n_states;
  g_autoptr(UovoEvaluator) rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, LANES);
  g_autofree double *rows = g_new0(double, (m * (STENCIL + LANES)));
  for (size_t at = 0; at < m * LANES; at++)
    rhs->in[at] = model->y0[at / LANES];

  for (int first = 0; first < SAMPLES; first += LANES) {
    for (int lane = 0; lane < LANES; lane++)
      rhs->t[lane] = model->t0 + (first + lane + 0.5) * spacing;
    uovo_evaluator_run(rhs);
    for (size_t i = 0; i < m; i++) {
      double *f = rows + i * (STENCIL + LANES);
      memcpy(f, f + LANES, STENCIL * sizeof(double));
      memcpy(f + STENCIL, rhs->out + i * LANES, LANES * sizeof(double));
      for (int l = 0; l < LANES; l++) {
        double difference = fabs(f[l] + f[l + 4] - 4 * (f[l + 1] + f[l + 3]) + 6 * f[l + 2]);
        roughness[first + l] += difference > NOISE * fabs(f[l + 2]) ? difference : 0;
      }
    }
  }
  memset(roughness, 0, STENCIL * sizeof(double));
}

/* @peak has QUIET_AT + 1 values on either side. */
static bool stands_out(const double *peak)
{
  double around = peak[-QUIET_AT] + peak[-QUIET_AT - 1] + peak[QUIET_AT] + peak[QUIET_AT + 1];
  if (!(*peak > CONTRAST * around))
    return false;
  for (int offset = 1; offset < QUIET_AT; offset++)
    if (peak[-offset] >= *peak || peak[offset] > *peak)
      return false;
  return true;
}

/* Steps land on the model's switches anyway. */
static bool is_near_switch(const UovoModel *model, double t, double distance)
{
  for (size_t i = 0; i < model->n_switches; i++)
    if (fabs(model->switches[i] - t) < distance)
      return true;
  return false;
}

void uovo_pulses_find(UovoPulses *pulses, const UovoModel *model)
{
  *pulses = (UovoPulses){0};
  if (model->problem->autonomous)
    return;
  double spacing = (model->t1 - model->t0) / SAMPLES;
  g_autofree double *padded = g_new0(double, SAMPLES + 2 * (QUIET_AT + 1));
  double *roughness = padded + QUIET_AT + 1;
  measure_roughness(model, spacing, roughness);

  pulses->shortest_step = fabs(spacing) / 4;
  for (int p = STENCIL + 1; p < SAMPLES - 1; p++) {
    double t = model->t0 + (p + 0.5 - STENCIL / 2.0) * spacing;
    if (!stands_out(roughness + p) || is_near_switch(model, t, STENCIL * fabs(spacing)))
      continue;
    if (!pulses->times)
      pulses->times = g_array_new(false, false, sizeof(double));
    g_array_append_val(pulses->times, t);
  }
}

void uovo_pulses_clear(UovoPulses *pulses)
{
  g_clear_pointer(&pulses->times, g_array_unref);
}

double uovo_pulses_longest_step(UovoPulses *pulses, double t)
{
  if (!pulses->times)
    return INFINITY;
  const double *times = &g_array_index(pulses->times, double, 0);
  while (pulses->next + 1 < pulses->times->len &&
         fabs(times[pulses->next + 1] - t) < fabs(times[pulses->next] - t))
    pulses->next++;
  return MAX(pulses->shortest_step, fabs(times[pulses->next] - t) / 2);
}
