/* Lines in pixels: clipped, thinned and dashed, ready to stroke. */
#pragma once

#include "plot/layout.h"

typedef enum {
  UOVO_VERTEX_START, /* of a new piece */
  UOVO_VERTEX_JOINED,
  UOVO_VERTEX_DENSE, /* joined, within a scribble finer than a pixel, which dashes would not suit */
} UovoVertexKind;

typedef struct {
  double x;
  double y;
  UovoVertexKind kind;
} UovoVertex;

/* Filters work in place, or replace the array. It starts as zeros. */
typedef struct {
  UovoVertex *vertices;
  size_t length;
  size_t capacity;
} UovoPath;

void uovo_path_clear(UovoPath *path);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoPath, uovo_path_clear)

/* Doubles the capacity. */
void uovo_path_grow(UovoPath *path);

static inline void uovo_path_add(UovoPath *path, double x, double y, UovoVertexKind kind)
{
  if (G_UNLIKELY(path->length == path->capacity))
    uovo_path_grow(path);
  path->vertices[path->length++] = (UovoVertex){x, y, kind};
}

/* Adds a piece of one segment. Without length it is a dot. */
void uovo_path_add_segment(UovoPath *path, double x0, double y0, double x1, double y1);

/* Adds the parts within @clip of the line through @points. A point between two gaps is a dot. */
void uovo_path_add_line(UovoPath *path, const UovoFrame *frame, UovoBox clip,
                        const UovoPoint *points, size_t count);

/* Adds the polygons in @points, one piece each, cut to @clip. */
void uovo_path_add_polygons(UovoPath *path, const UovoFrame *frame, UovoBox clip,
                            const UovoPoint *points, size_t count);

/* Drops the vertices that make no difference where a device pixel is @pixel wide. */
void uovo_path_thin(UovoPath *path, double pixel);

/* Cuts a path that lies within @clip into dashes. Laps of a closed orbit get the same ones. */
void uovo_path_dash(UovoPath *path, UovoBox clip, const double *pattern, size_t count);
