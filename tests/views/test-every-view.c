#include "config.h"

#include "plot/export.h"
#include "plot/render.h"
#include "support/groups.h"
#include "support/scenes.h"
#include "views/view.h"

#include <string.h>

typedef struct {
  const char *name;
  const char *document;
  bool fails; /* so that a view may refuse it, or be empty */
} Case;

#define RUN(keys) "[run]\nmethod = " keys "\n"

static const Case cases[] = {
    {"scalar",
     "y' = y*(1 - y)\ny(0) = 0.1\nt in [0, 4]\nexact y = 1/(1 + 9*exp(-t))\n" RUN("rk4\nh = 0.5")
         RUN("bdf(2)\nh = 0.25") "[orbit]\nt = 1\nstart = 1.5\n",
     false},
    {"hamiltonian",
     "H(q, p) = (p^2 + q^2)/2\nq(0) = 1\np(0) = 0\nperiod 2*pi\nt in [0, 13]\n" RUN(
         "hbvm(4,2)\nh = 0.5") RUN("dopri5") "[orbit]\nstart = 0.5, 0\n",
     false},
    {"backwards",
     "x'' = -sin(x)\nx(1) = 2\nx'(1) = 0\nH = x'^2/2 - cos(x)\nt in [1, -9]\n" RUN(
         "gam(4)\nh = 0.125") RUN("auto"),
     false},
    {"space", "x' = -y\ny' = x\nz' = -z + x\nx(0) = 1\ny(0) = 0\nz(0) = 0\n" RUN("radau(3)"),
     false},
    {"boundary", "k = 9\ny'' = k*y + 1\ny(0) = 1\ny(1) = 0\n" RUN("gam(4)\nsteps = 20") RUN("auto"),
     false},
    {"recurrence",
     "y[n+2] = 100.5*y[n+1] - 50*y[n]\ny[0] = sqrt(3)\ny[1] = sqrt(3)/2\n"
     "exact y = sqrt(3)*2^(-n)\nn in [0, 10]\n" RUN("forward") RUN("miller"),
     false},
    {"blow-up",
     "x'' = 2*x^3\nx(0) = 1\nx'(0) = 1\nH = x'^2 - x^4\nt in [0, 3]\n" RUN("dopri5\ntol = 1e-4")
         RUN("rk4\nh = 0.25"),
     true},
    {"no-start", "x' = sqrt(x)\ny' = x\nx(0) = -1\ny(0) = 0\nH = log(x)\n" RUN("rk4\nh = 1"), true},
    {"no-solution", "y'' = -4*exp(y)\ny(0) = 0\ny(1) = 0\n" RUN("gam(2)\nsteps = 10"), true},
    {"at-rest",
     "H(q, p) = (p^2 + q^2)/2\nq(0) = 0\np(0) = 0\nt in [0, 1]\n" RUN("midpoint\nh = 0.5"), true},
    {"no-runs",
     "H(q, p) = p^2 + q^4\nq(0) = 1\np(0) = 0\nt in [0, 1]\n" RUN("euler\nhidden = true"), true},
};

static bool shows_data(const UovoLayout *layout)
{
  const UovoFrame *frame = uovo_layout_frame(layout, 0);
  const UovoLayer *layer = NULL;
  for (size_t i = 0; frame && (layer = uovo_plot_layer(frame->plot, i)); i++) {
    for (size_t j = 0; j < uovo_layer_length(layer); j++) {
      double x = uovo_scale_to_pixel(&frame->x, uovo_layer_points(layer)[j].x);
      double y = uovo_scale_to_pixel(&frame->y, uovo_layer_points(layer)[j].y);
      if (uovo_layout_frame_at(layout, x, y) == frame)
        return true;
    }
  }
  return false;
}

/* With the default options it must show something, unless @lenient; a choice that does not suit
 * the problem may be refused, but with a reason. */
