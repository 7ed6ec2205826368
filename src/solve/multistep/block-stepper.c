#include "config.h"

#include "solve/multistep/block-stepper.h"

#include "solve/multistep/block.h"
#include "solve/multistep/first-guess.h"
#include "solve/multistep/interpolant.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_INTERVALS = 10000
};

/* Where a row looks for the values of f that estimate its defect, and their weights. */
typedef struct {
  size_t from;
  double weights[2 * UOVO_MAX_ROW_POINTS];
} Defect;

typedef struct {
  UovoStepper base;
  UovoMethodSpec method;
  UovoBlockShape shape;
  size_t order;
  UovoRowSolver *rows;

  /* The block that was solved last, and all that depends on its mesh. */
  UovoBlock *block;
  UovoInterpolant *interpolants;
  Defect *defects; /* NULL until an estimate needs them */
  double *z;
  double *f;
  double *errors;

  double *start;     /* y where the block starts */
  double *fractions; /* of its intervals */
  double *slope;     /* at the end of the last step that stands, or zeros */
  double h;
} BlockStepper;

static void release_block(BlockStepper *self)
{
  g_clear_pointer(&self->block, uovo_block_free);
  g_clear_pointer(&self->interpolants, g_free);
  g_clear_pointer(&self->defects, g_free);
  g_clear_pointer(&self->z, g_free);
  g_clear_pointer(&self->f, g_free);
  g_clear_pointer(&self->errors, g_free);
}

static bool has_mesh(const BlockStepper *self, size_t n_intervals, double slack)
{
  const UovoBlock *block = self->block;

  if (block == NULL || block->n_intervals != n_intervals)
    return false;
  for (size_t i = 0; i < n_intervals; i++)
    if (fabs(block->c[block->ends[i + 1]] - self->fractions[i]) > slack)
      return false;
  return true;
}

static void make_block(BlockStepper *self, size_t n_intervals)
{
  size_t m = self->base.n_states;

  release_block(self);
  uovo_row_solver_forget(self->rows);
  UovoBlock *block = uovo_block_new(&self->method, &self->shape, n_intervals, self->fractions);
  self->block = block;
  self->z = g_new0(double, (block->n + 1) * m);
  self->f = g_new0(double, (block->n + 1) * m);
  self->errors = g_new0(double, (block->n * m));
  self->interpolants = g_new(UovoInterpolant, n_intervals);
  for (size_t i = 0; i < n_intervals; i++)
    uovo_interpolant_init(&self->interpolants[i], block->c, block->n, block->ends[i],
                          block->ends[i + 1], self->base.n_terms);
}

/* From the line through the start with @slope, or with none from a constant. */
static UovoStepStatus solve_from_line(BlockStepper *self, const UovoRowSystem *system,
                                      const double *slope, UovoEffort effort)
{
  size_t m = self->base.n_states;

  for (size_t p = 1; p <= system->n; p++)
    for (size_t i = 0; i < m; i++)
      system->z[p * m + i] = slope == NULL ? 0 : system->c[p] * system->h * slope[i];
  return uovo_row_solver_solve(self->rows, system, effort);
}

static UovoStepStatus solve_block(BlockStepper *self, double t, double h)
{
  const UovoBlock *block = self->block;
  UovoRowSystem system = {block->n,    block->c, block->rows, t,      h,
                          self->start, NULL,     self->z,     self->f};

  if (!uovo_row_solver_evaluate(self->rows, &system, 0))
    return UOVO_STEP_NOT_FINITE;
  if (uovo_solver_adapts(self->base.solver))
    return solve_from_line(self, &system, self->slope, UOVO_EFFORT_TOLERANCE);

  /* No error estimate would catch a far root of the equations, so nothing is extrapolated. */
  UovoStepStatus status = solve_from_line(self, &system, NULL, UOVO_EFFORT_ROUND_OFF);
  if (status == UOVO_STEP_OK || uovo_first_guess(self->base.solver, &system) != UOVO_STEP_OK)
    return status;
  uovo_row_solver_forget(self->rows);
  return uovo_row_solver_solve(self->rows, &system, UOVO_EFFORT_UTMOST);
}

