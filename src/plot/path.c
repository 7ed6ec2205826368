/* From the units of the axes to pixels. Everything is clipped here, in doubles, because Cairo's
 * fixed-point coordinates wrap around at a few million. */
#include "plot/path.h"

#include <math.h>
#include <string.h>

/* Far enough to keep any direction that matters, and near enough for products not to overflow. */
static const double far = 1e100;

typedef enum {
  SIDE_LEFT,
  SIDE_RIGHT,
  SIDE_TOP,
  SIDE_BOTTOM,
  N_SIDES,
} Side;

/* uovo_scale_to_pixel(), with its constants worked out once. */
typedef struct {
  double low;
  double factor;
  double origin;
  bool log;
} Map;

static Map map_new(const UovoScale *scale)
{
  double low = scale->log ? log(scale->range[0]) : scale->range[0];
  double high = scale->log ? log(scale->range[1]) : scale->range[1];
  return (Map){low, (scale->pixels[1] - scale->pixels[0]) / (high - low), scale->pixels[0],
               scale->log};
}

static inline double map_apply(const Map *map, double value)
{
  double pixel = ((map->log ? log(value) : value) - map->low) * map->factor + map->origin;
  return CLAMP(pixel, -far, far);
}

static inline bool map_takes(const Map *map, double value)
{
  return isfinite(value) && (!map->log || value > 0);
}

static inline double side_place(const UovoBox *box, Side side)
{
  return side == SIDE_LEFT    ? box->x
         : side == SIDE_RIGHT ? box->x + box->width
         : side == SIDE_TOP   ? box->y
                              : box->y + box->height;
}

static inline unsigned sides_passed(const UovoBox *box, UovoVertex v)
{
  return (unsigned)(v.x < box->x) << SIDE_LEFT |
         (unsigned)(v.x > box->x + box->width) << SIDE_RIGHT |
         (unsigned)(v.y < box->y) << SIDE_TOP |
         (unsigned)(v.y > box->y + box->height) << SIDE_BOTTOM;
}

/* Where the segment meets a side. It is measured from the nearer end, which keeps the digits. */
static UovoVertex meet(const UovoBox *box, Side side, UovoVertex a, UovoVertex b)
{
  if (fabs(a.x) + fabs(a.y) > fabs(b.x) + fabs(b.y))
    return meet(box, side, b, a);
  double place = side_place(box, side);
  if (side == SIDE_LEFT || side == SIDE_RIGHT)
    return (UovoVertex){place, a.y + (b.y - a.y) * ((place - a.x) / (b.x - a.x)),
                        UOVO_VERTEX_JOINED};
  return (UovoVertex){a.x + (b.x - a.x) * ((place - a.y) / (b.y - a.y)), place, UOVO_VERTEX_JOINED};
}

static bool clip_segment(const UovoBox *box, UovoVertex *a, UovoVertex *b)
{
  for (Side side = 0; side < N_SIDES; side++) {
    bool a_out = sides_passed(box, *a) & 1U << side;
    bool b_out = sides_passed(box, *b) & 1U << side;
    if (a_out && b_out)
      return false;
    if (a_out || b_out)
      *(a_out ? a : b) = meet(box, side, *a, *b);
  }
  /* Rounding between two remote ends can leave a vertex outside a side already dealt with. */
  a->x = CLAMP(a->x, box->x, box->x + box->width);
  b->x = CLAMP(b->x, box->x, box->x + box->width);
  return true;
}

/* Not by realloc(), for the reason given in layer.c. */
void uovo_path_grow(UovoPath *path)
{
  path->capacity = MAX(2 * path->capacity, 256);
  g_autofree UovoVertex *old = path->vertices;
  path->vertices = g_new(UovoVertex, path->capacity);
  if (old)
    memcpy(path->vertices, old, path->length * sizeof *old);
}

void uovo_path_clear(UovoPath *path)
{
  g_free(path->vertices);
  *path = (UovoPath){0};
}

