/* Arranges the plots of a figure, and fits each one's frame, numbers and labels into its cell. */
#include "plot/layout-private.h"
#include "plot/range.h"

#include <math.h>

/* In units of the type's size. */
static const double number_size = 0.92;
static const double number_gap = 0.5;

/* Plots that are stacked on one x axis. */
typedef struct {
  UovoLayout *layout;
  UovoTypesetter *typesetter;
  UovoPanel *panels;
  UovoPlot *const *plots;
  size_t count;
  UovoBox cell;
} Stack;

static double weight_of(const UovoPlot *plot)
{
  return plot->weight > 0 ? plot->weight : 1;
}

static double stack_weight(const Stack *stack)
{
  double sum = 0;
  for (size_t i = 0; i < stack->count; i++)
    sum += weight_of(stack->plots[i]);
  return sum;
}

static bool shows_axis(const Stack *stack, const UovoAxis *axis)
{
  return !axis->hidden && !(stack->layout->theme & UOVO_THEME_BARE);
}

static double title_height(const Stack *stack, const UovoPlot *plot)
{
  bool shown = plot->title && stack->layout->n_panels > 1;
  return shown ? uovo_text_line_height(stack->layout->em) : 0;
}

static UovoText measure_number(const Stack *stack, const char *label)
{
  UovoText text = {.label = g_strdup(label), .size = round(number_size * stack->layout->em)};
  uovo_typesetter_measure(stack->typesetter, &text);
  return text;
}

static void set_heights(const Stack *stack)
{
  double em = stack->layout->em;
  double line = uovo_text_line_height(em);
  double gap = 0.8 * em;
  const UovoAxis *x = &stack->plots[stack->count - 1]->x;
  double below = shows_axis(stack, x) ? (x->label ? 2 : 1) * line + 0.15 * em : 0;
  double y = stack->cell.y + 0.35 * em;

  double room = stack->cell.height - 0.35 * em - below - gap * (double)(stack->count - 1);
  for (size_t i = 0; i < stack->count; i++)
    room -= title_height(stack, stack->plots[i]);

  for (size_t i = 0; i < stack->count; i++) {
    UovoFrame *frame = &stack->panels[i].frame;
    double height = room * weight_of(stack->plots[i]) / stack_weight(stack);
    y += title_height(stack, stack->plots[i]);
    frame->box.y = round(y);
    frame->box.height = fmax(round(height), 2);
    frame->y.pixels[0] = frame->box.y + frame->box.height;
    frame->y.pixels[1] = frame->box.y;
    y += height + gap;
  }
}

static void equalise(UovoFrame *frame)
{
  double x_unit = (frame->x.range[1] - frame->x.range[0]) / frame->box.width;
  double y_unit = (frame->y.range[1] - frame->y.range[0]) / frame->box.height;
  UovoScale *finer = x_unit < y_unit ? &frame->x : &frame->y;
  *finer = uovo_scale_zoom(finer, (finer->pixels[0] + finer->pixels[1]) / 2,
                           fmin(x_unit, y_unit) / fmax(x_unit, y_unit));
}

static bool is_crowded(const UovoPanel *panel, double least)
{
  double previous = HUGE_VAL;
  for (size_t i = 0; i < panel->y_ticks.ticks->len; i++) {
    const UovoTick *tick = &g_array_index(panel->y_ticks.ticks, UovoTick, i);
    double pixel = uovo_scale_to_pixel(&panel->frame.y, tick->value);
    if (tick->label && previous - pixel < least)
      return true;
    previous = tick->label ? pixel : previous;
  }
  return false;
}

/* Chooses the ticks of the y axis, and returns the width of their numbers. */
static double choose_y_ticks(const Stack *stack, UovoPanel *panel)
{
  const UovoFrame *frame = &panel->frame;
  double em = stack->layout->em;
  double spacing = CLAMP(frame->box.height / 7, 1.75 * em, 3.6 * em);
  do {
    uovo_ticks_choose(&panel->y_ticks, &frame->y, spacing, frame->plot->y.integer);
    spacing *= 1.5;
  } while (is_crowded(panel, 1.3 * em) && spacing < 8 * frame->box.height);

  double widest = 0;
  for (size_t i = 0; i < panel->y_ticks.ticks->len; i++) {
    const UovoTick *tick = &g_array_index(panel->y_ticks.ticks, UovoTick, i);
    if (tick->label) {
      UovoText text = measure_number(stack, tick->label);
      widest = fmax(widest, text.box.width);
      uovo_text_clear(&text);
    }
  }
  return widest;
}

/* The label with the ticks' offset; NULL when there is neither. */
static char *axis_label(const UovoAxis *axis, const UovoTicks *ticks)
{
  if (!ticks->offset)
    return g_strdup(axis->label);
  return g_strdup_printf("%s %s", axis->label ? axis->label : "", ticks->offset);
}

