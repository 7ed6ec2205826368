#include "config.h"

#include "app/timeline.h"

#include "app/playback.h"
#include "app/widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  FILM_SECONDS = 6,
  FILM_FRAMES_A_SECOND = 25,
  TIME_DIGITS = 7,
};

static const double paces[] = {0.01, 0.1, 0.25, 0.5, 1, 2, 4, 10, 100, 1000};
static const double tail_seconds = 0.8;
static const double longest_frame_seconds = 0.25; /* a hidden window does not jump ahead */

struct _UovoTimeline {
  GtkBox parent_instance;
  GtkButton *play;
  GtkWidget *stop;
  GtkRange *scrubber;
  GtkInscription *clock;
  GtkMenuButton *pace_button;

  UovoWorkspace *workspace;
  double pace;
  double speed; /* at a pace of 1; 0 until it is needed for this scene */
  guint tick;   /* while it plays */
  gint64 last_frame;
  int pending_steps;
  GCancellable *stepping; /* while a worker looks for a mesh point */
};

G_DEFINE_FINAL_TYPE(UovoTimeline, uovo_timeline, GTK_TYPE_BOX)

static UovoScene *scene_of(UovoTimeline *self)
{
  return uovo_workspace_get_shown_scene(self->workspace);
}

static double get_speed(UovoTimeline *self)
{
  if (self->speed == 0 && scene_of(self))
    self->speed = uovo_playback_speed(scene_of(self));
  return self->speed * self->pace;
}

double uovo_timeline_get_tail(UovoTimeline *self)
{
  const UovoScene *scene = scene_of(self);
  return scene ? copysign(get_speed(self) * tail_seconds, scene->model->t1 - scene->model->t0) : 0;
}

static double within(const UovoModel *model, double time)
{
  return fmin(fmax(time, fmin(model->t0, model->t1)), fmax(model->t0, model->t1));
}

static double advanced(UovoTimeline *self, double time, double seconds)
{
  const UovoModel *model = scene_of(self)->model;
  return within(model, time + copysign(get_speed(self) * seconds, model->t1 - model->t0));
}

/* Where playing starts: where the timeline stands, unless that is nowhere or the end. */
static double start_time(UovoTimeline *self)
{
  const UovoModel *model = scene_of(self)->model;
  double time = uovo_workspace_get_time(self->workspace);
  return isnan(time) || time == model->t1 ? model->t0 : time;
}

UovoFilm uovo_timeline_suggest_film(UovoTimeline *self)
{
  UovoFilm film = {.count = (size_t)FILM_SECONDS * FILM_FRAMES_A_SECOND};
  if (scene_of(self)) {
    film.from = start_time(self);
    film.to = advanced(self, film.from, FILM_SECONDS);
    film.tail = uovo_timeline_get_tail(self);
  }
  return film;
}

/* Playing */

static void show_playing(UovoTimeline *self)
{
  const char *label = self->tick ? _("Pause") : _("Play");
  gtk_button_set_icon_name(self->play, self->tick ? "media-playback-pause-symbolic"
                                                  : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->play), label);
  uovo_widget_set_label(GTK_WIDGET(self->play), label);
}

static void pause_playing(UovoTimeline *self)
{
  if (!self->tick)
    return;
  gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
  self->tick = 0;
  show_playing(self);
}

static void cancel_stepping(UovoTimeline *self)
{
  g_cancellable_cancel(self->stepping);
  g_clear_object(&self->stepping);
  self->pending_steps = 0;
}

static gboolean on_frame(GtkWidget *widget, GdkFrameClock *clock, G_GNUC_UNUSED gpointer data)
{
  UovoTimeline *self = UOVO_TIMELINE(widget);
  gint64 now = gdk_frame_clock_get_frame_time(clock);
  double seconds = self->last_frame ? (double)(now - self->last_frame) / G_USEC_PER_SEC : 0;
  double time = advanced(self, start_time(self), fmin(seconds, longest_frame_seconds));
  self->last_frame = now;
  if (time == scene_of(self)->model->t1)
    pause_playing(self);
  uovo_workspace_set_time(self->workspace, time);
  return G_SOURCE_CONTINUE;
}

