#include "config.h"

#include "cli/input.h"
#include "views/table-csv.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>

/* The last point's time and one of its states; NaN for a run without points. */
static double end_time(const UovoRun *run)
{
  size_t length = uovo_trajectory_length(run->trajectory);
  return length > 0 ? uovo_trajectory_t(run->trajectory, length - 1) : (double)NAN;
}

static double end_state(const UovoRun *run, size_t state)
{
  size_t length = uovo_trajectory_length(run->trajectory);
  return length > 0 ? uovo_trajectory_y(run->trajectory, length - 1)[state] : (double)NAN;
}

static void describe_run(JsonBuilder *json, const UovoSceneRun *entry)
{
  const UovoRun *run = entry->run;
  const UovoProblem *problem = run->model->problem;
  g_autofree char *method = uovo_method_spec_to_text(&run->spec.method);
  uovo_json_object(json, NULL);
  uovo_json_string(json, "name", entry->name);
  uovo_json_string(json, "method", method);
  uovo_json_string(json, "step", run->spec.strategy ? run->spec.strategy->name : NULL);
  uovo_json_truth(json, "ok", true, run->status == UOVO_RUN_DONE);
  uovo_json_string(json, "message", run->message ? run->message : run->note);
  uovo_json_number(json, "t_end", end_time(run));
  uovo_json_object(json, "y_end");
  for (size_t i = 0; i < problem->n_states; i++)
    uovo_json_number(json, problem->states[i], end_state(run, i));
  json_builder_end_object(json);
  uovo_json_count(json, "steps", run->statistics.steps);
  uovo_json_count(json, "rejected", run->statistics.rejected);
  uovo_json_count(json, "f_evals", run->statistics.f_evals);
  uovo_json_count(json, "jacobians", run->statistics.jacobians);
  uovo_json_count(json, "factorisations", run->statistics.factorisations);
  uovo_json_number(json, "seconds", run->seconds);
  uovo_json_object(json, "drift");
  for (size_t i = 0; i < problem->n_invariants; i++)
    uovo_json_number(json, problem->invariants[i], run->drift[i]);
  json_builder_end_object(json);
  uovo_json_number(json, "error", run->error);
  json_builder_end_object(json);
}

static void print_json(const UovoScene *scene)
{
  g_autoptr(JsonBuilder) json = json_builder_new();
  uovo_json_object(json, NULL);
  uovo_json_array(json, "runs");
  for (size_t i = 0; i < scene->n_runs; i++)
    describe_run(json, &scene->runs[i]);
  json_builder_end_array(json);
  uovo_json_print(json);
}

static void print_statistics(const UovoScene *scene)
{
  const UovoProblem *problem = scene->model->problem;
  const char *headings[] = {_("run"),      _("method"),      _("step"),    _("steps"),
                            _("rejected"), _("evaluations"), _("seconds"), _("error")};
  g_autoptr(GPtrArray) table = uovo_cells_new();
  for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
    uovo_cells_add(table, "%s", headings[i]);
  for (size_t i = 0; i < problem->n_invariants; i++)
    /* Translators: a column's heading; %s is an invariant such as H. */
    uovo_cells_add(table, _("drift of %s"), problem->invariants[i]);

  for (size_t r = 0; r < scene->n_runs; r++) {
    const UovoRun *run = scene->runs[r].run;
    uovo_cells_add(table, "%s", scene->runs[r].name);
    g_ptr_array_add(table, uovo_method_spec_to_text(&run->spec.method));
    uovo_cells_add(table, "%s", run->spec.strategy ? run->spec.strategy->name : "-");
    uovo_cells_add(table, "%zu", run->statistics.steps);
    uovo_cells_add(table, "%zu", run->statistics.rejected);
    uovo_cells_add(table, "%zu", run->statistics.f_evals);
    uovo_cells_add(table, "%.3f", run->seconds);
    uovo_cells_add_number(table, run->error, 3);
    for (size_t i = 0; i < problem->n_invariants; i++)
      uovo_cells_add_number(table, run->drift[i], 3);
  }
  uovo_cells_print(table, G_N_ELEMENTS(headings) + problem->n_invariants);
}

static void print_end_points(const UovoScene *scene)
{
  const UovoProblem *problem = scene->model->problem;
  g_autoptr(GPtrArray) table = uovo_cells_new();
  uovo_cells_add(table, "%s", _("at the end"));
  for (size_t r = 0; r < scene->n_runs; r++)
    uovo_cells_add(table, "%s", scene->runs[r].name);
  uovo_cells_add(table, "%s", problem->variable);
  for (size_t r = 0; r < scene->n_runs; r++)
    uovo_cells_add_number(table, end_time(scene->runs[r].run), 12);
  for (size_t i = 0; i < problem->n_states; i++) {
    uovo_cells_add(table, "%s", problem->states[i]);
    for (size_t r = 0; r < scene->n_runs; r++)
      uovo_cells_add_number(table, end_state(scene->runs[r].run, i), 12);
  }
  uovo_cells_print(table, scene->n_runs + 1);
}

static void print_tables(const UovoScene *scene)
{
  print_statistics(scene);
  putchar('\n');
  print_end_points(scene);
  for (size_t r = 0; r < scene->n_runs; r++)
    if (scene->runs[r].run->note)
      printf("\n%s: %s\n", scene->runs[r].name, scene->runs[r].run->note);
}

static UovoExit run(GStrv arguments)
{
  gboolean json = FALSE;
  g_autofree char *csv = NULL;
  const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
                                  {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv,
                                   N_("Write the first run’s mesh points here"), N_("OUT")},
                                  G_OPTION_ENTRY_NULL};
  g_auto(UovoInput) input = {0};
  if (!uovo_input_read(&input, &uovo_command_solve, arguments, entries))
    return UOVO_EXIT_BAD_INPUT;
  if (input.scene->n_runs == 0)
    return uovo_cli_refuse(_("Every run of the document is hidden"));

  uovo_scene_complete(input.scene, &(UovoSolveOptions){.ends_only = !csv});
  g_autoptr(GFile) file = csv ? uovo_cli_output_file(csv) : NULL;
  g_autoptr(GError) error = NULL;
  if (csv)
    uovo_run_write_csv(input.scene->runs[0].run, file, NULL, &error);
  if (json)
    print_json(input.scene);
  else if (!csv || file)
    print_tables(input.scene);
  UovoExit status = uovo_input_report_failures(&input);
  return error ? uovo_cli_refuse("%s", error->message) : status;
}

const UovoCommand uovo_command_solve = {"solve", "FILE", N_("Solve a problem with each run"), run};
