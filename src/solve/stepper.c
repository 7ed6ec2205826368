#include "solve/stepper.h"

UovoStepper *uovo_stepper_new(size_t size, const UovoStepperFunctions *functions,
                              UovoSolver *solver, size_t n_intervals, size_t n_terms)
{
  g_assert(size >= sizeof(UovoStepper));
  UovoStepper *stepper = g_malloc0(size);
  stepper->functions = functions;
  stepper->solver = solver;
  stepper->n_states = solver->model->n_states;
  stepper->n_terms = n_terms;
  stepper->error_order = uovo_method_spec_order(&solver->spec.method);
  uovo_stepper_resize(stepper, n_intervals);
  return stepper;
}

static void free_arrays(UovoStepper *stepper)
{
  g_free(stepper->fractions);
  g_free(stepper->increments);
  g_free(stepper->gamma);
}

void uovo_stepper_resize(UovoStepper *stepper, size_t n_intervals)
{
  if (n_intervals > stepper->capacity) {
    free_arrays(stepper);
    stepper->fractions = g_new(double, n_intervals);
    stepper->increments = g_new0(double, (n_intervals * stepper->n_states));
    stepper->gamma = g_new0(double, (n_intervals * MAX(stepper->n_terms, 1) * stepper->n_states));
    stepper->capacity = n_intervals;
  }
  stepper->n_intervals = n_intervals;
  for (size_t i = 0; i < n_intervals; i++)
    stepper->fractions[i] = (double)(i + 1) / (double)n_intervals;
}

void uovo_stepper_free(UovoStepper *stepper)
{
  if (!stepper)
    return;
  if (stepper->functions->clear)
    stepper->functions->clear(stepper);
  free_arrays(stepper);
  g_free(stepper);
}
