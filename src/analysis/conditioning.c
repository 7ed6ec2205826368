#include "config.h"

#include "analysis/conditioning-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

UovoConditioning *uovo_conditioning_new(void)
{
  UovoConditioning *conditioning = g_new(UovoConditioning, 1);
  *conditioning = (UovoConditioning){
      .t_end = NAN,
      .kappa = NAN,
      .gamma = NAN,
      .sigma = NAN,
      .sigma_oscillatory = NAN,
      .kappa1 = NAN,
      .kappa2 = NAN,
      .worst_kappa = NAN,
      .worst_gamma = NAN,
      .worst = g_array_new(false, false, sizeof(UovoSample)),
      .growth = g_array_new(false, false, sizeof(UovoConditioningPoint)),
      .eigenvalue_ratio = g_array_new(false, false, sizeof(UovoSample)),
  };
  return conditioning;
}

UovoConditioning *uovo_conditioning_new_unknown(const char *message)
{
  UovoConditioning *conditioning = uovo_conditioning_new();
  conditioning->message = g_strdup(message);
  return conditioning;
}

void uovo_conditioning_free(UovoConditioning *conditioning)
{
  g_free(conditioning->message);
  g_free(conditioning->worst_direction);
  g_array_unref(conditioning->worst);
  g_array_unref(conditioning->growth);
  g_array_unref(conditioning->eigenvalue_ratio);
  g_free(conditioning);
}

void uovo_conditioning_close(UovoConditioning *result, const UovoModel *model, UovoCut cut,
                             const char *reason)
{
  const char *name = model->problem->variable;
  double t = result->t_end;
  result->complete = t == model->t1;
  if (result->complete)
    return;
  /* Translators: in these four, the independent variable and its value. */
  g_autofree char *limit = g_strdup_printf(
      cut == UOVO_CUT_BY_BUDGET ? _("The figures hold up to %s = %.4g, where the budget ran out.")
      : cut == UOVO_CUT_BY_OVERFLOW ? _("The figures hold up to %s = %.4g, where perturbations "
                                        "outgrow the largest number.")
      : cut == UOVO_CUT_BY_JACOBIAN
          ? _("The figures hold up to %s = %.4g, where the Jacobian is not a number.")
          : _("The figures hold up to %s = %.4g, where the solution ends."),
      name, t);
  result->message = g_strjoin(" ", limit, reason, NULL);
}

static UovoConditioning *unless_cancelled(UovoConditioning *result,
                                          const UovoConditioningOptions *options)
{
  if (g_cancellable_is_cancelled(options->cancellable))
    g_clear_pointer(&result, uovo_conditioning_free);
  return result;
}

UovoConditioning *uovo_conditioning_continuous(UovoModel *model,
                                               const UovoConditioningOptions *options)
{
  static const UovoConditioningOptions plain = {0};
  options = options ? options : &plain;
  return unless_cancelled(model->y0 ? uovo_conditioning_of_initial(model, options)
                                    : uovo_conditioning_of_boundary(model, options),
                          options);
}

UovoConditioning *uovo_conditioning_discrete(const UovoRun *run,
                                             const UovoConditioningOptions *options)
{
  static const UovoConditioningOptions plain = {0};
  options = options ? options : &plain;
  if (uovo_trajectory_length(run->trajectory) < 2)
    return uovo_conditioning_new_unknown(_("The run found no solution."));
  return unless_cancelled(run->meshes ? uovo_conditioning_of_whole(run, options)
                                      : uovo_conditioning_of_marched(run, options),
                          options);
}
