#include "config.h"

#include "cli/command.h"
#include "problem/translation.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>

static const UovoCommand *const commands[] = {
    &uovo_command_solve,  &uovo_command_stiffness, &uovo_command_plot,
    &uovo_command_method, &uovo_command_convert,   &uovo_command_list,
};

static void print_help(void)
{
  printf("%s\n\n", _("Usage: uovo-cli COMMAND [OPTION…]"));
  g_autoptr(GPtrArray) table = uovo_cells_new();
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    uovo_cells_add(table, "  %s", commands[i]->name);
    uovo_cells_add(table, "%s", _(commands[i]->summary));
  }
  uovo_cells_print(table, 2);
  printf("\n%s\n", _("“uovo-cli COMMAND --help” tells more. FILE is a path, “-” for standard "
                     "input, or an example’s name."));
}

static UovoExit dispatch(GStrv arguments)
{
  const char *word = arguments[0];
  if (!word || g_str_equal(word, "--help") || g_str_equal(word, "-h") ||
      g_str_equal(word, "help")) {
    print_help();
    return word ? UOVO_EXIT_OK : UOVO_EXIT_BAD_INPUT;
  }
  if (g_str_equal(word, "--version")) {
    puts("uovo-cli " UOVO_VERSION);
    return UOVO_EXIT_OK;
  }
  const char *names[G_N_ELEMENTS(commands) + 1] = {0};
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (g_str_equal(word, commands[i]->name))
      return commands[i]->run(arguments);
    names[i] = commands[i]->name;
  }
  const char *closest = uovo_closest_word(word, names);
  if (closest)
    return uovo_cli_refuse(_("There is no command “%s”. Did you mean “%s”?"), word, closest);
  return uovo_cli_refuse(_("There is no command “%s”; see “uovo-cli --help”"), word);
}

int main(int argc, char **argv)
{
  uovo_translation_init();
  /* Every file here is local, and looking for other kinds would start a session bus. */
  g_setenv("GIO_USE_VFS", "local", TRUE);
  UovoExit status = dispatch(argv + MIN(argc, 1));
  /* A long text is written at once, so its failure leaves nothing to flush. */
  if (fflush(stdout) != 0 || ferror(stdout))
    return uovo_cli_refuse(_("Could not write the output: %s"), g_strerror(errno));
  return (int)status;
}
