/* Errors against the step, with the orders that they show. */
#include "config.h"

#include "analysis/slope.h"
#include "solve/methods.h"
#include "views/curve.h"
#include "views/study.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  PIXELS_FOR_PLOT = 75000,
};

static const UovoChoice shows[] = {
    {"all", N_("All that fit")},
    {"error", N_("Error")},
    {"energy", N_("Energy error")},
    {"nodes", N_("Energy error against k")},
    {0},
};

static const UovoOption options[] = {
    {.key = "show",
     .label = N_("Show"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "all",
     .choices = shows},
    {.key = "measure",
     .label = N_("Error"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "largest",
     .choices = uovo_study_measures},
    {.key = "until", .label = N_("Up to"), .kind = UOVO_OPTION_FORMULA},
    {0},
};

/* A broad pale stroke under the points that were fitted, with the slope beside it. */
static void add_fit(UovoPlot *plot, UovoInk ink, const double *h, const UovoSlope *fit)
{
  const double places[3] = {h[fit->first], h[fit->last], sqrt(h[fit->first] * h[fit->last])};
  UovoLayer *stroke = uovo_plot_add_line(plot, ink, NULL);
  stroke->flags |= UOVO_LAYER_NO_RANGE | UOVO_LAYER_BACKDROP;
  stroke->dash = UOVO_DASH_SOLID;
  stroke->size = 5;
  stroke->opacity = 0.2;
  for (size_t end = 0; end < 2; end++)
    uovo_layer_append(stroke, places[end], exp(fit->intercept) * pow(places[end], fit->slope));

  g_autofree char *power = g_strdup_printf("%.1f", fit->slope);
  UovoLayer *text = uovo_plot_add_text(plot, ink, places[2],
                                       exp(fit->intercept) * pow(places[2], fit->slope), power);
  text->flags |= UOVO_LAYER_NO_RANGE;
  text->size = 1.1;
}

static char *name_of(const UovoSceneRun *run, const UovoSeries *series)
{
  g_autofree char *method = uovo_curve_method_label(run, &series->spec.method, true);
  if (!series->spec.project && run->spec.method.method != &uovo_method_auto)
    return g_steal_pointer(&method);
  /* Translators: %s is a method. */
  return g_strdup_printf(series->spec.project ? _("%s, projected") : _("%s, chosen for you"),
                         method);
}

static bool is_round_off(const UovoSeries *series, const double *errors, double noise)
{
  size_t small = 0;
  for (size_t level = 0; level < series->length; level++) {
    if (errors[level] > 100 * noise)
      return false;
    small += !isnan(errors[level]);
  }
  return small > 0;
}

/* The first plot of a figure has the legend; any other shows its slopes by the curves alone. */
static void add_against_h(UovoFigure *figure, const UovoScene *scene, const UovoStudy *study,
                          bool energy)
{
  g_autofree char *y_label =
      energy ? uovo_study_energy_label(study) : g_strdup(uovo_study_error_label(study));
  UovoPlot *plot = uovo_figure_add_plot(figure, _("Step $h$"), y_label);
  plot->x.log = plot->y.log = true;
  plot->y.least_decades = 3;
  plot->no_legend = figure->plots->len > 1;
  double noise = energy ? study->yardstick->energy_noise : study->yardstick->noise;

  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoSceneRun *run = &scene->runs[i];
    const UovoSeries *series = &study->series[i];
    const double *errors = energy ? series->energy_error : series->error;
    g_autofree char *name = name_of(run, series);
    g_autofree char *label = NULL;
    UovoSlope fit;
    if (uovo_slope_fit(series->length, series->setting, errors, noise, &fit)) {
      add_fit(plot, UOVO_RUN_INK(run->style), series->setting, &fit);
      /* Translators: a method, and the slope of its errors on log-log axes. */
      label = g_strdup_printf(_("%s: slope %.1f"), name, fit.slope);
    } else if (is_round_off(series, errors, noise)) {
      /* Translators: %s is a method. */
      label = g_strdup_printf(_("%s: round-off"), name);
    }
    uovo_study_add_series(plot, run, label ? label : name, series->length, series->setting, errors,
                          noise / 16);
  }
}

static void add_against_k(UovoFigure *figure, const UovoScene *scene, const UovoStudy *study)
{
  g_autofree char *y_label = uovo_study_energy_label(study);
  UovoPlot *plot = uovo_figure_add_plot(figure, _("Nodes $k$"), y_label);
  plot->x.integer = plot->y.log = true;
  for (size_t i = 0; i < scene->n_runs; i++) {
    const UovoSeries *series = &study->over_nodes[i];
    if (series->length == 0)
      continue;
    g_autofree char *h = uovo_label_number(series->spec.h, 2);
    g_autofree char *label =
        g_strdup_printf("HBVM($k$,%d), $h$ = %s", series->spec.method.arguments[1], h);
    uovo_study_add_series(plot, &scene->runs[i], label, series->length, series->setting,
                          series->energy_error, study->yardstick->energy_noise / 16);
  }
}

static UovoFigure *draw(const UovoViewRequest *request, const UovoStudy *study)
{
  const UovoScene *scene = request->scene;
  const char *show = uovo_view_option(request, "show");
  bool all = g_str_equal(show, "all");
  /* A pane that is too small for all the plots shows the first ones. */
  double room = all ? request->width * request->height / PIXELS_FOR_PLOT : HUGE_VAL;
  bool has_hbvm = false;
  for (size_t i = 0; i < scene->n_runs; i++)
    has_hbvm |= scene->runs[i].spec.method.method == &uovo_method_hbvm;

  UovoFigure *figure = uovo_figure_new();
  if (all || g_str_equal(show, "error"))
    add_against_h(figure, scene, study, false);
  if (uovo_study_has_energy(study) && room >= 2 && (all || g_str_equal(show, "energy")))
    add_against_h(figure, scene, study, true);
  if (uovo_study_has_energy(study) && has_hbvm && room >= 3 && (all || g_str_equal(show, "nodes")))
    add_against_k(figure, scene, study);
  if (!uovo_figure_plot(figure, 0))
    uovo_figure_set_message(figure, uovo_study_has_energy(study)
                                        ? _("Add an HBVM to see its energy error against $k$.")
                                        : _("This problem has no energy to watch."));
  return figure;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  return uovo_study_build(request, UOVO_STUDY_ORDER, draw, error);
}

const UovoView uovo_view_order = {
    .name = "order",
    .label = N_("Order of convergence"),
    .help = N_("Each method's error with ever shorter equal steps. The slope is its order."),
    .flags = UOVO_VIEW_IGNORES_RUNS,
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
};
