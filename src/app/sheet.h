/* One pane or all of them as they are at one moment, to be exported on a worker. */
#pragma once

#include "app/workspace.h"
#include "plot/export.h"

#include <gtk/gtk.h>

enum {
  UOVO_ALL_PANES = -1,
};

/* Frames of the timeline, evenly spaced with both ends included. */
typedef struct {
  double from;
  double to;
  double tail;
  size_t count;
} UovoFilm;

typedef struct UovoSheet UovoSheet;

/* NULL while there is nothing to show. Each sheet serves one of the calls below. */
UovoSheet *uovo_sheet_new(UovoWorkspace *workspace, int pane, const UovoExport *options);
void uovo_sheet_unref(UovoSheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UovoSheet, uovo_sheet_unref)

/* Hears of the end on the main thread, unless @cancellable was cancelled: cancel it when @owner
 * goes. @error is NULL after success. */
typedef void (*UovoSheetCallback)(GtkWidget *owner, UovoSheet *sheet, const GError *error);

/* Draws the picture for uovo_sheet_get_texture(). */
void uovo_sheet_draw(UovoSheet *sheet, GtkWidget *owner, GCancellable *cancellable,
                     UovoSheetCallback callback);
void uovo_sheet_save(UovoSheet *sheet, GFile *file, GtkWidget *owner, GCancellable *cancellable,
                     UovoSheetCallback callback);

/* Makes a new folder in @parent, called @name with a number if need be, and writes frame-0001.png
 * and so on there. */
void uovo_sheet_save_film(UovoSheet *sheet, const UovoFilm *film, GFile *parent, const char *name,
                          GtkWidget *owner, GCancellable *cancellable, UovoSheetCallback callback);

/* The share of the frames that is written; NaN for anything but a film. */
double uovo_sheet_get_progress(UovoSheet *sheet);

/* After success: the picture, or the file or folder that was written. */
GdkTexture *uovo_sheet_get_texture(UovoSheet *sheet);
GFile *uovo_sheet_get_file(UovoSheet *sheet);
