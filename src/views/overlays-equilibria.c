#include "config.h"

#include "views/overlays.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MAX_SADDLES = 12,
  PIXELS_FOR_TEXT = 65000, /* of the figure, for each equilibrium that is described in it */
  GRAPH_POINTS = 400,
};

static void append_number(GString *text, double value)
{
  g_autofree char *number = uovo_label_number(value, 3);
  g_string_append(text, number);
}

/* "saddle, λ = 1, −2", with opposite and conjugate pairs as one ±. */
static char *describe(const UovoEquilibrium *equilibrium, size_t m, const char *separator)
{
  GString *text = g_string_new(uovo_equilibrium_type_label(equilibrium->type));
  g_string_append_printf(text, "%s$lambda$ = ", separator);
  for (size_t i = 0; i < m; i++) {
    double real = equilibrium->real[i];
    double imaginary = fabs(equilibrium->imaginary[i]);
    g_string_append(text, i > 0 ? ", " : "");
    if (imaginary > 0) {
      if (real != 0)
        append_number(text, real);
      g_string_append(text, real != 0 ? " ± " : "±");
      if (fabs(imaginary - 1) > 5e-4)
        append_number(text, imaginary);
      g_string_append(text, "$i$");
      i++;
      continue;
    }
    if (i + 1 < m && fabs(real + equilibrium->real[i + 1]) < 1e-9 * real) {
      g_string_append(text, "±");
      i++;
    }
    append_number(text, real);
  }
  return g_string_free(text, FALSE);
}

static UovoLayer *add_marker(UovoPlot *plot, UovoEquilibriumType type, const char *label)
{
  static const struct {
    UovoMarker marker;
    bool hollow;
  } looks[] = {
      [UOVO_EQUILIBRIUM_STABLE_NODE] = {UOVO_MARKER_SQUARE, false},
      [UOVO_EQUILIBRIUM_STABLE_SPIRAL] = {UOVO_MARKER_DIAMOND, false},
      [UOVO_EQUILIBRIUM_UNSTABLE_NODE] = {UOVO_MARKER_SQUARE, true},
      [UOVO_EQUILIBRIUM_UNSTABLE_SPIRAL] = {UOVO_MARKER_DIAMOND, true},
      [UOVO_EQUILIBRIUM_SADDLE] = {UOVO_MARKER_CROSS, false},
      [UOVO_EQUILIBRIUM_SPIRAL_SADDLE] = {UOVO_MARKER_PLUS, false},
      [UOVO_EQUILIBRIUM_CENTRE] = {UOVO_MARKER_DOT, true},
      [UOVO_EQUILIBRIUM_DEGENERATE] = {UOVO_MARKER_TRIANGLE, true},
  };
  UovoLayer *layer = uovo_plot_add_markers(plot, UOVO_INK(FOREGROUND), looks[type].marker, label);
  layer->flags |= UOVO_LAYER_NO_RANGE | (looks[type].hollow ? UOVO_LAYER_HOLLOW : 0);
  layer->size = 1.3;
  return layer;
}

static bool has_one_spectrum(const GArray *equilibria, size_t m, const UovoEquilibrium *one)
{
  g_autofree char *first = describe(one, m, "");
  for (guint i = 0; i < equilibria->len; i++) {
    const UovoEquilibrium *other = &g_array_index(equilibria, UovoEquilibrium, i);
    g_autofree char *second = other->type == one->type ? describe(other, m, "") : NULL;
    if (second && !g_str_equal(first, second))
      return false;
  }
  return true;
}

void uovo_overlay_mark_equilibria(const UovoCanvas *canvas, const UovoCurve *curve, const int *axes,
                                  const GArray *equilibria)
{
  const UovoViewRequest *request = canvas->request;
  const UovoModel *model = request->scene->model;
  double room = request->width * request->height / PIXELS_FOR_TEXT;
  /* In three dimensions the orbit is all around, and words would hide it. */
  bool in_words = !curve->formulas[2] && equilibria->len <= MAX(1, room);

  for (guint i = 0; i < equilibria->len; i++) {
    const UovoEquilibrium *equilibrium = &g_array_index(equilibria, UovoEquilibrium, i);
    double place[UOVO_CURVE_MAX_FORMULAS] = {0};
    for (size_t axis = 0; axis < UOVO_CURVE_MAX_FORMULAS && curve->formulas[axis]; axis++)
      place[axis] = equilibrium->y[MAX(axes[axis], 0)];
    if (curve->place)
      curve->place(curve, model->t0, place);

    g_autofree char *readout = describe(equilibrium, model->n_states, ", ");
    UovoLayer *marker = add_marker(canvas->plot, equilibrium->type, readout);
    marker->flags |= UOVO_LAYER_NO_LEGEND;
    uovo_layer_append(marker, place[0], place[1]);
    if (in_words) {
      g_autofree char *text = describe(equilibrium, model->n_states, "\n");
      UovoLayer *words =
          uovo_plot_add_text(canvas->plot, UOVO_INK(FOREGROUND), place[0], place[1], text);
      words->flags |= UOVO_LAYER_NO_RANGE;
      words->size = 0.9;
    } else {
      /* The legend tells the types apart, with their eigenvalues where a type has just one set. */
      bool in_full = room >= 4 && has_one_spectrum(equilibria, model->n_states, equilibrium);
      add_marker(canvas->plot, equilibrium->type,
                 in_full ? readout : uovo_equilibrium_type_label(equilibrium->type));
    }
  }
}

