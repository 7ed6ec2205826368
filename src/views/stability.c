/* Each method's stability region, with the h lambda of its run on top; or an order star. */
#include "config.h"

#include "analysis/step-spectrum.h"
#include "views/curve.h"
#include "views/q-plane.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Eigenvalues further out than this many times the regions' size would dwarf them. */
#define NEARBY 3
#define LEAST_TITLED_HEIGHT 300

/* One run, and what is drawn for it. */
typedef struct {
  const UovoSceneRun *run;
  UovoStability stability;
  char *method;
  bool repeats;     /* an earlier run has the same region */
  GArray *spectrum; /* or NULL */
} Entry;

typedef struct {
  UovoMemoItem item;
  GArray *values;
} KeptSpectrum;

static void entry_clear(void *data)
{
  Entry *entry = data;

  g_free(entry->method);
  g_clear_pointer(&entry->spectrum, g_array_unref);
}

static void kept_spectrum_free(UovoMemoItem *item)
{
  g_array_unref(((KeptSpectrum *)item)->values);
  g_free(item);
}

static GArray *spectrum_of(const UovoViewRequest *request, const UovoSceneRun *run)
{
  if (run->run == NULL || !uovo_view_switch(request, "spectrum"))
    return NULL;

  g_autofree char *key = g_strdup_printf("stability spectrum %td", run - request->scene->runs);
  const KeptSpectrum *kept = (const KeptSpectrum *)uovo_memo_find(request->scene->memo, key);
  if (kept != NULL)
    return g_array_ref(kept->values);

  GArray *values = uovo_step_spectrum(run->run, request->cancellable);
  bool final = run->run->status == UOVO_RUN_DONE || run->run->status == UOVO_RUN_FAILED;
  if (final && !g_cancellable_is_cancelled(request->cancellable)) {
    KeptSpectrum *item = g_new(KeptSpectrum, 1);
    *item = (KeptSpectrum){{kept_spectrum_free}, g_array_ref(values)};
    uovo_memo_store(request->scene->memo, key, &item->item);
  }
  return values;
}

static bool shows(const UovoViewRequest *request, const char *what)
{
  return g_str_equal(uovo_view_option(request, "show"), what);
}

/* With @as_block, a boundary value method is taken as the one-step method that its block is. */
static bool entry_init(Entry *entry, const UovoSceneRun *run, bool as_block)
{
  const UovoRunSpec *spec = uovo_q_plane_spec(run);
  g_autofree char *label = uovo_curve_method_label(run, &spec->method, as_block);

  *entry = (Entry){.run = run};
  if (as_block && !spec->global &&
      uovo_stability_init_block(&entry->stability, &spec->method, spec->block)) {
    /* Translators: a method, such as GBDF(6). */
    entry->method = g_strdup_printf(_("%s, whole block"), label);
    return true;
  }
  if (!uovo_stability_init(&entry->stability, &spec->method))
    return false;

  size_t k1 = entry->stability.k1;
  size_t k2 = entry->stability.k - k1;
  /* Translators: a method, and how many of its conditions stand at the start and at the end. */
  entry->method =
      k2 > 0 ? g_strdup_printf(_("%s, split (%zu,%zu)"), label, k1, k2) : g_steal_pointer(&label);
  return true;
}

static bool same_region(const Entry *a, const Entry *b)
{
  const UovoRunSpec *first = uovo_q_plane_spec(a->run);
  const UovoRunSpec *second = uovo_q_plane_spec(b->run);
  g_autofree char *first_text = uovo_method_spec_to_text(&first->method);
  g_autofree char *second_text = uovo_method_spec_to_text(&second->method);

  return g_str_equal(first_text, second_text) && a->stability.one_step == b->stability.one_step &&
         (!a->stability.one_step || first->block == second->block);
}

static void note_missing_region(UovoFigure *figure, const UovoSceneRun *run)
{
  const UovoMethodSpec *method = &uovo_q_plane_spec(run)->method;
  g_autofree char *label = uovo_method_spec_label(method);

  if (method->method->family != UOVO_FAMILY_AUTOMATIC)
    uovo_figure_add_note(figure, UOVO_RUN_INK(run->style),
                         _("%s has no tableau or multistep formula to draw a region from."), label);
}

