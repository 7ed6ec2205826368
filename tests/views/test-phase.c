#include "config.h"

#include "support/figures.h"
#include "support/groups.h"
#include "support/scenes.h"

#include <math.h>
#include <string.h>

#define PENDULUM "H(q, p) = p^2/2 - cos(q)\nq(0) = 1\np(0) = 0\n"
#define WIDE "x-range = -4, 4 | y-range = -3, 3"

static double distance_to(const UovoLayer *line, double x, double y)
{
  double least = HUGE_VAL;
  for (size_t i = 0; i < uovo_layer_length(line); i++)
    least = fmin(least, hypot(uovo_layer_points(line)[i].x - x, uovo_layer_points(line)[i].y - y));
  return least;
}

static void test_nullclines_have_every_branch(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = x*(2 - x - y)\ny' = y*(y - 1)\nx(0) = 0.2\ny(0) = 0.5\n");
  g_autoptr(UovoFigure) figure =
      fixture_figure(scene, "phase", "nullclines = true | x-range = -1, 3 | y-range = -1, 3");
  const UovoLayer *across = figure_layer(figure, 0, UOVO_LAYER_LINE, "$x' = 0$");
  const UovoLayer *up = figure_layer(figure, 0, UOVO_LAYER_LINE, "$y' = 0$");
  for (int i = 0; i <= 40; i++) {
    double s = -1 + i / 10.0;
    g_assert_cmpfloat(fmax(distance_to(across, 0, s), distance_to(across, s, 2 - s)), <, 0.06);
    g_assert_cmpfloat(fmax(distance_to(up, s, 0), distance_to(up, s, 1)), <, 0.06);
  }
  for (size_t i = 0; i < uovo_layer_length(across); i++) {
    UovoPoint point = uovo_layer_points(across)[i];
    g_assert_false(fmin(fabs(point.x), fabs(2 - point.x - point.y)) > 0.01);
  }
  assert_figure_says(figure, "saddle, λ = 2, −1");
  assert_figure_says(figure, "saddle, λ = ±1");
  assert_figure_says(figure, "unstable node, λ = 1, 1");
  assert_figure_says(figure, "stable node, λ = −1, −2");
}

static void test_nullcline_without_a_change_of_sign(void)
{
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = (y - 1)^2\ny' = -x\nx(0) = 0\ny(0) = 0\nt in [0, 1]\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", "nullclines = true | " WIDE);
  for (int x = -4; x <= 4; x++)
    g_assert_cmpfloat(distance_to(figure_layer(figure, 0, UOVO_LAYER_LINE, "$x' = 0$"), x, 1), <,
                      0.06);
}

static void test_separatrices_and_levels_of_the_pendulum(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(PENDULUM);
  g_autoptr(UovoFigure) figure =
      fixture_figure(scene, "phase", "separatrices = true | levels = true | " WIDE);
  const UovoLayer *layer = NULL;
  size_t branches = 0;
  double top = HUGE_VAL;
  for (size_t i = 0; (layer = uovo_plot_layer(uovo_figure_plot(figure, 0), i)); i++) {
    bool separatrix = g_strcmp0(layer->label, "Separatrices") == 0;
    if (!separatrix && g_strcmp0(layer->label, "Levels of $H$") != 0)
      continue;
    double level = NAN;
    for (size_t j = 0; j < uovo_layer_length(layer); j++) {
      UovoPoint point = uovo_layer_points(layer)[j];
      double energy = point.y * point.y / 2 - cos(point.x);
      level = separatrix ? 1 : isnan(level + energy) ? energy : level;
      g_assert_false(fabs(energy - level) > (separatrix ? 1e-4 : 0.01));
    }
    branches += separatrix;
    top = separatrix ? fmin(top, distance_to(layer, 0, 2)) : top;
  }
  g_assert_cmpuint(branches, ==, 8);
  g_assert_cmpfloat(top, <, 0.1);
  g_assert_cmpuint(uovo_layer_length(figure_layer(figure, 0, UOVO_LAYER_LINE, "Levels")), >, 1000);
}

