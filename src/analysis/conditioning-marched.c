/* The discrete parameters of a marched run. Its method solves the linearised problem on its mesh,
 * once for each column of Phi. */
#include "config.h"

#include "analysis/conditioning-private.h"
#include "analysis/perturbations.h"
#include "solve/legendre.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_NUMBERS = 1 << 22, /* of Phi */
  FEWEST_INTERVALS = 20,
  MOST_PARTS = 16,
  DIVIDED_INTERVALS = 2000, /* the first ones, which hold the fast transients */
};

static const double BUDGET = 1.5e9; /* multiplications */
static const double NOISE = 1e-10;
static const double TIGHT = 1e-13; /* for iterations that stop at a tolerance */

/* One step of a Runge-Kutta method of high order can span a whole transient, so Phi is also sampled
 * inside it, from the method's own polynomial. */
typedef struct {
  UovoObserver observer;
  size_t m;
  size_t parts; /* into which an interval is divided */
  size_t column;
  size_t n_points; /* so far */
  size_t n_samples;
  double *t;
  double *phi;
} Collector;

static size_t count_parts(const UovoRun *run)
{
  const UovoMethodSpec *method = &run->spec.method;
  int order = uovo_method_spec_order(method);
  return method->method->multistep || order <= 2 ? 1 : MIN((size_t)order, MOST_PARTS);
}

static size_t count_samples(const Collector *collector, size_t n_points)
{
  return n_points + MIN(n_points - 1, DIVIDED_INTERVALS) * (collector->parts - 1);
}

static double *add_sample(Collector *collector, double t)
{
  collector->t[collector->n_samples] = t;
  return collector->phi + collector->n_samples++ * collector->m * collector->m + collector->column;
}

static void divide_interval(Collector *collector, double end, const double *z, const double *gamma,
                            size_t n_terms)
{
  size_t m = collector->m;
  double start = collector->t[collector->n_samples - 1];
  const double *first = collector->phi + (collector->n_samples - 1) * m * m + collector->column;
  g_autofree long double *integrals = g_new0(long double, n_terms + 1);
  for (size_t part = 1; part < collector->parts; part++) {
    double c = (double)part / (double)collector->parts;
    uovo_legendre_integrals(n_terms, (long double)c, integrals);
    double *phi = add_sample(collector, start + c * (end - start));
    for (size_t r = 0; r < m; r++) {
      double bulge = 0;
      for (size_t j = 1; j < n_terms; j++)
        bulge += (double)integrals[j] * gamma[j * 2 * m + m + r];
      phi[r * m] = first[r * m] + c * (z[r] - first[r * m]) + (end - start) * bulge;
    }
  }
}

static void collect(UovoObserver *observer, double t, const double *y, const double *gamma,
                    size_t n_terms)
{
  Collector *collector = (Collector *)observer;
  size_t m = collector->m;
  if (collector->n_points > 0 && collector->n_points <= DIVIDED_INTERVALS)
    divide_interval(collector, t, y + m, gamma, n_terms);
  collector->n_points++;
  double *phi = add_sample(collector, t);
  for (size_t r = 0; r < m; r++)
    phi[r * m] = y[m + r];
}

/* How many of the run's intervals the budget pays for. */
static size_t affordable_intervals(const UovoRun *run, double effort)
{
  double m = (double)run->model->n_states;
  const UovoStatistics *counts = &run->statistics;
  double evaluations = (double)counts->f_evals * (4 * m + 10);
  double algebra = (double)counts->factorisations * 30 * m * m * m;
  double per_step = 300 + (evaluations + algebra) / (double)(counts->steps + counts->rejected + 1);
  double room = MOST_NUMBERS / (m * m);
  double parts = (double)count_parts(run);
  return (size_t)fmin(BUDGET * effort / (m * per_step),
                      fmax(room / parts, room - DIVIDED_INTERVALS * parts));
}

/* The run's first points, as far as none was thinned away, and up to @limit intervals. */
static GArray *true_mesh(const UovoTrajectory *trajectory, size_t limit)
{
  GArray *mesh = g_array_new(false, false, sizeof(double));
  double before = 0;
  for (size_t k = 0; k < uovo_trajectory_n_pieces(trajectory); k++) {
    UovoPiece piece = uovo_trajectory_piece(trajectory, k);
    for (size_t i = 0; i < piece.length; i++) {
      if (mesh->len > limit || (mesh->len > 0 && piece.t[i] - before != piece.h[i]))
        return mesh;
      before = piece.t[i];
      g_array_append_val(mesh, before);
    }
  }
  return mesh;
}