void uovo_path_add_segment(UovoPath *path, double x0, double y0, double x1, double y1)
{
  uovo_path_add(path, x0, y0, UOVO_VERTEX_START);
  uovo_path_add(path, x1, y1, UOVO_VERTEX_JOINED);
}

void uovo_path_add_line(UovoPath *path, const UovoFrame *frame, UovoBox clip,
                        const UovoPoint *points, size_t count)
{
  Map x = map_new(&frame->x);
  Map y = map_new(&frame->y);
  UovoVertex last = {0};
  unsigned last_sides = 0;
  bool joined = false;

  for (size_t i = 0; i < count; i++) {
    if (!map_takes(&x, points[i].x) || !map_takes(&y, points[i].y)) {
      joined = false;
      continue;
    }
    UovoVertex here = {map_apply(&x, points[i].x), map_apply(&y, points[i].y), UOVO_VERTEX_JOINED};
    unsigned sides = sides_passed(&clip, here);
    if (!joined && sides == 0) {
      uovo_path_add_segment(path, here.x, here.y, here.x, here.y);
    } else if (joined && (sides | last_sides) == 0) {
      uovo_path_add(path, here.x, here.y, UOVO_VERTEX_JOINED);
    } else if (joined && (sides & last_sides) == 0) {
      UovoVertex end = here;
      if (clip_segment(&clip, &last, &end)) {
        if (last_sides != 0)
          uovo_path_add(path, last.x, last.y, UOVO_VERTEX_START);
        uovo_path_add(path, end.x, end.y, UOVO_VERTEX_JOINED);
      }
    }
    last = here;
    last_sides = sides;
    joined = true;
  }
}

/* One pass of Sutherland and Hodgman's algorithm. */
static void cut_polygon(UovoPath *polygon, const UovoBox *box, Side side)
{
  UovoPath cut = {0};
  for (size_t i = 0; i < polygon->length; i++) {
    UovoVertex from = polygon->vertices[i > 0 ? i - 1 : polygon->length - 1];
    UovoVertex to = polygon->vertices[i];
    bool to_out = sides_passed(box, to) & 1U << side;
    if (to_out != (bool)(sides_passed(box, from) & 1U << side)) {
      UovoVertex crossing = meet(box, side, from, to);
      uovo_path_add(&cut, crossing.x, crossing.y, UOVO_VERTEX_JOINED);
    }
    if (!to_out)
      uovo_path_add(&cut, to.x, to.y, UOVO_VERTEX_JOINED);
  }
  uovo_path_clear(polygon);
  *polygon = cut;
}

void uovo_path_add_polygons(UovoPath *path, const UovoFrame *frame, UovoBox clip,
                            const UovoPoint *points, size_t count)
{
  Map x = map_new(&frame->x);
  Map y = map_new(&frame->y);

  for (size_t i = 0; i < count; i++) {
    g_auto(UovoPath) polygon = {0};
    unsigned sides = 0;
    /* An area may reach down to zero on a log axis, or out to infinity. */
    for (; i < count && !isnan(points[i].x) && !isnan(points[i].y); i++) {
      uovo_path_add(&polygon, map_apply(&x, x.log ? fmax(points[i].x, 0) : points[i].x),
                    map_apply(&y, y.log ? fmax(points[i].y, 0) : points[i].y), UOVO_VERTEX_JOINED);
      sides |= sides_passed(&clip, polygon.vertices[polygon.length - 1]);
    }
    for (Side side = 0; side < N_SIDES; side++)
      if (sides & 1U << side)
        cut_polygon(&polygon, &clip, side);
    for (size_t k = 0; polygon.length >= 3 && k <= polygon.length; k++) {
      UovoVertex vertex = polygon.vertices[k % polygon.length];
      uovo_path_add(path, vertex.x, vertex.y, k == 0 ? UOVO_VERTEX_START : UOVO_VERTEX_JOINED);
    }
  }
}
