/* Sets labels in type. A typesetter belongs to one thread; the texts that it measures are plain
 * data, which another typesetter may draw. */
#pragma once

#include "plot/scale.h"
#include "plot/theme.h"

#include <pango/pangocairo.h>

typedef struct {
  char *label;
  double size;   /* of the type, in pixels */
  double limit;  /* the width past which it wraps or is shortened; 0 for none */
  int lines;     /* the most that it wraps into; 0 is 1 */
  bool sentence; /* it is shortened at its end; a name keeps its end, which tells it from others */
  bool centred;  /* its lines, when it wraps */
  bool upright;  /* it reads from the bottom to the top */
  UovoInk ink;
  UovoBox box; /* on the page */
} UovoText;

void uovo_text_clear(UovoText *text);

typedef struct UovoTypesetter UovoTypesetter;

UovoTypesetter *uovo_typesetter_new(UovoTheme theme);
void uovo_typesetter_free(UovoTypesetter *typesetter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoTypesetter, uovo_typesetter_free)

/* The height of one line. Scripts do not change it, so that rows of labels share a baseline. */
double uovo_text_line_height(double size);

/* Sets the width and the height of the text's box. */
void uovo_typesetter_measure(UovoTypesetter *typesetter, UovoText *text);

/* Whether the text, at its size, needs no shortening. */
bool uovo_typesetter_is_whole(UovoTypesetter *typesetter, const UovoText *text);

/* The next size to try for a text that is not whole at @size, where @usual is the best; 0 when a
 * smaller one would be too hard to read. */
double uovo_text_smaller_size(double size, double usual);

/* Measures the text in type that is small enough to show it whole, as far as that is legible. */
void uovo_typesetter_fit(UovoTypesetter *typesetter, UovoText *text);

void uovo_typesetter_draw(UovoTypesetter *typesetter, cairo_t *cr, const UovoText *text);
