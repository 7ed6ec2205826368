/* Keeps one pane's picture up to date, on workers.
 *
 * One build runs at a time, and only the newest request waits for it. An outdated build gets a
 * moment to finish, so that a dragged slider gives a stream of pictures, and is then cancelled.
 * While a slow build runs, its last figure is drawn again for each pan, zoom and resize.
 *
 * Signals:
 *   changed  there is a new picture or a new state; never emitted from within a request
 */
#pragma once

#include "app/picture.h"
#include "views/view.h"

typedef enum {
  UOVO_PAINTER_IDLE,    /* the picture is the one that was asked for */
  UOVO_PAINTER_WORKING, /* it soon will be */
  UOVO_PAINTER_SLOW,    /* the build has run for long enough to say so */
  UOVO_PAINTER_STOPPED, /* the build was stopped; the picture is what there was of it */
} UovoPainterState;

#define UOVO_TYPE_PAINTER (uovo_painter_get_type())
G_DECLARE_FINAL_TYPE(UovoPainter, uovo_painter, UOVO, PAINTER, GObject)

UovoPainter *uovo_painter_new(void);

/* Cheap when nothing changed. Cancelling @stop later acts as uovo_painter_stop(). */
void uovo_painter_request(UovoPainter *self, UovoScene *scene, const UovoGroup *pane,
                          const UovoLook *look, GCancellable *stop);

/* Drops the request and the picture. */
void uovo_painter_clear(UovoPainter *self);

/* A stop lasts until the scene's settings or the pane's options change. */
void uovo_painter_stop(UovoPainter *self);

UovoPainterState uovo_painter_get_state(UovoPainter *self);

/* The newest picture, or NULL; and the view that it shows. */
UovoPicture *uovo_painter_get_picture(UovoPainter *self);
const UovoView *uovo_painter_get_view(UovoPainter *self);

/* Whether the picture is of other settings or options than those that were last asked for. */
bool uovo_painter_is_outdated(UovoPainter *self);

/* Lets the workers load their fonts while the first window is being built. */
void uovo_painter_warm_up(void);
