#include "config.h"

#include "app/pane.h"

#include "app/export-dialog.h"
#include "app/pane-options.h"
#include "app/pane-settings.h"
#include "app/theme.h"
#include "app/widgets.h"
#include "problem/lesson.h"
#include "views/layout.h"

#include <glib/gi18n-lib.h>

struct _UovoPane {
  GtkBox parent_instance;
  GtkWidget *header;
  GtkMenuButton *picker;
  GtkLabel *title;
  GtkMenuButton *options;
  GtkMenuButton *share;
  GtkButton *maximise;
  GtkWidget *reset;
  GtkWidget *spinner;
  GtkLabel *remark;
  UovoPlotView *plot;

  UovoWorkspace *workspace;
  UovoPainter *painter;
  GSimpleAction *view_action;
  size_t index;
  UovoGroup *settings; /* see uovo_pane_settings_resolve() */
  char *substitution;  /* and its remark */
  bool presenting;
  bool waiting; /* for a scene of the problem that the settings are meant for */

  /* A zoom is dropped when an edit changes the meaning of the anchor's axes. Undo, loading and
   * lessons bring the zoom that belongs to their axes, and so clear the anchor. */
  UovoPicture *anchor;
  const UovoDocument *anchor_document; /* only ever compared */
  int anchor_step;
  char *option_gesture; /* of the last option, until its picture comes */
};

G_DEFINE_FINAL_TYPE(UovoPane, uovo_pane, GTK_TYPE_BOX)

static UovoDocument *document_of(UovoPane *self)
{
  return uovo_workspace_get_document(self->workspace);
}

static UovoGroup *group_of(UovoPane *self)
{
  return uovo_document_group(document_of(self), UOVO_GROUP_PANE, self->index);
}

/* The pane's group, to be changed: what is on the screen goes into the document first. */
static UovoGroup *edit(UovoPane *self)
{
  uovo_pane_settings_adopt(group_of(self), self->settings);
  return group_of(self);
}

static char *name_gesture(UovoPane *self, const char *what)
{
  return g_strdup_printf("pane %zu %s", self->index, what);
}

static void commit(UovoPane *self, const char *what)
{
  g_autofree char *gesture = what ? name_gesture(self, what) : NULL;
  uovo_workspace_commit(self->workspace, gesture);
}

static UovoProblem *problem_of(UovoScene *scene)
{
  return scene ? scene->model->problem : NULL;
}

/* Pictures */

static void request_picture(UovoPane *self)
{
  GtkWidget *plot = GTK_WIDGET(self->plot);
  if (!self->settings)
    return;
  UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  UovoLook look = {
      .width = gtk_widget_get_width(plot),
      .height = gtk_widget_get_height(plot),
      .scale = gtk_widget_get_scale_factor(plot),
      .theme = uovo_app_theme() | (self->presenting ? UOVO_THEME_PRESENTING : 0),
  };
  if (!scene || !gtk_widget_get_child_visible(GTK_WIDGET(self))) {
    uovo_painter_clear(self->painter);
  } else if (!self->waiting && look.width > 0 && look.height > 0) {
    g_autoptr(UovoGroup) settings = uovo_group_copy(self->settings);
    if (uovo_plot_view_get_held(self->plot))
      uovo_zoom_write(uovo_plot_view_get_held(self->plot), settings);
    uovo_painter_request(self->painter, scene, settings, &look,
                         uovo_workspace_get_cancellable(self->workspace));
  }
}

static bool means_the_same(const UovoPicture *a, const UovoPicture *b, UovoAxisIndex axis)
{
  const UovoPlot *one = uovo_layout_frame(a->layout, 0)->plot;
  const UovoPlot *other = uovo_layout_frame(b->layout, 0)->plot;
  const UovoAxis *p = axis == UOVO_AXIS_X ? &one->x : &one->y;
  const UovoAxis *q = axis == UOVO_AXIS_X ? &other->x : &other->y;
  return one->turns == other->turns && p->log == q->log && g_strcmp0(p->label, q->label) == 0;
}

/* True when it changed the zoom, so that a better picture is on its way. */
static bool drop_meaningless_zoom(UovoPane *self, UovoPicture *picture)
{
  if (!picture || picture == self->anchor || self->waiting ||
      uovo_painter_is_outdated(self->painter) || !uovo_layout_frame(picture->layout, 0))
    return false;
  g_autoptr(UovoPicture) anchor = self->anchor;
  g_autofree char *gesture = g_steal_pointer(&self->option_gesture);
  self->anchor = uovo_picture_ref(picture);

  UovoZoom zoom = uovo_zoom_read(self->settings);
  bool dropped = false;
  for (UovoAxisIndex axis = 0; anchor && axis < UOVO_N_AXES; axis++) {
    if (zoom.set[axis] && uovo_zoom_axis_equal(&zoom, &anchor->zoom, axis) &&
        !means_the_same(anchor, picture, axis)) {
      zoom.set[axis] = false;
      dropped = true;
    }
  }
  if (dropped) {
    uovo_zoom_write(&zoom, edit(self));
    uovo_workspace_commit(self->workspace, gesture ? gesture : "typing");
  }
  return dropped;
}

