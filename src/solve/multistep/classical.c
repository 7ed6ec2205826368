/* Classical multistep methods: all k conditions stand at the start. */
#include "config.h"

#include "solve/methods.h"
#include "solve/multistep/history-stepper.h"
#include "solve/multistep/rows.h"

#include <glib/gi18n-lib.h>

static size_t steps_of(const UovoMethodSpec *spec)
{
  return (size_t)spec->arguments[0];
}

static int order_k(const UovoMethodSpec *spec)
{
  return spec->arguments[0];
}

/* On equal steps, the last row of the shortest mesh is the main formula. */
static void last_row_formula(const UovoMethodSpec *spec, UovoRow *row, size_t *k1)
{
  const UovoMultistep *rows = spec->method->multistep;
  size_t n = rows->min_intervals(spec);
  double t[UOVO_MAX_ROW_POINTS];

  for (size_t l = 0; l <= n; l++)
    t[l] = (double)l;
  rows->row(spec, t, n, n, row);
  row->first = 0;
  *k1 = row->k;
}

static void bdf_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i, UovoRow *row)
{
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, steps_of(spec), steps_of(spec));
  uovo_row_backward(&stencil, row);
}

static UovoStepper *bdf_stepper_new(UovoSolver *solver)
{
  /* Just under the constant step ratios at which BDF2 to BDF6 stop being zero-stable: 2.414, 1.618,
   * 1.281, 1.127 and 1.044. No ratio helps the formulas past them. */
  static const double growth[] = {2, 2, 1.5, 1.25, 1.12, 1.04};

  return uovo_history_stepper_new(
      solver, growth[MIN(steps_of(&solver->spec.method), G_N_ELEMENTS(growth)) - 1]);
}

static void bashforth_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i,
                          UovoRow *row)
{
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, steps_of(spec), steps_of(spec));
  uovo_row_adams(&stencil, stencil.k, row);
}

static void moulton_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i,
                        UovoRow *row)
{
  UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, steps_of(spec), steps_of(spec));
  uovo_row_adams(&stencil, stencil.k + 1, row);
}

static int moulton_order(const UovoMethodSpec *spec)
{
  return spec->arguments[0] + 1;
}

/* These formulas have the same alpha on every mesh, so any ratio leaves them zero-stable. */
static UovoStepper *quadrature_stepper_new(UovoSolver *solver)
{
  return uovo_history_stepper_new(solver, 2);
}

/* A two-step formula, started by the Adams row of its order. */
static void two_step_row(const UovoRow *formula, int order, const double *t, size_t n, size_t i,
                         UovoRow *row)
{
  if (i == 1) {
    UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, (size_t)order - 1, 1);
    uovo_row_adams(&stencil, (size_t)order, row);
  } else {
    UovoStencil stencil = uovo_stencil_on_mesh(t, n, i, 2, 2);
    uovo_row_adapt(&stencil, formula, order, row);
  }
}

static int midpoint_order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 2;
}

static size_t midpoint_min_intervals(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 2;
}

static void midpoint_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i,
                         UovoRow *row)
{
  static const UovoRow formula = {.k = 2, .alpha = {-1, 0, 1}, .beta = {0, 2, 0}};

  two_step_row(&formula, midpoint_order(spec), t, n, i, row);
}

static int simpson_order(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 4;
}

static size_t simpson_min_intervals(G_GNUC_UNUSED const UovoMethodSpec *spec)
{
  return 3;
}

static void simpson_row(const UovoMethodSpec *spec, const double *t, size_t n, size_t i,
                        UovoRow *row)
{
  static const UovoRow formula = {.k = 2, .alpha = {-1, 0, 1}, .beta = {1.0 / 3, 4.0 / 3, 1.0 / 3}};

  two_step_row(&formula, simpson_order(spec), t, n, i, row);
}

static const UovoMultistep bdf_rows = {last_row_formula, steps_of, bdf_row};
static const UovoMultistep bashforth_rows = {last_row_formula, steps_of, bashforth_row};
static const UovoMultistep moulton_rows = {last_row_formula, steps_of, moulton_row};
static const UovoMultistep midpoint_rows = {last_row_formula, midpoint_min_intervals, midpoint_row};
static const UovoMultistep simpson_rows = {last_row_formula, simpson_min_intervals, simpson_row};

const UovoMethod uovo_method_bdf = {
    .name = "bdf",
    .label = N_("BDF"),
    .help = N_("Backward differentiation formula of order k; A-stable to k = 2, usable to k = 6"),
    .family = UOVO_FAMILY_MULTISTEP,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 1, 2}},
    .order = order_k,
    .multistep = &bdf_rows,
    .stepper_new = bdf_stepper_new,
};

const UovoMethod uovo_method_adams_bashforth = {
    .name = "adams-bashforth",
    .label = N_("Adams–Bashforth"),
    .help = N_("Explicit Adams method of order k"),
    .family = UOVO_FAMILY_MULTISTEP,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 1, 2}},
    .order = order_k,
    .multistep = &bashforth_rows,
    .stepper_new = quadrature_stepper_new,
};

const UovoMethod uovo_method_adams_moulton = {
    .name = "adams-moulton",
    .label = N_("Adams–Moulton"),
    .help = N_("Implicit Adams method of order k + 1"),
    .family = UOVO_FAMILY_MULTISTEP,
    .arguments = {{"k", N_("Steps of the formula"), 1, 9, 1, 2}},
    .order = moulton_order,
    .multistep = &moulton_rows,
    .stepper_new = quadrature_stepper_new,
};

const UovoMethod uovo_method_two_step_midpoint = {
    .name = "two-step-midpoint",
    .label = N_("Two-step midpoint"),
    .help = N_("The leapfrog rule, of order 2; unstable wherever the solution decays"),
    .family = UOVO_FAMILY_MULTISTEP,
    .flags = UOVO_METHOD_EQUAL_STEPS,
    .order = midpoint_order,
    .multistep = &midpoint_rows,
    .stepper_new = quadrature_stepper_new,
};

const UovoMethod uovo_method_simpson = {
    .name = "simpson",
    .label = N_("Simpson"),
    .help = N_("The Milne–Simpson rule, of order 4; unstable wherever the solution decays"),
    .family = UOVO_FAMILY_MULTISTEP,
    .flags = UOVO_METHOD_EQUAL_STEPS,
    .order = simpson_order,
    .multistep = &simpson_rows,
    .stepper_new = quadrature_stepper_new,
};
