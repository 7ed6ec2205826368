/* The worst perturbation inside the rectangle of its greatest size: the ratio of the two areas is
 * the stiffness ratio. */
#include "config.h"

#include "views/conditioning-scene.h"
#include "views/curve.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double SIDE_MARGIN = 0.025; /* so that a layer at an end stands clear of the frame */
static const double HEADROOM = 1.15;

static const UovoOption options[] = {
    {.key = "runs",
     .label = N_("Each run's own perturbation"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {0},
};

static void add_areas(UovoPlot *plot, const UovoModel *model, const UovoConditioning *problem)
{
  g_autofree char *kappa = uovo_conditioning_format(problem->worst_kappa);
  g_autofree char *gamma = uovo_conditioning_format(problem->worst_gamma);
  g_autofree char *height = g_strdup_printf(_("Greatest size, $kappa$ = %s"), kappa);
  g_autofree char *mean = g_strdup_printf(_("Mean size, $gamma$ = %s"), gamma);

  UovoLayer *rectangle = uovo_plot_add_fill(plot, UOVO_INK(MUTED), height);
  uovo_layer_append_box(rectangle, model->t0, 0, problem->t_end, problem->worst_kappa);
  rectangle->flags |= UOVO_LAYER_OUTLINED | UOVO_LAYER_BACKDROP;
  rectangle->opacity = 0.1;
  rectangle->size = 0.6;

  UovoLayer *area = uovo_plot_add_fill(plot, UOVO_INK(ACCENT), mean);
  area->opacity = 0.4;
  uovo_layer_append(area, model->t0, 0);
  for (size_t i = 0; i < problem->worst->len; i++) {
    UovoSample sample = g_array_index(problem->worst, UovoSample, i);
    uovo_layer_append(area, sample.t, sample.value);
  }
  uovo_layer_append(area, problem->t_end, 0);

  UovoLayer *level = uovo_plot_add_line(plot, UOVO_INK(ACCENT), NULL);
  level->dash = UOVO_DASH_DASHED;
  level->size = 0.7;
  uovo_layer_append(level, model->t0, problem->worst_gamma);
  uovo_layer_append(level, problem->t_end, problem->worst_gamma);
}

static UovoFigure *draw(const UovoViewRequest *request, const UovoConditioningSet *set)
{
  UovoFigure *figure = uovo_conditioning_excuse(set);
  if (figure)
    return figure;
  const UovoScene *scene = request->scene;
  const UovoModel *model = scene->model;
  figure = uovo_figure_new();
  UovoPlot *plot = uovo_curve_add_time_plot(figure, model, _("Worst perturbation $|z|$"));
  double margin = SIDE_MARGIN * (model->t1 - model->t0);
  uovo_axis_set_range(&plot->x, model->t0 - margin, model->t1 + margin);
  double top = set->problem->worst_kappa;
  uovo_axis_set_range(&plot->y, -0.04 * top, HEADROOM * top);

  add_areas(plot, model, set->problem);
  UovoLayer *curve = uovo_conditioning_add_samples(plot, set->problem->worst, UOVO_INK(FOREGROUND),
                                                   _("The problem"));
  curve->flags |= UOVO_LAYER_NO_LEGEND;
  curve->size = 1.5;
  uovo_conditioning_add_perturbations(plot, scene, set);
  uovo_conditioning_note(figure, scene, set);
  return figure;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  UovoConditioningDrawing drawing = {draw, uovo_view_switch(request, "runs"), false};
  return uovo_conditioning_build(request, &drawing, error);
}

const UovoView uovo_view_conditioning = {
    .name = "conditioning",
    .label = N_("Conditioning"),
    .help = N_("The worst perturbation: the rectangle over the shaded area is the stiffness ratio"),
    .options = options,
    .fits = uovo_conditioning_fits,
    .build = build,
};
