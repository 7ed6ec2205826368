/* The stiffness ratio against a parameter, over the range of its slider. */
#include "config.h"

#include "analysis/parallel.h"
#include "views/conditioning-scene.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
  LEVELS = 5,
  N_VALUES = (1 << LEVELS) + 1,
  PARTIAL_MICROSECONDS = 100000,
};

static const double EFFORT = 0.1;    /* of each value */
static const double WIDE_RANGE = 50; /* from this ratio of its ends, a range is logarithmic */

static const UovoOption options[] = {
    {.key = "parameter", .label = N_("Parameter"), .kind = UOVO_OPTION_PARAMETER},
    {.key = "parts", .label = N_("Also κ and γ"), .kind = UOVO_OPTION_SWITCH, .fallback = "false"},
    {0},
};

typedef struct {
  double sigma;
  double kappa;
  double gamma;
  bool complete;
} Figures;

typedef struct {
  UovoMemoItem item;
  Figures figures[N_VALUES];
  bool known[N_VALUES];
} Results;

typedef struct {
  UovoWork work;
  const UovoViewRequest *request;
  size_t parameter;
  double range[2];
  Results *results;
  gint64 next_partial;
} Sweep;

static bool is_logarithmic(const Sweep *sweep)
{
  return sweep->range[0] > 0 && sweep->range[1] >= WIDE_RANGE * sweep->range[0];
}

static double value_at(const Sweep *sweep, size_t place)
{
  double share = (double)place / (N_VALUES - 1);
  return is_logarithmic(sweep) ? sweep->range[0] * pow(sweep->range[1] / sweep->range[0], share)
                               : sweep->range[0] + share * (sweep->range[1] - sweep->range[0]);
}

/* The middle, the quarters, the eighths and so on, so that the curve's shape shows early. */
static size_t place_of(size_t piece)
{
  if (piece == 0)
    return N_VALUES - 1;
  size_t place = 0;
  for (size_t bit = 0; bit < LEVELS; bit++)
    place = place << 1 | ((piece - 1) >> bit & 1);
  return place;
}

static void perform(UovoWork *work, size_t piece)
{
  const Sweep *sweep = (const Sweep *)work;
  const UovoModel *present = sweep->request->scene->model;
  size_t place = place_of(piece);
  g_autofree double *values =
      g_memdup2(present->parameters, present->problem->n_parameters * sizeof(double));
  values[sweep->parameter] = value_at(sweep, place);
  g_autoptr(UovoModel) model = uovo_model_new(present->problem, values, NULL);
  UovoConditioningOptions limits = {.cancellable = sweep->request->cancellable, .effort = EFFORT};
  g_autoptr(UovoConditioning) found = model ? uovo_conditioning_continuous(model, &limits) : NULL;
  sweep->results->figures[place] =
      found ? (Figures){found->sigma, found->kappa, found->gamma, found->complete}
            : (Figures){NAN, NAN, NAN, false};
}

static void add_parts(UovoPlot *plot, const Sweep *sweep, const Results *results)
{
  UovoLayer *kappa = uovo_plot_add_line(plot, UOVO_INK(MUTED), "$kappa$");
  UovoLayer *gamma = uovo_plot_add_line(plot, UOVO_INK(ACCENT), "$gamma$");
  kappa->dash = UOVO_DASH_DASHED;
  gamma->dash = UOVO_DASH_DASH_DOT;
  for (size_t i = 0; i < N_VALUES; i++)
    if (results->known[i] && results->figures[i].complete) {
      uovo_layer_append(kappa, value_at(sweep, i), results->figures[i].kappa);
      uovo_layer_append(gamma, value_at(sweep, i), results->figures[i].gamma);
    }
}

static void add_sigma(UovoFigure *figure, UovoPlot *plot, const Sweep *sweep,
                      const Results *results)
{
  UovoLayer *line = uovo_plot_add_line(plot, UOVO_INK(FOREGROUND), "$sigma$");
  UovoLayer *cut = uovo_plot_add_markers(plot, UOVO_INK(FOREGROUND), UOVO_MARKER_DOT, NULL);
  line->marker = UOVO_MARKER_DOT;
  cut->flags |= UOVO_LAYER_HOLLOW;
  size_t known = 0;
  size_t unknown = 0;
  for (size_t i = 0; i < N_VALUES; i++) {
    if (!results->known[i])
      continue;
    Figures figures = results->figures[i];
    known++;
    unknown += isnan(figures.sigma) != 0;
    uovo_layer_append(line, value_at(sweep, i), figures.complete ? figures.sigma : (double)NAN);
    if (!figures.complete && !isnan(figures.sigma))
      uovo_layer_append(cut, value_at(sweep, i), figures.sigma);
  }
  if (uovo_layer_length(cut) > 0)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                         _("Hollow points are rough, or hold for a part of the interval only."));
  if (unknown == N_VALUES)
    uovo_figure_set_message(figure, _("The stiffness is unknown for every value."));
  else if (known == N_VALUES && unknown > 1)
    uovo_figure_add_note(figure, UOVO_INK(MUTED), "%s",
                         _("Where the curve is missing, no solution was found."));
}

