#include "config.h"

#include "cli/input.h"

#include "problem/examples.h"
#include "problem/lesson.h"
#include "problem/storage.h"

#include <gio/gunixinputstream.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

static UovoDocument *read_source(const char *source, GPtrArray *warnings, UovoDiagnostic **error)
{
  if (g_str_equal(source, "-")) {
    g_autoptr(GInputStream) stream = g_unix_input_stream_new(STDIN_FILENO, FALSE);
    return uovo_document_read_stream(stream, NULL, warnings, error);
  }
  bool exists = g_file_test(source, G_FILE_TEST_EXISTS);
  bool is_file = exists && !g_file_test(source, G_FILE_TEST_IS_DIR);
  UovoDocument *example = is_file ? NULL : uovo_example_open(source);
  if (example)
    return example;
  if (!exists) {
    g_auto(GStrv) names = uovo_example_names(UOVO_SHELF_EXAMPLES);
    const char *closest = uovo_closest_word(source, (const char *const *)names);
    if (closest)
      uovo_diagnostic_set(error, (UovoPlace){0},
                          _("There is no such file or example. Did you mean “%s”?"), closest);
    else
      uovo_diagnostic_set(error, (UovoPlace){0}, _("There is no such file or example"));
    return NULL;
  }
  g_autoptr(GFile) file = g_file_new_for_path(source);
  return uovo_document_load(file, warnings, error);
}

UovoDocument *uovo_input_read_document(const char *source)
{
  g_autoptr(GPtrArray) warnings = uovo_diagnostics_new();
  g_autoptr(UovoDiagnostic) error = NULL;
  UovoDocument *document = read_source(source, warnings, &error);
  if (!document)
    uovo_cli_report(error, source);
  for (guint i = 0; document && i < warnings->len; i++) {
    const UovoDiagnostic *warning = warnings->pdata[i];
    g_autoptr(UovoDiagnostic) marked =
        uovo_diagnostic_new(warning->place, _("warning: %s"), warning->message);
    uovo_cli_report(marked, source);
  }
  return document;
}

enum {
  MAX_RUN_KEYS = 24,
  NO_LESSON_STEP = G_MININT,
};

typedef struct {
  GStrv methods;
  char *values[MAX_RUN_KEYS]; /* of the other run keys, by their place in the table */
  GStrv assignments;
  char *until;
  int lesson_step;
} RunOptions;

static void run_options_clear(RunOptions *options)
{
  g_strfreev(options->methods);
  for (size_t i = 0; i < MAX_RUN_KEYS; i++)
    g_free(options->values[i]);
  g_strfreev(options->assignments);
  g_free(options->until);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RunOptions, run_options_clear)

static GOptionGroup *run_options_group(RunOptions *options)
{
  GOptionGroup *group =
      g_option_group_new("run", _("Run Options:"), _("Show the run options"), NULL, NULL);
  g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
  const UovoRunKey *key = NULL;
  for (size_t i = 0; (key = uovo_run_key_at(i)); i++) {
    g_assert(i < MAX_RUN_KEYS);
    GOptionEntry entries[] = {{key->name, 0, G_OPTION_FLAG_IN_MAIN, G_OPTION_ARG_FILENAME,
                               &options->values[i], key->help, key->placeholder},
                              G_OPTION_ENTRY_NULL};
    if (g_str_equal(key->name, "method")) {
      entries[0].arg = G_OPTION_ARG_FILENAME_ARRAY;
      entries[0].arg_data = &options->methods;
    }
    g_option_group_add_entries(group, entries);
  }
  const GOptionEntry entries[] = {
      {"set", 0, G_OPTION_FLAG_IN_MAIN, G_OPTION_ARG_FILENAME_ARRAY, &options->assignments,
       N_("Give a parameter another value"), N_("NAME=VALUE")},
      {"until", 0, G_OPTION_FLAG_IN_MAIN, G_OPTION_ARG_FILENAME, &options->until,
       N_("End the interval here"), "T"},
      {"lesson-step", 0, G_OPTION_FLAG_IN_MAIN, G_OPTION_ARG_INT, &options->lesson_step,
       N_("Go to this step of the document’s lesson"), "N"},
      G_OPTION_ENTRY_NULL};
  g_option_group_add_entries(group, entries);
  return group;
}

/* Drops the file's keys that would contradict an option. */
static void make_way(UovoGroup *run, const char *key, const char *value)
{
  bool sets_length = g_str_equal(key, "h") || g_str_equal(key, "steps");
  if (sets_length)
    uovo_group_set(run, "step", NULL);
  if (sets_length || (g_str_equal(key, "step") && g_ascii_strcasecmp(value, "fixed") != 0)) {
    uovo_group_set(run, "h", NULL);
    uovo_group_set(run, "steps", NULL);
  }
  if (g_str_equal(key, "tol")) {
    uovo_group_set(run, "rtol", NULL);
    uovo_group_set(run, "atol", NULL);
  }
}

