#include "config.h"

#include "solve/strategies.h"

#include <glib/gi18n-lib.h>

static const UovoStrategy *const strategies[] = {
    &uovo_strategy_fixed,        &uovo_strategy_adaptive, &uovo_strategy_spectral,
    &uovo_strategy_conditioning, &uovo_strategy_hybrid,
};

const UovoStrategy *uovo_strategy_at(size_t index)
{
  return index < G_N_ELEMENTS(strategies) ? strategies[index] : NULL;
}

const UovoStrategy *uovo_strategy_find(const char *name)
{
  const UovoStrategy *strategy;
  for (size_t i = 0; (strategy = uovo_strategy_at(i)); i++)
    if (g_ascii_strcasecmp(strategy->name, name) == 0)
      break;
  return strategy;
}

/* Why the strategy does not fit, or NULL. */
static char *misfit(const UovoStrategy *strategy, const UovoMethodSpec *spec,
                    const UovoProblem *problem)
{
  const UovoMethod *method = spec->method;
  if (problem->kind == UOVO_PROBLEM_RECURRENCE)
    return g_strdup(_("A recurrence has no steps to choose"));
  if (problem->kind == UOVO_PROBLEM_BOUNDARY && !strategy->solve_whole)
    return g_strdup_printf(_("“%s” steps are for initial value problems only"), strategy->name);
  if (method->family == UOVO_FAMILY_AUTOMATIC || strategy == &uovo_strategy_fixed)
    return NULL;

  if (method->flags & UOVO_METHOD_EQUAL_STEPS)
    return g_strdup_printf(_("“%s” runs with fixed steps only"), method->name);
  if (uovo_method_spec_order(spec) < 1)
    return g_strdup(_("These coefficients give a method of order 0, whose error no choice of steps "
                      "can control; use fixed steps"));
  if (!strategy->march && !method->tableau && !method->multistep)
    /* Translators: the name of a step strategy, then that of a method. */
    return g_strdup_printf(_("“%s” steps solve the whole interval at once, which “%s” cannot do"),
                           strategy->name, method->name);
  if (strategy == &uovo_strategy_spectral &&
      (!(method->flags & UOVO_METHOD_SPECTRAL) ||
       uovo_method_spec_order(spec) < 2 * UOVO_MIN_SPECTRAL_TERMS))
    return g_strdup_printf(_("“spectral” steps need hbvm(k,s) or gauss(s) with s of at least %d"),
                           UOVO_MIN_SPECTRAL_TERMS);
  return NULL;
}

bool uovo_strategy_fits(const UovoStrategy *strategy, const UovoMethodSpec *method,
                        const UovoProblem *problem, GError **error)
{
  g_autofree char *reason = misfit(strategy, method, problem);
  if (reason)
    g_set_error_literal(error, UOVO_ERROR, UOVO_ERROR_UNSUPPORTED, reason);
  return !reason;
}
