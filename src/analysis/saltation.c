#include "analysis/saltation.h"

#include "problem/branches.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
  BISECTIONS = 40,
  MOST_JUMPS = 32, /* in one interval */
};

/* A surface that is crossed more slowly than this, beside the states and the whole interval, is
 * crossed by rounding errors. */
static const double SLOWEST = 1e-10;

struct UovoSaltation {
  const UovoModel *model;
  UovoEvaluator *jumps;
  UovoEvaluator *rhs;
  const UovoTrajectory *solution;
  double t; /* the place in hand */
  double *y;
  double *side; /* the outputs of `jumps` before the jump that is sought */
  double *f;    /* just before it */
};

UovoSaltation *uovo_saltation_new(const UovoModel *model)
{
  g_autoptr(UovoProgram) program = uovo_branches_compile_jumps(model->problem);
  if (!program)
    return NULL;
  UovoSaltation *self = g_new0(UovoSaltation, 1);
  self->model = model;
  self->jumps = uovo_evaluator_new(program, model->parameters, 1);
  self->rhs = uovo_model_evaluator(model, UOVO_FUNCTION_RHS, 1);
  self->y = g_new0(double, model->n_states);
  self->side = g_new0(double, self->jumps->n_outputs);
  self->f = g_new0(double, model->n_states);
  return self;
}

void uovo_saltation_free(UovoSaltation *self)
{
  uovo_evaluator_free(self->jumps);
  uovo_evaluator_free(self->rhs);
  g_free(self->y);
  g_free(self->side);
  g_free(self->f);
  g_free(self);
}

/* Goes to the fraction @c of the interval. Its ends are exact, so that no jump counts twice. */
static void go_to(UovoSaltation *self, double c)
{
  size_t last = uovo_trajectory_length(self->solution) - 1;
  if (c == 0 || c == 1) {
    size_t point = c == 0 ? last - 1 : last;
    self->t = uovo_trajectory_t(self->solution, point);
    memcpy(self->y, uovo_trajectory_y(self->solution, point),
           self->model->n_states * sizeof(double));
    return;
  }
  double from = uovo_trajectory_t(self->solution, last - 1);
  self->t = from + c * (uovo_trajectory_t(self->solution, last) - from);
  uovo_trajectory_inside(self->solution, last, c, self->y);
}

static void take_side(UovoSaltation *self, double c)
{
  go_to(self, c);
  uovo_evaluator_map(self->jumps, 1, &self->t, self->y, self->side);
}

/* The derivatives of g for the first surface that lies between the side and @c, or NULL. */
static const double *surface_before(UovoSaltation *self, double c)
{
  go_to(self, c);
  const double *jumps = uovo_evaluator_at(self->jumps, self->t, self->y);
  for (size_t at = 0; at < self->jumps->n_outputs; at += self->model->n_states + 2)
    if (islessgreater(jumps[at], self->side[at]))
      return self->side + at + 1;
  return NULL;
}

/* The start, and a switch in time, come at the same moment for every solution. */
static bool has_fixed_time(const UovoModel *model, double from, double to)
{
  double slack = 4 * DBL_EPSILON * fabs(to);
  for (size_t i = 0; i < model->n_switches; i++)
    if (model->switches[i] >= fmin(from, to) - slack &&
        model->switches[i] <= fmax(from, to) + slack)
      return true;
  return from == model->t0;
}

/* For the jump between the fractions @before and @after. */
static void cross(UovoSaltation *self, double before, double after, double *phi)
{
  const UovoModel *model = self->model;
  size_t m = model->n_states;
  take_side(self, before);
  double from = self->t;
  uovo_evaluator_map(self->rhs, 1, &self->t, self->y, self->f);
  const double *surface = surface_before(self, after);
  if (!surface || has_fixed_time(model, from, self->t))
    return;

  const double *normal = surface + 1;
  double speed = surface[0];
  double size = 0;
  for (size_t i = 0; i < m; i++) {
    speed += normal[i] * self->f[i];
    size += fabs(normal[i] * self->y[i]);
  }
  if (!(fabs(speed * (model->t1 - model->t0)) > SLOWEST * size))
    return;

  const double *f = uovo_evaluator_at(self->rhs, self->t, self->y);
  for (size_t c = 0; c < m; c++) {
    double lead = 0;
    for (size_t i = 0; i < m; i++)
      lead += normal[i] * phi[i * m + c] / speed;
    for (size_t i = 0; i < m; i++)
      phi[i * m + c] += (f[i] - self->f[i]) * lead;
  }
}

void uovo_saltation_apply(UovoSaltation *self, const UovoTrajectory *solution, double *phi)
{
  self->solution = solution;
  double before = 0;
  for (int count = 0; count < MOST_JUMPS; count++) {
    take_side(self, before);
    double after = 1;
    if (!surface_before(self, after))
      return;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (before + after) / 2;
      *(surface_before(self, middle) ? &after : &before) = middle;
    }
    cross(self, before, after, phi);
    before = after;
  }
}
