/* Cairo turns a stroke into a polygon and sorts its edges, which takes microseconds for each
 * segment and far longer where a curve crosses itself. Here a pixel's cover is just the largest
 * that any segment gives it. On an image Cairo paints through that mask. For a vector format the
 * same mask tells which segments add nothing to the picture, and Cairo strokes the others. */
#include "plot/stroke.h"

#include <math.h>

enum {
  CHUNK = 100,          /* vertices in one stroke; SVG viewers are slow on longer ones */
  FEW_VERTICES = 64,    /* not worth a mask */
  VECTOR_BUDGET = 16000 /* vertices of one path, beyond which hidden segments are dropped */
};

typedef struct {
  cairo_surface_t *surface;
  guint8 *cover;
  int stride;
  int width;
  int height;
  double scale; /* from logical pixels to those of the mask */
  double x;
  double y;
  double reach; /* cover falls to nothing this far from a segment */
  double most;  /* a line thinner than a pixel covers none fully */
} Mask;

static bool is_image(cairo_t *cr)
{
  return cairo_surface_get_type(cairo_get_group_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE;
}

static double device_scale(cairo_t *cr)
{
  double x;
  double y;
  cairo_surface_get_device_scale(cairo_get_group_target(cr), &x, &y);
  return x;
}

double uovo_stroke_pixel(cairo_t *cr)
{
  cairo_matrix_t matrix;
  cairo_get_matrix(cr, &matrix);
  return is_image(cr) ? 1 / (hypot(matrix.xx, matrix.yx) * device_scale(cr)) : 0.5;
}

/* A blank mask around the path, on the grid of pixels that has the logical origin at (@x, @y). */
static Mask mask_new(const UovoPath *path, double width, double scale, double x, double y)
{
  double low[2] = {HUGE_VAL, HUGE_VAL};
  double high[2] = {-HUGE_VAL, -HUGE_VAL};
  for (size_t i = 0; i < path->length; i++) {
    low[0] = MIN(low[0], path->vertices[i].x);
    high[0] = MAX(high[0], path->vertices[i].x);
    low[1] = MIN(low[1], path->vertices[i].y);
    high[1] = MAX(high[1], path->vertices[i].y);
  }

  Mask mask = {.scale = scale, .reach = width * scale / 2 + 0.5, .most = fmin(width * scale, 1)};
  mask.x = x - floor(low[0] * scale + x - mask.reach - 2);
  mask.y = y - floor(low[1] * scale + y - mask.reach - 2);
  mask.width = (int)(high[0] * scale + mask.x + mask.reach + 3);
  mask.height = (int)(high[1] * scale + mask.y + mask.reach + 3);
  mask.surface = cairo_image_surface_create(CAIRO_FORMAT_A8, mask.width, mask.height);
  mask.cover = cairo_image_surface_get_data(mask.surface);
  mask.stride = cairo_image_surface_get_stride(mask.surface);
  return mask;
}

/* Returns the most that the segment adds to any pixel's cover, and adds it if @paints. */
static inline int mask_segment(const Mask *mask, UovoVertex a, UovoVertex b, bool paints)
{
  double ax = a.x * mask->scale + mask->x - 0.5;
  double ay = a.y * mask->scale + mask->y - 0.5;
  double dx = (b.x - a.x) * mask->scale;
  double dy = (b.y - a.y) * mask->scale;
  double reach = mask->reach;
  double most = mask->most;
  double squared = dx * dx + dy * dy;
  double inverse = squared > 1e-12 ? 1 / squared : 0;
  double left = ax + MIN(dx, 0) - reach;
  double right = ax + MAX(dx, 0) + reach;
  bool slanted = fabs(dy) > 1e-3;
  double run = slanted ? dx / dy : 0;
  double half = slanted ? reach * sqrt(squared) / fabs(dy) : right - left;
  int gain = 0;

  for (int y = (int)(ay + MIN(dy, 0) - reach) + 1, last = (int)(ay + MAX(dy, 0) + reach); y <= last;
       y++) {
    guint8 *row = mask->cover + (ptrdiff_t)y * mask->stride;
    double py = y - ay;
    double middle = ax + py * run;
    double from = MAX(left, middle - half);
    double to = MIN(right, middle + half);
    if (from > to)
      continue;
    for (int x = (int)from + 1, end = (int)to; x <= end; x++) {
      if (row[x] == 255)
        continue;
      double px = x - ax;
      double along = (px * dx + py * dy) * inverse;
      along = MIN(along, 1);
      along = MAX(along, 0);
      double ex = px - along * dx;
      double ey = py - along * dy;
      double amount = reach - sqrt(ex * ex + ey * ey);
      int cover = (int)(255 * MIN(amount, most));
      gain = MAX(gain, cover - row[x]);
      if (paints)
        row[x] = (guint8)MAX(cover, row[x]);
    }
  }
  return gain;
}

static bool is_cancelled(GCancellable *cancellable, size_t index)
{
  return index % 1024 == 0 && g_cancellable_is_cancelled(cancellable);
}

static void stroke_through_mask(cairo_t *cr, const UovoPath *path, double width,
                                GCancellable *cancellable)
{
  cairo_matrix_t matrix;
  cairo_get_matrix(cr, &matrix);
  double device = device_scale(cr);
  Mask mask = mask_new(path, width, matrix.xx * device, matrix.x0 * device, matrix.y0 * device);

  for (size_t i = 1; mask.cover && i < path->length && !is_cancelled(cancellable, i); i++)
    if (path->vertices[i].kind != UOVO_VERTEX_START)
      mask_segment(&mask, path->vertices[i - 1], path->vertices[i], true);
  cairo_surface_mark_dirty(mask.surface);

  cairo_save(cr);
  cairo_identity_matrix(cr);
  cairo_scale(cr, 1 / device, 1 / device);
  cairo_mask_surface(cr, mask.surface, round(matrix.x0 * device - mask.x),
                     round(matrix.y0 * device - mask.y));
  cairo_restore(cr);
  cairo_surface_destroy(mask.surface);
}

/* Keeps the segments that add more than @least to the cover of some pixel. It goes from the end to
 * the start, so a second call drops what the first one's later segments have hidden. */
static void drop_hidden(UovoPath *path, double width, int least, GCancellable *cancellable)
{
  Mask mask = mask_new(path, width, 1, 0, 0);
  UovoPath kept = {0};
  bool joined = false;

  for (size_t i = path->length - 1; mask.cover && i > 0 && !is_cancelled(cancellable, i); i--) {
    UovoVertex a = path->vertices[i];
    UovoVertex b = path->vertices[i - 1];
    bool shows =
        a.kind != UOVO_VERTEX_START && mask_segment(&mask, a, b, false) > least * mask.most;
    if (shows) {
      mask_segment(&mask, a, b, true);
      if (!joined)
        uovo_path_add(&kept, a.x, a.y, UOVO_VERTEX_START);
      uovo_path_add(&kept, b.x, b.y, UOVO_VERTEX_JOINED);
    }
    joined = shows;
  }
  cairo_surface_destroy(mask.surface);
  uovo_path_clear(path);
  *path = kept;
}

static void lighten(UovoPath *path, double width, GCancellable *cancellable)
{
  static const int thresholds[] = {24, 64, 112, 160};
  for (size_t i = 0; i < G_N_ELEMENTS(thresholds) && path->length > VECTOR_BUDGET * (i + 1); i++)
    drop_hidden(path, width, thresholds[i], cancellable);

  /* Quarters of a pixel take half as many digits to write. */
  for (size_t i = 0; path->length > VECTOR_BUDGET && i < path->length; i++) {
    path->vertices[i].x = round(4 * path->vertices[i].x) / 4;
    path->vertices[i].y = round(4 * path->vertices[i].y) / 4;
  }
}

static void stroke_in_chunks(cairo_t *cr, const UovoPath *path, double width)
{
  cairo_set_line_width(cr, width);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  /* Chunks of a translucent line would be darker where they meet. */
  double alpha = 1;
  cairo_pattern_get_rgba(cairo_get_source(cr), NULL, NULL, NULL, &alpha);
  size_t pending = 0;
  for (size_t i = 1; i < path->length; i++) {
    UovoVertex a = path->vertices[i - 1];
    UovoVertex b = path->vertices[i];
    if (b.kind == UOVO_VERTEX_START)
      continue;
    if (pending == 0 || a.kind == UOVO_VERTEX_START)
      cairo_move_to(cr, a.x, a.y);
    /* Some viewers skip a segment without length, and so would lose a dot. */
    bool dot = a.kind == UOVO_VERTEX_START && fabs(a.x - b.x) + fabs(a.y - b.y) < 0.01;
    cairo_line_to(cr, b.x + (dot ? 0.125 : 0), b.y);
    if (++pending == CHUNK && alpha == 1) {
      cairo_stroke(cr);
      pending = 0;
    }
  }
  cairo_stroke(cr);
}

void uovo_stroke_path(cairo_t *cr, UovoPath *path, double width, GCancellable *cancellable)
{
  cairo_matrix_t matrix;
  cairo_get_matrix(cr, &matrix);
  bool upright = matrix.xy == 0 && matrix.yx == 0 && matrix.xx == matrix.yy && matrix.xx > 0;

  if (path->length > FEW_VERTICES && is_image(cr) && upright) {
    stroke_through_mask(cr, path, width, cancellable);
  } else {
    lighten(path, width, cancellable);
    stroke_in_chunks(cr, path, width);
  }
}

void uovo_stroke_append(cairo_t *cr, const UovoPath *path)
{
  for (size_t i = 0; i < path->length; i++) {
    UovoVertex vertex = path->vertices[i];
    if (vertex.kind == UOVO_VERTEX_START)
      cairo_move_to(cr, vertex.x, vertex.y);
    else
      cairo_line_to(cr, vertex.x, vertex.y);
  }
}
