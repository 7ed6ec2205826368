#include "config.h"

#include "analysis/conditioning.h"
#include "analysis/parallel.h"
#include "cli/input.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>

/* Nobody is waiting for a picture here, so the analysis may take longer than in the window. */
static const double EFFORT = 10;

typedef struct {
  UovoWork work;
  const UovoScene *scene;
  UovoConditioning *results[UOVO_MAX_RUNS + 1]; /* the problem's, then each run's */
} Analysis;

static void analyse_run(UovoWork *work, size_t index)
{
  Analysis *analysis = (Analysis *)work;
  UovoConditioningOptions options = {.effort = EFFORT, .problem = analysis->results[0]};
  analysis->results[index + 1] =
      uovo_conditioning_discrete(analysis->scene->runs[index].run, &options);
}

static void describe(JsonBuilder *json, const UovoConditioning *conditioning)
{
  uovo_json_number(json, "kappa", conditioning->kappa);
  uovo_json_number(json, "gamma", conditioning->gamma);
  uovo_json_number(json, "sigma", conditioning->sigma);
  uovo_json_number(json, "sigma_osc", conditioning->sigma_oscillatory);
  uovo_json_number(json, "kappa1", conditioning->kappa1);
  uovo_json_number(json, "gamma1", isnan(conditioning->kappa1) ? (double)NAN : conditioning->gamma);
  uovo_json_number(json, "kappa2", conditioning->kappa2);
  uovo_json_number(json, "t_end", conditioning->t_end);
  uovo_json_string(json, "message", conditioning->message);
}

static void print_json(const Analysis *analysis)
{
  const UovoConditioning *continuous = analysis->results[0];
  g_autoptr(JsonBuilder) json = json_builder_new();
  uovo_json_object(json, NULL);
  describe(json, continuous);
  uovo_json_string(json, "verdict", uovo_verdict_name(uovo_conditioning_verdict(continuous)));
  g_autofree char *explanation = uovo_conditioning_explain(continuous);
  uovo_json_string(json, "explanation", explanation);
  uovo_json_array(json, "runs");
  for (size_t i = 0; i < analysis->scene->n_runs; i++) {
    UovoRepresentation match = uovo_conditioning_compare(continuous, analysis->results[i + 1]);
    uovo_json_object(json, NULL);
    uovo_json_string(json, "name", analysis->scene->runs[i].name);
    describe(json, analysis->results[i + 1]);
    uovo_json_truth(json, "well_represented", match != UOVO_REPRESENTATION_UNKNOWN,
                    match == UOVO_REPRESENTATION_GOOD);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  uovo_json_print(json);
}

static const char *row_name(const Analysis *analysis, size_t index)
{
  return index == 0 ? _("The problem") : analysis->scene->runs[index - 1].name;
}

static void print_table(const Analysis *analysis)
{
  bool boundary = analysis->scene->model->problem->kind == UOVO_PROBLEM_BOUNDARY;
  static const char *const headings[2][5] = {{"kappa", "gamma", "sigma", "sigma_osc"},
                                             {"kappa", "gamma1", "sigma", "kappa1", "kappa2"}};
  size_t n_figures = boundary ? 5 : 4;
  g_autoptr(GPtrArray) table = uovo_cells_new();
  uovo_cells_add(table, "%s", "");
  for (size_t k = 0; k < n_figures; k++)
    uovo_cells_add(table, "%s", headings[boundary][k]);
  uovo_cells_add(table, "%s", "");
  for (size_t i = 0; i <= analysis->scene->n_runs; i++) {
    const UovoConditioning *row = analysis->results[i];
    double figures[] = {row->kappa, row->gamma, row->sigma,
                        boundary ? row->kappa1 : row->sigma_oscillatory, row->kappa2};
    uovo_cells_add(table, "%s", row_name(analysis, i));
    for (size_t k = 0; k < n_figures; k++)
      uovo_cells_add_number(table, figures[k], 4);
    g_autofree char *match = uovo_conditioning_explain_run(analysis->results[0], row);
    uovo_cells_add(table, "%s", i > 0 ? match : "");
  }
  uovo_cells_print(table, n_figures + 2);

  g_autofree char *verdict = uovo_conditioning_explain(analysis->results[0]);
  printf("\n%s\n", verdict);
  for (size_t i = 0; i <= analysis->scene->n_runs; i++)
    if (analysis->results[i]->message)
      printf("%s: %s\n", row_name(analysis, i), analysis->results[i]->message);
}

static UovoExit run(GStrv arguments)
{
  gboolean json = FALSE;
  const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
                                  G_OPTION_ENTRY_NULL};
  g_auto(UovoInput) input = {0};
  if (!uovo_input_read(&input, &uovo_command_stiffness, arguments, entries))
    return UOVO_EXIT_BAD_INPUT;
  if (input.scene->model->problem->kind == UOVO_PROBLEM_RECURRENCE)
    return uovo_cli_refuse(_("Stiffness is measured for differential equations, not recurrences"));

  uovo_scene_complete(input.scene, NULL);
  Analysis analysis = {.work.perform = analyse_run, .scene = input.scene};
  analysis.results[0] = uovo_conditioning_continuous(input.scene->model,
                                                     &(UovoConditioningOptions){.effort = EFFORT});
  uovo_parallel_for(&analysis.work, input.scene->n_runs, NULL);
  if (json)
    print_json(&analysis);
  else
    print_table(&analysis);
  UovoExit status = uovo_input_report_failures(&input);
  if (isnan(analysis.results[0]->sigma))
    status = UOVO_EXIT_RUN_FAILED;
  for (size_t i = 0; i <= input.scene->n_runs; i++)
    uovo_conditioning_free(analysis.results[i]);
  return status;
}

const UovoCommand uovo_command_stiffness = {
    "stiffness", "FILE", N_("Measure a problem’s conditioning, and how each run represents it"),
    run};
