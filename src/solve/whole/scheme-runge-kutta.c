/* One Runge-Kutta step for each interval. The stages are eliminated interval by interval, so the
 * band is as narrow as for the trapezoidal rule. */
#include "solve/arrays.h"
#include "solve/room.h"
#include "solve/whole/interval-matrix.h"
#include "solve/whole/system.h"

enum {
  INTERVALS_BETWEEN_CHECKS = 64,
  MOST_QUICK_UNKNOWNS = 64, /* in the stages of one interval; with more, each is checked */
};

/* What belongs to the interval that ends at one mesh point. */
typedef struct {
  double h;
  size_t stages; /* where they begin in a vector */
  const double *jacobians;
  double *sensitivity;
  UovoIntervalMatrix matrix;
} Interval;

static Interval interval_at(const UovoSystem *system, size_t i)
{
  size_t m = system->m;
  size_t size = system->equations->tableau->stages * m;
  size_t before = (i - 1) * size;
  return (Interval){
      .h = system->t[i] - system->t[i - 1],
      .stages = (system->n + 1) * m + before,
      .jacobians = system->jacobians + before * m,
      .sensitivity = system->sensitivities + before * m,
      .matrix = {size, system->stage_matrices + before * size, system->stage_pivots + before},
  };
}

static void prepare(UovoSystem *system)
{
  const UovoTableau *tableau = system->equations->tableau;
  size_t size = tableau->stages * system->m;
  double *times = system->t + system->n + 1;
  for (size_t i = 0; i < system->n; i++)
    for (size_t j = 0; j < tableau->stages; j++)
      *times++ = system->t[i] + tableau->c[j] * (system->t[i + 1] - system->t[i]);
  system->stage_matrices = uovo_room_new(system->n * size * size, sizeof(double));
  system->stage_pivots = g_new(int, (system->n * size));
  system->sensitivities = uovo_room_new(system->n * size * system->m, sizeof(double));
}

static void find_residual(const UovoSystem *system, const double *y, double *residual)
{
  const UovoTableau *tableau = system->equations->tableau;
  size_t m = system->m;
  size_t s = tableau->stages;
  for (size_t i = 1; i <= system->n; i++) {
    Interval interval = interval_at(system, i);
    const double *f = system->f + (i - 1) * s * m;
    for (size_t c = 0; c < m; c++) {
      double start = y[(i - 1) * m + c];
      residual[i * m + c] =
          y[i * m + c] - start - interval.h * uovo_combine(tableau->b, s, f + c, m);
      for (size_t j = 0; j < s; j++) {
        size_t at = interval.stages + j * m + c;
        residual[at] = y[at] - start - interval.h * uovo_combine(tableau->a + j * s, s, f + c, m);
      }
    }
  }
}

/* How state @r at the interval's end moves when the stages move by @changes, @stride apart. */
static double increment(const UovoSystem *system, const Interval *interval, size_t r,
                        const double *changes, size_t stride)
{
  const UovoTableau *tableau = system->equations->tableau;
  size_t m = system->m;
  double sum = 0;
  for (size_t j = 0; j < tableau->stages; j++)
    sum += tableau->b[j] *
           uovo_combine(interval->jacobians + (j * m + r) * m, m, changes + j * m * stride, stride);
  return interval->h * sum;
}

static bool linearise(const UovoSystem *system)
{
  const UovoEquations *equations = system->equations;
  size_t m = system->m;
  for (size_t i = 1; i <= system->n; i++) {
    Interval interval = interval_at(system, i);
    bool checks = i % INTERVALS_BETWEEN_CHECKS == 0 || interval.matrix.size > MOST_QUICK_UNKNOWNS;
    if ((checks && g_cancellable_is_cancelled(equations->cancellable)) ||
        !uovo_interval_matrix_factor(&interval.matrix, equations->tableau, interval.h,
                                     interval.jacobians))
      return false;
    double *entry = interval.sensitivity;
    for (size_t j = 0; j < equations->tableau->stages; j++)
      for (size_t r = 0; r < m; r++)
        for (size_t c = 0; c < m; c++)
          *entry++ = r == c;
    uovo_interval_matrix_solve(&interval.matrix, m, interval.sensitivity);

    for (size_t r = 0; r < m; r++) {
      uovo_band_set(system->band, i * m + r, i * m + r, 1);
      for (size_t c = 0; c < m; c++)
        uovo_band_set(system->band, i * m + r, (i - 1) * m + c,
                      -(r == c) - increment(system, &interval, r, interval.sensitivity + c, m));
    }
  }
  return true;
}

static void condense(const UovoSystem *system, double *vector)
{
  for (size_t i = 1; i <= system->n; i++) {
    Interval interval = interval_at(system, i);
    uovo_interval_matrix_solve(&interval.matrix, 1, vector + interval.stages);
    for (size_t r = 0; r < system->m; r++)
      vector[i * system->m + r] += increment(system, &interval, r, vector + interval.stages, 1);
  }
}

static void expand(const UovoSystem *system, double *vector)
{
  size_t m = system->m;
  for (size_t i = 1; i <= system->n; i++) {
    Interval interval = interval_at(system, i);
    for (size_t row = 0; row < interval.matrix.size; row++)
      vector[interval.stages + row] +=
          uovo_combine(interval.sensitivity + row * m, m, vector + (i - 1) * m, 1);
  }
}

const UovoScheme uovo_scheme_runge_kutta = {
    .prepare = prepare,
    .residual = find_residual,
    .linearise = linearise,
    .condense = condense,
    .expand = expand,
};
