#include "config.h"

#include "views/instrument.h"

#include <glib/gi18n-lib.h>

bool uovo_instrument_number(const UovoViewRequest *request, const char *key, double *value,
                            GError **error)
{
  const char *formula = uovo_view_option(request, key);
  if (!formula || uovo_model_number(request->scene->model, formula, value, error))
    return true;
  g_prefix_error(error, "%s: ", key);
  return false;
}

bool uovo_instrument_until(const UovoViewRequest *request, double *until, GError **error)
{
  const UovoModel *model = request->scene->model;
  if (!uovo_view_option(request, "until"))
    return true;
  return uovo_instrument_number(request, "until", until, error) &&
         uovo_view_require((*until - model->t0) * (model->t1 - model->t0) > 0, error,
                           _("“until” must lie past the start of the interval."));
}

UovoFigure *uovo_instrument_without_runs(void)
{
  return uovo_figure_new_message(_("Add a method to see this view."));
}
