/* Any text gives a problem on which everything can be done, or else a message with a place. */
#include "fuzz.h"

#include "problem/model.h"

enum {
  MOST_STATES_LINEARISED = 8
};

static void evaluate_all(const UovoModel *model)
{
  for (int function = 0; function < UOVO_N_FUNCTIONS; function++) {
    for (size_t lanes = 1; lanes <= 5; lanes += 4) {
      g_autoptr(UovoEvaluator) evaluator =
          uovo_model_evaluator(model, (UovoFunction)function, lanes);
      if (evaluator)
        uovo_evaluator_run(evaluator);
    }
  }
}

static void check_slider(const char *text, const UovoProblem *problem)
{
  g_autofree char *edited = uovo_text_set_parameter(text, problem->parameters[0].name, "0.75");
  g_assert_nonnull(edited);
  /* The new value may well move a condition off its end. */
  g_autoptr(UovoProblem) after = uovo_problem_parse(edited, NULL);
  if (after)
    g_assert_cmpfloat(after->parameters[0].value, ==, 0.75);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  g_autofree char *text = size ? g_strndup((const char *)data, size) : g_strdup("");
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoProblem) problem = uovo_problem_parse(text, &error);
  g_autoptr(UovoModel) model = problem ? uovo_model_new(problem, NULL, &error) : NULL;
  g_assert_true(!model != !error);
  if (!model) {
    g_assert_cmpint(error->place.line, >, 0);
    return 0;
  }
  evaluate_all(model);
  g_autofree char *description = uovo_problem_describe(problem);
  g_assert_true(g_utf8_validate(description, -1, NULL));
  if (problem->n_parameters > 0)
    check_slider(text, problem);
  if (model->y0 && model->n_states <= MOST_STATES_LINEARISED) {
    g_autoptr(UovoModel) linearised = uovo_model_linearise(model, model->y0);
    if (linearised)
      evaluate_all(linearised);
  }
  return 0;
}
