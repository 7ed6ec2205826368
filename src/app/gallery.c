#include "config.h"

#include "app/gallery.h"

#include "app/gallery-card.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>

enum {
  COLUMNS = 4,
  N_SHELVES = UOVO_SHELF_TEMPLATES + 1,
  PICTURES_AT_ONCE = 2,
  MARGIN_IN_PARENT = 40,
};

static const char *const shelf_titles[N_SHELVES] = {
    [UOVO_SHELF_EXAMPLES] = N_("Examples"),
    [UOVO_SHELF_LESSONS] = N_("Lessons"),
    [UOVO_SHELF_TEMPLATES] = N_("Templates"),
};

struct _UovoGallery {
  AdwWindow parent_instance;
  GtkBox *switcher;
  GtkEditable *search;
  GtkWidget *scroller;
  GtkAdjustment *scroll;
  GtkGrid *grid;
  GtkWidget *no_match;

  UovoShelf shelf;
  GPtrArray *cards; /* all of them, held whether they are in the grid or not */
  GPtrArray *shown; /* those in the grid, in order */
  int n_drawing;
};

G_DEFINE_FINAL_TYPE(UovoGallery, uovo_gallery, ADW_TYPE_WINDOW)

static guint chosen_signal;

static void draw_more(UovoGallery *self)
{
  for (guint i = 0; i < self->shown->len && self->n_drawing < PICTURES_AT_ONCE; i++)
    self->n_drawing += uovo_gallery_card_draw(self->shown->pdata[i]);
}

static void on_drawn(UovoGallery *self)
{
  self->n_drawing--;
  draw_more(self);
}

static void choose(UovoGallery *self, GtkWidget *card)
{
  g_autoptr(UovoGallery) held = g_object_ref(self);
  g_signal_emit(self, chosen_signal, 0, gtk_widget_get_name(card));
  gtk_window_destroy(GTK_WINDOW(self));
}

static bool is_searching(UovoGallery *self)
{
  return *gtk_editable_get_text(self->search) != '\0';
}

/* A search looks on every shelf, and what it finds stands under the shelves' names. */
static const char *heading_of(UovoGallery *self, UovoGalleryCard *card)
{
  UovoShelf shelf = uovo_gallery_card_get_shelf(card);
  if (is_searching(self))
    return _(shelf_titles[shelf]);
  return shelf == UOVO_SHELF_EXAMPLES ? uovo_gallery_card_get_topic(card) : "";
}

static bool belongs(UovoGallery *self, UovoGalleryCard *card)
{
  return is_searching(self) ? uovo_gallery_card_matches(card, gtk_editable_get_text(self->search))
                            : uovo_gallery_card_get_shelf(card) == self->shelf;
}

/* Returns the next free row. */
static int add_section(UovoGallery *self, const char *heading, int row)
{
  if (*heading) {
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", heading, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, "heading");
    gtk_grid_attach(self->grid, label, 0, row++, COLUMNS, 1);
  }
  int count = 0;
  for (guint i = 0; i < self->cards->len; i++) {
    UovoGalleryCard *card = self->cards->pdata[i];
    if (!belongs(self, card) || !g_str_equal(heading_of(self, card), heading))
      continue;
    gtk_grid_attach(self->grid, GTK_WIDGET(card), count % COLUMNS, row + count / COLUMNS, 1, 1);
    g_ptr_array_add(self->shown, card);
    count++;
  }
  return row + (count + COLUMNS - 1) / COLUMNS;
}

/* Returns the next free row. */
static int add_matches(UovoGallery *self, UovoShelf shelf, int row)
{
  for (guint i = 0; i < self->cards->len; i++) {
    UovoGalleryCard *card = self->cards->pdata[i];
    if (uovo_gallery_card_get_shelf(card) == shelf && !gtk_widget_get_parent(GTK_WIDGET(card)) &&
        belongs(self, card))
      row = add_section(self, heading_of(self, card), row);
  }
  return row;
}

