#include "analysis/reference.h"

enum {
  MAX_STEPS = 2000000,
};

static UovoRun *solve_to(UovoModel *model, double rtol, double atol, GCancellable *cancellable)
{
  UovoRunSpec spec;
  uovo_run_spec_read(&spec, NULL, model, NULL);
  spec.rtol = rtol;
  spec.atol = atol;
  return uovo_solve(model, &spec,
                    &(UovoSolveOptions){.cancellable = cancellable, .max_steps = MAX_STEPS});
}

UovoRun *uovo_reference_solve(UovoModel *model, GCancellable *cancellable)
{
  /* Round-off in the linear systems of a whole interval allows less than marching does. */
  bool whole = model->problem->kind == UOVO_PROBLEM_BOUNDARY;
  double rtol = whole ? 1e-11 : 1e-13;
  double atol = whole ? 1e-11 : 1e-15;
  g_autoptr(UovoRun) tight = solve_to(model, rtol, atol, cancellable);
  if (tight->status != UOVO_RUN_FAILED)
    return g_steal_pointer(&tight);

  g_autoptr(UovoRun) looser = solve_to(model, 1e3 * rtol, 1e3 * atol, cancellable);
  return looser->status == UOVO_RUN_FAILED ? g_steal_pointer(&tight) : g_steal_pointer(&looser);
}

bool uovo_reference_is_exact(const UovoModel *model)
{
  bool exact = uovo_model_has_exact(model);
  for (size_t i = 0; exact && i < model->n_states; i++)
    exact = model->problem->has_exact[i];
  return exact;
}
