/* Uovo's entries in the desktop's list of recent files. */
#pragma once

#include <gio/gio.h>

void uovo_recent_add(GFile *file);

/* The latest files that still exist, as items that pass their URI to @action. */
GMenuModel *uovo_recent_menu(const char *action);

/* The path or address of @file for the user, with a tilde for the home folder. */
char *uovo_file_display_path(GFile *file);
