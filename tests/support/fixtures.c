#include "fixtures.h"

#include "groups.h"

UovoModel *fixture_model(const char *mathematics)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoProblem) problem = uovo_problem_parse(mathematics, &error);
  UovoModel *model = problem ? uovo_model_new(problem, NULL, &error) : NULL;
  if (!model)
    g_error("%s", uovo_diagnostic_format(error, mathematics));
  return model;
}

UovoRunSpec fixture_spec(const UovoModel *model, const char *keys)
{
  g_autoptr(UovoGroup) group = fixture_group("run", keys);
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoRunSpec spec;
  if (!uovo_run_spec_read(&spec, group, model, &error))
    g_error("%s: %s", keys, error->message);
  return spec;
}

UovoRun *fixture_try(const char *mathematics, const char *keys)
{
  g_autoptr(UovoModel) model = fixture_model(mathematics);
  UovoRunSpec spec = fixture_spec(model, keys);
  return uovo_solve(model, &spec, NULL);
}

UovoRun *fixture_solve(const char *mathematics, const char *keys)
{
  UovoRun *run = fixture_try(mathematics, keys);
  if (run->status != UOVO_RUN_DONE)
    g_error("%s: %s", keys, run->message);
  return run;
}

const double *fixture_end(const UovoRun *run)
{
  size_t length = uovo_trajectory_length(run->trajectory);
  g_assert_cmpuint(length, >, 0);
  return uovo_trajectory_y(run->trajectory, length - 1);
}
