/* Crossings are isolated on a Chebyshev interpolant of the surface's function along each step: a
 * piece of the step is halved until the interpolant clearly has no root there, or is monotone. */
#include "config.h"

#include "analysis/section.h"

#include "analysis/bracket.h"
#include "solve/legendre.h"
#include "solve/strategies.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  N_NODES = 8,
  MAX_HALVINGS = 200, /* in one step: an orbit that lies in the section is all rounding error */
  MAX_DEPTH = 30,
};

typedef struct {
  UovoObserver observer;
  const UovoSection *section;
  const UovoModel *model;
  UovoSectionWatcher *watcher;
  GCancellable *outer;
  GCancellable *stop;
  UovoTrajectory *points;
  UovoEvaluator *batch;
  UovoEvaluator *single;

  double nodes[N_NODES];              /* Chebyshev points of [0, 1], both ends included */
  double transform[N_NODES][N_NODES]; /* from values there to coefficients */
  GArray *node_basis;                 /* [term][node], as far as it has been needed */
  double *y;

  /* The step in hand. */
  double t0;
  double h;
  double *y0;
  const double *y1;
  const double *gamma;
  size_t n_terms;
  int halvings;
  double size; /* the largest modulus of the function at its nodes */
  int side;    /* the sign that the function last had; 0 before it has had one */
} Tracer;

typedef struct {
  UovoScalarFunction parent;
  Tracer *tracer;
} AlongStep;

/* Dense output from the integrals of the basis, which lie @stride apart. */
static void combine(const Tracer *self, double c, const double *basis, size_t stride, double *y)
{
  size_t m = self->model->n_states;
  for (size_t i = 0; i < m; i++) {
    double sum = 0;
    for (size_t j = 0; j < self->n_terms; j++)
      sum += basis[j * stride] * self->gamma[j * m + i];
    y[i] = self->y0[i] + (self->n_terms > 0 ? self->h * sum : c * (self->y1[i] - self->y0[i]));
  }
}

static void basis_at(size_t n_terms, double c, double *basis, size_t stride)
{
  long double integrals[2 * UOVO_MAX_STAGES];
  g_assert(n_terms <= G_N_ELEMENTS(integrals));
  if (n_terms > 0)
    uovo_legendre_integrals(n_terms, (long double)c, integrals);
  for (size_t j = 0; j < n_terms; j++)
    basis[j * stride] = (double)integrals[j];
}

static const double *state_at(Tracer *self, double c)
{
  double basis[2 * UOVO_MAX_STAGES];
  basis_at(self->n_terms, c, basis, 1);
  combine(self, c, basis, 1, self->y);
  return self->y;
}

static double surface_at(UovoScalarFunction *function, double c)
{
  Tracer *self = ((AlongStep *)function)->tracer;
  return uovo_evaluator_at(self->single, self->t0 + c * self->h, state_at(self, c))[0];
}

/* Most steps are never halved, so the basis at the nodes of a whole step is kept. */
static const double *state_at_node(Tracer *self, size_t node)
{
  if (self->node_basis->len < self->n_terms * N_NODES) {
    g_array_set_size(self->node_basis, (guint)self->n_terms * N_NODES);
    for (size_t i = 0; i < N_NODES; i++)
      basis_at(self->n_terms, self->nodes[i], &g_array_index(self->node_basis, double, i), N_NODES);
  }
  combine(self, self->nodes[node], &g_array_index(self->node_basis, double, node), N_NODES,
          self->y);
  return self->y;
}

static const double *sample(Tracer *self, double a, double b)
{
  UovoEvaluator *batch = self->batch;
  for (size_t node = 0; node < N_NODES; node++) {
    double c = a + (b - a) * self->nodes[node];
    const double *y = b - a == 1 ? state_at_node(self, node) : state_at(self, c);
    batch->t[node] = self->t0 + c * self->h;
    for (size_t i = 0; i < batch->n_inputs; i++)
      batch->in[i * batch->stride + node] = y[i];
  }
  uovo_evaluator_run(batch);
  return batch->out;
}

/* Whether the function with these values may change sign more than once. */
static bool may_hide_roots(const Tracer *self, const double *values)
{
  double terms[N_NODES] = {0};
  for (size_t k = 0; k < N_NODES; k++)
    for (size_t node = 0; node < N_NODES; node++)
      terms[k] += self->transform[k][node] * values[node];
  double tail = fabs(terms[N_NODES - 2]) + fabs(terms[N_NODES - 1]);
  double swing = tail;
  double bend = N_NODES * N_NODES * tail;
  for (size_t k = 1; k < N_NODES; k++) {
    swing += fabs(terms[k]);
    bend += k > 1 ? (double)(k * k) * fabs(terms[k]) : 0; /* |T_k'| <= k^2 */
  }
  return fabs(terms[0]) <= swing && fabs(terms[1]) < bend;
}

static void record(Tracer *self, double t, double c, int direction)
{
  const double *y = state_at(self, c);
  self->y[self->model->n_states] = direction;
  if (uovo_trajectory_length(self->points) < self->section->max_points)
    uovo_trajectory_append(self->points, t, y, NULL, 0);
  else
    g_cancellable_cancel(self->stop);
}

