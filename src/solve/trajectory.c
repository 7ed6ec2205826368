#include "solve/trajectory-private.h"

#include "solve/room.h"
#include "solve/thinning.h"

#include <math.h>
#include <string.h>

enum {
  FIRST_BLOCK = 64, /* points; blocks double from here, so that short runs stay small */
  LARGEST_BLOCK = 4096,
  FEWEST_IN_BLOCK = 4,
  FEWEST_POINTS = 32768, /* that the budget holds, however many states there are */
  BATCHES = 20,          /* in the budget, once the run has outgrown it */
};
static const size_t default_budget = (size_t)64 << 20;
static const size_t largest_budget = (size_t)512 << 20;

/* Storage that snapshots share. Only the trajectory that made it writes, and only past its end. */
typedef struct {
  size_t length;
  size_t capacity;
  size_t pool_capacity;
  bool is_page; /* `t` is a huge page */
  double *t;
  double *h;
  double *y;
  double *pool;     /* dense terms */
  guint32 *offsets; /* point i has pool[offsets[i] .. offsets[i + 1]) */
  guint8 *links;
} Block;

typedef struct {
  const Block *block;
  guint32 offset;
  guint32 length;
  size_t first; /* the index of its first point */
} Piece;

struct UovoTrajectory {
  size_t n_states;
  size_t length;
  size_t bytes;
  bool thinned;
  GPtrArray *blocks;
  GArray *pieces;
  Block *open; /* the block that takes the next point, or NULL */
  double last_t;

  UovoModel *model; /* NULL unless thinning is allowed */
  size_t budget;
  size_t most_bytes; /* above which it is thinned next */
  UovoThinning *thinning;
};

static void block_clear(gpointer data)
{
  Block *block = data;
  (block->is_page ? uovo_page_free : g_free)(block->t);
  g_free(block->offsets);
  g_free(block->links);
}

static void block_release(gpointer block)
{
  g_atomic_rc_box_release_full(block, block_clear);
}

static gpointer block_acquire(gconstpointer block, G_GNUC_UNUSED gpointer data)
{
  return g_atomic_rc_box_acquire((gpointer)block);
}

static size_t point_bytes(size_t n_states, size_t n_terms)
{
  return (2 + n_states * (1 + n_terms)) * sizeof(double) + sizeof(guint32) + sizeof(guint8);
}

/* The dense values that a point of the next block is likely to have. Thinning keeps few. */
static size_t expected_terms(const UovoTrajectory *trajectory, size_t n_terms)
{
  size_t m = trajectory->n_states;
  const Block *full = trajectory->open;
  if (!full || !trajectory->thinned || trajectory->model)
    return m * MAX(n_terms, 2);
  return MAX(full->offsets[full->length] / full->length, m * n_terms / FEWEST_IN_BLOCK) + 1;
}

/* A run that has proved long fills whole huge pages. */
static void open_block(UovoTrajectory *trajectory, size_t n_terms)
{
  size_t m = trajectory->n_states;
  size_t terms = expected_terms(trajectory, n_terms);
  Block *block = g_atomic_rc_box_new0(Block);
  size_t width = (2 + m + terms) * sizeof(double);
  size_t most = UOVO_HUGE_PAGE / width;
  size_t usual = CLAMP(trajectory->length, FIRST_BLOCK, LARGEST_BLOCK);
  block->is_page = trajectory->model && trajectory->length * width >= UOVO_HUGE_PAGE / 4 &&
                   most >= FEWEST_IN_BLOCK;
  block->capacity = block->is_page ? most : MIN(usual, MAX(most, FEWEST_IN_BLOCK));
  block->pool_capacity = block->capacity * terms;
  block->t = block->is_page ? uovo_page_new() : g_malloc_n(block->capacity, width);
  block->h = block->t + block->capacity;
  block->y = block->h + block->capacity;
  block->pool = block->y + block->capacity * m;
  block->offsets = g_new0(guint32, block->capacity + 1);
  block->links = g_new(guint8, block->capacity);
  g_ptr_array_add(trajectory->blocks, block);
  trajectory->open = block;
}

