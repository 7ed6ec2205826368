/* What LeakSanitizer must overlook in the toolkit. It cannot see past g_malloc() in libraries that
 * have no frame pointers, so a suppression there would hide our own leaks too. */
#pragma once

/* Marks the end of what the libraries allocate as they load. GLib never frees its first table of
 * quarks when it outgrows it. */
void leaks_start(void);

/* GTK's file chooser leaks, so a program that has shown one goes unchecked. */
void leaks_give_up(void);
