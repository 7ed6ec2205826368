/* Follows a trajectory, and halves each step on its dense output until the chords look smooth.
 *
 * What "smooth" means depends on the range of the axes, which is not known yet. So it is judged
 * against the extent of the curve so far: that is never coarser than the final picture, and a run
 * that later flies off stays smooth where it is seen. */
#include "views/curve.h"

#include "expr/doubles.h"
#include "views/chords.h"
#include "views/envelope.h"

#include <math.h>
#include <stdlib.h>

enum {
  MAX_DEPTH = 24,
  MAX_SAMPLES = 600000, /* of dense output, for one curve */
  FEW_TERMS = 8,        /* a step with more may hold whole oscillations */
  BULK_SAMPLES = 400,
};

static const double tolerance = 0.15;  /* in pixels */
static const double pole_height = 1e3; /* times the values around it */

typedef struct {
  double t;
  double value[2];
  bool negative;  /* y was, before `sizes` applied */
  double flat[2]; /* the values, or on a log axis their logarithms */
} Sample;

typedef struct {
  bool log;
  bool zoomed;
  double pixels;
  double low; /* of the flat values */
  double high;
  double density; /* pixels to a unit of those */
} Ruler;

typedef struct {
  const UovoCurve *curve;
  const UovoTrajectory *trajectory;
  UovoChords *chords;
  size_t n_formulas;
  UovoEvaluator *one;
  UovoEvaluator *many;
  double *states;
  Ruler rulers[2];

  bool graph; /* x is the independent variable */
  UovoEnvelope envelope;
  UovoLayer *line;
  UovoLayer *marks;
  UovoLayer *negative_marks;

  Sample last;     /* the mesh point before this one */
  Sample emitted;  /* the last that was handed to emit() */
  Sample stored;   /* the last that went into the line */
  double chord[2]; /* of the step before this one, in pixels */
  double credit;   /* how many more samples may be taken by now */

  bool seeks_peaks;   /* a formula may have them where the states, being polynomials, do not */
  double step_height; /* if so, the larger size of y at the ends of the present step; else 0 */
  double pole;        /* the largest size of y that was met at a pole, or 0 */
  bool cropped;       /* values beyond the ruler of y are left out */
} Tracer;

static void ruler_cover(Ruler *ruler, double low, double high)
{
  ruler->low = low;
  ruler->high = high;
  /* Round-off on a constant is not worth following. */
  double span = fmax(high - low, 1e-12 * fmax(fabs(low), fabs(high)));
  ruler->density = span > 1e-290 ? ruler->pixels / span : 0;
}

static Ruler ruler_new(const UovoAxis *axis, double pixels, const double *range)
{
  Ruler ruler = {.log = axis->log, .pixels = fmax(pixels, 100), .low = HUGE_VAL, .high = -HUGE_VAL};
  ruler.zoomed = range && (!axis->log || range[0] > 0);
  if (ruler.zoomed)
    ruler_cover(&ruler, axis->log ? log(range[0]) : range[0], axis->log ? log(range[1]) : range[1]);
  return ruler;
}

static bool is_drawn(const Sample *sample)
{
  return isfinite(sample->flat[0]) && isfinite(sample->flat[1]);
}

static Sample make_sample(Tracer *tracer, double t, const double *outputs)
{
  double values[UOVO_CURVE_MAX_FORMULAS] = {0};
  for (size_t i = 0; i < tracer->n_formulas; i++)
    values[i] = outputs[i];
  if (tracer->curve->place)
    tracer->curve->place(tracer->curve, t, values);

  Sample sample = {.t = t, .negative = tracer->curve->sizes && values[1] < 0};
  if (sample.negative)
    values[1] = -values[1];
  for (size_t axis = 0; axis < 2; axis++) {
    Ruler *ruler = &tracer->rulers[axis];
    double flat = ruler->log && !tracer->curve->mesh_only ? log(values[axis]) : values[axis];
    if (axis == 1 && tracer->cropped && (flat < ruler->low || flat > ruler->high))
      flat = (double)NAN;
    sample.value[axis] = values[axis];
    sample.flat[axis] = flat;
    if (!ruler->zoomed && (flat < ruler->low || flat > ruler->high) && isfinite(flat))
      ruler_cover(ruler, fmin(ruler->low, flat), fmax(ruler->high, flat));
  }
  return sample;
}

