#include "config.h"

#include "plot/figure.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void layer_free(gpointer data)
{
  UovoLayer *layer = data;
  g_free(layer->label);
  g_array_unref(layer->points);
  g_free(layer);
}

static void plot_free(gpointer data)
{
  UovoPlot *plot = data;
  g_free(plot->title);
  g_free(plot->x.label);
  g_free(plot->y.label);
  g_ptr_array_unref(plot->layers);
  g_free(plot);
}

static void note_clear(gpointer data)
{
  UovoNote *note = data;
  g_free(note->text);
}

static void figure_clear(gpointer data)
{
  UovoFigure *figure = data;
  g_free(figure->message);
  g_free(figure->summary);
  g_free(figure->time_label);
  g_ptr_array_unref(figure->plots);
  g_array_unref(figure->notes);
}

static void replace_text(char **field, const char *text)
{
  char *copy = g_strdup(text);
  g_free(*field);
  *field = copy;
}

UovoFigure *uovo_figure_new(void)
{
  UovoFigure *figure = g_atomic_rc_box_new0(UovoFigure);
  figure->plots = g_ptr_array_new_with_free_func(plot_free);
  figure->notes = g_array_new(FALSE, FALSE, sizeof(UovoNote));
  g_array_set_clear_func(figure->notes, note_clear);
  return figure;
}

UovoFigure *uovo_figure_new_message(const char *message)
{
  UovoFigure *figure = uovo_figure_new();
  uovo_figure_set_message(figure, message);
  return figure;
}

UovoFigure *uovo_figure_copy(const UovoFigure *figure)
{
  UovoFigure *copy = uovo_figure_new_message(figure->message);
  copy->summary = g_strdup(figure->summary);
  copy->time_label = g_strdup(figure->time_label);
  copy->arrangement = figure->arrangement;
  for (size_t i = 0; i < figure->notes->len; i++) {
    const UovoNote *note = &g_array_index(figure->notes, UovoNote, i);
    uovo_figure_add_note(copy, note->ink, "%s", note->text);
  }
  for (size_t i = 0; i < figure->plots->len; i++) {
    UovoPlot *plot = g_memdup2(uovo_figure_plot(figure, i), sizeof *plot);
    plot->title = g_strdup(plot->title);
    plot->x.label = g_strdup(plot->x.label);
    plot->y.label = g_strdup(plot->y.label);
    g_ptr_array_ref(plot->layers);
    g_ptr_array_add(copy->plots, plot);
  }
  return copy;
}

UovoFigure *uovo_figure_ref(UovoFigure *figure)
{
  return g_atomic_rc_box_acquire(figure);
}

void uovo_figure_unref(UovoFigure *figure)
{
  g_atomic_rc_box_release_full(figure, figure_clear);
}

void uovo_figure_set_message(UovoFigure *figure, const char *message)
{
  replace_text(&figure->message, message);
}

void uovo_figure_set_summary(UovoFigure *figure, const char *summary)
{
  replace_text(&figure->summary, summary);
}

void uovo_figure_set_time_label(UovoFigure *figure, const char *label)
{
  replace_text(&figure->time_label, label);
}

void uovo_figure_add_note(UovoFigure *figure, UovoInk ink, const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  UovoNote note = {g_strdup_vprintf(format, arguments), ink};
  va_end(arguments);
  g_array_append_val(figure->notes, note);
}

static void append_line(GString *text, const char *label)
{
  if (!label)
    return;
  g_autofree char *plain = uovo_label_to_text(label);
  g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", plain);
}

static void describe_plot(GString *text, const UovoPlot *plot)
{
  append_line(text, plot->title);
  if (plot->x.label && plot->y.label) {
    /* Translators: what the vertical axis of a plot shows, then the horizontal one. */
    g_autofree char *axes = g_strdup_printf(_("%s against %s."), plot->y.label, plot->x.label);
    append_line(text, axes);
  }

  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (size_t i = 0; i < plot->layers->len; i++) {
    const UovoLayer *layer = uovo_plot_layer(plot, i);
    if (layer->label && !g_ptr_array_find_with_equal_func(names, layer->label, g_str_equal, NULL))
      g_ptr_array_add(names, layer->label);
  }
  if (names->len > 0) {
    g_ptr_array_add(names, NULL);
    g_autofree char *list = g_strjoinv("; ", (char **)names->pdata);
    /* Translators: the placeholder is a list of the curves in a plot. */
    g_autofree char *sentence = g_strdup_printf(_("It shows: %s."), list);
    append_line(text, sentence);
  }
}

char *uovo_figure_describe(const UovoFigure *figure)
{
  GString *text = g_string_new(NULL);
  append_line(text, figure->summary);
  for (size_t i = 0; !figure->summary && i < figure->plots->len; i++)
    describe_plot(text, uovo_figure_plot(figure, i));
  append_line(text, figure->message);
  for (size_t i = 0; i < figure->notes->len; i++)
    append_line(text, g_array_index(figure->notes, UovoNote, i).text);
  return g_string_free(text, FALSE);
}

