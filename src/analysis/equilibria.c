#include "config.h"

#include "analysis/equilibria.h"

#include "analysis/probe.h"

#include <glib/gi18n-lib.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
  M = UOVO_MAX_EQUILIBRIUM_STATES,
  N_SEEDS = 300,
  MAX_ITERATIONS = 80, /* Newton's method is linear at a multiple root */
  MAX_FOUND = 200,
  MAX_SEPARATRIX_STEPS = 1500,
};

/* Lengths are measured in widths of the box, and each f_i in its typical size there. */
typedef struct {
  size_t m;
  double t;
  const UovoStateBox *box;
  UovoEvaluator *f;
  UovoEvaluator *jacobian;
  double width[M];
  double typical[M];
} Search;

/* The Halton sequence fills the box evenly in any dimension. */
static void seed_point(const Search *search, size_t index, double *y)
{
  static const size_t primes[M] = {2, 3, 5};
  for (size_t i = 0; i < search->m; i++) {
    double fraction = 0;
    double digit_value = 1;
    for (size_t rest = index + 1; rest > 0; rest /= primes[i]) {
      digit_value /= (double)primes[i];
      fraction += digit_value * (double)(rest % primes[i]);
    }
    y[i] = search->box->low[i] + fraction * search->width[i];
  }
}

/* A geometric mean, which a pole or an exponential in one corner does not dominate. */
static void find_typical_sizes(Search *search)
{
  double logs[M] = {0};
  double counts[M] = {0};
  for (size_t seed = 0; seed < N_SEEDS; seed++) {
    double y[M];
    seed_point(search, seed, y);
    const double *f = uovo_evaluator_at(search->f, search->t, y);
    for (size_t i = 0; i < search->m; i++) {
      if (isnormal(f[i])) {
        logs[i] += log(fabs(f[i]));
        counts[i]++;
      }
    }
  }
  for (size_t i = 0; i < search->m; i++)
    search->typical[i] = counts[i] > 0 ? exp(logs[i] / counts[i]) : 1;
}

/* How far @y is outside the box; negative inside. */
static double excursion(const UovoStateBox *box, size_t m, const double *y)
{
  double most = -INFINITY;
  for (size_t i = 0; i < m; i++)
    most = fmax(most, fmax(box->low[i] - y[i], y[i] - box->high[i]) / (box->high[i] - box->low[i]));
  return most;
}

static double distance(const UovoStateBox *box, size_t m, const double *a, const double *b)
{
  double most = 0;
  for (size_t i = 0; i < m; i++)
    most = fmax(most, fabs(a[i] - b[i]) / (box->high[i] - box->low[i]));
  return most;
}

/* Takes a least-squares Newton step, and returns its length; NaN when there is none. */
static double improve(const Search *search, double *y, double *residual)
{
  size_t m = search->m;
  const double *f = uovo_evaluator_at(search->f, search->t, y);
  const double *jacobian = uovo_evaluator_at(search->jacobian, search->t, y);
  double matrix[M * M];
  double step[M];
  double check = 0;
  *residual = 0;
  for (size_t i = 0; i < m; i++) {
    step[i] = -f[i] / search->typical[i];
    *residual = fmax(*residual, fabs(step[i]));
    for (size_t j = 0; j < m; j++) {
      matrix[j * m + i] = jacobian[i * m + j] * search->width[j] / search->typical[i];
      check += matrix[j * m + i] + step[i];
    }
  }
  lapack_int n = (lapack_int)m;
  lapack_int columns[M] = {0};
  lapack_int rank;
  double work[8 * M];
  if (!isfinite(check) || LAPACKE_dgelsy_work(LAPACK_COL_MAJOR, n, n, 1, matrix, n, step, n,
                                              columns, 1e-14, &rank, work, G_N_ELEMENTS(work)))
    return NAN;
  double length = 0;
  for (size_t i = 0; i < m; i++)
    length = fmax(length, fabs(step[i]));
  for (size_t i = 0; i < m; i++)
    y[i] += step[i] * search->width[i] / fmax(1, length / 0.25);
  return length;
}

static bool is_known(const Search *search, const GArray *found, const double *y)
{
  for (guint i = 0; i < found->len; i++)
    if (distance(search->box, search->m, g_array_index(found, UovoEquilibrium, i).y, y) < 1e-4)
      return true;
  return false;
}

