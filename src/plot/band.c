#include "config.h"

#include "plot/band.h"

#include <math.h>

/* In pixels. */
static const double column_width = 2;
static const double least_height = 20;

/* In a solid column the line goes up and down by more than this many times the column's height. */
static const double least_swings = 2.5;
static const double least_solid_share = 0.8;

/* The last column takes in what would be too narrow for a whole swing. */
static double column_of(const UovoPath *path, size_t index)
{
  double start = path->vertices[0].x;
  double last = floor(fabs(path->vertices[path->length - 1].x - start) / column_width) - 1;
  return fmin(floor(fabs(path->vertices[index].x - start) / column_width), last);
}

/* An envelope reaches as far as the path does, at both ends. */
static void add_peak(UovoPath *envelope, const UovoPath *path, UovoVertex peak, bool last)
{
  if (envelope->length == 0)
    uovo_path_add(envelope, path->vertices[0].x, peak.y, UOVO_VERTEX_START);
  uovo_path_add(envelope, peak.x, peak.y, UOVO_VERTEX_JOINED);
  if (last)
    uovo_path_add(envelope, path->vertices[path->length - 1].x, peak.y, UOVO_VERTEX_JOINED);
}

bool uovo_path_split_band(UovoPath *path, UovoPath *band, bool top_only)
{
  const UovoVertex *vertices = path->vertices;
  double span = path->length > 0 ? vertices[path->length - 1].x - vertices[0].x : 0;
  if (span == 0 || (double)path->length < fabs(span) / column_width * least_swings)
    return false;

  g_auto(UovoPath) top = {0};
  g_auto(UovoPath) bottom = {0};
  double solid = 0;
  for (size_t first = 0, end = 0; first < path->length; first = end) {
    UovoVertex high = vertices[first];
    UovoVertex low = high;
    double travel = 0;
    for (end = first; end < path->length && column_of(path, end) == column_of(path, first); end++) {
      UovoVertex before = vertices[end > 0 ? end - 1 : 0];
      /* A line with gaps, or one that turns back, has no envelopes. */
      bool gap = vertices[end].kind == UOVO_VERTEX_START &&
                 fabs(vertices[end].x - before.x) > column_width;
      if (gap || (vertices[end].x - before.x) * span < 0)
        return false;
      travel += fabs(vertices[end].y - before.y);
      high = vertices[end].y < high.y ? vertices[end] : high;
      low = vertices[end].y > low.y ? vertices[end] : low;
    }
    if (low.y - high.y >= least_height && travel > least_swings * (low.y - high.y))
      solid += fabs(vertices[MIN(end, path->length - 1)].x - vertices[first].x);
    add_peak(&top, path, high, end == path->length);
    add_peak(&bottom, path, low, end == path->length);
  }
  if (solid < least_solid_share * fabs(span))
    return false;

  path->length = 0;
  for (size_t i = 0; i < top.length; i++) {
    uovo_path_add(band, top.vertices[i].x, top.vertices[i].y, top.vertices[i].kind);
    uovo_path_add(path, top.vertices[i].x, top.vertices[i].y, top.vertices[i].kind);
  }
  for (size_t i = 0; i < bottom.length; i++) {
    UovoVertex back = bottom.vertices[bottom.length - 1 - i];
    uovo_path_add(band, back.x, back.y, UOVO_VERTEX_JOINED);
    if (!top_only)
      uovo_path_add(path, back.x, back.y, i == 0 ? UOVO_VERTEX_START : UOVO_VERTEX_JOINED);
  }
  return true;
}