static void test_field_follows_the_zoom_at_unequal_scales(void)
{
  static const char *const zooms[] = {NULL, "x-range = 100, 100.001 | y-range = -9000, -8000"};
  g_autoptr(UovoScene) scene =
      fixture_scene("x' = y\ny' = -2500*x\nx(0) = 1\ny(0) = 0\nt in [0, 1]\n");
  for (size_t i = 0; i < G_N_ELEMENTS(zooms); i++) {
    g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", zooms[i]);
    UovoFrame frame = figure_frame(figure);
    const UovoLayer *arrows = figure_layer(figure, 0, UOVO_LAYER_ARROWS, NULL);
    size_t inside = 0;
    for (size_t j = 0; j < uovo_layer_length(arrows); j += 2) {
      const UovoPoint *arrow = &uovo_layer_points(arrows)[j];
      g_assert_cmpfloat_with_epsilon(atan2(arrow[1].y / 50, arrow[1].x),
                                     atan2(-50 * arrow->x, arrow->y), 1e-12);
      inside += arrow->x > frame.x.range[0] && arrow->x < frame.x.range[1] &&
                arrow->y > frame.y.range[0] && arrow->y < frame.y.range[1];
    }
    g_assert_cmpuint(inside, >, 200);
  }
}

static void test_angles_wrap(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("H(q, p) = p^2/2 - cos(q)\nq(0) = 0\np(0) = 3\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", "wrap = x");
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "Automatic: HBVM");
  for (size_t i = 1; i < uovo_layer_length(line); i++) {
    const UovoPoint *point = &uovo_layer_points(line)[i];
    g_assert_false(fabs(point->x) > G_PI || point->x < point[-1].x);
  }
  g_assert_cmpfloat(distance_to(line, -G_PI, sqrt(5)), <, 0.01);
}

static bool act(UovoDocument *document, UovoGroup *pane, const char *view, UovoGesture gesture)
{
  g_autofree char *text = uovo_document_to_text(document);
  g_autoptr(UovoScene) scene = fixture_scene(text);
  gesture.x_range[1] = gesture.y_range[1] = 4;
  return uovo_view_find(view, NULL)->react(scene, &gesture, document, pane);
}

static UovoFigure *figure_of(const UovoDocument *document, const char *view)
{
  g_autofree char *text = uovo_document_to_text(document);
  g_autoptr(UovoScene) scene = fixture_scene(text);
  return fixture_figure(scene, view, NULL);
}

/* The lines that start at a point and end at time @t. */
static size_t count_legs(const UovoFigure *figure, double x, double y, double t)
{
  const UovoLayer *layer = NULL;
  size_t count = 0;
  for (size_t i = 0; (layer = uovo_plot_layer(uovo_figure_plot(figure, 0), i)); i++)
    count += layer->kind == UOVO_LAYER_LINE && uovo_layer_length(layer) > 1 &&
             uovo_layer_points(layer)->x == x && uovo_layer_points(layer)->y == y &&
             layer_end(layer).t == t;
  return count;
}

