#include "config.h"

#include "views/section-setup.h"

#include "analysis/forcing.h"
#include "analysis/probe.h"
#include "views/instrument.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum {
  PROBE_STEPS = 400,
  MAX_POINTS = 20000,
  MAX_STEPS = 3000000,
};

typedef struct {
  UovoMemoItem parent;
  double level;
} KeptLevel;

static void kept_level_free(UovoMemoItem *item)
{
  g_free(item);
}

/* 0 if the orbit swings through it, and otherwise a round value near its middle. It is kept, so
 * that a gesture on the main thread need not solve. */
static double usual_level(const UovoViewRequest *request, size_t state)
{
  static const char key[] = "section level";
  const UovoScene *scene = request->scene;
  const UovoMemoItem *item = uovo_memo_find(scene->memo, key);
  if (item)
    return ((const KeptLevel *)item)->level;

  g_autoptr(UovoTrajectory) orbit =
      uovo_probe_solve(scene->model, PROBE_STEPS, request->cancellable);
  double range[2];
  double level = 0;
  if (uovo_probe_range(orbit, state, range) && range[1] > range[0] && range[0] * range[1] >= 0) {
    double scale = pow(10, -floor(log10((range[1] - range[0]) / 5)));
    level = round((range[0] + range[1]) / 2 * scale) / scale;
  }
  if (!g_cancellable_is_cancelled(request->cancellable)) {
    KeptLevel *kept = g_new(KeptLevel, 1);
    *kept = (KeptLevel){{kept_level_free}, level};
    uovo_memo_store(scene->memo, key, &kept->parent);
  }
  return level;
}

/* A level of the first coordinate, or else of the last state. */
static char *usual_equation(const UovoViewRequest *request)
{
  const UovoProblem *problem = request->scene->model->problem;
  size_t state = problem->n_pairs > 1 ? problem->coordinates[0] : problem->n_states - 1;
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup_printf(
      "%s = %s", problem->states[state],
      g_ascii_formatd(number, sizeof number, "%.12g", usual_level(request, state)));
}

/* Compiles the equation, and tells which state stands alone on its left, or -1. */
static bool read_surface(UovoSectionSetup *setup, const UovoViewRequest *request, int *state,
                         GError **error)
{
  UovoModel *model = request->scene->model;
  const char *given = uovo_view_option(request, "section");
  if (given)
    setup->equation = strchr(given, '=') ? g_strdup(given) : g_strconcat(given, " = 0", NULL);
  else
    setup->equation = usual_equation(request);
  g_auto(GStrv) sides = g_strsplit(setup->equation, "=", 2);
  g_autofree char *formula = g_strdup_printf("(%s) - (%s)", sides[0], sides[1]);
  setup->section.surface =
      uovo_problem_compile(model->problem, (const char *const[]){formula, NULL}, error);
  if (!setup->section.surface) {
    g_prefix_error(error, "section: ");
    return false;
  }
  *state = uovo_problem_find_state(model->problem, g_strstrip(sides[0]));
  const char *direction = uovo_view_option(request, "direction");
  setup->section.direction = g_str_equal(direction, "up")     ? UOVO_CROSSING_UP
                             : g_str_equal(direction, "down") ? UOVO_CROSSING_DOWN
                                                              : UOVO_CROSSING_BOTH;
  return true;
}

/* Without options, a problem with a periodic forcing gets a stroboscopic section. */
static bool read_period(UovoSection *section, const UovoViewRequest *request, GError **error)
{
  const UovoModel *model = request->scene->model;
  section->origin = model->t0;
  if (!uovo_view_option(request, "period")) {
    section->period = uovo_view_option(request, "section") ? 0 : uovo_forcing_period(model);
  } else if (!uovo_instrument_number(request, "period", &section->period, error) ||
             !uovo_view_require(section->period > 0, error, _("The period must be above 0."))) {
    return false;
  }
  return uovo_instrument_number(request, "origin", &section->origin, error);
}

/* A pair of coordinate and momentum, or else two states, apart from the section's own. */
static void choose_axes(UovoSectionSetup *setup, const UovoProblem *problem, int section_state)
{
  size_t found = 0;
  for (size_t i = 0; i < problem->n_pairs && found == 0; i++) {
    if ((int)problem->coordinates[i] != section_state &&
        (int)problem->momenta[i] != section_state) {
      setup->axes[found++] = problem->states[problem->coordinates[i]];
      setup->axes[found++] = problem->states[problem->momenta[i]];
    }
  }
  if (found == 0 && problem->n_states - (section_state >= 0) < 2)
    setup->axes[found++] = problem->variable;
  for (size_t i = 0; i < problem->n_states && found < 2; i++)
    if ((int)i != section_state || problem->n_states == 1)
      setup->axes[found++] = problem->states[i];
}

bool uovo_section_setup_read(UovoSectionSetup *setup, const UovoViewRequest *request,
                             GError **error)
{
  const UovoModel *model = request->scene->model;
  *setup = (UovoSectionSetup){.section = {.max_points = MAX_POINTS, .max_steps = MAX_STEPS},
                              .until = model->t1};
  int section_state = -1;
  if (!uovo_instrument_until(request, &setup->until, error) ||
      !read_period(&setup->section, request, error) ||
      (setup->section.period == 0 && !read_surface(setup, request, &section_state, error)))
    return false;

  choose_axes(setup, model->problem, section_state);
  for (size_t axis = 0; axis < 2; axis++) {
    const char *given = uovo_view_option(request, axis == 0 ? "x" : "y");
    setup->axes[axis] = given ? given : setup->axes[axis];
    setup->held[axis] = uovo_problem_find_state(model->problem, setup->axes[axis]);
  }
  g_autoptr(UovoProgram) program = uovo_problem_compile(model->problem, setup->axes, error);
  if (program)
    setup->plotted = uovo_evaluator_new(program, model->parameters, 1);
  return program != NULL;
}

void uovo_section_setup_clear(UovoSectionSetup *setup)
{
  g_clear_pointer(&setup->section.surface, uovo_program_unref);
  g_clear_pointer(&setup->plotted, uovo_evaluator_free);
  g_clear_pointer(&setup->equation, g_free);
}
