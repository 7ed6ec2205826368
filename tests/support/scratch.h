#pragma once

/* An empty folder of the present test's own, which goes when the test ends. GLib's own isolation
 * of folders leaks, and would hide real leaks. */
const char *fixture_folder(void);
