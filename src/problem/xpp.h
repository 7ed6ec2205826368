/* Imports the plain subset of XPPAUT's `.ode` format. */
#pragma once

#include "problem/document.h"

/* @text is UTF-8 with LF line ends. Places refer to it. @warnings, if not NULL, gains
 * UovoDiagnostic items. */
UovoDocument *uovo_xpp_import(const char *text, GPtrArray *warnings, UovoDiagnostic **error);
