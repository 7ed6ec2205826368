/* The program: its command line, its style and keys, and the windows that it opens. */
#pragma once

#include <adwaita.h>

#define UOVO_TYPE_APPLICATION (uovo_application_get_type())
G_DECLARE_FINAL_TYPE(UovoApplication, uovo_application, UOVO, APPLICATION, AdwApplication)

UovoApplication *uovo_application_new(void);

/* May be NULL: see app/settings.h. */
GSettings *uovo_application_get_settings(UovoApplication *self);
