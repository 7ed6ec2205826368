/* Symplectic Euler and Störmer-Verlet, for q' = V(t, q, p), p' = F(t, q, p).
 *
 * Both are partitioned Runge-Kutta methods (Hairer, Lubich and Wanner, Geometric Numerical
 * Integration, VI.3), built from a kick that is implicit in p and a drift of q. On a separable
 * problem no equation is left to solve.
 */
#include "config.h"

#include "solve/arrays.h"
#include "solve/geometric/fixed-point.h"
#include "solve/methods.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
  UovoStepper stepper;
  const UovoProblem *problem;
  size_t n; /* pairs */
  UovoEvaluator *velocities;
  UovoEvaluator *forces;
  UovoFixedPoint *iteration; /* NULL for a separable problem */

  /* The stage in hand: its time and length, and the states at which V or F is taken. */
  double t;
  double length;
  double *point;

  double *q0;
  double *p0;
  double *dq;
  double *dp;
  double *start_velocity;
  double *end_force;
  bool end_force_holds; /* the next step starts where end_force was taken */
} Splitting;

static void place(Splitting *self, const size_t *states, const double *base, const double *change)
{
  for (size_t i = 0; i < self->n; i++)
    self->point[states[i]] = base[i] + change[i];
}

static const double *velocity(Splitting *self)
{
  return uovo_evaluator_at(self->velocities, self->t, self->point);
}

/* The forces are the costly half of f, so they are what is counted. */
static const double *force(Splitting *self)
{
  self->stepper.solver->statistics.f_evals++;
  return uovo_evaluator_at(self->forces, self->t, self->point);
}

/* dp = length F(q0, p0 + dp) */
static void kick_map(UovoStepper *stepper, const double *dp, double *image)
{
  Splitting *self = (Splitting *)stepper;
  place(self, self->problem->momenta, self->p0, dp);
  const double *f = force(self);
  for (size_t i = 0; i < self->n; i++)
    image[i] = self->length * f[i];
}

/* dq = length (V at the start + V(q0 + dq, p)) */
static void drift_map(UovoStepper *stepper, const double *dq, double *image)
{
  Splitting *self = (Splitting *)stepper;
  place(self, self->problem->coordinates, self->q0, dq);
  const double *v = velocity(self);
  for (size_t i = 0; i < self->n; i++)
    image[i] = self->length * (self->start_velocity[i] + v[i]);
}

static UovoStepStatus solve_stage(Splitting *self, UovoFixedPointMap map, const double *base,
                                  double *change)
{
  memset(change, 0, self->n * sizeof *change);
  if (self->iteration)
    return uovo_fixed_point_solve(self->iteration, map, base, change);
  map(&self->stepper, change, change);
  return UOVO_STEP_OK;
}

/* Where f jumps at a mesh point, a step must see the side that it lies on. */
static double just_inside(const Splitting *self, double end, double other_end)
{
  if (self->stepper.solver->model->n_switches == 0)
    return end;
  return nextafter(end + 1e-12 * (other_end - end), other_end);
}

/* Loads the step's start, and kicks the momenta for @length. */
static UovoStepStatus open_step(Splitting *self, double t, double length, const double *y)
{
  memcpy(self->point, y, self->stepper.n_states * sizeof *y);
  for (size_t i = 0; i < self->n; i++) {
    self->q0[i] = y[self->problem->coordinates[i]];
    self->p0[i] = y[self->problem->momenta[i]];
  }
  self->t = just_inside(self, t, t + length);
  self->length = length;
  UovoStepStatus status = UOVO_STEP_OK;
  if (self->end_force_holds) {
    for (size_t i = 0; i < self->n; i++)
      self->dp[i] = length * self->end_force[i];
  } else {
    status = solve_stage(self, kick_map, self->p0, self->dp);
  }
  self->end_force_holds = false;
  place(self, self->problem->momenta, self->p0, self->dp);
  return status;
}

/* The dense output is the chord, whose error of order h^2 is no larger than the methods' own. */
static UovoStepStatus close_step(Splitting *self, double h)
{
  UovoStepper *stepper = &self->stepper;
  for (size_t i = 0; i < self->n; i++) {
    stepper->increments[self->problem->coordinates[i]] = self->dq[i];
    stepper->increments[self->problem->momenta[i]] = self->dp[i];
  }
  for (size_t i = 0; i < stepper->n_states; i++)
    stepper->gamma[i] = stepper->increments[i] / h;
  return uovo_all_finite(stepper->increments, stepper->n_states) ? UOVO_STEP_OK
                                                                 : UOVO_STEP_NOT_FINITE;
}

