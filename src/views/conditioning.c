/* The worst perturbation inside the rectangle of its greatest size: the ratio of the two areas is
 * the stiffness ratio. */
#include "config.h"

#include "views/conditioning-scene.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  FEWEST_PEAK_SAMPLES = 8
};

static const double HEADROOM = 1.15;
static const double PEAK_FOOT = 0.01; /* the share of its height at which a peak ends */
static const double NARROW = 0.1; /* a peak within this share of the interval is also magnified */

static const UovoOption options[] = {
    {.key = "runs",
     .label = N_("What each run makes of it"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {0},
};

static void add_areas(UovoPlot *plot, const UovoModel *model, const UovoConditioning *problem)
{
  g_autofree char *kappa = uovo_conditioning_format(problem->worst_kappa);
  g_autofree char *gamma = uovo_conditioning_format(problem->worst_gamma);
  g_autofree char *height = g_strdup_printf(_("Height $kappa$ = %s"), kappa);
  g_autofree char *mean = g_strdup_printf(_("Mean $gamma$ = %s"), gamma);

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

/* Where the highest peak of the perturbation begins and ends, with some room on either side. False
 * when thinning has left too little of it to draw. */
static bool find_peak(const UovoConditioning *problem, double range[2])
{
  const UovoSample *samples = &g_array_index(problem->worst, UovoSample, 0);
  size_t last = problem->worst->len - 1;
  size_t from = 0;
  for (size_t i = 1; i <= last; i++)
    from = samples[i].value > samples[from].value ? i : from;
  size_t to = from;
  double foot = PEAK_FOOT * problem->worst_kappa;
  while (from > 0 && samples[from].value > foot)
    from--;
  while (to < last && samples[to].value > foot)
    to++;
  double room = (samples[to].t - samples[from].t) / 4;
  range[0] = samples[from].t - (from > 0 ? room : 0);
  range[1] = samples[to].t + (to < last ? room : 0);
  return to - from >= FEWEST_PEAK_SAMPLES;
}

/* Whether the curve was thinned so far that the area under it is no longer gamma's. */
static bool is_envelope(const UovoConditioning *problem)
{
  const UovoSample *samples = &g_array_index(problem->worst, UovoSample, 0);
  double area = 0;
  for (size_t i = 1; i < problem->worst->len; i++)
    area += (samples[i].t - samples[i - 1].t) * (samples[i].value + samples[i - 1].value) / 2;
  return area / (problem->t_end - samples[0].t) > 1.3 * problem->worst_gamma;
}

static UovoPlot *add_plot(UovoFigure *figure, const UovoScene *scene,
                          const UovoConditioningSet *set, const double range[2],
                          const char *y_label)
{
  UovoPlot *plot = uovo_conditioning_add_plot(figure, scene->model, range[0], range[1], y_label);
  double top = set->problem->worst_kappa;
  uovo_axis_set_range(&plot->y, -0.04 * top, HEADROOM * top);

  add_areas(plot, scene->model, set->problem);
  uovo_conditioning_add_samples(plot, set->problem->worst, UOVO_INK(FOREGROUND), _("The problem"))
      ->size = 1.5;
  uovo_conditioning_add_perturbations(plot, scene, set);
  return plot;
}

static UovoFigure *draw(const UovoViewRequest *request, const UovoConditioningSet *set)
{
  UovoFigure *figure = uovo_conditioning_excuse(set);
  if (figure)
    return figure;
  const UovoScene *scene = request->scene;
  const double whole[2] = {scene->model->t0, scene->model->t1};
  figure = uovo_figure_new();
  figure->arrangement = UOVO_ARRANGE_SIDE_BY_SIDE;
  add_plot(figure, scene, set, whole, _("Perturbation $|z|$"));

  double peak[2];
  if (find_peak(set->problem, peak) && (peak[1] - peak[0]) / (whole[1] - whole[0]) < NARROW)
    add_plot(figure, scene, set, peak, _("The peak, magnified"))->no_legend = true;
  uovo_conditioning_note(figure, scene, set);
  if (uovo_conditioning_verdict(set->problem) == UOVO_VERDICT_ILL_CONDITIONED &&
      set->problem->gamma > 2 * set->problem->worst_gamma)
    uovo_figure_add_note(
        figure, UOVO_INK(MUTED), "%s",
        _("The perturbation drawn is the one that gives $sigma$. Others grow far larger."));
  if (is_envelope(set->problem))
    uovo_figure_add_note(
        figure, UOVO_INK(MUTED), "%s",
        _("The peaks are too thin to draw, so the shading overstates their area."));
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
    .fits = uovo_view_fits_differential,
    .build = build,
};
