/* What accuracy costs. */
#include "config.h"

#include "views/study.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>

static const UovoChoice costs[] = {
    {"evaluations", N_("Evaluations")},
    {"time", N_("Time")},
    {0},
};

static const UovoOption options[] = {
    {.key = "cost",
     .label = N_("Cost"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "evaluations",
     .choices = costs},
    {.key = "measure",
     .label = N_("Error"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "largest",
     .choices = uovo_study_measures},
    {.key = "energy",
     .label = N_("Error in the energy"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {.key = "until", .label = N_("Up to"), .kind = UOVO_OPTION_FORMULA},
    {0},
};

static UovoFigure *draw(const UovoViewRequest *request, const UovoStudy *study)
{
  bool timed = g_str_equal(uovo_view_option(request, "cost"), "time");
  bool energy = uovo_view_switch(request, "energy") && uovo_study_has_energy(study);
  g_autofree char *y_label =
      energy ? uovo_study_energy_label(study) : g_strdup(uovo_study_error_label(study));
  UovoFigure *figure = uovo_figure_new();
  UovoPlot *plot =
      uovo_figure_add_plot(figure, timed ? _("Time (seconds)") : _("Evaluations of $f$"), y_label);
  plot->x.log = plot->y.log = true;
  plot->x.least_decades = 1;
  plot->y.least_decades = 3;
  double noise = energy ? study->yardstick->energy_noise : study->yardstick->noise;
  for (size_t i = 0; i < request->scene->n_runs; i++) {
    const UovoSceneRun *run = &request->scene->runs[i];
    const UovoSeries *series = &study->series[i];
    g_autofree char *label = uovo_label_quote(run->label);
    uovo_study_add_series(plot, run, label, series->length,
                          timed ? series->seconds : series->evaluations,
                          energy ? series->energy_error : series->error, noise / 16);
  }
  return figure;
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  return uovo_study_build(request, UOVO_STUDY_COST, draw, error);
}

const UovoView uovo_view_work_precision = {
    .name = "work-precision",
    .label = N_("Work and precision"),
    .help = N_("Each run's error against its cost, as its tolerance or its step shrinks. Lower "
               "and further left is better."),
    .flags = UOVO_VIEW_IGNORES_RUNS,
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
};
