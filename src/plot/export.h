/* Figures as PNG, SVG and PDF, always in the colours for white paper. */
#pragma once

#include "plot/figure.h"

#include <gio/gio.h>

typedef enum {
  UOVO_FORMAT_PNG,
  UOVO_FORMAT_SVG,
  UOVO_FORMAT_PDF,
} UovoFormat;

enum {
  UOVO_EXPORT_MIN_SIDE = 64,    /* logical pixels */
  UOVO_EXPORT_MAX_SIDE = 16384, /* logical pixels, and those of a PNG */
  UOVO_EXPORT_MAX_MEGAPIXELS = 100,
};

typedef struct {
  UovoFormat format;
  double width; /* in logical pixels, 96 to the inch */
  double height;
  double scale; /* PNG pixels to a logical one: 300 dpi is 300 / 96.0. 0 is 1 */
  bool transparent;
  bool presenting; /* large type and thick lines */
  bool timed;      /* a frame of the timeline: see uovo_layout_draw_time() */
  double time;
  double tail;
} UovoExport;

/* A figure and its place, in fractions of the picture from the top left. */
typedef struct {
  UovoFigure *figure;
  double x;
  double y;
  double width;
  double height;
} UovoTile;

/* Errors are of the domain G_IO_ERROR, with a message for the user. */
bool uovo_format_from_name(const char *file_name, UovoFormat *format, GError **error);
bool uovo_export_check(const UovoExport *options, GError **error);

GBytes *uovo_export_figure(UovoFigure *figure, const UovoExport *options, GCancellable *cancellable,
                           GError **error);
GBytes *uovo_export_tiles(const UovoTile *tiles, size_t count, const UovoExport *options,
                          GCancellable *cancellable, GError **error);

const char *uovo_format_extension(UovoFormat format); /* "png" */