static void show_state(UovoPane *self)
{
  UovoPainterState state = uovo_painter_get_state(self->painter);
  bool late = state == UOVO_PAINTER_SLOW || state == UOVO_PAINTER_STOPPED;
  bool other_view = uovo_painter_get_view(self->painter) != uovo_pane_settings_view(self->settings);
  if (!uovo_painter_get_picture(self->painter) || (late && other_view))
    uovo_plot_view_set_picture(self->plot, NULL);
  uovo_plot_view_set_dimmed(self->plot, uovo_workspace_get_error(self->workspace) ||
                                            (late && uovo_painter_is_outdated(self->painter)));
  gtk_widget_set_visible(self->spinner, state == UOVO_PAINTER_SLOW);

  const char *remark =
      state == UOVO_PAINTER_STOPPED ? _("Stopped before it was complete.") : self->substitution;
  uovo_label_show_text(self->remark, remark);
}

static void on_painted(UovoPane *self)
{
  UovoPicture *picture = uovo_painter_get_picture(self->painter);
  if (drop_meaningless_zoom(self, picture))
    return;
  uovo_plot_view_set_picture(self->plot, picture);
  show_state(self);
}

static void show_header(UovoPane *self)
{
  const UovoView *view = uovo_pane_settings_view(self->settings);
  const char *title = view ? _(view->label) : _("Choose a View");
  if (!g_str_equal(title, gtk_label_get_text(self->title))) {
    gtk_label_set_text(self->title, title);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->picker), view ? _(view->help) : NULL);
    uovo_widget_set_label(GTK_WIDGET(self->plot), title);
    g_simple_action_set_state(self->view_action, g_variant_new_string(view ? view->name : ""));
  }

  UovoTiling tiling = uovo_tiling_read(document_of(self));
  bool maximised = tiling.maximised == (int)self->index;
  const char *icon = maximised ? "view-restore-symbolic" : "view-fullscreen-symbolic";
  if (g_strcmp0(icon, gtk_button_get_icon_name(self->maximise)) != 0) {
    const char *label = maximised ? _("Show All Panes") : _("Maximise");
    gtk_button_set_icon_name(self->maximise, icon);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->maximise), label);
    uovo_widget_set_label(GTK_WIDGET(self->maximise), label);
  }
  bool has_scene = uovo_workspace_get_scene(self->workspace) != NULL;
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.maximise", tiling.n_panes > 1);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.close", tiling.n_panes > 1);
  gtk_widget_set_sensitive(GTK_WIDGET(self->options), view && has_scene);
  gtk_widget_set_sensitive(GTK_WIDGET(self->share), has_scene);
}

void uovo_pane_refresh(UovoPane *self, size_t index)
{
  UovoDocument *document = document_of(self);
  UovoProblem *problem = problem_of(uovo_workspace_get_scene(self->workspace));
  self->index = index;
  self->waiting = problem != problem_of(uovo_workspace_get_shown_scene(self->workspace));
  g_clear_pointer(&self->settings, uovo_group_free);
  g_clear_pointer(&self->substitution, g_free);
  self->settings = uovo_pane_settings_resolve(document, index, problem, &self->substitution);

  if (document != self->anchor_document || uovo_lesson_current(document) != self->anchor_step)
    g_clear_pointer(&self->anchor, uovo_picture_unref);
  self->anchor_document = document;
  self->anchor_step = uovo_lesson_current(document);

  UovoZoom zoom = uovo_zoom_read(self->settings);
  uovo_plot_view_set_zoom(self->plot, &zoom);
  uovo_widget_set_shown(self->reset, !uovo_zoom_equal(&zoom, &(UovoZoom){0}));
  request_picture(self);
  show_header(self);
  show_state(self);
}

/* Gestures */

static void on_zoomed(UovoPane *self)
{
  const UovoZoom *zoom = uovo_plot_view_get_zoom(self->plot);
  uovo_zoom_write(zoom, edit(self));
  commit(self, uovo_zoom_equal(zoom, &(UovoZoom){0}) ? NULL : "zoom");
}

