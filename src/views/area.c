/* A blob of starting points, carried by each method, and its area. */
#include "config.h"

#include "analysis/blob.h"
#include "analysis/probe.h"
#include "views/curve.h"
#include "views/instrument.h"
#include "views/starts.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  N_SNAPSHOTS = 6, /* after the start */
};

static const UovoOption options[] = {
    {.key = "radius", .label = N_("Radius"), .kind = UOVO_OPTION_FORMULA},
    {.key = "until", .label = N_("Up to"), .kind = UOVO_OPTION_FORMULA},
    {.key = "exact", .label = N_("Exact flow"), .kind = UOVO_OPTION_SWITCH, .fallback = "true"},
    {.key = "log",
     .label = N_("Change of area, on a log scale"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {0},
};

typedef struct {
  UovoMemoItem parent;
  UovoBlob *blob;
} Kept;

static void kept_free(UovoMemoItem *item)
{
  uovo_blob_free(((Kept *)item)->blob);
  g_free(item);
}

/* The blob of @run, or for NULL that of the exact flow. NULL when cancelled. */
static const UovoBlob *blob_of(const UovoViewRequest *request, const UovoBlobShape *shape,
                               const UovoSceneRun *run)
{
  const UovoScene *scene = request->scene;
  g_autofree char *key = g_strdup_printf("blob %td %a %a %a", run ? run - scene->runs : -1,
                                         shape->radii[0], shape->radii[1], shape->until);
  const UovoMemoItem *item = uovo_memo_find(scene->memo, key);
  if (!item) {
    double radius = fmin(shape->radii[0], shape->radii[1]);
    UovoRunSpec spec =
        run ? uovo_start_spec(scene, run) : uovo_probe_spec(scene->model, 1e-10, 1e-10 * radius);
    UovoBlob *blob = uovo_blob_carry(scene->model, &spec, shape, request->cancellable);
    if (!blob)
      return NULL;
    Kept *kept = g_new0(Kept, 1);
    *kept = (Kept){{kept_free}, blob};
    item = uovo_memo_store(scene->memo, key, &kept->parent);
  }
  return ((const Kept *)item)->blob;
}

/* With equal steps the snapshots fall on the longest, so that all runs show the same moments. */
static void round_to_steps(const UovoScene *scene, UovoBlobShape *shape)
{
  double h = 0;
  for (size_t i = 0; i < scene->n_runs; i++)
    if (scene->runs[i].spec.strategy && !scene->runs[i].spec.strategy->uses_tolerance)
      h = fmax(h, uovo_start_spec(scene, &scene->runs[i]).h);
  double span = shape->until - scene->model->t0;
  double steps = h > 0 ? fmax(1, round(fabs(span) / (N_SNAPSHOTS * h))) * N_SNAPSHOTS : 0;
  /* Longer runs are sampled once in several steps. */
  steps = steps > 48 ? round(steps / 48) * 48 : steps;
  if (steps > 0)
    shape->until = scene->model->t0 + copysign(steps * h, span);
}

static bool choose_shape(const UovoViewRequest *request, UovoBlobShape *shape, GError **error)
{
  *shape = uovo_blob_shape_choose(request->scene->model, request->cancellable);
  round_to_steps(request->scene, shape);
  if (!uovo_instrument_until(request, &shape->until, error) ||
      !uovo_instrument_number(request, "radius", &shape->radii[0], error))
    return false;
  if (uovo_view_option(request, "radius"))
    shape->radii[1] = shape->radii[0];
  return uovo_view_require(shape->radii[0] > 0, error, _("The radius must be above 0."));
}

static void append_outline(UovoLayer *layer, const UovoBlob *blob, size_t frame, double t)
{
  const double *outline = blob->outlines + 2 * frame * blob->n_points;
  for (size_t i = 0; i <= blob->n_points; i++) {
    const double *point = outline + 2 * (i % blob->n_points);
    uovo_layer_append_timed(layer, point[0], point[1], t);
  }
  uovo_layer_break(layer);
}

/* The frame nearest to snapshot @index; n_frames when the blob did not come so far. */
static size_t snapshot_frame(const UovoBlob *blob, const UovoBlobShape *shape, int index)
{
  double t = blob->times[0] + (shape->until - blob->times[0]) * index / N_SNAPSHOTS;
  double frame = round((t - blob->times[0]) / (blob->times[1] - blob->times[0]));
  size_t limit = blob->cut_short ? blob->n_frames : blob->n_frames - 1;
  return (size_t)fmin(frame, (double)limit);
}

static void add_blobs(UovoPlot *plot, const UovoBlob *blob, const UovoBlobShape *shape, UovoInk ink,
                      const char *label)
{
  bool exact = ink.role != UOVO_INK_RUN;
  UovoLayer *outlines = NULL;
  for (int index = 0; index <= N_SNAPSHOTS; index++) {
    size_t frame = snapshot_frame(blob, shape, index);
    if (frame >= blob->n_frames)
      break;
    /* A shadow may turn inside out, and would then cancel another in the same fill. */
    UovoLayer *fill = uovo_plot_add_fill(plot, ink, NULL);
    fill->opacity = exact ? 0.1 : 0.14;
    append_outline(fill, blob, frame, NAN);
    outlines = outlines ? outlines : uovo_plot_add_line(plot, ink, label);
    outlines->size = exact ? 0.4 : 0.75;
    append_outline(outlines, blob, frame, NAN);
  }
  UovoLayer *moving = uovo_plot_add_fill(plot, ink, NULL);
  moving->flags |= UOVO_LAYER_FRAMES | UOVO_LAYER_OUTLINED | UOVO_LAYER_NO_RANGE;
  moving->opacity = 0.45;
  for (size_t frame = 0; !exact && frame < blob->n_frames; frame++)
    append_outline(moving, blob, frame, blob->times[frame]);
}

static void add_areas(UovoPlot *plot, const UovoBlob *blob, UovoInk ink, const char *label)
{
  UovoLayer *line = uovo_plot_add_line(plot, ink, label);
  line->size = ink.role == UOVO_INK_RUN ? 1 : 0.5;
  for (size_t frame = 0; frame < blob->n_frames; frame++) {
    double value = blob->areas[frame] / blob->areas[0];
    if (plot->y.log)
      value = frame > 0 ? fmax(fabs(value - 1), 1e-16) : (double)NAN;
    uovo_layer_append_timed(line, blob->times[frame], value, blob->times[frame]);
  }
}

/* Areas that are all kept must look so, and not like magnified rounding errors. */
static void keep_flat_areas_flat(UovoPlot *plot)
{
  const double least = 1e-6;
  for (size_t i = 0; i < plot->layers->len; i++) {
    const UovoLayer *line = uovo_plot_layer(plot, i);
    for (size_t point = 0; point < uovo_layer_length(line); point++)
      if (plot->y.log || fabs(uovo_layer_points(line)[point].y - 1) > least)
        return;
  }
  uovo_axis_set_range(&plot->y, 0.99, 1.01);
}

static void add_carrier(UovoFigure *figure, const UovoModel *model, const UovoBlobShape *shape,
                        const UovoBlob *blob, const UovoSceneRun *run)
{
  UovoInk ink = run ? UOVO_RUN_INK(run->style) : UOVO_INK(FOREGROUND);
  g_autofree char *label = uovo_label_quote(run ? run->label : _("Exact flow"));
  add_blobs(uovo_figure_plot(figure, 0), blob, shape, ink, label);
  add_areas(uovo_figure_plot(figure, 1), blob, ink, label);
  if (!blob->cut_short)
    return;
  g_autofree char *variable = uovo_label_formula(model->problem->variable);
  g_autofree char *last = uovo_label_number(blob->times[MAX(blob->n_frames, 1) - 1], 4);
  /* Translators: a method, then a variable and its value. */
  uovo_figure_add_note(figure, ink, _("%s: the blob could not be followed past %s = %s."), label,
                       variable, last);
}

static UovoFigure *draw(const UovoViewRequest *request, const UovoBlobShape *shape,
                        const UovoBlob *exact, const UovoBlob *const *blobs, size_t count)
{
  const UovoModel *model = request->scene->model;
  UovoFigure *figure = uovo_figure_new();
  g_autofree char *x_label = uovo_label_formula(model->problem->states[shape->states[0]]);
  g_autofree char *y_label = uovo_label_formula(model->problem->states[shape->states[1]]);
  UovoPlot *plane = uovo_figure_add_plot(figure, x_label, y_label);
  plane->no_legend = true;
  plane->weight = 1.5;
  /* A blob that starts as a disc must look like one. */
  plane->equal_scales = shape->radii[0] == shape->radii[1];
  bool log = uovo_view_switch(request, "log");
  UovoPlot *areas =
      uovo_curve_add_time_plot(figure, model, log ? _("Change of area") : _("Relative area"));
  areas->y.log = log;
  uovo_axis_set_range(&areas->x, model->t0, shape->until);

  if (exact)
    add_carrier(figure, model, shape, exact, NULL);
  for (size_t i = 0; i < count; i++)
    add_carrier(figure, model, shape, blobs[i], &request->scene->runs[i]);
  keep_flat_areas_flat(areas);
  if (model->problem->n_pairs > 1)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                         _("The area is summed over the planes of all coordinates and their "
                           "momenta. One of them is shown."));
  return figure;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  if (scene->n_runs == 0)
    return uovo_instrument_without_runs();
  UovoBlobShape shape;
  if (!choose_shape(request, &shape, error))
    return NULL;
  g_autofree const UovoBlob **blobs = g_new0(const UovoBlob *, scene->n_runs);
  gint64 start = g_get_monotonic_time();
  for (size_t i = 0; i < scene->n_runs; i++) {
    blobs[i] = blob_of(request, &shape, &scene->runs[i]);
    if (!blobs[i]) {
      g_cancellable_set_error_if_cancelled(request->cancellable, error);
      return NULL;
    }
    if (g_get_monotonic_time() - start > 100 * G_TIME_SPAN_MILLISECOND)
      uovo_view_show_partial(request, draw(request, &shape, NULL, blobs, i + 1));
  }
  const UovoBlob *exact =
      uovo_view_switch(request, "exact") ? blob_of(request, &shape, NULL) : NULL;
  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;
  return draw(request, &shape, exact, blobs, scene->n_runs);
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return uovo_view_require(
      problem->kind == UOVO_PROBLEM_INITIAL && (problem->n_states == 2 || problem->n_pairs > 0),
      error,
      _("Areas need an initial value problem with two states, or with coordinates and momenta."));
}

const UovoView uovo_view_area = {
    .name = "area",
    .label = N_("Area of a blob"),
    .help = N_("A blob of starting points, carried by each method. A symplectic method keeps its "
               "area; keeping the energy is another matter."),
    .flags = UOVO_VIEW_IGNORES_RUNS,
    .options = options,
    .fits = fits,
    .build = build,
};
