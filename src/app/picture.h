/* A figure drawn for the screen. Made on a worker, and immutable from then on. */
#pragma once

#include "plot/render.h"
#include "problem/group.h"

#include <gtk/gtk.h>

typedef enum {
  UOVO_AXIS_X,
  UOVO_AXIS_Y,
  UOVO_N_AXES,
} UovoAxisIndex;

/* The ranges that the user chose. All zeros is none. */
typedef struct {
  bool set[UOVO_N_AXES];
  double range[UOVO_N_AXES][2];
} UovoZoom;

UovoZoom uovo_zoom_read(const UovoGroup *pane);
void uovo_zoom_write(const UovoZoom *zoom, UovoGroup *pane);
bool uovo_zoom_axis_equal(const UovoZoom *a, const UovoZoom *b, UovoAxisIndex axis);
bool uovo_zoom_equal(const UovoZoom *a, const UovoZoom *b);

typedef struct {
  int width; /* in logical pixels */
  int height;
  int scale;
  UovoTheme theme;
} UovoLook;

bool uovo_look_equal(const UovoLook *a, const UovoLook *b);

typedef struct {
  UovoLook look;
  UovoZoom zoom;
  UovoLayout *layout;
  cairo_surface_t *surface;
  GdkTexture *texture; /* the same pixels */
  char *description;   /* for screen readers */
} UovoPicture;

/* Draws @figure, which has @zoom applied already. NULL when cancelled, or too large to draw. */
UovoPicture *uovo_picture_new(UovoFigure *figure, const UovoLook *look, const UovoZoom *zoom,
                              GCancellable *cancellable);
UovoPicture *uovo_picture_ref(UovoPicture *picture);
void uovo_picture_unref(UovoPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoPicture, uovo_picture_unref)

/* A copy of @figure, which was built for the zoom @from, that shows the zoom @to. */
UovoFigure *uovo_figure_rezoom(const UovoFigure *figure, const UovoZoom *from, const UovoZoom *to);
