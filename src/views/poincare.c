/* Poincaré sections of the problem's orbit and of the further ones, by every run. */
#include "config.h"

#include "analysis/parallel.h"
#include "views/instrument.h"
#include "views/orbit-cache.h"
#include "views/section-setup.h"
#include "views/starts.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  FEW_POINTS = 150, /* in all: so few are drawn as markers, and more as specks */
};

static const UovoChoice directions[] = {
    {"up", N_("Rising")},
    {"down", N_("Falling")},
    {"both", N_("Both")},
    {0},
};

static const UovoOption options[] = {
    {.key = "section", .label = N_("Section"), .kind = UOVO_OPTION_FORMULA},
    {.key = "direction",
     .label = N_("Crossings"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "up",
     .choices = directions},
    {.key = "period", .label = N_("Or once in every"), .kind = UOVO_OPTION_FORMULA},
    {.key = "origin", .label = N_("Counting from"), .kind = UOVO_OPTION_FORMULA},
    {.key = "x", .label = N_("Across"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "y", .label = N_("Up"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "wrap",
     .label = N_("Wrap the angle across"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "until", .label = N_("Up to"), .kind = UOVO_OPTION_FORMULA},
    {0},
};

/* The section of one start by one run. */
typedef struct {
  UovoTrajectory *points; /* so far; NULL before the first */
  char *message;
  bool ended;
} Cloud;

typedef struct {
  UovoWork parent;
  const UovoViewRequest *request;
  const UovoSectionSetup *setup;
  size_t n_clouds;
  Cloud *clouds; /* start after start, and for each its runs */
  gint64 next_drawing;
  GMutex lock; /* over the clouds and the drawing */
} Sections;

typedef struct {
  UovoSectionWatcher parent;
  Sections *sections;
  size_t index;
} Watcher;

static bool places_starts(const UovoSectionSetup *setup)
{
  return setup->held[0] >= 0 && setup->held[1] >= 0 && setup->held[0] != setup->held[1];
}

static UovoPoint place_of(const Sections *self, double t, const double *y)
{
  const double *values = uovo_evaluator_at(self->setup->plotted, t, y);
  bool wrap = uovo_view_switch(self->request, "wrap");
  return (UovoPoint){wrap ? remainder(values[0], 2 * G_PI) : values[0], values[1], t};
}

static char *title_of(const UovoSectionSetup *setup, const UovoProblem *problem)
{
  if (!setup->equation) {
    g_autofree char *variable = uovo_label_formula(problem->variable);
    g_autofree char *period = uovo_label_number(setup->section.period, 5);
    /* Translators: a number, and the independent variable. */
    return g_strdup_printf(_("Once in every %s of %s"), period, variable);
  }
  g_autofree char *equation = uovo_label_formula(setup->equation);
  switch (setup->section.direction) {
  case UOVO_CROSSING_UP:
    /* Translators: %s is an equation. */
    return g_strdup_printf(_("Rising through %s"), equation);
  case UOVO_CROSSING_DOWN:
    return g_strdup_printf(_("Falling through %s"), equation);
  default:
    return g_strdup_printf(_("Crossing %s"), equation);
  }
}

static void add_cloud(UovoPlot *plot, const Sections *self, size_t index, size_t total)
{
  const UovoScene *scene = self->request->scene;
  const UovoSceneRun *run = &scene->runs[index % scene->n_runs];
  size_t start = index / scene->n_runs;
  /* Colours tell the runs apart, or, where there is one run, the orbits. */
  bool by_orbit = scene->n_runs == 1;
  UovoInk ink = by_orbit && start > 0 ? UOVO_SERIES_INK((run->style + start) % UOVO_N_COLOURS)
                                      : UOVO_RUN_INK(run->style);
  g_autofree char *label = by_orbit ? NULL : uovo_label_quote(run->label);
  bool few = total <= FEW_POINTS;
  bool directed =
      few && self->setup->equation && self->setup->section.direction == UOVO_CROSSING_BOTH;
  UovoLayer *layers[2] = {NULL, NULL}; /* for the falling crossings, where both kinds are shown */
  const UovoTrajectory *points = self->clouds[index].points;
  for (size_t point = 0; point < uovo_trajectory_length(points); point++) {
    const double *y = uovo_trajectory_y(points, point);
    bool hollow = directed && y[scene->model->n_states] < 0;
    if (!layers[hollow]) {
      layers[hollow] = uovo_plot_add_markers(plot, ink, few ? UOVO_MARKER_NONE : UOVO_MARKER_SPECK,
                                             !by_orbit || !directed ? label
                                             : hollow               ? _("Falling")
                                                                    : _("Rising"));
      layers[hollow]->flags |= hollow ? UOVO_LAYER_HOLLOW : 0;
      layers[hollow]->size =
          !few && (double)total < self->request->width * self->request->height / 50 ? 1.5 : 1;
    }
    UovoPoint place = place_of(self, uovo_trajectory_t(points, point), y);
    uovo_layer_append_timed(layers[hollow], place.x, place.y, place.t);
  }
}

/* On the section of a scalar equation the state is often the same at every point, but for
 * rounding, which the axis must not magnify. */
static void keep_level(UovoPlot *plot)
{
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (size_t i = 0; i < plot->layers->len; i++) {
    const UovoLayer *layer = uovo_plot_layer(plot, i);
    for (size_t point = 0; point < uovo_layer_length(layer); point++) {
      low = fmin(low, uovo_layer_points(layer)[point].y);
      high = fmax(high, uovo_layer_points(layer)[point].y);
    }
  }
  double size = fmax(fabs(high), 1);
  if (high - low < 1e-11 * size)
    uovo_axis_set_range(&plot->y, high - size, high + size);
}

static bool is_on_surface(const Sections *self, UovoStart start)
{
  if (!self->setup->equation)
    return false;
  g_autoptr(UovoEvaluator) surface =
      uovo_evaluator_new(self->setup->section.surface, self->request->scene->model->parameters, 1);
  return fabs(uovo_evaluator_at(surface, start.t, start.y)[0]) <= 1e-8;
}

/* A start that is not on the section is held by its first point there. */
static void add_handle(UovoPlot *plot, const Sections *self, size_t index)
{
  const UovoScene *scene = self->request->scene;
  const Cloud *cloud = &self->clouds[index * scene->n_runs];
  UovoStart start = uovo_start_at(scene, index);
  if (self->setup->equation && !is_on_surface(self, start) && cloud->points &&
      uovo_trajectory_length(cloud->points) > 0)
    start = (UovoStart){uovo_trajectory_t(cloud->points, 0), uovo_trajectory_y(cloud->points, 0)};
  UovoPoint place = place_of(self, start.t, start.y);
  UovoLayer *handle = uovo_plot_add_handle(
      plot, index == 0 ? UOVO_INK(FOREGROUND) : UOVO_INK(MUTED), place.x, place.y, (int)index);
  handle->size = index == 0 ? 0.9 : 0.6;
}

static UovoFigure *draw(const Sections *self)
{
  const UovoScene *scene = self->request->scene;
  const UovoSectionSetup *setup = self->setup;
  UovoFigure *figure = uovo_figure_new();
  g_autofree char *x_label = uovo_label_formula(setup->axes[0]);
  g_autofree char *y_label = uovo_label_formula(setup->axes[1]);
  g_autofree char *title = title_of(setup, scene->model->problem);
  UovoPlot *plot = uovo_figure_add_plot(figure, x_label, y_label);
  uovo_plot_set_title(plot, title);
  if (uovo_view_switch(self->request, "wrap"))
    uovo_axis_set_range(&plot->x, -1.02 * G_PI, 1.02 * G_PI);

  size_t total = 0;
  for (size_t i = 0; i < self->n_clouds; i++)
    total += self->clouds[i].points ? uovo_trajectory_length(self->clouds[i].points) : 0;
  for (size_t i = 0; i < self->n_clouds; i++)
    if (self->clouds[i].points)
      add_cloud(plot, self, i, total);
  if (scene->model->n_states == 1)
    keep_level(plot);
  for (size_t i = 0; i < scene->n_runs; i++) {
    g_autofree char *message =
        self->clouds[i].message ? uovo_label_quote(self->clouds[i].message) : NULL;
    if (message)
      uovo_figure_add_note(figure, UOVO_RUN_INK(scene->runs[i].style), "%s", message);
  }
  if (self->clouds[0].points && uovo_trajectory_length(self->clouds[0].points) > 0)
    uovo_section_add_energy_limit(figure, self->request, setup,
                                  uovo_trajectory_y(self->clouds[0].points, 0));
  else if (self->clouds[0].ended && total == 0)
    uovo_figure_set_message(figure, _("The orbit does not meet this section."));
  for (size_t i = 0; places_starts(setup) && i < uovo_start_count(scene); i++)
    add_handle(plot, self, i);
  return figure;
}

/* A section is a picture of one energy, so a start on it follows when a slider changes the
 * problem's. False when its place is then out of reach. */
static bool follow_energy(const Sections *self, double t, double *y)
{
  const UovoModel *model = self->request->scene->model;
  const UovoSectionSetup *setup = self->setup;
  if (!model->problem->has_energy || !places_starts(setup) ||
      !is_on_surface(self, (UovoStart){t, y}))
    return true;
  const size_t held[2] = {(size_t)setup->held[0], (size_t)setup->held[1]};
  return uovo_section_lift(&setup->section, model, held, y);
}

/* Takes the contents of @cloud, and draws if that is due. */
static void show_cloud(Sections *self, size_t index, Cloud cloud)
{
  g_mutex_lock(&self->lock);
  g_clear_pointer(&self->clouds[index].points, uovo_trajectory_unref);
  self->clouds[index] = cloud;
  if (cloud.points && self->request->partial && g_get_monotonic_time() >= self->next_drawing) {
    uovo_view_show_partial(self->request, draw(self));
    self->next_drawing = g_get_monotonic_time() + 200 * G_TIME_SPAN_MILLISECOND;
  }
  g_mutex_unlock(&self->lock);
}

static void show_progress(UovoSectionWatcher *parent, const UovoTrajectory *points)
{
  const Watcher *watcher = (Watcher *)parent;
  show_cloud(watcher->sections, watcher->index,
             (Cloud){.points = uovo_trajectory_snapshot(points)});
}

/* Without points when cancelled. */
static Cloud find_cloud(Sections *self, size_t index)
{
  const UovoScene *scene = self->request->scene;
  const UovoSectionSetup *setup = self->setup;
  const UovoSceneRun *run = &scene->runs[index % scene->n_runs];
  UovoStart start = uovo_start_at(scene, index / scene->n_runs);
  Cloud cloud = {.ended = true};
  g_autofree double *y = g_memdup2(start.y, scene->model->n_states * sizeof(double));
  if (index >= scene->n_runs && !follow_energy(self, start.t, y)) {
    cloud.points = uovo_trajectory_new(scene->model->n_states + 1);
    return cloud;
  }

  g_autofree char *kind = g_strdup_printf(
      "section %s %d %a %a %a", setup->equation ? setup->equation : "", setup->section.direction,
      setup->section.period, setup->section.origin, setup->until);
  g_autofree char *key = uovo_orbit_cache_key(scene, kind, run, start.t, y);
  cloud.points = uovo_orbit_cache_find(scene, key, &cloud.message);
  if (cloud.points)
    return cloud;

  g_autoptr(UovoModel) model =
      uovo_model_restart(scene->model, start.t, start.t + setup->until - scene->model->t0, y);
  UovoRunSpec spec = uovo_start_spec(scene, run);
  Watcher watcher = {{show_progress}, self, index};
  cloud.points = uovo_section_solve(&setup->section, model, &spec,
                                    self->request->partial ? &watcher.parent : NULL,
                                    self->request->cancellable, &cloud.message);
  if (cloud.points)
    uovo_orbit_cache_store(scene, key, cloud.points, cloud.message);
  return cloud;
}

static void solve_cloud(UovoWork *work, size_t index)
{
  Sections *self = (Sections *)work;
  show_cloud(self, index, find_cloud(self, index));
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  if (scene->n_runs == 0)
    return uovo_instrument_without_runs();
  g_auto(UovoSectionSetup) setup = {0};
  if (!uovo_section_setup_read(&setup, request, error))
    return NULL;
  size_t count = scene->n_runs * uovo_start_count(scene);
  g_autofree Cloud *clouds = g_new0(Cloud, count);
  Sections sections = {.parent = {.perform = solve_cloud},
                       .request = request,
                       .setup = &setup,
                       .n_clouds = count,
                       .clouds = clouds,
                       .next_drawing = g_get_monotonic_time() + 100 * G_TIME_SPAN_MILLISECOND};
  g_mutex_init(&sections.lock);
  uovo_parallel_for(&sections.parent, count, request->cancellable);
  g_mutex_clear(&sections.lock);
  bool cancelled = g_cancellable_set_error_if_cancelled(request->cancellable, error);
  UovoFigure *figure = cancelled ? NULL : draw(&sections);
  for (size_t i = 0; i < count; i++) {
    g_clear_pointer(&clouds[i].points, uovo_trajectory_unref);
    g_free(clouds[i].message);
  }
  return figure;
}

static bool react(const UovoScene *scene, const UovoGesture *gesture, UovoDocument *document,
                  UovoGroup *pane)
{
  UovoViewRequest request = {
      .view = &uovo_view_poincare, .scene = (UovoScene *)scene, .pane = pane};
  g_auto(UovoSectionSetup) setup = {0};
  UovoStart start;
  if (!uovo_start_of_gesture(scene, gesture, &start) ||
      !uovo_section_setup_read(&setup, &request, NULL) || !places_starts(&setup))
    return false;
  if (gesture->kind == UOVO_GESTURE_REMOVE)
    return uovo_start_edit(scene, gesture, start, document, pane);

  g_autofree double *y = g_memdup2(start.y, scene->model->n_states * sizeof(double));
  double place[2];
  uovo_gesture_place(gesture, place);
  const size_t held[2] = {(size_t)setup.held[0], (size_t)setup.held[1]};
  y[held[0]] = place[0];
  y[held[1]] = place[1];
  start = (UovoStart){setup.equation ? scene->model->t0 : setup.section.origin, y};
  if (!uovo_section_lift(&setup.section, scene->model, held, y) ||
      !uovo_start_edit(scene, gesture, start, document, pane))
    return false;
  /* All orbits count in the automatic range, and a new one must not move the picture. */
  uovo_group_set_doubles(pane, "x-range", gesture->x_range, 2);
  uovo_group_set_doubles(pane, "y-range", gesture->y_range, 2);
  return true;
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return uovo_view_require(problem->kind == UOVO_PROBLEM_INITIAL, error,
                           _("A Poincaré section needs an initial value problem."));
}

const UovoView uovo_view_poincare = {
    .name = "poincare",
    .label = N_("Poincaré section"),
    .help = N_("Where the orbit crosses a surface, or where it is once in every period. Click to "
               "start another orbit, at the same energy if there is one."),
    .flags = UOVO_VIEW_IGNORES_RUNS,
    .options = options,
    .fits = fits,
    .build = build,
    .react = react,
};
