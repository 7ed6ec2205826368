/* Uovo against its peers, as a Markdown table. Run it from the top folder; name rows to run only
 * those. */
#include "race.h"

#include <math.h>
#include <stdio.h>

static void bench_kepler_rows(void)
{
  g_auto(Course) course;
  course_init(&course, &bench_kepler);
  Racer racers[] = {
      {.run = run_rk8pd, .course = &course, .tolerance = 1e-15},
      {.run = run_uovo, .course = &course, .tolerance = 1e-14},
      {.run = run_uovo, .course = &course, .tolerance = 1e-10, .keys = "method = hbvm(12,3)"},
      {.run = run_uovo, .course = &course, .tolerance = 1e-14, .keeps_steps = true},
  };
  Sample medians[G_N_ELEMENTS(racers)];
  race(racers, G_N_ELEMENTS(racers), 3, medians);

  Sample peer = medians[0];
  Sample ours = medians[1];
  g_autofree char *work = g_strdup_printf("Kepler, `auto`, tol 1e-14 (drift %.1e)", ours.drift);
  report(work, ours, "rk8pd", peer, "3",
         peer.seconds >= 3 * ours.seconds && ours.error <= 5e-4 && ours.drift <= 2e-12);
  report("The same, keeping every step", medians[3], "rk8pd", peer, NULL, true);
  report("Kepler, the paper's HBVM(12,3)", medians[2], "rk8pd", peer, "0.5",
         medians[2].seconds <= 2 * peer.seconds && medians[2].error <= 6.85e-3);
}

static void race_at_error(const BenchProblem *problem, double error, double speed_up)
{
  g_auto(Course) course;
  course_init(&course, problem);
  bool stiff = problem->jacobian != NULL;
  Racer racers[] = {
      {.run = run_uovo, .course = &course},
      {.run = stiff ? run_cvode : run_rk8pd, .course = &course},
  };
  Sample medians[G_N_ELEMENTS(racers)];
  racer_tune(&racers[0], error);
  racer_tune(&racers[1], error);
  race(racers, G_N_ELEMENTS(racers), 0.5, medians);

  g_autofree char *work = g_strdup_printf("%s, to %.0e", problem->name, error);
  g_autofree char *target = g_strdup_printf("%g", speed_up);
  report(work, medians[0], stiff ? "CVODE" : "rk8pd", medians[1], target,
         medians[0].error <= error && medians[1].seconds >= speed_up * medians[0].seconds);
}

static void bench_smooth(void)
{
  race_at_error(&bench_henon_heiles, 1e-10, 1);
  race_at_error(&bench_double_pendulum, 1e-10, 1);
  race_at_error(&bench_pleiades, 1e-10, 1);
}

static void bench_stiff(void)
{
  race_at_error(&bench_hires, 1e-8, 1.5);
  race_at_error(&bench_rober, 1e-8, 1.5);
  race_at_error(&bench_vdpol, 1e-8, 1.5);
}

/* Here the peer is Uovo itself, with ten times the work. */
static void race_tenfold(const char *work, const char *text, const char *method, int steps)
{
  g_autofree char *few = g_strdup_printf("method = %s | steps = %d", method, steps);
  g_autofree char *many = g_strdup_printf("%s0", few);
  Racer racers[] = {{run_uovo, .text = text, .keys = few}, {run_uovo, .text = text, .keys = many}};
  Sample medians[G_N_ELEMENTS(racers)];
  race(racers, G_N_ELEMENTS(racers), 1, medians);
  report(work, medians[0], "ten times as many", medians[1], "12 at most",
         !isinf(medians[1].error) && medians[1].seconds <= 12 * medians[0].seconds);
}

static void bench_scaling(void)
{
  race_tenfold("Pendulum, 1e5 steps of Gauss(3)",
               "H(q, p) = p^2/2 - cos(q)\nq(0) = 2\np(0) = 0\nt in [0, 1000]", "gauss(3)", 100000);
  race_tenfold("Boundary layer, 5000 points of GAM(4)",
               "y'' = 1e4*y\ny(0) = 1\ny(1) = exp(-100)\nexact y = exp(-100t)", "gam(4)", 5000);
}

static const struct {
  const char *name;
  void (*run)(void);
} rows[] = {
    {"kepler", bench_kepler_rows},
    {"smooth", bench_smooth},
    {"stiff", bench_stiff},
    {"cash", bench_cash},
    {"xppaut", bench_xppaut},
    {"scaling", bench_scaling},
    {"svg", bench_svg},
    {"figure", bench_chart},
};

static bool is_row(const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
    if (g_str_equal(name, rows[i].name))
      return true;
  return false;
}

int main(int argc, char **argv)
{
  for (int i = 1; i < argc; i++)
    if (!is_row(argv[i])) {
      g_printerr("There is no row '%s'. The rows are:", argv[i]);
      for (size_t row = 0; row < G_N_ELEMENTS(rows); row++)
        g_printerr(" %s", rows[row].name);
      g_printerr("\n");
      return 2;
    }

  setvbuf(stdout, NULL, _IOLBF, 0);
  printf("| Work | Uovo, ms (reading) | Error | Peer | Peer, ms | Error | Ratio | Target | |\n"
         "|---|--:|--:|---|--:|--:|--:|--:|---|\n");
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
    if (argc == 1 || g_strv_contains((const char *const *)argv + 1, rows[i].name))
      rows[i].run();
  return 0;
}
