/* Text inside a plot. Each piece tries the sides of its point in turn, and is left out where none
 * is free, since overlapping text cannot be read. */
#include "plot/paint.h"

#include <math.h>

typedef struct {
  const UovoPainter *painter;
  UovoTypesetter *typesetter;
  const UovoFrame *frame;
  GArray *taken; /* of UovoBox */
} Annotator;

static bool is_free(const Annotator *annotator, const UovoBox *box)
{
  const UovoBox *frame = &annotator->frame->box;
  if (!uovo_box_contains(frame, box->x, box->y) ||
      !uovo_box_contains(frame, box->x + box->width, box->y + box->height))
    return false;
  for (size_t i = 0; i < annotator->taken->len; i++)
    if (uovo_box_overlaps(box, &g_array_index(annotator->taken, UovoBox, i)))
      return false;
  return true;
}

/* @rising says that a line climbs through the point, so the upper right is not the best side. */
static bool annotate(const Annotator *annotator, const UovoLayer *layer, double x, double y,
                     bool rising)
{
  static const int sides[][2] = {{1, -1}, {-1, -1}, {1, 1}, {-1, 1},
                                 {0, -1}, {0, 1},   {1, 0}, {-1, 0}};
  const UovoPainter *painter = annotator->painter;
  bool sized = layer->kind == UOVO_LAYER_TEXT && layer->size > 0;
  double gap = (layer->kind == UOVO_LAYER_TEXT ? 0.4 : 0.2) * painter->layout->em;
  UovoText text = {.label = layer->label,
                   .size = round(0.92 * painter->layout->em * (sized ? layer->size : 1)),
                   .limit = fmax(annotator->frame->box.width - 4 * gap, 1),
                   .ink = layer->ink};
  if (!uovo_box_contains(&annotator->frame->box, x, y))
    return false;
  uovo_typesetter_measure(annotator->typesetter, &text);

  for (size_t i = rising ? 1 : 0; i < G_N_ELEMENTS(sides); i++) {
    text.box.x = x + sides[i][0] * gap + (sides[i][0] - 1) * text.box.width / 2;
    text.box.y = y + sides[i][1] * gap + (sides[i][1] - 1) * text.box.height / 2;
    if (is_free(annotator, &text.box)) {
      g_array_append_val(annotator->taken, text.box);
      uovo_paint_backing(painter, text.box);
      uovo_typesetter_draw(annotator->typesetter, painter->cr, &text);
      return true;
    }
  }
  return false;
}

static void annotate_rule(const Annotator *annotator, const UovoLayer *layer, UovoPoint point)
{
  static const double fractions[] = {0.97, 0.75, 0.5, 0.25, 0.03};
  g_auto(UovoPath) path = {0};
  uovo_paint_trace_rule(&path, annotator->frame, layer, point);
  if (path.length < 2)
    return;

  UovoVertex a = path.vertices[0];
  UovoVertex b = path.vertices[path.length - 1];
  bool rising = layer->kind == UOVO_LAYER_GUIDE && b.y < a.y;
  for (size_t i = layer->kind == UOVO_LAYER_GUIDE ? 1 : 0; i < G_N_ELEMENTS(fractions); i++)
    if (annotate(annotator, layer, a.x + fractions[i] * (b.x - a.x),
                 a.y + fractions[i] * (b.y - a.y), rising))
      return;
}

void uovo_paint_annotations(const UovoPainter *painter, UovoTypesetter *typesetter,
                            const UovoFrame *frame)
{
  g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(UovoBox));
  Annotator annotator = {painter, typesetter, frame, taken};

  for (size_t i = 0; i < frame->plot->layers->len; i++) {
    const UovoLayer *layer = uovo_plot_layer(frame->plot, i);
    if (!layer->label || uovo_layer_length(layer) == 0)
      continue;
    UovoPoint point = uovo_layer_points(layer)[0];
    if (layer->kind == UOVO_LAYER_TEXT)
      annotate(&annotator, layer, uovo_scale_to_pixel(&frame->x, point.x),
               uovo_scale_to_pixel(&frame->y, point.y), false);
    else if (layer->kind == UOVO_LAYER_RULE_X || layer->kind == UOVO_LAYER_RULE_Y ||
             layer->kind == UOVO_LAYER_GUIDE)
      annotate_rule(&annotator, layer, point);
  }
}
