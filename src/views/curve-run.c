/* The curves of a scene's runs: their true steps, their failures and their flights. */
#include "config.h"

#include "views/curve.h"

#include "solve/methods.h"
#include "solve/strategies.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A line has run away when it grows to `flight` times the size of the calm ones. The plot then
 * shows it up to `headroom` times that size. */
static const double flight = 20;
static const double headroom = 2;
static const double log_flight = 1e8;

UovoPlot *uovo_curve_add_time_plot(UovoFigure *figure, const UovoModel *model, const char *y_label)
{
  g_autofree char *x_label = uovo_label_formula(model->problem->variable);
  UovoPlot *plot = uovo_figure_add_plot(figure, x_label, y_label);
  plot->x.time = true;
  plot->x.integer = model->problem->kind == UOVO_PROBLEM_RECURRENCE;
  return plot;
}

char *uovo_curve_run_label(const UovoSceneRun *run)
{
  bool chosen = run->spec.method.method == &uovo_method_auto && run->run &&
                run->run->spec.method.method != &uovo_method_auto;
  if (!chosen)
    return uovo_label_quote(run->label);
  g_autofree char *method = uovo_method_spec_label(&run->run->spec.method);
  /* Translators: "Automatic", then the method that was chosen. */
  g_autofree char *label = g_strdup_printf(C_("run label", "%s: %s"), run->label, method);
  return uovo_label_quote(label);
}

char *uovo_curve_method_label(const UovoSceneRun *run, const UovoMethodSpec *method,
                              bool with_block)
{
  if (method->method->family == UOVO_FAMILY_USER ||
      (with_block && (run->spec.block > 0 || run->spec.global)))
    return uovo_label_quote(run->label);
  g_autofree char *label = uovo_method_spec_label(method);
  return uovo_label_quote(label);
}

UovoTrajectory *uovo_curve_steps(const UovoViewRequest *request, const UovoSceneRun *run)
{
  if (!run->run || uovo_trajectory_length(run->run->trajectory) == 0)
    return NULL;
  double range[2];
  UovoTrajectory *detail = NULL;
  if (uovo_trajectory_is_thinned(run->run->trajectory) && uovo_view_x_range(request, range))
    detail = uovo_run_detail(run->run, range[0], range[1], request->cancellable);
  if (detail && uovo_trajectory_length(detail) == 0)
    g_clear_pointer(&detail, uovo_trajectory_unref);
  return detail ? detail : uovo_trajectory_ref(run->run->trajectory);
}

/* The largest size of the first @count points, on the axes that are not time. */
static double size_of(const UovoPlot *plot, const UovoPoint *points, size_t count)
{
  double size = 0;
  for (size_t i = 0; i < count; i++) {
    double here = plot->x.time ? fabs(points[i].y) : MAX(fabs(points[i].x), fabs(points[i].y));
    size = here > size ? here : size;
  }
  return size;
}

static void count_only_below(const UovoPlot *plot, UovoLayer *line, double limit)
{
  size_t length = 1;
  while (length < uovo_layer_length(line) &&
         !(size_of(plot, &uovo_layer_points(line)[length], 1) > limit))
    length++;
  line->range_length = line->range_length > 0 ? MIN(line->range_length, length) : length;
}

/* Without the gap that it may end in. */
static size_t drawn_length(const UovoLayer *line)
{
  size_t length = uovo_layer_length(line);
  while (length > 0 && isnan(uovo_layer_points(line)[length - 1].x))
    length--;
  return length;
}

void uovo_curve_hide_blow_up(const UovoPlot *plot, UovoLayer *line)
{
  const UovoPoint *points = uovo_layer_points(line);
  size_t length = drawn_length(line);
  if (length < 2 || plot->y.log)
    return;
  double end = points[length - 1].t;
  double near = 0.1 * fabs(end - points[0].t);
  size_t calm = length - 1;
  while (calm > 1 && !(fabs(end - points[calm - 1].t) >= near))
    calm--;
  double size = size_of(plot, points, calm);
  if (size > 0 && size_of(plot, points, length) > flight * size)
    count_only_below(plot, line, headroom * size);
}

static bool is_inside_step(const UovoTrajectory *trajectory, double t)
{
  return !isnan(t) && t != uovo_trajectory_t(trajectory, uovo_trajectory_locate(trajectory, t));
}

void uovo_curve_join_wild_steps(UovoLayer *line, const UovoTrajectory *trajectory)
{
  if (line->range_length == 0)
    return;
  UovoPoint *points = &g_array_index(line->points, UovoPoint, 0);
  size_t kept = line->range_length;
  /* The step that leaves the range is wild from its start. */
  while (kept > 1 && kept < uovo_layer_length(line) &&
         is_inside_step(trajectory, points[kept - 1].t))
    kept--;
  line->range_length = kept;
  for (size_t i = kept; i < uovo_layer_length(line); i++)
    if (!is_inside_step(trajectory, points[i].t))
      points[kept++] = points[i];
  g_array_set_size(line->points, (guint)kept);
}

