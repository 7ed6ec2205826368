/* Drops vertices without changing the picture. Both filters keep a subset of the true vertices. */
#include "plot/path.h"

#include <math.h>

/* In device pixels. */
static const double column_width = 0.5;
static const double tolerance = 0.08;

/* Within a narrow column only the first, lowest, highest and last of consecutive vertices show. */
static void thin_columns(UovoPath *path, double width)
{
  UovoVertex *vertices = path->vertices;
  size_t kept = 0;

  for (size_t first = 0, end; first < path->length; first = end) {
    size_t low = first;
    size_t high = first;
    for (end = first + 1; end < path->length && vertices[end].kind != UOVO_VERTEX_START &&
                          fabs(vertices[end].x - vertices[first].x) < width;
         end++) {
      low = vertices[end].y < vertices[low].y ? end : low;
      high = vertices[end].y > vertices[high].y ? end : high;
    }

    const size_t chosen[4] = {first, MIN(low, high), MAX(low, high), end - 1};
    bool turns = (chosen[1] != first && chosen[1] != end - 1) ||
                 (chosen[2] != first && chosen[2] != end - 1);
    vertices[kept++] = vertices[first];
    for (size_t k = 1; k < 4; k++)
      if (chosen[k] != chosen[k - 1]) {
        vertices[kept] = vertices[chosen[k]];
        vertices[kept++].kind = turns ? UOVO_VERTEX_DENSE : UOVO_VERTEX_JOINED;
      }
  }
  path->length = kept;
}

/* The last vertex that a single segment from @anchor can reach while it passes within @slack of all
 * those between. Each of them narrows the fan of slopes that the segment may have. */
static size_t reach(const UovoPath *path, size_t anchor, double slack)
{
  const UovoVertex *vertices = path->vertices;
  double ux = 0;
  double uy = 0;
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
  double farthest = 0;

  size_t i = anchor + 1;
  for (; i < path->length && vertices[i].kind == vertices[anchor + 1].kind; i++) {
    double dx = vertices[i].x - vertices[anchor].x;
    double dy = vertices[i].y - vertices[anchor].y;
    if (farthest == 0) {
      double distance = sqrt(dx * dx + dy * dy);
      if (distance <= slack)
        continue;
      ux = dx / distance;
      uy = dy / distance;
    }
    double along = dx * ux + dy * uy;
    double across = dy * ux - dx * uy;
    if (along < farthest || across < low * along || across > high * along)
      break;
    farthest = along;
    low = MAX(low, (across - slack) / along);
    high = MIN(high, (across + slack) / along);
  }
  return MAX(i - 1, anchor + 1);
}

static void thin_straights(UovoPath *path, double slack)
{
  size_t kept = 0;
  for (size_t i = 0; i < path->length;) {
    bool last = i + 1 == path->length || path->vertices[i + 1].kind == UOVO_VERTEX_START;
    size_t next = last ? i + 1 : reach(path, i, slack);
    path->vertices[kept++] = path->vertices[i];
    i = next;
  }
  path->length = kept;
}

/* Whether the path is the graph of a function with several vertices to a column. */
static bool is_crowded_graph(const UovoPath *path, double width)
{
  double travelled = 0;
  double left = HUGE_VAL;
  double right = -HUGE_VAL;
  for (size_t i = 1; i < path->length; i++) {
    travelled += fabs(path->vertices[i].x - path->vertices[i - 1].x);
    left = MIN(left, path->vertices[i].x);
    right = MAX(right, path->vertices[i].x);
  }
  return travelled <= right - left + width && (double)path->length > 2 * travelled / width;
}

void uovo_path_thin(UovoPath *path, double pixel)
{
  if (is_crowded_graph(path, column_width * pixel))
    thin_columns(path, column_width * pixel);
  thin_straights(path, tolerance * pixel);
}
