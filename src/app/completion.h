/* Completes the problem's own names and the words of the language in the editor. */
#pragma once

#include "app/workspace.h"

#include <gtksourceview/gtksource.h>

GtkSourceCompletionProvider *uovo_completion_new(UovoWorkspace *workspace);