/* Solves @count of the step's intervals, from interval @first on, as one block. */
static UovoStepStatus solve_intervals(BlockStepper *self, double t, double h, const double *y,
                                      size_t first, size_t count)
{
  UovoStepper *base = &self->base;
  size_t m = base->n_states;
  double from = first == 0 ? 0 : base->fractions[first - 1];
  double width = base->fractions[first + count - 1] - from;
  const double *gained = first == 0 ? NULL : &base->increments[(first - 1) * m];

  for (size_t i = 0; i < count; i++)
    self->fractions[i] = (base->fractions[first + i] - from) / width;
  for (size_t i = 0; i < m; i++)
    self->start[i] = gained == NULL ? y[i] : y[i] + gained[i];
  self->h = width * h;
  /* Equal steps differ by the rounding of their times. */
  if (!has_mesh(self, count, 4 * DBL_EPSILON * (1 + fabs(t / self->h))))
    make_block(self, count);

  UovoStepStatus status = solve_block(self, t + from * h, self->h);
  if (status != UOVO_STEP_OK)
    return status;

  for (size_t j = 0; j < count; j++) {
    const double *z = &self->z[self->block->ends[j + 1] * m];
    double length = self->h * (self->fractions[j] - (j == 0 ? 0 : self->fractions[j - 1]));
    for (size_t i = 0; i < m; i++)
      base->increments[(first + j) * m + i] = gained == NULL ? z[i] : gained[i] + z[i];
    uovo_interpolant_terms(&self->interpolants[j], m, self->z, length, base->n_terms,
                           &base->gamma[(first + j) * base->n_terms * m]);
  }
  return UOVO_STEP_OK;
}

static UovoStepStatus step(UovoStepper *stepper, double t, double h, const double *y)
{
  BlockStepper *self = (BlockStepper *)stepper;
  size_t n = stepper->n_intervals;

  /* A sliver at the end of a run gets a block of its own: rows through two points that nearly
   * coincide have huge coefficients. */
  if (n == 1 || 1 - stepper->fractions[n - 2] > 0.1 / (double)n)
    return solve_intervals(self, t, h, y, 0, n);
  UovoStepStatus status = solve_intervals(self, t, h, y, 0, n - 1);
  return status == UOVO_STEP_OK ? solve_intervals(self, t, h, y, n - 1, 1) : status;
}

static void make_defects(BlockStepper *self)
{
  const UovoBlock *block = self->block;

  self->defects = g_new(Defect, block->n);
  for (size_t i = 1; i <= block->n; i++) {
    Defect *defect = &self->defects[i - 1];
    double length = block->c[i] - block->c[i - 1];
    UovoRow row;

    self->method.method->multistep->row(&self->method, block->c, block->n, i, &row);
    defect->from = MIN(i - MIN(i, self->order / 2 + 1), block->n - self->order);
    uovo_row_defect_weights(&row, self->order, block->c, i, defect->from, defect->weights);
    for (size_t l = 0; l <= self->order; l++)
      defect->weights[l] *= length;
  }
}

/* Deferred correction: the defects in rows of the next order, sent through the Newton matrix, give
 * the error at every point. The matrix damps those of stiff components, so steps could outgrow the
 * dense output if its error were not counted too. */
static UovoStepStatus estimate(UovoStepper *stepper, G_GNUC_UNUSED double t, double h,
                               G_GNUC_UNUSED const double *y, double *error)
{
  BlockStepper *self = (BlockStepper *)stepper;
  const UovoBlock *block = self->block;
  size_t m = stepper->n_states;

  if (self->defects == NULL)
    make_defects(self);
  for (size_t p = 0; p < block->n; p++) {
    const Defect *defect = &self->defects[p];
    for (size_t i = 0; i < m; i++) {
      double sum = 0;
      for (size_t l = 0; l <= self->order; l++)
        sum += defect->weights[l] * (self->f[(defect->from + l) * m + i] - self->f[p * m + i]);
      self->errors[p * m + i] = h * sum;
    }
  }
  uovo_row_solver_propagate(self->rows, self->errors);

  memset(error, 0, m * sizeof(double));
  for (size_t i = 0; i < block->n * m; i++) {
    if (!isfinite(self->errors[i]))
      return UOVO_STEP_NOT_FINITE;
    error[i % m] = MAX(error[i % m], fabs(self->errors[i]));
  }
  for (size_t j = 0; j < block->n_intervals; j++)
    uovo_interpolant_bound_error(&self->interpolants[j], m, self->z, error);
  return UOVO_STEP_OK;
}

