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
  CURVE_PARTS = 8,  /* in which a long step is followed across the cells */
  CHORDS_SHARE = 6, /* chords alone may fill the budget over this */
  BATCH = 256,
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
  double *starts;            /* their values at the first point */
  double *values;            /* room for those of a batch */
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
  size_t piece;       /* that holds the first of them */
  size_t piece_start; /* and the index of its own first point */
  guint8 *marks;      /* for every point of the trajectory */
} Pass;

UovoThinning *uovo_thinning_new(UovoModel *model, size_t budget)
{
  UovoThinning *thinning = g_new0(UovoThinning, 1);
  thinning->model = uovo_model_ref(model);
  thinning->budget = budget;
  size_t n_invariants = model->problem->n_invariants;
  if (n_invariants > 0)
    thinning->invariants = uovo_model_evaluator(model, UOVO_FUNCTION_INVARIANTS, 32);
  thinning->starts = g_new(double, n_invariants);
  thinning->values = g_new(double, (BATCH * n_invariants));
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
  g_free(thinning->starts);
  g_free(thinning->values);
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

/* The extremes of one quantity, and the points that have them. */
typedef struct {
  double low, high;
  size_t lowest, highest;
} Extremes;

/* Those of the watched quantities in the present slice. */
typedef struct {
  size_t count;
  double end;
  Extremes of[3 * MAX_ENVELOPES + 1];
} Slice;

static void close_slice(const Pass *pass, Slice *slice, size_t next)
{
  for (size_t k = 0; k < slice->count; k++) {
    pass->marks[slice->of[k].lowest] |= MARK_PINNED;
    pass->marks[slice->of[k].highest] |= MARK_PINNED;
    slice->of[k] = (Extremes){HUGE_VAL, -HUGE_VAL, next, next};
  }
}

/* Takes in @count values, @stride apart, of the points from @first on. It passes over NaN. */
static void watch(Extremes *extremes, const double *values, size_t stride, size_t first,
                  size_t count)
{
  Extremes found = *extremes;
  for (size_t j = 0; j < count; j++) {
    double value = values[j * stride];
    if (value < found.low) {
      found.low = value;
      found.lowest = first + j;
    }
    if (value > found.high) {
      found.high = value;
      found.highest = first + j;
    }
  }
  *extremes = found;
}

/* Also widens the states' ranges. */
static void watch_states(const Pass *pass, Extremes *extremes, UovoPiece batch, size_t first)
{
  UovoThinning *thinning = pass->thinning;
  for (size_t i = 0; i < pass->n_states; i++) {
    Extremes unpinned = {thinning->low[i], thinning->high[i], 0, 0};
    Extremes *own = i < MAX_ENVELOPES ? &extremes[i] : &unpinned;
    watch(own, batch.y + i, pass->n_states, first, batch.length);
    thinning->low[i] = MIN(thinning->low[i], own->low);
    thinning->high[i] = MAX(thinning->high[i], own->high);
  }
}

/* Each invariant, and its drift: a logarithmic axis spreads out the smallest drifts, and leaves out
 * those that are zero. */
static void watch_invariants(const Pass *pass, Extremes *extremes, UovoPiece batch, size_t first)
{
  UovoThinning *thinning = pass->thinning;
  size_t n = thinning->invariants->n_outputs;
  uovo_evaluator_map(thinning->invariants, batch.length, batch.t, batch.y, thinning->values);
  for (size_t i = 0; i < MIN(n, MAX_ENVELOPES); i++) {
    double drifts[BATCH];
    for (size_t j = 0; j < batch.length; j++) {
      double drift = fabs(thinning->values[j * n + i] - thinning->starts[i]);
      drifts[j] = drift > 0 ? drift : (double)NAN;
    }
    watch(&extremes[2 * i], thinning->values + i, n, first, batch.length);
    watch(&extremes[2 * i + 1], drifts, 1, first, batch.length);
  }
}

/* The points of @piece from @j on that lie in the slice, up to a batch of them. */
static UovoPiece take_batch(const Pass *pass, const Slice *slice, UovoPiece piece, size_t j)
{
  double t0 = pass->thinning->model->t0;
  size_t most = MIN(BATCH, piece.length - j);
  size_t count = fabs(piece.t[j + most - 1] - t0) < slice->end ? most : 1;
  while (count < most && fabs(piece.t[j + count] - t0) < slice->end)
    count++;
  return (UovoPiece){count, piece.t + j, piece.y + j * pass->n_states, piece.h + j, false};
}

static void pin_extremes(const Pass *pass)
{
  UovoThinning *thinning = pass->thinning;
  size_t n_invariants = thinning->model->problem->n_invariants;
  size_t states = MIN(pass->n_states, MAX_ENVELOPES);
  Slice slice = {.count = 1 + states + 2 * MIN(n_invariants, MAX_ENVELOPES), .end = -1};
  size_t index = pass->piece_start;
  for (size_t p = pass->piece; p < uovo_trajectory_n_pieces(pass->points); p++) {
    UovoPiece piece = uovo_trajectory_piece(pass->points, p);
    for (size_t j = MAX(pass->first, index) - index; j < piece.length;) {
      double elapsed = fabs(piece.t[j] - thinning->model->t0);
      if (elapsed >= slice.end) {
        close_slice(pass, &slice, index + j);
        slice.end = slice_end(thinning->model, elapsed);
      }
      UovoPiece batch = take_batch(pass, &slice, piece, j);
      watch(slice.of, batch.h, 1, index + j, batch.length);
      watch_states(pass, slice.of + 1, batch, index + j);
      if (n_invariants > 0)
        watch_invariants(pass, slice.of + 1 + states, batch, index + j);
      j += batch.length;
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

/* Whether the step that ends at point @j of a piece strays from its own chord by more than
 * @tolerances. */
static bool bulges(UovoPieceTerms terms, size_t j, double h, size_t n_states,
                   const double *tolerances)
{
  for (size_t i = 0; i < n_states; i++) {
    double sum = 0;
    for (size_t at = terms.offsets[j] + n_states + i; at < terms.offsets[j + 1]; at += n_states)
      sum += fabs(terms.values[at]);
    /* No integral of a P_j with j > 0 exceeds 1/2. */
    if (0.5 * fabs(h) * sum > tolerances[i])
      return true;
  }
  return false;
}

typedef struct {
  double t;
  const double *y;
} Point;

/* The slopes that a chord from `corner` may have, to pass close to all points since. */
typedef struct {
  Point corner;
  size_t n_states;
  const double *tolerances;
  double *lowest;
  double *highest;
} Corridor;

static void corridor_start(Corridor *corridor, Point corner)
{
  corridor->corner = corner;
  for (size_t i = 0; i < corridor->n_states; i++) {
    corridor->lowest[i] = -HUGE_VAL;
    corridor->highest[i] = HUGE_VAL;
  }
}

/* Whether a chord may end at @point. If so, the corridor narrows for the points to come. */
static inline bool corridor_admit(Corridor *corridor, Point point)
{
  double inverse = 1 / fabs(point.t - corridor->corner.t);
  for (size_t i = 0; i < corridor->n_states; i++) {
    double slope = (point.y[i] - corridor->corner.y[i]) * inverse;
    double slack = corridor->tolerances[i] * inverse;
    double lowest = corridor->lowest[i];
    double highest = corridor->highest[i];
    if (!(slope >= lowest && slope <= highest))
      return false;
    corridor->lowest[i] = MAX(lowest, slope - slack);
    corridor->highest[i] = MIN(highest, slope + slack);
  }
  return true;
}

static void find_corners(const Pass *pass)
{
  size_t m = pass->n_states;
  guint8 *marks = pass->marks;
  g_autofree double *tolerances = g_new(double, 3 * m);
  for (size_t i = 0; i < m; i++)
    tolerances[i] = (pass->thinning->high[i] - pass->thinning->low[i]) / CHORD_RESOLUTION;
  Corridor corridor = {.n_states = m, tolerances, tolerances + m, tolerances + 2 * m};
  Point last = {uovo_trajectory_t(pass->points, pass->first),
                uovo_trajectory_y(pass->points, pass->first)};
  marks[pass->first] |= MARK_CORNER;
  corridor_start(&corridor, last);

  size_t index = pass->piece_start;
  for (size_t p = pass->piece; p < uovo_trajectory_n_pieces(pass->points); p++) {
    UovoPiece piece = uovo_trajectory_piece(pass->points, p);
    UovoPieceTerms terms = uovo_trajectory_piece_terms(pass->points, p);
    for (size_t j = MAX(pass->first + 1, index) - index; j < piece.length; j++) {
      size_t i = index + j;
      Point point = {piece.t[j], piece.y + j * m};
      if (bulges(terms, j, piece.h[j], m, tolerances))
        marks[i] |= MARK_DENSE;
      if ((marks[i] & MARK_DENSE) || !corridor_admit(&corridor, point)) {
        marks[i - 1] |= MARK_CORNER;
        corridor_start(&corridor, last);
        corridor_admit(&corridor, point);
      }
      if (marks[i] & (MARK_PINNED | MARK_DENSE)) {
        marks[i] |= MARK_CORNER;
        corridor_start(&corridor, point);
      }
      last = point;
    }
    index += piece.length;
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
    if (thinning->invariants)
      uovo_evaluator_map(thinning->invariants, 1, &thinning->model->t0, start.y, thinning->starts);
  }
  Pass pass = {.thinning = thinning,
               .points = points,
               .n_states = thinning->model->n_states,
               .first = uovo_trajectory_length(thinning->kept) - 1,
               .end = length,
               .piece = uovo_trajectory_n_pieces(points),
               .piece_start = length,
               .marks = marks};
  while (pass.piece_start > pass.first)
    pass.piece_start -= uovo_trajectory_piece(points, --pass.piece).length;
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
  /* The finest cells lose nothing, so an orbit that repeats itself need not fill the budget. */
  size_t allowed = thinning->coverage ? thinning->budget : thinning->budget / CHORDS_SHARE;
  if (uovo_trajectory_bytes(thinning->kept) <= allowed)
    return thinning->kept;
  thin_again(thinning);
  while (uovo_trajectory_bytes(thinning->kept) > thinning->budget / 4 * 3 &&
         thinning->cells > COARSEST_CELLS) {
    thinning->cells /= 2;
    thin_again(thinning);
  }
  /* Where little could be dropped, trying again at once would only waste time. */
  thinning->budget = MAX(thinning->budget, uovo_trajectory_bytes(thinning->kept) / 3 * 4);
  return thinning->kept;
}
