/* The curve is cut into arcs of eight equal steps of its parameter. Romberg's extrapolation of the
 * polygons' areas gives each arc's share and its error; an arc whose error is large is halved. */
#include "analysis/blob.h"

#include "analysis/parallel.h"
#include "solve/strategies.h"

#include <math.h>
#include <string.h>

enum {
  ARC = 8,
  FIRST_POINTS = 8 * ARC,
  MAX_POINTS = 1536,
  MAX_FRAMES = 48,
  RESTART_STEPS = 10, /* what it costs to start a run */
  MAX_POINT_STEPS = 6000,
  MAX_WORK = 1500000, /* steps of all points, times states */
};

static const double UNRESOLVED = 1e-3; /* relative to the area */

typedef struct {
  double angle;
  size_t steps;
  size_t n_frames; /* that it reached */
  double y[];      /* at each frame */
} Point;

typedef struct {
  UovoWork parent;
  UovoModel *model;
  UovoRunSpec spec;
  const UovoBlobShape *shape;
  GCancellable *cancellable;
  size_t n_frames;
  double times[MAX_FRAMES + 1];
  bool curtailed;    /* the frames end early, as the steps would be too many */
  GPtrArray *points; /* around the curve */
  GPtrArray *unsolved;
} Carrier;

static void choose_frames(Carrier *self)
{
  double span = self->shape->until - self->model->t0;
  double frames = MAX_FRAMES / 2.0;
  double interval = fabs(span) / frames;
  if (self->spec.strategy == &uovo_strategy_fixed && self->spec.h > 0) {
    double wanted = round(fabs(span) / self->spec.h);
    double steps = CLAMP(wanted, 1, MAX_POINT_STEPS - MAX_FRAMES);
    self->curtailed = steps < wanted;
    double stride = ceil(steps / MAX_FRAMES);
    frames = round(steps / stride);
    interval = stride * self->spec.h;
  }
  self->n_frames = (size_t)frames + 1;
  for (size_t frame = 0; frame < self->n_frames; frame++)
    self->times[frame] = self->model->t0 + copysign(interval, span) * (double)frame;
}

static Point *new_point(Carrier *self, double angle)
{
  size_t m = self->model->n_states;
  Point *point = g_malloc0(sizeof(Point) + self->n_frames * m * sizeof(double));
  point->angle = angle;
  memcpy(point->y, self->model->y0, m * sizeof(double));
  point->y[self->shape->states[0]] += self->shape->radii[0] * cos(angle);
  point->y[self->shape->states[1]] += self->shape->radii[1] * sin(angle);
  g_ptr_array_add(self->unsolved, point);
  return point;
}

/* Carries @point on from its last frame, by @count more. */
static bool carry_on(const Carrier *self, Point *point, size_t count)
{
  size_t m = self->model->n_states;
  size_t from = point->n_frames - 1;
  g_autoptr(UovoModel) model = uovo_model_restart(self->model, self->times[from],
                                                  self->times[from + count], point->y + from * m);
  UovoSolveOptions options = {.cancellable = self->cancellable,
                              .max_steps = MAX_POINT_STEPS - point->steps};
  g_autoptr(UovoRun) run = uovo_solve(model, &self->spec, &options);
  point->steps += run->statistics.steps + run->statistics.rejected + RESTART_STEPS;
  while (point->n_frames <= from + count &&
         uovo_trajectory_at(run->trajectory, self->times[point->n_frames],
                            point->y + point->n_frames * m))
    point->n_frames++;
  return point->n_frames > from + count;
}

/* Every frame must be a mesh point, or the error of the dense output would pass for a change of
 * area. So a run that chooses its own steps goes from one frame to the next. */
static void carry_point(UovoWork *work, size_t index)
{
  Carrier *self = (Carrier *)work;
  Point *point = self->unsolved->pdata[index];
  size_t count = self->spec.strategy == &uovo_strategy_fixed ? self->n_frames - 1 : 1;
  point->n_frames = 1;
  while (point->n_frames < self->n_frames && point->steps < MAX_POINT_STEPS &&
         carry_on(self, point, count))
    continue;
}

static const double *state_of(const Carrier *self, size_t index, size_t frame)
{
  const Point *point = self->points->pdata[index % self->points->len];
  return point->y + frame * self->model->n_states;
}

/* The signed area of the triangle between the curve's first point and two others. */
static double triangle(const Carrier *self, size_t frame, size_t from, size_t to)
{
  const UovoProblem *problem = self->model->problem;
  const double *origin = state_of(self, 0, frame);
  const double *a = state_of(self, from, frame);
  const double *b = state_of(self, to, frame);
  double sum = 0;
  for (size_t pair = 0; pair < MAX(problem->n_pairs, 1); pair++) {
    size_t q = problem->n_pairs > 0 ? problem->coordinates[pair] : 0;
    size_t p = problem->n_pairs > 0 ? problem->momenta[pair] : 1;
    sum += (a[q] - origin[q]) * (b[p] - origin[p]) - (a[p] - origin[p]) * (b[q] - origin[q]);
  }
  return sum / 2;
}

