#include "solve/thinning.h"

#include "solve/coverage.h"
#include "solve/trajectory-private.h"

#include <math.h>
#include <string.h>

enum {
  SLICES = 4096,           /* of the whole interval */
  SLICES_PER_OCTAVE = 64,  /* near the start, which a logarithmic axis spreads out */
  MAX_ENVELOPES = 12,      /* states, and invariants, whose extremes are pinned */
  MAX_PERIODS = 20000,     /* with more, the pins would fill the budget */
  CHORD_RESOLUTION = 4096, /* a chord strays by at most a state's range over this */
  FINEST_CELLS = 2048,
  COARSEST_CELLS = 32,
  CURVE_PARTS = 8, /* in which a long step is followed across the cells */
  BATCH = 64,
};

typedef enum {
  MARK_PINNED = 1 << 0,
  MARK_CORNER = 1 << 1, /* a chord or a step ends here */
  MARK_DENSE = 1 << 2,  /* the step that ends here keeps its dense terms */
  MARK_PERIOD = 1 << 3, /* and it holds a whole period, so it stays whatever it inks */
} Mark;

struct UovoThinning {
  UovoModel *model;
  size_t budget;
  UovoEvaluator *invariants; /* NULL when there are none */
  double *low;               /* each state's range so far */
  double *high;
  size_t cells;
  UovoCoverage *coverage; /* NULL while chords alone are enough */
  UovoTrajectory *kept;
};

/* Points first..end - 1 of a trajectory, while they are being thinned. */
typedef struct {
  UovoThinning *thinning;
  const UovoTrajectory *points;
  size_t n_states;
  size_t first;
  size_t end;
  guint8 *marks; /* for every point of the trajectory */
} Pass;

UovoThinning *uovo_thinning_new(UovoModel *model, size_t budget)
{
  UovoThinning *thinning = g_new0(UovoThinning, 1);
  thinning->model = uovo_model_ref(model);
  thinning->budget = budget;
  if (model->problem->n_invariants > 0)
    thinning->invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 16);
  thinning->low = g_new(double, model->n_states);
  thinning->high = g_new(double, model->n_states);
  for (size_t i = 0; i < model->n_states; i++) {
    thinning->low[i] = HUGE_VAL;
    thinning->high[i] = -HUGE_VAL;
  }
  thinning->cells = FINEST_CELLS;
  thinning->kept = uovo_trajectory_new(model->n_states);
  return thinning;
}

void uovo_thinning_free(UovoThinning *thinning)
{
  uovo_model_unref(thinning->model);
  g_clear_pointer(&thinning->invariants, uovo_evaluator_free);
  g_clear_pointer(&thinning->coverage, uovo_coverage_free);
  uovo_trajectory_unref(thinning->kept);
  g_free(thinning->low);
  g_free(thinning->high);
  g_free(thinning);
}

/* Where the slice that holds @elapsed ends. The slices are the same in every pass. */
static double slice_end(const UovoModel *model, double elapsed)
{
  int exponent = 0;
  frexp(elapsed, &exponent);
  double width =
      MIN(fabs(model->t1 - model->t0) / SLICES, ldexp(0.5 / SLICES_PER_OCTAVE, exponent));
  return elapsed > 0 ? (floor(elapsed / width) + 1) * width : 0;
}

/* The extremes of the watched quantities in the present slice. */
typedef struct {
  size_t count;
  double end;
  struct {
    double low, high;
    size_t lowest, highest;
  } of[3 * MAX_ENVELOPES + 1];
} Slice;

static void close_slice(const Pass *pass, Slice *slice, size_t next)
{
  for (size_t k = 0; k < slice->count; k++) {
    pass->marks[slice->of[k].lowest] |= MARK_PINNED;
    pass->marks[slice->of[k].highest] |= MARK_PINNED;
    slice->of[k].low = HUGE_VAL;
    slice->of[k].high = -HUGE_VAL;
    slice->of[k].lowest = slice->of[k].highest = next;
  }
}