static double pixels_between(const Tracer *tracer, const Sample *a, const Sample *b, size_t axis)
{
  return (b->flat[axis] - a->flat[axis]) * tracer->rulers[axis].density;
}

static void store(Tracer *tracer, const Sample *sample)
{
  uovo_layer_append_timed(tracer->line, sample->value[0], sample->value[1], sample->t);
  tracer->stored = *sample;
}

static void flush(Tracer *tracer)
{
  if (tracer->graph)
    uovo_envelope_flush(&tracer->envelope);
  else if (is_drawn(&tracer->emitted) && tracer->emitted.t != tracer->stored.t)
    store(tracer, &tracer->emitted);
}

static void break_line(Tracer *tracer)
{
  flush(tracer);
  uovo_layer_break(tracer->line);
  tracer->stored = tracer->emitted = (Sample){.t = (double)NAN, .flat = {(double)NAN}};
}

static bool wraps_between(const Tracer *tracer, const Sample *a, const Sample *b)
{
  const double *wraps = tracer->curve->wraps;
  return (wraps[0] > 0 && fabs(b->value[0] - a->value[0]) > wraps[0] / 2) ||
         (wraps[1] > 0 && fabs(b->value[1] - a->value[1]) > wraps[1] / 2);
}

static bool is_near(const Tracer *tracer, const Sample *a, const Sample *b)
{
  return !tracer->curve->mesh_only && fabs(pixels_between(tracer, a, b, 0)) < tolerance &&
         fabs(pixels_between(tracer, a, b, 1)) < tolerance;
}

static void emit(Tracer *tracer, const Sample *sample)
{
  /* Errors that are exactly zero now and then would tear a line on a log axis into dust. */
  if (tracer->curve->mesh_only && tracer->rulers[1].log && sample->value[1] == 0)
    return;
  if (!is_drawn(sample) || wraps_between(tracer, &tracer->emitted, sample))
    break_line(tracer);
  if (!is_drawn(sample))
    return;

  if (tracer->graph) {
    uovo_envelope_add(&tracer->envelope, sample->t, sample->value[1]);
  } else if (!is_near(tracer, &tracer->stored, sample)) {
    /* A long rest ends here, and the timeline should not glide through it. */
    if (!is_near(tracer, &tracer->emitted, sample))
      flush(tracer);
    store(tracer, sample);
  }
  tracer->emitted = *sample;
}

/* Whether the arc lies outside the zoom, even if it bulges by as much as its length. */
static bool is_outside(const Tracer *tracer, const Sample *a, const Sample *b)
{
  double bulge = fabs(pixels_between(tracer, a, b, 0)) + fabs(pixels_between(tracer, a, b, 1));
  for (size_t axis = 0; axis < 2; axis++) {
    const Ruler *ruler = &tracer->rulers[axis];
    double beyond = fmax(fmin(a->flat[axis], b->flat[axis]) - ruler->high,
                         ruler->low - fmax(a->flat[axis], b->flat[axis]));
    /* Equal scales may show more than the zoom. */
    if (ruler->zoomed && beyond * ruler->density > bulge + ruler->pixels)
      return true;
  }
  return false;
}

