/* The size of an exported picture of a long run. */
#include "race.h"

#include "plot/export.h"
#include "support/scenes.h"

#include <stdio.h>

enum {
  TARGET_BYTES = 3000000
};

/* A chaotic orbit never retraces itself, so little of it can be left out. */
static const char lorenz[] = "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8*z/3\n"
                             "x(0) = 1\ny(0) = 1\nz(0) = 20\nt in [0, 2000]\n"
                             "[run RK4]\nmethod = rk4\nsteps = 1e6\n";

void bench_svg(void)
{
  static const char *const views[] = {"phase", "solution"};
  g_autoptr(UovoScene) scene = fixture_scene(lorenz);
  printf("\n| SVG of 1e6 steps of Lorenz's equations | MB | Target | |\n|---|--:|--:|---|\n");
  for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, views[i], NULL);
    UovoExport options = {.format = UOVO_FORMAT_SVG, .width = 800, .height = 600};
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = uovo_export_figure(figure, &options, NULL, &error);
    g_assert_no_error(error);
    size_t size = g_bytes_get_size(bytes);
    printf("| `%s`, 800×600 | %.2f | under 3 | %s |\n", views[i], 1e-6 * (double)size,
           size < TARGET_BYTES ? "met" : "**missed**");
  }
}