static void search(Tracer *self, double a, double b, int depth)
{
  const double *values = sample(self, a, b);
  for (size_t node = 0; depth == 0 && node < N_NODES; node++)
    self->size = isfinite(values[node]) ? fmax(self->size, fabs(values[node])) : self->size;
  if (depth < MAX_DEPTH && self->halvings < MAX_HALVINGS && may_hide_roots(self, values)) {
    self->halvings++;
    search(self, a, (a + b) / 2, depth + 1);
    search(self, (a + b) / 2, b, depth + 1);
    return;
  }
  double first = values[0];
  double last = values[N_NODES - 1];
  int before = self->side != 0 ? self->side : (first > 0) - (first < 0);
  self->side = last != 0 ? (last > 0) - (last < 0) : before;
  int direction = self->h > 0 ? self->side : -self->side;
  if (before * self->side >= 0 || direction == -self->section->direction)
    return;
  AlongStep function = {{surface_at}, self};
  double c = first * last < 0 ? uovo_bracket_root(&function.parent, a, first, b, last, 1e-13) : a;
  /* The sign also changes across a pole, and across the jump of an angle. */
  if (!isnan(c) && fabs(surface_at(&function.parent, c)) <= 1e-3 * self->size)
    record(self, self->t0 + c * self->h, c, direction);
}

/* Takes the flashes after the step's start, up to its end. Those within rounding of a mesh point
 * count as on it. */
static void flash(Tracer *self, double t1)
{
  double period = copysign(self->section->period, self->h);
  double first = floor((self->t0 - self->section->origin) / period + 1e-9) + 1;
  double last = floor((t1 - self->section->origin) / period + 1e-9);
  for (size_t n = 0; first + (double)n <= last && !g_cancellable_is_cancelled(self->stop); n++) {
    double t = self->section->origin + (first + (double)n) * period;
    record(self, t, (t - self->t0) / self->h, UOVO_CROSSING_UP);
  }
}

static void take_point(UovoObserver *observer, double t, const double *y, const double *gamma,
                       size_t n_terms)
{
  Tracer *self = (Tracer *)observer;
  if (g_cancellable_is_cancelled(self->outer))
    g_cancellable_cancel(self->stop);
  if (t != self->model->t0 && t != self->t0) {
    self->h = t - self->t0;
    self->y1 = y;
    self->gamma = gamma;
    self->n_terms = n_terms;
    self->halvings = 0;
    self->size = 0;
    if (self->section->surface)
      search(self, 0, 1, 0);
    else
      flash(self, t);
  }
  self->t0 = t;
  memcpy(self->y0, y, self->model->n_states * sizeof *y);
}

static void report(UovoObserver *observer, G_GNUC_UNUSED UovoRun *run)
{
  const Tracer *self = (Tracer *)observer;
  self->watcher->progress(self->watcher, self->points);
}

static void prepare_chebyshev(Tracer *self)
{
  const size_t last = N_NODES - 1;
  for (size_t node = 0; node <= last; node++) {
    double angle = G_PI * (double)node / (double)last;
    self->nodes[node] = (1 - cos(angle)) / 2;
    for (size_t k = 0; k <= last; k++)
      self->transform[k][node] = 2 * cos((double)k * angle) / (double)last /
                                 (node % last == 0 ? 2 : 1) / (k % last == 0 ? 2 : 1);
  }
}

UovoTrajectory *uovo_section_solve(const UovoSection *section, UovoModel *model,
                                   const UovoRunSpec *spec, UovoSectionWatcher *watcher,
                                   GCancellable *cancellable, char **message)
{
  g_autoptr(GCancellable) stop = g_cancellable_new();
  g_autoptr(UovoTrajectory) points = uovo_trajectory_new(model->n_states + 1);
  g_autoptr(GArray) node_basis = g_array_sized_new(FALSE, TRUE, sizeof(double), N_NODES);
  g_autofree double *y = g_new0(double, model->n_states + 1);
  g_autofree double *y0 = g_new0(double, model->n_states);
  g_autoptr(UovoEvaluator) batch = NULL;
  g_autoptr(UovoEvaluator) single = NULL;
  if (section->surface) {
    batch = uovo_evaluator_new(section->surface, model->parameters, N_NODES);
    single = uovo_evaluator_new(section->surface, model->parameters, 1);
  }
  Tracer tracer = {.observer = {.point = take_point, .partial = watcher ? report : NULL},
                   .watcher = watcher,
                   .section = section,
                   .model = model,
                   .outer = cancellable,
                   .stop = stop,
                   .points = points,
                   .batch = batch,
                   .single = single,
                   .node_basis = node_basis,
                   .y = y,
                   .y0 = y0};
  prepare_chebyshev(&tracer);

  /* Equal steps refuse to start on a run that is too long, so that is cut to length. */
  double reach = spec->h > 0 && spec->strategy == &uovo_strategy_fixed
                     ? spec->h * (double)(section->max_steps - 1)
                     : HUGE_VAL;
  bool cut = fabs(model->t1 - model->t0) > reach;
  g_autoptr(UovoModel) stretch =
      cut ? uovo_model_until(model, model->t0 + copysign(reach, model->t1 - model->t0))
          : uovo_model_ref(model);
  UovoSolveOptions options = {.cancellable = stop,
                              .observer = &tracer.observer,
                              .max_steps = section->max_steps,
                              .ends_only = true};
  g_autoptr(UovoRun) run = uovo_solve(stretch, spec, &options);
  if (g_cancellable_is_cancelled(cancellable))
    return NULL;
  if (message && run->status == UOVO_RUN_CANCELLED)
    *message = g_strdup_printf(_("Only the first %zu points are shown."), section->max_points);
  else if (message && cut && run->status == UOVO_RUN_DONE)
    *message = g_strdup_printf(_("Only the first %zu steps are shown."), section->max_steps);
  else if (message)
    *message = g_strdup(run->message);
  return g_steal_pointer(&points);
}
