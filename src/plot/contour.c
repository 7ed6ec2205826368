/* Marching squares. Each cell links the edge by which a curve enters it to the edge by which it
 * leaves, with the low side always on one hand, so following the links gives whole curves, and
 * holes wind against the regions around them. */
#include "plot/contour.h"

#include <math.h>

enum {
  NO_EDGE = -1,
  MAX_CROSSINGS = 256,
};

/* Curves that pass within this many cells of a crossing are drawn through it. */
static const double crossing_reach = 1.5;

typedef struct {
  double i;
  double j;
} Place;

/* Nodes are numbered with a ring of outside ones around the grid, which closes regions. Edge
 * 2 * node leads right from its node, and edge 2 * node + 1 leads up. */
typedef struct {
  const UovoGrid *grid;
  bool region;
  int stride;
  double *values; /* less the level; NaN on the ring */
  int *next;
  guint8 *entered;
  GArray *crossings; /* of Place */
} Tracer;

static int edge_step(const Tracer *tracer, int edge)
{
  return edge % 2 == 0 ? 1 : tracer->stride;
}

/* Beside a root the function grows away from the change of sign; beside a pole it falls. */
static bool is_pole(const Tracer *tracer, int edge)
{
  ptrdiff_t step = edge_step(tracer, edge);
  const double *at = tracer->values + edge / 2;
  double before = at[-step] / at[0];
  double after = at[2 * step] / at[step];
  return before > 0 && before < 1 && after > 0 && after < 1;
}

static void link_cell(Tracer *tracer, int node)
{
  int up = tracer->stride;
  const double *at = tracer->values + node;
  const double corners[4] = {at[0], at[1], at[up + 1], at[up]};
  int n_low = (corners[0] < 0) + (corners[1] < 0) + (corners[2] < 0) + (corners[3] < 0);
  double sum = corners[0] + corners[1] + corners[2] + corners[3];
  if (n_low == 0 || n_low == 4 || (!tracer->region && !isfinite(sum)))
    return;

  /* Side k runs from corner k to corner k + 1. In a saddle, the middle says which way to turn. */
  const int sides[4] = {2 * node, 2 * (node + 1) + 1, 2 * (node + up), 2 * node + 1};
  int turn = sum < 0 ? 1 : 3;
  for (int in = 0; in < 4; in++) {
    if (!(corners[in] < 0) || corners[(in + 1) % 4] < 0)
      continue;
    int out = (in + turn) % 4;
    while (corners[out] < 0 || !(corners[(out + 1) % 4] < 0))
      out = (out + turn) % 4;
    if (!tracer->region && (is_pole(tracer, sides[in]) || is_pole(tracer, sides[out])))
      continue;
    tracer->next[sides[in]] = sides[out];
    tracer->entered[sides[out]] = true;
  }
}

/* Branches cross where the quadratic through a node's neighbours has a saddle at the level. */
static void find_crossing(Tracer *tracer, int i, int j)
{
  ptrdiff_t up = tracer->stride;
  const double *at = tracer->values + j * up + i;
  double gx = (at[1] - at[-1]) / 2;
  double gy = (at[up] - at[-up]) / 2;
  double xx = at[1] - 2 * at[0] + at[-1];
  double yy = at[up] - 2 * at[0] + at[-up];
  double xy = (at[up + 1] - at[up - 1] - at[1 - up] + at[-1 - up]) / 4;
  double determinant = xx * yy - xy * xy;
  if (!(determinant < 0))
    return;

  double di = (xy * gy - yy * gx) / determinant;
  double dj = (xy * gx - xx * gy) / determinant;
  double height = at[0] + (gx * di + gy * dj) / 2;
  if (fabs(di) <= 0.6 && fabs(dj) <= 0.6 && fabs(height) < 0.05 * sqrt(-determinant)) {
    Place place = {i + di, j + dj};
    g_array_append_val(tracer->crossings, place);
  }
}

static Place place_on_edge(const Tracer *tracer, int edge)
{
  int node = edge / 2;
  int row = node / tracer->stride;
  double from = tracer->values[node];
  double to = tracer->values[node + edge_step(tracer, edge)];
  double fraction = isfinite(from - to) ? from / (from - to) : 0.5;
  Place place = {node % tracer->stride, row};
  *(edge % 2 == 0 ? &place.i : &place.j) += fraction;

  for (size_t k = 0; k < tracer->crossings->len; k++) {
    Place crossing = g_array_index(tracer->crossings, Place, k);
    if (fabs(crossing.i - place.i) < crossing_reach && fabs(crossing.j - place.j) < crossing_reach)
      return crossing;
  }
  return place;
}

static double coordinate(const double range[2], size_t count, double padded_index)
{
  double fraction = (padded_index - 1) / (double)(count - 1);
  return range[0] + CLAMP(fraction, 0, 1) * (range[1] - range[0]);
}

static void follow(Tracer *tracer, int edge, UovoLayer *layer)
{
  const UovoGrid *grid = tracer->grid;
  uovo_layer_break(layer);
  while (edge != NO_EDGE) {
    Place place = place_on_edge(tracer, edge);
    uovo_layer_append(layer, coordinate(grid->x, grid->nx, place.i),
                      coordinate(grid->y, grid->ny, place.j));
    int next = tracer->next[edge];
    tracer->next[edge] = NO_EDGE;
    edge = next;
  }
  uovo_layer_break(layer);
}

static void trace(UovoLayer *layer, const UovoGrid *grid, double level, bool region)
{
  g_return_if_fail(grid->nx >= 2 && grid->ny >= 2 && grid->nx * grid->ny < G_MAXINT / 8);

  int stride = (int)grid->nx + 2;
  int rows = (int)grid->ny + 2;
  int n_edges = 2 * stride * rows;
  g_autofree double *values = g_new0(double, n_edges / 2);
  g_autofree int *next = g_new(int, n_edges);
  g_autofree guint8 *entered = g_new0(guint8, n_edges);
  g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(Place));
  Tracer tracer = {grid, region, stride, values, next, entered, crossings};

  for (int edge = 0; edge < n_edges; edge++)
    next[edge] = NO_EDGE;
  for (int j = 0; j < rows; j++)
    for (int i = 0; i < stride; i++) {
      bool ring = i == 0 || j == 0 || i == stride - 1 || j == rows - 1;
      values[j * stride + i] =
          ring ? (double)NAN : grid->values[(j - 1) * grid->nx + i - 1] - level;
    }

  for (int j = 0; j < rows - 1; j++)
    for (int i = 0; i < stride - 1; i++) {
      link_cell(&tracer, j * stride + i);
      if (!region && i > 0 && j > 0 && crossings->len < MAX_CROSSINGS)
        find_crossing(&tracer, i, j);
    }

  /* Curves with ends go first; what is left are loops. */
  for (int edge = 0; edge < n_edges; edge++)
    if (next[edge] != NO_EDGE && !entered[edge])
      follow(&tracer, edge, layer);
  for (int edge = 0; edge < n_edges; edge++)
    if (next[edge] != NO_EDGE)
      follow(&tracer, edge, layer);
}

void uovo_layer_append_contour(UovoLayer *layer, const UovoGrid *grid, double level)
{
  trace(layer, grid, level, false);
}

void uovo_layer_append_region(UovoLayer *layer, const UovoGrid *grid, double level)
{
  trace(layer, grid, level, true);
}