static Piece *piece_at(const UovoTrajectory *trajectory, size_t index)
{
  return &g_array_index(trajectory->pieces, Piece, index);
}

UovoTrajectory *uovo_trajectory_new(size_t n_states)
{
  UovoTrajectory *trajectory = g_atomic_rc_box_new0(UovoTrajectory);
  trajectory->n_states = n_states;
  trajectory->blocks = g_ptr_array_new_with_free_func(block_release);
  trajectory->pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
  return trajectory;
}

UovoTrajectory *uovo_trajectory_ref(UovoTrajectory *trajectory)
{
  return g_atomic_rc_box_acquire(trajectory);
}

static void trajectory_clear(gpointer data)
{
  UovoTrajectory *trajectory = data;
  g_ptr_array_unref(trajectory->blocks);
  g_array_unref(trajectory->pieces);
  g_clear_pointer(&trajectory->model, uovo_model_unref);
  g_clear_pointer(&trajectory->thinning, uovo_thinning_free);
}

void uovo_trajectory_unref(UovoTrajectory *trajectory)
{
  g_atomic_rc_box_release_full(trajectory, trajectory_clear);
}

void uovo_trajectory_allow_thinning(UovoTrajectory *trajectory, UovoModel *model)
{
  g_return_if_fail(trajectory->model == NULL);
  trajectory->model = uovo_model_ref(model);
  size_t needed = FEWEST_POINTS * point_bytes(trajectory->n_states, 3);
  uovo_trajectory_set_budget(trajectory, CLAMP(needed, default_budget, largest_budget));
}

void uovo_trajectory_set_budget(UovoTrajectory *trajectory, size_t bytes)
{
  trajectory->budget = trajectory->most_bytes = bytes;
}

void uovo_trajectory_store(UovoTrajectory *trajectory, const UovoMeshPoint *point)
{
  size_t m = trajectory->n_states;
  size_t n_values = point->n_terms * m;
  Block *block = trajectory->open;
  if (!block || block->length == block->capacity ||
      block->offsets[block->length] + n_values > block->pool_capacity) {
    open_block(trajectory, point->n_terms);
    block = trajectory->open;
  }
  size_t i = block->length++;
  block->t[i] = point->t;
  block->h[i] = point->h;
  block->links[i] = (guint8)point->link;
  memcpy(block->y + i * m, point->y, m * sizeof(double));
  if (n_values > 0)
    memcpy(block->pool + block->offsets[i], point->gamma, n_values * sizeof(double));
  block->offsets[i + 1] = block->offsets[i] + (guint32)n_values;

  if (i == 0 || point->link == UOVO_LINK_GAP) {
    Piece piece = {block, (guint32)i, 0, trajectory->length};
    g_array_append_val(trajectory->pieces, piece);
    trajectory->bytes += sizeof piece;
  }
  piece_at(trajectory, trajectory->pieces->len - 1)->length++;
  trajectory->length++;
  trajectory->bytes += point_bytes(m, point->n_terms);
  trajectory->thinned |= point->link != UOVO_LINK_STEP;
  trajectory->last_t = point->t;
}

/* Makes @to show the points of @from, which it shares. */
static void share_points(UovoTrajectory *to, const UovoTrajectory *from)
{
  g_ptr_array_set_size(to->blocks, 0);
  g_ptr_array_extend(to->blocks, from->blocks, block_acquire, NULL);
  g_array_set_size(to->pieces, 0);
  g_array_append_vals(to->pieces, from->pieces->data, from->pieces->len);
  to->length = from->length;
  to->bytes = from->bytes;
  to->thinned = from->thinned;
  to->last_t = from->last_t;
  to->open = NULL;
}

