/* What a command works on: the document, with the run options applied. Each function prints why it
 * fails. */
#pragma once

#include "cli/command.h"
#include "views/scene.h"

/* @source is a path, "-", or an example's name. Warnings go to standard error. */
UovoDocument *uovo_input_read_document(const char *source);

typedef struct {
  char *source;
  UovoDocument *document;
  UovoScene *scene; /* not yet solved */
} UovoInput;

/* Reads FILE, the run options and the command's own @entries. */
bool uovo_input_read(UovoInput *input, const UovoCommand *command, GStrv arguments,
                     const GOptionEntry *entries);
void uovo_input_clear(UovoInput *input);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UovoInput, uovo_input_clear)

/* Tells of each failed run on standard error, and gives the exit status. */
UovoExit uovo_input_report_failures(const UovoInput *input);