static bool add_separatrices(const UovoCanvas *canvas, const UovoPortrait *portrait,
                             const UovoStateBox *box, const GArray *equilibria, GError **error)
{
  UovoPortrait unmarked = *portrait;
  unmarked.curve.marks = false;
  size_t saddles = 0;
  for (guint i = 0; i < equilibria->len; i++) {
    const UovoEquilibrium *saddle = &g_array_index(equilibria, UovoEquilibrium, i);
    if (saddle->type != UOVO_EQUILIBRIUM_SADDLE || ++saddles > MAX_SADDLES)
      continue;
    for (size_t branch = 0; branch < 4; branch++) {
      g_autoptr(UovoTrajectory) trajectory =
          uovo_separatrix_trace(canvas->request->scene->model, saddle, branch, box, equilibria);
      UovoLayer *line =
          uovo_canvas_add_curve(canvas, &unmarked.curve, trajectory, UOVO_INK(FOREGROUND), error);
      if (!line)
        return false;
      line->label = g_strdup(_("Separatrices"));
      line->flags |= UOVO_LAYER_BACKDROP;
      line->size = 0.6;
      /* Its times are not the problem's, so the timeline must put no marker on it. */
      for (size_t point = 0; point < uovo_layer_length(line); point++)
        g_array_index(line->points, UovoPoint, point).t = NAN;
    }
  }
  return true;
}

bool uovo_overlay_equilibria(const UovoCanvas *canvas, const UovoPortrait *portrait, bool marks,
                             bool separatrices, GError **error)
{
  const double *ranges[2] = {canvas->x_range, canvas->y_range};
  UovoStateBox box = {0};
  for (size_t axis = 0; axis < 2; axis++) {
    box.low[portrait->axes[axis]] = ranges[axis][0];
    box.high[portrait->axes[axis]] = ranges[axis][1];
  }
  g_autoptr(GArray) equilibria = uovo_equilibria_find(canvas->request->scene->model, &box);
  if (separatrices && !add_separatrices(canvas, portrait, &box, equilibria, error))
    return false;
  /* Both edges of a wrapped axis show an equilibrium that lies on them. */
  UovoCurve unwrapped = portrait->curve;
  unwrapped.place = NULL;
  if (marks)
    uovo_overlay_mark_equilibria(canvas, &unwrapped, portrait->axes, equilibria);
  return true;
}

void uovo_overlay_phase_line(const UovoCanvas *canvas, const UovoPortrait *portrait, bool marks)
{
  const UovoModel *model = canvas->request->scene->model;
  size_t first = canvas->plot->layers->len;
  uovo_plot_add_horizontal(canvas->plot, UOVO_INK(MUTED), 0, NULL)->flags |= UOVO_LAYER_NO_RANGE;
  UovoLayer *graph = uovo_plot_add_line(canvas->plot, UOVO_INK(MUTED), NULL);
  graph->flags |= UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;
  graph->size = 0.6;
  double width = canvas->x_range[1] - canvas->x_range[0];
  for (int i = -10; i <= GRAPH_POINTS + 10; i++) {
    double y = canvas->x_range[0] + width * i / GRAPH_POINTS;
    uovo_layer_append(graph, y, uovo_evaluator_at(portrait->rate, model->t0, &y)[0]);
  }
  uovo_canvas_send_back(canvas, first);
  if (!marks)
    return;
  UovoStateBox box = {.low = {canvas->x_range[0]}, .high = {canvas->x_range[1]}};
  g_autoptr(GArray) equilibria = uovo_equilibria_find(model, &box);
  uovo_overlay_mark_equilibria(canvas, &portrait->curve, portrait->axes, equilibria);
}
