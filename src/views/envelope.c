#include "views/envelope.h"

#include <math.h>

/* Finer than the pixels of a picture exported at 300 dots to the inch. */
static const double columns_per_pixel = 4;

enum {
  FIRST,
  LOWEST,
  HIGHEST,
  LAST,
};

UovoSpan uovo_span_find(const UovoViewRequest *request, const UovoPlot *plot,
                        const UovoTrajectory *trajectory, bool zoomed)
{
  size_t last = uovo_trajectory_length(trajectory) - 1;
  double start = uovo_trajectory_t(trajectory, 0);
  double end = uovo_trajectory_t(trajectory, last);
  UovoSpan span = {
      .last = last,
      .scale = {{fmin(start, end), fmax(start, end)}, {0, fmax(request->width, 100)}, plot->x.log},
      .rising = end >= start,
  };

  UovoScale zoom = span.scale;
  if (zoomed && uovo_view_x_range(request, zoom.range) && uovo_scale_is_sound(&zoom)) {
    span.scale = zoom;
    span.first = uovo_trajectory_locate(trajectory, zoom.range[!span.rising]);
    span.first -= span.first > 0;
    span.last = uovo_trajectory_locate(trajectory, zoom.range[span.rising]);
  } else if (plot->x.log && !(span.scale.range[0] > 0)) {
    size_t near_zero = uovo_trajectory_locate(trajectory, DBL_MIN);
    if (!span.rising && near_zero > 0)
      near_zero--;
    span.scale.range[0] = uovo_trajectory_t(trajectory, near_zero);
  }
  return span;
}

void uovo_envelope_begin(UovoEnvelope *envelope, UovoLayer *line, const UovoSpan *span)
{
  *envelope = (UovoEnvelope){.line = line, .scale = span->scale, .rising = span->rising};
  envelope->scale.pixels[1] *= columns_per_pixel;
}

void uovo_envelope_flush(UovoEnvelope *envelope)
{
  if (envelope->count == 0)
    return;
  const UovoPoint *kept = envelope->kept;
  bool low_first = (kept[LOWEST].x <= kept[HIGHEST].x) == envelope->rising;
  const UovoPoint ordered[] = {kept[FIRST], kept[low_first ? LOWEST : HIGHEST],
                               kept[low_first ? HIGHEST : LOWEST], kept[LAST]};
  for (size_t i = 0; i < G_N_ELEMENTS(ordered); i++)
    if (i == 0 || ordered[i].x != ordered[i - 1].x || ordered[i].y != ordered[i - 1].y)
      uovo_layer_append_timed(envelope->line, ordered[i].x, ordered[i].y, ordered[i].x);
  envelope->count = 0;
}

void uovo_envelope_add(UovoEnvelope *envelope, double t, double y)
{
  if (!isfinite(y)) {
    uovo_envelope_flush(envelope);
    uovo_layer_break(envelope->line);
    return;
  }
  if (!(envelope->rising ? t < envelope->column_end : t > envelope->column_end))
    uovo_envelope_flush(envelope);

  UovoPoint point = {t, y, t};
  UovoPoint *kept = envelope->kept;
  if (envelope->count++ == 0) {
    double column = uovo_scale_to_pixel(&envelope->scale, t);
    envelope->column_end =
        uovo_scale_to_value(&envelope->scale, column + (envelope->rising ? 1 : -1));
    kept[FIRST] = kept[LOWEST] = kept[HIGHEST] = point;
  }
  if (y < kept[LOWEST].y)
    kept[LOWEST] = point;
  if (y > kept[HIGHEST].y)
    kept[HIGHEST] = point;
  kept[LAST] = point;
}

bool uovo_walk_next(UovoWalk *walk)
{
  walk->first = MAX(walk->first + walk->batch.length, walk->span->first);
  if (walk->first > walk->span->last)
    return false;

  UovoPiece piece = uovo_trajectory_piece(walk->trajectory, walk->piece);
  while (walk->first >= walk->piece_first + piece.length) {
    walk->piece_first += piece.length;
    piece = uovo_trajectory_piece(walk->trajectory, ++walk->piece);
  }
  size_t skipped = walk->first - walk->piece_first;
  size_t length = MIN(piece.length - skipped, walk->span->last + 1 - walk->first);
  walk->batch = (UovoPiece){.length = MIN(length, UOVO_WALK_BATCH),
                            .t = piece.t + skipped,
                            .y = piece.y + skipped * uovo_trajectory_n_states(walk->trajectory),
                            .h = piece.h + skipped,
                            .after_gap = piece.after_gap && skipped == 0};
  return true;
}
