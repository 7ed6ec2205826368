/* Text inside a plot. Each piece takes the side of its point that hides the least of the curves. It
 * is left out where none is free of other text, since overlapping text cannot be read. */
#include "plot/paint.h"

#include <math.h>
#include <string.h>

static const double cell_size = 3; /* pixels */

enum {
  MAX_SURVEYED = 20000, /* points of one layer */
};

typedef struct {
  const UovoPainter *painter;
  UovoTypesetter *typesetter;
  const UovoFrame *frame;
  GArray *taken; /* of UovoBox */
  /* For each cell of the frame, whether a curve or a marker is on it. */
  guint8 *inked;
  size_t columns;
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

/* NULL outside the frame. */
static guint8 *cell_at(const Annotator *annotator, double x, double y)
{
  const UovoBox *frame = &annotator->frame->box;
  if (!uovo_box_contains(frame, x, y))
    return NULL;
  size_t row = (size_t)((y - frame->y) / cell_size);
  return &annotator->inked[row * annotator->columns + (size_t)((x - frame->x) / cell_size)];
}

static void survey_segment(const Annotator *annotator, UovoVertex a, UovoVertex b)
{
  int count = (int)((fabs(b.x - a.x) + fabs(b.y - a.y)) / cell_size) + 1;
  for (int i = 0; i <= count; i++) {
    guint8 *cell = cell_at(annotator, a.x + (b.x - a.x) * i / count, a.y + (b.y - a.y) * i / count);
    if (cell)
      *cell = true;
  }
}

static void survey_layer(const Annotator *annotator, const UovoLayer *layer)
{
  const UovoPoint *points = uovo_layer_points(layer);
  size_t length = MIN(uovo_layer_length(layer), MAX_SURVEYED);
  bool pale = layer->opacity > 0 && layer->opacity < 0.75 && (layer->flags & UOVO_LAYER_BACKDROP);
  g_auto(UovoPath) path = {0};
  if (layer->kind == UOVO_LAYER_LINE && !pale && layer->ink.role != UOVO_INK_FAINT)
    uovo_path_add_line(&path, annotator->frame, annotator->frame->box, points, length);
  bool marked = layer->kind == UOVO_LAYER_MARKERS || layer->kind == UOVO_LAYER_HANDLE;
  for (size_t i = 0; marked && i < length; i++) {
    double x = uovo_scale_to_pixel(&annotator->frame->x, points[i].x);
    double y = uovo_scale_to_pixel(&annotator->frame->y, points[i].y);
    for (int row = -1; row <= 1 && uovo_box_contains(&annotator->frame->box, x, y); row++)
      uovo_path_add_segment(&path, x - cell_size, y + row * cell_size, x + cell_size,
                            y + row * cell_size);
  }
  for (size_t i = 1; i < path.length; i++)
    if (path.vertices[i].kind != UOVO_VERTEX_START)
      survey_segment(annotator, path.vertices[i - 1], path.vertices[i]);
}

static void survey(Annotator *annotator)
{
  const UovoFrame *frame = annotator->frame;
  annotator->columns = (size_t)(frame->box.width / cell_size) + 1;
  annotator->inked =
      g_new0(guint8, annotator->columns * ((size_t)(frame->box.height / cell_size) + 1));
  for (size_t i = 0; i < frame->plot->layers->len; i++)
    survey_layer(annotator, uovo_plot_layer(frame->plot, i));
}

/* The cells with ink under a box that lies in the frame. */
static double ink_under(const Annotator *annotator, const UovoBox *box)
{
  double ink = 0;
  for (int row = 0; row * cell_size < box->height; row++)
    for (int column = 0; column * cell_size < box->width; column++)
      ink += *cell_at(annotator, box->x + column * cell_size, box->y + row * cell_size);
  return ink;
}

static UovoText measure(const Annotator *annotator, const UovoLayer *layer)
{
  double em = annotator->painter->layout->em;
  bool sized = layer->kind == UOVO_LAYER_TEXT && layer->size > 0;
  UovoText text = {.label = layer->label,
                   .size = round(0.92 * em * (sized ? layer->size : 1)),
                   .limit = fmax(annotator->frame->box.width - em, 1),
                   .lines = strchr(layer->label, '\n') ? 2 : 1,
                   .centred = true,
                   .ink = layer->ink};
  uovo_typesetter_measure(annotator->typesetter, &text);
  return text;
}

/* @rising says that a line climbs through the point, so the upper right is not the best side. */
static bool annotate(Annotator *annotator, const UovoLayer *layer, double x, double y, bool rising)
{
  static const int sides[][2] = {{0, 0},  {1, -1}, {-1, -1}, {1, 1}, {-1, 1},
                                 {0, -1}, {0, 1},  {1, 0},   {-1, 0}};
  if (!uovo_box_contains(&annotator->frame->box, x, y))
    return false;
  if (!annotator->inked)
    survey(annotator);

  bool centred = layer->flags & UOVO_LAYER_CENTRED;
  size_t first = centred ? 0 : rising ? 2 : 1;
  size_t end = centred ? 1 : G_N_ELEMENTS(sides);
  UovoText text = measure(annotator, layer);
  double least = HUGE_VAL;
  for (size_t i = first; i < end; i++) {
    bool corner = sides[i][0] != 0 && sides[i][1] != 0;
    double gap = (layer->kind != UOVO_LAYER_TEXT ? 0.2
                  : corner                       ? 0.4
                                                 : 0.7) *
                 annotator->painter->layout->em;
    UovoBox box = text.box;
    box.x = x + sides[i][0] * gap + (sides[i][0] - 1) * box.width / 2;
    box.y = y + sides[i][1] * gap + (sides[i][1] - 1) * box.height / 2;
    /* Earlier sides are favoured a little, so that labels do not jump about as a slider moves. */
    double cost = is_free(annotator, &box) ? ink_under(annotator, &box) + (double)i / 2 : HUGE_VAL;
    if (cost < least) {
      least = cost;
      text.box = box;
    }
  }
  if (isinf(least))
    return false;
  /* Numbers that touch would read as one. */
  UovoBox kept = text.box;
  double space = 0.4 * text.size;
  kept.x -= space;
  kept.width += 2 * space;
  g_array_append_val(annotator->taken, kept);
  if (!centred)
    uovo_paint_backing(annotator->painter, text.box);
  uovo_typesetter_draw(annotator->typesetter, annotator->painter->cr, &text);
  return true;
}

static void annotate_rule(Annotator *annotator, const UovoLayer *layer, UovoPoint point)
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
  Annotator annotator = {
      .painter = painter, .typesetter = typesetter, .frame = frame, .taken = taken};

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
  g_free(annotator.inked);
}
