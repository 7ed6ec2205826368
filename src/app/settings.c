#include "config.h"

#include "app/settings.h"

static const char *const keys[] = {
    "window-width", "window-height", "window-maximised", "sidebar-width", "style",
};

/* From the program's folder: in the build tree, and under any prefix. */
static const char *const nearby_folders[] = {"../ui", "../share/glib-2.0/schemas"};

static GSettings *settings_from(GSettingsSchemaSource *source)
{
  g_autoptr(GSettingsSchema) schema =
      source ? g_settings_schema_source_lookup(source, UOVO_APP_ID, TRUE) : NULL;
  if (!schema)
    return NULL;
  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
    if (!g_settings_schema_has_key(schema, keys[i]))
      return NULL;
  return g_settings_new_full(schema, NULL, NULL);
}

GSettings *uovo_settings_new(void)
{
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *home = program ? g_path_get_dirname(program) : NULL;

  for (size_t i = 0; home && i < G_N_ELEMENTS(nearby_folders); i++) {
    g_autofree char *folder = g_build_filename(home, nearby_folders[i], NULL);
    g_autoptr(GSettingsSchemaSource) source =
        g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
    GSettings *settings = settings_from(source);
    if (settings)
      return settings;
  }
  return settings_from(g_settings_schema_source_get_default());
}
