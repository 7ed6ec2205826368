/* EQUIP, the Energy and QUadratic Invariants Preserving methods of Brugnano, Iavernaro and
 * Trigiante. Gauss(s) stays symplectic when alpha is added to its coefficient xi_(s-1), and each
 * step finds the alpha near 0 that also keeps H. */
#include "config.h"

#include "solve/geometric/conservation.h"
#include "solve/methods.h"
#include "solve/stages.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_SECANTS = 16,
};

static const double FIRST_ALPHA = 1e-3;
static const double LARGEST_ALPHA = 0.1;

typedef struct {
  UovoStepper stepper;
  UovoStages *stages;
  UovoConservation conservation;
  double *end;
  double t;
  double h;
  const double *y;
  double level;  /* of H, at the start of the last step that stood */
  double target; /* and for the step in hand */
  bool missed;   /* that step is Gauss's, and does not keep H */
  size_t misses;
} Equip;

static double energy_at(Equip *self, double t, const double *y)
{
  return uovo_evaluator_at(self->conservation.invariants, t, y)[0];
}

/* Takes the step with @alpha, and tells by how much it misses the energy. */
static UovoStepStatus try_alpha(Equip *self, double alpha, double *miss)
{
  UovoStepper *stepper = &self->stepper;
  uovo_stages_perturb(self->stages, alpha);
  UovoStepStatus status =
      uovo_stages_solve(self->stages, self->t, self->h, self->y, stepper->gamma);
  if (status != UOVO_STEP_OK)
    return status;
  for (size_t i = 0; i < stepper->n_states; i++) {
    stepper->increments[i] = self->h * stepper->gamma[i];
    self->end[i] = self->y[i] + stepper->increments[i];
  }
  *miss = energy_at(self, self->t + self->h, self->end) - self->target;
  return UOVO_STEP_OK;
}

/* The rounding error of H at the step's end. */
static double energy_noise(Equip *self)
{
  const double *gradient =
      uovo_evaluator_at(self->conservation.gradients, self->t + self->h, self->end);
  double size = fabs(self->target);
  for (size_t i = 0; i < self->stepper.n_states; i++)
    size += fabs(gradient[i]) * (fabs(self->end[i]) + fabs(self->stepper.increments[i]));
  return DBL_EPSILON * size;
}

/* The secant method, from 0, where the step misses by @gauss_miss. */
static bool find_alpha(Equip *self, double gauss_miss, double noise)
{
  double last = 0;
  double last_miss = gauss_miss;
  double alpha = FIRST_ALPHA;
  for (int i = 0; i < MAX_SECANTS && fabs(alpha) <= LARGEST_ALPHA; i++) {
    double miss;
    if (try_alpha(self, alpha, &miss) != UOVO_STEP_OK)
      return false;
    bool stalled = fabs(miss) >= fabs(last_miss) / 2;
    if (fabs(miss) <= noise || (stalled && fabs(miss) <= 8 * noise) ||
        (stalled && fabs(miss) <= 1e-8 * fabs(gauss_miss)))
      return true;
    double next = alpha - miss * (alpha - last) / (miss - last_miss);
    last = alpha;
    last_miss = miss;
    alpha = next;
  }
  return false;
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  Equip *self = (Equip *)stepper;
  self->t = t;
  self->h = h;
  self->y = y;
  self->target = energy_at(self, t, y);
  self->missed = false;
  double miss;
  UovoStepStatus status = try_alpha(self, 0, &miss);
  if (status != UOVO_STEP_OK)
    return status;

  /* Aiming at the level of earlier steps keeps the rounding errors from adding up. */
  double noise = energy_noise(self);
  if (fabs(self->target - self->level) <= 64 * noise) {
    miss += self->target - self->level;
    self->target = self->level;
  }
  if (fabs(miss) <= 4 * noise)
    return UOVO_STEP_OK;
  if (uovo_conservation_holds(&self->conservation, 0, t + h, h, self->end) &&
      find_alpha(self, miss, noise))
    return UOVO_STEP_OK;
  self->missed = fabs(miss) > 128 * noise;
  return try_alpha(self, 0, &miss);
}

static void accept(UovoStepper *stepper)
{
  Equip *self = (Equip *)stepper;
  self->level = self->target;
  self->misses += self->missed;
}

static void restart(UovoStepper *stepper)
{
  uovo_stages_restart(((Equip *)stepper)->stages);
}

static void clear(UovoStepper *stepper)
{
  Equip *self = (Equip *)stepper;
  if (self->misses > 0)
    uovo_solver_note(stepper->solver,
                     ngettext("In %zu step no small α kept H, so the Gauss step was taken.",
                              "In %zu steps no small α kept H, so the Gauss step was taken.",
                              self->misses),
                     self->misses);
  uovo_stages_free(self->stages);
  uovo_conservation_clear(&self->conservation);
  g_free(self->end);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {
      .step = step, .accept = accept, .restart = restart, .clear = clear};
  size_t s = (size_t)solver->spec.method.arguments[0];
  Equip *self = (Equip *)uovo_stepper_new(sizeof(Equip), &functions, solver, 1, s);
  self->stages = uovo_stages_new(solver, UOVO_NODES_GAUSS, s, s);
  uovo_conservation_init(&self->conservation, solver->model);
  self->end = g_new0(double, self->stepper.n_states);
  self->level = NAN;
  return &self->stepper;
}

static int order(const UovoMethodSpec *spec)
{
  return 2 * spec->arguments[0];
}

const UovoMethod uovo_method_equip = {
    .name = "equip",
    .label = N_("EQUIP"),
    .help = N_("Gauss, retuned in each step to keep the energy as well as quadratic invariants"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_ITERATES | UOVO_METHOD_NEEDS_H | UOVO_METHOD_SYMMETRIC |
             UOVO_METHOD_KEEPS_ENERGY,
    .arguments = {{.name = "s",
                   .help = N_("Stages; the order is 2s"),
                   .min = 2,
                   .max = 16,
                   .stride = 1,
                   .fallback = 2}},
    .order = order,
    .stepper_new = stepper_new,
};
