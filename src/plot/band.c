#include "config.h"

#include "plot/band.h"

#include <math.h>

/* In pixels. */
static const double column_width = 2;
static const double least_height = 20;

/* In a solid column the line goes up and down by more than this many times the column's height. */
static const double least_swings = 2.5;
static const double least_solid_share = 0.8;

bool uovo_path_split_band(UovoPath *path, UovoPath *band)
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
    /* The last column takes in what would be too narrow for a whole swing. */
    bool last = fabs(vertices[path->length - 1].x - vertices[first].x) < 2 * column_width;
    for (end = first;
         end < path->length && (last || fabs(vertices[end].x - vertices[first].x) < column_width);
         end++) {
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
    UovoVertexKind kind = first == 0 ? UOVO_VERTEX_START : UOVO_VERTEX_JOINED;
    uovo_path_add(&top, high.x, high.y, kind);
    uovo_path_add(&bottom, low.x, low.y, kind);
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
    uovo_path_add(path, back.x, back.y, i == 0 ? UOVO_VERTEX_START : UOVO_VERTEX_JOINED);
  }
  return true;
}
