/* A run's mesh; and for one that solved the whole interval, the passes that led to it. */
#include "config.h"

#include "solve/mesh-history.h"
#include "solve/whole/mesh.h"
#include "views/conditioning-scene.h"
#include "views/curve.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  MOST_PASSES = 999,
  MOST_TICKS = 1500,    /* in the row of one pass */
  MOST_STAIRS = 4000,   /* past these, intervals are drawn in groups */
  ROOM_FOR_THREE = 380, /* the height, in pixels, from which the solution is drawn too */
};

static const UovoOption options[] = {
    {.key = "run", .label = N_("Run"), .kind = UOVO_OPTION_RUN},
    {.key = "pass",
     .label = N_("Pass (0 is the last)"),
     .kind = UOVO_OPTION_INTEGER,
     .fallback = "0",
     .min = 0,
     .max = MOST_PASSES},
    {.key = "log",
     .label = N_("Logarithmic axis, if the interval is positive"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {0},
};

/* The mesh point after the start, on the run's last mesh. */
static double first_point(const UovoRun *run)
{
  if (uovo_trajectory_length(run->trajectory) > 1)
    return uovo_trajectory_t(run->trajectory, 1);
  return uovo_mesh_points(
      uovo_mesh_history_pass(run->meshes, uovo_mesh_history_length(run->meshes) - 1)->mesh)[1];
}

static UovoPlot *add_plot(UovoFigure *figure, const UovoViewRequest *request,
                          const UovoSceneRun *run, const char *y_label)
{
  const UovoModel *model = run->run->model;
  UovoPlot *plot = uovo_conditioning_add_plot(figure, model, model->t0, model->t1, y_label);
  plot->shares_x = figure->plots->len > 1;
  plot->x.log = uovo_view_switch(request, "log") && model->t0 >= 0 && model->t1 > model->t0;
  if (plot->x.log)
    uovo_axis_set_range(&plot->x, fmax(model->t0, first_point(run->run) / 2), model->t1);
  return plot;
}

static void add_stair(UovoLayer *line, const UovoPiece *piece, size_t i)
{
  uovo_layer_append(line, piece->t[i] - piece->h[i], 1 / fabs(piece->h[i]));
  uovo_layer_append(line, piece->t[i], 1 / fabs(piece->h[i]));
}

/* Of each group of intervals, the shortest and the longest are drawn. */
static void add_density(UovoLayer *line, const UovoTrajectory *curve)
{
  size_t group = uovo_trajectory_length(curve) / MOST_STAIRS + 1;
  for (size_t k = 0; k < uovo_trajectory_n_pieces(curve); k++) {
    UovoPiece piece = uovo_trajectory_piece(curve, k);
    for (size_t first = k == 0; first < piece.length; first += group) {
      size_t shortest = first;
      size_t longest = first;
      for (size_t i = first; i < MIN(first + group, piece.length); i++) {
        shortest = fabs(piece.h[i]) < fabs(piece.h[shortest]) ? i : shortest;
        longest = fabs(piece.h[i]) > fabs(piece.h[longest]) ? i : longest;
      }
      add_stair(line, &piece, MIN(shortest, longest));
      if (shortest != longest)
        add_stair(line, &piece, MAX(shortest, longest));
    }
  }
}

static UovoPlot *add_density_plot(UovoFigure *figure, const UovoViewRequest *request,
                                  const UovoSceneRun *run, const UovoTrajectory *curve)
{
  UovoPlot *plot = add_plot(figure, request, run, _("Density $1/h$"));
  plot->y.log = true;
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_RUN_INK(run->style), _("This mesh"));
  line->dash = UOVO_DASH_SOLID;
  add_density(line, curve);

  /* Equal steps differ by round-off, which must not fill the axis. */
  double low = HUGE_VAL;
  double high = 0;
  for (size_t i = 0; i < uovo_layer_length(line); i++) {
    low = fmin(low, uovo_layer_points(line)[i].y);
    high = fmax(high, uovo_layer_points(line)[i].y);
  }
  UovoLayer *room = uovo_plot_add_line(plot, UOVO_INK(FAINT), NULL);
  room->flags |= UOVO_LAYER_BACKDROP;
  uovo_layer_append(room, run->run->model->t1, low / 2);
  uovo_layer_break(room);
  uovo_layer_append(room, run->run->model->t1, high * 2);
  return plot;
}

static bool add_solution_plot(UovoFigure *figure, const UovoViewRequest *request,
                              const UovoSceneRun *run, const UovoTrajectory *trajectory,
                              GError **error)
{
  const UovoModel *model = run->run->model;
  g_autofree char *label = uovo_label_formula(model->problem->states[0]);
  UovoPlot *plot = add_plot(figure, request, run, label);
  plot->no_legend = true;
  UovoCurve curve = {.formulas = {model->problem->variable, model->problem->states[0]},
                     .marks = true};
  g_autofree char *name = uovo_label_quote(run->label);
  UovoLayer *line = uovo_curve_add(plot, request, &curve, model, trajectory,
                                   UOVO_RUN_INK(run->style), name, error);
  if (line)
    line->dash = UOVO_DASH_SOLID;
  return line != NULL;
}

static void add_ladder(UovoFigure *figure, const UovoViewRequest *request, const UovoSceneRun *run,
                       size_t chosen)
{
  const UovoMeshHistory *history = run->run->meshes;
  size_t length = uovo_mesh_history_length(history);
  UovoPlot *plot = add_plot(figure, request, run, _("Pass"));
  plot->y.integer = true;
  uovo_axis_set_range(&plot->y, 0.4, (double)length + 0.6);
  UovoLayer *others = uovo_plot_add_markers(plot, UOVO_INK(MUTED), UOVO_MARKER_TICK, NULL);
  UovoLayer *own = uovo_plot_add_markers(plot, UOVO_RUN_INK(run->style), UOVO_MARKER_TICK, NULL);
  others->size = CLAMP(6 / (double)length, 0.3, 1);
  own->size = CLAMP(9 / (double)length, 0.6, 1.3);
  for (size_t k = 0; k < length; k++) {
    const GArray *mesh = uovo_mesh_history_pass(history, k)->mesh;
    for (size_t i = 0; i < mesh->len; i += mesh->len / MOST_TICKS + 1)
      uovo_layer_append(k == chosen ? own : others, uovo_mesh_points(mesh)[i], (double)k + 1);
  }
}

static void add_monitor(UovoPlot *plot, const UovoMeshPass *pass)
{
  const char *label = pass->monitor == UOVO_MONITOR_ERROR  ? _("Monitor: error")
                      : pass->monitor == UOVO_MONITOR_BOTH ? _("Monitor: error and conditioning")
                                                           : _("Monitor: conditioning");
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_INK(FOREGROUND), label);
  line->dash = UOVO_DASH_DASHED;
  line->size = 0.8;
  for (size_t i = 0; i < pass->mesh->len; i += pass->mesh->len / MOST_STAIRS + 1)
    uovo_layer_append(line, uovo_mesh_points(pass->mesh)[i], 1 / pass->steps[i]);
}

