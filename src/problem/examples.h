/* The examples, lessons and templates that are built into the programs. */
#pragma once

#include "problem/document.h"

typedef enum {
  UOVO_SHELF_EXAMPLES,
  UOVO_SHELF_LESSONS,
  UOVO_SHELF_TEMPLATES,
} UovoShelf;

/* The names on one shelf, in the order in which to show them. */
GStrv uovo_example_names(UovoShelf shelf);

/* The document of that name on any shelf, in the user's language; NULL if there is none. */
UovoDocument *uovo_example_open(const char *name);