static bool leaves_chord(const Tracer *tracer, const Sample *a, const Sample *middle,
                         const Sample *b)
{
  if (!is_drawn(a) || !is_drawn(middle) || !is_drawn(b))
    return is_drawn(a) != is_drawn(middle) || is_drawn(middle) != is_drawn(b);
  if (wraps_between(tracer, a, b))
    return true;
  double dx = pixels_between(tracer, a, b, 0);
  double dy = pixels_between(tracer, a, b, 1);
  double mx = pixels_between(tracer, a, middle, 0);
  double my = pixels_between(tracer, a, middle, 1);
  double squared = dx * dx + dy * dy;
  double along = squared > 0 ? (mx * dx + my * dy) / squared : 0;
  /* A middle that sits near one end says little about the rest of the arc. */
  along = CLAMP(along, 0.2, 0.8);
  mx -= along * dx;
  my -= along * dy;
  return mx * mx + my * my > tolerance * tolerance;
}

/* Part of the step that ends at `point`, between the fractions `from` and `to` of it. */
typedef struct {
  size_t point;
  double from;
  double to;
  int depth;
  int least_depth;
} Arc;

static bool towers(const Tracer *tracer, const Sample *sample)
{
  return tracer->step_height > 0 && is_drawn(sample) &&
         fabs(sample->value[1]) > pole_height * tracer->step_height;
}

/* Whether a graph changes quickly for its own size, above its mesh points. That may be the foot of
 * a peak, though an earlier peak has made it too low for the pixels to show. */
static bool may_hold_peak(const Tracer *tracer, const Sample *a, const Sample *middle,
                          const Sample *b)
{
  double most = fmax(fabs(middle->value[1]), fmax(fabs(a->value[1]), fabs(b->value[1])));
  double least = fmin(fabs(middle->value[1]), fmin(fabs(a->value[1]), fabs(b->value[1])));
  return tracer->step_height > 0 && most >= tracer->step_height && most > 1.1 * least;
}

/* Emits the samples strictly between @a and @b. */
static void refine(Tracer *tracer, Arc arc, const Sample *a, const Sample *b)
{
  bool forced = arc.depth < arc.least_depth;
  /* On a log axis the curve has no end to find, where it falls to zero. */
  bool endless = (!is_drawn(a) || !is_drawn(b)) && (tracer->rulers[0].log || tracer->rulers[1].log);
  /* A mere jump has one foot on the ground. */
  if (arc.depth == MAX_DEPTH && towers(tracer, a) && towers(tracer, b)) {
    tracer->pole = fmax(tracer->pole, fabs(a->value[1]));
    if ((a->value[1] < 0) != (b->value[1] < 0))
      break_line(tracer);
  }
  if (arc.depth == MAX_DEPTH || tracer->credit < 0 ||
      (!forced && (endless || is_outside(tracer, a, b))))
    return;

  double c = (arc.from + arc.to) / 2;
  double t = (a->t + b->t) / 2;
  tracer->credit--;
  if (tracer->curve->unchecked)
    uovo_trajectory_inside(tracer->trajectory, arc.point, c, tracer->states);
  else
    uovo_chords_inside(tracer->chords, arc.point, c, tracer->states);
  Sample middle = make_sample(tracer, t, uovo_evaluator_at(tracer->one, t, tracer->states));
  if (!forced && !leaves_chord(tracer, a, &middle, b) && !may_hold_peak(tracer, a, &middle, b))
    return;

  refine(tracer, (Arc){arc.point, arc.from, c, arc.depth + 1, arc.least_depth}, a, &middle);
  emit(tracer, &middle);
  refine(tracer, (Arc){arc.point, c, arc.to, arc.depth + 1, arc.least_depth}, &middle, b);
}

/* Whether the step is short, and turns so little from the one before that its chord will do. */
static bool is_calm(Tracer *tracer, const Sample *sample)
{
  double dx = pixels_between(tracer, &tracer->last, sample, 0);
  double dy = pixels_between(tracer, &tracer->last, sample, 1);
  double length = fabs(dx) + fabs(dy);
  double ahead = dx * tracer->chord[0] + dy * tracer->chord[1];
  double aside = fabs(dx * tracer->chord[1] - dy * tracer->chord[0]);
  tracer->chord[0] = dx;
  tracer->chord[1] = dy;
  return length < 12 && ahead >= 0 && length * aside <= 4 * tolerance * ahead;
}

