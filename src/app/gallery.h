/* A window to choose among the examples, lessons and templates, by their pictures.
 *
 * Signals:
 *   chosen (const char *name)  for uovo_example_open(); the gallery then closes itself
 */
#pragma once

#include "problem/examples.h"

#include <adwaita.h>

#define UOVO_TYPE_GALLERY (uovo_gallery_get_type())
G_DECLARE_FINAL_TYPE(UovoGallery, uovo_gallery, UOVO, GALLERY, AdwWindow)

/* The caller presents it. It opens on the shelf @first. */
GtkWindow *uovo_gallery_new(GtkWindow *parent, UovoShelf first);
