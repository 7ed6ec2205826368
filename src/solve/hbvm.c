/* HBVM(k,s), after Brugnano, Iavernaro and Trigiante, and the Gauss methods among them. */
#include "config.h"

#include "solve/hbvm.h"

#include "solve/implicit.h"
#include "solve/methods.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static UovoStepper *make_stepper(UovoSolver *solver, size_t k, size_t s)
{
  return uovo_implicit_new(solver, UOVO_NODES_GAUSS, k, s, UOVO_ESTIMATE_COMPANION);
}

static void fill_tableau(size_t k, size_t s, UovoTableau *tableau)
{
  uovo_implicit_tableau(UOVO_NODES_GAUSS, k, s, tableau);
}

size_t uovo_hbvm_exact_nodes(const UovoProblem *problem, size_t s)
{
  if (!problem->has_energy || problem->energy_degree < 0)
    return 0;
  return MAX(s, ((size_t)problem->energy_degree * s + 1) / 2);
}

static size_t nodes_of(const UovoMethodSpec *spec)
{
  return (size_t)spec->arguments[0];
}

static size_t terms_of(const UovoMethodSpec *spec)
{
  return (size_t)spec->arguments[spec->method == &uovo_method_hbvm ? 1 : 0];
}

static bool check(const UovoMethodSpec *spec, GError **error)
{
  if (terms_of(spec) <= nodes_of(spec))
    return true;
  g_set_error(error, UOVO_ERROR, UOVO_ERROR_INVALID,
              _("In hbvm(k,s), k must be at least s. Did you mean hbvm(%zu,%zu)?"), terms_of(spec),
              nodes_of(spec));
  return false;
}

static int order(const UovoMethodSpec *spec)
{
  return 2 * (int)terms_of(spec);
}

static void tableau(const UovoMethodSpec *spec, UovoTableau *result)
{
  fill_tableau(nodes_of(spec), terms_of(spec), result);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  return make_stepper(solver, nodes_of(&solver->spec.method), terms_of(&solver->spec.method));
}

/* A step that errs by h^(2s+1) changes H by h^(2k+1). So where the steps give four digits, four
 * times the exponent gives sixteen. */
static char *advise(const UovoMethodSpec *spec, UovoModel *model)
{
  const UovoProblem *problem = model->problem;
  size_t s = terms_of(spec);
  size_t exact = uovo_hbvm_exact_nodes(problem, s);
  if (!problem->has_energy)
    return NULL;
  if (exact > 0 && exact <= UOVO_MAX_STAGES)
    return g_strdup_printf(
        nodes_of(spec) >= exact
            ? _("H is a polynomial of degree %d, which every k from %zu on conserves exactly.")
            : _("H is a polynomial of degree %d: raise k to %zu to conserve it exactly."),
        problem->energy_degree, exact);
  return g_strdup_printf(_("No k conserves this H exactly, but its drift falls to round-off by "
                           "k = %zu if each step is right to four digits."),
                         MIN(4 * s + 1, (size_t)UOVO_MAX_STAGES));
}

const UovoMethod uovo_method_hbvm = {
    .name = "hbvm",
    .label = N_("HBVM"),
    .help = N_("Conserves the energy: order 2s, with a line integral over k nodes"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_ITERATES | UOVO_METHOD_SPECTRAL,
    .arguments = {{"k", N_("Nodes: more of them conserve H better"), 1, UOVO_MAX_STAGES, 1, 12},
                  {"s", N_("The polynomial's degree: half the order"), 1, UOVO_MAX_STAGES, 1, 3}},
    .check = check,
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
    .advise = advise,
};

const UovoMethod uovo_method_gauss = {
    .name = "gauss",
    .label = N_("Gauss"),
    .help = N_("Symplectic collocation of order 2s, which keeps quadratic invariants"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_ITERATES | UOVO_METHOD_SPECTRAL,
    .arguments = {{"s", N_("Stages: half the order"), 1, UOVO_MAX_STAGES, 1, 3}},
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};
