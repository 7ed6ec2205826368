/* The editor's colouring: data/syntax holds the language and its two schemes. */
#pragma once

#include <gtksourceview/gtksource.h>
#include <stdbool.h>

GtkSourceLanguage *uovo_syntax_language(void);
GtkSourceStyleScheme *uovo_syntax_scheme(bool dark);
