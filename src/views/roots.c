/* The characteristic roots of a method at one q, which the user drags over its region. */
#include "config.h"

#include "views/curve.h"
#include "views/history.h"
#include "views/q-plane.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  HANDLE_Q,
  CIRCLE_POINTS = 240,
  TRAIL_POINTS = 160,
};

/* Roots further out than this are drawn at this distance, in their direction. */
#define RIM 2.0
/* A root is on the unit circle when its modulus is this close to 1. */
#define ON_CIRCLE 1e-7

typedef struct {
  size_t inside;
  size_t on;
  size_t outside;
} Census;

static bool read_q(const UovoViewRequest *request, double complex *q, GError **error)
{
  const char *text = uovo_group_get(request->pane, "q");
  double parts[2] = {-0.5, 0.5};
  g_auto(GStrv) formulas = uovo_history_read_formulas(request, "q");
  bool valid = formulas == NULL || g_strv_length(formulas) == G_N_ELEMENTS(parts);

  for (size_t i = 0; formulas != NULL && valid && i < G_N_ELEMENTS(parts); i++)
    valid = uovo_model_number(request->scene->model, formulas[i], &parts[i], NULL);
  if (!valid || !(hypot(parts[0], parts[1]) < 1e30)) {
    g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
                _("“q” takes its real and imaginary parts, as in “-1, 0.5”, not “%s”"), text);
    return false;
  }
  *q = CMPLX(parts[0], parts[1]);
  return true;
}

/* The run that the pane names, or else the first with a multistep formula, or with a tableau. */
static const UovoSceneRun *choose_run(const UovoViewRequest *request)
{
  const UovoScene *scene = request->scene;

  if (uovo_view_option(request, "run") != NULL)
    return uovo_view_run(request, "run");
  for (size_t i = 0; i < scene->n_runs; i++)
    if (uovo_q_plane_spec(&scene->runs[i])->method.method->multistep != NULL)
      return &scene->runs[i];
  for (size_t i = 0; i < scene->n_runs; i++)
    if (uovo_q_plane_spec(&scene->runs[i])->method.method->tableau != NULL)
      return &scene->runs[i];
  return NULL;
}

static Census take_census(const double complex *roots, size_t k)
{
  Census census = {0};

  for (size_t i = 0; i < k; i++) {
    double excess = cabs(roots[i]) - 1;
    census.inside += excess < -ON_CIRCLE;
    census.on += fabs(excess) <= ON_CIRCLE;
  }
  census.outside = k - census.inside - census.on;
  return census;
}

static void note_verdict(UovoFigure *figure, const UovoStability *stability, Census census)
{
  size_t k1 = stability->k1;
  size_t k2 = stability->k - k1;

  if (census.inside > k1 || census.outside > k2)
    uovo_figure_add_note(
        figure, UOVO_INK(BAD),
        /* Translators: numbers of roots, by their side of the unit circle. */
        _("Unstable: %zu inside and %zu outside, where the method needs %zu and %zu."),
        census.inside, census.outside, k1, k2);
  else if (census.on > 0)
    uovo_figure_add_note(figure, UOVO_INK(FOREGROUND),
                         /* Translators: numbers of roots, by their side of the unit circle. */
                         _("On the edge: %zu inside, %zu on the circle and %zu outside."),
                         census.inside, census.on, census.outside);
  else
    uovo_figure_add_note(figure, UOVO_INK(GOOD),
                         /* Translators: numbers of roots, by their side of the unit circle. */
                         _("Stable: %zu inside and %zu outside, as the method needs."), k1, k2);
}

static void append_circle(UovoLayer *layer)
{
  for (int i = 0; i <= CIRCLE_POINTS; i++)
    uovo_layer_append(layer, cos(2 * G_PI * i / CIRCLE_POINTS), sin(2 * G_PI * i / CIRCLE_POINTS));
}

