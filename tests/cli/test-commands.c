/* The command line as a script sees it: these spellings are promised to stay. */
#include "support/scratch.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

static const char oscillator[] = "w = 1\nH(q, p) = (p^2 + w^2*q^2)/2\nq(0) = 1\np(0) = 0\n"
                                 "exact q = cos(w*t)\nt in [0, 1]\n"
                                 "[run Fine]\nmethod = gauss(3)\nstep = adaptive\ntol = 1e-10\n";

typedef struct {
  int status;
  char *out;
  char *err;
  JsonNode *json; /* NULL when the output is something else */
} Outcome;

static void outcome_clear(Outcome *outcome)
{
  g_free(outcome->out);
  g_free(outcome->err);
  g_clear_pointer(&outcome->json, json_node_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

/* Runs in an empty folder of the test's own, with @input on standard input. */
static Outcome cli(const char *arguments, const char *input)
{
  g_autofree char *program = g_shell_quote(g_getenv("UOVO_CLI"));
  g_autofree char *line = g_strjoin(" ", program, arguments, NULL);
  g_auto(GStrv) words = NULL;
  g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
  g_autofree char *input_path = g_build_filename(fixture_folder(), "input", NULL);
  g_assert_true(g_file_set_contents(input_path, input, -1, NULL));

  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_cwd(launcher, fixture_folder());
  g_subprocess_launcher_set_stdin_file_path(launcher, input_path);
  g_subprocess_launcher_unsetenv(launcher, "DISPLAY");
  g_autoptr(GSubprocess) process =
      g_subprocess_launcher_spawnv(launcher, (const char *const *)words, NULL);
  Outcome outcome = {0};
  g_assert_true(
      g_subprocess_communicate_utf8(process, NULL, NULL, &outcome.out, &outcome.err, NULL));
  g_test_message("%s: %s", arguments, outcome.err);
  g_assert_true(g_subprocess_get_if_exited(process));
  outcome.status = g_subprocess_get_exit_status(process);
  outcome.json = outcome.out[0] == '{' ? json_from_string(outcome.out, NULL) : NULL;
  return outcome;
}

/* The value at a path such as "runs.0.y_end.q". */
static JsonNode *at(const Outcome *outcome, const char *path)
{
  JsonNode *node = outcome->json;
  g_auto(GStrv) steps = g_strsplit(path, ".", -1);
  for (size_t i = 0; node && steps[i]; i++)
    node = JSON_NODE_HOLDS_ARRAY(node)
               ? json_array_get_element(json_node_get_array(node), (guint)(steps[i][0] - '0'))
               : json_object_get_member(json_node_get_object(node), steps[i]);
  if (!node)
    g_error("no %s in %s", path, outcome->out);
  return node;
}

static double number(const Outcome *outcome, const char *path)
{
  return json_node_get_double(at(outcome, path));
}

static char *written(const char *name)
{
  g_autofree char *path = g_build_filename(fixture_folder(), name, NULL);
  char *contents = NULL;
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  return contents;
}

static void test_solve_json(void)
{
  g_auto(Outcome) run = cli("solve - --json --set w=2 --until pi/4", oscillator);
  g_assert_cmpint(run.status, ==, 0);
  g_assert_cmpstr(json_node_get_string(at(&run, "runs.0.name")), ==, "Fine");
  g_assert_cmpstr(json_node_get_string(at(&run, "runs.0.method")), ==, "gauss(3)");
  g_assert_cmpstr(json_node_get_string(at(&run, "runs.0.step")), ==, "adaptive");
  g_assert_true(json_node_get_boolean(at(&run, "runs.0.ok")));
  g_assert_true(JSON_NODE_HOLDS_NULL(at(&run, "runs.0.message")));
  g_assert_cmpfloat(number(&run, "runs.0.t_end"), ==, G_PI / 4);
  g_assert_cmpfloat_with_epsilon(number(&run, "runs.0.y_end.p"), -2, 1e-8);
  g_assert_cmpfloat(number(&run, "runs.0.drift.H"), <, 1e-14);
  g_assert_cmpfloat(number(&run, "runs.0.error"), <, 1e-8);
  g_assert_cmpfloat(number(&run, "runs.0.f_evals"), >, number(&run, "runs.0.steps"));
  g_assert_cmpuint(json_node_get_value_type(at(&run, "runs.0.rejected")), ==, G_TYPE_INT64);
  g_assert_cmpfloat(number(&run, "runs.0.seconds"), >, 0);
}

static void test_run_options(void)
{
  g_auto(Outcome) fixed = cli("solve - --json --h 0.25", oscillator);
  g_assert_cmpstr(json_node_get_string(at(&fixed, "runs.0.step")), ==, "fixed");
  g_assert_cmpfloat(number(&fixed, "runs.0.steps"), ==, 4);

  g_auto(Outcome) two =
      cli("solve - --json --method euler --method 'GAUSS(3)' --steps 1", oscillator);
  g_assert_cmpuint(json_array_get_length(json_node_get_array(at(&two, "runs"))), ==, 2);
  g_assert_cmpfloat(number(&two, "runs.0.y_end.p"), ==, -1);
  g_assert_cmpfloat_with_epsilon(number(&two, "runs.1.y_end.q"), 8183.0 / 15145, 1e-15);
}

static void test_large_and_unknown_numbers(void)
{
  g_auto(Outcome) run = cli("solve - --json --method euler --steps 1", "y' = 0\ny(0) = 1e22");
  g_assert_cmpfloat(number(&run, "runs.0.y_end.y"), ==, 1e22);
  g_assert_true(JSON_NODE_HOLDS_NULL(at(&run, "runs.0.error")));
}

static void test_csv(void)
{
  g_auto(Outcome) run = cli("solve - --method euler --h 0.5 --csv out.csv", oscillator);
  g_assert_cmpint(run.status, ==, 0);
  g_autofree char *csv = written("out.csv");
  g_assert_cmpstr(csv, ==, "t,q,p,H\n0,1,0,0.5\n0.5,1,-0.5,0.625\n1,0.75,-1,0.78125\n");
  g_auto(Outcome) piped = cli("solve - --method euler --h 0.5 --csv -", oscillator);
  g_assert_cmpstr(piped.out, ==, csv);
}

static void test_failed_run(void)
{
  g_auto(Outcome) run = cli("solve - --json", "y' = y^2\ny(0) = 1\nt in [0, 2]");
  g_assert_cmpint(run.status, ==, 1);
  g_assert_false(json_node_get_boolean(at(&run, "runs.0.ok")));
  g_assert_cmpfloat_with_epsilon(number(&run, "runs.0.t_end"), 1, 1e-3);
  g_assert_nonnull(strstr(run.err, json_node_get_string(at(&run, "runs.0.message"))));
}

static void test_bad_input(void)
{
  static const struct {
    const char *arguments;
    const char *input;
    const char *words;
  } cases[] = {
      {"solve input", "x(0) = 1\nx' = a*x\n", "input:2:6: "},
      {"solve -", "y' = y\ny(0) = 1\n[run]\nmethod = gaus(2)\n", "-:4:10: "},
      {"solve keplre", "", "“kepler”"},
      {"solve - --set W=2", oscillator, "“w”"},
      {"solve - --set w", oscillator, "NAME=VALUE"},
      {"solve - --until 0", oscillator, "no interval"},
      {"solve - --lesson-step 0", oscillator, "no lesson step 0"},
      {"solve - --frobnicate", oscillator, "--frobnicate"},
      {"solve - --csv no/such/folder.csv", oscillator, "folder.csv"},
      {"solve", "", "Usage"},
      {"slove -", "", "“solve”"},
      {"plot - --view phaze -o a.png", oscillator, "“phase”"},
      {"plot - --view phase --option equl=true -o a.png", oscillator, "“equal”"},
      {"plot - --view phase --option equal=perhaps -o a.png", oscillator, "true, false"},
      {"plot - --view phase -o a.gif", oscillator, "svg"},
      {"plot - --view phase -o a.png --size 99999x99999", oscillator, "16384"},
      {"method 'hbvm(2,3)'", "", "uovo-cli: "},
      {"convert - -o a.ode", oscillator, ".uovo"},
      {"list colours", "", "methods"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(Outcome) run = cli(cases[i].arguments, cases[i].input);
    g_assert_cmpint(run.status, ==, 2);
    g_assert_nonnull(strstr(run.err, cases[i].words));
  }
}

static void test_full_output(void)
{
  static const char *const methods[] = {"euler", "gauss(20)"}; /* within a buffer, and past it */
  for (size_t i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_subprocess_launcher_set_stdout_file_path(launcher, "/dev/full");
    g_autoptr(GSubprocess) process = g_subprocess_launcher_spawn(
        launcher, NULL, g_getenv("UOVO_CLI"), "method", methods[i], NULL);
    g_assert_true(g_subprocess_wait(process, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_exit_status(process), ==, 2);
  }
}

static void test_plot(void)
{
  static const char *const formats[][2] = {{"png", "\x89PNG"}, {"svg", "<?xml"}, {"pdf", "%PDF"}};
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_autofree char *name = g_strconcat("figure.", formats[i][0], NULL);
    g_autofree char *arguments = g_strconcat("plot - --view phase --size 400x300 -o ", name, NULL);
    g_auto(Outcome) run = cli(arguments, oscillator);
    g_assert_cmpint(run.status, ==, 0);
    g_autofree char *contents = written(name);
    g_assert_true(g_str_has_prefix(contents, formats[i][1]));
  }
  g_autofree char *png = written("figure.png");
  g_assert_cmpmem(png + 16, 8, "\0\0\x01\x90\0\0\x01\x2c", 8); /* the width and the height */
}

static void test_stiffness(void)
{
  g_auto(Outcome) run = cli("stiffness - --json --method implicit-euler --steps 20",
                            "y' = -1e4*y\ny(0) = 1\nt in [0, 1]");
  g_assert_cmpint(run.status, ==, 0);
  g_assert_cmpfloat_with_epsilon(number(&run, "kappa"), 1, 1e-3);
  g_assert_cmpfloat_with_epsilon(number(&run, "gamma"), 1e-4, 2e-6);
  g_assert_cmpfloat_with_epsilon(number(&run, "sigma"), 1e4, 200);
  g_assert_cmpstr(json_node_get_string(at(&run, "verdict")), ==, "stiff");
  g_assert_cmpfloat_with_epsilon(number(&run, "runs.0.gamma"), 0.0501, 1e-3);
  g_assert_false(json_node_get_boolean(at(&run, "runs.0.well_represented")));
}

static void test_method(void)
{
  g_auto(Outcome) tom = cli("method 'tom(3)' --json", "");
  g_assert_cmpstr(json_node_get_string(at(&tom, "name")), ==, "tom(3)");
  g_assert_cmpfloat(number(&tom, "order"), ==, 6);
  g_assert_true(json_node_get_boolean(at(&tom, "a_stable")));
  g_assert_true(json_node_get_boolean(at(&tom, "symmetric")));
  g_assert_cmpstr(json_node_get_string(at(&tom, "alpha_text.0")), ==, "-11/60");

  g_auto(Outcome) gauss = cli("method 'gauss(2)' --json", "");
  g_assert_true(json_node_get_boolean(at(&gauss, "symplectic")));
  g_assert_cmpfloat_with_epsilon(number(&gauss, "a.0.1"), 0.25 - sqrt(3) / 6, 1e-15);
}

static void test_convert(void)
{
  g_auto(Outcome) copy = cli("convert kepler -o copy.uovo", "");
  g_assert_cmpint(copy.status, ==, 0);
  g_autofree char *kepler = written("copy.uovo");
  g_assert_nonnull(strstr(kepler, "H(q1, q2, p1, p2) ="));
  g_autofree char *ode = g_build_filename(fixture_folder(), "decay.ode", NULL);
  g_assert_true(
      g_file_set_contents(ode, "x'=-a*x\npar a=2\ninit x=1\n@ total=1,dt=.01\ndone\n", -1, NULL));
  g_auto(Outcome) converted = cli("convert decay.ode -o decay.uovo", "");
  g_assert_cmpint(converted.status, ==, 0);
  g_auto(Outcome) run = cli("solve decay.uovo --json", "");
  g_assert_cmpfloat(number(&run, "runs.0.steps"), ==, 100);
  g_assert_cmpfloat_with_epsilon(number(&run, "runs.0.y_end.x"), exp(-2), 1e-8);
}

static void test_list(void)
{
  static const char *const lists[][2] = {{"list methods", "hbvm(k,s)"},
                                         {"list steps", "hybrid"},
                                         {"list views", "inside-step"},
                                         {"list examples", "kepler"}};
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
    g_auto(Outcome) run = cli(lists[i][0], "");
    g_assert_cmpint(run.status, ==, 0);
    g_assert_nonnull(strstr(run.out, lists[i][1]));
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/cli/solve-json", test_solve_json);
  g_test_add_func("/cli/run-options", test_run_options);
  g_test_add_func("/cli/large-and-unknown-numbers", test_large_and_unknown_numbers);
  g_test_add_func("/cli/csv", test_csv);
  g_test_add_func("/cli/failed-run", test_failed_run);
  g_test_add_func("/cli/bad-input", test_bad_input);
  g_test_add_func("/cli/full-output", test_full_output);
  g_test_add_func("/cli/plot", test_plot);
  g_test_add_func("/cli/method", test_method);
  g_test_add_func("/cli/stiffness", test_stiffness);
  g_test_add_func("/cli/list", test_list);
  g_test_add_func("/cli/convert", test_convert);
  return g_test_run();
}
