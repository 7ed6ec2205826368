/* The legend stands in rows above the plots. There it can hide no data, and it stays where it is
 * while a slider moves the curves. */
#include "config.h"

#include "plot/layout-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* In units of the type's size. */
static const double swatch_width = 2.1;
static const double swatch_gap = 0.4;
static const double entry_gap = 1.1;

bool uovo_layer_is_in_legend(const UovoLayer *layer)
{
  bool has_sample = layer->kind == UOVO_LAYER_LINE || layer->kind == UOVO_LAYER_MARKERS ||
                    layer->kind == UOVO_LAYER_FILL || layer->kind == UOVO_LAYER_ARROWS;
  return has_sample && layer->label && *layer->label && !(layer->flags & UOVO_LAYER_NO_LEGEND);
}

static GPtrArray *collect_labels(const UovoFigure *figure)
{
  GPtrArray *labels = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (size_t p = 0; p < figure->plots->len; p++) {
    const UovoPlot *plot = uovo_figure_plot(figure, p);
    for (size_t l = 0; !plot->no_legend && l < plot->layers->len; l++) {
      const UovoLayer *layer = uovo_plot_layer(plot, l);
      if (uovo_layer_is_in_legend(layer) && g_hash_table_add(seen, layer->label))
        g_ptr_array_add(labels, layer->label);
    }
  }
  return labels;
}

typedef struct {
  UovoLayout *layout;
  UovoTypesetter *typesetter;
  const GPtrArray *labels;
  size_t next; /* the first label without a place */
} Legend;

static UovoText measure_entry(const Legend *legend, const char *label, double limit)
{
  UovoText text = {.label = g_strdup(label), .size = legend->layout->em, .limit = fmax(limit, 1)};
  uovo_typesetter_measure(legend->typesetter, &text);
  return text;
}

static UovoText measure_rest(const Legend *legend, size_t count, double limit)
{
  /* Translators: ends a legend that has no room for all of its entries. */
  g_autofree char *label = g_strdup_printf(ngettext("and %zu more", "and %zu more", count), count);
  UovoText text = measure_entry(legend, label, limit);
  text.ink = UOVO_INK(MUTED);
  return text;
}

static void place_row(Legend *legend, const UovoBox *room, bool last_row)
{
  UovoLayout *layout = legend->layout;
  double em = layout->em;
  double lead = (swatch_width + swatch_gap) * em;
  size_t first_text = layout->texts->len;
  size_t first_swatch = layout->swatches->len;
  double x = 0;

  for (; legend->next < legend->labels->len; legend->next++) {
    const char *label = legend->labels->pdata[legend->next];
    bool more = last_row && legend->next + 1 < legend->labels->len;
    double width = room->width - (more ? (6 + entry_gap) * em : 0);
    UovoText text = measure_entry(legend, label, width - lead);
    if (x > 0 && x + lead + text.box.width > width) {
      uovo_text_clear(&text);
      break;
    }
    UovoSwatch swatch = {.box = {x, room->y, swatch_width * em, text.box.height}, .label = label};
    g_array_append_val(layout->swatches, swatch);
    uovo_layout_place_text(layout, text, x + lead, room->y);
    x += lead + text.box.width + entry_gap * em;
  }
  if (last_row && legend->next < legend->labels->len) {
    UovoText rest = measure_rest(legend, legend->labels->len - legend->next, room->width - x);
    uovo_layout_place_text(layout, rest, x, room->y);
    x += rest.box.width + entry_gap * em;
  }

  double shift = room->x + (room->width - (x - entry_gap * em)) / 2;
  for (size_t i = first_text; i < layout->texts->len; i++)
    g_array_index(layout->texts, UovoText, i).box.x += shift;
  for (size_t i = first_swatch; i < layout->swatches->len; i++)
    g_array_index(layout->swatches, UovoSwatch, i).box.x += shift;
}

void uovo_layout_place_legend(UovoLayout *layout, UovoTypesetter *typesetter, UovoBox *room)
{
  g_autoptr(GPtrArray) labels = collect_labels(layout->figure);
  Legend legend = {layout, typesetter, labels, 0};
  double row = uovo_text_line_height(layout->em);
  int rows = MIN((int)(0.27 * room->height / row), 5);

  for (int i = 0; i < rows && legend.next < labels->len; i++) {
    place_row(&legend, room, i == rows - 1);
    room->y += row;
    room->height -= row;
  }
}