static GArray *collect_entries(UovoFigure *figure, const UovoViewRequest *request)
{
  GArray *entries = g_array_new(false, false, sizeof(Entry));
  const UovoSceneRun *only =
      uovo_view_option(request, "run") ? uovo_view_run(request, "run") : NULL;

  g_array_set_clear_func(entries, entry_clear);
  for (size_t i = 0; i < request->scene->n_runs; i++) {
    const UovoSceneRun *run = &request->scene->runs[i];
    Entry entry;
    if (only != NULL && run != only)
      continue;
    if (!entry_init(&entry, run, shows(request, "block"))) {
      note_missing_region(figure, run);
      continue;
    }
    for (size_t j = 0; j < entries->len; j++)
      entry.repeats |= same_region(&entry, &g_array_index(entries, Entry, j));
    entry.spectrum = shows(request, "star") ? NULL : spectrum_of(request, run);
    g_array_append_val(entries, entry);
  }
  return entries;
}

static UovoQWindow choose_window(const UovoViewRequest *request, const GArray *entries)
{
  UovoQWindow window = {0};

  for (size_t i = 0; i < entries->len; i++)
    uovo_q_window_include_region(&window, &g_array_index(entries, Entry, i).stability);

  double size = fmax(fmax(window.right - window.left, 2 * window.top), 1);
  double reach = uovo_view_switch(request, "whole-spectrum") ? 1e100 : NEARBY * size;
  for (size_t i = 0; i < entries->len; i++) {
    const GArray *spectrum = g_array_index(entries, Entry, i).spectrum;
    UovoQWindow wider = window;
    bool near = true;
    for (size_t j = 0; spectrum != NULL && j < spectrum->len; j++) {
      double complex q = g_array_index(spectrum, UovoStepEigenvalue, j).q;
      near &= cabs(q) <= reach;
      uovo_q_window_include(&wider, q);
    }
    window = near ? wider : window;
  }
  return window;
}

/* Growing solutions are meant to grow, so only the left half-plane and its edge can be at fault. */
static bool is_amplified(const UovoStability *stability, double complex q, bool follow,
                         double complex *roots)
{
  uovo_stability_roots(stability, q, follow, roots);
  return creal(q) <= 1e-12 * cabs(q) && uovo_stability_margin(stability, roots) > 1e-6;
}

static void note_spectrum(UovoFigure *figure, const Entry *entry)
{
  const UovoPlot *plot = uovo_figure_plot(figure, 0);
  double view = fmax(plot->x.range[1] - plot->x.range[0], plot->y.range[1] - plot->y.range[0]);
  double complex roots[UOVO_MAX_USER_STAGES];
  double largest = 0;
  double first = (double)NAN;

  for (size_t i = 0; entry->spectrum != NULL && i < entry->spectrum->len; i++) {
    const UovoStepEigenvalue *value = &g_array_index(entry->spectrum, UovoStepEigenvalue, i);
    largest = fmax(largest, cabs(value->q));
    if (isnan(first) && is_amplified(&entry->stability, value->q, i > 0, roots))
      first = value->t;
  }

  UovoInk ink = UOVO_RUN_INK(entry->run->style);
  g_autofree char *name = uovo_curve_run_label(entry->run);
  g_autofree char *size = uovo_label_number(largest, 2);
  g_autofree char *time = uovo_label_number(first, 4);
  if (!isnan(first))
    /* Translators: a run, then the independent variable and its value. */
    uovo_figure_add_note(figure, ink,
                         _("%s: $h lambda$ is outside the region, first at $%s$ = %s."), name,
                         entry->run->run->model->problem->variable, time);
  else if (largest > view)
    /* Translators: a run, and a number. */
    uovo_figure_add_note(figure, ink, _("%s: $|h lambda|$ reaches %s, beyond the picture."), name,
                         size);
}

