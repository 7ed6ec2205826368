/* The rows whose peers are other programs: SciPy's solve_bvp, and XPPAUT. */
#include "race.h"

#include "problem/xpp.h"
#include "support/fixtures.h"

#include <glib/gstdio.h>
#include <math.h>
#include <sys/resource.h>

/* From J. R. Cash's test set: eps y'' = f(x, y, v), where v is y'. */
static const struct {
  int number;
  int left; /* the interval ends at 1, and the exact solution gives the conditions */
  const char *f;
  const char *f_y;
  const char *f_v;
  const char *exact;
} cash[] = {
    {1, 0, "y", "1", "0", "(exp(-x/sqrt(eps))-exp((x-2)/sqrt(eps)))/(1-exp(-2/sqrt(eps)))"},
    {2, 0, "v", "0", "1", "(1-exp((x-1)/eps))/(1-exp(-1/eps))"},
    {3, -1, "y-(2+cos(pi*x))*(v+pi*sin(pi*x))-(1+eps*pi**2)*cos(pi*x)", "1", "-2-cos(pi*x)",
     "cos(pi*x)"},
    {4, -1, "(1+eps)*y-v", "1+eps", "-1", "exp(x-1)+exp(-(1+eps)*(1+x)/eps)"},
    {5, -1, "x*v+y-(1+eps*pi**2)*cos(pi*x)+pi*x*sin(pi*x)", "1", "x", "cos(pi*x)"},
    {6, -1, "-x*v-eps*pi**2*cos(pi*x)-pi*x*sin(pi*x)", "0", "-x",
     "cos(pi*x)+erf(x/sqrt(2*eps))/erf(1/sqrt(2*eps))"},
    {8, 0, "-v", "0", "-1", "(2-exp(-1/eps)-exp(-x/eps))/(1-exp(-1/eps))"},
    {14, -1, "y-(eps*pi**2+1)*cos(pi*x)", "1", "0",
     "cos(pi*x)+(exp((x-1)/sqrt(eps))+exp(-(x+1)/sqrt(eps)))/(1+exp(-2/sqrt(eps)))"},
    {21, 0, "y+y**2-exp(-2*x/sqrt(eps))", "1+2*y", "0", "exp(-x/sqrt(eps))"},
};

/* What the program prints, or NULL when it cannot be run. */
static char *spawn(const char *folder, const char *const *arguments)
{
  g_autofree char *output = NULL;
  int status = 0;
  if (g_spawn_sync(folder, (char **)arguments, NULL,
                   G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &output, NULL,
                   &status, NULL) &&
      g_spawn_check_wait_status(status, NULL))
    return g_steal_pointer(&output);
  g_printerr("%s did not run, so its row is left out\n", arguments[0]);
  return NULL;
}

void bench_cash(void)
{
  for (size_t i = 0; i < G_N_ELEMENTS(cash); i++) {
    g_autofree char *left = g_strdup_printf("%d", cash[i].left);
    g_autofree char *text = g_strdup_printf(
        "eps = 1e-6\ny' = v\neps*v' = %s\ng(x) = %s\ny(%s) = g(%s)\ny(1) = g(1)\nx in [%s, 1]\n"
        "exact y = g(x)",
        cash[i].f, cash[i].exact, left, left, left);
    Sample ours;
    race(&(Racer){run_uovo, .text = text, .keys = "tol = 1e-6"}, 1, 0.2, &ours);

    g_autofree char *error = g_strdup_printf("%g", ours.error);
    g_autofree char *output = spawn(
        NULL, (const char *const[]){"/usr/bin/python3", "tests/bench/solve-bvp.py", left, cash[i].f,
                                    cash[i].f_y, cash[i].f_v, cash[i].exact, error, NULL});
    if (!output)
      return;
    char *rest = NULL;
    Sample theirs = {.seconds = g_ascii_strtod(output, &rest)};
    theirs.error = g_ascii_strtod(rest, NULL);
    g_autofree char *work = g_strdup_printf("Cash %d, eps = 1e-6", cash[i].number);
    report(work, ours, "solve_bvp", theirs, "20",
           ours.error <= 1e-5 && (isinf(theirs.error) || theirs.seconds >= 20 * ours.seconds));
  }
}

/* The Morris-Lecar neuron, for half a million steps. Both keep only the first and last point. */
static const char neuron[] = "par i=100, phi=0.04\n"
                             "minf(v)=0.5*(1+tanh((v+1.2)/18))\n"
                             "winf(v)=0.5*(1+tanh((v-2)/30))\n"
                             "v'=(i-4.4*minf(v)*(v-120)-8*w*(v+84)-2*(v+60))/20\n"
                             "w'=phi*(winf(v)-w)*cosh((v-2)/60)\n"
                             "init v=-20, w=0.1\n"
                             "@ meth=rk4, dt=0.01, total=5000, nout=500000, bound=1000\n"
                             "done\n";

/* For these two racers, `error` holds the last value of v. */
static Sample run_imported(const Racer *racer G_GNUC_UNUSED)
{
  double start = thread_seconds();
  g_autoptr(UovoDocument) document = uovo_xpp_import(neuron, NULL, NULL);
  g_autoptr(UovoModel) model = fixture_model(uovo_document_mathematics(document));
  UovoRunSpec spec = fixture_spec(model, "method = rk4 | h = 0.01");
  double reading = thread_seconds() - start;
  g_autoptr(UovoRun) run = uovo_solve(model, &spec, &(UovoSolveOptions){.ends_only = true});
  return (Sample){thread_seconds() - start, reading, fixture_end(run)[0], 0};
}

static double children_seconds(void)
{
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (double)usage.ru_utime.tv_sec + 1e-6 * (double)usage.ru_utime.tv_usec;
}

/* The racer's `text` is a folder that holds the file. */
static Sample run_xppaut(const Racer *racer)
{
  double start = children_seconds();
  g_autofree char *log =
      spawn(racer->text, (const char *const[]){"xppaut", "neuron.ode", "-silent", NULL});
  Sample sample = {.seconds = children_seconds() - start, .error = NAN};

  g_autofree char *path = g_build_filename(racer->text, "output.dat", NULL);
  g_autofree char *table = NULL;
  if (log && g_file_get_contents(path, &table, NULL, NULL) && strrchr(g_strchomp(table), '\n')) {
    char *after_time = NULL;
    g_ascii_strtod(strrchr(table, '\n'), &after_time);
    sample.error = g_ascii_strtod(after_time, NULL);
  }
  g_remove(path);
  return sample;
}

void bench_xppaut(void)
{
  g_autofree char *folder = g_dir_make_tmp("uovo-bench-XXXXXX", NULL);
  g_autofree char *path = g_build_filename(folder, "neuron.ode", NULL);
  g_file_set_contents(path, neuron, -1, NULL);
  Racer racers[] = {{.run = run_imported}, {.run = run_xppaut, .text = folder}};
  if (!isnan(run_xppaut(&racers[1]).error)) {
    Sample medians[2];
    race(racers, 2, 1, medians);
    /* XPPAUT writes single precision. */
    bool agree = fabs(medians[0].error / medians[1].error - 1) < 1e-6;
    medians[0].error = medians[1].error = agree ? NAN : INFINITY;
    report("Morris–Lecar `.ode`, 5e5 steps of RK4", medians[0], "XPPAUT", medians[1], "1",
           agree && medians[1].seconds > medians[0].seconds);
  }
  g_remove(path);
  g_rmdir(folder);
}