UovoPlot *uovo_figure_add_plot(UovoFigure *figure, const char *x_label, const char *y_label)
{
  UovoPlot *plot = g_new0(UovoPlot, 1);
  plot->x.label = g_strdup(x_label);
  plot->y.label = g_strdup(y_label);
  plot->layers = g_ptr_array_new_with_free_func(layer_free);
  g_ptr_array_add(figure->plots, plot);
  return plot;
}

UovoPlot *uovo_figure_plot(const UovoFigure *figure, size_t index)
{
  return index < figure->plots->len ? figure->plots->pdata[index] : NULL;
}

UovoLayer *uovo_plot_layer(const UovoPlot *plot, size_t index)
{
  return index < plot->layers->len ? plot->layers->pdata[index] : NULL;
}

UovoLayer *uovo_plot_find_layer(const UovoPlot *plot, const char *label)
{
  for (size_t i = 0; i < plot->layers->len; i++)
    if (g_strcmp0(uovo_plot_layer(plot, i)->label, label) == 0)
      return uovo_plot_layer(plot, i);
  return NULL;
}

void uovo_axis_set_range(UovoAxis *axis, double from, double to)
{
  if (!isfinite(from) || !isfinite(to) || from == to)
    return;
  axis->fixed = true;
  axis->range[0] = MIN(from, to);
  axis->range[1] = MAX(from, to);
}

void uovo_figure_set_x_range(UovoFigure *figure, double from, double to)
{
  if (figure->plots->len > 0)
    uovo_axis_set_range(&uovo_figure_plot(figure, 0)->x, from, to);
}

void uovo_figure_set_y_range(UovoFigure *figure, double from, double to)
{
  if (figure->plots->len > 0)
    uovo_axis_set_range(&uovo_figure_plot(figure, 0)->y, from, to);
}

void uovo_plot_set_title(UovoPlot *plot, const char *title)
{
  replace_text(&plot->title, title);
}

UovoLayer *uovo_plot_add_layer(UovoPlot *plot, UovoLayerKind kind, UovoInk ink, const char *label)
{
  UovoLayer *layer = g_new0(UovoLayer, 1);
  layer->kind = kind;
  layer->ink = ink;
  layer->label = g_strdup(label);
  layer->points = g_array_new(FALSE, FALSE, sizeof(UovoPoint));
  g_ptr_array_add(plot->layers, layer);
  return layer;
}

UovoLayer *uovo_plot_add_line(UovoPlot *plot, UovoInk ink, const char *label)
{
  return uovo_plot_add_layer(plot, UOVO_LAYER_LINE, ink, label);
}

UovoLayer *uovo_plot_add_markers(UovoPlot *plot, UovoInk ink, UovoMarker marker, const char *label)
{
  UovoLayer *layer = uovo_plot_add_layer(plot, UOVO_LAYER_MARKERS, ink, label);
  layer->marker = marker;
  return layer;
}

UovoLayer *uovo_plot_add_fill(UovoPlot *plot, UovoInk ink, const char *label)
{
  return uovo_plot_add_layer(plot, UOVO_LAYER_FILL, ink, label);
}

UovoLayer *uovo_plot_add_arrows(UovoPlot *plot, UovoInk ink)
{
  return uovo_plot_add_layer(plot, UOVO_LAYER_ARROWS, ink, NULL);
}

static UovoLayer *add_at(UovoPlot *plot, UovoLayerKind kind, UovoInk ink, double x, double y,
                         const char *label)
{
  UovoLayer *layer = uovo_plot_add_layer(plot, kind, ink, label);
  uovo_layer_append(layer, x, y);
  return layer;
}

UovoLayer *uovo_plot_add_vertical(UovoPlot *plot, UovoInk ink, double x, const char *label)
{
  return add_at(plot, UOVO_LAYER_RULE_X, ink, x, (double)NAN, label);
}

UovoLayer *uovo_plot_add_horizontal(UovoPlot *plot, UovoInk ink, double y, const char *label)
{
  return add_at(plot, UOVO_LAYER_RULE_Y, ink, (double)NAN, y, label);
}

UovoLayer *uovo_plot_add_guide(UovoPlot *plot, double x, double y, double slope, const char *label)
{
  UovoLayer *layer = add_at(plot, UOVO_LAYER_GUIDE, UOVO_INK(MUTED), x, y, label);
  layer->slope = slope;
  layer->dash = UOVO_DASH_DOTTED;
  return layer;
}

UovoLayer *uovo_plot_add_text(UovoPlot *plot, UovoInk ink, double x, double y, const char *text)
{
  return add_at(plot, UOVO_LAYER_TEXT, ink, x, y, text);
}

UovoLayer *uovo_plot_add_handle(UovoPlot *plot, UovoInk ink, double x, double y, int id)
{
  UovoLayer *layer = add_at(plot, UOVO_LAYER_HANDLE, ink, x, y, NULL);
  layer->handle = id;
  return layer;
}