/* Fills the collector's column on mesh[0..@n], and returns the number of points that it reached. */
static size_t solve_column(const UovoRun *run, const double *mesh, size_t n, Collector *collector,
                           GCancellable *cancellable, char **message)
{
  g_autofree double *direction = g_new0(double, collector->m);
  direction[collector->column] = 1;
  g_autoptr(UovoModel) shortened = uovo_model_until(run->model, mesh[n]);
  g_autoptr(UovoModel) linearised = uovo_model_linearise(shortened, direction);
  if (!linearised) {
    *message = g_strdup(_("The linearised equations are too large."));
    return 0;
  }
  UovoRunSpec spec = run->spec;
  spec.project = 0;
  spec.atol *= spec.rtol > TIGHT ? TIGHT / spec.rtol : 1;
  spec.rtol = TIGHT;
  UovoSolveOptions options = {.cancellable = cancellable,
                              .observer = &collector->observer,
                              .mesh = mesh,
                              .mesh_intervals = n,
                              .ends_only = true};
  collector->n_points = collector->n_samples = 0;
  g_autoptr(UovoRun) column = uovo_solve(linearised, &spec, &options);
  if (column->message && !*message)
    *message = g_strdup(column->message);
  return collector->n_points;
}

UovoConditioning *uovo_conditioning_of_marched(const UovoRun *run,
                                               const UovoConditioningOptions *options)
{
  if (run->spec.method.method->flags & UOVO_METHOD_NEEDS_H)
    return uovo_conditioning_new_unknown(_("This method is built on the energy, so it cannot be "
                                           "repeated on the linearised equations."));
  size_t m = run->model->n_states;
  size_t limit = affordable_intervals(run, uovo_conditioning_effort(options));
  if (limit < MIN(FEWEST_INTERVALS, run->statistics.steps))
    return uovo_conditioning_new_unknown(_("Repeating this run for every state would take too "
                                           "long."));
  g_autoptr(GArray) times = true_mesh(run->trajectory, limit);
  if (times->len < 2)
    return uovo_conditioning_new_unknown(_("The run has too many steps to keep its mesh."));
  const double *mesh = &g_array_index(times, double, 0);
  UovoCut cut = times->len <= run->statistics.steps ? UOVO_CUT_BY_BUDGET : UOVO_CUT_BY_SOLUTION;

  Collector collector = {.observer.point = collect, .m = m, .parts = count_parts(run)};
  size_t n_samples = count_samples(&collector, times->len);
  g_autofree double *t = collector.t = g_new0(double, n_samples);
  g_autofree double *phi = collector.phi = g_new0(double, n_samples *m *m);
  g_autofree char *failure = NULL;

  size_t length = times->len;
  for (; collector.column < m && length > 1; collector.column++)
    length = solve_column(run, mesh, length - 1, &collector, options->cancellable, &failure);
  /* Round-off can defeat the iteration on very stiff steps. A tableau's Newton matrix needs none.
   */
  if (failure && run->spec.method.method->tableau && run->status == UOVO_RUN_DONE &&
      cut != UOVO_CUT_BY_BUDGET)
    return uovo_conditioning_of_whole(run, options);
  if (length < 2)
    return uovo_conditioning_new_unknown(failure);
  if (failure)
    cut = UOVO_CUT_BY_SOLUTION;

  g_autoptr(UovoPerturbations) perturbations =
      uovo_perturbations_new(m, mesh[0], NOISE, UOVO_MEAN_UPPER, options->problem);
  n_samples = count_samples(&collector, length);
  for (size_t i = 1; i < n_samples && !g_cancellable_is_cancelled(options->cancellable); i++)
    if (!uovo_perturbations_add(perturbations, t[i], phi + i * m * m)) {
      cut = UOVO_CUT_BY_OVERFLOW;
      break;
    }
  UovoConditioning *result = uovo_perturbations_report(perturbations, true);
  uovo_conditioning_close(result, run->model, cut, failure);
  return result;
}
