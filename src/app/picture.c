#include "app/picture.h"

static const char *const zoom_keys[UOVO_N_AXES] = {"x-range", "y-range"};

UovoZoom uovo_zoom_read(const UovoGroup *pane)
{
  UovoZoom zoom = {0};
  for (size_t axis = 0; axis < UOVO_N_AXES; axis++) {
    double ends[2] = {0};
    zoom.set[axis] = uovo_group_get_doubles(pane, zoom_keys[axis], ends, 2) && ends[0] != ends[1];
    zoom.range[axis][0] = MIN(ends[0], ends[1]);
    zoom.range[axis][1] = MAX(ends[0], ends[1]);
  }
  return zoom;
}

void uovo_zoom_write(const UovoZoom *zoom, UovoGroup *pane)
{
  for (size_t axis = 0; axis < UOVO_N_AXES; axis++) {
    if (zoom->set[axis])
      uovo_group_set_doubles(pane, zoom_keys[axis], zoom->range[axis], 2);
    else
      uovo_group_set(pane, zoom_keys[axis], NULL);
  }
}

bool uovo_zoom_axis_equal(const UovoZoom *a, const UovoZoom *b, UovoAxisIndex axis)
{
  if (!a->set[axis] || !b->set[axis])
    return a->set[axis] == b->set[axis];
  return a->range[axis][0] == b->range[axis][0] && a->range[axis][1] == b->range[axis][1];
}

bool uovo_zoom_equal(const UovoZoom *a, const UovoZoom *b)
{
  return uovo_zoom_axis_equal(a, b, UOVO_AXIS_X) && uovo_zoom_axis_equal(a, b, UOVO_AXIS_Y);
}

bool uovo_look_equal(const UovoLook *a, const UovoLook *b)
{
  return a->width == b->width && a->height == b->height && a->scale == b->scale &&
         a->theme == b->theme;
}

static GdkTexture *share_pixels(cairo_surface_t *surface)
{
  int height = cairo_image_surface_get_height(surface);
  size_t stride = (size_t)cairo_image_surface_get_stride(surface);
  g_autoptr(GBytes) pixels = g_bytes_new_with_free_func(
      cairo_image_surface_get_data(surface), stride * (size_t)height,
      (GDestroyNotify)cairo_surface_destroy, cairo_surface_reference(surface));
  return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height, GDK_MEMORY_DEFAULT,
                                pixels, stride);
}

UovoPicture *uovo_picture_new(UovoFigure *figure, const UovoLook *look, const UovoZoom *zoom,
                              GCancellable *cancellable)
{
  g_autoptr(UovoLayout) layout = uovo_layout_new(figure, look->width, look->height, look->theme);
  cairo_surface_t *surface = uovo_layout_render(layout, look->scale, cancellable);
  if (!surface || cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS) {
    cairo_surface_destroy(surface);
    return NULL;
  }
  cairo_surface_flush(surface);

  UovoPicture *picture = g_atomic_rc_box_new(UovoPicture);
  *picture = (UovoPicture){
      .look = *look,
      .zoom = *zoom,
      .layout = g_steal_pointer(&layout),
      .surface = surface,
      .texture = share_pixels(surface),
      .description = uovo_figure_describe(figure),
  };
  return picture;
}

UovoPicture *uovo_picture_ref(UovoPicture *picture)
{
  return g_atomic_rc_box_acquire(picture);
}

static void picture_clear(gpointer data)
{
  UovoPicture *picture = data;
  uovo_layout_unref(picture->layout);
  g_object_unref(picture->texture);
  cairo_surface_destroy(picture->surface);
  g_free(picture->description);
}

void uovo_picture_unref(UovoPicture *picture)
{
  g_atomic_rc_box_release_full(picture, picture_clear);
}

UovoFigure *uovo_figure_rezoom(const UovoFigure *figure, const UovoZoom *from, const UovoZoom *to)
{
  UovoFigure *copy = uovo_figure_copy(figure);
  UovoPlot *plot = uovo_figure_plot(copy, 0);
  for (size_t i = 0; plot && i < UOVO_N_AXES; i++) {
    UovoAxis *axis = i == UOVO_AXIS_X ? &plot->x : &plot->y;
    if (to->set[i])
      uovo_axis_set_range(axis, to->range[i][0], to->range[i][1]);
    else if (from->set[i])
      axis->fixed = false;
  }
  return copy;
}
