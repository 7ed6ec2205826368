#include "analysis/probe.h"

#include <math.h>

UovoRunSpec uovo_probe_spec(const UovoModel *model, double rtol, double atol)
{
  UovoRunSpec spec = {0};
  g_autoptr(UovoDiagnostic) error = NULL;
  if (!uovo_run_spec_read(&spec, NULL, model, &error))
    g_assert_not_reached();
  spec.rtol = rtol;
  spec.atol = atol;
  return spec;
}

UovoTrajectory *uovo_probe_solve(UovoModel *model, size_t max_steps, GCancellable *cancellable)
{
  UovoRunSpec spec = uovo_probe_spec(model, 1e-8, 1e-10);
  UovoSolveOptions options = {.cancellable = cancellable, .max_steps = max_steps};
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &options);
  return uovo_trajectory_ref(run->trajectory);
}

bool uovo_probe_range(const UovoTrajectory *trajectory, size_t state, double range[2])
{
  size_t m = uovo_trajectory_n_states(trajectory);
  range[0] = INFINITY;
  range[1] = -INFINITY;
  for (size_t index = 0; index < uovo_trajectory_n_pieces(trajectory); index++) {
    UovoPiece piece = uovo_trajectory_piece(trajectory, index);
    for (size_t point = 0; point < piece.length; point++) {
      range[0] = MIN(range[0], piece.y[point * m + state]);
      range[1] = MAX(range[1], piece.y[point * m + state]);
    }
  }
  return range[0] <= range[1];
}
