#include "app/application.h"
#include "problem/translation.h"

int main(int argc, char **argv)
{
  uovo_translation_init();
  gtk_disable_setlocale();

  g_autoptr(UovoApplication) application = uovo_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