static void watch(Slice *slice, size_t column, const double *values, size_t count, size_t index)
{
  for (size_t i = 0, k = column; i < count; i++, k++) {
    if (values[i] < slice->of[k].low) {
      slice->of[k].low = values[i];
      slice->of[k].lowest = index;
    }
    if (values[i] > slice->of[k].high) {
      slice->of[k].high = values[i];
      slice->of[k].highest = index;
    }
  }
}

/* A logarithmic axis spreads out the smallest drifts, and leaves out those that are zero. */
static void watch_drifts(Slice *slice, size_t column, const double *values, const double *starts,
                         size_t count, size_t index)
{
  for (size_t i = 0; i < count; i++) {
    double drift = fabs(values[i] - starts[i]);
    if (drift > 0)
      watch(slice, column + i, &drift, 1, index);
  }
}

/* Pins the extremes, and widens the states' ranges on the way. */
static void pin_extremes(const Pass *pass)
{
  UovoThinning *thinning = pass->thinning;
  size_t m = pass->n_states;
  size_t n_invariants = thinning->invariants ? thinning->invariants->n_outputs : 0;
  size_t states = MIN(m, MAX_ENVELOPES);
  size_t invariants = MIN(n_invariants, MAX_ENVELOPES);
  g_autofree double *values = g_new0(double, BATCH *n_invariants + 1);
  g_autofree double *starts = g_new0(double, n_invariants + 1);
  Slice slice = {.count = 1 + states + 2 * invariants, .end = -1};
  if (n_invariants > 0)
    uovo_evaluator_map(thinning->invariants, 1, &thinning->model->t0,
                       uovo_trajectory_y(pass->points, 0), starts);

  size_t index = 0;
  for (size_t p = 0; p < uovo_trajectory_n_pieces(pass->points); p++) {
    UovoPiece piece = uovo_trajectory_piece(pass->points, p);
    size_t skip = pass->first > index ? MIN(pass->first - index, piece.length) : 0;
    for (size_t j = skip; j < piece.length; j++) {
      size_t lane = (j - skip) % BATCH;
      const double *y = piece.y + j * m;
      if (lane == 0 && n_invariants > 0)
        uovo_evaluator_map(thinning->invariants, MIN(BATCH, piece.length - j), piece.t + j, y,
                           values);
      double elapsed = fabs(piece.t[j] - thinning->model->t0);
      if (elapsed >= slice.end) {
        close_slice(pass, &slice, index + j);
        slice.end = slice_end(thinning->model, elapsed);
      }
      watch(&slice, 0, piece.h + j, 1, index + j);
      watch(&slice, 1, y, states, index + j);
      watch(&slice, 1 + states, values + lane * n_invariants, invariants, index + j);
      watch_drifts(&slice, 1 + states + invariants, values + lane * n_invariants, starts,
                   invariants, index + j);
      for (size_t i = 0; i < m; i++) {
        thinning->low[i] = MIN(thinning->low[i], y[i]);
        thinning->high[i] = MAX(thinning->high[i], y[i]);
      }
    }
    index += piece.length;
  }
  close_slice(pass, &slice, 0);
  pass->marks[pass->first] |= MARK_PINNED;
  pass->marks[pass->end - 1] |= MARK_PINNED;
}

static void pin_periods(const Pass *pass)
{
  const UovoModel *model = pass->thinning->model;
  double span = model->t1 - model->t0;
  if (!(model->period > 0) || fabs(span) / model->period > MAX_PERIODS)
    return;
  double from = fabs(uovo_trajectory_t(pass->points, pass->first) - model->t0) / model->period;
  double to = fabs(uovo_trajectory_t(pass->points, pass->end - 1) - model->t0) / model->period;
  for (size_t k = (size_t)from; k <= (size_t)to; k++) {
    double t = model->t0 + copysign((double)k * model->period, span);
    size_t index = uovo_trajectory_locate(pass->points, t);
    if (index > pass->first) {
      pass->marks[index - 1] |= MARK_PINNED;
      pass->marks[index] |= MARK_PINNED | MARK_DENSE | MARK_PERIOD;
    }
  }
}

