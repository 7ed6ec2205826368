/* A small picture of a document's first pane, solved and drawn on a worker with bounded effort. */
#pragma once

#include "problem/document.h"

#include <gtk/gtk.h>

enum {
  UOVO_THUMBNAIL_WIDTH = 204,
  UOVO_THUMBNAIL_HEIGHT = 120,
};

/* @texture is NULL when nothing could be drawn. */
typedef void (*UovoThumbnailCallback)(GtkWidget *owner, GdkTexture *texture);

/* The callback does not come once @cancellable is cancelled: cancel it when @owner goes. */
void uovo_thumbnail_start(const UovoDocument *document, GtkWidget *owner, GCancellable *cancellable,
                          UovoThumbnailCallback callback);
