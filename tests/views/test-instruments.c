#include "config.h"

#include "support/figures.h"
#include "support/groups.h"
#include "support/scenes.h"

#include <math.h>
#include <string.h>

#define PENDULUM "H(q, p) = p^2/2 - cos(q)\nq(0) = 2\np(0) = 0\n"
#define QUARTIC "H(q, p) = p^2/2 + q^4/4\nq(0) = 1\np(0) = 1\n"

static double slope_of(const UovoFigure *figure, size_t plot, const char *method)
{
  const char *slope = strstr(figure_layer(figure, plot, UOVO_LAYER_LINE, method)->label, "slope ");
  g_assert_nonnull(slope);
  return g_ascii_strtod(slope + strlen("slope "), NULL);
}

static void test_slopes_are_the_orders(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene(PENDULUM "[run]\nmethod = euler\nh = 0.1\n[run]\nmethod = verlet\nh = 0.1\n"
                             "[run]\nmethod = gam(4)\nh = 0.1\n[run]\nmethod = gauss(3)\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "order", NULL);
  for (size_t plot = 0; plot < 2; plot++) {
    g_assert_cmpfloat_with_epsilon(slope_of(figure, plot, "Euler"), 1, 0.15);
    g_assert_cmpfloat_with_epsilon(slope_of(figure, plot, "Verlet"), 2, 0.15);
    g_assert_cmpfloat_with_epsilon(slope_of(figure, plot, "Gauss"), 6, 0.15);
  }
  g_assert_cmpfloat(slope_of(figure, 0, "GAM"), >, 4.7);
  g_assert_cmpfloat(layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Gauss")).y, <, 1e-12);
}

static void test_order_of_a_boundary_value_problem(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y'' = -exp(y)\ny(0) = 0\ny(1) = 0\n[run]\nmethod = etr(3)\nsteps = 20\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "order", NULL);
  g_assert_cmpfloat_with_epsilon(slope_of(figure, 0, "ETR"), 4, 0.2);
}

/* HBVM(k,s) conserves a polynomial of degree 2k/s. */
static void test_energy_is_exact_from_enough_nodes(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(QUARTIC "[run]\nmethod = hbvm(4,2)\nh = 0.5\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "order", NULL);
  assert_figure_says(figure, "HBVM(4,2): round-off");
  const UovoLayer *line = figure_layer(figure, 2, UOVO_LAYER_LINE, "HBVM($k$,2)");
  g_assert_cmpuint(uovo_layer_length(line), >=, 3);
  for (size_t i = 0; i < uovo_layer_length(line); i++)
    g_assert_true((uovo_layer_points(line)[i].y < 1e-14) == (uovo_layer_points(line)[i].x >= 4));
}

/* With n evaluations, Euler's method gives (1 + 1/n)^n for e. */
static void test_work_of_euler(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(
      "y' = y\ny(0) = 1\nt in [0, 1]\n[run]\nmethod = euler\nh = 0.1\n[run]\nmethod = dopri5\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "work-precision", NULL);
  UovoPoint end = layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Euler"));
  g_assert_cmpfloat_with_epsilon(end.y / (G_E - pow(1 + 1 / end.x, end.x)), 1, 2e-3);
  g_assert_cmpfloat(layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, "Dormand")).y, <, 1e-12);
}

static double last_area(const UovoFigure *figure, const char *label)
{
  return layer_end(figure_layer(figure, 1, UOVO_LAYER_LINE, label)).y;
}

/* Euler's map has the determinant 1 + h^2 - c h, and the flow exp(-c t). */
static void test_areas_of_a_linear_flow(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x'' = -x - 0.3*x'\nx(0) = 1\nx'(0) = 0\n[run]\nmethod = euler\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "area", "until = 4");
  g_assert_cmpfloat_with_epsilon(last_area(figure, "Euler"), pow(0.98, 40), 1e-9);
  g_assert_cmpfloat_with_epsilon(last_area(figure, "Exact"), exp(-1.2), 1e-7);
}

