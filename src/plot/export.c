#include "config.h"

#include "plot/export.h"

#include "plot/render.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static const double points_per_pixel = 72.0 / 96.0;

static const struct {
  const char *extension;
  const char *mime_type;
} formats[] = {
    [UOVO_FORMAT_PNG] = {"png", "image/png"},
    [UOVO_FORMAT_SVG] = {"svg", "image/svg+xml"},
    [UOVO_FORMAT_PDF] = {"pdf", "application/pdf"},
};

const char *uovo_format_extension(UovoFormat format)
{
  return formats[format].extension;
}

bool uovo_format_from_name(const char *file_name, UovoFormat *format, GError **error)
{
  const char *dot = strrchr(file_name, '.');
  for (size_t i = 0; dot && i < G_N_ELEMENTS(formats); i++)
    if (g_ascii_strcasecmp(dot + 1, formats[i].extension) == 0) {
      *format = (UovoFormat)i;
      return true;
    }
  g_autofree char *shown = g_filename_display_name(file_name);
  g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
              _("The name of a picture must end in .png, .svg or .pdf, and “%s” does not."), shown);
  return false;
}

static double scale_of(const UovoExport *options)
{
  return options->format == UOVO_FORMAT_PNG && options->scale != 0 ? options->scale : 1;
}

bool uovo_export_check(const UovoExport *options, GError **error)
{
  double scale = scale_of(options);
  double least = fmin(scale, 1);
  double most = fmax(scale, 1);
  if (!(scale > 0 && options->width * least >= UOVO_EXPORT_MIN_SIDE &&
        options->height * least >= UOVO_EXPORT_MIN_SIDE)) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                _("The picture is too small: each side needs at least %d pixels."),
                UOVO_EXPORT_MIN_SIDE);
    return false;
  }
  if (fmax(options->width, options->height) * most > UOVO_EXPORT_MAX_SIDE ||
      options->width * options->height * most * most > UOVO_EXPORT_MAX_MEGAPIXELS * 1e6) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                _("The picture is too large: it may have %d pixels a side, and %d million in all."),
                UOVO_EXPORT_MAX_SIDE, UOVO_EXPORT_MAX_MEGAPIXELS);
    return false;
  }
  return true;
}

static cairo_status_t collect(void *closure, const unsigned char *data, unsigned int length)
{
  g_byte_array_append(closure, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(const UovoExport *options, GByteArray *bytes)
{
  cairo_surface_t *surface = NULL;
  double scale = scale_of(options);
  switch (options->format) {
  case UOVO_FORMAT_PNG:
    surface = cairo_image_surface_create(
        options->transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
        (int)lround(options->width * scale), (int)lround(options->height * scale));
    cairo_surface_set_device_scale(surface, scale, scale);
    break;
  case UOVO_FORMAT_SVG:
    surface = cairo_svg_surface_create_for_stream(collect, bytes, options->width, options->height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    break;
  case UOVO_FORMAT_PDF:
    surface = cairo_pdf_surface_create_for_stream(collect, bytes, options->width * points_per_pixel,
                                                  options->height * points_per_pixel);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Uovo");
    break;
  }
  return surface;
}

static void draw_tile(cairo_t *cr, const UovoTile *tile, const UovoExport *options,
                      GCancellable *cancellable)
{
  double scale = scale_of(options);
  bool fine = options->format != UOVO_FORMAT_PNG || scale >= 2;
  UovoTheme theme = UOVO_THEME_TRANSPARENT | (fine ? UOVO_THEME_PRINT : 0) |
                    (options->presenting ? UOVO_THEME_PRESENTING : 0);
  g_autoptr(UovoLayout) layout = uovo_layout_new(tile->figure, tile->width * options->width,
                                                 tile->height * options->height, theme);
  cairo_save(cr);
  cairo_translate(cr, round(tile->x * options->width * scale) / scale,
                  round(tile->y * options->height * scale) / scale);
  if (uovo_layout_draw(layout, cr, cancellable) && options->timed)
    uovo_layout_draw_time(layout, cr, options->time, options->tail);
  cairo_restore(cr);
}

/* The CRC-32 of the PNG specification. */
static guint32 png_checksum(const guint8 *data, size_t length)
{
  guint32 sum = 0xffffffff;
  for (size_t i = 0; i < length; i++) {
    sum ^= data[i];
    for (int bit = 0; bit < 8; bit++)
      sum = (sum >> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum;
}

/* Cairo writes no resolution, without which a word processor shows a sharp picture too large. */
static void insert_png_resolution(GByteArray *bytes, double scale)
{
  enum {
    HEADER_END = 33
  };
  guint8 chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
  guint32 per_metre = GUINT32_TO_BE((guint32)lround(96 * scale / 0.0254));
  memcpy(chunk + 8, &per_metre, 4);
  memcpy(chunk + 12, &per_metre, 4);
  guint32 sum = png_checksum(chunk + 4, 13);
  sum = GUINT32_TO_BE(sum);
  memcpy(chunk + 17, &sum, 4);

  size_t rest = bytes->len - HEADER_END;
  g_byte_array_set_size(bytes, bytes->len + sizeof chunk);
  memmove(bytes->data + HEADER_END + sizeof chunk, bytes->data + HEADER_END, rest);
  memcpy(bytes->data + HEADER_END, chunk, sizeof chunk);
}

GBytes *uovo_export_tiles(const UovoTile *tiles, size_t count, const UovoExport *options,
                          GCancellable *cancellable, GError **error)
{
  if (!uovo_export_check(options, error))
    return NULL;

  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_surface_t *surface = create_surface(options, bytes);
  cairo_t *cr = cairo_create(surface);
  if (options->format == UOVO_FORMAT_PDF)
    cairo_scale(cr, points_per_pixel, points_per_pixel);
  if (!options->transparent) {
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
  }
  for (size_t i = 0; i < count; i++)
    draw_tile(cr, &tiles[i], options, cancellable);
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);

  bool png = options->format == UOVO_FORMAT_PNG;
  if (png && status == CAIRO_STATUS_SUCCESS && !g_cancellable_is_cancelled(cancellable))
    status = cairo_surface_write_to_png_stream(surface, collect, bytes);
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status(surface);
  cairo_surface_destroy(surface);

  if (g_cancellable_set_error_if_cancelled(cancellable, error))
    return NULL;
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("The picture could not be drawn: %s."),
                cairo_status_to_string(status));
    return NULL;
  }
  if (png)
    insert_png_resolution(bytes, scale_of(options));
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

GBytes *uovo_export_figure(UovoFigure *figure, const UovoExport *options, GCancellable *cancellable,
                           GError **error)
{
  return uovo_export_tiles(&(UovoTile){figure, 0, 0, 1, 1}, 1, options, cancellable, error);
}