static void refine_step(Tracer *tracer, size_t point, const Sample *sample)
{
  size_t n_terms;
  uovo_trajectory_gamma(tracer->trajectory, point, &n_terms);
  bool calm = is_calm(tracer, sample) && point > 1 && n_terms <= FEW_TERMS;
  bool from_zero = tracer->graph && !isfinite(tracer->last.flat[0]);
  if (calm || from_zero || (n_terms == 0 && !wraps_between(tracer, &tracer->last, sample)))
    return;
  int least_depth = n_terms < 3 ? 0 : n_terms <= FEW_TERMS ? 1 : n_terms <= 24 ? 2 : 3;
  if (tracer->seeks_peaks)
    tracer->step_height = fmax(fabs(tracer->last.value[1]), fabs(sample->value[1]));
  refine(tracer, (Arc){point, 0, 1, 0, least_depth}, &tracer->last, sample);
}

static bool trace(Tracer *tracer, const UovoSpan *span, GCancellable *cancellable)
{
  double outputs[UOVO_WALK_BATCH * UOVO_CURVE_MAX_FORMULAS];
  double allowance = 0.8 * MAX_SAMPLES / (double)(span->last - span->first + 1);
  tracer->credit = 0.2 * MAX_SAMPLES;
  break_line(tracer);

  for (UovoWalk walk = {.trajectory = tracer->trajectory, .span = span}; uovo_walk_next(&walk);) {
    if (g_cancellable_is_cancelled(cancellable))
      return false;
    uovo_evaluator_map(tracer->many, walk.batch.length, walk.batch.t, walk.batch.y, outputs);
    for (size_t i = 0; i < walk.batch.length; i++) {
      Sample sample = make_sample(tracer, walk.batch.t[i], &outputs[i * tracer->n_formulas]);
      bool after_gap = i == 0 && walk.batch.after_gap;
      tracer->credit += allowance;
      if (after_gap && !tracer->graph)
        break_line(tracer);
      if (!after_gap && !tracer->curve->mesh_only && walk.first + i > span->first)
        refine_step(tracer, walk.first + i, &sample);
      emit(tracer, &sample);
      if (tracer->marks)
        uovo_layer_append_timed(sample.negative ? tracer->negative_marks : tracer->marks,
                                sample.value[0], sample.value[1], sample.t);
      tracer->last = sample;
    }
  }
  flush(tracer);
  return true;
}

/* A pole would flatten the rest of a graph, and hide the next pole. So the graph is traced again,
 * up to a little beyond the values that it has nine tenths of the time. */
static bool trace_below_poles(Tracer *tracer, const UovoSpan *span, GCancellable *cancellable)
{
  double values[BULK_SAMPLES];
  size_t count = 0;
  for (int i = 0; i < BULK_SAMPLES; i++) {
    double t = uovo_scale_to_value(&span->scale, span->scale.pixels[1] * (i + 0.5) / BULK_SAMPLES);
    if (!uovo_trajectory_at(tracer->trajectory, t, tracer->states))
      continue;
    Sample sample = make_sample(tracer, t, uovo_evaluator_at(tracer->one, t, tracer->states));
    if (is_drawn(&sample))
      values[count++] = sample.value[1];
  }
  if (count == 0)
    return true;
  qsort(values, count, sizeof *values, uovo_doubles_compare);
  double low = values[count / 20];
  double high = values[count - 1 - count / 20];
  if (high == low || tracer->pole < pole_height * fmax(fabs(low), fabs(high)))
    return true;

  ruler_cover(&tracer->rulers[1], low - (high - low) / 2, high + (high - low) / 2);
  tracer->rulers[1].zoomed = tracer->cropped = true;
  tracer->marks = tracer->negative_marks = NULL;
  g_array_set_size(tracer->line->points, 0);
  return trace(tracer, span, cancellable);
}