static double arc_area(const Carrier *self, size_t frame, size_t first, double *error)
{
  double table[4] = {0};
  for (size_t row = 0; row < 4; row++)
    for (size_t at = 0, stride = ARC >> row; at < ARC; at += stride)
      table[row] += triangle(self, frame, first + at, first + at + stride);
  for (size_t column = 1; column < 4; column++) {
    double last = table[3];
    for (size_t row = 3; row >= column; row--)
      table[row] += (table[row] - table[row - 1]) / (double)((1U << (2 * column)) - 1);
    *error = fabs(table[3] - last);
  }
  return table[3];
}

/* The frames that every point reached. */
static size_t common_frames(const Carrier *self)
{
  size_t frames = self->n_frames;
  for (guint i = 0; i < self->points->len; i++)
    frames = MIN(frames, ((const Point *)self->points->pdata[i])->n_frames);
  return frames;
}

static double first_area(const Carrier *self)
{
  return G_PI * self->shape->radii[0] * self->shape->radii[1];
}

static size_t affordable_points(const Carrier *self)
{
  size_t work = 1;
  for (guint i = 0; i < self->points->len; i++)
    work += ((const Point *)self->points->pdata[i])->steps * self->model->n_states;
  return MIN(MAX_POINTS, (size_t)MAX_WORK * self->points->len / work);
}

/* Halves the worst arcs, and tells whether there were any. */
static bool refine(Carrier *self)
{
  size_t n_arcs = self->points->len / ARC;
  size_t frames = common_frames(self);
  g_autofree double *errors = g_new0(double, n_arcs);
  double worst = 0;
  for (size_t arc = 0; arc < n_arcs; arc++) {
    for (size_t frame = 0; frame < frames; frame++) {
      double error;
      arc_area(self, frame, arc * ARC, &error);
      errors[arc] = fmax(errors[arc], error / first_area(self));
    }
    worst = fmax(worst, errors[arc]);
  }
  /* Adaptive steps roughen the curve at the level of their tolerance. */
  double goal = self->spec.strategy == &uovo_strategy_fixed ? 1e-11 : fmax(1e-9, self->spec.rtol);
  goal = fmax(goal, fmin(worst / 100, UNRESOLVED));
  size_t limit = affordable_points(self);
  for (size_t arc = n_arcs; arc-- > 0;) {
    if (errors[arc] <= goal || self->points->len + ARC > limit)
      continue;
    const Point *const *points = (const Point *const *)self->points->pdata + arc * ARC;
    double start = points[0]->angle;
    double spacing = points[1]->angle - start;
    for (size_t i = ARC; i-- > 0;)
      g_ptr_array_insert(self->points, (int)(arc * ARC + i + 1),
                         new_point(self, start + ((double)i + 0.5) * spacing));
  }
  return self->unsolved->len > 0;
}

static UovoBlob *collect(const Carrier *self)
{
  size_t frames = common_frames(self);
  UovoBlob *blob = g_new0(UovoBlob, 1);
  blob->n_points = self->points->len;
  blob->times = g_memdup2(self->times, sizeof self->times);
  blob->outlines = g_new0(double, 2 * self->n_frames * blob->n_points);
  blob->areas = g_new0(double, self->n_frames);
  blob->uncertainties = g_new0(double, self->n_frames);
  for (; blob->n_frames < frames; blob->n_frames++) {
    size_t frame = blob->n_frames;
    for (size_t first = 0; first < blob->n_points; first += ARC) {
      double error;
      blob->areas[frame] += arc_area(self, frame, first, &error) / first_area(self);
      blob->uncertainties[frame] += error / first_area(self);
    }
    if (!(blob->uncertainties[frame] <= UNRESOLVED * fmax(1, fabs(blob->areas[frame]))))
      break;
    for (size_t i = 0; i < 2 * blob->n_points; i++)
      blob->outlines[2 * frame * blob->n_points + i] =
          state_of(self, i / 2, frame)[self->shape->states[i % 2]];
  }
  blob->cut_short = self->curtailed || blob->n_frames < self->n_frames;
  return blob;
}

UovoBlob *uovo_blob_carry(UovoModel *model, const UovoRunSpec *spec, const UovoBlobShape *shape,
                          GCancellable *cancellable)
{
  g_autoptr(GPtrArray) points = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) unsolved = g_ptr_array_new();
  Carrier carrier = {.parent = {.perform = carry_point},
                     .model = model,
                     .spec = *spec,
                     .shape = shape,
                     .cancellable = cancellable,
                     .points = points,
                     .unsolved = unsolved};
  choose_frames(&carrier);
  for (int i = 0; i < FIRST_POINTS; i++)
    g_ptr_array_add(points, new_point(&carrier, 2 * G_PI * i / FIRST_POINTS));
  do {
    uovo_parallel_for(&carrier.parent, unsolved->len, cancellable);
    g_ptr_array_set_size(unsolved, 0);
    if (g_cancellable_is_cancelled(cancellable))
      return NULL;
  } while (refine(&carrier));
  return collect(&carrier);
}

void uovo_blob_free(UovoBlob *blob)
{
  if (!blob)
    return;
  g_free(blob->times);
  g_free(blob->outlines);
  g_free(blob->areas);
  g_free(blob->uncertainties);
  g_free(blob);
}
