/* The discrete parameters of a marched run. Its method solves the linearised problem on its mesh,
 * once for each column of Phi. */
#include "config.h"

#include "analysis/conditioning-private.h"
#include "analysis/perturbations.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  MOST_NUMBERS = 1 << 22, /* of Phi */
  FEWEST_INTERVALS = 20,
};

static const double BUDGET = 1e9; /* multiplications */
static const double NOISE = 1e-10;
static const double TIGHT = 1e-13; /* for iterations that stop at a tolerance */

typedef struct {
  UovoObserver observer;
  size_t m;
  size_t column;
  size_t count; /* points so far */
  double *phi;
} Collector;

static void collect(UovoObserver *observer, G_GNUC_UNUSED double t, const double *y,
                    G_GNUC_UNUSED const double *gamma, G_GNUC_UNUSED size_t n_terms)
{
  Collector *collector = (Collector *)observer;
  size_t m = collector->m;
  double *phi = collector->phi + collector->count++ * m * m;
  for (size_t r = 0; r < m; r++)
    phi[r * m + collector->column] = y[m + r];
}

/* How many of the run's intervals the budget pays for. */
static size_t affordable_intervals(const UovoRun *run, double effort)
{
  double m = (double)run->model->n_states;
  const UovoStatistics *counts = &run->statistics;
  double evaluations = (double)counts->f_evals * (4 * m + 10);
  double algebra = (double)counts->factorisations * 30 * m * m * m;
  double per_step = 300 + (evaluations + algebra) / (double)(counts->steps + counts->rejected + 1);
  return (size_t)fmin(BUDGET * effort / (m * per_step), MOST_NUMBERS / (m * m));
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
  UovoRunSpec spec = run->spec;
  spec.project = 0;
  spec.atol *= spec.rtol > TIGHT ? TIGHT / spec.rtol : 1;
  spec.rtol = TIGHT;
  UovoSolveOptions options = {.cancellable = cancellable,
                              .observer = &collector->observer,
                              .mesh = mesh,
                              .mesh_intervals = n,
                              .ends_only = true};
  collector->count = 0;
  g_autoptr(UovoRun) column = uovo_solve(linearised, &spec, &options);
  if (column->message && !*message)
    *message = g_strdup(column->message);
  return collector->count;
}

UovoConditioning *uovo_conditioning_of_marched(const UovoRun *run,
                                               const UovoConditioningOptions *options)
{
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

  g_autofree double *phi = g_new0(double, times->len *m *m);
  g_autofree char *failure = NULL;
  Collector collector = {.observer.point = collect, .m = m, .phi = phi};
  size_t length = times->len;
  for (; collector.column < m && length > 1; collector.column++)
    length = solve_column(run, mesh, length - 1, &collector, options->cancellable, &failure);
  if (length < 2)
    return uovo_conditioning_new_unknown(failure);
  if (failure)
    cut = UOVO_CUT_BY_SOLUTION;

  g_autoptr(UovoPerturbations) perturbations =
      uovo_perturbations_new(m, mesh[0], NOISE, UOVO_MEAN_UPPER);
  for (size_t i = 1; i < length && !g_cancellable_is_cancelled(options->cancellable); i++)
    if (!uovo_perturbations_add(perturbations, mesh[i], phi + i * m * m)) {
      cut = UOVO_CUT_BY_OVERFLOW;
      break;
    }
  UovoConditioning *result = uovo_perturbations_report(perturbations, true);
  uovo_conditioning_close(result, run->model, cut);
  return result;
}