/* Whether the step that ends at @point strays from its own chord by more than @tolerances. */
static bool bulges(const UovoMeshPoint *point, size_t n_states, const double *tolerances)
{
  for (size_t i = 0; i < n_states; i++) {
    double sum = 0;
    for (size_t j = 1; j < point->n_terms; j++)
      sum += fabs(point->gamma[j * n_states + i]);
    /* No integral of a P_j with j > 0 exceeds 1/2. */
    if (0.5 * fabs(point->h) * sum > tolerances[i])
      return true;
  }
  return false;
}

/* The slopes that a chord from `corner` may have, to pass close to all points since. */
typedef struct {
  UovoMeshPoint corner;
  double *lowest;
  double *highest;
} Corridor;

static void corridor_start(Corridor *corridor, const UovoMeshPoint *corner, size_t n_states)
{
  corridor->corner = *corner;
  for (size_t i = 0; i < n_states; i++) {
    corridor->lowest[i] = -HUGE_VAL;
    corridor->highest[i] = HUGE_VAL;
  }
}

/* Whether a chord may end at @point. The corridor narrows for the points to come. */
static bool corridor_admit(Corridor *corridor, const UovoMeshPoint *point, size_t n_states,
                           const double *tolerances)
{
  double inverse = 1 / fabs(point->t - corridor->corner.t);
  bool inside = true;
  for (size_t i = 0; i < n_states; i++) {
    double slope = (point->y[i] - corridor->corner.y[i]) * inverse;
    inside &= slope >= corridor->lowest[i] && slope <= corridor->highest[i];
    corridor->lowest[i] = MAX(corridor->lowest[i], slope - tolerances[i] * inverse);
    corridor->highest[i] = MIN(corridor->highest[i], slope + tolerances[i] * inverse);
  }
  return inside;
}

static void find_corners(const Pass *pass)
{
  size_t m = pass->n_states;
  g_autofree double *tolerances = g_new(double, 3 * m);
  for (size_t i = 0; i < m; i++)
    tolerances[i] = (pass->thinning->high[i] - pass->thinning->low[i]) / CHORD_RESOLUTION;
  Corridor corridor = {.lowest = tolerances + m, .highest = tolerances + 2 * m};
  size_t piece = 0;
  UovoMeshPoint last = uovo_trajectory_point(pass->points, pass->first, &piece);
  pass->marks[pass->first] |= MARK_CORNER;
  corridor_start(&corridor, &last, m);

  for (size_t i = pass->first + 1; i < pass->end; i++) {
    UovoMeshPoint point = uovo_trajectory_point(pass->points, i, &piece);
    if (bulges(&point, m, tolerances))
      pass->marks[i] |= MARK_DENSE;
    if (!corridor_admit(&corridor, &point, m, tolerances) || (pass->marks[i] & MARK_DENSE)) {
      pass->marks[i - 1] |= MARK_CORNER;
      corridor_start(&corridor, &last, m);
      corridor_admit(&corridor, &point, m, tolerances);
    }
    if (pass->marks[i] & (MARK_PINNED | MARK_DENSE)) {
      pass->marks[i] |= MARK_CORNER;
      corridor_start(&corridor, &point, m);
    }
    last = point;
  }
}

static bool inks_new_cells(const Pass *pass, const UovoMeshPoint *start, const UovoMeshPoint *end,
                           double *scratch)
{
  UovoCoverage *coverage = pass->thinning->coverage;
  size_t m = pass->n_states;
  if (!coverage)
    return true;
  if (end->n_terms == 0)
    return uovo_coverage_add(coverage, start->y, end->y);
  bool fresh = false;
  const double *from = start->y;
  for (size_t part = 1; part <= CURVE_PARTS; part++) {
    double *to = scratch + part % 2 * m;
    uovo_mesh_point_interpolate(start, end, m, (double)part / CURVE_PARTS, to);
    fresh |= uovo_coverage_add(coverage, from, to);
    from = to;
  }
  return fresh;
}

