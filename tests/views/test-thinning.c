/* Thinned runs against whole ones: the pictures, and the steps that zooming brings back. */
#include "plot/render.h"
#include "solve/replay.h"
#include "solve/trajectory-private.h"
#include "support/fixtures.h"
#include "support/scenes.h"

#include <math.h>

static const size_t budget = (size_t)8 << 20;

typedef struct {
  UovoObserver observer;
  UovoTrajectory *points;
  size_t most_bytes;
} Collector;

static void collect(UovoObserver *observer, double t, const double *y, const double *gamma,
                    size_t n_terms)
{
  Collector *collector = (Collector *)observer;
  uovo_trajectory_append(collector->points, t, y, gamma, n_terms);
  collector->most_bytes = MAX(collector->most_bytes, uovo_trajectory_bytes(collector->points));
}

/* Thins a finished run under a small budget, and returns its whole trajectory. */
static UovoTrajectory *thin(UovoRun *run)
{
  g_assert_false(uovo_trajectory_is_thinned(run->trajectory));
  Collector collector = {{.point = collect}, uovo_trajectory_new(run->model->n_states), 0};
  uovo_trajectory_allow_thinning(collector.points, run->model);
  uovo_trajectory_set_budget(collector.points, budget);
  g_assert_true(uovo_run_replay(run, &collector.observer, NULL));
  g_assert_true(uovo_trajectory_is_thinned(collector.points));
  g_assert_cmpuint(collector.most_bytes, <, budget + 1000);
  UovoTrajectory *whole = run->trajectory;
  run->trajectory = collector.points;
  return whole;
}

static cairo_surface_t *picture(UovoScene *scene, const char *view, const char *options)
{
  g_autoptr(UovoFigure) figure = fixture_figure(scene, view, options);
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, 640, 480, UOVO_THEME_LIGHT);
  return uovo_layout_render(layout, 1, NULL);
}

/* How far from white a pixel is, from 0 to 255. */
static int ink_at(cairo_surface_t *surface, int x, int y)
{
  const guchar *pixel = cairo_image_surface_get_data(surface) +
                        (ptrdiff_t)y * cairo_image_surface_get_stride(surface) + (ptrdiff_t)x * 4;
  return 255 - MIN(pixel[0], MIN(pixel[1], pixel[2]));
}

/* The pixels that are inked in @a, with no ink on or beside them in @b. */
static int count_strays(cairo_surface_t *a, cairo_surface_t *b)
{
  int strays = 0;
  for (int y = 1; y < 479; y++) {
    for (int x = 1; x < 639; x++) {
      int nearby = 0;
      for (int k = 0; k < 9; k++)
        nearby = MAX(nearby, ink_at(b, x + k % 3 - 1, y + k / 3 - 1));
      strays += ink_at(a, x, y) > 128 && nearby < 48;
    }
  }
  return strays;
}

typedef struct {
  const char *name;
  const char *document;
  const char *views[3];
} Case;

static const Case cases[] = {
    {"/thinning/orbit-and-drift",
     "H(q, p) = p^2/2 - cos(q)\nq(0) = 3\np(0) = 0\nt in [0, 3000]\n[run]\nmethod = rk4\nh = "
     "0.01\n",
     {"phase", "drift", "solution"}},
    {"/thinning/spike",
     "x' = y\ny' = -x + 4000*exp(-1e5*(t - 700)^2)*(t - 700)*300\nx(0) = 1\ny(0) = 0\nt in [0, "
     "1200]\n"
     "[run]\nmethod = rk4\nh = 0.004\n",
     {"solution", "phase"}},
    {"/thinning/long-steps",
     "x'' = -x\nx(0) = 1\nx'(0) = 0\nt in [0, 500000]\n[run]\nmethod = gauss(4)\nh = 2.5\n",
     {"phase"}},
    {"/thinning/chaos",
     "x' = 10*(y - x)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nx(0) = 1\ny(0) = 1\nz(0) = 20\n"
     "t in [0, 300]\n[run]\nmethod = rk4\nh = 0.001\n",
     {"phase", "solution"}},
};

static void test_pictures_agree(gconstpointer data)
{
  const Case *example = data;
  g_autoptr(UovoScene) scene = fixture_scene(example->document);
  cairo_surface_t *whole[G_N_ELEMENTS(example->views)] = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(whole) && example->views[i]; i++)
    whole[i] = picture(scene, example->views[i], NULL);

  uovo_trajectory_unref(thin(scene->runs[0].run));
  uovo_memo_unref(scene->memo);
  scene->memo = uovo_memo_new();
  for (size_t i = 0; i < G_N_ELEMENTS(whole) && example->views[i]; i++) {
    cairo_surface_t *thinned = picture(scene, example->views[i], NULL);
    g_test_message("%s", example->views[i]);
    g_assert_cmpint(count_strays(whole[i], thinned), <=, 5);
    g_assert_cmpint(count_strays(thinned, whole[i]), <=, 5);
    cairo_surface_destroy(thinned);
    cairo_surface_destroy(whole[i]);
  }
}

static void assert_detail_is_true(const char *keys)
{
  g_autoptr(UovoRun) run = fixture_solve(
      "x'' = -sin(x)\nx(0) = 2\nx'(0) = 0\nt in [0, 2000]\nperiod 8.3497529269184947", keys);
  g_autoptr(UovoTrajectory) whole = thin(run);
  g_autoptr(UovoTrajectory) detail = uovo_run_detail(run, 100, 103, NULL);
  g_assert_false(uovo_trajectory_is_thinned(detail));

  size_t first = uovo_trajectory_locate(whole, 100.0001);
  size_t offset = uovo_trajectory_locate(detail, 100.0001);
  for (size_t i = 0; uovo_trajectory_t(whole, first + i) < 103; i++) {
    g_assert_cmpfloat_with_epsilon(uovo_trajectory_t(detail, offset + i),
                                   uovo_trajectory_t(whole, first + i), 1e-11);
    g_assert_cmpfloat_with_epsilon(uovo_trajectory_y(detail, offset + i)[0],
                                   uovo_trajectory_y(whole, first + i)[0], 1e-11);
  }

  /* Whole periods keep their dense output. */
  double y[2];
  g_assert_true(uovo_trajectory_at(run->trajectory, 12 * run->model->period, y));
  g_assert_cmpfloat_with_epsilon(y[0], 2, 1e-6);

  Collector collector = {{.point = collect}, uovo_trajectory_new(2), 0};
  g_assert_true(uovo_run_replay(run, &collector.observer, NULL));
  g_assert_cmpuint(uovo_trajectory_length(collector.points), ==, uovo_trajectory_length(whole));
  uovo_trajectory_unref(collector.points);
}

static void test_zoom_brings_back_true_steps(void)
{
  assert_detail_is_true("method = rk4 | h = 0.01");
  assert_detail_is_true("method = dopri5 | tol = 1e-13");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_test_add_data_func(cases[i].name, &cases[i], test_pictures_agree);
  g_test_add_func("/thinning/zoom-brings-back-true-steps", test_zoom_brings_back_true_steps);
  return g_test_run();
}
