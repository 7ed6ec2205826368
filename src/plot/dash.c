/* Cuts paths into dashes. Cairo's own dashing counts every wiggle and starts afresh on every lap,
 * so noisy curves and closed orbits would come out solid and hide the runs under them. */
#include "plot/path.h"

#include <math.h>

/* In pixels. */
static const double cell_size = 2;
static const double jitter = 2; /* up and down by less than this is not progress along a graph */

typedef struct {
  UovoPath out;
  const double *pattern;
  double period;
  double phase; /* how far into the pattern the pen is */
  bool down;

  /* The phase at the middle of each cell, from 1 to 255, when a line first passed it; or 0. */
  guint8 *cells;
  UovoBox clip;
  size_t columns;
} Dasher;

static double wrap(const Dasher *dasher, double phase)
{
  return phase - dasher->period * floor(phase / dasher->period);
}

/* The cell at a place, and how far its middle lies ahead in the direction (@ux, @uy). */
static guint8 *find_cell(const Dasher *dasher, double x, double y, double ux, double uy,
                         double *ahead)
{
  x = CLAMP(x - dasher->clip.x, 0, dasher->clip.width) / cell_size;
  y = CLAMP(y - dasher->clip.y, 0, dasher->clip.height) / cell_size;
  size_t column = (size_t)x;
  size_t row = (size_t)y;
  *ahead = (((double)column + 0.5 - x) * ux + ((double)row + 0.5 - y) * uy) * cell_size;
  return &dasher->cells[row * dasher->columns + column];
}

/* NaN where no line has passed. */
static double recall(const Dasher *dasher, UovoVertex at, double ux, double uy)
{
  double ahead;
  guint8 stored = *find_cell(dasher, at.x, at.y, ux, uy, &ahead);
  return stored == 0 ? (double)NAN : (stored - 0.5) / 255 * dasher->period - ahead;
}

/* Falls into step with an earlier lap that ran the same way through both ends of the segment. */
static void keep_step(Dasher *dasher, UovoVertex a, UovoVertex b, double length)
{
  double ux = (b.x - a.x) / length;
  double uy = (b.y - a.y) / length;
  double earlier = recall(dasher, a, ux, uy);
  double slip = wrap(dasher, recall(dasher, b, ux, uy) - earlier - length);
  if (fmin(slip, dasher->period - slip) < fmin(0.6, length / 2) && !isnan(slip))
    dasher->phase = wrap(dasher, earlier);

  size_t count = (size_t)length + 1;
  for (size_t i = 0; i < count; i++) {
    double ahead;
    double along = (double)i;
    guint8 *cell = find_cell(dasher, a.x + along * ux, a.y + along * uy, ux, uy, &ahead);
    if (*cell == 0)
      *cell = (guint8)(1 + 254.9 * wrap(dasher, dasher->phase + along + ahead) / dasher->period);
  }
}

static void draw_part(Dasher *dasher, UovoVertex a, UovoVertex b, double from, double to)
{
  if (!dasher->down)
    uovo_path_add(&dasher->out, a.x + from * (b.x - a.x), a.y + from * (b.y - a.y),
                  UOVO_VERTEX_START);
  uovo_path_add(&dasher->out, a.x + to * (b.x - a.x), a.y + to * (b.y - a.y), UOVO_VERTEX_JOINED);
  dasher->down = true;
}

/* Walks from @a to @b while the pattern advances by @length. */
static void walk(Dasher *dasher, UovoVertex a, UovoVertex b, double length)
{
  for (double done = 0; done < length;) {
    size_t part = 0;
    double end = dasher->pattern[0];
    while (end <= dasher->phase)
      end += dasher->pattern[++part];

    bool finishes = end - dasher->phase <= length - done;
    double reached = finishes ? done + (end - dasher->phase) : length;
    if (part % 2 == 0)
      draw_part(dasher, a, b, done / length, reached / length);
    else
      dasher->down = false;
    dasher->phase = finishes ? end : dasher->phase + (length - done);
    if (dasher->phase >= dasher->period)
      dasher->phase = 0;
    done = reached;
  }
}

static bool is_graph(const UovoPath *path)
{
  bool left = false;
  bool right = false;
  for (size_t i = 1; i < path->length; i++) {
    left |= path->vertices[i].x < path->vertices[i - 1].x;
    right |= path->vertices[i].x > path->vertices[i - 1].x;
  }
  return !(left && right);
}

void uovo_path_dash(UovoPath *path, UovoBox clip, const double *pattern, size_t count)
{
  if (count == 0)
    return;
  Dasher dasher = {
      .pattern = pattern, .clip = clip, .columns = (size_t)(clip.width / cell_size) + 1};
  for (size_t i = 0; i < count; i++)
    dasher.period += pattern[i];
  bool graph = is_graph(path);
  if (!graph)
    dasher.cells = g_new0(guint8, dasher.columns * ((size_t)(clip.height / cell_size) + 1));

  double calm_y = 0; /* follows y, but for its jitter */
  for (size_t i = 0; i < path->length; i++) {
    UovoVertex b = path->vertices[i];
    if (b.kind == UOVO_VERTEX_START) {
      dasher.down = false;
      calm_y = b.y;
      continue;
    }
    UovoVertex a = path->vertices[i - 1];
    double dx = b.x - a.x;
    double dy = b.y - a.y;
    double calm_dy = CLAMP(calm_y, b.y - jitter, b.y + jitter) - calm_y;
    calm_y += calm_dy;
    if (graph && fabs(dx) < 1)
      dy = calm_dy;
    double length = sqrt(dx * dx + dy * dy);

    /* A gap must not swallow a lone point, the tip of a spike or the edge of an envelope. */
    bool lone = a.kind == UOVO_VERTEX_START && length == 0;
    if (lone || (b.kind == UOVO_VERTEX_DENSE && fabs(b.y - a.y) > 2 * jitter)) {
      draw_part(&dasher, a, b, 0, 1);
      continue;
    }
    if (!graph && length > 0)
      keep_step(&dasher, a, b, length);
    if (!(dasher.phase < dasher.period))
      dasher.phase = 0;
    walk(&dasher, a, b, fmax(length, 1e-6));
  }
  g_free(dasher.cells);
  uovo_path_clear(path);
  *path = dasher.out;
}