static void test_click_drag_and_remove(void)
{
  g_autoptr(UovoDocument) document = uovo_document_parse(
      PENDULUM "[run]\nmethod = rk4\nh = 0.1\n[run]\nmethod = gauss(2)\nsteps = 50\n", NULL);
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, NULL);
  g_autoptr(UovoFigure) before = figure_of(document, "phase");
  g_assert_true(
      act(document, pane, "phase", (UovoGesture){.kind = UOVO_GESTURE_CLICK, .x = 0.5, .y = 2.5}));
  g_autoptr(UovoFigure) clicked = figure_of(document, "phase");
  g_assert_cmpuint(count_legs(clicked, 0.5, 2.5, 10), ==, 2);
  g_assert_cmpuint(count_legs(clicked, 0.5, 2.5, -10), ==, 2);
  g_assert_cmpfloat(figure_frame(clicked).x.range[1], ==, figure_frame(before).x.range[1]);
  g_assert_cmpfloat(figure_frame(clicked).y.range[1], ==, figure_frame(before).y.range[1]);

  g_assert_true(act(document, pane, "phase",
                    (UovoGesture){.kind = UOVO_GESTURE_DRAG, .handle = 1, .x = 0.25}));
  g_assert_true(
      act(document, pane, "phase", (UovoGesture){.kind = UOVO_GESTURE_DRAG, .x = 2.0004}));
  g_assert_nonnull(strstr(uovo_document_mathematics(document), "q(0) = 2\n"));
  g_autoptr(UovoFigure) dragged = figure_of(document, "phase");
  g_assert_cmpuint(count_legs(dragged, 0.25, 0, -10), ==, 2);

  g_assert_false(act(document, pane, "phase", (UovoGesture){.kind = UOVO_GESTURE_REMOVE}));
  g_assert_true(
      act(document, pane, "phase", (UovoGesture){.kind = UOVO_GESTURE_REMOVE, .handle = 1}));
  g_assert_cmpuint(uovo_document_count(document, UOVO_GROUP_ORBIT), ==, 0);
}

static void test_slope_field_and_its_solutions(void)
{
  g_autoptr(UovoDocument) document =
      uovo_document_parse("y' = t - y\ny(0) = 1\nt in [0, 3]\n", NULL);
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, NULL);
  g_assert_true(
      act(document, pane, "field", (UovoGesture){.kind = UOVO_GESTURE_CLICK, .x = 2, .y = 1.5}));
  g_autoptr(UovoFigure) figure = figure_of(document, "field");
  const UovoPoint *arrow = uovo_layer_points(figure_layer(figure, 0, UOVO_LAYER_ARROWS, NULL));
  g_assert_cmpfloat_with_epsilon(arrow[1].y / arrow[1].x, arrow->x - arrow->y, 1e-14);
  UovoPoint end = layer_end(figure_layer(figure, 0, UOVO_LAYER_LINE, NULL));
  g_assert_cmpfloat(end.x, <=, 0);
  g_assert_cmpfloat_with_epsilon(end.y, end.x - 1 + exp(2 - end.x) / 2, 1e-6);
}

/* Seen from above, a helix is a circle. */
static void test_portrait_turns_in_space(void)
{
  g_autoptr(UovoScene) scene = fixture_scene(
      "x' = -y\ny' = x\nz' = 0.1\nx(0) = 1\ny(0) = 0\nz(0) = 0\n[run]\nmethod = rk4\nh = 0.01\n");
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, NULL);
  UovoGesture drag = {.kind = UOVO_GESTURE_TURN, .x = 30, .y = 500};
  g_assert_true(uovo_view_find("phase", NULL)->react(scene, &drag, NULL, pane));
  g_assert_cmpstr(uovo_group_get(pane, "tilt"), ==, "90");

  g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", "tilt = 90");
  g_assert_true(uovo_figure_plot(figure, 0)->turns);
  const UovoLayer *line = figure_layer(figure, 0, UOVO_LAYER_LINE, "RK4");
  double radius = hypot(layer_end(line).x, layer_end(line).y);
  g_assert_cmpfloat(radius, >, 0.8);
  for (size_t i = 0; i < uovo_layer_length(line); i++)
    g_assert_cmpfloat_with_epsilon(
        hypot(uovo_layer_points(line)[i].x, uovo_layer_points(line)[i].y), radius, 1e-4);
}

