#include "config.h"

#include "app/recent.h"

#include "app/widgets.h"
#include "problem/storage.h"

#include <glib/gi18n-lib.h>

#define APPLICATION_NAME "uovo"

enum {
  MAX_ITEMS = 10,
  MAX_FOLDER_CHARACTERS = 40,
};

void uovo_recent_add(GFile *file)
{
  g_autofree char *uri = g_file_get_uri(file);
  GtkRecentData data = {
      .mime_type = (char *)(uovo_file_is_imported(uri) ? "text/plain" : "application/x-uovo"),
      .app_name = (char *)APPLICATION_NAME,
      .app_exec = (char *)APPLICATION_NAME " %u",
  };

  /* GTK warns when the list's folder is missing, as it is in a new account. */
  g_mkdir_with_parents(g_get_user_data_dir(), 0700);
  gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

char *uovo_file_display_path(GFile *file)
{
  g_autoptr(GFile) home = g_file_new_for_path(g_get_home_dir());
  g_autofree char *relative = g_file_get_relative_path(home, file);

  if (g_file_equal(home, file))
    return g_strdup("~");
  if (!relative)
    return g_file_get_parse_name(file);
  g_autofree char *shown = g_filename_display_name(relative);
  return g_strconcat("~/", shown, NULL);
}

static int latest_first(gconstpointer a, gconstpointer b)
{
  return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                             gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static char *item_label(GtkRecentInfo *info)
{
  g_autoptr(GFile) file = g_file_new_for_uri(gtk_recent_info_get_uri(info));
  g_autoptr(GFile) parent = g_file_get_parent(file);
  g_autofree char *folder = uovo_file_display_path(parent ? parent : file);
  glong excess = g_utf8_strlen(folder, -1) - MAX_FOLDER_CHARACTERS;
  g_autofree char *label =
      g_strdup_printf("%s  —  %s%s", gtk_recent_info_get_display_name(info), excess > 0 ? "…" : "",
                      g_utf8_offset_to_pointer(folder, MAX(excess, 0)));
  return uovo_mnemonic_escape(label);
}

GMenuModel *uovo_recent_menu(const char *action)
{
  GMenu *menu = g_menu_new();
  g_autolist(GtkRecentInfo) infos =
      g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), latest_first);
  int count = 0;

  for (GList *link = infos; link && count < MAX_ITEMS; link = link->next) {
    GtkRecentInfo *info = link->data;
    if (!gtk_recent_info_has_application(info, APPLICATION_NAME) ||
        (gtk_recent_info_is_local(info) && !gtk_recent_info_exists(info)))
      continue;
    g_autofree char *label = item_label(info);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, action, "s", gtk_recent_info_get_uri(info));
    g_menu_append_item(menu, item);
    count++;
  }
  if (count == 0)
    g_menu_append(menu, _("No Recent Files"), "win.nothing");
  return G_MENU_MODEL(menu);
}
