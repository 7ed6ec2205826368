#include "app/painter.h"

#include "app/job.h"
#include "app/pane-settings.h"
#include "app/plan.h"
#include "views/layout.h"

#include <string.h>

enum {
  TICK_MS = 100, /* between looks at a build in progress */
  SLOW_TICKS = 3,
  WARM_WORKERS = 3,
  GRACE_TICKS = 2,           /* how long a build that is no longer wanted may run */
  STREAMING_GRACE_TICKS = 6, /* longer, as such a view soon ends by itself */
};

/* All that a picture depends on. Empty while its scene is NULL. */
typedef struct {
  UovoScene *scene;
  const UovoView *view;
  UovoGroup *options; /* the pane's keys, but for the zoom */
  UovoZoom zoom;
  UovoLook look;
} Order;

typedef struct {
  UovoJob job;
  UovoViewRequest request;
  UovoPainter *painter; /* NULL once it has lost interest */
  Order order;
  GCancellable *cancellable;
  int ticks;
  int drawing;         /* atomic: the figure is built */
  UovoFigure *partial; /* atomic: the newest that has not been picked up */
  UovoFigure *figure;  /* given, or else built */
  UovoPicture *picture;
} Task;

struct _UovoPainter {
  GObject parent_instance;
  Order wanted;
  Order started; /* of the last build */
  Task *build;
  guint ticker;

  GCancellable *stop;
  bool stop_heeded;
  bool stopping; /* builds get no more than their grace */
  bool stopped;  /* and one has run out of it */

  UovoFigure *figure; /* the newest, whole or partial */
  Order figure_order;
  bool figure_drawn;
  Task *redraw;

  UovoPicture *picture;
  Order picture_order;
};

G_DEFINE_FINAL_TYPE(UovoPainter, uovo_painter, G_TYPE_OBJECT)

static guint changed_signal;

static void advance(UovoPainter *self);

static void order_clear(Order *order)
{
  g_clear_pointer(&order->scene, uovo_scene_unref);
  g_clear_pointer(&order->options, uovo_group_free);
  order->view = NULL;
}

static void order_set(Order *order, const Order *source)
{
  order_clear(order);
  *order = *source;
  order->scene = uovo_scene_ref(source->scene);
  order->options = uovo_group_copy(source->options);
}

static bool has_flag(const Order *order, UovoViewFlags flag)
{
  return order->view && (order->view->flags & flag);
}

/* Whether slow work for the one is of use to the other. Only views that react place orbits. */
static bool same_subject(const Order *a, const Order *b)
{
  return a->scene && b->scene && a->scene->memo == b->scene->memo &&
         uovo_group_equal(a->options, b->options) &&
         (!a->view || !a->view->react || uovo_plan_same_orbits(a->scene, b->scene));
}

static bool same_framing(const Order *a, const Order *b)
{
  return uovo_zoom_equal(&a->zoom, &b->zoom) && uovo_look_equal(&a->look, &b->look);
}

static bool same_picture(const Order *a, const Order *b)
{
  if (!same_subject(a, b) || !same_framing(a, b) || !uovo_plan_same_orbits(a->scene, b->scene))
    return false;
  if (has_flag(a, UOVO_VIEW_STREAMS))
    return a->scene == b->scene;
  return has_flag(a, UOVO_VIEW_IGNORES_RUNS) || a->scene->complete == b->scene->complete;
}

static void keep_partial(const UovoViewRequest *request, UovoFigure *figure)
{
  Task *task = (Task *)(void *)((char *)request - offsetof(Task, request));
  UovoFigure *unseen = g_atomic_pointer_exchange(&task->partial, figure);
  g_clear_pointer(&unseen, uovo_figure_unref);
}

static void perform(UovoJob *job)
{
  Task *task = (Task *)job;
  const Order *order = &task->order;
  if (!task->figure) {
    g_autoptr(UovoGroup) pane = uovo_group_copy(order->options);
    uovo_zoom_write(&order->zoom, pane);
    task->request = (UovoViewRequest){
        .scene = order->scene,
        .pane = pane,
        .width = order->look.width,
        .height = order->look.height,
        .cancellable = task->cancellable,
        .partial = keep_partial,
    };
    task->figure = uovo_pane_settings_build(&task->request);
  }
  g_atomic_int_set(&task->drawing, TRUE);
  if (task->figure)
    task->picture = uovo_picture_new(task->figure, &order->look, &order->zoom, task->cancellable);
}

