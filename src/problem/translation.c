#include "config.h"

#include "problem/translation.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

/* The catalogues that lie beside the program, in a build folder or under a prefix that has moved;
 * or else those of the configured prefix. */
static char *find_catalogues(void)
{
  static const char *const candidates[] = {"po", "share/locale"};
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
  for (size_t i = 0; folder && i < G_N_ELEMENTS(candidates); i++) {
    g_autofree char *path = g_build_filename(folder, "..", candidates[i], NULL);
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
      return g_steal_pointer(&path);
  }
  return g_strdup(UOVO_LOCALE_DIR);
}

void uovo_translation_init(void)
{
  setlocale(LC_ALL, "");
  setlocale(LC_NUMERIC, "C");
  g_autofree char *catalogues = find_catalogues();
  bindtextdomain(GETTEXT_PACKAGE, catalogues);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