static void store_after_gap(UovoTrajectory *kept, UovoMeshPoint point)
{
  point.link = UOVO_LINK_GAP;
  point.n_terms = 0;
  uovo_trajectory_store(kept, &point);
}

/* Stores the corners that are pinned, or that a line which is worth drawing touches. The first
 * point is stored already. */
static void store_corners(const Pass *pass)
{
  UovoTrajectory *kept = pass->thinning->kept;
  g_autofree double *scratch = g_new(double, 2 * pass->n_states);
  size_t piece = 0;
  UovoMeshPoint last = uovo_trajectory_point(pass->points, pass->first, &piece);
  bool last_is_stored = true;

  for (size_t i = pass->first + 1; i < pass->end; i++) {
    Mark mark = pass->marks[i];
    if (!(mark & MARK_CORNER))
      continue;
    UovoMeshPoint point = uovo_trajectory_point(pass->points, i, &piece);
    if (!(mark & MARK_DENSE) && point.link == UOVO_LINK_STEP) {
      point.link = UOVO_LINK_CHORD;
      point.n_terms = 0;
    }
    bool drawn = point.link != UOVO_LINK_GAP && inks_new_cells(pass, &last, &point, scratch);
    drawn |= (mark & MARK_PERIOD) && point.link == UOVO_LINK_STEP;
    if (drawn && !last_is_stored)
      store_after_gap(kept, last);
    if (drawn)
      uovo_trajectory_store(kept, &point);
    else if (mark & MARK_PINNED)
      store_after_gap(kept, point);
    last = point;
    last_is_stored = drawn || (mark & MARK_PINNED);
  }
}

/* Thins the points from the last one that is kept already. Chords are drawn once, over true steps
 * (@fresh), so that their errors do not pile up. */
static void thin(UovoThinning *thinning, const UovoTrajectory *points, bool fresh)
{
  size_t length = uovo_trajectory_length(points);
  g_autofree guint8 *marks = g_new0(guint8, length);
  if (uovo_trajectory_length(thinning->kept) == 0) {
    size_t piece = 0;
    UovoMeshPoint start = uovo_trajectory_point(points, 0, &piece);
    uovo_trajectory_store(thinning->kept, &start);
  }
  Pass pass = {.thinning = thinning,
               .points = points,
               .n_states = thinning->model->n_states,
               .first = uovo_trajectory_length(thinning->kept) - 1,
               .end = length,
               .marks = marks};
  if (!fresh)
    memset(marks, MARK_CORNER | MARK_DENSE, length);
  pin_extremes(&pass);
  pin_periods(&pass);
  if (fresh)
    find_corners(&pass);
  store_corners(&pass);
}

/* Thins what is kept once more, on cells that span the ranges as they are now. */
static void thin_again(UovoThinning *thinning)
{
  size_t m = thinning->model->n_states;
  g_autoptr(UovoTrajectory) points = thinning->kept;
  thinning->kept = uovo_trajectory_new(m);
  g_clear_pointer(&thinning->coverage, uovo_coverage_free);
  thinning->coverage = uovo_coverage_new(m, thinning->low, thinning->high, thinning->cells);
  thin(thinning, points, false);
}

const UovoTrajectory *uovo_thinning_apply(UovoThinning *thinning, const UovoTrajectory *points)
{
  thin(thinning, points, true);
  if (uovo_trajectory_bytes(thinning->kept) <= thinning->budget)
    return thinning->kept;
  thin_again(thinning);
  while (uovo_trajectory_bytes(thinning->kept) > thinning->budget / 4 * 3 &&
         thinning->cells > COARSEST_CELLS) {
    thinning->cells /= 2;
    thin_again(thinning);
  }
  return thinning->kept;
}