/* After the first time, points are thinned in small batches, which are still in the cache, and
 * which are all that an old snapshot holds on to. A batch is at least worth the copying of the
 * pieces. */
static void thin(UovoTrajectory *trajectory)
{
  if (!trajectory->thinning)
    trajectory->thinning = uovo_thinning_new(trajectory->model, trajectory->budget / 2);
  share_points(trajectory, uovo_thinning_apply(trajectory->thinning, trajectory));
  trajectory->most_bytes = trajectory->bytes + MAX(trajectory->budget / BATCHES,
                                                   2 * sizeof(Piece) * trajectory->pieces->len);
}

void uovo_trajectory_append(UovoTrajectory *trajectory, double t, const double *y,
                            const double *gamma, size_t n_terms)
{
  if (trajectory->model && trajectory->bytes > trajectory->most_bytes)
    thin(trajectory);
  bool first = trajectory->length == 0;
  UovoMeshPoint point = {.t = t,
                         .h = first ? 0 : t - trajectory->last_t,
                         .y = y,
                         .gamma = gamma,
                         .n_terms = first || !gamma ? 0 : n_terms};
  uovo_trajectory_store(trajectory, &point);
}

UovoTrajectory *uovo_trajectory_snapshot(const UovoTrajectory *trajectory)
{
  UovoTrajectory *snapshot = uovo_trajectory_new(trajectory->n_states);
  share_points(snapshot, trajectory);
  return snapshot;
}

size_t uovo_trajectory_n_states(const UovoTrajectory *trajectory)
{
  return trajectory->n_states;
}

size_t uovo_trajectory_length(const UovoTrajectory *trajectory)
{
  return trajectory->length;
}

size_t uovo_trajectory_bytes(const UovoTrajectory *trajectory)
{
  return trajectory->bytes;
}

bool uovo_trajectory_is_thinned(const UovoTrajectory *trajectory)
{
  return trajectory->thinned;
}

