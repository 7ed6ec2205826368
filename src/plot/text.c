#include "plot/text.h"

#include "plot/label.h"

#include <math.h>
#include <string.h>

enum {
  MAX_LABEL_CHARACTERS = 2000, /* more cannot be shown, and would be slow to shape */
};

static const double line_height = 1.36;
static const double ascent = 1.02;

struct UovoTypesetter {
  UovoTheme theme;
  PangoContext *context;
  PangoLayout *layout;
  PangoFontDescription *font;
};

void uovo_text_clear(UovoText *text)
{
  g_clear_pointer(&text->label, g_free);
}

UovoTypesetter *uovo_typesetter_new(UovoTheme theme)
{
  UovoTypesetter *typesetter = g_new(UovoTypesetter, 1);
  typesetter->theme = theme;
  typesetter->context = pango_font_map_create_context(pango_cairo_font_map_get_default());

  /* Without hinting, text is equally wide at every scale and in every format. */
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(typesetter->context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(typesetter->context, !(theme & UOVO_THEME_PRINT));

  typesetter->layout = pango_layout_new(typesetter->context);
  pango_layout_set_wrap(typesetter->layout, PANGO_WRAP_WORD_CHAR);
  typesetter->font = pango_font_description_new();
  pango_font_description_set_family_static(typesetter->font, "Cantarell,Sans");
  return typesetter;
}

void uovo_typesetter_free(UovoTypesetter *typesetter)
{
  pango_font_description_free(typesetter->font);
  g_object_unref(typesetter->layout);
  g_object_unref(typesetter->context);
  g_free(typesetter);
}

double uovo_text_line_height(double size)
{
  return line_height * size;
}

/* Pango's own <sub> and <sup> are too small to read from the back of a room, and it warns when it
 * shortens a line that has them. */
static char *set_scripts(const char *markup, double size)
{
  GString *out = g_string_new(NULL);
  double outer_rise = 0;
  int depth = 0;
  for (const char *at = markup; *at;) {
    if (g_str_has_prefix(at, "<su")) {
      double rise = (at[3] == 'p' ? 0.38 : -0.2) * size;
      outer_rise = ++depth == 1 ? rise : outer_rise;
      rise = depth == 1 ? rise : outer_rise + 0.75 * rise;
      g_string_append_printf(out, "<span size='78%%' rise='%d'>", pango_units_from_double(rise));
      at += strlen("<sub>");
    } else if (g_str_has_prefix(at, "</su")) {
      depth--;
      g_string_append(out, "</span>");
      at += strlen("</sub>");
    } else {
      g_string_append_c(out, *at++);
    }
  }
  return g_string_free(out, FALSE);
}

/* A line must not break inside "t = 2". */
static char *tie_equations(const char *markup)
{
  GString *text = g_string_new(markup);
  g_string_replace(text, " = ", "\u00a0=\u00a0", 0);
  return g_string_free(text, FALSE);
}

static PangoLayout *shape(UovoTypesetter *typesetter, const UovoText *text)
{
  PangoLayout *layout = typesetter->layout;
  g_autofree char *label = g_strndup(text->label, MIN(strlen(text->label), MAX_LABEL_CHARACTERS));
  g_autofree char *markup =
      uovo_label_to_markup(text->lines > 1 ? label : g_strdelimit(label, "\n", ' '));

  pango_font_description_set_absolute_size(typesetter->font, text->size * PANGO_SCALE);
  pango_layout_set_font_description(layout, typesetter->font);
  pango_layout_set_width(layout, text->limit > 0 ? pango_units_from_double(text->limit) : -1);
  pango_layout_set_height(layout, -MAX(text->lines, 1));
  pango_layout_set_ellipsize(layout, text->sentence ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_MIDDLE);
  g_autofree char *tied = tie_equations(markup);
  g_autofree char *scripted = set_scripts(tied, text->size);
  pango_layout_set_markup(layout, scripted, -1);
  return layout;
}

static double line_width(PangoLayoutLine *line)
{
  PangoRectangle logical;
  pango_layout_line_get_extents(line, NULL, &logical);
  return pango_units_to_double(logical.width);
}

void uovo_typesetter_measure(UovoTypesetter *typesetter, UovoText *text)
{
  double width = 0;
  double height = 0;
  for (GSList *line = pango_layout_get_lines_readonly(shape(typesetter, text)); line;
       line = line->next) {
    width = fmax(width, line_width(line->data));
    height += uovo_text_line_height(text->size);
  }
  text->box.width = text->upright ? height : width;
  text->box.height = text->upright ? width : height;
}

bool uovo_typesetter_is_whole(UovoTypesetter *typesetter, const UovoText *text)
{
  return !pango_layout_is_ellipsized(shape(typesetter, text));
}

/* In long strides, as each new size costs a search for fonts. */
double uovo_text_smaller_size(double size, double usual)
{
  double smaller = size - ceil(usual / 12);
  return smaller >= fmax(0.7 * usual, 10) ? smaller : 0;
}

void uovo_typesetter_fit(UovoTypesetter *typesetter, UovoText *text)
{
  double usual = text->size;
  while (uovo_text_smaller_size(text->size, usual) > 0 &&
         !uovo_typesetter_is_whole(typesetter, text))
    text->size = uovo_text_smaller_size(text->size, usual);
  uovo_typesetter_measure(typesetter, text);
}

void uovo_typesetter_draw(UovoTypesetter *typesetter, cairo_t *cr, const UovoText *text)
{
  UovoColour colour = uovo_theme_colour(typesetter->theme, text->ink);
  cairo_save(cr);
  cairo_set_source_rgb(cr, colour.red, colour.green, colour.blue);
  cairo_translate(cr, text->box.x, text->box.y + (text->upright ? text->box.height : 0));
  if (text->upright)
    cairo_rotate(cr, -G_PI_2);

  double baseline = ascent * text->size;
  for (GSList *line = pango_layout_get_lines_readonly(shape(typesetter, text)); line;
       line = line->next) {
    cairo_move_to(
        cr,
        text->centred
            ? ((text->upright ? text->box.height : text->box.width) - line_width(line->data)) / 2
            : 0,
        baseline);
    pango_cairo_show_layout_line(cr, line->data);
    baseline += uovo_text_line_height(text->size);
  }
  cairo_new_path(cr);
  cairo_restore(cr);
}
