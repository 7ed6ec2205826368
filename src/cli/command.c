#include "config.h"

#include "cli/command.h"

#include <glib/gi18n-lib.h>

char *uovo_command_parse(const UovoCommand *command, GStrv arguments, const GOptionEntry *entries,
                         GOptionGroup *more)
{
  g_autofree char *program = g_strconcat("uovo-cli ", command->name, NULL);
  g_set_prgname(program);
  g_autoptr(GOptionContext) context = g_option_context_new(command->arguments);
  g_option_context_set_summary(context, _(command->summary));
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  if (more)
    g_option_context_add_group(context, more);

  g_auto(GStrv) rest = g_strdupv(arguments);
  g_autoptr(GError) error = NULL;
  if (!g_option_context_parse_strv(context, &rest, &error)) {
    uovo_cli_refuse("%s", error->message);
    return NULL;
  }
  size_t operand = g_strcmp0(rest[1], "--") == 0 ? 2 : 1;
  if (g_strv_length(rest) != operand + 1) {
    /* Translators: the command, and what it takes. */
    uovo_cli_refuse(_("Usage: %s %s [OPTION…]"), program, command->arguments);
    return NULL;
  }
  return g_strdup(rest[operand]);
}

bool uovo_command_check_text(const char *option, const char *value)
{
  if (!value || g_utf8_validate(value, -1, NULL))
    return true;
  uovo_cli_refuse(_("The value of --%s is not UTF-8 text"), option);
  return false;
}

GStrv uovo_command_split(const char *option, const char *assignment)
{
  if (!uovo_command_check_text(option, assignment))
    return NULL;
  g_auto(GStrv) sides = g_strsplit(assignment, "=", 2);
  if (g_strv_length(sides) != 2 || !*g_strstrip(sides[0]) || !*g_strstrip(sides[1])) {
    uovo_cli_refuse(_("--%s takes NAME=VALUE, not “%s”"), option, assignment);
    return NULL;
  }
  return g_steal_pointer(&sides);
}
