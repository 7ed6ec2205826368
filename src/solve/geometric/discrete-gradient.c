/* The midpoint discrete gradient of Gonzalez (1996). With d = y1 - y0 and the midpoint m,
 *
 *     g = grad H(m) + e,   e = d (H(y1) - H(y0) - grad H(m).d)/|d|^2,   d = h (f(m) + S e).
 *
 * For a Hamiltonian problem S = J, and this is d = h J g. For other equations S is the skew matrix
 * (f grad H^T - grad H f^T)/|grad H|^2 at m (McLachlan, Quispel and Robidoux, 1999). Where they
 * conserve H, f = S grad H and so the method does too; where they do not, it still follows them.
 */
#include "config.h"

#include "expr/doubles.h"
#include "solve/geometric/fixed-point.h"
#include "solve/legendre.h"
#include "solve/methods.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* The gradient is taken at the nodes of two Gauss rules, the coarse one first. */
enum {
  COARSE_NODES = 3,
  FINE_NODES = 5,
  N_NODES = COARSE_NODES + FINE_NODES,
  MIDPOINT = 1,
};

typedef struct {
  UovoStepper stepper;
  UovoFixedPoint *iteration;
  UovoEvaluator *f;
  UovoEvaluator *invariants;
  UovoEvaluator *gradients;
  double c[N_NODES];
  double b[N_NODES];
  double t_middle;
  double h;
  const double *y;
  double start_energy;
  double *point;
  double *gradient; /* at the midpoint */
} DiscreteGradient;

static const double *along_chord(DiscreteGradient *self, const double *d, double c)
{
  for (size_t i = 0; i < self->stepper.n_states; i++)
    self->point[i] = self->y[i] + c * d[i];
  return self->point;
}

/* H(y1) - H(y0) - grad H(m).d; also sets the gradient. On a short chord the difference of energies
 * is mostly rounding error, which would be divided by |d|; there the line integral gives it. */
static double energy_defect(DiscreteGradient *self, const double *d)
{
  UovoEvaluator *gradients = self->gradients;
  size_t m = self->stepper.n_states;
  for (size_t node = 0; node < N_NODES; node++) {
    gradients->t[node] = self->t_middle;
    for (size_t i = 0; i < m; i++)
      gradients->in[i * gradients->stride + node] = self->y[i] + self->c[node] * d[i];
  }
  uovo_evaluator_run(gradients);

  double coarse = 0;
  double fine = 0;
  double size = 0;
  for (size_t i = 0; i < m; i++) {
    const double *row = gradients->out + i * gradients->stride;
    self->gradient[i] = row[MIDPOINT];
    for (size_t node = 0; node < N_NODES; node++) {
      *(node < COARSE_NODES ? &coarse : &fine) +=
          self->b[node] * (row[node] - row[MIDPOINT]) * d[i];
      size += self->b[node] * fabs(row[node] * d[i]);
    }
  }
  if (fabs(fine - coarse) <= 1e-11 * size)
    return fine;
  double energy = uovo_evaluator_at(self->invariants, self->t_middle, along_chord(self, d, 1))[0];
  return energy - self->start_energy - uovo_doubles_dot(m, self->gradient, d);
}

static void map(UovoStepper *stepper, const double *d, double *image)
{
  DiscreteGradient *self = (DiscreteGradient *)stepper;
  const UovoProblem *problem = stepper->solver->model->problem;
  size_t m = stepper->n_states;
  double length2 = uovo_doubles_dot(m, d, d);
  double defect = energy_defect(self, d);
  double factor = length2 > 0 ? defect / length2 : 0;
  const double *f = uovo_evaluator_at(self->f, self->t_middle, along_chord(self, d, 0.5));
  stepper->solver->statistics.f_evals++;

  if (problem->hamiltonian) {
    for (size_t i = 0; i < problem->n_pairs; i++) {
      size_t q = problem->coordinates[i];
      size_t p = problem->momenta[i];
      image[q] = self->h * (f[q] + factor * d[p]);
      image[p] = self->h * (f[p] - factor * d[q]);
    }
    return;
  }
  double steepness2 = uovo_doubles_dot(m, self->gradient, self->gradient);
  factor = steepness2 > 0 ? factor / steepness2 : 0;
  double along_f = factor * uovo_doubles_dot(m, self->gradient, d);
  double along_gradient = factor * uovo_doubles_dot(m, f, d);
  for (size_t i = 0; i < m; i++)
    image[i] = self->h * (f[i] + along_f * f[i] - along_gradient * self->gradient[i]);
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  DiscreteGradient *self = (DiscreteGradient *)stepper;
  self->t_middle = t + h / 2;
  self->h = h;
  self->y = y;
  self->start_energy = uovo_evaluator_at(self->invariants, self->t_middle, y)[0];
  memset(stepper->increments, 0, stepper->n_states * sizeof(double));
  UovoStepStatus status = uovo_fixed_point_solve(self->iteration, map, y, stepper->increments);
  for (size_t i = 0; i < stepper->n_states; i++)
    stepper->gamma[i] = stepper->increments[i] / h;
  return status;
}

static void clear(UovoStepper *stepper)
{
  DiscreteGradient *self = (DiscreteGradient *)stepper;
  uovo_fixed_point_free(self->iteration);
  uovo_evaluator_free(self->f);
  uovo_evaluator_free(self->invariants);
  uovo_evaluator_free(self->gradients);
  g_free(self->point);
  g_free(self->gradient);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  static const UovoStepperFunctions functions = {.step = step, .clear = clear};
  DiscreteGradient *self =
      (DiscreteGradient *)uovo_stepper_new(sizeof(DiscreteGradient), &functions, solver, 1, 1);
  size_t m = self->stepper.n_states;
  self->iteration = uovo_fixed_point_new(&self->stepper, m);
  self->f = uovo_model_evaluator(solver->model, UOVO_FUNCTION_RHS, 1);
  self->invariants = uovo_model_evaluator(solver->model, UOVO_FUNCTION_INVARIANTS, 1);
  self->gradients = uovo_model_evaluator(solver->model, UOVO_FUNCTION_INVARIANT_GRADIENTS, N_NODES);
  self->point = g_new0(double, m);
  self->gradient = g_new0(double, m);

  long double nodes[N_NODES];
  long double weights[N_NODES];
  uovo_gauss_rule(COARSE_NODES, nodes, weights);
  uovo_gauss_rule(FINE_NODES, nodes + COARSE_NODES, weights + COARSE_NODES);
  for (size_t node = 0; node < N_NODES; node++) {
    self->c[node] = (double)nodes[node];
    self->b[node] = (double)weights[node];
  }
  return &self->stepper;
}

static int order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 2;
}

const UovoMethod uovo_method_discrete_gradient = {
    .name = "discrete-gradient",
    .label = N_("Discrete gradient"),
    .help = N_("The midpoint rule, with the gradient of H corrected so that the energy is kept"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_NEEDS_H | UOVO_METHOD_SYMMETRIC | UOVO_METHOD_KEEPS_ENERGY,
    .order = order,
    .stepper_new = stepper_new,
};
