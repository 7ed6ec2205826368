/* The yardstick for start-up: an empty libadwaita window of Uovo's size, in a program that links
 * nothing else. It prints the monotonic time of its first frame, and ends. */
#include <adwaita.h>

static void report(void)
{
  g_print("%" G_GINT64_FORMAT "\n", g_get_monotonic_time());
  _Exit(EXIT_SUCCESS);
}

static void activate(GtkApplication *application)
{
  GtkWidget *window = adw_application_window_new(application);
  gtk_window_set_default_size(GTK_WINDOW(window), 1280, 720);
  gtk_window_present(GTK_WINDOW(window));
  g_signal_connect(gtk_widget_get_frame_clock(window), "after-paint", G_CALLBACK(report), NULL);
}

int main(int argc, char **argv)
{
  g_autoptr(AdwApplication) application = adw_application_new(NULL, G_APPLICATION_DEFAULT_FLAGS);
  g_signal_connect(application, "activate", G_CALLBACK(activate), NULL);
  return g_application_run(G_APPLICATION(application), argc, argv);
}
