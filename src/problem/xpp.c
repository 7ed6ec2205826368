#include "config.h"

#include "problem/xpp.h"

#include <glib/gi18n-lib.h>

UovoDocument *uovo_xpp_import(G_GNUC_UNUSED const char *text, G_GNUC_UNUSED GPtrArray *warnings,
                              UovoDiagnostic **error)
{
  uovo_diagnostic_set(error, (UovoPlace){0}, _("This version cannot read XPPAUT files yet."));
  return NULL;
}
