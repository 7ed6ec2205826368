/* Shares a figure's page out: the title and the legend at the top, the notes at the bottom, and the
 * plots in what is left. */
#include "plot/layout-private.h"

#include <math.h>

static void text_clear(gpointer data)
{
  uovo_text_clear(data);
}

static void layout_clear(gpointer data)
{
  UovoLayout *layout = data;
  for (size_t i = 0; i < layout->n_panels; i++) {
    uovo_ticks_clear(&layout->panels[i].x_ticks);
    uovo_ticks_clear(&layout->panels[i].y_ticks);
  }
  g_free(layout->panels);
  g_array_unref(layout->texts);
  g_array_unref(layout->swatches);
  g_array_unref(layout->stretches);
  uovo_text_clear(&layout->message);
  uovo_figure_unref(layout->figure);
}

/* Type shrinks a little in a small figure, and grows with one that is larger than a screen. Sizes
 * are whole, as each new one costs a search for fonts. */
static void choose_sizes(UovoLayout *layout)
{
  double usual = uovo_theme_font_size(layout->theme);
  double growth = fmax(1, fmin(layout->width / 1200, layout->height / 750));
  double fitting =
      fmax(10, fmin(fmax(layout->width / 23, fmin(layout->width / 18, layout->height / 28)),
                    layout->height / 14));
  layout->em = round(fmin(usual * growth, fitting));
  layout->line_width = uovo_theme_line_width(layout->theme) * fmax(layout->em / usual, 0.8);
}

void uovo_layout_place_text(UovoLayout *layout, UovoText text, double x, double y)
{
  text.box.x = x;
  text.box.y = y;
  g_array_append_val(layout->texts, text);
}

/* The title of a lone plot heads the whole figure, above the legend. */
static void place_title(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox *room)
{
  const char *title = layout->n_panels == 1 ? uovo_figure_plot(layout->figure, 0)->title : NULL;
  if (!title || room->height < 9 * layout->em)
    return;
  UovoText text = {.label = g_strdup(title),
                   .size = layout->em,
                   .limit = room->width,
                   .lines = room->height < 18 * layout->em ? 1 : 2,
                   .sentence = true,
                   .centred = true};
  uovo_typesetter_fit(typesetter, &text);
  uovo_layout_place_text(layout, text, room->x + (room->width - text.box.width) / 2, room->y);
  room->y += text.box.height;
  room->height -= text.box.height;
}

/* Returns whether every note is there in full. */
static bool set_notes(UovoLayout *layout, UovoTypesetter *typesetter, double size, UovoBox *room)
{
  const GArray *notes = layout->figure->notes;
  double line = uovo_text_line_height(size);
  int lines_left = MAX(1, (int)((layout->n_panels > 0 ? 0.3 : 0.6) * room->height / line));
  size_t first_text = layout->texts->len;
  size_t first_swatch = layout->swatches->len;
  double height = 0;
  size_t n_whole = 0;

  for (size_t i = 0; i < notes->len && lines_left > 0; i++) {
    const UovoNote *note = &g_array_index(notes, UovoNote, i);
    bool sampled = note->ink.role == UOVO_INK_RUN || note->ink.role == UOVO_INK_SERIES;
    double indent = sampled ? 2.5 * layout->em : 0;
    UovoText text = {.label = g_strdup(note->text),
                     .size = size,
                     .limit = fmax(room->width - indent, 1),
                     .lines = MAX(1, lines_left - (int)(notes->len - 1 - i)),
                     .sentence = true,
                     .ink = sampled ? UOVO_INK(FOREGROUND) : note->ink};
    uovo_typesetter_measure(typesetter, &text);
    n_whole += uovo_typesetter_is_whole(typesetter, &text);
    uovo_layout_place_text(layout, text, room->x + indent, height);
    if (sampled) {
      UovoSwatch swatch = {{room->x, height, 2.1 * layout->em, line}, NULL, note->ink};
      g_array_append_val(layout->swatches, swatch);
    }
    height += text.box.height;
    lines_left -= (int)lround(text.box.height / line);
  }

  double top = room->y + room->height - height;
  for (size_t i = first_text; i < layout->texts->len; i++)
    g_array_index(layout->texts, UovoText, i).box.y += top;
  for (size_t i = first_swatch; i < layout->swatches->len; i++)
    g_array_index(layout->swatches, UovoSwatch, i).box.y += top;
  if (height > 0)
    room->height -= height + 0.2 * layout->em;
  return n_whole == notes->len;
}