static size_t piece_of(const UovoTrajectory *trajectory, size_t index)
{
  size_t low = 0;
  size_t high = trajectory->pieces->len - 1;
  while (low < high) {
    size_t middle = (low + high + 1) / 2;
    if (piece_at(trajectory, middle)->first <= index)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

UovoMeshPoint uovo_trajectory_point(const UovoTrajectory *trajectory, size_t index, size_t *piece)
{
  g_assert(index < trajectory->length);
  const Piece *found = piece_at(trajectory, *piece);
  if (index < found->first || index >= found->first + found->length) {
    *piece = index == found->first + found->length ? *piece + 1 : piece_of(trajectory, index);
    found = piece_at(trajectory, *piece);
  }
  const Block *block = found->block;
  size_t i = found->offset + index - found->first;
  guint32 n_terms = (block->offsets[i + 1] - block->offsets[i]) / (guint32)trajectory->n_states;
  return (UovoMeshPoint){.t = block->t[i],
                         .h = block->h[i],
                         .y = block->y + i * trajectory->n_states,
                         .gamma = n_terms > 0 ? block->pool + block->offsets[i] : NULL,
                         .n_terms = n_terms,
                         .link = (UovoLink)block->links[i]};
}

static UovoMeshPoint point_at(const UovoTrajectory *trajectory, size_t index)
{
  size_t piece = 0;
  return uovo_trajectory_point(trajectory, index, &piece);
}

double uovo_trajectory_t(const UovoTrajectory *trajectory, size_t point)
{
  return point_at(trajectory, point).t;
}

const double *uovo_trajectory_y(const UovoTrajectory *trajectory, size_t point)
{
  return point_at(trajectory, point).y;
}

const double *uovo_trajectory_gamma(const UovoTrajectory *trajectory, size_t point, size_t *n_terms)
{
  UovoMeshPoint found = point_at(trajectory, point);
  *n_terms = found.n_terms;
  return found.gamma;
}

size_t uovo_trajectory_n_pieces(const UovoTrajectory *trajectory)
{
  return trajectory->pieces->len;
}

UovoPiece uovo_trajectory_piece(const UovoTrajectory *trajectory, size_t index)
{
  const Piece *piece = piece_at(trajectory, index);
  const Block *block = piece->block;
  return (UovoPiece){.length = piece->length,
                     .t = block->t + piece->offset,
                     .y = block->y + piece->offset * trajectory->n_states,
                     .h = block->h + piece->offset,
                     .after_gap = block->links[piece->offset] == UOVO_LINK_GAP};
}

UovoPieceTerms uovo_trajectory_piece_terms(const UovoTrajectory *trajectory, size_t index)
{
  const Piece *piece = piece_at(trajectory, index);
  return (UovoPieceTerms){piece->block->pool, piece->block->offsets + piece->offset};
}

size_t uovo_trajectory_locate(const UovoTrajectory *trajectory, double t)
{
  if (trajectory->length == 0)
    return 0;
  size_t piece = 0;
  double direction = trajectory->last_t < point_at(trajectory, 0).t ? -1 : 1;
  size_t low = 0;
  size_t high = trajectory->length - 1;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if ((uovo_trajectory_point(trajectory, middle, &piece).t - t) * direction >= 0)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

void uovo_mesh_point_interpolate(const UovoMeshPoint *start, const UovoMeshPoint *end,
                                 size_t n_states, double c, double *y)
{
  if (end->n_terms == 0) {
    for (size_t i = 0; i < n_states; i++)
      y[i] = start->y[i] + c * (end->y[i] - start->y[i]);
    return;
  }
  for (size_t i = 0; i < n_states; i++)
    y[i] = c * end->gamma[i];
  /* With L_j the classical polynomials at 2c - 1, P_j integrates to
   * (L_{j+1} - L_{j-1}) / (2 sqrt(2j + 1)). */
  double x = 2 * c - 1;
  double before = 1;
  double present = x;
  for (size_t j = 1; j < end->n_terms; j++) {
    double n = (double)j;
    double next = ((2 * n + 1) * x * present - n * before) / (n + 1);
    double integral = (next - before) / (2 * sqrt(2 * n + 1));
    for (size_t i = 0; i < n_states; i++)
      y[i] += integral * end->gamma[j * n_states + i];
    before = present;
    present = next;
  }
  for (size_t i = 0; i < n_states; i++)
    y[i] = start->y[i] + end->h * y[i];
}

void uovo_trajectory_inside(const UovoTrajectory *trajectory, size_t point, double c, double *y)
{
  size_t piece = 0;
  UovoMeshPoint start = uovo_trajectory_point(trajectory, point > 0 ? point - 1 : 0, &piece);
  UovoMeshPoint end = uovo_trajectory_point(trajectory, point, &piece);
  uovo_mesh_point_interpolate(&start, &end, trajectory->n_states, c, y);
}

bool uovo_trajectory_at(const UovoTrajectory *trajectory, double t, double *y)
{
  if (trajectory->length == 0)
    return false;
  size_t index = uovo_trajectory_locate(trajectory, t);
  UovoMeshPoint end = point_at(trajectory, index);
  UovoMeshPoint start = point_at(trajectory, index > 0 ? index - 1 : 0);
  /* A time that was computed as a multiple of something may miss its mesh point by round-off. */
  double slack = 4 * DBL_EPSILON * fabs(t);
  if (fabs(end.t - t) <= slack || fabs(start.t - t) <= slack) {
    memcpy(y, fabs(end.t - t) <= fabs(start.t - t) ? end.y : start.y,
           trajectory->n_states * sizeof *y);
    return true;
  }
  double c = (t - start.t) / (end.t - start.t);
  if (!(c >= 0 && c <= 1) || end.link != UOVO_LINK_STEP)
    return false;
  uovo_mesh_point_interpolate(&start, &end, trajectory->n_states, c, y);
  return true;
}
