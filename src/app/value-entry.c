#include "app/value-entry.h"

#include <stdbool.h>

enum {
  PAUSE_MS = 700,
};

struct _UovoValueEntry {
  GtkEntry parent;

  char *value;
  guint pause_source; /* set while there is typing to commit */
  bool busy;          /* committing, or showing a value */
};

G_DEFINE_FINAL_TYPE(UovoValueEntry, uovo_value_entry, GTK_TYPE_ENTRY)

static guint commit_signal;

void uovo_value_entry_flush(UovoValueEntry *self)
{
  if (!self->pause_source)
    return;
  g_clear_handle_id(&self->pause_source, g_source_remove);

  g_autoptr(UovoValueEntry) kept = g_object_ref(self);
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self))));
  kept->busy = true;
  g_signal_emit(kept, commit_signal, 0, text);
  kept->busy = false;
}

static gboolean paused(gpointer self)
{
  uovo_value_entry_flush(self);
  return G_SOURCE_REMOVE;
}

static void text_changed(UovoValueEntry *self)
{
  if (self->busy)
    return;
  g_clear_handle_id(&self->pause_source, g_source_remove);
  self->pause_source = g_timeout_add(PAUSE_MS, paused, self);
}

void uovo_value_entry_set_value(UovoValueEntry *self, const char *value)
{
  if (!value)
    value = "";
  if (g_strcmp0(value, self->value) == 0)
    return;
  g_free(self->value);
  self->value = g_strdup(value);
  if (self->busy)
    return;

  g_clear_handle_id(&self->pause_source, g_source_remove);
  self->busy = true;
  gtk_editable_set_text(GTK_EDITABLE(self), value);
  self->busy = false;
}

static void uovo_value_entry_dispose(GObject *object)
{
  UovoValueEntry *self = UOVO_VALUE_ENTRY(object);

  self->busy = true;
  g_clear_handle_id(&self->pause_source, g_source_remove);
  g_clear_pointer(&self->value, g_free);
  G_OBJECT_CLASS(uovo_value_entry_parent_class)->dispose(object);
}

static void uovo_value_entry_class_init(UovoValueEntryClass *class)
{
  G_OBJECT_CLASS(class)->dispose = uovo_value_entry_dispose;
  commit_signal = g_signal_new("commit", UOVO_TYPE_VALUE_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void uovo_value_entry_init(UovoValueEntry *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new();

  g_signal_connect_swapped(focus, "leave", G_CALLBACK(uovo_value_entry_flush), self);
  gtk_widget_add_controller(GTK_WIDGET(self), focus);
  g_signal_connect(self, "changed", G_CALLBACK(text_changed), NULL);
  g_signal_connect(self, "activate", G_CALLBACK(uovo_value_entry_flush), NULL);
  gtk_editable_set_enable_undo(GTK_EDITABLE(self), FALSE);
}