void uovo_timeline_toggle_play(UovoTimeline *self)
{
  if (self->tick || !scene_of(self)) {
    pause_playing(self);
    return;
  }
  cancel_stepping(self);
  uovo_workspace_set_time(self->workspace, start_time(self));
  self->last_frame = 0;
  self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_frame, NULL, NULL);
  show_playing(self);
}

bool uovo_timeline_is_playing(UovoTimeline *self)
{
  return self->tick != 0;
}

static void put_away(UovoTimeline *self)
{
  gtk_widget_grab_focus(GTK_WIDGET(self->play));
  uovo_workspace_set_time(self->workspace, (double)NAN);
}

static gboolean on_scrubbed(UovoTimeline *self, G_GNUC_UNUSED GtkScrollType type, double fraction)
{
  const UovoModel *model = scene_of(self)->model;
  pause_playing(self);
  cancel_stepping(self);
  uovo_workspace_set_time(self->workspace,
                          within(model, model->t0 + fraction * (model->t1 - model->t0)));
  return TRUE;
}

/* Single steps */

typedef struct {
  UovoRun *run;
  double time;
  int count;
} Stride;

static void stride_free(gpointer data)
{
  Stride *stride = data;
  uovo_run_unref(stride->run);
  g_free(stride);
}

static void stride_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                             GCancellable *cancellable)
{
  Stride *stride = data;
  stride->time = uovo_playback_step(stride->run, stride->time, stride->count, cancellable);
  g_task_return_boolean(task, TRUE);
}

static void step(UovoTimeline *self, int count);

/* The timeline cancels its stepping when it goes, so it is alive if this was not cancelled. */
static void on_stepped(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data)
{
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  UovoTimeline *self = data;
  const Stride *stride = g_task_get_task_data(G_TASK(result));
  g_clear_object(&self->stepping);
  uovo_workspace_set_time(self->workspace, stride->time);
  step(self, 0);
}

static void step(UovoTimeline *self, int count)
{
  UovoRun *run = scene_of(self) ? uovo_playback_run(scene_of(self)) : NULL;
  if (!run)
    return;
  pause_playing(self);
  self->pending_steps += count;
  if (self->stepping || self->pending_steps == 0)
    return;

  double time = uovo_workspace_get_time(self->workspace);
  Stride *stride = g_new(Stride, 1);
  *stride = (Stride){uovo_run_ref(run), isnan(time) ? run->model->t0 : time, self->pending_steps};
  self->pending_steps = 0;
  self->stepping = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, self->stepping, on_stepped, self);
  g_task_set_task_data(task, stride, stride_free);
  g_task_run_in_thread(task, stride_in_thread);
}

static void step_back(UovoTimeline *self)
{
  step(self, -1);
}

static void step_on(UovoTimeline *self)
{
  step(self, 1);
}

/* The speed */

static char *describe_pace(double pace)
{
  /* Translators: a speed of playing, such as "2×". */
  return g_strdup_printf(_("%g×"), pace);
}

static void on_pace_chosen(UovoTimeline *self, GVariant *pace, GSimpleAction *action)
{
  g_autofree char *label = describe_pace(g_variant_get_double(pace));
  self->pace = g_variant_get_double(pace);
  g_simple_action_set_state(action, pace);
  gtk_menu_button_set_label(self->pace_button, label);
}

static void fill_paces(GtkMenuButton *button, G_GNUC_UNUSED gpointer data)
{
  if (gtk_menu_button_get_popover(button))
    return;
  g_autoptr(GMenu) menu = g_menu_new();
  for (size_t i = 0; i < G_N_ELEMENTS(paces); i++) {
    g_autofree char *label = describe_pace(paces[i]);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, "timeline.pace", "d", paces[i]);
    g_menu_append_item(menu, item);
  }
  gtk_menu_button_set_popover(button, gtk_popover_menu_new_from_model(G_MENU_MODEL(menu)));
}

/* The widget */

