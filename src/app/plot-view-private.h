/* What the plot view's drawing and its input share. */
#pragma once

#include "app/plot-view.h"

typedef enum {
  UOVO_DRAG_NONE,
  UOVO_DRAG_PAN,
  UOVO_DRAG_TURN,
  UOVO_DRAG_HANDLE,
} UovoDragKind;

/* The axes that the zoom belongs to, as they stand on the screen. */
typedef struct {
  UovoScale scales[UOVO_N_AXES];
  bool moves[UOVO_N_AXES]; /* which of them a gesture changes */
} UovoGrip;

struct _UovoPlotView {
  GtkWidget parent_instance;
  UovoPicture *picture;
  GskRenderNode *node; /* of the picture, once it has been drawn without a GPU */
  UovoZoom zoom;
  bool dimmed;
  double time;
  double tail;

  bool hovering;
  double pointer[UOVO_N_AXES];
  int handle; /* the one that was last dragged or picked by key, or -1 */

  UovoDragKind drag;
  bool dragged;               /* the pointer went far enough for this to be no click */
  double offset[UOVO_N_AXES]; /* of the pointer so far when turning; of the handle when dragging */
  UovoGrip grip;              /* at the start of the drag or pinch */
  UovoZoom held;
  bool click_edited;
};

void uovo_plot_view_add_input(UovoPlotView *self);

/* Plot @index of the picture, or NULL. */
const UovoFrame *uovo_plot_view_frame(UovoPlotView *self, size_t index);

/* An axis of the first plot, with the zoom that the picture does not show yet. */
UovoScale uovo_plot_view_scale(UovoPlotView *self, UovoAxisIndex axis);

/* How many plots, from the first on, share its x axis. */
size_t uovo_plot_view_count_linked(UovoPlotView *self);

/* The first plot's handle with the least id that is @id or more, or NULL. */
const UovoLayer *uovo_plot_view_next_handle(UovoPlotView *self, int id);