static void append_figure(GString *text, const char *name, double value)
{
  if (isnan(value))
    return;
  g_autofree char *number = uovo_conditioning_format(value);
  g_string_append_printf(text, ", %s\u00a0%s", name, number);
}

static void note_pass(UovoFigure *figure, const UovoSceneRun *run, size_t chosen)
{
  const UovoMeshPass *pass = uovo_mesh_history_pass(run->run->meshes, chosen);
  g_autofree char *name = uovo_label_quote(run->label);
  g_autoptr(GString) text = g_string_new(NULL);
  /* Translators: a run, two numbers of passes, and a number of mesh points, which is above 5. */
  g_string_printf(text, _("%s, pass %zu of %zu: %u points"), name, chosen + 1,
                  uovo_mesh_history_length(run->run->meshes), pass->mesh->len);
  append_figure(text, "κ\u00a0=", pass->kappa);
  append_figure(text, "γ\u00a0=", pass->gamma);
  append_figure(text, _("relative error"), pass->error);
  uovo_figure_add_note(figure, UOVO_RUN_INK(run->style), "%s.", text->str);
  if (!pass->curve)
    uovo_figure_add_note(figure, UOVO_INK(BAD), "%s", _("No solution was found on this mesh."));
  g_autofree char *weakening = uovo_conditioning_format(1 / pass->strength);
  if (pass->strength < 1)
    uovo_figure_add_note(figure, UOVO_INK(MUTED),
                         _("Continuation: the equations are weakened by a factor of %s."),
                         weakening);
}

