/* One built-in document in the gallery: a button with its picture, title and summary.
 *
 * Signals:
 *   drawn  the picture that was asked for has come, or cannot be made
 */
#pragma once

#include "problem/examples.h"

#include <gtk/gtk.h>

#define UOVO_TYPE_GALLERY_CARD (uovo_gallery_card_get_type())
G_DECLARE_FINAL_TYPE(UovoGalleryCard, uovo_gallery_card, UOVO, GALLERY_CARD, GtkButton)

/* The widget's name is @name. NULL if there is no such document. */
UovoGalleryCard *uovo_gallery_card_new(const char *name, UovoShelf shelf);

UovoShelf uovo_gallery_card_get_shelf(UovoGalleryCard *self);
const char *uovo_gallery_card_get_topic(UovoGalleryCard *self); /* "" when it has none */

/* Whether each word of @search starts a word of its name, title, topic, summary or methods. */
bool uovo_gallery_card_matches(UovoGalleryCard *self, const char *search);

/* Starts on the picture, and is false if there is no need: "drawn" will not be emitted. */
bool uovo_gallery_card_draw(UovoGalleryCard *self);
