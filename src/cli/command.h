/* The commands, and how each reads its arguments. */
#pragma once

#include "cli/output.h"

typedef struct {
  const char *name;      /* "solve" */
  const char *arguments; /* "FILE" */
  const char *summary;   /* marked with N_() */
  UovoExit (*run)(GStrv arguments);
} UovoCommand;

extern const UovoCommand uovo_command_solve;
extern const UovoCommand uovo_command_stiffness;
extern const UovoCommand uovo_command_plot;
extern const UovoCommand uovo_command_method;
extern const UovoCommand uovo_command_convert;
extern const UovoCommand uovo_command_list;

/* Each of the following prints why it fails, which is always bad input. */

/* Reads the command's options and its one operand, which it returns; NULL on failure. Options that
 * take text are G_OPTION_ARG_FILENAME, which leaves UTF-8 alone in a locale that lacks it. */
char *uovo_command_parse(const UovoCommand *command, GStrv arguments, const GOptionEntry *entries,
                         GOptionGroup *more);

/* Whether the @value of an option, which may be NULL, is UTF-8. */
bool uovo_command_check_text(const char *option, const char *value);

/* Splits NAME=VALUE, the value of @option. */
GStrv uovo_command_split(const char *option, const char *assignment);
