/* Radau IIA, and the classical implicit methods of one unknown vector. */
#include "config.h"

#include "solve/implicit.h"
#include "solve/methods.h"

#include <glib/gi18n-lib.h>

typedef struct {
  UovoNodes nodes;
  size_t k;
  size_t s;
} Form;

static Form form_of(const UovoMethodSpec *spec)
{
  if (spec->method == &uovo_method_trapezoidal)
    return (Form){UOVO_NODES_ENDS, 2, 1};
  if (spec->method == &uovo_method_midpoint)
    return (Form){UOVO_NODES_GAUSS, 1, 1};
  size_t s = spec->method == &uovo_method_radau ? (size_t)spec->arguments[0] : 1;
  return (Form){UOVO_NODES_RADAU, s, s};
}

static int order(const UovoMethodSpec *spec)
{
  Form form = form_of(spec);
  return 2 * (int)form.s - (form.nodes == UOVO_NODES_RADAU);
}

static void tableau(const UovoMethodSpec *spec, UovoTableau *result)
{
  Form form = form_of(spec);
  uovo_implicit_tableau(form.nodes, form.k, form.s, result);
}

static UovoStepper *stepper_new(UovoSolver *solver)
{
  Form form = form_of(&solver->spec.method);
  return uovo_implicit_new(solver, form.nodes, form.k, form.s,
                           form.s > 1 ? UOVO_ESTIMATE_DEFECT : UOVO_ESTIMATE_HALVES);
}

const UovoMethod uovo_method_radau = {
    .name = "radau",
    .label = N_("Radau IIA"),
    .help = N_("For stiff problems: collocation of order 2s − 1 that damps fast modes"),
    .family = UOVO_FAMILY_LINE_INTEGRAL,
    .flags = UOVO_METHOD_ITERATES,
    .arguments = {{"s", N_("Stages"), 1, UOVO_MAX_STAGES, 1, 3}},
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};

const UovoMethod uovo_method_implicit_euler = {
    .name = "implicit-euler",
    .label = N_("Implicit Euler"),
    .help = N_("Follows the tangent at the step's end: order 1, and damps everything"),
    .family = UOVO_FAMILY_ONE_STEP,
    .flags = UOVO_METHOD_ITERATES,
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};

const UovoMethod uovo_method_trapezoidal = {
    .name = "trapezoidal",
    .label = N_("Trapezoidal"),
    .help = N_("The mean of the slopes at both ends: implicit, symmetric, of order 2"),
    .family = UOVO_FAMILY_ONE_STEP,
    .flags = UOVO_METHOD_ITERATES,
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};

const UovoMethod uovo_method_midpoint = {
    .name = "midpoint",
    .label = N_("Midpoint"),
    .help = N_("The slope at the step's middle: implicit, symplectic, of order 2"),
    .family = UOVO_FAMILY_ONE_STEP,
    .flags = UOVO_METHOD_ITERATES,
    .order = order,
    .tableau = tableau,
    .stepper_new = stepper_new,
};
