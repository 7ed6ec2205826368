/* The phase portrait: one quantity against another, with orbits to play with. */
#include "config.h"

#include "views/overlays.h"
#include "views/portrait-3d.h"
#include "views/starts.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

static const UovoChoice wraps[] = {
    {"none", N_("Neither")}, {"x", N_("Across")}, {"y", N_("Up")}, {"both", N_("Both")}, {0},
};

static const UovoOption options[] = {
    {.key = "x", .label = N_("Across"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "y", .label = N_("Up"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "z", .label = N_("Third axis"), .kind = UOVO_OPTION_QUANTITY},
    {.key = "equal", .label = N_("Equal scales"), .kind = UOVO_OPTION_SWITCH, .fallback = "false"},
    {.key = "wrap",
     .label = N_("Wrap angles"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "none",
     .choices = wraps},
    {.key = "marks",
     .label = N_("Mark the steps"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "orbits",
     .label = N_("Further orbits"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {.key = "field",
     .label = N_("Direction field"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {.key = "nullclines",
     .label = N_("Nullclines"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "levels",
     .label = N_("Level curves of H"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "equilibria",
     .label = N_("Equilibria"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {.key = "separatrices",
     .label = N_("Separatrices"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "turn", .kind = UOVO_OPTION_FORMULA},
    {.key = "tilt", .kind = UOVO_OPTION_FORMULA},
    {0},
};

/* The formulas on the axes. The third is NULL for a flat portrait, and the second for the
 * derivative of a scalar equation's state. */
static void choose_axes(const UovoViewRequest *request, const char *axes[3])
{
  const UovoProblem *problem = request->scene->model->problem;
  const char *usual[3] = {problem->states[0], problem->states[1], NULL};
  if (problem->n_pairs > 0) {
    usual[0] = problem->states[problem->coordinates[0]];
    usual[1] =
        problem->states[problem->n_pairs > 1 ? problem->coordinates[1] : problem->momenta[0]];
  }
  const char *x = uovo_view_option(request, "x");
  const char *y = uovo_view_option(request, "y");
  const char *z = uovo_view_option(request, "z");
  if (problem->n_states == 3 && !x && !y)
    usual[2] = problem->states[2];
  /* An axis left to the view never repeats the one that was chosen. */
  axes[0] = x ? x : usual[usual[1] && g_strcmp0(y, usual[0]) == 0];
  axes[1] = y ? y : usual[usual[1] ? g_strcmp0(x, usual[1]) != 0 : g_str_equal(axes[0], usual[0])];
  axes[2] = z ? z : usual[2];
  if (axes[2] && !axes[1])
    axes[1] = problem->variable;
}

static void portrait_init(UovoPortrait *portrait, const UovoViewRequest *request,
                          const char *const axes[3])
{
  const char *wrap = uovo_view_option(request, "wrap");
  bool both = g_strcmp0(wrap, "both") == 0;
  uovo_portrait_init(portrait, request->scene->model, axes[0], axes[1],
                     both || g_strcmp0(wrap, "x") == 0, both || g_strcmp0(wrap, "y") == 0);
}

static UovoFigure *new_figure(const UovoViewRequest *request, const UovoPortrait *portrait)
{
  const char *const *formulas = portrait->curve.formulas;
  g_autofree char *y = g_strconcat(formulas[1], portrait->rate ? "'" : "", NULL);
  g_autofree char *x_label = uovo_label_formula(formulas[0]);
  g_autofree char *y_label = uovo_label_formula(y);
  UovoFigure *figure = uovo_figure_new();
  UovoPlot *plot = uovo_figure_add_plot(figure, x_label, y_label);
  plot->equal_scales = uovo_view_switch(request, "equal");
  plot->x.time = portrait->axes[0] == UOVO_AXIS_TIME;
  plot->x.roomy = plot->y.roomy = plot->y.with_zero = portrait->axes[1] == UOVO_AXIS_RATE;
  UovoAxis *axes[2] = {&plot->x, &plot->y};
  for (size_t axis = 0; axis < 2; axis++)
    if (portrait->curve.wraps[axis] > 0)
      uovo_axis_set_range(axes[axis], -1.02 * G_PI, 1.02 * G_PI);
  return figure;
}

static bool add_overlays(const UovoCanvas *canvas, const UovoPortrait *portrait, GError **error)
{
  const UovoViewRequest *request = canvas->request;
  const UovoProblem *problem = request->scene->model->problem;
  bool equilibria = uovo_view_switch(request, "equilibria");
  bool separatrices = uovo_view_switch(request, "separatrices");
  if (portrait->rate && problem->autonomous)
    uovo_overlay_phase_line(canvas, portrait, equilibria);
  if (!uovo_portrait_has_field(portrait, problem))
    return true;

  size_t first = canvas->plot->layers->len;
  if (uovo_view_switch(request, "field"))
    uovo_overlay_field(canvas, portrait);
  if (uovo_view_switch(request, "levels"))
    uovo_overlay_levels(canvas, portrait);
  if (uovo_view_switch(request, "nullclines"))
    uovo_overlay_nullclines(canvas, portrait);
  uovo_canvas_send_back(canvas, first);
  return problem->n_states != 2 || !(equilibria || separatrices) ||
         uovo_overlay_equilibria(canvas, portrait, equilibria, separatrices, error);
}

static void note_missing_overlays(const UovoViewRequest *request, UovoFigure *figure,
                                  const UovoPortrait *portrait)
{
  const UovoProblem *problem = request->scene->model->problem;
  bool levels = uovo_view_switch(request, "levels");
  bool wanted = levels || uovo_view_switch(request, "nullclines") ||
                uovo_view_switch(request, "separatrices");
  if (wanted && !uovo_portrait_has_field(portrait, problem))
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                         _("Nullclines, level curves and separatrices need an autonomous problem "
                           "with two states, both on the axes."));
  else if (levels && problem->n_invariants == 0)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                         _("Level curves need a line such as “H = …” in the problem."));
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  const char *axes[3];
  choose_axes(request, axes);
  if (axes[2])
    return uovo_portrait_3d_build(request, axes, error);

  g_auto(UovoPortrait) portrait = {0};
  portrait_init(&portrait, request, axes);
  portrait.curve.marks = uovo_view_switch(request, "marks");
  g_autoptr(UovoFigure) figure = new_figure(request, &portrait);
  note_missing_overlays(request, figure, &portrait);
  UovoCanvas canvas;
  if (!uovo_canvas_begin(&canvas, request, figure, &portrait.curve, error))
    return NULL;

  bool orbits = uovo_view_switch(request, "orbits");
  size_t first = canvas.plot->layers->len;
  if (orbits && !uovo_canvas_add_orbits(&canvas, &portrait.curve, 1, true, error))
    return NULL;
  uovo_canvas_send_back(&canvas, first);
  if (!add_overlays(&canvas, &portrait, error))
    return NULL;
  size_t starts = uovo_start_count(scene);
  uovo_portrait_add_handles(&portrait, &canvas, orbits ? starts : MIN(starts, 1));
  return g_steal_pointer(&figure);
}

static bool react(const UovoScene *scene, const UovoGesture *gesture, UovoDocument *document,
                  UovoGroup *pane)
{
  UovoViewRequest request = {.view = &uovo_view_phase, .scene = (UovoScene *)scene, .pane = pane};
  const char *axes[3];
  choose_axes(&request, axes);
  if (axes[2]) {
    if (gesture->kind == UOVO_GESTURE_TURN)
      uovo_portrait_3d_turn(pane, gesture->x, gesture->y);
    return gesture->kind == UOVO_GESTURE_TURN;
  }
  if (gesture->kind == UOVO_GESTURE_CLICK && !uovo_view_switch(&request, "orbits"))
    return false;
  g_auto(UovoPortrait) portrait = {0};
  portrait_init(&portrait, &request, axes);
  return uovo_portrait_react(&portrait, scene, gesture, document, pane);
}

const UovoView uovo_view_phase = {
    .name = "phase",
    .label = N_("Phase portrait"),
    .help = N_("One quantity against another. Click to start an orbit, drag a start to move it, "
               "and right-click it to remove it."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
    .react = react,
};