static bool converges_anew(const Search *search, const GArray *found, double *y)
{
  double last = INFINITY;
  int setbacks = 0;
  for (int i = 0; i < MAX_ITERATIONS && setbacks < 6; i++) {
    double residual;
    double length = improve(search, y, &residual);
    if (isnan(length) || excursion(search->box, search->m, y) > 0.5 || is_known(search, found, y))
      return false;
    if (length < 1e-13 || (length < 1e-6 && length >= last))
      return residual < 1e-8 && excursion(search->box, search->m, y) <= 1e-9;
    setbacks += length >= last;
    last = length;
  }
  return false;
}

static UovoEquilibriumType type_of(const UovoEquilibrium *equilibrium, size_t m)
{
  size_t growing = 0;
  size_t decaying = 0;
  bool turning = false;
  for (size_t i = 0; i < m; i++) {
    if (equilibrium->real[i] == 0 && equilibrium->imaginary[i] == 0)
      return UOVO_EQUILIBRIUM_DEGENERATE;
    growing += equilibrium->real[i] > 0;
    decaying += equilibrium->real[i] < 0;
    turning |= equilibrium->imaginary[i] != 0;
  }
  if (growing > 0 && decaying > 0)
    return turning ? UOVO_EQUILIBRIUM_SPIRAL_SADDLE : UOVO_EQUILIBRIUM_SADDLE;
  if (decaying == m)
    return turning ? UOVO_EQUILIBRIUM_STABLE_SPIRAL : UOVO_EQUILIBRIUM_STABLE_NODE;
  if (growing == m)
    return turning ? UOVO_EQUILIBRIUM_UNSTABLE_SPIRAL : UOVO_EQUILIBRIUM_UNSTABLE_NODE;
  return growing + decaying == 0 ? UOVO_EQUILIBRIUM_CENTRE : UOVO_EQUILIBRIUM_DEGENERATE;
}

static void sort_eigenvalues(UovoEquilibrium *equilibrium, size_t m)
{
  for (size_t i = 1; i < m; i++) {
    double real = equilibrium->real[i];
    double imaginary = equilibrium->imaginary[i];
    size_t at = i;
    for (; at > 0 && equilibrium->real[at - 1] < real; at--) {
      equilibrium->real[at] = equilibrium->real[at - 1];
      equilibrium->imaginary[at] = equilibrium->imaginary[at - 1];
    }
    equilibrium->real[at] = real;
    equilibrium->imaginary[at] = imaginary;
  }
}

static bool classify(const Search *search, UovoEquilibrium *equilibrium)
{
  size_t m = search->m;
  double matrix[M * M];
  memcpy(matrix, uovo_evaluator_at(search->jacobian, search->t, equilibrium->y),
         m * m * sizeof(double));
  lapack_int n = (lapack_int)m;
  if (LAPACKE_dgeev(LAPACK_ROW_MAJOR, 'N', 'N', n, matrix, n, equilibrium->real,
                    equilibrium->imaginary, NULL, n, NULL, n))
    return false;

  /* A multiple root is found only to the square root of the precision, and its eigenvalues too. */
  double rate = INFINITY;
  for (size_t i = 0; i < m; i++)
    rate = fmin(rate, search->typical[i] / search->width[i]);
  for (size_t i = 0; i < m; i++) {
    double modulus = hypot(equilibrium->real[i], equilibrium->imaginary[i]);
    bool zero = modulus < 1e-6 * rate;
    if (zero || fabs(equilibrium->real[i]) < 1e-10 * modulus)
      equilibrium->real[i] = 0;
    if (zero || fabs(equilibrium->imaginary[i]) < 1e-6 * modulus)
      equilibrium->imaginary[i] = 0;
  }
  sort_eigenvalues(equilibrium, m);
  equilibrium->type = type_of(equilibrium, m);
  return true;
}

