/* Text files as editors on any system save them. */
#pragma once

#include "expr/diagnostic.h"

#include <stdbool.h>

/* Gives UTF-8 with LF line ends and no byte-order mark. It reads UTF-8, UTF-16 and UTF-32, and
 * takes anything else for Windows-1252; since that is a guess, it adds to @warnings (if not NULL),
 * and refuses where the guess would decide what a formula means. With @ascii_names it never would.
 */
char *uovo_text_decode(GBytes *bytes, bool ascii_names, GPtrArray *warnings,
                       UovoDiagnostic **error);