/* A note often ends in its figure, so smaller type is better than a cut. */
static void place_notes(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox *room)
{
  const UovoBox whole_room = *room;
  guint n_texts = layout->texts->len;
  guint n_swatches = layout->swatches->len;
  double usual = round(0.93 * layout->em);
  double size = usual;
  while (!set_notes(layout, typesetter, size, room) &&
         (size = uovo_text_smaller_size(size, usual)) > 0) {
    g_array_set_size(layout->texts, n_texts);
    g_array_set_size(layout->swatches, n_swatches);
    *room = whole_room;
  }
}

static void place_message(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox room)
{
  if (!layout->figure->message)
    return;
  if (layout->n_panels == 1)
    room = layout->panels[0].frame.box;
  UovoText *text = &layout->message;
  *text = (UovoText){.label = g_strdup(layout->figure->message),
                     .size = layout->em,
                     .limit = fmax(fmin(room.width - 2 * layout->em, 32 * layout->em), 1),
                     .lines = (int)(room.height / uovo_text_line_height(layout->em)),
                     .sentence = true,
                     .centred = true,
                     .ink = UOVO_INK(MUTED)};
  uovo_typesetter_measure(typesetter, text);
  text->box.x = room.x + (room.width - text->box.width) / 2;
  text->box.y = room.y + (room.height - text->box.height) / 2;
}

UovoLayout *uovo_layout_new(UovoFigure *figure, double width, double height, UovoTheme theme)
{
  UovoLayout *layout = g_atomic_rc_box_new0(UovoLayout);
  layout->figure = uovo_figure_ref(figure);
  layout->theme = theme;
  layout->width = fmax(width, 1);
  layout->height = fmax(height, 1);
  layout->n_panels = theme & UOVO_THEME_BARE ? MIN(figure->plots->len, 1) : figure->plots->len;
  layout->panels = g_new0(UovoPanel, layout->n_panels);
  layout->texts = g_array_new(FALSE, FALSE, sizeof(UovoText));
  g_array_set_clear_func(layout->texts, text_clear);
  layout->swatches = g_array_new(FALSE, FALSE, sizeof(UovoSwatch));
  layout->stretches = g_array_new(FALSE, FALSE, sizeof(UovoStretch));
  choose_sizes(layout);

  g_autoptr(UovoTypesetter) typesetter = uovo_typesetter_new(theme);
  bool bare = theme & UOVO_THEME_BARE;
  UovoBox room = uovo_box_grow((UovoBox){0, 0, layout->width, layout->height}, -0.45 * layout->em);
  if (!bare) {
    place_title(layout, typesetter, &room);
    uovo_layout_place_legend(layout, typesetter, &room);
    place_notes(layout, typesetter, &room);
  }
  uovo_layout_place_panels(layout, typesetter, room);
  if (!bare)
    place_message(layout, typesetter, room);
  uovo_layout_find_stretches(layout);
  return layout;
}

void uovo_layout_unref(UovoLayout *layout)
{
  g_atomic_rc_box_release_full(layout, layout_clear);
}

UovoFigure *uovo_layout_figure(const UovoLayout *layout)
{
  return layout->figure;
}

const UovoFrame *uovo_layout_frame(const UovoLayout *layout, size_t index)
{
  return index < layout->n_panels ? &layout->panels[index].frame : NULL;
}

const UovoFrame *uovo_layout_frame_at(const UovoLayout *layout, double x, double y)
{
  for (size_t i = 0; i < layout->n_panels; i++)
    if (uovo_box_contains(&layout->panels[i].frame.box, x, y))
      return &layout->panels[i].frame;
  return NULL;
}

void uovo_figure_shown_ranges(UovoFigure *figure, double width, double height, double x_range[2],
                              double y_range[2])
{
  g_return_if_fail(figure->plots->len > 0);

  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, width, height, UOVO_THEME_LIGHT);
  for (size_t end = 0; end < 2; end++) {
    x_range[end] = layout->panels[0].frame.x.range[end];
    y_range[end] = layout->panels[0].frame.y.range[end];
  }
}
