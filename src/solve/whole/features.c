#include "solve/whole/features.h"

#include "solve/whole/mesh.h"

#include <math.h>

enum {
  PROBES = 1000,
  TRACE_STRIDE = 4, /* the Jacobian costs more, and is taken at every fourth probe */
  BATCH = 32,
};

static const double STEP_PER_WIDTH = 1.5;
static const double WORTH_NOTING = 0.05; /* the longest step, as a share of the interval */
static const double ROUND_OFF = 1e-10;

typedef struct {
  const UovoEquations *equations;
  double spacing;
  double t[PROBES];
  double steps[PROBES];
  double shifts[PROBES]; /* from each probe to its feature */
  double *states;        /* one batch, all alike, and off any special value */
} Scan;

static void note(Scan *scan, size_t probe, double shift, double width)
{
  if (STEP_PER_WIDTH * width < scan->steps[probe]) {
    scan->steps[probe] = STEP_PER_WIDTH * width;
    scan->shifts[probe] = shift;
  }
}

/* A jump has its own mesh point, and needs no short steps beside it. */
static bool jumps_near(const Scan *scan, size_t probe)
{
  const UovoModel *model = scan->equations->model;
  for (size_t i = 0; i < model->n_switches; i++)
    if (fabs(model->switches[i] - scan->t[probe]) <= 2 * fabs(scan->spacing))
      return true;
  return false;
}

/* Fourth differences of one equation's values @f tell the length over which it changes. */
static void find_pulses(Scan *scan, const double *f)
{
  size_t m = scan->equations->m;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (size_t i = 0; i < PROBES; i++) {
    low = MIN(f[i * m], low);
    high = MAX(f[i * m], high);
  }
  double range = high - low;
  if (!(range > ROUND_OFF * fmax(fabs(low), fabs(high))) || isinf(range))
    return;
  double least = range * pow(STEP_PER_WIDTH / (WORTH_NOTING * PROBES), 4);
  for (size_t i = 2; i + 2 < PROBES; i++) {
    const double *at = f + (i - 2) * m;
    double difference = fabs(at[0] + at[4 * m] - 4 * (at[m] + at[3 * m]) + 6 * at[2 * m]);
    if (difference > least && !jumps_near(scan, i))
      note(scan, i, 0, fabs(scan->spacing) * sqrt(sqrt(range / difference)));
  }
}

static void scan_equations(Scan *scan)
{
  size_t m = scan->equations->m;
  g_autofree double *f = g_new(double, (PROBES * m));
  for (size_t i = 0; i < PROBES; i += BATCH)
    uovo_equations_rhs(scan->equations, MIN(BATCH, PROBES - i), scan->t + i, scan->states,
                       f + i * m);
  for (size_t c = 0; c < m; c++)
    find_pulses(scan, f + c);
}

/* The modes' volume grows at the rate of the Jacobian's trace. Where that falls steeply through 0,
 * a mode has a narrow peak: an inner layer. */
static void scan_turning_points(Scan *scan)
{
  size_t m = scan->equations->m;
  g_autofree double *jacobians = g_new(double, (BATCH * m * m));
  double t[PROBES / TRACE_STRIDE];
  double traces[G_N_ELEMENTS(t)] = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(t); i++)
    t[i] = scan->t[i * TRACE_STRIDE];
  for (size_t first = 0; first < G_N_ELEMENTS(t); first += BATCH) {
    size_t count = MIN(BATCH, G_N_ELEMENTS(t) - first);
    uovo_equations_jacobian(scan->equations, count, t + first, scan->states, jacobians);
    for (size_t i = 0; i < count; i++)
      for (size_t c = 0; c < m; c++)
        traces[first + i] += jacobians[(i * m + c) * m + c];
  }
  for (size_t i = 1; i < G_N_ELEMENTS(t); i++) {
    double slope = (traces[i] - traces[i - 1]) / (t[i] - t[i - 1]);
    if (!((traces[i] > 0) != (traces[i - 1] > 0) && slope < 0 && isfinite(slope)))
      continue;
    double shift = -traces[i - 1] / slope;
    double probes = round(shift / scan->spacing);
    note(scan, (i - 1) * TRACE_STRIDE + (size_t)probes, shift - probes * scan->spacing,
         0.1 * scan->equations->order / (STEP_PER_WIDTH * sqrt(-slope)));
  }
}

GArray *uovo_features_find(const UovoEquations *equations)
{
  const UovoModel *model = equations->model;
  GArray *features = g_array_new(false, false, sizeof(UovoFeature));
  if (model->problem->autonomous)
    return features;

  size_t m = equations->m;
  double span = model->t1 - model->t0;
  double longest = WORTH_NOTING * fabs(span);
  g_autofree double *states = g_new(double, (BATCH * m));
  for (size_t i = 0; i < BATCH * m; i++)
    states[i] = 1 / ((double)(i % m) + G_E);
  Scan scan = {.equations = equations, .spacing = span / PROBES, .states = states};
  for (size_t i = 0; i < PROBES; i++) {
    scan.t[i] = model->t0 + ((double)i + 0.5) * scan.spacing;
    scan.steps[i] = longest;
  }
  scan_equations(&scan);
  if (model->problem->linear)
    scan_turning_points(&scan);
  for (size_t i = 0; i < PROBES; i++) {
    UovoFeature feature = {scan.t[i] + scan.shifts[i], scan.steps[i]};
    if (feature.step < longest)
      g_array_append_val(features, feature);
  }
  return features;
}

double *uovo_features_insert(const GArray *features, GArray *mesh)
{
  g_autoptr(GArray) old = g_array_copy(mesh);
  g_autofree double *present = uovo_steps_new(old);
  uovo_steps_follow(present, old, 1);
  const double *t = uovo_mesh_points(old);
  double direction = t[old->len - 1] - t[0];
  double *steps = g_new(double, old->len + features->len);
  steps[0] = present[0];
  g_array_set_size(mesh, 1);
  for (size_t i = 1, next = 0; i < old->len; i++) {
    for (; next < features->len; next++) {
      UovoFeature feature = g_array_index(features, UovoFeature, next);
      if ((feature.t - t[i]) * direction >= 0)
        break;
      if ((feature.t - uovo_mesh_points(mesh)[mesh->len - 1]) * direction > 0) {
        steps[mesh->len] = fabs(t[i] - t[i - 1]);
        g_array_append_val(mesh, feature.t);
      }
      steps[mesh->len - 1] = fmin(steps[mesh->len - 1], feature.step);
    }
    steps[mesh->len] = present[i];
    g_array_append_vals(mesh, &t[i], 1);
  }
  return steps;
}
