/* What lies under the pointer. */
#include "plot/layout-private.h"

#include <math.h>

static const double readout_radius = 14;

static void search_layer(const UovoFrame *frame, const UovoLayer *layer, double x, double y,
                         double *radius, UovoHit *hit)
{
  /* Comparing in the units of the axes keeps logarithms out of the loop. */
  double left = uovo_scale_to_value(&frame->x, x - *radius);
  double right = uovo_scale_to_value(&frame->x, x + *radius);
  double bottom = uovo_scale_to_value(&frame->y, y + *radius);
  double top = uovo_scale_to_value(&frame->y, y - *radius);
  UovoBox visible = uovo_box_grow(frame->box, 1);
  const UovoPoint *points = uovo_layer_points(layer);

  for (size_t i = 0, length = uovo_layer_length(layer); i < length; i++) {
    UovoPoint point = points[i];
    if (!(point.x >= left && point.x <= right && point.y >= bottom && point.y <= top))
      continue;
    double px = uovo_scale_to_pixel(&frame->x, point.x);
    double py = uovo_scale_to_pixel(&frame->y, point.y);
    double distance = sqrt((px - x) * (px - x) + (py - y) * (py - y));
    if (distance <= *radius && uovo_box_contains(&visible, px, py)) {
      *radius = distance;
      *hit = (UovoHit){frame, layer, point, px, py};
    }
  }
}

static bool search(const UovoLayout *layout, bool handles, double x, double y, double radius,
                   UovoHit *hit)
{
  *hit = (UovoHit){0};
  for (size_t p = 0; p < layout->n_panels; p++) {
    const UovoFrame *frame = &layout->panels[p].frame;
    UovoBox near = uovo_box_grow(frame->box, radius);
    for (size_t l = 0; uovo_box_contains(&near, x, y) && l < frame->plot->layers->len; l++) {
      const UovoLayer *layer = uovo_plot_layer(frame->plot, l);
      bool data = (layer->kind == UOVO_LAYER_LINE || layer->kind == UOVO_LAYER_MARKERS) &&
                  !(layer->flags & (UOVO_LAYER_BACKDROP | UOVO_LAYER_FRAMES));
      if (handles ? layer->kind == UOVO_LAYER_HANDLE : data)
        search_layer(frame, layer, x, y, &radius, hit);
    }
  }
  return hit->layer != NULL;
}

bool uovo_layout_find_handle(const UovoLayout *layout, double x, double y, double radius,
                             UovoHit *hit)
{
  return search(layout, true, x, y, radius, hit);
}

static void append_value(GString *text, const char *name, double value, int digits)
{
  g_autofree char *number = uovo_label_number(value, digits);
  g_autofree char *label = name ? g_strdup_printf("%s = %s", name, number) : g_strdup(number);
  g_autofree char *markup = uovo_label_to_markup(label);
  g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", markup);
}

/* Stacked plots label their x axis once, at the bottom. */
static const char *x_name(const UovoLayout *layout, const UovoFrame *frame)
{
  const char *name = NULL;
  bool reached = false;
  for (size_t i = 0; i < layout->n_panels && !name; i++) {
    const UovoFrame *other = &layout->panels[i].frame;
    if (reached && !other->plot->shares_x)
      break;
    reached |= other == frame;
    name = reached ? other->plot->x.label : NULL;
  }
  return name;
}

char *uovo_layout_readout(const UovoLayout *layout, double x, double y, UovoHit *hit)
{
  UovoHit found = {0};
  const UovoFrame *frame = uovo_layout_frame_at(layout, x, y);
  if (frame && !search(layout, false, x, y, readout_radius, &found)) {
    UovoPoint pointer = {uovo_scale_to_value(&frame->x, x), uovo_scale_to_value(&frame->y, y),
                         (double)NAN};
    found = (UovoHit){frame, NULL, pointer, x, y};
  }
  if (hit)
    *hit = found;
  if (!frame)
    return NULL;

  frame = found.frame;
  const UovoPlot *plot = frame->plot;
  int extra_digits = found.layer ? 1 : 0;
  GString *text = g_string_new(NULL);
  if (found.layer && found.layer->label) {
    g_autofree char *name = uovo_label_to_markup(found.layer->label);
    g_string_append_printf(text, "<b>%s</b>", name);
  }
  const char *time_label = layout->figure->time_label;
  if (!plot->x.time && isfinite(found.point.t))
    append_value(text, time_label ? time_label : "$t$", found.point.t, 6);
  if (!plot->x.hidden)
    append_value(text, x_name(layout, frame), found.point.x,
                 uovo_scale_digits(&frame->x, found.point.x) + extra_digits);
  if (!plot->y.hidden)
    append_value(text, plot->y.label, found.point.y,
                 uovo_scale_digits(&frame->y, found.point.y) + extra_digits);
  return g_string_free(text, text->len == 0);
}