/* The last block takes in a remainder that is too short to be a block itself. */
static bool plan(UovoStepper *stepper, size_t remaining)
{
  BlockStepper *self = (BlockStepper *)stepper;

  uovo_stepper_resize(stepper, remaining < self->shape.intervals + self->shape.least
                                   ? remaining
                                   : self->shape.intervals);
  return true;
}

/* A slope across two steps, because stiff components may alternate from point to point. */
static void accept(UovoStepper *stepper)
{
  BlockStepper *self = (BlockStepper *)stepper;
  size_t m = stepper->n_states;
  size_t last = self->block->n;
  size_t earlier = last - MIN(last, 2);
  double length = self->h * (1 - self->block->c[earlier]);

  for (size_t i = 0; i < m; i++)
    self->slope[i] = (self->z[last * m + i] - self->z[earlier * m + i]) / length;
}

static void restart(UovoStepper *stepper)
{
  BlockStepper *self = (BlockStepper *)stepper;

  memset(self->slope, 0, stepper->n_states * sizeof(double));
  uovo_row_solver_forget(self->rows);
}

static void clear(UovoStepper *stepper)
{
  BlockStepper *self = (BlockStepper *)stepper;

  release_block(self);
  uovo_row_solver_free(self->rows);
  g_free(self->start);
  g_free(self->fractions);
  g_free(self->slope);
}

static UovoStepper *stepper_new(UovoSolver *solver, const UovoMethodSpec *method,
                                UovoBlockShape shape)
{
  static const UovoStepperFunctions estimating = {.step = step,
                                                  .estimate = estimate,
                                                  .plan = plan,
                                                  .accept = accept,
                                                  .restart = restart,
                                                  .clear = clear};
  /* For blocks with too few points to estimate their error from. */
  static const UovoStepperFunctions halving = {
      .step = step, .plan = plan, .restart = restart, .clear = clear};

  int order = uovo_method_spec_order(method);
  size_t longest = shape.intervals + shape.least - 1;
  bool roomy = shape.intervals + 2 * shape.halvings > (size_t)order;
  UovoStepper *stepper = uovo_stepper_new(sizeof(BlockStepper), roomy ? &estimating : &halving,
                                          solver, shape.intervals, uovo_interpolant_degree(order));
  BlockStepper *self = (BlockStepper *)stepper;

  stepper->keep_growth = 1.15;
  stepper->guards_small = true;
  stepper->error_order = order;
  self->method = *method;
  self->shape = shape;
  self->order = (size_t)order;
  self->rows = uovo_row_solver_new(solver);
  self->start = g_new0(double, stepper->n_states);
  self->fractions = g_new0(double, longest);
  self->slope = g_new0(double, stepper->n_states);
  return stepper;
}

UovoStepper *uovo_block_stepper_new_for(UovoSolver *solver, const UovoMethodSpec *method)
{
  return stepper_new(solver, method, uovo_block_shape(method, 0));
}

static bool is_known_to_be_unstable(const UovoMethodSpec *method, const UovoBlockShape *shape)
{
  UovoStabilityFunction function;

  return uovo_block_stability_function(method, shape, shape->intervals, &function) &&
         !uovo_stability_function_is_bounded(&function, G_PI_2);
}

UovoStepper *uovo_block_stepper_new(UovoSolver *solver)
{
  const UovoMethodSpec *method = &solver->spec.method;
  UovoBlockShape shape = uovo_block_shape(method, solver->spec.block);
  g_autofree char *label = uovo_method_spec_label(method);

  if (shape.intervals < shape.least) {
    /* Translators: the first is a method, such as GBDF(6). */
    uovo_solver_fail(solver,
                     ngettext("%s needs a block of at least %zu step.",
                              "%s needs a block of at least %zu steps.", shape.least),
                     label, shape.least);
    return NULL;
  }
  if (shape.intervals > MAX_INTERVALS) {
    uovo_solver_fail(solver,
                     _("A block has at most %d steps. For one long block, set it to “global”."),
                     MAX_INTERVALS);
    return NULL;
  }
  if (solver->spec.block > 0 && method->method->family == UOVO_FAMILY_BOUNDARY_VALUE &&
      is_known_to_be_unstable(method, &shape))
    /* Translators: the first is a method, such as GBDF(6); the second is a number of steps. */
    uovo_solver_note(solver, _("%s is not A-stable in blocks of %zu; in its default blocks it is."),
                     label, shape.intervals);
  return stepper_new(solver, method, shape);
}
