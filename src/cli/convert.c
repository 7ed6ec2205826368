#include "config.h"

#include "cli/input.h"
#include "problem/storage.h"

#include <glib/gi18n-lib.h>

static UovoExit run(GStrv arguments)
{
  g_autofree char *path = NULL;
  const GOptionEntry entries[] = {{"output", 'o', 0, G_OPTION_ARG_FILENAME, &path,
                                   N_("The file to write, rather than standard output"), N_("OUT")},
                                  G_OPTION_ENTRY_NULL};
  g_autofree char *source = uovo_command_parse(&uovo_command_convert, arguments, entries, NULL);
  if (!source)
    return UOVO_EXIT_BAD_INPUT;
  if (uovo_file_is_imported(path))
    return uovo_cli_refuse(
        _("Uovo reads .ode files but does not write them; end the name in .uovo"));
  g_autoptr(UovoDocument) document = uovo_input_read_document(source);
  if (!document)
    return UOVO_EXIT_BAD_INPUT;

  g_autoptr(GFile) file = path ? uovo_cli_output_file(path) : NULL;
  g_autoptr(GError) error = NULL;
  if (!uovo_document_save(document, file, &error))
    return uovo_cli_refuse("%s", error->message);
  return UOVO_EXIT_OK;
}

const UovoCommand uovo_command_convert = {
    "convert", "FILE", N_("Write an XPPAUT file, or an example, as a Uovo document"), run};