GArray *uovo_equilibria_find(const UovoModel *model, const UovoStateBox *box)
{
  g_assert(model->n_states <= M);
  g_autoptr(UovoEvaluator) f = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  g_autoptr(UovoEvaluator) jacobian = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1);
  Search search = {.m = model->n_states, .t = model->t0, .box = box, .f = f, .jacobian = jacobian};
  for (size_t i = 0; i < search.m; i++)
    search.width[i] = box->high[i] - box->low[i];
  find_typical_sizes(&search);

  GArray *found = g_array_new(FALSE, FALSE, sizeof(UovoEquilibrium));
  for (size_t seed = 0; seed < N_SEEDS && found->len < MAX_FOUND; seed++) {
    UovoEquilibrium equilibrium = {0};
    seed_point(&search, seed, equilibrium.y);
    if (converges_anew(&search, found, equilibrium.y) && classify(&search, &equilibrium))
      g_array_append_val(found, equilibrium);
  }
  return found;
}

const char *uovo_equilibrium_type_label(UovoEquilibriumType type)
{
  static const char *const labels[] = {
      [UOVO_EQUILIBRIUM_STABLE_NODE] = N_("stable node"),
      [UOVO_EQUILIBRIUM_STABLE_SPIRAL] = N_("stable spiral"),
      [UOVO_EQUILIBRIUM_UNSTABLE_NODE] = N_("unstable node"),
      [UOVO_EQUILIBRIUM_UNSTABLE_SPIRAL] = N_("unstable spiral"),
      [UOVO_EQUILIBRIUM_SADDLE] = N_("saddle"),
      [UOVO_EQUILIBRIUM_SPIRAL_SADDLE] = N_("spiral saddle"),
      [UOVO_EQUILIBRIUM_CENTRE] = N_("centre"),
      [UOVO_EQUILIBRIUM_DEGENERATE] = N_("degenerate"),
  };
  return _(labels[type]);
}

typedef struct {
  UovoObserver parent;
  const UovoStateBox *box;
  const GArray *equilibria;
  GCancellable *stop;
  bool away; /* from the saddle that it began at */
} Watch;

static void watch_point(UovoObserver *observer, G_GNUC_UNUSED double t, const double *y,
                        G_GNUC_UNUSED const double *gamma, G_GNUC_UNUSED size_t n_terms)
{
  Watch *watch = (Watch *)observer;
  double nearest = INFINITY;
  for (guint i = 0; i < watch->equilibria->len; i++)
    nearest = fmin(nearest, distance(watch->box, 2,
                                     g_array_index(watch->equilibria, UovoEquilibrium, i).y, y));
  if ((watch->away && nearest < 1e-3) || excursion(watch->box, 2, y) > 2)
    g_cancellable_cancel(watch->stop);
  watch->away |= nearest > 2e-3;
}

UovoTrajectory *uovo_separatrix_trace(const UovoModel *model, const UovoEquilibrium *saddle,
                                      size_t branch, const UovoStateBox *box,
                                      const GArray *equilibria)
{
  g_autoptr(UovoEvaluator) evaluator = uovo_model_evaluator(model, UOVO_FUNCTION_JACOBIAN, 1);
  const double *jacobian = uovo_evaluator_at(evaluator, model->t0, saddle->y);
  double lambda = saddle->real[branch / 2];

  /* The eigenvector is normal to both rows of J - lambda I; the longer one gives it best. */
  const double normals[2][2] = {{jacobian[1], lambda - jacobian[0]},
                                {lambda - jacobian[3], jacobian[2]}};
  const double origin[2] = {0, 0};
  double lengths[2] = {distance(box, 2, normals[0], origin), distance(box, 2, normals[1], origin)};
  size_t row = lengths[1] > lengths[0];
  double offset = (branch % 2 ? -1e-5 : 1e-5) / lengths[row];
  double start[2] = {saddle->y[0] + offset * normals[row][0],
                     saddle->y[1] + offset * normals[row][1]};

  g_autoptr(UovoModel) orbit = uovo_model_restart(model, 0, 200 / lambda, start);
  double width = fmin(box->high[0] - box->low[0], box->high[1] - box->low[1]);
  UovoRunSpec spec = uovo_probe_spec(orbit, 1e-10, 1e-10 * width);
  g_autoptr(GCancellable) stop = g_cancellable_new();
  Watch watch = {{.point = watch_point}, box, equilibria, stop, false};
  UovoSolveOptions options = {
      .cancellable = stop, .observer = &watch.parent, .max_steps = MAX_SEPARATRIX_STEPS};
  g_autoptr(UovoRun) run = uovo_solve(orbit, &spec, &options);
  return uovo_trajectory_ref(run->trajectory);
}
