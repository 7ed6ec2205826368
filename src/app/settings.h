/* What the window remembers from one start to the next. */
#pragma once

#include <gio/gio.h>

/* NULL when no schema with all of this version's keys can be found: the program then runs on its
 * defaults, where GSettings by itself would abort. */
GSettings *uovo_settings_new(void);