static void draw(UovoScene *scene, const UovoView *view, const char *key, const char *value,
                 bool lenient)
{
  g_test_message("%s %s %s", view->name, key ? key : "", key ? value : "");
  g_autoptr(GError) error = NULL;
  g_autoptr(UovoGroup) pane = fixture_group(UOVO_GROUP_PANE, NULL);
  if (key)
    uovo_group_set(pane, key, value);
  UovoViewRequest request = {.view = view,
                             .scene = scene,
                             .pane = pane,
                             .width = key ? 450 : 800,
                             .height = key ? 240 : 600};
  g_autoptr(UovoFigure) figure = uovo_view_build(&request, &error);
  if (!figure) {
    g_assert_true(error && *error->message && (key || lenient));
    return;
  }

  g_autoptr(UovoLayout) layout =
      uovo_layout_new(figure, request.width, request.height, UOVO_THEME_DARK);
  g_assert_true(key || lenient || figure->message || shows_data(layout));
  cairo_surface_t *surface = uovo_layout_render(layout, 1, NULL);
  cairo_t *cr = cairo_create(surface);
  uovo_layout_draw_time(layout, cr, (scene->model->t0 + scene->model->t1) / 2, 1);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  if (key)
    return;

  UovoExport options = {
      .format = UOVO_FORMAT_SVG, .width = request.width, .height = request.height};
  g_autoptr(GBytes) bytes = uovo_export_figure(figure, &options, NULL, NULL);
  g_autofree char *svg = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  g_assert_false(strstr(svg, "nan") || strstr(svg, "inf") || strstr(svg, "<image"));
}

static void draw_choices(UovoScene *scene, const UovoView *view, const UovoOption *option)
{
  const UovoProblem *problem = scene->model->problem;
  const char *values[2] = {NULL, NULL};
  switch (option->kind) {
  case UOVO_OPTION_CHOICE:
    for (const UovoChoice *choice = option->choices; choice->value; choice++)
      if (g_strcmp0(choice->value, option->fallback) != 0)
        draw(scene, view, option->key, choice->value, true);
    break;
  case UOVO_OPTION_SWITCH:
    values[0] = g_strcmp0(option->fallback, "true") == 0 ? "false" : "true";
    break;
  case UOVO_OPTION_QUANTITY:
    values[0] = problem->variable;
    values[1] = problem->states[problem->n_states - 1];
    break;
  case UOVO_OPTION_RUN:
    values[0] = scene->n_runs > 0 ? scene->runs[scene->n_runs - 1].name : NULL;
    break;
  case UOVO_OPTION_FORMULA:
    values[0] = "0.5";
    values[1] = problem->states[0];
    break;
  case UOVO_OPTION_INTEGER:
    values[0] = "1000";
    break;
  case UOVO_OPTION_PARAMETER:
    values[0] = "k";
    break;
  }
  for (size_t i = 0; i < G_N_ELEMENTS(values) && values[i]; i++)
    draw(scene, view, option->key, values[i], true);
}

static void test_problem(gconstpointer data)
{
  const Case *example = data;
  g_autoptr(UovoScene) scene = fixture_scene(example->document);
  /* As it is before any run has its first point. */
  g_autoptr(UovoScene) early = uovo_scene_copy(scene);
  early->complete = false;
  for (size_t i = 0; i < early->n_runs; i++)
    g_clear_pointer(&early->runs[i].run, uovo_run_unref);

  const UovoView *view = NULL;
  for (size_t i = 0; (view = uovo_view_at(i)); i++) {
    if (view->fits && !view->fits(scene->model->problem, NULL))
      continue;
    draw(early, view, NULL, NULL, true);
    draw(scene, view, NULL, NULL, example->fails);
    draw(scene, view, "x-range", "0.25, 0.26", true);
    draw(scene, view, "y-range", "-1e300, 1e300", true);
    for (const UovoOption *option = view->options; option && option->key; option++)
      draw_choices(scene, view, option);
  }
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/every-view/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_problem);
  }
  return g_test_run();
}
