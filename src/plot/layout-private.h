/* The inside of a layout, for the files that make and draw one. */
#pragma once

#include "plot/layout.h"
#include "plot/text.h"
#include "plot/ticks.h"

typedef struct {
  UovoFrame frame;
  UovoTicks x_ticks;
  UovoTicks y_ticks;
} UovoPanel;

/* A sample beside a legend's entry or a note. */
typedef struct {
  UovoBox box;
  const char *label; /* it shows the layers that have this label; for a note, NULL */
  UovoInk ink;
} UovoSwatch;

/* Points of a line, from `first` to `last`, that are joined and whose times rise or fall. */
typedef struct {
  const UovoFrame *frame;
  const UovoLayer *layer;
  size_t first;
  size_t last;
} UovoStretch;

struct UovoLayout {
  UovoFigure *figure;
  UovoTheme theme;
  double width;
  double height;
  double em; /* the size of the type, which all margins follow */
  double line_width;

  size_t n_panels;
  UovoPanel *panels;
  GArray *texts;     /* of UovoText: all that lies outside the frames */
  GArray *swatches;  /* of UovoSwatch */
  GArray *stretches; /* of UovoStretch */
  UovoText message;
};

/* Adds a measured text at (@x, @y), and takes its label. */
void uovo_layout_place_text(UovoLayout *layout, UovoText text, double x, double y);

/* Each takes the room that it needs out of @room, or divides @room up. */
void uovo_layout_place_legend(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox *room);
void uovo_layout_place_panels(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox room);

void uovo_layout_find_stretches(UovoLayout *layout);

bool uovo_layer_is_in_legend(const UovoLayer *layer);

static inline bool uovo_box_contains(const UovoBox *box, double x, double y)
{
  return x >= box->x && x <= box->x + box->width && y >= box->y && y <= box->y + box->height;
}

static inline bool uovo_box_overlaps(const UovoBox *a, const UovoBox *b)
{
  return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
         b->y < a->y + a->height;
}

static inline UovoBox uovo_box_grow(UovoBox box, double by)
{
  return (UovoBox){box.x - by, box.y - by, box.width + 2 * by, box.height + 2 * by};
}
