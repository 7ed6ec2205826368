/* Colours, dashes and sizes. Figures name inks; a theme says what they look like. */
#pragma once

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum {
  UOVO_THEME_LIGHT = 0,
  UOVO_THEME_DARK = 1 << 0,
  UOVO_THEME_HIGH_CONTRAST = 1 << 1,
  UOVO_THEME_PRESENTING = 1 << 2,  /* large type and thick lines */
  UOVO_THEME_TRANSPARENT = 1 << 3, /* the background is not painted */
  UOVO_THEME_BARE = 1 << 4,        /* for thumbnails: the first plot's layers, and nothing else */
  UOVO_THEME_PRINT = 1 << 5,       /* letters are spaced exactly, not on whole pixels */
} UovoTheme;

typedef enum {
  UOVO_INK_FOREGROUND, /* the truth: exact solutions, the problem's own curves */
  UOVO_INK_MUTED,      /* guides, fields, level curves */
  UOVO_INK_FAINT,      /* barely there, like the grid */
  UOVO_INK_BACKGROUND,
  UOVO_INK_ACCENT,
  UOVO_INK_GOOD,
  UOVO_INK_BAD,
  UOVO_INK_RUN,    /* the colour and dash of run style `index` */
  UOVO_INK_SERIES, /* colour `index` with a solid line, for things that are not runs */
} UovoInkRole;

typedef struct {
  UovoInkRole role;
  size_t index;
  size_t variant; /* 1, 2, ...: further curves of one run, in other shades of its colour */
} UovoInk;

#define UOVO_INK(ROLE) ((UovoInk){.role = UOVO_INK_##ROLE})
#define UOVO_RUN_INK(style) ((UovoInk){.role = UOVO_INK_RUN, .index = (style)})
#define UOVO_SERIES_INK(number) ((UovoInk){.role = UOVO_INK_SERIES, .index = (number)})

typedef enum {
  UOVO_DASH_OF_INK, /* a run's own dash; solid for every other ink */
  UOVO_DASH_SOLID,
  UOVO_DASH_DASHED,
  UOVO_DASH_DOTTED,
  UOVO_DASH_DASH_DOT,
  UOVO_DASH_LONG,
  UOVO_DASH_DASH_DOT_DOT,
} UovoDash;

typedef struct {
  double red;
  double green;
  double blue;
} UovoColour;

enum {
  UOVO_N_COLOURS = 8, /* run styles past this repeat the colours with other dashes */
  UOVO_MAX_DASHES = 6,
};

UovoColour uovo_theme_colour(UovoTheme theme, UovoInk ink);

/* In logical pixels. */
double uovo_theme_line_width(UovoTheme theme);
double uovo_theme_font_size(UovoTheme theme);

/* Writes the lengths of ink and gap in turn, for a line @width wide with round caps, and returns
 * how many there are: 0 for a solid line. */
size_t uovo_dash_pattern(UovoDash dash, UovoInk ink, double width, double pattern[UOVO_MAX_DASHES]);

/* Draws a sample of the ink's line across a box at the origin, for lists of runs. */
void uovo_theme_draw_swatch(UovoTheme theme, UovoInk ink, cairo_t *cr, double width, double height);