static gboolean on_gesture(UovoPane *self, const UovoGesture *gesture)
{
  const UovoView *view = uovo_pane_settings_view(self->settings);
  UovoScene *scene = uovo_workspace_get_shown_scene(self->workspace);
  if (!view || !view->react || view != uovo_painter_get_view(self->painter) ||
      uovo_workspace_get_error(self->workspace))
    return FALSE;

  g_autofree char *before = uovo_document_to_text(document_of(self));
  g_autoptr(UovoGroup) written = uovo_group_copy(group_of(self));
  if (!view->react(scene, gesture, document_of(self), edit(self))) {
    uovo_pane_settings_adopt(group_of(self), written);
    return FALSE;
  }
  g_autofree char *after = uovo_document_to_text(document_of(self));
  commit(self, gesture->kind == UOVO_GESTURE_DRAG   ? "drag"
               : gesture->kind == UOVO_GESTURE_TURN ? "turn"
                                                    : NULL);
  /* An edit that changes nothing is no step of undo, so there must be nothing to retract. */
  return !g_str_equal(before, after);
}

static void on_retract(UovoPane *self)
{
  uovo_workspace_undo(self->workspace);
}

/* The header */

static void on_view_chosen(UovoPane *self, GVariant *name)
{
  const UovoView *view = uovo_view_find(g_variant_get_string(name, NULL), NULL);
  if (!view || view == uovo_pane_settings_view(group_of(self)))
    return;
  uovo_pane_settings_set_view(group_of(self), view);
  commit(self, NULL);
}

static void fill_picker(GtkMenuButton *picker, gpointer data)
{
  UovoPane *self = data;
  const UovoProblem *problem = problem_of(uovo_workspace_get_scene(self->workspace));
  g_autoptr(GMenu) menu = g_menu_new();
  const UovoView *view = NULL;
  for (size_t i = 0; (view = uovo_view_at(i)); i++) {
    g_autofree char *action = g_strconcat("picker.view::", view->name, NULL);
    if (!problem || !view->fits || view->fits(problem, NULL))
      g_menu_append(menu, _(view->label), action);
  }
  GtkPopover *popover = gtk_menu_button_get_popover(picker);
  if (popover)
    gtk_popover_menu_set_menu_model(GTK_POPOVER_MENU(popover), G_MENU_MODEL(menu));
  else
    gtk_menu_button_set_popover(picker, gtk_popover_menu_new_from_model(G_MENU_MODEL(menu)));
}

static void fill_share(GtkMenuButton *share, G_GNUC_UNUSED gpointer data)
{
  if (gtk_menu_button_get_popover(share))
    return;
  g_autoptr(GMenu) menu = g_menu_new();
  g_menu_append(menu, _("_Export Plot…"), "pane.export");
  g_menu_append(menu, _("_Copy Plot"), "pane.copy");
  g_menu_append(menu, _("Export _Data…"), "win.export-csv");
  gtk_menu_button_set_popover(share, gtk_popover_menu_new_from_model(G_MENU_MODEL(menu)));
}

static void on_option_chosen(UovoPane *self, const char *key, const char *value)
{
  if (!self->settings)
    return;
  uovo_group_set(edit(self), key, value);
  g_free(self->option_gesture);
  self->option_gesture = name_gesture(self, key);
  commit(self, key);
}

static void fill_options(GtkMenuButton *button, gpointer data)
{
  UovoPane *self = data;
  GtkWidget *options =
      uovo_pane_options_new(uovo_pane_settings_view(self->settings),
                            uovo_workspace_get_scene(self->workspace), self->settings);
  g_signal_connect_object(options, "chosen", G_CALLBACK(on_option_chosen), self, G_CONNECT_SWAPPED);
  uovo_menu_button_set_content(button, options);
}

static void toggle_maximised(UovoPane *self)
{
  UovoDocument *document = document_of(self);
  bool maximise = uovo_tiling_read(document).maximised != (int)self->index;
  UovoGroup *group = NULL;
  for (size_t i = 0; (group = uovo_document_group(document, UOVO_GROUP_PANE, i)); i++)
    uovo_group_set(group, UOVO_KEY_MAXIMISED, maximise && i == self->index ? "true" : NULL);
  commit(self, NULL);
}

static void close_pane(UovoPane *self)
{
  uovo_document_remove(document_of(self), group_of(self));
  uovo_group_set(uovo_document_header(document_of(self)), "layout", NULL);
  uovo_workspace_commit(self->workspace, NULL);
}

