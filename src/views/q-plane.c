#include "config.h"

#include "views/q-plane.h"

#include "plot/contour.h"
#include "plot/layout.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  LOCUS_POINTS = 1440,
  RAYS = 24,
  ONE_STEP_SAMPLES = 70000,
  MULTISTEP_SAMPLES = 22000,
};

/* A locus that strays further than this is taken to run to infinity. */
#define FAR 1e3

const UovoRunSpec *uovo_q_plane_spec(const UovoSceneRun *run)
{
  return run->run != NULL ? &run->run->spec : &run->spec;
}

void uovo_q_window_include(UovoQWindow *window, double complex q)
{
  window->left = fmin(window->left, creal(q));
  window->right = fmax(window->right, creal(q));
  window->top = fmax(window->top, fabs(cimag(q)));
}

static void include_square(UovoQWindow *window, double half)
{
  uovo_q_window_include(window, CMPLX(-half, half));
  uovo_q_window_include(window, half);
}

/* The distance of the furthest pole or zero. */
static double star_radius(const UovoStabilityFunction *function)
{
  double radius = 1;

  for (size_t i = 0; i < function->n_above; i++)
    if (cabs(function->above[i]) > 1 / FAR)
      radius = fmax(radius, 1 / cabs(function->above[i]));
  for (size_t i = 0; i < function->n_below; i++)
    if (cabs(function->below[i]) > 1 / FAR)
      radius = fmax(radius, 1 / cabs(function->below[i]));
  return radius;
}

void uovo_q_window_include_star(UovoQWindow *window, const UovoStability *stability)
{
  include_square(window, 1.2 * star_radius(&stability->function) + 1);
}

static void include_level_curve(UovoQWindow *window, const UovoStability *stability)
{
  double radius = star_radius(&stability->function);

  if (fabs(uovo_stability_margin_at(stability, -1e3 * radius)) < 0.1) {
    include_square(window, 3);
    return;
  }
  for (int ray = 0; ray <= RAYS; ray++) {
    double complex q = 0.01 * cexp(CMPLX(0, G_PI * ray / RAYS));
    bool stable = uovo_stability_margin_at(stability, q) < 1e-9;
    while (cabs(q) < 20 * radius) {
      q *= 1.04;
      if (stable != (uovo_stability_margin_at(stability, q) < 1e-9)) {
        stable = !stable;
        uovo_q_window_include(window, q);
      }
    }
  }
}

void uovo_q_window_include_region(UovoQWindow *window, const UovoStability *stability)
{
  UovoQWindow around = *window;

  if (stability->one_step) {
    include_level_curve(window, stability);
    return;
  }
  for (int i = 0; i <= LOCUS_POINTS / 2; i++) {
    double complex q = uovo_stability_locus(stability, 2 * G_PI * i / LOCUS_POINTS);
    if (!(cabs(q) < FAR / 4)) {
      include_square(window, 3);
      return;
    }
    uovo_q_window_include(&around, q);
  }
  *window = around;
}

UovoPlot *uovo_q_plane_add_plot(UovoFigure *figure, const UovoViewRequest *request,
                                UovoQWindow window)
{
  UovoPlot *plot = uovo_figure_add_plot(figure, "Re $h lambda$", "Im $h lambda$");
  double size = fmax(fmax(window.right - window.left, 2 * window.top), 1);
  double x[2] = {fmin(window.left - 0.1 * size, -0.25 * size),
                 fmax(window.right + 0.1 * size, 0.25 * size)};
  double y[2] = {-window.top - 0.1 * size, window.top + 0.1 * size};

  uovo_view_x_range(request, x);
  uovo_view_y_range(request, y);
  uovo_axis_set_range(&plot->x, x[0], x[1]);
  uovo_axis_set_range(&plot->y, y[0], y[1]);
  plot->equal_scales = true;
  return plot;
}

void uovo_q_plane_add_axes(UovoPlot *plot)
{
  UovoLayer *axes[] = {uovo_plot_add_horizontal(plot, UOVO_INK(MUTED), 0, NULL),
                       uovo_plot_add_vertical(plot, UOVO_INK(MUTED), 0, NULL)};

  for (size_t i = 0; i < G_N_ELEMENTS(axes); i++) {
    axes[i]->size = 0.5;
    axes[i]->dash = UOVO_DASH_SOLID;
    axes[i]->flags |= UOVO_LAYER_BACKDROP;
  }
}

/* Square cells over all that the plot shows, with some to spare. */
static UovoGrid lay_grid(UovoFigure *figure, const UovoViewRequest *request, double samples)
{
  UovoGrid grid = {0};

  uovo_figure_shown_ranges(figure, request->width, request->height, grid.x, grid.y);
  double width = grid.x[1] - grid.x[0];
  double height = grid.y[1] - grid.y[0];
  double aspect = CLAMP(width / height, 0.05, 20);
  grid.x[0] -= 0.2 * width;
  grid.x[1] += 0.2 * width;
  grid.y[0] -= 0.2 * height;
  grid.y[1] += 0.2 * height;
  grid.nx = (size_t)sqrt(samples * aspect);
  /* An odd number of rows samples the real axis, where thin regions lie. */
  grid.ny = (size_t)sqrt(samples / aspect) | 1;
  return grid;
}