/* Fixed decimals, enough to tell neighbouring steps apart, so that the text does not jitter. */
static char *describe_time(UovoTimeline *self, const UovoModel *model, double time)
{
  const char *variable = model->problem->variable;
  if (model->problem->kind == UOVO_PROBLEM_RECURRENCE)
    return g_strdup_printf("%s = %.0f", variable, time);
  int decimals = (int)ceil(2 - log10(get_speed(self)));
  if (!self->tick || decimals < 0 || decimals > TIME_DIGITS)
    return g_strdup_printf("%s = %.*g", variable, TIME_DIGITS, time);
  return g_strdup_printf("%s = %.*f", variable, decimals, time);
}

static void show_time(UovoTimeline *self)
{
  double time = uovo_workspace_get_time(self->workspace);
  const UovoModel *model = scene_of(self) ? scene_of(self)->model : NULL;
  g_autofree char *text = NULL;
  if (isnan(time) || !model) {
    pause_playing(self);
    gtk_range_set_value(self->scrubber, 0);
  } else {
    text = describe_time(self, model, time);
    gtk_range_set_value(self->scrubber, (time - model->t0) / (model->t1 - model->t0));
  }
  gtk_inscription_set_text(self->clock, text);
  gtk_widget_set_sensitive(self->stop, text != NULL);
}

static void on_time_changed(UovoTimeline *self)
{
  if (isnan(uovo_workspace_get_time(self->workspace)))
    cancel_stepping(self);
  show_time(self);
}

static void on_scene_changed(UovoTimeline *self)
{
  double time = uovo_workspace_get_time(self->workspace);
  self->speed = 0;
  gtk_widget_set_sensitive(GTK_WIDGET(self), scene_of(self) != NULL);
  if (scene_of(self) && !isnan(time))
    uovo_workspace_set_time(self->workspace, within(scene_of(self)->model, time));
  show_time(self);
}

void uovo_timeline_bind(UovoTimeline *self, UovoWorkspace *workspace)
{
  self->workspace = g_object_ref(workspace);
  g_signal_connect_object(workspace, "time-changed", G_CALLBACK(on_time_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(workspace, "scene-changed", G_CALLBACK(on_scene_changed), self,
                          G_CONNECT_SWAPPED);
  on_scene_changed(self);
}

static void dispose(GObject *object)
{
  UovoTimeline *self = UOVO_TIMELINE(object);
  pause_playing(self);
  cancel_stepping(self);
  gtk_widget_dispose_template(GTK_WIDGET(self), UOVO_TYPE_TIMELINE);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(uovo_timeline_parent_class)->dispose(object);
}

static void uovo_timeline_class_init(UovoTimelineClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_css_name(widget_class, "timeline");
  gtk_widget_class_set_template_from_resource(widget_class, UOVO_RESOURCE_PATH "/timeline.ui");
  gtk_widget_class_bind_template_child(widget_class, UovoTimeline, play);
  gtk_widget_class_bind_template_child(widget_class, UovoTimeline, stop);
  gtk_widget_class_bind_template_child(widget_class, UovoTimeline, scrubber);
  gtk_widget_class_bind_template_child(widget_class, UovoTimeline, clock);
  gtk_widget_class_bind_template_child(widget_class, UovoTimeline, pace_button);
  gtk_widget_class_bind_template_callback(widget_class, uovo_timeline_toggle_play);
  gtk_widget_class_bind_template_callback(widget_class, step_back);
  gtk_widget_class_bind_template_callback(widget_class, step_on);
  gtk_widget_class_bind_template_callback(widget_class, put_away);
  gtk_widget_class_bind_template_callback(widget_class, on_scrubbed);
}

static void uovo_timeline_init(UovoTimeline *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->pace_button, fill_paces, NULL, NULL);
  show_playing(self);

  g_autoptr(GVariant) normal = g_variant_ref_sink(g_variant_new_double(1));
  g_autoptr(GSimpleAction) pace =
      g_simple_action_new_stateful("pace", G_VARIANT_TYPE_DOUBLE, normal);
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_signal_connect_object(pace, "activate", G_CALLBACK(on_pace_chosen), self, G_CONNECT_SWAPPED);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(pace));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "timeline", G_ACTION_GROUP(actions));
  on_pace_chosen(self, normal, pace);
}
