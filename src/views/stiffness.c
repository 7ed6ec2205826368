/* The stiffness ratio over the growing interval, for the problem and for each run. */
#include "config.h"

#include "views/conditioning-scene.h"
#include "views/history.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double RISEN = 3; /* a logarithmic time axis starts just before sigma is this */
static const double DECADES_SHOWN = 1e-6; /* of a perturbation, below its mean */

static const UovoOption options[] = {
    {.key = "runs",
     .label = N_("Each run's own ratio"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {.key = "eigenvalues",
     .label = N_("Textbook ratio of eigenvalues"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "time-axis",
     .label = N_("Time axis"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "auto",
     .choices = uovo_history_time_scales},
    {0},
};

static UovoConditioningPoint point_at(const UovoConditioning *conditioning, size_t i)
{
  return g_array_index(conditioning->growth, UovoConditioningPoint, i);
}

static UovoLayer *add_growth(UovoPlot *plot, const UovoConditioning *conditioning, bool oscillatory,
                             UovoInk ink, const char *label)
{
  UovoLayer *line = uovo_plot_add_line(plot, ink, label);
  for (size_t i = 0; i < conditioning->growth->len; i++) {
    UovoConditioningPoint point = point_at(conditioning, i);
    double value = oscillatory ? point.sigma_oscillatory : point.sigma;
    uovo_layer_append_timed(line, point.t, value >= 1 ? value : (double)NAN, point.t);
  }
  return line;
}

static void lay_out_time(UovoPlot *plot, const UovoViewRequest *request,
                         const UovoConditioning *problem)
{
  const UovoModel *model = request->scene->model;
  size_t i = 1;
  while (i + 1 < problem->growth->len && point_at(problem, i).sigma < RISEN)
    i++;
  double rise = point_at(problem, i).t;
  const char *choice = uovo_view_option(request, "time-axis");
  bool can = model->t0 >= 0 && model->t1 > model->t0;
  plot->x.log = can && (g_str_equal(choice, "log") ||
                        (g_str_equal(choice, "auto") && model->t1 > 200 * rise));
  uovo_axis_set_range(&plot->x, plot->x.log ? fmax(model->t0, rise / 5) : model->t0, model->t1);
}

static void add_eigenvalues(UovoFigure *figure, UovoPlot *plot, const UovoConditioning *problem)
{
  UovoLayer *line = uovo_conditioning_add_samples(plot, problem->eigenvalue_ratio, UOVO_INK(ACCENT),
                                                  _("Ratio of eigenvalues"));
  line->dash = UOVO_DASH_DASH_DOT;
  for (size_t i = 0; i < uovo_layer_length(line); i++)
    if (isfinite(uovo_layer_points(line)[i].y))
      return;
  uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                       _("No eigenvalue has a real part, so they have no ratio."));
}

static void draw_initial(UovoFigure *figure, const UovoViewRequest *request,
                         const UovoConditioningSet *set)
{
  const UovoScene *scene = request->scene;
  UovoPlot *plot = uovo_curve_add_time_plot(figure, scene->model, _("Stiffness ratio $sigma$"));
  plot->y.log = true;
  lay_out_time(plot, request, set->problem);
  uovo_conditioning_add_threshold(plot, scene->model,
                                  scene->model->t1 > scene->model->t0 ? plot->x.range[0]
                                                                      : scene->model->t0);

  bool oscillatory = uovo_conditioning_verdict(set->problem) == UOVO_VERDICT_OSCILLATORY;
  bool eigenvalues = uovo_view_switch(request, "eigenvalues");
  UovoLayer *own = add_growth(plot, set->problem, false, UOVO_INK(FOREGROUND), _("The problem"));
  own->size = 1.5;
  if (oscillatory)
    add_growth(plot, set->problem, true, UOVO_INK(FOREGROUND), _("Oscillatory variant"))->dash =
        UOVO_DASH_DOTTED;
  /* The notes name the runs, so the legend need not. */
  for (size_t i = 0; i < scene->n_runs; i++) {
    g_autofree char *name = uovo_label_quote(scene->runs[i].label);
    if (set->runs[i])
      add_growth(plot, set->runs[i], false, UOVO_RUN_INK(scene->runs[i].style), name)->flags |=
          UOVO_LAYER_NO_LEGEND;
  }
  uovo_conditioning_note(figure, scene, set);
  if (eigenvalues)
    add_eigenvalues(figure, plot, set->problem);
}

/* The interval of a boundary value problem cannot grow. The curves behind the ratios show where a
 * run misses a layer. */
static void draw_boundary(UovoFigure *figure, const UovoScene *scene,
                          const UovoConditioningSet *set)
{
  const UovoConditioning *problem = set->problem;
  UovoPlot *plot = uovo_conditioning_add_plot(figure, scene->model, scene->model->t0,
                                              scene->model->t1, _("Perturbation $|z|$"));
  plot->y.log = true;
  g_autofree char *kappa1 = uovo_conditioning_format(problem->kappa1);
  g_autofree char *gamma1 = uovo_conditioning_format(problem->gamma);
  g_autofree char *kappa2 = uovo_conditioning_format(problem->kappa2);
  g_autofree char *label =
      g_strdup_printf(_("The problem: κ₁ = %s, γ₁ = %s, κ₂ = %s"), kappa1, gamma1, kappa2);
  uovo_conditioning_add_samples(plot, problem->worst, UOVO_INK(FOREGROUND), label)->size = 1.5;
  uovo_conditioning_add_perturbations(plot, scene, set);

  double low = problem->worst_gamma;
  for (size_t i = 0; i < problem->worst->len; i++)
    low = fmin(low, g_array_index(problem->worst, UovoSample, i).value);
  double high = problem->worst_kappa;
  for (size_t i = 0; i < scene->n_runs; i++)
    if (set->runs[i])
      high = fmax(high, fmin(set->runs[i]->worst_kappa, 1e3 * problem->worst_kappa));
  uovo_axis_set_range(&plot->y, fmax(low, DECADES_SHOWN * problem->worst_gamma) / 3, 3 * high);
  uovo_conditioning_note(figure, scene, set);
}

static UovoFigure *draw(const UovoViewRequest *request, const UovoConditioningSet *set)
{
  UovoFigure *figure = uovo_conditioning_excuse(set);
  if (figure)
    return figure;
  figure = uovo_figure_new();
  if (request->scene->model->y0)
    draw_initial(figure, request, set);
  else
    draw_boundary(figure, request->scene, set);
  return figure;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  UovoConditioningDrawing drawing = {draw, uovo_view_switch(request, "runs"),
                                     uovo_view_switch(request, "eigenvalues")};
  return uovo_conditioning_build(request, &drawing, error);
}

const UovoView uovo_view_stiffness = {
    .name = "stiffness",
    .label = N_("Stiffness ratio"),
    .help = N_("How stiff the problem is up to each time, and whether each run represents it well"),
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
};
