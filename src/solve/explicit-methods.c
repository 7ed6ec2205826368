/* Euler's method, the classical Runge-Kutta method, and Dormand and Prince's pair. */
#include "config.h"

#include "solve/explicit.h"
#include "solve/legendre.h"
#include "solve/methods.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* @lower holds the rows of A below the diagonal, one after another. */
static void fill_tableau(UovoTableau *tableau, size_t stages, const double *lower, const double *b,
                         const double *c)
{
  tableau->stages = stages;
  for (size_t i = 0; i < stages; i++) {
    for (size_t j = 0; j < stages; j++)
      tableau->a[i * stages + j] = j < i ? *lower++ : 0;
    tableau->b[i] = b[i];
    tableau->c[i] = c[i];
  }
}

static void read_scheme(const UovoSolver *solver, UovoExplicitScheme *scheme)
{
  g_autofree UovoTableau *tableau = g_new(UovoTableau, 1);
  solver->spec.method.method->tableau(&solver->spec.method, tableau);
  uovo_explicit_scheme_init(scheme, tableau);
}

/* The cubic that takes its slopes at the ends from the first and the last stage. */
static void add_hermite_terms(UovoExplicitScheme *scheme)
{
  for (size_t l = 0; l < scheme->stages; l++) {
    double first = l == 0;
    double last = l == scheme->stages - 1;
    double gamma[3];
    uovo_dense_hermite(1, 1, &scheme->dense[0][l], &first, &last, gamma);
    scheme->dense[1][l] = gamma[1];
    scheme->dense[2][l] = gamma[2];
  }
  scheme->n_terms = 3;
}

static int euler_order(const UovoMethodSpec *spec G_GNUC_UNUSED)
{
  return 1;
}

static void euler_tableau(const UovoMethodSpec *spec G_GNUC_UNUSED, UovoTableau *tableau)
{
  fill_tableau(tableau, 1, NULL, (const double[]){1}, (const double[]){0});
}

static UovoStepper *euler_new(UovoSolver *solver)
{
  UovoExplicitScheme scheme;
  read_scheme(solver, &scheme);
  return uovo_explicit_new(solver, &scheme);
}

const UovoMethod uovo_method_euler = {
    .name = "euler",
    .label = N_("Euler"),
    .help = N_("Follows the tangent: explicit, of order 1"),
    .family = UOVO_FAMILY_ONE_STEP,
    .order = euler_order,
    .tableau = euler_tableau,
    .stepper_new = euler_new,
};

static int rk4_order(const UovoMethodSpec *spec G_GNUC_UNUSED)
{
  return 4;
}

static void rk4_tableau(const UovoMethodSpec *spec G_GNUC_UNUSED, UovoTableau *tableau)
{
  static const double lower[] = {0.5, 0, 0.5, 0, 0, 1};
  static const double b[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  static const double c[] = {0, 0.5, 0.5, 1};
  fill_tableau(tableau, 4, lower, b, c);
}

static UovoStepper *rk4_new(UovoSolver *solver)
{
  UovoExplicitScheme scheme;
  read_scheme(solver, &scheme);
  add_hermite_terms(&scheme);
  return uovo_explicit_new(solver, &scheme);
}

const UovoMethod uovo_method_rk4 = {
    .name = "rk4",
    .label = N_("RK4"),
    .help = N_("The classical Runge–Kutta method: explicit, of order 4"),
    .family = UOVO_FAMILY_ONE_STEP,
    .order = rk4_order,
    .tableau = rk4_tableau,
    .stepper_new = rk4_new,
};

static int dopri5_order(const UovoMethodSpec *spec G_GNUC_UNUSED)
{
  return 5;
}

/* The pair RK5(4)7M of Dormand and Prince (1980). */
static void dopri5_tableau(const UovoMethodSpec *spec G_GNUC_UNUSED, UovoTableau *tableau)
{
  /* clang-format off */
  static const double lower[] = {
      1.0 / 5,
      3.0 / 40, 9.0 / 40,
      44.0 / 45, -56.0 / 15, 32.0 / 9,
      19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
      9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
      35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
      0, /* b is the last row, and then this */
  };
  /* clang-format on */
  static const double c[] = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
  fill_tableau(tableau, 7, lower, lower + G_N_ELEMENTS(lower) - 7, c);
}

static UovoStepper *dopri5_new(UovoSolver *solver)
{
  static const double error[] = {
      71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40,
  };
  /* Shampine's dense output of order 4 adds h c^2 (1 - c)^2 times this to the cubic. */
  static const double quartic[] = {
      -12715105075.0 / 11282082432,  0,
      87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
      701980252875.0 / 199316789632, -1453857185.0 / 822651844,
      69997945.0 / 29380423,
  };
  UovoExplicitScheme scheme;
  read_scheme(solver, &scheme);
  add_hermite_terms(&scheme);
  for (size_t l = 0; l < scheme.stages; l++) {
    scheme.error[l] = error[l];
    scheme.dense[1][l] -= quartic[l] / (5 * sqrt(3));
    scheme.dense[3][l] = quartic[l] / (5 * sqrt(7));
  }
  scheme.n_terms = 4;
  scheme.error_order = 4;
  return uovo_explicit_new(solver, &scheme);
}

const UovoMethod uovo_method_dopri5 = {
    .name = "dopri5",
    .label = N_("Dormand–Prince"),
    .help = N_("The usual choice when nothing is stiff: explicit, of order 5"),
    .family = UOVO_FAMILY_ONE_STEP,
    .order = dopri5_order,
    .tableau = dopri5_tableau,
    .stepper_new = dopri5_new,
};