/* In the Hénon-Heiles potential, at the energy 1/8. */
static void test_click_on_a_section_keeps_the_energy(void)
{
  g_autoptr(UovoDocument) document =
      uovo_document_parse("H(x, y, px, py) = (px^2 + py^2 + x^2 + y^2)/2 + x^2*y - y^3/3\n"
                          "x(0) = 0\ny(0) = 0\npx(0) = 0.5\npy(0) = 0\nt in [0, 100]\n",
                          NULL);
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, NULL);
  g_assert_false(
      act(document, pane, "poincare", (UovoGesture){.kind = UOVO_GESTURE_CLICK, .y = 0.6}));
  g_assert_true(act(document, pane, "poincare",
                    (UovoGesture){.kind = UOVO_GESTURE_CLICK, .x = 0.3, .y = 0.1}));
  double start[4];
  g_assert_true(uovo_group_get_doubles(uovo_document_group(document, UOVO_GROUP_ORBIT, 0), "start",
                                       start, 4));
  g_assert_true(fabs(start[0]) < 1e-12 && start[1] == 0.3 && start[3] == 0.1);
  g_assert_cmpfloat_with_epsilon(start[2], sqrt(0.25 - 0.01 - 0.09 + 0.018), 1e-12);
  g_autoptr(UovoFigure) figure = figure_of(document, "poincare");
  assert_figure_says(figure, "Rising through x = 0");
}

static void test_readout_names_the_independent_variable(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("y'' = -y\ny(0) = 1\ny'(0) = 0\nx in [0, 1]\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", NULL);
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, 800, 600, UOVO_THEME_LIGHT);
  const UovoFrame *frame = uovo_layout_frame(layout, 0);
  g_autofree char *readout = uovo_layout_readout(layout, uovo_scale_to_pixel(&frame->x, cos(1)),
                                                 uovo_scale_to_pixel(&frame->y, -sin(1)), NULL);
  g_assert_nonnull(strstr(readout, "<i>x</i> = 1\n"));
}

static void test_field_fills_a_portrait_without_runs(void)
{
  g_autoptr(UovoScene) scene = fixture_scene("x' = x*(1 - y)\ny' = y*(x - 1)\nx(0) = y(0) = 10\n"
                                             "[run]\nmethod = rk4\nhidden = true\n");
  g_autoptr(UovoFigure) figure = fixture_figure(scene, "phase", NULL);
  UovoFrame frame = figure_frame(figure);
  g_assert_true(frame.x.range[0] < 0 && frame.x.range[1] > 10);
  const UovoLayer *arrows = figure_layer(figure, 0, UOVO_LAYER_ARROWS, NULL);
  double right = 0;
  for (size_t i = 0; i < uovo_layer_length(arrows); i += 2)
    right = fmax(right, uovo_layer_points(arrows)[i].x);
  g_assert_cmpfloat(right, >, 0.8 * frame.x.range[1]);
  assert_figure_says(figure, "no run to show");
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/phase/nullclines-have-every-branch", test_nullclines_have_every_branch);
  g_test_add_func("/phase/nullcline-without-a-change-of-sign",
                  test_nullcline_without_a_change_of_sign);
  g_test_add_func("/phase/separatrices-and-levels-of-the-pendulum",
                  test_separatrices_and_levels_of_the_pendulum);
  g_test_add_func("/phase/field-follows-the-zoom-at-unequal-scales",
                  test_field_follows_the_zoom_at_unequal_scales);
  g_test_add_func("/phase/angles-wrap", test_angles_wrap);
  g_test_add_func("/phase/click-drag-and-remove", test_click_drag_and_remove);
  g_test_add_func("/phase/slope-field-and-its-solutions", test_slope_field_and_its_solutions);
  g_test_add_func("/phase/portrait-turns-in-space", test_portrait_turns_in_space);
  g_test_add_func("/phase/click-on-a-section-keeps-the-energy",
                  test_click_on_a_section_keeps_the_energy);
  g_test_add_func("/phase/readout-names-the-independent-variable",
                  test_readout_names_the_independent_variable);
  g_test_add_func("/phase/field-fills-a-portrait-without-runs",
                  test_field_fills_a_portrait_without_runs);
  return g_test_run();
}
