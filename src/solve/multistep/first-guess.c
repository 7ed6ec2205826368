#include "config.h"

#include "solve/multistep/first-guess.h"

enum {
  FEWEST_PARTS = 4, /* of each step of the block */
  MOST_PARTS = 1024,
};

/* Crosses step @p of @block in @parts steps. @work holds 5 values for each state. */
static UovoStepStatus cross(UovoRowSolver *rows, const UovoRowSystem *block, size_t m, size_t p,
                            size_t parts, double *work)
{
  static const UovoRow implicit_euler = {.k = 1, .alpha = {-1, 1}, .beta = {0, 1}};
  static const double ends[] = {0, 1};
  double *z = &block->z[p * m];
  UovoRowSystem step = {
      .n = 1,
      .c = ends,
      .rows = &implicit_euler,
      .h = block->h * (block->c[p] - block->c[p - 1]) / (double)parts,
      .y = work,
      .z = work + m,
      .f = work + 3 * m,
  };

  memcpy(z, z - m, m * sizeof(double));
  for (size_t part = 0; part < parts; part++) {
    memset(work, 0, 5 * m * sizeof(double));
    for (size_t i = 0; i < m; i++)
      work[i] = block->y[i] + z[i];
    step.t = block->t + block->c[p - 1] * block->h + (double)part * step.h;

    UovoStepStatus status = uovo_row_solver_solve(rows, &step, UOVO_EFFORT_ROUND_OFF);
    if (status != UOVO_STEP_OK)
      return status;
    for (size_t i = 0; i < m; i++)
      z[i] += step.z[m + i];
  }
  return UOVO_STEP_OK;
}

UovoStepStatus uovo_first_guess(UovoSolver *solver, const UovoRowSystem *system)
{
  size_t m = solver->model->n_states;
  g_autofree double *work = g_new(double, 5 * m);
  UovoRowSolver *rows = uovo_row_solver_new(solver);
  UovoStepStatus status = UOVO_STEP_OK;

  for (size_t p = 1; p <= system->n && status == UOVO_STEP_OK; p++) {
    size_t parts = FEWEST_PARTS;
    do {
      status = cross(rows, system, m, p, parts, work);
      parts *= 4;
    } while (status != UOVO_STEP_OK && parts <= MOST_PARTS);
  }
  uovo_row_solver_free(rows);
  return status;
}