/* p1 = p0 + h F(q0, p1), q1 = q0 + h V(q0, p1) */
static UovoStepStatus euler_step(UovoStepper *stepper, double t, double h, const double *y)
{
  Splitting *self = (Splitting *)stepper;
  UovoStepStatus status = open_step(self, t, h, y);
  if (status != UOVO_STEP_OK)
    return status;
  const double *v = velocity(self);
  for (size_t i = 0; i < self->n; i++)
    self->dq[i] = h * v[i];
  return close_step(self, h);
}

/* Half a step of symplectic Euler, and then half a step of its adjoint. */
static UovoStepStatus verlet_step(UovoStepper *stepper, double t, double h, const double *y)
{
  Splitting *self = (Splitting *)stepper;
  UovoStepStatus status = open_step(self, t, h / 2, y);
  if (status != UOVO_STEP_OK)
    return status;
  memcpy(self->start_velocity, velocity(self), self->n * sizeof(double));
  self->t = just_inside(self, t + h, t);
  status = solve_stage(self, drift_map, self->q0, self->dq);
  if (status != UOVO_STEP_OK)
    return status;
  place(self, self->problem->coordinates, self->q0, self->dq);
  memcpy(self->end_force, force(self), self->n * sizeof(double));
  for (size_t i = 0; i < self->n; i++)
    self->dp[i] += h / 2 * self->end_force[i];
  return close_step(self, h);
}

static void verlet_accept(UovoStepper *stepper)
{
  Splitting *self = (Splitting *)stepper;
  const UovoSolver *solver = stepper->solver;
  self->end_force_holds =
      self->problem->separable && solver->model->n_switches == 0 && !solver->spec.project;
}

static void verlet_restart(UovoStepper *stepper)
{
  ((Splitting *)stepper)->end_force_holds = false;
}

static void clear(UovoStepper *stepper)
{
  Splitting *self = (Splitting *)stepper;
  uovo_evaluator_free(self->velocities);
  uovo_evaluator_free(self->forces);
  uovo_fixed_point_free(self->iteration);
  g_free(self->point);
  g_free(self->q0);
  g_free(self->p0);
  g_free(self->dq);
  g_free(self->dp);
  g_free(self->start_velocity);
  g_free(self->end_force);
}

static UovoStepper *splitting_new(UovoSolver *solver, const UovoStepperFunctions *functions)
{
  Splitting *self = (Splitting *)uovo_stepper_new(sizeof(Splitting), functions, solver, 1, 1);
  self->problem = solver->model->problem;
  self->n = self->problem->n_pairs;
  self->velocities = uovo_model_evaluator(solver->model, UOVO_FUNCTION_VELOCITIES, 1);
  self->forces = uovo_model_evaluator(solver->model, UOVO_FUNCTION_FORCES, 1);
  if (!self->problem->separable)
    self->iteration = uovo_fixed_point_new(&self->stepper, self->n);
  self->point = g_new0(double, self->stepper.n_states);
  self->q0 = g_new0(double, self->n);
  self->p0 = g_new0(double, self->n);
  self->dq = g_new0(double, self->n);
  self->dp = g_new0(double, self->n);
  self->start_velocity = g_new0(double, self->n);
  self->end_force = g_new0(double, self->n);
  return &self->stepper;
}

static UovoStepper *euler_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {.step = euler_step, .clear = clear};
  return splitting_new(solver, &functions);
}

static UovoStepper *verlet_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {
      .step = verlet_step, .accept = verlet_accept, .restart = verlet_restart, .clear = clear};
  return splitting_new(solver, &functions);
}

static int euler_order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 1;
}

static int verlet_order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 2;
}

const UovoMethod uovo_method_symplectic_euler = {
    .name = "symplectic-euler",
    .label = N_("Symplectic Euler"),
    .help = N_("Moves the momenta, then the coordinates. Keeps areas, but not the energy"),
    .family = UOVO_FAMILY_ONE_STEP,
    .flags = UOVO_METHOD_NEEDS_PAIRS | UOVO_METHOD_SYMPLECTIC,
    .order = euler_order,
    .stepper_new = euler_new,
};

const UovoMethod uovo_method_verlet = {
    .name = "verlet",
    .label = N_("Verlet"),
    .help = N_("The leapfrog: symplectic, reversible, and explicit when the problem is separable"),
    .family = UOVO_FAMILY_ONE_STEP,
    .flags = UOVO_METHOD_NEEDS_PAIRS | UOVO_METHOD_SYMPLECTIC | UOVO_METHOD_SYMMETRIC,
    .order = verlet_order,
    .stepper_new = verlet_new,
};