/* A label that is longer than its axis wraps. Without one, the text is empty. */
static UovoText measure_y_label(const Stack *stack, const UovoPanel *panel)
{
  UovoText label = {.label = axis_label(&panel->frame.plot->y, &panel->y_ticks),
                    .size = stack->layout->em,
                    .limit = panel->frame.box.height + 0.7 * stack->layout->em,
                    .lines = 2,
                    .centred = true,
                    .upright = true};
  if (label.label)
    uovo_typesetter_measure(stack->typesetter, &label);
  return label;
}

static double y_label_width(const Stack *stack, const UovoPanel *panel)
{
  UovoText label = measure_y_label(stack, panel);
  double width = label.label ? label.box.width + 0.2 * stack->layout->em : 0;
  uovo_text_clear(&label);
  return width;
}

/* The left margin follows the y numbers, which with equal scales follow the margin; so it grows
 * until they fit. It moves in coarse steps, to keep still while the user pans. */
static void set_widths(const Stack *stack)
{
  double em = stack->layout->em;
  double right = shows_axis(stack, &stack->plots[0]->x) ? 0.7 * em : 0;
  double x_range[2];
  g_autofree UovoScale *wanted = g_new(UovoScale, stack->count);
  uovo_range_find_x(stack->plots, stack->count, x_range);
  for (size_t i = 0; i < stack->count; i++) {
    wanted[i] = stack->panels[i].frame.y;
    wanted[i].log = stack->plots[i]->y.log;
    uovo_range_find_y(stack->plots[i], x_range, wanted[i].range);
  }

  double left = -1;
  for (double needed = 0; needed > left;) {
    left = needed;
    for (size_t i = 0; i < stack->count; i++) {
      UovoPanel *panel = &stack->panels[i];
      UovoFrame *frame = &panel->frame;
      frame->box.x = round(stack->cell.x + left);
      frame->box.width = fmax(round(stack->cell.width - left - right), 2);
      frame->x = (UovoScale){{x_range[0], x_range[1]},
                             {frame->box.x, frame->box.x + frame->box.width},
                             stack->plots[0]->x.log};
      frame->y = wanted[i];
      bool equal = frame->plot->equal_scales && !frame->x.log && !frame->y.log;
      if (equal)
        equalise(frame);
      if (shows_axis(stack, &frame->plot->y) && (equal || left == 0)) {
        double numbers = ceil(fmax(choose_y_ticks(stack, panel) / em, 1.5) * 2) / 2;
        needed = fmax(needed, (numbers + number_gap) * em + y_label_width(stack, panel));
      }
    }
  }
}

static void place_y_axis(const Stack *stack, const UovoPanel *panel)
{
  UovoLayout *layout = stack->layout;
  const UovoBox *box = &panel->frame.box;
  for (size_t i = 0; i < panel->y_ticks.ticks->len; i++) {
    const UovoTick *tick = &g_array_index(panel->y_ticks.ticks, UovoTick, i);
    if (!tick->label)
      continue;
    UovoText text = measure_number(stack, tick->label);
    double y = uovo_scale_to_pixel(&panel->frame.y, tick->value) - text.box.height / 2;
    y = fmin(y, box->y + box->height + 0.25 * layout->em - text.box.height * 0.8);
    y = fmax(y, box->y - 0.55 * layout->em);
    uovo_layout_place_text(layout, text, box->x - number_gap * layout->em - text.box.width, y);
  }

  UovoText label = measure_y_label(stack, panel);
  if (!label.label)
    return;
  uovo_layout_place_text(layout, label, stack->cell.x,
                         box->y + (box->height - label.box.height) / 2);
}

/* False, with nothing placed, when the numbers would touch. */
static bool place_x_numbers(const Stack *stack, const UovoPanel *panel)
{
  UovoLayout *layout = stack->layout;
  const UovoBox *box = &panel->frame.box;
  guint n_texts = layout->texts->len;
  double free_from = -HUGE_VAL;

  for (size_t i = 0; i < panel->x_ticks.ticks->len; i++) {
    const UovoTick *tick = &g_array_index(panel->x_ticks.ticks, UovoTick, i);
    if (!tick->label)
      continue;
    UovoText text = measure_number(stack, tick->label);
    double x = uovo_scale_to_pixel(&panel->frame.x, tick->value) - text.box.width / 2;
    x = fmin(x, stack->cell.x + stack->cell.width + 0.3 * layout->em - text.box.width);
    x = fmax(x, stack->cell.x);
    uovo_layout_place_text(layout, text, x, box->y + box->height + 0.3 * layout->em);
    if (x < free_from) {
      g_array_set_size(layout->texts, n_texts);
      return false;
    }
    free_from = x + text.box.width + 0.9 * layout->em;
  }
  return true;
}