static void arrange(UovoGallery *self)
{
  GtkWidget *child = NULL;
  if (!self->cards)
    return;
  uovo_widget_release_focus(GTK_WIDGET(self->grid));
  while ((child = gtk_widget_get_first_child(GTK_WIDGET(self->grid))))
    gtk_grid_remove(self->grid, child);
  g_ptr_array_set_size(self->shown, 0);

  /* What a search finds on the open shelf comes first, since Enter takes the first. */
  int row = 0;
  for (size_t turn = 0; turn < N_SHELVES; turn++)
    row = add_matches(self, (UovoShelf)((self->shelf + turn) % N_SHELVES), row);
  gtk_widget_set_visible(self->scroller, self->shown->len > 0);
  gtk_widget_set_visible(self->no_match, self->shown->len == 0);
  gtk_adjustment_set_value(self->scroll, 0);
  draw_more(self);
}

static void on_search_activated(UovoGallery *self)
{
  if (is_searching(self) && self->shown->len > 0)
    choose(self, self->shown->pdata[0]);
}

static void on_search_stopped(UovoGallery *self)
{
  if (is_searching(self))
    gtk_editable_set_text(self->search, "");
  else
    gtk_window_close(GTK_WINDOW(self));
}

static gboolean on_search_key(UovoGallery *self, guint key)
{
  return key == GDK_KEY_Down && self->shown->len > 0 &&
         gtk_widget_grab_focus(self->shown->pdata[0]);
}

static void on_shelf_clicked(UovoGallery *self, GtkWidget *button)
{
  self->shelf = 0;
  while ((button = gtk_widget_get_prev_sibling(button)))
    self->shelf++;
  if (is_searching(self))
    gtk_editable_set_text(self->search, "");
  else
    arrange(self);
}

static void add_shelf(UovoGallery *self, UovoShelf shelf)
{
  GtkWidget *button = gtk_toggle_button_new_with_label(_(shelf_titles[shelf]));
  gtk_toggle_button_set_group(
      GTK_TOGGLE_BUTTON(button),
      GTK_TOGGLE_BUTTON(gtk_widget_get_first_child(GTK_WIDGET(self->switcher))));
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), shelf == self->shelf);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_shelf_clicked), self);
  gtk_box_append(self->switcher, button);

  g_auto(GStrv) names = uovo_example_names(shelf);
  for (size_t i = 0; names && names[i]; i++) {
    UovoGalleryCard *card = uovo_gallery_card_new(names[i], shelf);
    if (!card)
      continue;
    g_signal_connect_object(card, "clicked", G_CALLBACK(choose), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(card, "drawn", G_CALLBACK(on_drawn), self, G_CONNECT_SWAPPED);
    g_ptr_array_add(self->cards, g_object_ref_sink(card));
  }
}

GtkWindow *uovo_gallery_new(GtkWindow *parent, UovoShelf first)
{
  UovoGallery *self = g_object_new(UOVO_TYPE_GALLERY, "transient-for", parent, NULL);
  self->shelf = first;
  for (size_t shelf = 0; shelf < N_SHELVES; shelf++)
    add_shelf(self, (UovoShelf)shelf);
  arrange(self);

  int room = parent ? gtk_widget_get_height(GTK_WIDGET(parent)) - MARGIN_IN_PARENT : 0;
  if (room > 0)
    g_object_set(self, "default-height", room, NULL);
  return GTK_WINDOW(self);
}

static void dispose(GObject *object)
{
  UovoGallery *self = UOVO_GALLERY(object);
  g_clear_pointer(&self->cards, g_ptr_array_unref);
  g_clear_pointer(&self->shown, g_ptr_array_unref);
  G_OBJECT_CLASS(uovo_gallery_parent_class)->dispose(object);
}

static void uovo_gallery_class_init(UovoGalleryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/gallery.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, switcher);
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, search);
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, scroller);
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, scroll);
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, grid);
  gtk_widget_class_bind_template_child(widget_class, UovoGallery, no_match);
  gtk_widget_class_bind_template_callback(widget_class, arrange);
  gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
  gtk_widget_class_bind_template_callback(widget_class, on_search_key);
  chosen_signal = g_signal_new("chosen", UOVO_TYPE_GALLERY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void uovo_gallery_init(UovoGallery *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->cards = g_ptr_array_new_with_free_func(g_object_unref);
  self->shown = g_ptr_array_new();
  gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(self->search), GTK_WIDGET(self));
}
