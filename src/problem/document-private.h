/* The document's fields, for its reader. */
#pragma once

#include "problem/document.h"

struct UovoDocument {
  char *mathematics;
  GPtrArray *groups;
  char *closing_comments; /* after the last key, or NULL */
};

/* Whether a line of a file is a group's heading, and so ends the mathematics. */
bool uovo_line_is_heading(const char *line, size_t length);