static void test_keeping_energy_is_not_keeping_area(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(
      QUARTIC "[run]\nmethod = midpoint\nh = 0.5\n[run]\nmethod = hbvm(2,1)\nh = 0.5\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "area", "until = 3");
  g_assert_cmpfloat_with_epsilon(last_area(figure, "Midpoint"), 1, 1e-9);
  g_assert_cmpfloat(fabs(last_area(figure, "HBVM") - 1), >, 1e-3);
}

static void test_blob_suits_a_sensitive_orbit(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("H(x, y, u, v) = (u^2 + v^2)/2 - 1/sqrt(x^2 + y^2)\n"
                                             "x(0) = 0.02\ny(0) = 0\nu(0) = 0\nv(0) = sqrt(99)\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "area", NULL);
  UovoPoint end = layer_end(figure_layer(figure, 1, UOVO_LAYER_LINE, "Exact"));
  g_assert_cmpfloat(end.x, >, 2);
  const UovoLayer *areas = figure_layer(figure, 1, UOVO_LAYER_LINE, "Automatic");
  for (size_t i = 0; i < uovo_layer_length(areas); i++)
    g_assert_cmpfloat_with_epsilon(uovo_layer_points(areas)[i].y, 1, 1e-5);
  g_assert_cmpfloat_with_epsilon(end.y, 1, 1e-5);
}

static void test_energy_leaves_and_comes_back_inside_a_step(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene(QUARTIC "t in [0, 50]\n[run]\nmethod = hbvm(4,2)\nh = 0.5\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "inside-step", "step = 21");
  const UovoLayer *energy = figure_layer(figure, 2, UOVO_LAYER_LINE, "Polynomial");
  double farthest = 0;
  for (size_t i = 0; i < uovo_layer_length(energy); i++)
    farthest = fmax(farthest, fabs(uovo_layer_points(energy)[i].y));
  g_assert_cmpfloat(farthest, >, 1e-4);
  g_assert_cmpfloat_with_epsilon(layer_end(energy).x, 10.5, 1e-14);
  g_assert_cmpfloat_with_epsilon(layer_end(energy).y, 0, 1e-14);

  /* The last of the four Gauss-Legendre nodes on [-1, 1] is sqrt(3/7 + 2/7 sqrt(6/5)). */
  const UovoLayer *nodes = figure_layer(figure, 1, UOVO_LAYER_MARKERS, "4 nodes");
  g_assert_cmpfloat_with_epsilon(layer_end(nodes).x, 10.25 + sqrt((3 + 2 * sqrt(1.2)) / 7) / 4,
                                 1e-13);
  g_assert_cmpuint(uovo_layer_length(figure_layer(figure, 3, UOVO_LAYER_MARKERS, "In the")), ==, 2);

  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, "step = 21");
  UovoGesture click = {.kind = UOVO_GESTURE_CLICK, .x = 12.2};
  g_assert_true(uovo_view_find("inside-step", NULL)->react(scene, &click, NULL, pane));
  g_assert_cmpstr(uovo_group_get(pane, "step"), ==, "25");
}

/* On [0, 1], t^2 = 1/3 + P1/(2 sqrt(3)) + P2/(6 sqrt(5)). */
static void test_legendre_coefficients(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = t^2\ny(0) = 0\n[run]\nmethod = hbvm(3,2)\nh = 1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "inside-step", NULL);
  g_assert_cmpfloat_with_epsilon(layer_end(figure_layer(figure, 3, UOVO_LAYER_MARKERS, "In the")).y,
                                 1 / sqrt(12), 1e-14);
  g_assert_cmpfloat_with_epsilon(
      uovo_layer_points(figure_layer(figure, 3, UOVO_LAYER_MARKERS, "Left out"))->y, 1 / sqrt(180),
      1e-14);
}

/* The steady response is x = sin(2 t)/2, so every flash finds x = 0 and x' = 1. */
static void test_forcing_gives_a_stroboscopic_section(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x'' + x' + 4*x = cos(2*t)\nx(0) = 1\nx'(0) = 0\nt in [0, 64]\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "poincare", NULL);
  const UovoLayer *points = figure_layer(figure, 0, UOVO_LAYER_MARKERS, NULL);
  g_assert_cmpuint(uovo_layer_length(points), ==, 20);
  g_assert_cmpfloat(hypot(layer_end(points).x, layer_end(points).y - 1), <, 1e-4);
}

static void cancel_at_first_picture(const UovoViewRequest *request, UovoFigure *figure)
{
  g_assert_nonnull(uovo_figure_plot(figure, 0));
  uovo_figure_unref(figure);
  g_cancellable_cancel(request->cancellable);
}

