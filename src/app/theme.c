#include "app/theme.h"

#include <adwaita.h>

UovoTheme uovo_app_theme(void)
{
  AdwStyleManager *style = adw_style_manager_get_default();
  UovoTheme theme = adw_style_manager_get_dark(style) ? UOVO_THEME_DARK : UOVO_THEME_LIGHT;
  return adw_style_manager_get_high_contrast(style) ? theme | UOVO_THEME_HIGH_CONTRAST : theme;
}

void uovo_app_theme_watch(GtkWidget *widget, void (*changed)(GtkWidget *widget))
{
  AdwStyleManager *style = adw_style_manager_get_default();
  g_signal_connect_object(style, "notify::dark", G_CALLBACK(changed), widget, G_CONNECT_SWAPPED);
  g_signal_connect_object(style, "notify::high-contrast", G_CALLBACK(changed), widget,
                          G_CONNECT_SWAPPED);
}

GdkRGBA uovo_app_theme_rgba(UovoTheme theme, UovoInk ink)
{
  UovoColour colour = uovo_theme_colour(theme, ink);
  return (GdkRGBA){(float)colour.red, (float)colour.green, (float)colour.blue, 1};
}
