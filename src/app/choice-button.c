#include "config.h"

#include "app/choice-button.h"

#include "app/widgets.h"

struct _UovoChoiceButton {
  AdwBin parent;

  GtkMenuButton *button;
  GtkLabel *label;

  GSimpleAction *action;
  GMenu *menu; /* while it is being filled */
};

G_DEFINE_FINAL_TYPE(UovoChoiceButton, uovo_choice_button, ADW_TYPE_BIN)

static guint opening_signal;
static guint chosen_signal;

void uovo_choice_button_add(UovoChoiceButton *self, const char *id, const char *label)
{
  g_autofree char *escaped = uovo_mnemonic_escape(label);
  g_autoptr(GMenuItem) item = g_menu_item_new(escaped, NULL);

  g_menu_item_set_action_and_target(item, "choice.pick", "s", id);
  g_menu_append_item(self->menu, item);
}

void uovo_choice_button_show(UovoChoiceButton *self, const char *id, const char *label)
{
  g_simple_action_set_state(self->action, g_variant_new_string(id));
  uovo_label_show_text(self->label, label);
}

static void create_menu(GtkMenuButton *button, gpointer data)
{
  UovoChoiceButton *self = data;

  self->menu = g_menu_new();
  g_signal_emit(self, opening_signal, 0);
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(self->menu));
  g_clear_object(&self->menu);
}

static void picked(UovoChoiceButton *self, GVariant *id)
{
  g_signal_emit(self, chosen_signal, 0, g_variant_get_string(id, NULL));
}

static void uovo_choice_button_finalize(GObject *object)
{
  g_object_unref(UOVO_CHOICE_BUTTON(object)->action);
  G_OBJECT_CLASS(uovo_choice_button_parent_class)->finalize(object);
}

static void uovo_choice_button_class_init(UovoChoiceButtonClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->finalize = uovo_choice_button_finalize;
  opening_signal = g_signal_new("opening", UOVO_TYPE_CHOICE_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
  chosen_signal = g_signal_new("chosen", UOVO_TYPE_CHOICE_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/choice-button.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoChoiceButton, button);
  gtk_widget_class_bind_template_child(widget_class, UovoChoiceButton, label);
}

static void uovo_choice_button_init(UovoChoiceButton *self)
{
  g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->button, create_menu, self, NULL);

  self->action =
      g_simple_action_new_stateful("pick", G_VARIANT_TYPE_STRING, g_variant_new_string(""));
  g_signal_connect_object(self->action, "activate", G_CALLBACK(picked), self, G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(self->action));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "choice", G_ACTION_GROUP(group));
}