static bool draw_passes(UovoFigure *figure, const UovoViewRequest *request, const UovoSceneRun *run,
                        GError **error)
{
  size_t length = uovo_mesh_history_length(run->run->meshes);
  size_t asked = (size_t)uovo_view_integer(request, "pass");
  size_t chosen = (asked == 0 ? length : MIN(asked, length)) - 1;
  const UovoMeshPass *pass = uovo_mesh_history_pass(run->run->meshes, chosen);
  add_ladder(figure, request, run, chosen);
  note_pass(figure, run, chosen);
  if (!pass->curve)
    return true;
  if (request->height >= ROOM_FOR_THREE &&
      !add_solution_plot(figure, request, run, pass->curve, error))
    return false;
  add_monitor(add_density_plot(figure, request, run, pass->curve), pass);
  return true;
}

static bool draw_single(UovoFigure *figure, const UovoViewRequest *request, const UovoSceneRun *run,
                        GError **error)
{
  if (!add_solution_plot(figure, request, run, run->run->trajectory, error))
    return false;
  add_density_plot(figure, request, run, run->run->trajectory)->no_legend = true;
  g_autofree char *name = uovo_label_quote(run->label);
  size_t points = run->run->statistics.steps + 1;
  uovo_figure_add_note(figure, UOVO_RUN_INK(run->style),
                       ngettext("%s: %zu point.", "%s: %zu points.", points), name, points);
  return true;
}

static bool has_passes(const UovoSceneRun *run)
{
  return run && run->run && run->run->meshes && uovo_mesh_history_length(run->run->meshes) > 0;
}

/* The run that the pane names; or else the first with passes, or the first. */
static const UovoSceneRun *choose_run(const UovoScene *scene, const UovoGroup *pane)
{
  for (size_t i = 0; i < scene->n_runs; i++)
    if (g_strcmp0(scene->runs[i].name, uovo_group_get(pane, "run")) == 0)
      return &scene->runs[i];
  for (size_t i = 0; i < scene->n_runs; i++)
    if (has_passes(&scene->runs[i]))
      return &scene->runs[i];
  return scene->n_runs > 0 ? &scene->runs[0] : NULL;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoSceneRun *run = choose_run(request->scene, request->pane);
  if (!run)
    return uovo_figure_new_message(_("Add a method to see its mesh."));
  if (!run->run)
    return uovo_figure_new_message(_("Solving…"));
  g_autofree char *failure = uovo_label_quote(run->run->message ? run->run->message : "");
  if (!has_passes(run) && uovo_trajectory_length(run->run->trajectory) < 2)
    return uovo_figure_new_message(*failure ? failure : _("The run has no mesh."));

  g_autoptr(UovoFigure) figure = uovo_figure_new();
  figure->arrangement = UOVO_ARRANGE_STACKED;
  if (!(has_passes(run) ? draw_passes : draw_single)(figure, request, run, error))
    return NULL;
  if (*failure)
    uovo_figure_add_note(figure, UOVO_INK(BAD), "%s", failure);
  return g_steal_pointer(&figure);
}

static bool react(const UovoScene *scene, const UovoGesture *gesture,
                  G_GNUC_UNUSED UovoDocument *document, UovoGroup *pane)
{
  const UovoSceneRun *run = choose_run(scene, pane);
  if (gesture->kind != UOVO_GESTURE_CLICK || !has_passes(run))
    return false;
  double length = (double)MIN(uovo_mesh_history_length(run->run->meshes), MOST_PASSES);
  double pass = CLAMP(round(gesture->y), 1, length);
  /* The last pass stays the last when their number changes. */
  g_autofree char *value = g_strdup_printf("%d", pass < length ? (int)pass : 0);
  uovo_group_set(pane, "pass", value);
  return true;
}

const UovoView uovo_view_mesh = {
    .name = "mesh",
    .label = N_("Mesh"),
    .help = N_("Where a run puts its points; click a row to see that pass of mesh selection"),
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
    .react = react,
};