static void add_spectrum(UovoPlot *plot, const Entry *entry, size_t n_later)
{
  if (entry->spectrum == NULL || entry->spectrum->len == 0)
    return;

  UovoInk ink = UOVO_RUN_INK(entry->run->style);
  /* The marks share their region's entry in the legend. A run that repeats a region has its own. */
  g_autofree char *label =
      entry->repeats ? uovo_curve_run_label(entry->run) : g_strdup(entry->method);
  UovoLayer *all = uovo_plot_add_markers(plot, ink, UOVO_MARKER_NONE, label);
  UovoLayer *now = uovo_plot_add_markers(plot, UOVO_INK(FOREGROUND), UOVO_MARKER_DOT, NULL);

  /* Runs with equal steps have the same marks, so those at the back are larger. */
  all->size = (entry->spectrum->len > 100 ? 0.7 : 1) * (1 + 0.3 * (double)MIN(n_later, 3));
  now->flags |= UOVO_LAYER_FRAMES | UOVO_LAYER_HOLLOW;
  now->size = 2;
  for (size_t i = 0; i < entry->spectrum->len; i++) {
    const UovoStepEigenvalue *value = &g_array_index(entry->spectrum, UovoStepEigenvalue, i);
    uovo_layer_append_timed(all, creal(value->q), cimag(value->q), value->t);
    uovo_layer_append_timed(now, creal(value->q), cimag(value->q), value->t);
  }
}

static void draw_regions(UovoFigure *figure, const UovoViewRequest *request, const GArray *entries)
{
  UovoPlot *plot = uovo_q_plane_add_plot(figure, request, choose_window(request, entries));

  if (request->height >= LEAST_TITLED_HEIGHT)
    uovo_plot_set_title(plot, uovo_view_switch(request, "spectrum")
                                  ? _("Stable where shaded; the marks are $h lambda$")
                                  : _("Stable where shaded"));
  for (size_t i = 0; i < entries->len; i++)
    note_spectrum(figure, &g_array_index(entries, Entry, i));
  uovo_q_plane_add_axes(plot);
  for (size_t i = 0; i < entries->len; i++) {
    const Entry *entry = &g_array_index(entries, Entry, i);
    if (!entry->repeats)
      uovo_q_plane_add_region(figure, request, &entry->stability, UOVO_RUN_INK(entry->run->style),
                              entry->method);
  }
  for (size_t i = 0; i < entries->len; i++)
    add_spectrum(plot, &g_array_index(entries, Entry, i), entries->len - 1 - i);
}

static void draw_star(UovoFigure *figure, const UovoViewRequest *request, const GArray *entries)
{
  for (size_t i = 0; i < entries->len; i++) {
    const Entry *entry = &g_array_index(entries, Entry, i);
    UovoQWindow window = {0};
    if (!entry->stability.one_step)
      continue;

    uovo_q_window_include_star(&window, &entry->stability);
    UovoPlot *plot = uovo_q_plane_add_plot(figure, request, window);
    g_autofree char *title = g_strdup_printf(_("Order star of %s"), entry->method);
    uovo_plot_set_title(plot, title);
    uovo_q_plane_add_axes(plot);
    uovo_q_plane_add_star(figure, request, &entry->stability, UOVO_RUN_INK(entry->run->style));
    return;
  }
  uovo_figure_set_message(figure, _("Add a one-step method to see its order star."));
}

static UovoFigure *build(const UovoViewRequest *request, GError **error)
{
  g_autoptr(UovoFigure) figure = uovo_figure_new();
  g_autoptr(GArray) entries = collect_entries(figure, request);

  if (shows(request, "star"))
    draw_star(figure, request, entries);
  else if (entries->len > 0)
    draw_regions(figure, request, entries);
  else
    uovo_figure_set_message(figure, _("Add a Runge–Kutta or multistep method to see its region."));
  if (g_cancellable_set_error_if_cancelled(request->cancellable, error))
    return NULL;
  return g_steal_pointer(&figure);
}

static const UovoChoice show_choices[] = {
    {"region", N_("Regions")},
    {"block", N_("Regions of whole blocks")},
    {"star", N_("Order star")},
    {0},
};

static const UovoOption options[] = {
    {.key = "show",
     .label = N_("Show"),
     .kind = UOVO_OPTION_CHOICE,
     .fallback = "region",
     .choices = show_choices},
    {.key = "run", .label = N_("Only this run"), .kind = UOVO_OPTION_RUN},
    {.key = "spectrum",
     .label = N_("hλ along the run"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "true"},
    {.key = "whole-spectrum",
     .label = N_("Zoom out to every hλ"),
     .kind = UOVO_OPTION_SWITCH,
     .fallback = "false"},
    {0},
};

const UovoView uovo_view_stability = {
    .name = "stability",
    .label = N_("Stability region"),
    .help = N_("Where each method is stable, and where the problem’s hλ lie; or an order star"),
    .options = options,
    .fits = uovo_view_fits_differential,
    .build = build,
};