static void abandon(Task **task)
{
  if (!*task)
    return;
  (*task)->painter = NULL;
  g_cancellable_cancel((*task)->cancellable);
  *task = NULL;
}

static void take_figure(UovoPainter *self, UovoFigure *figure, const Order *order)
{
  g_clear_pointer(&self->figure, uovo_figure_unref);
  self->figure = figure;
  self->figure_drawn = false;
  order_set(&self->figure_order, order);
}

static void take_partial(UovoPainter *self, Task *build)
{
  UovoFigure *partial = g_atomic_pointer_exchange(&build->partial, NULL);
  if (partial)
    take_figure(self, partial, &build->order);
}

static void take_picture(UovoPainter *self, Task *task)
{
  g_clear_pointer(&self->picture, uovo_picture_unref);
  self->picture = g_steal_pointer(&task->picture);
  order_set(&self->picture_order, &task->order);
}

static void end_build(UovoPainter *self, Task *build)
{
  self->build = NULL;
  g_clear_handle_id(&self->ticker, g_source_remove);
  if (build->picture) {
    abandon(&self->redraw);
    take_figure(self, g_steal_pointer(&build->figure), &build->order);
    take_picture(self, build);
    self->figure_drawn = true;
  } else if (g_cancellable_is_cancelled(build->cancellable)) {
    take_partial(self, build);
    self->stopped = self->stopping && same_subject(&build->order, &self->wanted);
    order_clear(&self->started);
  }
}

static void finish(UovoJob *job)
{
  Task *task = (Task *)job;
  UovoPainter *self = task->painter;
  if (self) {
    if (task == self->build) {
      end_build(self, task);
    } else {
      self->redraw = NULL;
      if (task->picture)
        take_picture(self, task);
    }
    advance(self);
    g_signal_emit(self, changed_signal, 0);
  }
  order_clear(&task->order);
  g_object_unref(task->cancellable);
  g_clear_pointer(&task->partial, uovo_figure_unref);
  g_clear_pointer(&task->figure, uovo_figure_unref);
  g_clear_pointer(&task->picture, uovo_picture_unref);
  g_free(task);
}

/* Takes @figure, or builds one if that is NULL. */
static Task *start_task(UovoPainter *self, const Order *order, UovoFigure *figure)
{
  Task *task = g_new(Task, 1);
  *task = (Task){
      .job = {.perform = perform, .finish = finish},
      .painter = self,
      .cancellable = g_cancellable_new(),
      .figure = figure,
  };
  order_set(&task->order, order);
  uovo_job_start(&task->job);
  return task;
}

static void redraw(UovoPainter *self)
{
  if (self->redraw || !self->figure)
    return;
  Order order = self->figure_order;
  order.look = self->wanted.look;
  if (uovo_group_equal(order.options, self->wanted.options))
    order.zoom = self->wanted.zoom;
  if (self->figure_drawn && (!self->picture || same_framing(&order, &self->picture_order)))
    return;
  self->figure_drawn = true;
  self->redraw = start_task(
      self, &order, uovo_figure_rezoom(self->figure, &self->figure_order.zoom, &order.zoom));
}

static void review_build(UovoPainter *self)
{
  Task *build = self->build;
  int grace = has_flag(&build->order, UOVO_VIEW_STREAMS) ? STREAMING_GRACE_TICKS : GRACE_TICKS;
  bool unwanted = self->stopping || !same_subject(&build->order, &self->wanted);
  if (build->order.view != self->wanted.view || (unwanted && build->ticks >= grace))
    g_cancellable_cancel(build->cancellable);
  if (build->ticks > 0 && !g_atomic_int_get(&build->drawing))
    redraw(self);
}