static void activate(GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter)
{
  g_autoptr(UovoPane) self = g_object_ref(UOVO_PANE(widget));
  if (g_str_equal(action, "pane.reset-zoom")) {
    gtk_widget_grab_focus(GTK_WIDGET(self->plot));
    uovo_plot_view_reset_zoom(self->plot);
  } else if (g_str_equal(action, "pane.maximise")) {
    toggle_maximised(self);
  } else if (g_str_equal(action, "pane.close")) {
    close_pane(self);
  } else if (g_str_equal(action, "pane.export")) {
    uovo_export_dialog_show(GTK_WIDGET(self->plot), self->workspace, (int)self->index);
  } else {
    uovo_export_to_clipboard(GTK_WIDGET(self->plot), self->workspace, (int)self->index);
  }
}

/* The widget */

static void on_theme_changed(GtkWidget *widget)
{
  request_picture(UOVO_PANE(widget));
}

void uovo_pane_set_presenting(UovoPane *self, bool presenting)
{
  self->presenting = presenting;
  uovo_widget_set_shown(self->header, !presenting);
  request_picture(self);
}

const char *uovo_pane_get_group_name(UovoPane *self)
{
  return uovo_group_name(self->settings);
}

UovoPainter *uovo_pane_get_painter(UovoPane *self)
{
  return self->painter;
}

UovoPlotView *uovo_pane_get_plot(UovoPane *self)
{
  return self->plot;
}

bool uovo_pane_is_busy(UovoPane *self)
{
  UovoPainterState state = uovo_painter_get_state(self->painter);
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || !uovo_workspace_get_scene(self->workspace))
    return false;
  return self->waiting || state == UOVO_PAINTER_WORKING || state == UOVO_PAINTER_SLOW ||
         gtk_widget_get_width(GTK_WIDGET(self->plot)) == 0;
}

bool uovo_pane_expects_picture(UovoPane *self)
{
  const UovoView *view = uovo_pane_settings_view(self->settings);
  return view && (view->flags & UOVO_VIEW_STREAMS) && uovo_pane_is_busy(self) &&
         !uovo_painter_get_picture(self->painter);
}

static void dispose(GObject *object)
{
  UovoPane *self = UOVO_PANE(object);
  g_clear_pointer(&self->settings, uovo_group_free);
  g_clear_object(&self->painter);
  gtk_widget_dispose_template(GTK_WIDGET(self), UOVO_TYPE_PANE);
  G_OBJECT_CLASS(uovo_pane_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
  UovoPane *self = UOVO_PANE(object);
  g_clear_pointer(&self->anchor, uovo_picture_unref);
  g_free(self->substitution);
  g_free(self->option_gesture);
  g_object_unref(self->view_action);
  g_object_unref(self->workspace);
  G_OBJECT_CLASS(uovo_pane_parent_class)->finalize(object);
}

static void uovo_pane_class_init(UovoPaneClass *class)
{
  static const char *const actions[] = {"pane.reset-zoom", "pane.maximise", "pane.close",
                                        "pane.export", "pane.copy"};
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
    gtk_widget_class_install_action(widget_class, actions[i], NULL, activate);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "pane.copy", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_m, 0, "pane.maximise", NULL);

  g_type_ensure(UOVO_TYPE_PLOT_VIEW);
  gtk_widget_class_set_css_name(widget_class, "pane");
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/pane.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoPane, header);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, picker);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, title);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, options);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, share);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, maximise);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, reset);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, spinner);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, remark);
  gtk_widget_class_bind_template_child(widget_class, UovoPane, plot);
  gtk_widget_class_bind_template_callback(widget_class, request_picture);
  gtk_widget_class_bind_template_callback(widget_class, on_zoomed);
  gtk_widget_class_bind_template_callback(widget_class, on_gesture);
  gtk_widget_class_bind_template_callback(widget_class, on_retract);
}

static void uovo_pane_init(UovoPane *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "default");
  gtk_menu_button_set_create_popup_func(self->picker, fill_picker, self, NULL);
  gtk_menu_button_set_create_popup_func(self->options, fill_options, self, NULL);
  gtk_menu_button_set_create_popup_func(self->share, fill_share, NULL, NULL);
  uovo_app_theme_watch(GTK_WIDGET(self), on_theme_changed);

  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  self->view_action =
      g_simple_action_new_stateful("view", G_VARIANT_TYPE_STRING, g_variant_new_string(""));
  g_signal_connect_object(self->view_action, "activate", G_CALLBACK(on_view_chosen), self,
                          G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->view_action));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "picker", G_ACTION_GROUP(actions));

  self->painter = uovo_painter_new();
  g_signal_connect_object(self->painter, "changed", G_CALLBACK(on_painted), self,
                          G_CONNECT_SWAPPED);
}

UovoPane *uovo_pane_new(UovoWorkspace *workspace)
{
  UovoPane *self = g_object_new(UOVO_TYPE_PANE, NULL);
  self->workspace = g_object_ref(workspace);
  return self;
}