static bool apply_run_options(UovoDocument *document, const RunOptions *options)
{
  if (options->methods)
    uovo_document_remove_all(document, UOVO_GROUP_RUN);
  for (size_t i = 0; options->methods && options->methods[i]; i++) {
    if (!uovo_command_check_text("method", options->methods[i]))
      return false;
    UovoGroup *run = uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, ""));
    uovo_group_set(run, "method", options->methods[i]);
  }
  if (uovo_document_count(document, UOVO_GROUP_RUN) == 0)
    uovo_document_add(document, uovo_group_new(UOVO_GROUP_RUN, ""));

  UovoGroup *run = NULL;
  for (size_t r = 0; (run = uovo_document_group(document, UOVO_GROUP_RUN, r)); r++) {
    for (size_t i = 0; uovo_run_key_at(i); i++) {
      if (!uovo_command_check_text(uovo_run_key_at(i)->name, options->values[i]))
        return false;
      if (options->values[i])
        make_way(run, uovo_run_key_at(i)->name, options->values[i]);
    }
    for (size_t i = 0; uovo_run_key_at(i); i++)
      if (options->values[i])
        uovo_group_set(run, uovo_run_key_at(i)->name, options->values[i]);
  }
  return true;
}

static void refuse_parameter(const UovoProblem *problem, const char *name)
{
  g_autofree const char **names = g_new0(const char *, problem->n_parameters + 1);
  for (size_t i = 0; i < problem->n_parameters; i++)
    names[i] = problem->parameters[i].name;
  const char *closest = uovo_closest_word(name, names);
  if (closest)
    uovo_cli_refuse(_("The problem has no parameter “%s”. Did you mean “%s”?"), name, closest);
  else
    uovo_cli_refuse(_("The problem has no parameter “%s”"), name);
}

static bool assign(const UovoProblem *problem, const char *assignment, double *values)
{
  g_auto(GStrv) sides = uovo_command_split("set", assignment);
  if (!sides)
    return false;
  int index = uovo_problem_find_parameter(problem, sides[0]);
  if (index < 0) {
    refuse_parameter(problem, sides[0]);
    return false;
  }
  g_autoptr(GError) error = NULL;
  if (!uovo_number_parse(sides[1], &values[index], &error)) {
    uovo_cli_refuse("--set %s: %s", assignment, error->message);
    return false;
  }
  return true;
}

static UovoModel *cut_interval(const UovoModel *model, const char *until)
{
  g_autoptr(GError) error = NULL;
  double end = 0;
  if (!uovo_command_check_text("until", until))
    return NULL;
  if (!uovo_model_number(model, until, &end, &error))
    uovo_cli_refuse("--until %s: %s", until, error->message);
  else if (model->problem->kind == UOVO_PROBLEM_BOUNDARY)
    uovo_cli_refuse(_("--until cannot move the end of a boundary value problem"));
  else if (end == model->t0 || !isfinite(end))
    uovo_cli_refuse(_("--until %s leaves no interval"), until);
  else if (model->problem->kind == UOVO_PROBLEM_RECURRENCE &&
           (end != floor(end) || end < model->t0))
    uovo_cli_refuse(_("For a recurrence, --until takes a whole number above the first index"));
  else
    return uovo_model_until(model, end);
  return NULL;
}

static UovoModel *make_model(const UovoInput *input, const RunOptions *options)
{
  g_autoptr(UovoDiagnostic) error = NULL;
  g_autoptr(UovoProblem) problem =
      uovo_problem_parse(uovo_document_mathematics(input->document), &error);
  if (!problem) {
    uovo_cli_report(error, input->source);
    return NULL;
  }
  g_autofree double *values = g_new0(double, problem->n_parameters + 1);
  for (size_t i = 0; i < problem->n_parameters; i++)
    values[i] = problem->parameters[i].value;
  for (size_t i = 0; options->assignments && options->assignments[i]; i++)
    if (!assign(problem, options->assignments[i], values))
      return NULL;

  g_autoptr(UovoModel) model = uovo_model_new(problem, values, &error);
  if (!model)
    uovo_cli_report(error, input->source);
  return model && options->until ? cut_interval(model, options->until) : g_steal_pointer(&model);
}

static bool go_to_step(UovoDocument *document, int number)
{
  if (number < 1 || (size_t)number > uovo_document_count(document, UOVO_GROUP_STEP)) {
    uovo_cli_refuse(_("The document has no lesson step %d"), number);
    return false;
  }
  uovo_lesson_apply(document, (size_t)number - 1);
  return true;
}

bool uovo_input_read(UovoInput *input, const UovoCommand *command, GStrv arguments,
                     const GOptionEntry *entries)
{
  g_auto(RunOptions) options = {.lesson_step = NO_LESSON_STEP};
  input->source = uovo_command_parse(command, arguments, entries, run_options_group(&options));
  input->document = input->source ? uovo_input_read_document(input->source) : NULL;
  if (!input->document ||
      (options.lesson_step != NO_LESSON_STEP &&
       !go_to_step(input->document, options.lesson_step)) ||
      !apply_run_options(input->document, &options))
    return false;
  g_autoptr(UovoModel) model = make_model(input, &options);
  if (!model)
    return false;
  g_autoptr(UovoDiagnostic) error = NULL;
  input->scene = uovo_scene_read(input->document, model, &error);
  if (!input->scene)
    uovo_cli_report(error, input->source);
  return input->scene != NULL;
}

void uovo_input_clear(UovoInput *input)
{
  g_free(input->source);
  uovo_document_free(input->document);
  g_clear_pointer(&input->scene, uovo_scene_unref);
}

UovoExit uovo_input_report_failures(const UovoInput *input)
{
  UovoExit status = UOVO_EXIT_OK;
  for (size_t i = 0; i < input->scene->n_runs; i++) {
    const UovoSceneRun *run = &input->scene->runs[i];
    if (run->run->status == UOVO_RUN_DONE)
      continue;
    fprintf(stderr, "%s: %s: %s\n", input->source, run->name, run->run->message);
    status = UOVO_EXIT_RUN_FAILED;
  }
  return status;
}