static UovoFigure *draw(const Sweep *sweep, const Results *results)
{
  const UovoModel *model = sweep->request->scene->model;
  bool parts = uovo_view_switch(sweep->request, "parts");
  g_autofree char *name = uovo_label_formula(model->problem->parameters[sweep->parameter].name);
  UovoFigure *figure = uovo_figure_new();
  UovoPlot *plot =
      uovo_figure_add_plot(figure, name, parts ? _("Conditioning") : _("Stiffness ratio $sigma$"));
  plot->x.log = is_logarithmic(sweep);
  plot->y.log = true;
  plot->no_legend = !parts;
  uovo_axis_set_range(&plot->x, sweep->range[0], sweep->range[1]);

  g_autofree char *value = uovo_label_number(model->parameters[sweep->parameter], 3);
  g_autofree char *present = g_strdup_printf("%s = %s", name, value);
  uovo_plot_add_vertical(plot, UOVO_INK(ACCENT), model->parameters[sweep->parameter], present);
  /* The threshold's name goes at the end where the curve is further from it. */
  double threshold = uovo_conditioning_threshold(model->problem->kind);
  bool right = results->known[0] && results->known[N_VALUES - 1] &&
               fabs(log(results->figures[N_VALUES - 1].sigma / threshold)) >
                   fabs(log(results->figures[0].sigma / threshold));
  uovo_conditioning_add_threshold(plot, model, sweep->range[right]);
  if (parts)
    add_parts(plot, sweep, results);
  add_sigma(figure, plot, sweep, results);
  return figure;
}

static void finished(UovoWork *work, size_t piece)
{
  Sweep *sweep = (Sweep *)work;
  const UovoViewRequest *request = sweep->request;
  sweep->results->known[place_of(piece)] = true;
  if (!request->partial || g_cancellable_is_cancelled(request->cancellable) ||
      g_get_monotonic_time() < sweep->next_partial)
    return;
  uovo_view_show_partial(request, draw(sweep, sweep->results));
  sweep->next_partial = g_get_monotonic_time() + PARTIAL_MICROSECONDS;
}

/* The one that the option names; or else the first with a range of its own, or the first. */
static int choose_parameter(const UovoViewRequest *request, GError **error)
{
  const UovoProblem *problem = request->scene->model->problem;
  const char *name = uovo_view_option(request, "parameter");
  if (name) {
    int index = uovo_problem_find_parameter(problem, name);
    if (index < 0)
      g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID, _("There is no parameter “%s”"), name);
    return index;
  }
  for (size_t i = 0; i < problem->n_parameters; i++)
    if (problem->parameters[i].has_range)
      return (int)i;
  return 0;
}

static void free_results(UovoMemoItem *item)
{
  g_free(item);
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  int index = choose_parameter(request, error);
  if (index < 0)
    return NULL;
  const UovoParameter *parameter = &request->scene->model->problem->parameters[index];
  Sweep sweep = {
      .work = {perform, finished},
      .request = request,
      .parameter = (size_t)index,
      .range = {parameter->min, parameter->max},
      .next_partial = g_get_monotonic_time() + PARTIAL_MICROSECONDS,
  };
  g_autofree char *key = g_strdup_printf("sigma-sweep/%d", index);
  const UovoMemoItem *kept = uovo_memo_find(request->scene->memo, key);
  if (!kept) {
    sweep.results = g_new0(Results, 1);
    sweep.results->item.free = free_results;
    uovo_parallel_for(&sweep.work, N_VALUES, request->cancellable);
    if (g_cancellable_set_error_if_cancelled(request->cancellable, error)) {
      g_free(sweep.results);
      return NULL;
    }
    kept = uovo_memo_store(request->scene->memo, key, &sweep.results->item);
  }
  return draw(&sweep, (const Results *)kept);
}

static bool fits(const UovoProblem *problem, GError **error)
{
  return uovo_view_fits_differential(problem, error) &&
         uovo_view_require(problem->n_parameters > 0, error,
                           _("A sweep needs a parameter, such as “mu = 5 in [0, 10]”"));
}

const UovoView uovo_view_sigma_sweep = {
    .name = "sigma-sweep",
    .label = N_("Stiffness against a parameter"),
    .help = N_("The stiffness ratio over the range of a parameter's slider"),
    .flags = UOVO_VIEW_IGNORES_RUNS,
    .options = options,
    .fits = fits,
    .build = build,
};
