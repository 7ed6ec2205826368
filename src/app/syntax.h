/* The editor's colouring: the language of data/syntax, in one of GtkSourceView's schemes. */
#pragma once

#include <gtksourceview/gtksource.h>
#include <stdbool.h>

GtkSourceLanguage *uovo_syntax_language(void);
GtkSourceStyleScheme *uovo_syntax_scheme(bool dark);