static void place_x_axis(const Stack *stack)
{
  UovoLayout *layout = stack->layout;
  UovoPanel *lowest = &stack->panels[stack->count - 1];
  const UovoBox *box = &lowest->frame.box;
  const UovoAxis *axis = &lowest->frame.plot->x;

  double spacing = CLAMP(box->width / 9, 2.8 * layout->em, 6 * layout->em) / 1.3;
  do {
    spacing *= 1.3;
    uovo_ticks_choose(&lowest->x_ticks, &lowest->frame.x, spacing, axis->integer);
  } while (!place_x_numbers(stack, lowest) && spacing < 8 * box->width);
  for (UovoPanel *panel = stack->panels; panel < lowest; panel++)
    uovo_ticks_choose(&panel->x_ticks, &panel->frame.x, spacing, axis->integer);

  if (!axis->label)
    return;
  UovoText label = {
      .label = axis_label(axis, &lowest->x_ticks), .size = layout->em, .limit = box->width};
  uovo_typesetter_measure(stack->typesetter, &label);
  uovo_layout_place_text(layout, label, box->x + (box->width - label.box.width) / 2,
                         box->y + box->height + 0.25 * layout->em + label.box.height);
}

static void place_plot_title(const Stack *stack, const UovoFrame *frame)
{
  UovoText text = {.label = g_strdup(frame->plot->title),
                   .size = stack->layout->em,
                   .limit = stack->cell.width,
                   .sentence = true};
  uovo_typesetter_fit(stack->typesetter, &text);
  double x = frame->box.x + (frame->box.width - text.box.width) / 2;
  x = fmin(x, stack->cell.x + stack->cell.width - text.box.width);
  uovo_layout_place_text(stack->layout, text, x, frame->box.y - text.box.height - 0.2 * text.size);
}

static void place_stack(const Stack *stack)
{
  for (size_t i = 0; i < stack->count; i++)
    stack->panels[i].frame.plot = stack->plots[i];
  set_heights(stack);
  set_widths(stack);
  for (size_t i = 0; i < stack->count; i++) {
    if (shows_axis(stack, &stack->plots[i]->y))
      place_y_axis(stack, &stack->panels[i]);
    if (title_height(stack, stack->plots[i]) > 0)
      place_plot_title(stack, &stack->panels[i].frame);
  }
  if (shows_axis(stack, &stack->plots[stack->count - 1]->x))
    place_x_axis(stack);
}

/* As many columns as bring the cells nearest to a pleasant shape: square for equal scales. */
static size_t count_columns(const UovoFigure *figure, size_t count, UovoBox room)
{
  UovoArrangement arrangement = figure->arrangement;
  if (arrangement != UOVO_ARRANGE_TO_FIT)
    return arrangement == UOVO_ARRANGE_STACKED ? 1 : count;
  double shape = uovo_figure_plot(figure, 0)->equal_scales ? 1 : 1.3;
  size_t best = 1;
  double best_size = 0;
  for (size_t columns = 1; columns <= count; columns++) {
    size_t rows = (count + columns - 1) / columns;
    double size = fmin(room.width / (double)columns / shape, room.height / (double)rows);
    if (size > best_size) {
      best = columns;
      best_size = size;
    }
  }
  return best;
}

static void place_row(Stack *stacks, size_t count, UovoBox row)
{
  double gap = 0.7 * stacks->layout->em;
  double width = row.width - gap * (double)(count - 1);
  double total = 0;
  for (size_t i = 0; i < count; i++)
    total += weight_of(stacks[i].plots[0]);
  for (size_t i = 0; i < count; i++) {
    row.width = width * weight_of(stacks[i].plots[0]) / total;
    stacks[i].cell = row;
    place_stack(&stacks[i]);
    row.x += row.width + gap;
  }
}

void uovo_layout_place_panels(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox room)
{
  UovoPlot *const *plots = (UovoPlot *const *)layout->figure->plots->pdata;
  g_autofree Stack *stacks = g_new(Stack, layout->n_panels);
  size_t count = 0;
  double total = 0;
  for (size_t i = 0; i < layout->n_panels; i++) {
    if (count == 0 || !plots[i]->shares_x)
      stacks[count++] = (Stack){layout, typesetter, layout->panels + i, plots + i, 0, room};
    stacks[count - 1].count++;
    total += weight_of(plots[i]);
  }
  if (count == 0)
    return;

  size_t columns = count_columns(layout->figure, count, room);
  size_t rows = (count + columns - 1) / columns;
  double gap = 0.3 * layout->em;
  double height = room.height - gap * (double)(rows - 1);
  for (size_t first = 0; first < count; first += columns) {
    room.height = height * (columns == 1 ? stack_weight(&stacks[first]) / total : 1 / (double)rows);
    place_row(stacks + first, MIN(columns, count - first), room);
    room.y += room.height + gap;
  }
}
