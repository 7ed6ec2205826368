#include "config.h"

#include "app/syntax.h"

/* The only place to look: reading the system's many languages would slow the start. */
static const char *const search_path[] = {"resource://" UOVO_RESOURCE_PATH "/syntax/", NULL};

GtkSourceLanguage *uovo_syntax_language(void)
{
  static GtkSourceLanguageManager *manager;

  if (!manager) {
    manager = gtk_source_language_manager_new();
    gtk_source_language_manager_set_search_path(manager, search_path);
  }
  return gtk_source_language_manager_get_language(manager, "uovo");
}

GtkSourceStyleScheme *uovo_syntax_scheme(bool dark)
{
  return gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(),
                                                    dark ? "Adwaita-dark" : "Adwaita");
}
