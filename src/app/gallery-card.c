#include "config.h"

#include "app/gallery-card.h"

#include "app/theme.h"
#include "app/thumbnail.h"
#include "plot/label.h"
#include "problem/lesson.h"

struct _UovoGalleryCard {
  GtkButton parent_instance;
  GtkWidget *frame;
  GtkWidget *placeholder;
  GtkPicture *thumbnail;
  GtkLabel *title;
  GtkLabel *summary;

  UovoShelf shelf;
  UovoDocument *document;
  GCancellable *drawing;
  char *picture_key; /* under which the application keeps its picture */
};

G_DEFINE_FINAL_TYPE(UovoGalleryCard, uovo_gallery_card, GTK_TYPE_BUTTON)

static guint drawn_signal;

static const char *words_of(const UovoGroup *group, const char *key)
{
  const char *words = uovo_group_get(group, key);
  return words ? words : "";
}

static void show_words(UovoGalleryCard *self, GtkLabel *label, const char *key)
{
  g_autofree char *markup =
      uovo_label_to_markup(words_of(uovo_document_header(self->document), key));
  gtk_label_set_markup(label, markup);
}

UovoGalleryCard *uovo_gallery_card_new(const char *name, UovoShelf shelf)
{
  UovoDocument *document = uovo_example_open(name);
  if (!document)
    return NULL;
  UovoGalleryCard *self = g_object_new(UOVO_TYPE_GALLERY_CARD, "name", name, NULL);
  self->shelf = shelf;
  self->document = document;
  /* A lesson's most telling picture is the one that it leads up to. */
  size_t n_steps = uovo_document_count(document, UOVO_GROUP_STEP);
  if (n_steps > 0)
    uovo_lesson_apply(document, n_steps - 1);
  show_words(self, self->title, "title");
  show_words(self, self->summary, "summary");
  gtk_widget_set_tooltip_markup(GTK_WIDGET(self->summary), gtk_label_get_label(self->summary));
  gtk_accessible_update_property(
      GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, gtk_label_get_text(self->title),
      GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, gtk_label_get_text(self->summary), -1);
  return self;
}

UovoShelf uovo_gallery_card_get_shelf(UovoGalleryCard *self)
{
  return self->shelf;
}

const char *uovo_gallery_card_get_topic(UovoGalleryCard *self)
{
  return words_of(uovo_document_header(self->document), "topic");
}

bool uovo_gallery_card_matches(UovoGalleryCard *self, const char *search)
{
  g_autoptr(GString) words = g_string_new(gtk_widget_get_name(GTK_WIDGET(self)));
  const UovoGroup *run = NULL;
  g_string_append_printf(words, " %s %s %s", gtk_label_get_text(self->title),
                         gtk_label_get_text(self->summary), uovo_gallery_card_get_topic(self));
  for (size_t i = 0; (run = uovo_document_group(self->document, UOVO_GROUP_RUN, i)); i++)
    g_string_append_printf(words, " %s", words_of(run, "method"));
  return g_str_match_string(search, words->str, TRUE);
}

static void on_drawn(GtkWidget *owner, GdkTexture *texture)
{
  UovoGalleryCard *self = UOVO_GALLERY_CARD(owner);
  gtk_picture_set_paintable(self->thumbnail, GDK_PAINTABLE(texture));
  gtk_image_set_from_icon_name(GTK_IMAGE(self->placeholder), "text-x-generic-symbolic");
  gtk_widget_set_visible(self->placeholder, texture == NULL);
  if (texture)
    g_object_set_data_full(G_OBJECT(g_application_get_default()), self->picture_key,
                           g_object_ref(texture), g_object_unref);
  g_signal_emit(self, drawn_signal, 0);
}

bool uovo_gallery_card_draw(UovoGalleryCard *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  if (self->picture_key)
    return false;
  self->picture_key = g_strdup_printf("uovo-thumbnail %s %u %d", gtk_widget_get_name(widget),
                                      uovo_app_theme(), gtk_widget_get_scale_factor(widget));
  GdkPaintable *kept = g_object_get_data(G_OBJECT(g_application_get_default()), self->picture_key);
  if (kept) {
    gtk_picture_set_paintable(self->thumbnail, kept);
    gtk_widget_hide(self->placeholder);
    return false;
  }
  self->drawing = g_cancellable_new();
  uovo_thumbnail_start(self->document, widget, self->drawing, on_drawn);
  return true;
}

static void dispose(GObject *object)
{
  UovoGalleryCard *self = UOVO_GALLERY_CARD(object);
  g_cancellable_cancel(self->drawing);
  g_clear_object(&self->drawing);
  g_clear_pointer(&self->picture_key, g_free);
  g_clear_pointer(&self->document, uovo_document_free);
  G_OBJECT_CLASS(uovo_gallery_card_parent_class)->dispose(object);
}

static void uovo_gallery_card_class_init(UovoGalleryCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/gallery-card.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoGalleryCard, frame);
  gtk_widget_class_bind_template_child(widget_class, UovoGalleryCard, placeholder);
  gtk_widget_class_bind_template_child(widget_class, UovoGalleryCard, thumbnail);
  gtk_widget_class_bind_template_child(widget_class, UovoGalleryCard, title);
  gtk_widget_class_bind_template_child(widget_class, UovoGalleryCard, summary);
  drawn_signal = g_signal_new("drawn", UOVO_TYPE_GALLERY_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                              NULL, G_TYPE_NONE, 0);
}

static void uovo_gallery_card_init(UovoGalleryCard *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_size_request(self->frame, UOVO_THUMBNAIL_WIDTH, UOVO_THUMBNAIL_HEIGHT);
}