static gboolean tick(gpointer data)
{
  UovoPainter *self = data;
  int ticks = ++self->build->ticks;
  take_partial(self, self->build);
  advance(self);
  if (ticks == SLOW_TICKS)
    g_signal_emit(self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void advance(UovoPainter *self)
{
  if (!self->wanted.scene)
    return;
  if (!self->stop_heeded && g_cancellable_is_cancelled(self->stop))
    self->stop_heeded = self->stopping = true;

  if (self->build) {
    review_build(self);
  } else if (self->stopped) {
    redraw(self);
  } else if (!same_picture(&self->started, &self->wanted)) {
    order_set(&self->started, &self->wanted);
    self->build = start_task(self, &self->wanted, NULL);
    self->ticker = g_timeout_add(TICK_MS, tick, self);
  }
}

void uovo_painter_request(UovoPainter *self, UovoScene *scene, const UovoGroup *pane,
                          const UovoLook *look, GCancellable *stop)
{
  Order order = {
      .scene = uovo_scene_ref(scene),
      .view = uovo_pane_settings_view(pane),
      .options = uovo_group_copy(pane),
      .zoom = uovo_zoom_read(pane),
      .look = *look,
  };
  uovo_zoom_write(&(UovoZoom){0}, order.options);
  uovo_group_set(order.options, UOVO_KEY_MAXIMISED, NULL);

  /* What is asked for after a stop is wanted in spite of it. */
  if (g_set_object(&self->stop, stop) || !same_subject(&order, &self->wanted)) {
    self->stop_heeded = g_cancellable_is_cancelled(stop);
    self->stopping = self->stopped = false;
  }
  order_clear(&self->wanted);
  self->wanted = order;
  advance(self);
}

void uovo_painter_clear(UovoPainter *self)
{
  abandon(&self->build);
  abandon(&self->redraw);
  g_clear_handle_id(&self->ticker, g_source_remove);
  g_clear_object(&self->stop);
  g_clear_pointer(&self->figure, uovo_figure_unref);
  g_clear_pointer(&self->picture, uovo_picture_unref);
  order_clear(&self->wanted);
  order_clear(&self->started);
  order_clear(&self->figure_order);
  order_clear(&self->picture_order);
  self->stopping = self->stopped = false;
}

void uovo_painter_stop(UovoPainter *self)
{
  self->stopping = true;
  advance(self);
}

UovoPainterState uovo_painter_get_state(UovoPainter *self)
{
  if (self->build && self->build->ticks >= SLOW_TICKS)
    return UOVO_PAINTER_SLOW;
  if (self->build || (self->redraw && !self->stopped))
    return UOVO_PAINTER_WORKING;
  return self->stopped ? UOVO_PAINTER_STOPPED : UOVO_PAINTER_IDLE;
}

UovoPicture *uovo_painter_get_picture(UovoPainter *self)
{
  return self->picture;
}

const UovoView *uovo_painter_get_view(UovoPainter *self)
{
  return self->picture_order.view;
}

bool uovo_painter_is_outdated(UovoPainter *self)
{
  return !same_subject(&self->picture_order, &self->wanted);
}

static void paint_sample(G_GNUC_UNUSED UovoJob *job)
{
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  UovoPlot *plot = uovo_figure_add_plot(figure, "$t$", "$|H - H_0|$");
  uovo_layer_append(uovo_plot_add_line(plot, UOVO_RUN_INK(0), "Uovo"), 1, 1);
  UovoLook look = {.width = 240, .height = 160, .scale = 1};
  g_autoptr(UovoPicture) picture = uovo_picture_new(figure, &look, &(UovoZoom){0}, NULL);
}

static void free_job(UovoJob *job)
{
  g_free(job);
}

void uovo_painter_warm_up(void)
{
  for (int i = 0; i < WARM_WORKERS; i++)
    uovo_job_start(g_memdup2(&(UovoJob){paint_sample, free_job}, sizeof(UovoJob)));
}

static void dispose(GObject *object)
{
  uovo_painter_clear(UOVO_PAINTER(object));
  G_OBJECT_CLASS(uovo_painter_parent_class)->dispose(object);
}

static void uovo_painter_class_init(UovoPainterClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  changed_signal = g_signal_new("changed", UOVO_TYPE_PAINTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void uovo_painter_init(G_GNUC_UNUSED UovoPainter *self)
{
}

UovoPainter *uovo_painter_new(void)
{
  return g_object_new(UOVO_TYPE_PAINTER, NULL);
}