static void add_marks(Tracer *tracer, UovoPlot *plot, const UovoSpan *span)
{
  double count = (double)(span->last - span->first + 1);
  double pixels = tracer->rulers[0].pixels;
  bool magnified = !tracer->graph && tracer->rulers[0].zoomed;
  if (count > (magnified ? 20 : 1.5) * pixels)
    return;
  tracer->marks =
      uovo_plot_add_markers(plot, tracer->line->ink, UOVO_MARKER_NONE, tracer->line->label);
  tracer->marks->flags = UOVO_LAYER_NO_RANGE;
  tracer->marks->size = count < pixels / 12 ? 1 : 0.7;
  if (!tracer->curve->sizes)
    return;
  tracer->negative_marks =
      uovo_plot_add_markers(plot, tracer->line->ink, UOVO_MARKER_NONE, tracer->line->label);
  tracer->negative_marks->flags = UOVO_LAYER_NO_RANGE | UOVO_LAYER_HOLLOW;
  tracer->negative_marks->size = 1.2 * tracer->marks->size;
}

static void set_rulers(Tracer *tracer, const UovoPlot *plot, const UovoViewRequest *request,
                       const UovoSpan *span)
{
  double x[2];
  double y[2];
  bool zoomed = !tracer->curve->unzoomed;
  const double *x_range = zoomed && uovo_view_x_range(request, x) ? x : NULL;
  const double *y_range = zoomed && !plot->shares_x && uovo_view_y_range(request, y) ? y : NULL;
  tracer->rulers[0] =
      ruler_new(&plot->x, request->width, tracer->graph ? span->scale.range : x_range);
  tracer->rulers[1] = ruler_new(&plot->y, request->height, y_range);
}

UovoLayer *uovo_curve_add(UovoPlot *plot, const UovoViewRequest *request, const UovoCurve *curve,
                          const UovoModel *model, const UovoTrajectory *trajectory, UovoInk ink,
                          const char *label, GError **error)
{
  const char *formulas[] = {curve->formulas[0], curve->formulas[1], curve->formulas[2], NULL};
  g_autoptr(UovoProgram) program = uovo_problem_compile(model->problem, formulas, error);
  if (!program)
    return NULL;
  UovoLayer *line = uovo_plot_add_line(plot, ink, label);
  if (!trajectory || uovo_trajectory_length(trajectory) == 0)
    return line;

  g_autoptr(UovoEvaluator) one = uovo_evaluator_new(program, model->parameters, 1);
  g_autoptr(UovoEvaluator) many = uovo_evaluator_new(program, model->parameters, 64);
  g_autofree double *states = g_new(double, uovo_trajectory_n_states(trajectory));
  g_autoptr(UovoChords) chords = uovo_chords_new(model, trajectory);
  Tracer tracer = {
      .curve = curve,
      .trajectory = trajectory,
      .chords = chords,
      .n_formulas = formulas[2] ? 3 : 2,
      .one = one,
      .many = many,
      .states = states,
      .graph = uovo_curve_is_graph(curve, model),
      .line = line,
  };
  tracer.seeks_peaks =
      tracer.graph && !plot->y.log && uovo_problem_find_state(model->problem, formulas[1]) < 0;
  UovoSpan span = uovo_span_find(request, plot, trajectory, tracer.graph && !curve->unzoomed);
  set_rulers(&tracer, plot, request, &span);
  uovo_envelope_begin(&tracer.envelope, line, &span);
  if (curve->marks && !uovo_trajectory_is_thinned(trajectory))
    add_marks(&tracer, plot, &span);

  bool traced = trace(&tracer, &span, request->cancellable);
  if (traced && tracer.pole > 0 && !tracer.rulers[1].zoomed)
    traced = trace_below_poles(&tracer, &span, request->cancellable);
  if (traced)
    return line;
  g_cancellable_set_error_if_cancelled(request->cancellable, error);
  return NULL;
}

bool uovo_curve_is_graph(const UovoCurve *curve, const UovoModel *model)
{
  return g_str_equal(curve->formulas[0], model->problem->variable) && !curve->formulas[2] &&
         curve->wraps[0] == 0;
}