/* The margin of stability, less @tilt times Re q. It goes to and fro, so that each point can start
 * from the roots of its neighbour. NULL when cancelled. */
static double *sample(const UovoGrid *grid, const UovoStability *stability, double tilt,
                      GCancellable *cancellable)
{
  g_autofree double *values = g_new0(double, grid->nx * grid->ny);
  double complex roots[UOVO_MAX_USER_STAGES];

  for (size_t j = 0; j < grid->ny; j++) {
    double y = grid->y[0] + (grid->y[1] - grid->y[0]) * (double)j / (double)(grid->ny - 1);
    if (g_cancellable_is_cancelled(cancellable))
      return NULL;
    for (size_t step = 0; step < grid->nx; step++) {
      size_t i = j % 2 == 0 ? step : grid->nx - 1 - step;
      double x = grid->x[0] + (grid->x[1] - grid->x[0]) * (double)i / (double)(grid->nx - 1);
      uovo_stability_roots(stability, CMPLX(x, y), j + step > 0, roots);
      values[j * grid->nx + i] = uovo_stability_margin(stability, roots) - tilt * x;
    }
  }
  return g_steal_pointer(&values);
}

static void append_locus(UovoLayer *line, const UovoStability *stability)
{
  double complex before = 0;

  for (int i = 0; i <= LOCUS_POINTS; i++) {
    double complex q = uovo_stability_locus(stability, 2 * G_PI * i / LOCUS_POINTS);
    bool through_infinity = cabs(q) > 10 && creal(q * conj(before)) < 0;
    if (through_infinity || !(cabs(q) < 1e9))
      uovo_layer_break(line);
    if (cabs(q) < 1e9)
      uovo_layer_append(line, creal(q), cimag(q));
    before = q;
  }
}

void uovo_q_plane_add_region(UovoFigure *figure, const UovoViewRequest *request,
                             const UovoStability *stability, UovoInk ink, const char *label)
{
  UovoPlot *plot = uovo_figure_plot(figure, 0);
  UovoGrid grid =
      lay_grid(figure, request, stability->one_step ? ONE_STEP_SAMPLES : MULTISTEP_SAMPLES);
  g_autofree double *values = sample(&grid, stability, 0, request->cancellable);

  if (values == NULL)
    return;
  grid.values = values;
  UovoLayer *fill = uovo_plot_add_fill(plot, ink, label);
  fill->flags |= UOVO_LAYER_BACKDROP;
  fill->opacity = 0.14;
  /* A root that stays on the circle for every q must not make a region out of rounding. */
  uovo_layer_append_region(fill, &grid, -1e-12);

  UovoLayer *edge = uovo_plot_add_line(plot, ink, label);
  if (stability->one_step)
    uovo_layer_append_contour(edge, &grid, 0);
  else
    append_locus(edge, stability);
}

static void add_reciprocals(UovoPlot *plot, const double complex *values, size_t count,
                            UovoMarker marker, const char *label)
{
  if (count == 0)
    return;
  UovoLayer *layer = uovo_plot_add_markers(plot, UOVO_INK(FOREGROUND), marker, label);
  layer->flags |= marker == UOVO_MARKER_DOT ? UOVO_LAYER_HOLLOW : 0;
  layer->size = 1.3;
  for (size_t i = 0; i < count; i++)
    uovo_layer_append(layer, creal(1 / values[i]), cimag(1 / values[i]));
}

void uovo_q_plane_add_star(UovoFigure *figure, const UovoViewRequest *request,
                           const UovoStability *stability, UovoInk ink)
{
  /* Near the origin R matches exp to rounding, and the sign of the difference means nothing. */
  const double noise = 1e-12;
  const UovoStabilityFunction *function = &stability->function;
  UovoPlot *plot = uovo_figure_plot(figure, 0);
  UovoGrid grid = lay_grid(figure, request, 2 * ONE_STEP_SAMPLES);
  g_autofree double *values = sample(&grid, stability, 1, request->cancellable);

  if (values == NULL)
    return;
  for (size_t i = 0; i < grid.nx * grid.ny; i++)
    values[i] = noise - values[i];
  grid.values = values;
  UovoLayer *fill = uovo_plot_add_fill(plot, ink, "$|R(q)| > |e^q|$");
  fill->flags |= UOVO_LAYER_BACKDROP | UOVO_LAYER_OUTLINED;
  fill->dash = UOVO_DASH_SOLID;
  fill->opacity = 0.3;
  uovo_layer_append_region(fill, &grid, 0);

  add_reciprocals(plot, function->below, function->n_below, UOVO_MARKER_CROSS, _("Poles"));
  add_reciprocals(plot, function->above, function->n_above, UOVO_MARKER_DOT, _("Zeros"));
}