/* The paths of the roots as q grows from 0, as dots: where two roots meet, no path is the path. */
static void add_trails(UovoPlot *plot, const UovoStability *stability, double complex q)
{
  UovoLayer *trails = uovo_plot_add_markers(plot, UOVO_INK(MUTED), UOVO_MARKER_SPECK, NULL);
  double complex roots[UOVO_MAX_USER_STAGES];

  trails->flags |= UOVO_LAYER_BACKDROP;
  for (int i = 0; i < TRAIL_POINTS; i++) {
    /* Evenly in log(1 + |q|), since the roots come to rest as q grows. */
    double length = expm1(log1p(cabs(q)) * i / TRAIL_POINTS);
    uovo_stability_roots(stability, length * cexp(CMPLX(0, carg(q))), i > 0, roots);
    for (size_t j = 0; j < stability->k; j++)
      if (cabs(roots[j]) <= RIM)
        uovo_layer_append(trails, creal(roots[j]), cimag(roots[j]));
  }
}

static void add_root(UovoPlot *plot, double complex root, bool wanted_inside)
{
  double modulus = isnan(cabs(root)) ? HUGE_VAL : cabs(root);
  bool wrong = wanted_inside ? modulus > 1 + ON_CIRCLE : modulus < 1 - ON_CIRCLE;
  UovoInk ink = wrong ? UOVO_INK(BAD) : wanted_inside ? UOVO_INK(GOOD) : UOVO_INK(ACCENT);
  const char *label = wrong           ? _("On the wrong side")
                      : wanted_inside ? _("Belongs inside")
                                      : _("Belongs outside");
  UovoMarker marker = wrong           ? UOVO_MARKER_DIAMOND
                      : wanted_inside ? UOVO_MARKER_DOT
                                      : UOVO_MARKER_SQUARE;
  UovoLayer *layer = uovo_plot_add_markers(plot, ink, marker, label);

  layer->size = 1.8;
  if (modulus > RIM) {
    g_autofree char *number = isinf(modulus) ? g_strdup("∞") : uovo_label_number(modulus, 3);
    g_autofree char *text = g_strdup_printf("$|z|$ = %s", number);
    root = isinf(modulus) ? RIM : root / modulus * RIM;
    uovo_plot_add_text(plot, ink, creal(root), cimag(root), text);
    UovoLayer *ray = uovo_plot_add_line(plot, ink, NULL);
    ray->dash = UOVO_DASH_DOTTED;
    ray->size = 0.7;
    uovo_layer_append(ray, creal(root), cimag(root));
    uovo_layer_append(ray, 1.12 * creal(root), 1.12 * cimag(root));
  }
  uovo_layer_append(layer, creal(root), cimag(root));
}

static void add_root_plot(UovoFigure *figure, const UovoStability *stability, double complex q)
{
  UovoPlot *plot = uovo_figure_add_plot(figure, "Re $z$", "Im $z$");
  double complex roots[UOVO_MAX_USER_STAGES];

  uovo_plot_set_title(plot, stability->one_step ? _("The root $R(q)$")
                                                : _("Roots of $rho(z) - q sigma(z)$"));
  plot->equal_scales = true;
  uovo_axis_set_range(&plot->x, -1.15 * RIM, 1.15 * RIM);
  uovo_axis_set_range(&plot->y, -1.15 * RIM, 1.15 * RIM);

  UovoLayer *disc = uovo_plot_add_fill(plot, UOVO_INK(MUTED), NULL);
  disc->opacity = 0.1;
  append_circle(disc);
  uovo_q_plane_add_axes(plot);
  UovoLayer *circle = uovo_plot_add_line(plot, UOVO_INK(FOREGROUND), NULL);
  circle->size = 0.7;
  append_circle(circle);
  add_trails(plot, stability, q);

  uovo_stability_roots(stability, q, false, roots);
  for (size_t i = 0; i < stability->k; i++)
    add_root(plot, roots[i], i < stability->k1);
  if (creal(q) < log(RIM))
    uovo_layer_append(
        uovo_plot_add_markers(plot, UOVO_INK(FOREGROUND), UOVO_MARKER_PLUS, _("Exact: $e^q$")),
        creal(cexp(q)), cimag(cexp(q)));
  note_verdict(figure, stability, take_census(roots, stability->k));
}

