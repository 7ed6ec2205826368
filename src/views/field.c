/* The slope field of a scalar equation, with solutions to play with. */
#include "config.h"

#include "views/overlays.h"
#include "views/starts.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const UovoOption options[] = {
    {.key = "nullclines",
     .label = N_("Curves of zero slope"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "marks",
     .label = N_("Mark the steps"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {0},
};

static void portrait_init(UovoPortrait *portrait, const UovoModel *model)
{
  uovo_portrait_init(portrait, model, model->problem->variable, model->problem->states[0], false,
                     false);
}

/* In lengths of the interval, how far the orbits must go to cross the picture. A power of two, so
 * that most pans find them solved. */
static double reach_across(const UovoCanvas *canvas)
{
  const UovoScene *scene = canvas->request->scene;
  double span = fabs(scene->model->t1 - scene->model->t0);
  double farthest = span;
  for (size_t index = 1; index < uovo_start_count(scene); index++) {
    double t = uovo_start_at(scene, index).t;
    farthest = fmax(farthest, fmax(t - canvas->x_range[0], canvas->x_range[1] - t));
  }
  return exp2(ceil(log2(farthest / span)));
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  const UovoScene *scene = request->scene;
  g_auto(UovoPortrait) portrait = {0};
  portrait_init(&portrait, scene->model);
  portrait.curve.marks = uovo_view_switch(request, "marks");
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  g_autofree char *label = uovo_label_formula(scene->model->problem->states[0]);
  uovo_curve_add_time_plot(figure, scene->model, label)->y.roomy = true;

  UovoCanvas canvas;
  if (!uovo_canvas_begin(&canvas, request, figure, &portrait.curve, error))
    return NULL;
  size_t first = canvas.plot->layers->len;
  uovo_overlay_field(&canvas, &portrait);
  if (uovo_view_switch(request, "nullclines"))
    uovo_overlay_nullclines(&canvas, &portrait);
  if (!uovo_canvas_add_orbits(&canvas, &portrait.curve, reach_across(&canvas), true, error))
    return NULL;
  uovo_canvas_send_back(&canvas, first);
  uovo_portrait_add_handles(&portrait, &canvas, uovo_start_count(scene));
  return g_steal_pointer(&figure);
}

static bool react(const UovoScene *scene, const UovoGesture *gesture, UovoDocument *document,
                  UovoGroup *pane)
{
  g_auto(UovoPortrait) portrait = {0};
  portrait_init(&portrait, scene->model);
  return uovo_portrait_react(&portrait, scene, gesture, document, pane);
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return uovo_view_require(
      problem->kind != UOVO_PROBLEM_RECURRENCE && problem->n_states == 1, error,
      _("A slope field needs one equation of the first order. For two, the phase "
        "portrait shows the direction field."));
}

const UovoView uovo_view_field = {
    .name = "field",
    .label = N_("Slope field"),
    .help = N_("The slope that the equation gives to each point. Click to start a solution there."),
    .flags = UOVO_VIEW_STREAMS,
    .options = options,
    .fits = fits,
    .build = build,
    .react = react,
};
