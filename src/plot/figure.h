/* A figure as plain data: one plot or a few, each with two axes and layers.
 *
 * One thread builds it. Once it is shared nobody changes it, so any thread may draw it. All strings
 * are labels (plot/label.h), are copied, and may be NULL.
 *
 *     UovoFigure *figure = uovo_figure_new();
 *     UovoPlot *plot = uovo_figure_add_plot(figure, "$h$", _("Error in $q1$"));
 *     plot->x.log = plot->y.log = true;
 *     UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(run->style), name);
 *     uovo_layer_append(line, h, error);
 */
#pragma once

#include "plot/label.h"
#include "plot/layer.h"

/* Set the fields after `label` directly. */
typedef struct {
  char *label;
  bool log;
  bool integer;         /* ticks at whole numbers only */
  bool hidden;          /* no ticks, numbers or grid; with both axes hidden, no frame either */
  bool time;            /* the independent variable: it has no margin, and the timeline's cursor */
  bool roomy;           /* the automatic range leaves room around the data, for further orbits */
  bool with_zero;       /* the automatic range includes 0 */
  double least_decades; /* that an automatic log range spans; it grows upwards to do so */
  double least_top;     /* a value that such a range reaches up to */
  bool fixed;           /* it shows `range`; set by uovo_axis_set_range() */
  double range[2];
} UovoAxis;

/* Set the fields from `equal_scales` on directly. */
typedef struct {
  char *title;
  UovoAxis x;
  UovoAxis y;
  GPtrArray *layers; /* of UovoLayer, from the back to the front */

  bool equal_scales; /* one range is widened so that circles are round */
  bool turns;        /* a drag turns it (a 3D portrait) instead of panning */
  bool shares_x;     /* stacked under the plot before it, it has that plot's x range and ticks */
  bool no_legend;
  double weight; /* its share of the figure, against 1 for the others; 0 is 1 */
} UovoPlot;

typedef enum {
  UOVO_ARRANGE_TO_FIT, /* side by side, stacked or in rows, to suit the figure's shape */
  UOVO_ARRANGE_STACKED,
  UOVO_ARRANGE_SIDE_BY_SIDE,
} UovoArrangement;

typedef struct {
  char *text;
  UovoInk ink;
} UovoNote;

typedef struct {
  char *message;               /* shown in the middle, over the plots if there are any */
  char *summary;               /* see uovo_figure_describe() */
  char *time_label;            /* names the points' t in the readout; NULL is "$t$" */
  GPtrArray *plots;            /* of UovoPlot. Zoom and gestures belong to the first */
  GArray *notes;               /* of UovoNote: sentences under the plots */
  UovoArrangement arrangement; /* set directly */
} UovoFigure;

UovoFigure *uovo_figure_new(void);
UovoFigure *uovo_figure_ref(UovoFigure *figure);
void uovo_figure_unref(UovoFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoFigure, uovo_figure_unref)

/* A copy whose axes, texts and notes may be changed. It shares the layers, which may not. */
UovoFigure *uovo_figure_copy(const UovoFigure *figure);

/* A figure with nothing but a message: "Add a method to see its steps." */
UovoFigure *uovo_figure_new_message(const char *message);

void uovo_figure_set_message(UovoFigure *figure, const char *message);
void uovo_figure_set_summary(UovoFigure *figure, const char *summary);
void uovo_figure_set_time_label(UovoFigure *figure, const char *label);

/* A verdict, or why a run stopped. A note in a run's ink gets a sample of its line. */
void uovo_figure_add_note(UovoFigure *figure, UovoInk ink, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Plain text for screen readers: the summary, or else what is plotted against what; then the
 * message and the notes. */
char *uovo_figure_describe(const UovoFigure *figure);

UovoPlot *uovo_figure_add_plot(UovoFigure *figure, const char *x_label, const char *y_label);

/* NULL past the last. */
UovoPlot *uovo_figure_plot(const UovoFigure *figure, size_t index);
UovoLayer *uovo_plot_layer(const UovoPlot *plot, size_t index);

/* The first layer with this label, or NULL. */
UovoLayer *uovo_plot_find_layer(const UovoPlot *plot, const char *label);

/* The user's zoom, on the first plot; nothing happens without one. */
void uovo_figure_set_x_range(UovoFigure *figure, double from, double to);
void uovo_figure_set_y_range(UovoFigure *figure, double from, double to);

/* The ends may come in either order. A range that is empty or not finite is ignored, and so, when
 * it is drawn, is one that is not positive on a log axis. */
void uovo_axis_set_range(UovoAxis *axis, double from, double to);

void uovo_plot_set_title(UovoPlot *plot, const char *title);

/* Layers belong to their plot. These start empty. */
UovoLayer *uovo_plot_add_layer(UovoPlot *plot, UovoLayerKind kind, UovoInk ink, const char *label);
UovoLayer *uovo_plot_add_line(UovoPlot *plot, UovoInk ink, const char *label);
UovoLayer *uovo_plot_add_markers(UovoPlot *plot, UovoInk ink, UovoMarker marker, const char *label);
UovoLayer *uovo_plot_add_fill(UovoPlot *plot, UovoInk ink, const char *label);
UovoLayer *uovo_plot_add_arrows(UovoPlot *plot, UovoInk ink);

/* These are complete. The label of a rule or a guide is written along it, not in the legend. */
UovoLayer *uovo_plot_add_vertical(UovoPlot *plot, UovoInk ink, double x, const char *label);
UovoLayer *uovo_plot_add_horizontal(UovoPlot *plot, UovoInk ink, double y, const char *label);

/* A dotted line through (@x, @y) that is straight on the page: on log-log axes, y ~ x^@slope. */
UovoLayer *uovo_plot_add_guide(UovoPlot *plot, double x, double y, double slope, const char *label);

/* The text is put on whichever side of the point keeps it inside the plot and off other text. */
UovoLayer *uovo_plot_add_text(UovoPlot *plot, UovoInk ink, double x, double y, const char *text);

/* @id, 0 or more, comes back in gestures. Handles count in the range unless flagged. */
UovoLayer *uovo_plot_add_handle(UovoPlot *plot, UovoInk ink, double x, double y, int id);