static void add_handle(UovoPlot *plot, double complex q)
{
  g_autofree char *real = uovo_label_number(creal(q), 3);
  g_autofree char *imaginary = uovo_label_number(fabs(cimag(q)), 3);
  g_autofree char *text = cimag(q) == 0 ? g_strdup_printf("$q$ = %s", real)
                                        : g_strdup_printf("$q$ = %s %s %s$i$", real,
                                                          cimag(q) < 0 ? "−" : "+", imaginary);
  UovoLayer *ray = uovo_plot_add_line(plot, UOVO_INK(MUTED), NULL);

  ray->dash = UOVO_DASH_DOTTED;
  uovo_layer_append(ray, 0, 0);
  uovo_layer_append(ray, creal(q), cimag(q));
  uovo_plot_add_handle(plot, UOVO_INK(FOREGROUND), creal(q), cimag(q), HANDLE_Q);
  uovo_plot_add_text(plot, UOVO_INK(FOREGROUND), creal(q), cimag(q), text);
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoSceneRun *run = choose_run(request);
  UovoStability stability;
  UovoQWindow window = {0};
  double complex q;

  if (!read_q(request, &q, error))
    return NULL;
  if (run == NULL || !uovo_stability_init(&stability, &uovo_q_plane_spec(run)->method))
    return uovo_figure_new_message(_("Choose a multistep or Runge–Kutta method to see its roots."));

  g_autoptr(UovoFigure) figure = uovo_figure_new();
  g_autofree char *method = uovo_curve_run_label(run);
  g_autofree char *title = request->width < 600
                               ? g_strdup(method)
                               : g_strdup_printf(_("%s: stable where shaded"), method);

  /* The window does not follow q, or the plane would slide under the pointer during a drag. */
  uovo_q_window_include(&window, CMPLX(-1, 1));
  uovo_q_window_include_region(&window, &stability);
  UovoPlot *plane = uovo_q_plane_add_plot(figure, request, window);
  uovo_plot_set_title(plane, title);
  add_root_plot(figure, &stability, q);
  uovo_q_plane_add_axes(plane);
  uovo_q_plane_add_region(figure, request, &stability, UOVO_RUN_INK(run->style), NULL);
  add_handle(plane, q);

  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;
  return g_steal_pointer(&figure);
}

/* To a round number near the pointer, and to an axis when it is that close. */
static double snap(double value, const double range[2])
{
  double extent = fabs(range[1] - range[0]);
  double per_unit = exp10(-floor(log10(extent / 300)));

  if (!isfinite(value * per_unit))
    return value;
  return fabs(value) < extent / 200 ? 0 : round(value * per_unit) / per_unit;
}

static bool react(G_GNUC_UNUSED const UovoScene *scene, const UovoGesture *gesture,
                  G_GNUC_UNUSED UovoDocument *document, UovoGroup *pane)
{
  double q[] = {snap(gesture->x, gesture->x_range), snap(gesture->y, gesture->y_range)};

  if (gesture->kind != UOVO_GESTURE_CLICK && gesture->kind != UOVO_GESTURE_DRAG)
    return false;
  uovo_group_set_doubles(pane, "q", q, G_N_ELEMENTS(q));
  return true;
}

static const UovoOption options[] = {
    {.key = "run", .label = N_("Run"), .kind = UOVO_OPTION_RUN},
    {.key = "q", .label = N_("q: real part, imaginary part"), .kind = UOVO_OPTION_FORMULA},
    {0},
};

const UovoView uovo_view_roots = {
    .name = "roots",
    .label = N_("Characteristic roots"),
    .help = N_("Drag q = hλ, or click, and watch the method’s roots cross the unit circle"),
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
    .react = react,
};