void uovo_curve_mark_failure(UovoPlot *plot, UovoLayer *line, const UovoSceneRun *run)
{
  size_t length = drawn_length(line);
  /* What there is of a boundary value problem did not stop anywhere: all of it is in doubt. */
  if (length == 0 || !run->run || run->run->status != UOVO_RUN_FAILED ||
      run->run->model->problem->kind == UOVO_PROBLEM_BOUNDARY)
    return;

  const UovoTrajectory *trajectory = run->run->trajectory;
  UovoPoint end = uovo_layer_points(line)[length - 1];
  if (end.t != uovo_trajectory_t(trajectory, uovo_trajectory_length(trajectory) - 1))
    return;
  uovo_curve_hide_blow_up(plot, line);
  if (run->run->spec.strategy == &uovo_strategy_fixed)
    uovo_curve_join_wild_steps(line, trajectory);
  UovoLayer *cross = uovo_plot_add_markers(plot, line->ink, UOVO_MARKER_CROSS, NULL);
  cross->flags = UOVO_LAYER_NO_RANGE;
  cross->size = 1.4;
  uovo_layer_append_timed(cross, end.x, end.y, end.t);
}

UovoLayer *uovo_curve_add_run(UovoPlot *plot, const UovoViewRequest *request,
                              const UovoCurve *curve, const UovoSceneRun *run, GError **error)
{
  const UovoModel *model = request->scene->model;
  const UovoTrajectory *trajectory = run->run ? run->run->trajectory : NULL;
  g_autoptr(UovoTrajectory) steps = NULL;
  if (uovo_curve_is_graph(curve, model) && !curve->unzoomed)
    trajectory = steps = uovo_curve_steps(request, run);

  g_autofree char *label = uovo_curve_run_label(run);
  UovoLayer *line = uovo_curve_add(plot, request, curve, model, trajectory,
                                   UOVO_RUN_INK(run->style), label, error);
  if (line)
    uovo_curve_mark_failure(plot, line, run);
  return line;
}

static bool is_tamed(const UovoLayer *layer)
{
  return layer->kind == UOVO_LAYER_LINE && !(layer->flags & UOVO_LAYER_NO_RANGE) &&
         uovo_layer_length(layer) > 1 && !isnan(uovo_layer_points(layer)[0].t);
}

/* All the lines of one run, or of the exact solution. */
typedef struct {
  UovoInk ink;
  double size;
  double duration;
} Family;

static bool is_of_family(const Family *family, UovoInk ink)
{
  return family->ink.role == ink.role &&
         (ink.role != UOVO_INK_RUN || family->ink.index == ink.index);
}

static void add_to_family(GArray *families, const UovoPlot *plot, const UovoLayer *line)
{
  guint index = 0;
  while (index < families->len && !is_of_family(&g_array_index(families, Family, index), line->ink))
    index++;
  g_array_set_size(families, MAX(families->len, index + 1));
  Family *family = &g_array_index(families, Family, index);
  const UovoPoint *points = uovo_layer_points(line);
  size_t length = uovo_layer_length(line);
  size_t last = isnan(points[length - 1].t) ? length - 2 : length - 1;
  family->ink = line->ink;
  family->size = fmax(family->size,
                      size_of(plot, points, line->range_length > 0 ? line->range_length : length));
  family->duration = fmax(family->duration, fabs(points[last].t - points[0].t));
}

/* The size of the exact solution, or else of the smallest run among those that went farthest. */
static double calm_size(const UovoPlot *plot)
{
  g_autoptr(GArray) families = g_array_new(FALSE, TRUE, sizeof(Family));
  for (size_t i = 0; i < plot->layers->len; i++)
    if (is_tamed(uovo_plot_layer(plot, i)))
      add_to_family(families, plot, uovo_plot_layer(plot, i));

  double longest = 0;
  for (guint i = 0; i < families->len; i++)
    longest = fmax(longest, g_array_index(families, Family, i).duration);
  double size = HUGE_VAL;
  for (guint i = 0; i < families->len; i++) {
    const Family *family = &g_array_index(families, Family, i);
    if (family->ink.role == UOVO_INK_FOREGROUND)
      return family->size;
    if (family->duration >= 0.4 * longest)
      size = fmin(size, family->size);
  }
  return size;
}

void uovo_curve_tame_above(UovoPlot *plot, double harmless)
{
  if (plot->layers->len < 2)
    return;
  double calm = fmax(calm_size(plot), harmless);
  for (size_t i = 0; calm > 0 && i < plot->layers->len; i++) {
    UovoLayer *line = uovo_plot_layer(plot, i);
    double size =
        is_tamed(line) ? size_of(plot, uovo_layer_points(line), uovo_layer_length(line)) : 0;
    if (plot->y.log && size > log_flight * log_flight * calm)
      count_only_below(plot, line, log_flight * calm);
    else if (!plot->y.log && size > flight * calm)
      count_only_below(plot, line, headroom * calm);
  }
}

void uovo_curve_tame(UovoPlot *plot)
{
  uovo_curve_tame_above(plot, 0);
}

void uovo_curve_note_failures(UovoFigure *figure, const UovoScene *scene)
{
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoRun *run = scene->runs[i].run;
    if (!run || (run->status != UOVO_RUN_FAILED && run->status != UOVO_RUN_CANCELLED))
      continue;
    g_autofree char *name = uovo_curve_run_label(&scene->runs[i]);
    g_autofree char *reason = uovo_label_quote(run->message);
    UovoInk ink = UOVO_RUN_INK(scene->runs[i].style);
    if (run->status == UOVO_RUN_FAILED)
      /* Translators: a method, then a sentence that says where and why. */
      uovo_figure_add_note(figure, ink, _("%s failed. %s"), name, reason);
    else
      /* Translators: the placeholder is a method. */
      uovo_figure_add_note(figure, ink, _("%s was stopped before the end."), name);
  }
}
