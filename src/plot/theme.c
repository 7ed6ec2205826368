#include "plot/theme.h"

#include <glib.h>

/* After the palette of Okabe and Ito, which readers with any kind of colour blindness tell apart:
 * darker where it must show on white, and lighter on a dark ground. */
static const guint32 light_colours[UOVO_N_COLOURS] = {
    0x0072b2, 0xd55e00, 0x009e73, 0xc2619a, 0xc28500, 0x3497d1, 0x6a4fb3, 0x7a5c3e,
};
static const guint32 dark_colours[UOVO_N_COLOURS] = {
    0x56b4e9, 0xff8a3d, 0x2fcf9f, 0xe597c3, 0xf0d442, 0xb0e0ff, 0xa996f0, 0xc9a988,
};

static const guint32 role_colours[][2] = {
    [UOVO_INK_FOREGROUND] = {0x202124, 0xeeeeee}, [UOVO_INK_MUTED] = {0x74777c, 0x9fa2a7},
    [UOVO_INK_FAINT] = {0xc9cbcf, 0x505256},      [UOVO_INK_BACKGROUND] = {0xffffff, 0x1e1e1e},
    [UOVO_INK_ACCENT] = {0x813d9c, 0xdc8add},     [UOVO_INK_GOOD] = {0x1b8553, 0x57e389},
    [UOVO_INK_BAD] = {0xc01c28, 0xff7b63},
};

static UovoColour unpack(guint32 rgb)
{
  return (UovoColour){(rgb >> 16) / 255.0, ((rgb >> 8) & 0xff) / 255.0, (rgb & 0xff) / 255.0};
}

/* Towards white for a positive @amount, and towards black for a negative one. */
static UovoColour shade(UovoColour colour, double amount)
{
  double target = amount > 0 ? amount : 0;
  double kept = 1 - ABS(amount);
  return (UovoColour){colour.red * kept + target, colour.green * kept + target,
                      colour.blue * kept + target};
}

UovoColour uovo_theme_colour(UovoTheme theme, UovoInk ink)
{
  static const double variants[] = {0, 0.42, -0.45, 0.22, -0.25, 0.56};
  bool dark = theme & UOVO_THEME_DARK;
  bool coloured = ink.role == UOVO_INK_RUN || ink.role == UOVO_INK_SERIES;
  const guint32 *palette = dark ? dark_colours : light_colours;
  UovoColour colour =
      unpack(coloured ? palette[ink.index % UOVO_N_COLOURS] : role_colours[ink.role][dark]);

  if (ink.role == UOVO_INK_BACKGROUND)
    return dark && (theme & UOVO_THEME_HIGH_CONTRAST) ? unpack(0) : colour;
  colour = shade(colour, variants[ink.variant % G_N_ELEMENTS(variants)]);
  if (theme & UOVO_THEME_HIGH_CONTRAST)
    colour = shade(colour, (dark ? 1 : -1) * (coloured ? 0.18 : 0.35));
  return colour;
}

double uovo_theme_line_width(UovoTheme theme)
{
  if (theme & UOVO_THEME_PRESENTING)
    return 3;
  return theme & UOVO_THEME_HIGH_CONTRAST ? 2.3 : 1.7;
}

double uovo_theme_font_size(UovoTheme theme)
{
  return theme & UOVO_THEME_PRESENTING ? 21 : 13;
}

size_t uovo_dash_pattern(UovoDash dash, UovoInk ink, double width, double pattern[UOVO_MAX_DASHES])
{
  /* In line widths. The round caps take one width from each gap. */
  static const double patterns[][UOVO_MAX_DASHES] = {
      [UOVO_DASH_DASHED] = {3.6, 3.4},
      [UOVO_DASH_DOTTED] = {0.2, 2.5},
      [UOVO_DASH_DASH_DOT] = {4.6, 2.7, 0.2, 2.7},
      [UOVO_DASH_LONG] = {8, 3.6},
      [UOVO_DASH_DASH_DOT_DOT] = {4.6, 2.5, 0.2, 2.5, 0.2, 2.5},
  };
  static const UovoDash of_runs[] = {
      UOVO_DASH_SOLID,  UOVO_DASH_DASHED, UOVO_DASH_DASH_DOT,
      UOVO_DASH_DOTTED, UOVO_DASH_LONG,   UOVO_DASH_DASH_DOT_DOT,
  };

  if (dash == UOVO_DASH_OF_INK && ink.role == UOVO_INK_RUN)
    dash = of_runs[ink.index % G_N_ELEMENTS(of_runs)];
  size_t count = 0;
  for (; count < UOVO_MAX_DASHES && patterns[dash][count] > 0; count++)
    pattern[count] = patterns[dash][count] * MAX(width, 1.3);
  return count;
}

void uovo_theme_draw_swatch(UovoTheme theme, UovoInk ink, cairo_t *cr, double width, double height)
{
  double line = uovo_theme_line_width(theme) * 1.25;
  double pattern[UOVO_MAX_DASHES];
  size_t count = uovo_dash_pattern(UOVO_DASH_OF_INK, ink, line * 0.85, pattern);
  UovoColour colour = uovo_theme_colour(theme, ink);

  cairo_save(cr);
  cairo_set_source_rgb(cr, colour.red, colour.green, colour.blue);
  cairo_set_line_width(cr, line);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_dash(cr, pattern, (int)count, 0);
  cairo_move_to(cr, line / 2, height / 2);
  cairo_line_to(cr, width - line / 2, height / 2);
  cairo_stroke(cr);
  cairo_restore(cr);
}