static void test_sweeps_draw_as_they_go_and_forget_when_cancelled(void)
{
  static const char *const views[] = {"order", "work-precision"};
  g_autoptr(UovoScene) scene = fixture_scene(PENDULUM "[run]\nmethod = verlet\nh = 0.1\n");
  for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    UovoViewRequest request = {uovo_view_find(views[i], NULL), scene, NULL, 800, 600, cancellable,
                               cancel_at_first_picture};
    g_assert_null(uovo_view_build(&request, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_autoptr(UovoFigure) whole = fixture_figure(scene, views[i], NULL);
    g_assert_cmpfloat(layer_end(figure_layer(whole, 0, UOVO_LAYER_LINE, "Verlet")).y, <, 1e-4);
  }
}

/* A section that has ended at its limit has a note. */
static void cancel_at_first_points(const UovoViewRequest *request, UovoFigure *figure)
{
  g_assert_cmpuint(figure->notes->len, ==, 0);
  cancel_at_first_picture(request, figure);
}

static void test_long_section_draws_as_it_goes(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(PENDULUM "[run]\nmethod = gauss(24)\nh = 0.01\n");
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, "until = 1e9");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  UovoViewRequest request = {
      uovo_view_find("poincare", NULL), scene, pane, 800, 600, cancellable, cancel_at_first_points};
  g_assert_null(uovo_view_build(&request, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void test_blob_says_where_its_steps_ran_out(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(PENDULUM "[run]\nmethod = euler\nh = 1e-4\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "area", "until = 6 | exact = false");
  g_assert_cmpfloat(layer_end(figure_layer(figure, 1, UOVO_LAYER_LINE, "Euler")).x, <=, 0.6);
  assert_figure_says(figure, "could not be followed past t = 0.59");
}

static void test_order_needs_an_exact_solution_that_holds(void)
{
  g_autoptr(UovoScene) undefined = fixture_scene(
      "y' = -y\ny(0) = 1\nt in [0, 2]\nexact y = log(-1 - t)\n[run]\nmethod = rk4\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(undefined, "order", NULL);
  g_assert_cmpfloat_with_epsilon(slope_of(figure, 0, "RK4"), 4, 0.15);

  g_autoptr(UovoScene) pole = fixture_scene(
      "y' = y^2\ny(0) = 1\nt in [0, 2]\nexact y = 1/(1 - t)\n[run]\nmethod = euler\nh = 0.1\n");
  g_autofree char *message = fixture_refusal(pole, "order", "until = 1.5");
  g_assert_nonnull(strstr(message, "no true solution"));
}

/* The end formulas of TOM(5) take ten points. */
static void test_order_starts_where_the_formulas_fit(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("y' = -y\ny(0) = 1\nt in [0, 9]\n[run]\nmethod = tom(5)\nh = 0.1\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "order", NULL);
  const UovoPoint *points = uovo_layer_points(figure_layer(figure, 0, UOVO_LAYER_LINE, "TOM"));
  g_assert_cmpfloat(points[0].x, <=, 1);
}

/* With c = 0 the energy 3/2 allows |b| up to sqrt(3/2). With c = 0.1, b grows like exp(t/20). */
static void test_only_a_kept_energy_bounds_a_section(void)
{
  for (int pumped = 0; pumped < 2; pumped++) {
    g_autofree char *text =
        g_strdup_printf("a'' = -a\nb'' = -2*b + %d*b'/10\nH = (a'^2 + b'^2 + a^2)/2 + b^2\n"
                        "a(0) = 0\na'(0) = 1\nb(0) = 1\nb'(0) = 0\nt in [0, 100]\n",
                        pumped);
    g_autoptr(UovoScene) scene = fixture_scene(text);
    g_autoptr(UovoFigure) figure = fixture_figure(scene, "poincare", NULL);
    UovoFrame frame = figure_frame(figure);
    g_assert_cmpint(
        !uovo_plot_find_layer(uovo_figure_plot(figure, 0), "Out of reach at this energy"), ==,
        pumped);
    if (pumped)
      g_assert_cmpfloat(frame.x.range[1] - frame.x.range[0], >, 50);
    else
      g_assert_cmpfloat_with_epsilon(frame.x.range[1], sqrt(1.5), 0.15);
  }
}

/* The start (0, 0.5, 0.5, 0.5) has the energy 1/2, and the problem has 1. To reach that, the state
 * that is not on an axis moves: so the orbit's b'^2 + 2 b^2 is 3/4 with b' up, and 7/4 with a'. */
static void test_section_lifts_anew_for_other_axes(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("a'' = -a\nb'' = -2*b\nH = (a'^2 + b'^2 + a^2)/2 + b^2\n"
                    "a(0) = 0\na'(0) = sqrt(2)\nb(0) = 0\nb'(0) = 0\nt in [0, 50]\n"
                    "[orbit 1]\nstart = 0, 0.5, 0.5, 0.5\n");
  g_autoptr(UovoFigure) first =
      fixture_figure(scene, "poincare", "section = a = 0 | x = b | y = b'");
  g_autoptr(UovoFigure) second =
      fixture_figure(scene, "poincare", "section = a = 0 | x = b | y = a'");
  UovoPoint before = layer_end(uovo_plot_layer(uovo_figure_plot(first, 0), 1));
  UovoPoint after = layer_end(uovo_plot_layer(uovo_figure_plot(second, 0), 1));
  g_assert_cmpfloat_with_epsilon(before.y * before.y + 2 * before.x * before.x, 0.75, 1e-6);
  g_assert_cmpfloat_with_epsilon(2 - after.y * after.y, 1.75, 1e-6);
}

static void test_missing_run_is_named(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(QUARTIC "[run Mine]\nmethod = gauss(2)\nh = 0.5\n");
  g_autoptr(UovoFigure) named = fixture_figure(scene, "inside-step", "run = Mine");
  g_autoptr(UovoFigure) misnamed = fixture_figure(scene, "inside-step", "run = Yours");
  assert_figure_says(misnamed, "No visible run is named “Yours”");
  g_assert_cmpuint(misnamed->notes->len, ==, named->notes->len + 1);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/instruments/slopes-are-the-orders", test_slopes_are_the_orders);
  g_test_add_func("/instruments/order-of-a-boundary-value-problem",
                  test_order_of_a_boundary_value_problem);
  g_test_add_func("/instruments/energy-is-exact-from-enough-nodes",
                  test_energy_is_exact_from_enough_nodes);
  g_test_add_func("/instruments/work-of-euler", test_work_of_euler);
  g_test_add_func("/instruments/areas-of-a-linear-flow", test_areas_of_a_linear_flow);
  g_test_add_func("/instruments/keeping-energy-is-not-keeping-area",
                  test_keeping_energy_is_not_keeping_area);
  g_test_add_func("/instruments/energy-leaves-and-comes-back-inside-a-step",
                  test_energy_leaves_and_comes_back_inside_a_step);
  g_test_add_func("/instruments/legendre-coefficients", test_legendre_coefficients);
  g_test_add_func("/instruments/forcing-gives-a-stroboscopic-section",
                  test_forcing_gives_a_stroboscopic_section);
  g_test_add_func("/instruments/sweeps-draw-as-they-go-and-forget-when-cancelled",
                  test_sweeps_draw_as_they_go_and_forget_when_cancelled);
  g_test_add_func("/instruments/long-section-draws-as-it-goes", test_long_section_draws_as_it_goes);
  g_test_add_func("/instruments/blob-suits-a-sensitive-orbit", test_blob_suits_a_sensitive_orbit);
  g_test_add_func("/instruments/blob-says-where-its-steps-ran-out",
                  test_blob_says_where_its_steps_ran_out);
  g_test_add_func("/instruments/order-needs-an-exact-solution-that-holds",
                  test_order_needs_an_exact_solution_that_holds);
  g_test_add_func("/instruments/order-starts-where-the-formulas-fit",
                  test_order_starts_where_the_formulas_fit);
  g_test_add_func("/instruments/only-a-kept-energy-bounds-a-section",
                  test_only_a_kept_energy_bounds_a_section);
  g_test_add_func("/instruments/section-lifts-anew-for-other-axes",
                  test_section_lifts_anew_for_other_axes);
  g_test_add_func("/instruments/missing-run-is-named", test_missing_run_is_named);
  return g_test_run();
}
