/* Time against measured error, for `auto` and for the peer of each problem. */
#include "race.h"

#include "plot/export.h"

#include <math.h>

static const char PATH[] = "docs/work-precision.png";

enum {
  LOOSEST_DIGITS = 5,
  TIGHTEST_DIGITS = 14,
};

static void add_plot(UovoFigure *figure, const BenchProblem *problem)
{
  g_auto(Course) course;
  course_init(&course, problem);
  bool stiff = problem->jacobian != NULL;
  UovoPlot *plot = uovo_figure_add_plot(
      figure, stiff ? "Relative error at the end" : "Error at the end", "Milliseconds");
  uovo_plot_set_title(plot, problem->name);
  plot->x.log = plot->y.log = true;
  UovoLayer *lines[] = {
      uovo_plot_add_line(plot, UOVO_RUN_INK(0), "Uovo"),
      uovo_plot_add_line(plot, UOVO_RUN_INK(stiff ? 2 : 1), stiff ? "CVODE" : "GSL rk8pd"),
  };

  for (int digits = LOOSEST_DIGITS; digits <= TIGHTEST_DIGITS; digits++) {
    double tolerance = pow(10, -digits);
    Racer racers[] = {
        {.run = run_uovo, .course = &course, .tolerance = tolerance},
        {.run = stiff ? run_cvode : run_rk8pd, .course = &course, .tolerance = tolerance},
    };
    Sample medians[G_N_ELEMENTS(racers)];
    race(racers, G_N_ELEMENTS(racers), 0.1, medians);
    for (size_t i = 0; i < G_N_ELEMENTS(racers); i++)
      if (isfinite(medians[i].error))
        uovo_layer_append(lines[i], medians[i].error, 1e3 * medians[i].seconds);
  }
}

void bench_chart(void)
{
  static const BenchProblem *const problems[] = {
      &bench_henon_heiles, &bench_double_pendulum, &bench_pleiades,
      &bench_hires,        &bench_rober,           &bench_vdpol,
  };
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  for (size_t i = 0; i < G_N_ELEMENTS(problems); i++)
    add_plot(figure, problems[i]);

  g_autoptr(GError) error = NULL;
  UovoExport options = {.format = UOVO_FORMAT_PNG, .width = 1080, .height = 640, .scale = 1.5};
  g_autoptr(GBytes) bytes = uovo_export_figure(figure, &options, NULL, &error);
  if (!bytes || !g_file_set_contents(PATH, g_bytes_get_data(bytes, NULL),
                                     (gssize)g_bytes_get_size(bytes), &error))
    g_printerr("%s\n", error->message);
}
